"""Dixon's method over Q, for few right-hand sides: n³ steps in all, and not for each prime."""

import math
from typing import Literal

from flint import fmpz

from quadext import scheduling
from quadext.algebraic.block import transposed
from quadext.algebraic.kernels.modular.guesses import (
    SURPRISE_BITS,
    Sides,
    reconstructed,
    short_fractions,
)
from quadext.algebraic.kernels.modular.primes import supply_of
from quadext.algebraic.kernels.orders import Order
from quadext.native import is_compiled, kernels
from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.residues import INCONSISTENT, LIFTED_ROW_BITS, LIFTED_SIDE_BITS, LUCKY

_DETERMINANT_FROM = 150
_FROM_UNKNOWNS = 100
_UNKNOWNS_FOR_EACH_SIDE = 20
"""Lifting needs twice the bits, and its products with single columns are bound by memory."""


def is_better(sides: Sides) -> bool:
    """It is one call, so it has no batches for an executor."""
    unknowns, (coordinates, _, columns) = sides.unknowns, sides.system
    least = _FROM_UNKNOWNS + _UNKNOWNS_FOR_EACH_SIDE * (columns - unknowns - 1)
    if len(coordinates) > 1 or unknowns < least or not is_compiled() or scheduling.has_executor():
        return False
    left, right = (part.max() for part in sides.sizes)
    return bool(
        left + math.log2(unknowns) < LIFTED_ROW_BITS - 0.1 and right < LIFTED_SIDE_BITS - 0.1
    )


def solve(sides: Sides, bound: float) -> tuple[list[Limbs], fmpz] | Literal[False] | None:
    """As a guess that is proved in the same way. False proves that there is no solution.

    Numerators and denominator are below ``2^bound``, so a modulus of twice the bits tells them
    apart. None is for the rare case that the primes were unlucky.
    """
    count = scheduling.threads() * kernels.LANES
    splitting, bits = supply_of(sides.order).batch(0, math.inf, count)
    steps = math.ceil((2 * bound + 4 * SURPRISE_BITS) / bits)
    values, statuses = kernels.lift(splitting.primes, sides.system, sides.unknowns, steps)
    if (found := set(statuses.tolist())) != {LUCKY}:
        return False if INCONSISTENT in found else None
    moduli = [fmpz(p) ** steps for p in splitting.primes.tolist()]
    modulus = math.prod(moduli, start=fmpz(1))
    weights = [modulus // m * pow(modulus // m, -1, m) for m in moduli]
    solution = kernels.centre(kernels.combine(kernels.pack(weights), values)[0], modulus)
    sample = sum(kernels.unpack(solution), fmpz(0)) % modulus
    most = math.ceil(bound) + 2 * SURPRISE_BITS
    denominator = reconstructed(int(sample), int(modulus), lambda b, _: b.bit_length() <= most)
    fractions = short_fractions([solution], int(modulus), denominator)
    if fractions is None or not sides.proves(*fractions, steps * bits):
        return None
    return fractions[0], fmpz(fractions[1])


def divisor_of_determinant(order: Order, A: IntegerMatrix) -> fmpz:
    """The least denominator of a solution divides it, and is usually most of it. Otherwise 1."""
    size, (entries, *others) = A.rows, A.coordinates
    if others or size < _DETERMINANT_FROM:
        return fmpz(1)
    column = kernels.pack([k * k % 17 - 8 for k in range(size)])
    by_column = kernels.concatenate([transposed(entries, size, size), column])
    sides = Sides(
        order, IntegerMatrix([transposed(by_column, size + 1, size)], size, size + 1), size
    )
    if not is_better(sides) or not (found := solve(sides, sides.bound())):
        return fmpz(1)
    numerators, denominator = found
    return (
        denominator // kernels.unpack(kernels.gcds(numerators, kernels.pack([denominator]), 1))[0]
    )
