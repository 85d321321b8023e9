"""Exact matrix products modulo a prime of one word, by BLAS on integers held as floats.

Every sum that BLAS forms is an integer that the float type holds exactly, in whatever order it
adds, because `span` limits the length of a dot product.
"""

from abc import ABC, abstractmethod
from typing import Generic, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.integer]
Floats: TypeAlias = NDArray[np.floating]
Words: TypeAlias = NDArray[np.uint64]
Array: TypeAlias = NDArray[np.number]
T = TypeVar("T", bound=np.generic)


class Residues(ABC, Generic[T]):
    """Arrays whose entries stand for their classes modulo `prime`."""

    prime: int
    span: int

    @abstractmethod
    def from_integers(self, integers: Integers) -> NDArray[T]:
        """A new array, from entries in ``range(prime)``."""

    @abstractmethod
    def integers(self, A: NDArray[T]) -> Integers:
        """The entries in ``range(prime)``."""

    @abstractmethod
    def negated(self, A: NDArray[T]) -> NDArray[T]: ...

    @abstractmethod
    def _short_product(
        self, A: NDArray[T], B: NDArray[T], addend: NDArray[T] | None
    ) -> NDArray[T]: ...

    def product(self, A: NDArray[T], B: NDArray[T], addend: NDArray[T] | None = None) -> NDArray[T]:
        """``A @ B + addend``, in a new array."""
        if (inner := A.shape[1]) <= self.span:
            return self._short_product(A, B, addend)
        half = inner // 2
        return self.product(A[:, half:], B[half:], self.product(A[:, :half], B[:half], addend))


def residues_modulo(prime: int) -> Residues[np.number]:
    """Its arrays are of one type or the other, so it must be given only those that it made."""
    kind = FloatResidues if prime < 1 << 31 else WordResidues
    return cast("Residues[np.number]", kind(prime))


class FloatResidues(Residues[np.floating]):
    """Floats of size about p/2 at most. Above 24 bits, one factor is cut into two limbs."""

    LIMB = 1 << 16

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.dtype = np.float32 if prime < 1 << 8 else np.float64
        # `_reduce` rounds twice before `rint`, which can leave up to 2 more than p/2.
        largest = prime // 2 + 3
        room = (2 << np.finfo(self.dtype).nmant) - 4 * largest
        self.is_split = prime > 1 << 24
        if self.is_split:
            self.span = (room - largest * self.LIMB) // (largest * self.LIMB // 2)
        else:
            self.span = room // largest**2

    def from_integers(self, integers: Integers) -> Floats:
        return self._reduce(integers.astype(self.dtype))

    def integers(self, A: Floats) -> Integers:
        # Only for the least primes can the excess of `_reduce` reach p itself.
        exact = (self._reduce(A.copy()) if self.prime < 8 else A).astype(np.int32)
        exact += (exact >> 31) & self.prime
        return exact

    def negated(self, A: Floats) -> Floats:
        return -A

    def _reduce(self, A: Floats) -> Floats:
        quotient = A * (1 / self.prime)
        np.rint(quotient, out=quotient)
        quotient *= self.prime
        A -= quotient
        return A

    def _short_product(self, A: Floats, B: Floats, addend: Floats | None) -> Floats:
        if self.is_split:
            cuts_left = A.size <= B.size
            high = np.rint((A if cuts_left else B) * (1 / self.LIMB))
            total = self._reduce(high @ B if cuts_left else A @ high)
            total *= self.LIMB
            high *= -self.LIMB
            total += (high + A) @ B if cuts_left else A @ (high + B)
        else:
            total = A @ B
        if addend is not None:
            total += addend
        return self._reduce(total)


class WordResidues(Residues[np.uint64]):
    """Unsigned 64-bit integers below p. Both factors are cut into limbs of at most 22 bits."""

    HALF = 27
    """A sum of products of limbs is cut again here, so that floats can estimate a quotient."""
    RUN = 4096
    """So many entries are joined at a time, which keeps them in the cache."""
    FEW_PRODUCTS = 600
    """Up to here, Python's integers beat the sixty array operations of the BLAS route."""

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.count = -(-prime.bit_length() // 22)
        self.bits = -(-prime.bit_length() // self.count)
        shifts = range(0, self.count * self.bits, self.bits)
        largest = [min(prime >> shift, 1 << self.bits) for shift in shifts]
        self.span = (1 << 53) // int(np.convolve(largest, largest).max())
        places = range(0, (2 * self.count - 1) * self.bits, self.bits)
        weights = [pow(2, place + half, prime) for half in (0, self.HALF) for place in places]
        self.weights = np.array(weights, np.uint64)
        self.ratios = np.array([weight / prime for weight in weights])

    def from_integers(self, integers: Integers) -> Words:
        return integers.astype(np.uint64)

    def integers(self, A: Words) -> Integers:
        return A

    def negated(self, A: Words) -> Words:
        negated: Words = (np.uint64(self.prime) - A) * (A != 0)
        return negated

    def _limbs(self, A: Words) -> list[Floats]:
        mask = np.uint64((1 << self.bits) - 1)
        limbs = (A >> np.uint64(k * self.bits) & mask for k in range(self.count))
        return [limb.view(np.int64).astype(np.float64) for limb in limbs]

    def _short_product(self, A: Words, B: Words, addend: Words | None) -> Words:
        (rows, inner), columns, count = A.shape, B.shape[1], self.count
        if rows * max(inner, 1) * columns <= self.FEW_PRODUCTS:
            total = A.astype(object) @ B.astype(object)
            total += 0 if addend is None else addend.astype(object)
            return np.array(total % self.prime, np.uint64)
        left, right = np.hstack(self._limbs(A)), np.vstack(self._limbs(B)[::-1])
        sums = np.empty((2 * count - 1, rows, columns))
        for k, out in enumerate(sums):
            low, high = max(k - count + 1, 0) * inner, min(k + 1, count) * inner
            offset = (count - 1 - k) * inner
            np.matmul(left[:, low:high], right[low + offset : high + offset], out=out)
        flat, extra = sums.reshape(len(sums), -1), None if addend is None else addend.ravel()
        runs = (slice(start, start + self.RUN) for start in range(0, rows * columns, self.RUN))
        joined = [self._join(flat[:, run], None if extra is None else extra[run]) for run in runs]
        return np.concatenate(joined).reshape(rows, columns)

    def _join(self, sums: Floats, addend: Words | None) -> Words:
        """The weighted sum modulo p.

        Integers that wrap round give its low 64 bits. Floats give its quotient by p, which is
        below 2³¹, to within 2⁻¹⁶. Any error below 1/4 would lead to the same exact result.
        """
        exact, prime = sums.astype(np.int64), np.uint64(self.prime)
        halves = np.concatenate([exact & (1 << self.HALF) - 1, exact >> self.HALF])
        estimate = self.ratios @ halves.astype(np.float64)
        total: Words = np.einsum("k,kn->n", self.weights, halves.view(np.uint64))
        if addend is not None:
            total += addend
            estimate += addend * (1 / self.prime)
        quotient = np.rint(estimate)
        estimate -= quotient
        total -= quotient.astype(np.int64).view(np.uint64) * prime
        # The remainder is about estimate·p. Near ±p/2 its sign may not fit in the word.
        total += ((estimate < -0.25) | ((estimate < 0.25) & (total.view(np.int64) < 0))) * prime
        return total
