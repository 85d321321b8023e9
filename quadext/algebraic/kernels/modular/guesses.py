"""Ending the work early, where an inverse or a solution is far shorter than its bound.

A guess N/d comes from the residues, so ``AN − dB`` is a multiple of the modulus. If its size is
also below the modulus it is zero, and the guess is proved with no product taken.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from flint import fmpz

from quadext.algebraic.block import times
from quadext.algebraic.kernels.modular import bounds, remainders
from quadext.algebraic.kernels.modular.images import Images, image
from quadext.algebraic.kernels.orders import Order
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.residues import PRIME_BITS, Residues

SURPRISE_BITS = 20
"""A fraction this much shorter than the modulus is worth trying as the answer."""

SHARE = 0.1
"""The most that a guess may cost, beside the work that it could save."""


def reconstructed(residue: int, modulus: int, is_short: Callable[[int, int], bool]) -> int:
    """A denominator for the residue, by Euclid's algorithm.

    It ends once `is_short` holds of the numerator and of the one before it, and must hold at 0.
    """
    a, b, previous, denominator = modulus, abs(residue), 0, 1
    while not is_short(b, a):
        quotient, remainder = divmod(a, b)
        a, b, previous, denominator = b, remainder, denominator, previous + quotient * denominator
    return denominator


def denominator_of(residue: int, modulus: int) -> int | None:
    """That of a fraction with this residue that is surprisingly short beside the modulus."""
    denominator = reconstructed(residue, modulus, lambda b, before: b << SURPRISE_BITS <= before)
    return denominator if denominator << SURPRISE_BITS < modulus else None


def short_fractions(
    values: Sequence[Limbs], modulus: int, denominator: int
) -> tuple[list[Limbs], int] | None:
    """Numerators and a multiple of `denominator` that have these residues, if all are short."""
    while denominator << SURPRISE_BITS < modulus:
        numerators = [kernels.centre(times(each, denominator), modulus) for each in values]
        longest = max(numerators, key=kernels.longest)
        if kernels.longest(longest) < modulus.bit_length() - SURPRISE_BITS // 2:
            return numerators, denominator
        # The longest entry shows a factor that the denominator lacks.
        place = int(bounds.logarithms([longest]).argmax())
        (entry,) = kernels.unpack(kernels.take(longest, [place], [0]))
        if (factor := denominator_of(int(entry), modulus)) is None or factor == 1:
            break
        denominator *= factor
    return None


class Sides:
    """The sizes in a system ``[A | B]``, or in ``[A | I]`` if the matrix has no more columns."""

    def __init__(self, order: Order, system: IntegerMatrix, unknowns: int) -> None:
        self.order, self.system, self.unknowns = order, system, unknowns

    @cached_property
    def sizes(self) -> tuple[bounds.Floats, bounds.Floats]:
        """Those of the entries of A, and of B."""
        both = bounds.entry_sizes(self.system, self.order)
        return both[:, : self.unknowns], both[:, self.unknowns :]

    def bound(self) -> float:
        """On the minors by which Cramer's rule solves it, and on the further rows' residuals."""
        left, right = self.sizes
        sizes = np.hstack([left, right.max(axis=1, keepdims=True)])
        return bounds.minors(sizes, self.order, min(self.system.rows, self.unknowns + 1))

    def proves(self, numerators: Sequence[Limbs], denominator: int, bits: float) -> bool:
        """Whether ``AN − dB`` is too small to be a multiple of a modulus of `bits`, but for 0."""
        heights = np.add(list(map(kernels.longest, numerators)), self.order.log_weights)
        left, right = self.sizes
        first = bounds.product(left, float(bounds.log_sum(heights, 0)))
        second = math.log2(denominator) + (float(right.max()) if right.size else 0)
        return max(first, second) + 2 <= bits


class Guesser:
    """Each time the modulus doubles, it tries a sample of the answer as a short fraction."""

    def __init__(self, images: Images, sides: Sides, kernel: str, *operands: object) -> None:
        self.images, self.sides = images, sides
        self.plain: Callable[..., Residues] = lambda s: image(s, kernel, *operands, False).entries
        self.arrays: list[Residues] = []
        """The answer itself for each image so far, once a sample has looked short."""
        self.next_bits = 2.0 * SURPRISE_BITS
        images.pause_at = lambda bits: 1.9 * bits if self._is_worth(2 * bits) else math.inf

    def _is_worth(self, bits: float) -> bool:
        """Euclid's algorithm is quadratic in the bits, and a short answer takes primes twice."""
        saved = (self.images.needed - 2 * bits) / PRIME_BITS * self.images.seconds
        return 3e-5 + 1e-7 * bits + 5e-11 * bits**2 < SHARE * saved

    def attempt(self) -> tuple[list[Limbs], fmpz] | None:
        images = self.images
        if images.bits < self.next_bits or not self._is_worth(images.bits):
            return None
        self.next_bits, primes = 1.8 * images.bits, images.primes()
        modulus, sample = math.prod(primes.tolist()), sum(map(int, images.scalars()[1]))
        if (denominator := denominator_of(sample % modulus, modulus)) is None:
            return None
        self.arrays += [self.plain(each.splitting) for each in images.found[len(self.arrays) :]]
        found = short_fractions(remainders.integers([*self.arrays], primes), modulus, denominator)
        if found is None or not self.sides.proves(*found, images.bits):
            return None
        return found[0], fmpz(found[1])
