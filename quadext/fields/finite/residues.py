"""Exact matrix products modulo a prime below 2³¹, by BLAS on integers held as floats."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

PRIME_BOUND = 1 << 31
_LIMB = 1 << 16


class Residues:
    """Arrays whose entries stand for their classes modulo `prime`, and are at most `largest`.

    Every sum on the way is an integer that the float type holds exactly, in whatever order BLAS
    adds, because `span` limits the length of a dot product.
    """

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.dtype = np.float32 if prime < 1 << 8 else np.float64
        # `reduce` rounds twice, so its quotient times p is off by less than 3 from the nearest.
        self.largest = prime // 2 + 3
        room = (2 << np.finfo(self.dtype).nmant) - 4 * self.largest
        self.is_split = prime > 1 << 24
        if self.is_split:
            self.span = (room - self.largest * _LIMB) // (self.largest * _LIMB // 2)
        else:
            self.span = room // self.largest**2

    def from_integers(self, integers: Array) -> Array:
        """From entries in ``range(prime)``."""
        return self.reduce(integers.astype(self.dtype))

    def integers(self, A: Array) -> Array:
        """The entries in ``range(prime)``."""
        # Entries this small are reduced to at most p/2, which leaves one sign to mend.
        exact = (self.reduce(A.copy()) if self.prime < 8 else A).astype(np.int32)
        exact += (exact >> 31) & self.prime
        return exact

    def reduce(self, A: Array) -> Array:
        """In place."""
        quotient = A * (1 / self.prime)
        np.rint(quotient, out=quotient)
        quotient *= self.prime
        A -= quotient
        return A

    def product(self, A: Array, B: Array, addend: Array | None = None) -> Array:
        """``A @ B + addend``, in a new array."""
        inner = A.shape[-1]
        if inner > self.span:
            half = inner // 2
            addend = self.product(A[..., :half], B[..., :half, :], addend)
            return self.product(A[..., half:], B[..., half:, :], addend)
        total: Array
        if self.is_split:
            high, low = _limbs(A if A.size <= B.size else B)
            total = self.reduce(high @ B if A.size <= B.size else A @ high)
            total *= _LIMB
            total += low @ B if A.size <= B.size else A @ low
        else:
            total = A @ B
        if addend is not None:
            total += addend
        return self.reduce(total)


def _limbs(A: Array) -> tuple[Array, Array]:
    high = np.rint(A * (1 / _LIMB))
    return high, A - high * _LIMB
