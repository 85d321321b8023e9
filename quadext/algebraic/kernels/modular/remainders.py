"""From residues back to integers, by the Chinese remainder theorem as a matrix product.

With M the product of the primes and ``r_p = x·(M/p)⁻¹ mod p``, the integer is
``M·(Σ r_p/p − q)``. The primes are chosen so that ``|x| < M/4``. So q is the integer nearest to
that sum, by a margin of 1/4, and the rounding error of the sum is below 10⁻⁴.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from flint import fmpz, fmpz_mat

from quadext.algebraic.kernels.arrays import Floats, Objects, objects
from quadext.algebraic.kernels.modular.float_residues import LIMB_BITS, Moduli

SPARE_BITS = 2
"""The product of the primes must pass the answer by this much."""

_GROUP = 256
"""The product is quadratic in the number of primes, so FLINT joins groups of this many."""

_CHUNK_FLOATS = 1 << 14
"""Small enough for the allocator to reuse its memory, which fresh pages would outweigh."""


class _Group:
    def __init__(self, primes: tuple[int, ...]) -> None:
        self.modulus = math.prod(primes)
        self.words = max(2, (self.modulus * len(primes)).bit_length() // 32 + 2)
        self.reciprocals = 1 / np.array(primes, dtype=np.float64)
        self.cofactors = [self.modulus // p for p in primes]
        terms = [*self.cofactors, self.modulus]
        data = b"".join(k.to_bytes(4 * self.words, "little") for k in terms)
        limbs = np.frombuffer(data, dtype="<u2").reshape(-1, self.words, 2)
        self.table = limbs.transpose(2, 1, 0).reshape(2 * self.words, -1).astype(np.float64)

    def integers(self, residues: Floats, quotients: Floats) -> list[int]:
        """``Σ r_p·M/p − qM`` for each column."""
        found: list[int] = []
        width = max(256, _CHUNK_FLOATS // len(self.table))
        for start in range(0, len(quotients), width):
            part = slice(start, start + width)
            limbs = self.table @ np.vstack([residues[:, part], -quotients[part]])
            words, high = limbs.astype(np.int64).reshape(2, self.words, -1)
            high <<= LIMB_BITS
            words += high
            for lower, upper in pairwise(words):
                upper += lower >> 32
            data = words.T.astype("<u4", order="C").view(f"V{4 * self.words}").ravel().tolist()
            from_bytes = int.from_bytes
            found += [from_bytes(each, "little", signed=True) for each in data]
        return found


_group = lru_cache(maxsize=32)(_Group)


class Remainders:
    def __init__(self, primes: Sequence[int]) -> None:
        self.moduli = Moduli(primes)
        self.parts = [slice(start, start + _GROUP) for start in range(0, len(primes), _GROUP)]
        self.groups = [_group(tuple(primes[part])) for part in self.parts]
        self.modulus = math.prod((fmpz(group.modulus) for group in self.groups), start=fmpz(1))
        cofactors: list[int] = []
        for group, part in zip(self.groups, self.parts, strict=True):
            others = int(self.modulus // group.modulus % group.modulus)
            pairs = zip(group.cofactors, primes[part], strict=True)
            cofactors += [others % p * (cofactor % p) % p for cofactor, p in pairs]
        self.multiples = self.moduli.inverses(np.array(cofactors, dtype=np.float64))
        """``(M/p)⁻¹`` for each prime. Residues come to this class multiplied by it."""

    def ratios(self, residues: Floats) -> Floats:
        """Roughly each integer over M."""
        sums = np.einsum("p,p...", 1 / self.moduli.values, residues)
        fractions: Floats = sums - np.rint(sums)
        return fractions

    def integers(self, residues: Floats) -> Objects:
        """The integers with these residues. The prime is the first axis."""
        flat = residues.reshape(len(residues), -1)
        pairs = list(zip(self.groups, self.parts, strict=True))
        sums = np.array([np.einsum("p,pk", g.reciprocals, flat[part]) for g, part in pairs])
        quotients = np.rint(sums)
        quotients[0] += np.rint((sums - quotients).sum(axis=0))

        def joined(start: int, stop: int) -> tuple[fmpz_mat, fmpz]:
            if stop - start == 1:
                group, part = pairs[start]
                return fmpz_mat([group.integers(flat[part], quotients[start])]), fmpz(group.modulus)
            middle = (start + stop) // 2
            (left, m), (right, n) = joined(start, middle), joined(middle, stop)
            return left * n + right * m, m * n

        if len(pairs) == 1:
            return objects(self.groups[0].integers(flat, quotients[0])).reshape(residues.shape[1:])
        return objects(joined(0, len(pairs))[0].entries()).reshape(residues.shape[1:])


remainders_of = lru_cache(maxsize=8)(Remainders)


def denominator_of(residue: int, modulus: int, spare_bits: int) -> int | None:
    """That of a fraction with this residue that is shorter than the modulus by `spare_bits`."""
    a, b, previous, denominator = modulus, abs(residue), 0, 1
    while b << spare_bits > a:
        quotient, remainder = divmod(a, b)
        a, b, previous, denominator = b, remainder, denominator, previous + quotient * denominator
    return denominator if denominator << spare_bits < modulus else None
