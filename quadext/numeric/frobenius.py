"""Frobenius's formula on real LU factors: Algorithms 3, 5 and 6 of the paper.

With `W = A⁻¹B` and `S = (A + BW)⁻¹`, the inverse of `A + iB` is `S − iWS`.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from quadext.numeric.accuracy import probes
from quadext.numeric.lapack import (
    LU,
    Array,
    ZeroPivot,
    add_product,
    column_major,
    combine,
    epsilon,
    norm,
    product,
)

# No shift first, then two that are unlikely to be eigenvalues of a hand-written pencil (A, B).
FIXED_SHIFTS = (0.0, 0.7390851332151607, -1.3247179572447460)


class RealPart:
    """The parts `A` and `B` of `(1 + μi)X`, with the factors of `A`."""

    def __init__(self, X: Array, shift: float) -> None:
        self.shift = shift
        shifted = X * complex(1, shift) if shift else X
        self.A, self.B = column_major(shifted.real), column_major(shifted.imag)
        self.factors = LU.overwriting(column_major(self.A))
        # ‖X‖·‖A⁻¹‖ with root-mean-square singular values: 1 for an orthogonal A and B = 0.
        # Rounding errors grow by about this factor. Unlike κ(A), it sees an A that B dwarfs.
        self.condition = norm(shifted) * norm(self.factors.solve(probes(self.A))) / len(X)


@dataclass(frozen=True)
class FrobeniusFactors:
    """`W = A⁻¹B` and the factors of `A + BW`, for the parts of `(1 + μi)X`."""

    W: Array
    complement: LU
    shift: float

    @classmethod
    def overwriting(cls, part: RealPart) -> "FrobeniusFactors":
        """Steps 2 to 4 of Algorithms 3 and 5, in the storage of `part`."""
        W = part.factors.solve(part.B)
        return cls(W, LU.overwriting(add_product(part.A, part.B, W)), part.shift)

    def solve(self, right_side: Array) -> Array:
        """Algorithm 3. Step 6 multiplies by the stored `W` in place of solving with `A` again."""
        c_and_d = np.hstack([right_side.real, right_side.imag])
        first = self.complement.solve(c_and_d)
        x1, y1 = np.hsplit(first, 2)
        y2, x2 = np.hsplit(product(self.W, first), 2)
        return self._unshift(combine(x1 + x2, y1 - y2))

    def into_inverse(self) -> Array:
        """Algorithm 5, written over the factors."""
        S = self.complement.into_inverse()
        T = product(self.W, S)
        return self._unshift(combine(S, np.negative(T, out=T)))

    def _unshift(self, Y: Array) -> Array:
        if self.shift:
            Y *= complex(1, self.shift)
        return Y


def factor_with_shifts(X: Array, shifts: Iterable[float]) -> FrobeniusFactors:
    """The factors for the first shift that leaves an invertible real part."""
    for shift in shifts:
        with suppress(ZeroPivot):
            part = RealPart(X, shift)
            if part.condition * epsilon(X) < 1:
                return FrobeniusFactors.overwriting(part)
    raise ZeroPivot
