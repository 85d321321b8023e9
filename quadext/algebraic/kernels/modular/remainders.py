"""From residues back to integers, by the Chinese remainder theorem."""

import math
from collections.abc import Sequence
from itertools import accumulate

from flint import fmpz

from quadext.native import kernels
from quadext.native.limbs import Limbs
from quadext.native.residues import MOST_PRIMES, Residues

SPARE_BITS = 2
"""The product M of the primes must pass the answer by this much. The kernel rounds a sum of floats
to find the multiple of M to take off, and an answer below M/4 leaves that a margin of 1/4."""


def integers(arrays: list[Residues], primes: Residues, divisor: fmpz | int = 1) -> list[Limbs]:
    """For each row, the integers nearest to zero whose products with `divisor` have these residues.

    It empties the list, so that the arrays are freed.
    """
    if len(primes) <= MOST_PRIMES:
        found = kernels.remainders(arrays, primes, divisor)
        arrays.clear()
        return found
    # The kernel is quadratic in the number of primes, so a tree of long products joins groups.
    tree = _Tree(primes, 0, len(primes))
    leaves = tree.leaves(arrays, fmpz(divisor))
    arrays.clear()
    rows = range(len(leaves[0]))
    return [
        kernels.centre(tree.joined([each.pop(0) for each in leaves]), tree.modulus) for _ in rows
    ]


class _Tree:
    """With the moduli m and n of two halves, x is ``n·(x/n mod m) + m·(x/m mod n)`` modulo mn."""

    def __init__(self, primes: Residues, start: int, stop: int) -> None:
        self.primes, self.start, self.stop = primes[start:stop], start, stop
        self.halves: list[_Tree] = []
        self.modulus: fmpz
        if stop - start <= MOST_PRIMES:
            self.modulus = fmpz(math.prod(self.primes.tolist()))
        else:
            middle = (start + stop) // 2
            self.halves = [_Tree(primes, start, middle), _Tree(primes, middle, stop)]
            self.modulus = self.halves[0].modulus * self.halves[1].modulus

    def leaves(self, arrays: Sequence[Residues], divisor: fmpz) -> list[list[Limbs]]:
        divisor %= self.modulus
        if self.halves:
            left, right = self.halves
            first = left.leaves(arrays, divisor * right.modulus)
            return first + right.leaves(arrays, divisor * left.modulus)
        own = [
            array[max(self.start - at, 0) : self.stop - at]
            for array, at in zip(arrays, accumulate(map(len, arrays), initial=0), strict=False)
            if self.start - len(array) < at < self.stop
        ]
        return [kernels.remainders(own, self.primes, divisor)]

    def joined(self, leaves: list[Limbs]) -> Limbs:
        if not self.halves:
            return leaves.pop(0)
        weights = kernels.pack([half.modulus for half in reversed(self.halves)])
        return kernels.combine(weights, [half.joined(leaves) for half in self.halves])[0]
