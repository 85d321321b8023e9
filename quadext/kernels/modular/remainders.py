"""From residues back to integers, by the Chinese remainder theorem as a matrix product.

With M the product of the primes and ``r_p = x·(M/p)⁻¹ mod p``, the integer is
``M·(Σ r_p/p − q)``. The primes are chosen so that ``|x| < M/4``. So q is the integer nearest to
that sum, by a margin of 1/4, and the rounding error of the sum is below 10⁻⁴.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from flint import fmpz, fmpz_mat

from quadext.kernels.modular.residues import LIMB_BITS, Floats, Moduli

SPARE_BITS = 2
"""The product of the primes must pass the answer by this much."""

_GROUP = 256
"""The product is quadratic in the number of primes, so FLINT joins groups of this many."""

_CHUNK_FLOATS = 1 << 17


class _Group:
    def __init__(self, primes: tuple[int, ...]) -> None:
        self.modulus = math.prod(primes)
        self.words = max(2, (self.modulus * len(primes)).bit_length() // 32 + 2)
        self.reciprocals = 1 / np.array(primes, dtype=np.float64)
        self.cofactors = [self.modulus // p for p in primes]
        data = b"".join(
            k.to_bytes(4 * self.words, "little") for k in [*self.cofactors, self.modulus]
        )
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
        sums = (1 / self.moduli.values) @ residues
        fractions: Floats = sums - np.rint(sums)
        return fractions

    def integers(self, residues: Floats) -> fmpz_mat:
        """The row of the integers with these columns of residues."""
        return self._rows(residues, residues.shape[1])[0]

    def rows(self, residues: Floats) -> list[fmpz_mat]:
        """`integers` for each index of the first axis. Short rows share their NumPy calls."""
        count, primes, width = residues.shape
        together = max(1, _CHUNK_FLOATS // (primes * width))
        chunks = (residues[start : start + together] for start in range(0, count, together))
        flat = (chunk.swapaxes(0, 1).reshape(primes, -1) for chunk in chunks)
        return [row for chunk in flat for row in self._rows(chunk, width)]

    def _rows(self, residues: Floats, width: int) -> list[fmpz_mat]:
        pairs = list(zip(self.groups, self.parts, strict=True))
        sums = np.array([np.einsum("p,pk", g.reciprocals, residues[part]) for g, part in pairs])
        quotients = np.rint(sums)
        quotients[0] += np.rint((sums - quotients).sum(axis=0))

        def joined(start: int, stop: int) -> tuple[list[fmpz_mat], fmpz]:
            if stop - start == 1:
                group, part = pairs[start]
                found = group.integers(residues[part], quotients[start])
                starts = range(0, len(found), width)
                return [fmpz_mat(1, width, found[k : k + width]) for k in starts], fmpz(
                    group.modulus
                )
            middle = (start + stop) // 2
            (left, m), (right, n) = joined(start, middle), joined(middle, stop)
            return [a * n + b * m for a, b in zip(left, right, strict=True)], m * n

        return joined(0, len(pairs))[0]


def denominator_of(residue: int, modulus: int, spare_bits: int) -> int | None:
    """That of a fraction with this residue that is shorter than the modulus by `spare_bits`."""
    a, b, previous, denominator = modulus, abs(residue), 0, 1
    while b << spare_bits > a:
        quotient, remainder = divmod(a, b)
        a, b, previous, denominator = b, remainder, denominator, previous + quotient * denominator
    return denominator if denominator << spare_bits < modulus else None
