"""Exact arithmetic modulo a batch of primes, in floats.

A residue is an integer of size at most 2^22 + 16, so a sum of `LONGEST_SUM` products stays below
2^53 and is exact in whatever order BLAS adds it. The first axis of every array is the prime.
"""

from collections.abc import Sequence

import numpy as np

from quadext.algebraic.kernels.arrays import Floats, Integers

PRIME_BITS = 23
LONGEST_SUM = 500
LIMB_BITS = 16


def _inverses(numbers: list[int], p: int) -> list[int]:
    """By Montgomery's trick, since one inversion costs as much as a dozen products."""
    if len(numbers) < 4 or 0 in numbers:
        return [a and pow(a, -1, p) for a in numbers]
    product = 1
    before = [1] + [product := product * a % p for a in numbers]
    product = pow(product, -1, p)
    through = [product] + [product := product * a % p for a in reversed(numbers)]
    return [a * b % p for a, b in zip(before[:-1], through[-2::-1], strict=True)]


class Moduli:
    def __init__(self, primes: Sequence[int]) -> None:
        self.primes = primes
        self.values = np.array(primes, dtype=np.float64)
        reciprocals = 1 / self.values
        shapes = [(-1,) + (1,) * axes for axes in range(6)]
        self._by_axes = [(self.values.reshape(s), reciprocals.reshape(s)) for s in shapes]

    def reduce(self, x: Floats, out: Floats | None = None) -> Floats:
        """The centred residues, in place unless `out` is given."""
        primes, reciprocals = self._by_axes[x.ndim - 1]
        multiples = x * reciprocals
        np.rint(multiples, out=multiples)
        multiples *= primes
        return np.subtract(x, multiples, out=x if out is None else out)

    def product(self, a: Floats, b: Floats) -> Floats:
        """``a @ b``, exact but not reduced. There is room to add one residue."""
        if a.shape[-1] <= LONGEST_SUM:
            return a @ b
        total = a[..., :LONGEST_SUM] @ b[..., :LONGEST_SUM, :]
        for start in range(LONGEST_SUM, a.shape[-1], LONGEST_SUM):
            part = slice(start, start + LONGEST_SUM)
            self.reduce(total)
            total += a[..., part] @ b[..., part, :]
        return total

    def matmul(self, a: Floats, b: Floats) -> Floats:
        return self.reduce(self.product(a, b))

    def of(self, number: int) -> Floats:
        return self.reduce(np.array([number % p for p in self.primes], dtype=np.float64))

    def inverses(self, x: Floats) -> Floats:
        """Entry by entry, with 0 for 0."""
        rows = x.reshape(len(x), -1).astype(np.int64).tolist()
        found = [_inverses(row, p) for row, p in zip(rows, self.primes, strict=True)]
        return self.reduce(np.array(found, dtype=np.float64).reshape(x.shape))

    def powers(self, x: Floats, count: int) -> Floats:
        """``1, x, x², …`` along a new last axis."""
        table = np.ones((*x.shape, count))
        known, step = 1, x[..., None]
        while known < count:
            more = min(known, count - known)
            table[..., known : known + more] = self.reduce(table[..., :more] * step)
            known, step = known + more, self.reduce(step * step)
        return table


class Limbs:
    """An array of integers, cut into signed pieces that a matrix product turns into residues."""

    def __init__(self, integers: Integers) -> None:
        self.shape = integers.shape
        flat = integers.ravel()
        bits = max(int(flat.max(initial=0)), -int(flat.min(initial=0))).bit_length()
        self.pieces: Floats
        if bits < PRIME_BITS:
            self.pieces = flat.astype(np.float32)[None]
            return
        if flat.dtype == object:
            size = 2 * -(-bits // LIMB_BITS)
            data = b"".join([abs(a).to_bytes(size, "little") for a in flat.tolist()])
        else:
            data = np.abs(flat).astype("<u8").tobytes()
        magnitudes = np.frombuffer(data, dtype="<u2").reshape(len(flat), -1)
        self.pieces = magnitudes.T * np.where(flat < 0, np.float32(-1), np.float32(1))

    def residues(self, moduli: Moduli) -> Floats:
        """With the prime as the first axis, which has length 1 if no prime changes anything."""
        if len(self.pieces) == 1:
            return self.pieces.astype(np.float64).reshape(1, *self.shape)
        weights = moduli.powers(moduli.of(1 << LIMB_BITS), len(self.pieces))
        return moduli.matmul(weights, self.pieces).reshape(-1, *self.shape)
