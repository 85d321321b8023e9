"""The tuned methods over Q and number fields, and when each is the fastest.

``python -m benchmarks.choices`` measures every threshold here.
"""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, cast

from quadext.algebraic.kernels import direct, regular
from quadext.algebraic.kernels.orders import order_of
from quadext.fields.contracts import BASIC_OPERATIONS, Method, Offers
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import is_compiled, kernels
from quadext.native.residues import LIFTED_ROW_BITS

if TYPE_CHECKING:
    from flint import fmpq

    from quadext.algebraic.block import RationalMatrix
    from quadext.algebraic.kernels.modular import operations

    _COMPLETE: tuple[Method[fmpq], ...] = operations, regular  # Held to the contract by mypy.


def _while_primes_last(operation: str, *matrices: RationalMatrix) -> object:
    from quadext.algebraic.kernels.modular import operations, primes  # They load NumPy.

    try:
        return getattr(operations, operation)(*matrices)
    except primes.OutOfPrimes:
        return getattr(regular, operation)(*matrices)


def _directly(operation: str, *matrices: RationalMatrix) -> object:
    return getattr(direct.Direct(matrices[0].field), operation)(*matrices)


METHODS: dict[str, Offers] = {
    "modular": {name: partial(_while_primes_last, name) for name in BASIC_OPERATIONS},
    "regular": {name: getattr(regular, name) for name in BASIC_OPERATIONS},
    "direct": {name: partial(_directly, name) for name in direct.OPERATIONS},
}

_MODULAR_FROM = {"rref": (18, 12, 8), "rank": (6, 6, 3)}
_MODULAR_FROM_OTHERWISE = 12.5, 7.8, 7.2
"""The size from which "modular" wins, for coordinates of 8, 100 and 2,000 bits. Below it, its
tenth of a millisecond in Python outweighs the work that the others repeat. The size is ``n·degree``
for an echelon form, and ``n·degree^0.37`` otherwise."""

_FLINT_LIFTS_FROM = {"det": 200, "rref": 350}
"""Over Q, the size from which FLINT's lifting wins, on entries too long for that of "modular"."""


def choose(operation: str, *operands: RawMatrix) -> str:
    matrices = cast("tuple[RationalMatrix, ...]", operands)
    X = matrices[0]
    degree, side = X.field.degree, min(X.shape)
    bits = max(kernels.longest(block.numerators) for Y in matrices for block in Y.blocks)
    if operation == "matmul":
        return _for_product(X, matrices[1], bits)
    # With a few roots in a large field, only elimination skips the zero coordinates.
    if side <= 3 and degree >= 128 and 8 * sum(not b.is_zero() for b in X.blocks) <= degree:
        return "elimination"
    if degree == 1 and _flint_is_better(operation, X, bits):
        return "regular"
    threshold = _MODULAR_FROM.get(operation, _MODULAR_FROM_OTHERWISE)[(bits > 30) + (bits > 500)]
    if operation != "rank":
        threshold *= _delay(bits)
    is_echelon = operation in _MODULAR_FROM
    if not is_compiled():  # Each call of a twin costs more, and "regular" repeats `degree` times.
        return (
            "modular" if side * degree ** (1 if is_echelon else 0.7) >= 2 * threshold else "regular"
        )
    if side * degree ** (1 if is_echelon else 0.37) >= threshold:
        return "modular"
    has_long_step = operation == "inv" and not order_of(X.field).has_short_steps
    return "regular" if is_echelon or has_long_step else "direct"


def _delay(bits: int) -> float:
    """Residues are quadratic in the length of an entry, and GMP's products are not."""
    return math.pow(max(1, bits / 30_000), 0.3)


def _flint_is_better(operation: str, X: RationalMatrix, bits: int) -> bool:
    """Over Q, "regular" repeats nothing, and is FLINT's own modular or p-adic code."""
    side = min(X.shape)
    if not is_compiled():
        return operation != "inv_den" or side < 20
    if operation in ("det", "charpoly") and bits > 30 and side <= 10 * _delay(bits):
        least = 7 if bits <= 500 else 4 if bits <= 10_000 else 3
        return side >= least and not X.blocks[0].outlier_words()
    is_too_long = bits + math.log2(side) >= LIFTED_ROW_BITS and bits <= 500
    has_few_sides = 0 <= X.shape[1] - X.shape[0] <= side // 20
    return is_too_long and has_few_sides and side >= _FLINT_LIFTS_FROM.get(operation, math.inf)


def _for_product(X: RationalMatrix, Y: RationalMatrix, bits: int) -> str:
    degree, (rows, terms), columns = X.field.degree, X.shape, Y.shape[1]
    # Only the products of blocks keep a few huge entries from setting the cost of all.
    if bits > 1000 and any(block.outlier_words() for block in X.blocks + Y.blocks):
        return "gauss"
    if not is_compiled():
        return "modular" if degree > 1 and terms * degree >= 16 and bits <= 500 else "gauss"
    volume = rows * terms * columns
    if bits <= 500:
        size = volume ** (1 / 3) * degree ** (0.5 if bits <= 30 else 0.67)
        return "modular" if size >= (33 if bits <= 30 else 16) else "direct"
    # A long entry's residues pay only if it takes part in many products.
    side = 3 * volume / (rows * terms + terms * columns + rows * columns)
    if side * degree >= 23 * max(1, bits / 4000) ** 0.6:
        return "modular"
    return "direct" if side <= 4 and degree <= 8 and bits <= 10_000 else "gauss"
