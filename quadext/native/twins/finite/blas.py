"""A prime of one word: a plane for each coefficient in the flat basis, multiplied by BLAS."""

from typing import cast

import numpy as np
from flint import fq_default
from numpy.typing import NDArray

from quadext.native.flat import Flat, FlintMatrix, flint_inverse
from quadext.native.pivots import pivot_columns
from quadext.native.twins.finite.blas_products import Array, Integers, residues_modulo
from quadext.native.twins.finite.blocked import BlockedKernel, PivotBlock
from quadext.native.twins.finite.kernel import flint_array

_EXPANDED_ENTRIES = 1 << 20
"""Bounds the memory of the multiplication matrices, which are d times their factor's size."""


class BlasKernel(BlockedKernel[np.number]):
    panels = 4

    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        k = self.residues = residues_modulo(flat.prime)
        self.narrow = 3 if flat.degree > 1 else 16
        self.to_flat = self.to_tower = None
        if flat.degree > 1:
            flat, d = self.extension, flat.degree
            if flat.to_flat is not None and flat.to_tower is not None:
                self.to_flat = k.from_integers(flint_array(flat.to_flat))
                self.to_tower = k.from_integers(flint_array(flat.to_tower))
            powers = self.from_grid([flat.powers(flat.context.gen(), 2 * d - 1)])[:, 0]
            # Row (m, j) takes an entry's coefficients to coefficient m of the entry times θ^j.
            self.structure = powers[:, np.add.outer(range(d), range(d))].reshape(d * d, d)

    def _mapped(self, matrix: Array | None, A: Array) -> Array:
        if matrix is None:
            return A
        return self.residues.product(matrix, A.reshape(len(A), -1)).reshape(-1, *A.shape[1:])

    def _expanded(self, A: Array) -> Array:
        """Each entry's multiplication matrix, left unreduced if the next sums stay exact."""
        d, _, inner = A.shape
        growth = d * (self.flat.prime // 2 + 3)
        if self.flat.prime < 1 << 24 and d * inner * growth <= self.residues.span:
            return self.structure @ A.reshape(d, -1)
        return self._mapped(self.structure, A)

    def load(self, data: bytes, rows: int, columns: int) -> Array:
        planes = cast(Integers, np.ascontiguousarray(self.layout.planes(data, rows, columns)))
        return self._mapped(self.to_flat, self.residues.from_integers(planes))

    def store(self, A: Array) -> bytes:
        return self.layout.from_planes(self.residues.integers(self._mapped(self.to_tower, A)))

    def _flint_matrix(self, A: Integers) -> FlintMatrix:
        return self.flat.matrix(len(A), A.shape[1], A.ravel().tolist())

    def negated(self, A: Array) -> Array:
        return self.residues.negated(A)

    def used_rows(self, A: Array) -> NDArray[np.intp]:
        return np.flatnonzero(A.any(axis=(0, 2)))

    def to_grid(self, A: Array) -> list[list[fq_default]]:
        rows = self.residues.integers(A).transpose(1, 2, 0).tolist()
        return [list(map(self.extension.scalar, row)) for row in rows]

    def from_grid(self, grid: list[list[fq_default]]) -> Array:
        integers = [int(c) for row in grid for a in row for c in a.to_list()]
        array = np.array(integers, np.uint64).reshape(len(grid), -1, self.flat.degree)
        return self.residues.from_integers(array).transpose(2, 0, 1)

    def add_product(self, A: Array, B: Array, addend: Array | None = None) -> Array:
        (d, rows, inner), columns = A.shape, B.shape[2]
        if d == 1:
            return self.residues.product(A[0], B[0], None if addend is None else addend[0])[None]
        if rows > 2 * columns:
            turned = (None if M is None else M.transpose(0, 2, 1) for M in (B, A, addend))
            return self.add_product(*turned).transpose(0, 2, 1)  # type: ignore[arg-type]
        height = max(8, _EXPANDED_ENTRIES // (d * d * inner))
        right, strips = B.reshape(d * inner, columns), []
        for start in range(0, rows, height):
            strip = slice(start, start + height)
            expanded = self._expanded(A[:, strip]).reshape(d, d, -1, inner)
            left = expanded.transpose(0, 2, 1, 3).reshape(-1, d * inner)
            extra = None if addend is None else addend[:, strip].reshape(-1, columns)
            strips.append(self.residues.product(left, right, extra).reshape(d, -1, columns))
        return strips[0] if len(strips) == 1 else np.concatenate(strips, axis=1)

    def narrow_pivots(self, panel: Array) -> PivotBlock[np.number] | None:
        """Over GF(p) itself, FLINT has the matrices."""
        if self.flat.degree > 1:
            return super().narrow_pivots(panel)

        integers = self.residues.integers(panel[0])
        rows = columns = list(range(min(integers.shape)))
        square = self._flint_matrix(integers[: len(rows), : len(rows)])
        if (inverse := flint_inverse(square)) is None:
            whole = self._flint_matrix(integers)
            rows, columns = pivot_columns(*whole.transpose().rref()), pivot_columns(*whole.rref())
            if not rows:
                return None
            square = self._flint_matrix(integers[rows][:, columns])
            inverse = square.inv()
        array = self.residues.from_integers(flint_array(inverse))
        return PivotBlock(rows, columns, array[None], [square.det()])
