"""Any extension: one plane of FLINT's scalars, multiplied as matrices of long integers.

A polynomial's value at a large power of two holds its coefficients side by side, and so does a
sum of products of such values (Kronecker substitution).
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly

from quadext.fields.contracts import Raw
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import FlatArithmetic
from quadext.finite.blas_products import Array
from quadext.finite.kernels.blocked import BlockedKernel


def _array(entries: list[Raw], rows: int) -> Array:
    return np.fromiter(entries, object, len(entries)).reshape(1, rows, -1)


class KroneckerKernel(BlockedKernel):
    narrow = 12
    panels = 2
    arithmetic: FlatArithmetic

    def _changed_basis(self, matrix: Any, X: RawMatrix) -> RawMatrix:
        if matrix is None:
            return X
        return RawMatrix(self.field, tuple(X.blocks[0].combine(matrix.tolist(), X.blocks)))

    def load(self, X: RawMatrix) -> Array:
        flat, context = self._changed_basis(self.arithmetic.to_flat, X), self.arithmetic.context
        return _array([context(list(map(int, values))) for values in flat.values()], X.shape[0])

    def store(self, A: Array) -> RawMatrix:
        _, rows, columns = A.shape
        flat = RawMatrix.from_values(self.field, rows, columns, [a.to_list() for a in A.flat])
        return self._changed_basis(self.arithmetic.to_tower, flat)

    def place_identity(self, A: Array, top: int, columns: list[int]) -> None:
        A[:, :, columns] = self.field.zero.raw
        A[0, range(top, top + len(columns)), columns] = self.field.one.raw

    def negated(self, A: Array) -> Array:
        return -A

    def used_rows(self, A: Array) -> Array:
        return np.flatnonzero([not all(a.is_zero() for a in row) for row in A[0]])

    def to_grid(self, A: Array) -> list[list[Raw]]:
        grid: list[list[Raw]] = A[0].tolist()
        return grid

    def from_grid(self, grid: list[list[Raw]]) -> Array:
        return _array([a for row in grid for a in row], len(grid))

    def product(self, A: Array, B: Array, addend: Array | None = None) -> Array:
        # Packing pays from this many products for each entry; those of word primes are cheaper.
        is_thin = min(*A.shape[1:], B.shape[2]) < (20 if self.ground.is_word else 6)
        total: Array = A @ B if is_thin else self._packed_product(A, B)
        return total if addend is None else total + addend

    def _packed_product(self, A: Array, B: Array) -> Array:
        d, context = self.field.degree, self.arithmetic.context
        bits = (A.shape[2] * d * (self.ground.prime - 1) ** 2).bit_length()
        point, mask, shifts = fmpz(1) << bits, (1 << bits) - 1, range(0, (2 * d - 1) * bits, bits)
        left, right = (
            fmpz_mat([[fmpz_poly(a.to_list())(point) for a in row] for row in M[0]]) for M in (A, B)
        )
        sums = map(int, (left * right).entries())
        return _array([context([n >> s & mask for s in shifts]) for n in sums], A.shape[1])
