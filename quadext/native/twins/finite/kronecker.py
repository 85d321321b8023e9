"""Any extension: one plane of FLINT's scalars, multiplied as matrices of long integers.

A polynomial's value at a large power of two holds its coefficients side by side, and so does a
sum of products of such values (Kronecker substitution).
"""

from typing import TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, fq_default
from numpy.typing import NDArray

from quadext.native.flat import FlintMatrix
from quadext.native.twins.finite.blocked import BlockedKernel

Objects: TypeAlias = NDArray[np.object_]


def _array(entries: list[fq_default], rows: int) -> Objects:
    return np.fromiter(entries, object, len(entries)).reshape(1, rows, -1)


class KroneckerKernel(BlockedKernel[np.object_]):
    narrow = 12
    panels = 2

    def _changed_basis(self, matrix: FlintMatrix | None, integers: list[int]) -> list[int]:
        if matrix is None:
            return integers
        entries = self.flat.matrix(len(integers) // self.flat.degree, self.flat.degree, integers)
        return list(map(int, (entries * matrix.transpose()).entries()))

    def load(self, data: bytes, rows: int, columns: int) -> Objects:
        integers = self._changed_basis(self.flat.to_flat, self.layout.integers(data, rows, columns))
        d, scalar = self.flat.degree, self.extension.scalar
        return _array([scalar(integers[k : k + d]) for k in range(0, len(integers), d)], rows)

    def store(self, A: Objects) -> bytes:
        integers = [int(c) for a in A.ravel().tolist() for c in a.to_list()]
        integers = self._changed_basis(self.flat.to_tower, integers)
        return self.layout.from_integers(integers, A.shape[1], A.shape[2])

    def place_identity(self, A: Objects, top: int, columns: list[int]) -> None:
        A[:, :, columns] = self.extension.context.zero()
        A[0, range(top, top + len(columns)), columns] = self.extension.context.one()

    def negated(self, A: Objects) -> Objects:
        return -A

    def used_rows(self, A: Objects) -> NDArray[np.intp]:
        return np.flatnonzero([not all(a.is_zero() for a in row) for row in A[0]])

    def to_grid(self, A: Objects) -> list[list[fq_default]]:
        return [row.tolist() for row in A[0]]

    def from_grid(self, grid: list[list[fq_default]]) -> Objects:
        return _array([a for row in grid for a in row], len(grid))

    def add_product(self, A: Objects, B: Objects, addend: Objects | None = None) -> Objects:
        # Packing pays from this many products for each entry; those of word primes are cheaper.
        is_thin = min(*A.shape[1:], B.shape[2]) < (20 if self.flat.is_word else 6)
        total: Objects = A @ B if is_thin else self._packed_product(A, B)
        return total if addend is None else total + addend

    def _packed_product(self, A: Objects, B: Objects) -> Objects:
        d, scalar = self.flat.degree, self.extension.scalar
        bits = (A.shape[2] * d * (self.flat.prime - 1) ** 2).bit_length()
        point, mask, shifts = fmpz(1) << bits, (1 << bits) - 1, range(0, (2 * d - 1) * bits, bits)
        left, right = (
            fmpz_mat([[fmpz_poly(a.to_list())(point) for a in row] for row in M[0]]) for M in (A, B)
        )
        sums = map(int, (left * right).entries())
        return _array([scalar([n >> s & mask for s in shifts]) for n in sums], A.shape[1])
