"""Gauss–Jordan elimination by panels of columns, so that nearly all the work is in products."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Generic

import numpy as np
from flint import fq_default
from numpy.typing import NDArray

from quadext.native.flat import FlintScalar
from quadext.native.pivots import complement
from quadext.native.twins.finite.blas_products import T
from quadext.native.twins.finite.kernel import Goal, Kernel, Swept


@dataclass
class PivotBlock(Generic[T]):
    """A largest invertible submatrix of a panel, in its leftmost columns."""

    rows: list[int]
    columns: list[int]
    inverse: NDArray[T]
    factors: list[FlintScalar]
    """Their product is its determinant."""


class BlockedKernel(Kernel[T]):
    narrow: int
    """A panel this narrow is left to `narrow_pivots`."""
    panels: int
    """Into how many panels a wider one is cut. Each costs a reduction of every entry."""

    @abstractmethod
    def negated(self, A: NDArray[T]) -> NDArray[T]: ...

    @abstractmethod
    def to_grid(self, A: NDArray[T]) -> list[list[fq_default]]: ...

    @abstractmethod
    def from_grid(self, grid: list[list[fq_default]]) -> NDArray[T]: ...

    @abstractmethod
    def used_rows(self, A: NDArray[T]) -> NDArray[np.intp]:
        """The indices of all rows that are not zero, and perhaps of others."""

    def sweep(self, A: NDArray[T], goal: Goal) -> Swept:
        _, height, length = A.shape
        swept = Swept(list(range(height)), [], [])
        width = self.narrow * -(-min(height, length) // (self.narrow * self.panels))
        for start in range(0, length, width):
            if (top := len(swept.pivots)) == height:
                break
            block = self._find_pivots(A[:, top:, start : start + width])
            if block is None:
                continue
            rank = len(block.rows)
            if block.rows != list(range(rank)):
                others = complement(height - top, block.rows)
                moves = [top + i for i in block.rows + others]
                A[:, top:], swept.order[top:] = A[:, moves], [swept.order[i] for i in moves]
            swept.pivots += [start + j for j in block.columns]
            swept.factors += block.factors
            first = top if goal is Goal.PIVOTS else 0
            left = 0 if goal is Goal.EVERYTHING else start
            columns = [j - left for j in swept.pivots[top:]]
            self._exchange(A[:, first:, left:], top - first, columns, block.inverse)
        return swept

    def _exchange(self, A: NDArray[T], top: int, columns: list[int], inverse: NDArray[T]) -> None:
        bottom = top + len(columns)
        multipliers = self.negated(A[:, :, columns])
        self.place_identity(A, top, columns)
        is_whole = len(columns) == A.shape[2]
        lead = inverse if is_whole else self.add_product(inverse, A[:, top:bottom])
        for rows in slice(0, top), slice(bottom, A.shape[1]):
            if rows.start < rows.stop:
                A[:, rows] = self.add_product(multipliers[:, rows], lead, A[:, rows])
        A[:, top:bottom] = lead

    def _find_pivots(self, panel: NDArray[T]) -> PivotBlock[T] | None:
        """The first rows nearly always hold them all, given a few to spare in a small field."""
        _, height, width = panel.shape
        enough = width + 6 // (self.flat.order - 1).bit_length()
        block = self._pivots(panel[:, :enough])
        if height <= enough or (block is not None and len(block.rows) == width):
            return block
        used = self.used_rows(panel)
        block = self._pivots(panel[:, used]) if len(used) else None
        return block and replace(block, rows=used[block.rows].tolist())

    def _pivots(self, panel: NDArray[T]) -> PivotBlock[T] | None:
        if panel.shape[2] <= self.narrow:
            return self.narrow_pivots(panel)
        A = panel.copy()
        swept = self.sweep(A, Goal.EVERYTHING)
        if not (rank := len(swept.pivots)):
            return None
        return PivotBlock(
            swept.order[:rank], swept.pivots, A[:, :rank, swept.pivots], swept.factors
        )

    def narrow_pivots(self, panel: NDArray[T]) -> PivotBlock[T] | None:
        """The same exchanges, one entry at a time."""
        grid, is_zero = self.to_grid(panel), fq_default.is_zero
        zero, one = self.extension.context.zero(), self.extension.context.one()
        order, columns = list(range(len(grid))), []
        factors: list[FlintScalar] = []
        for j in range(panel.shape[2]):
            top = len(factors)
            i = next((i for i in range(top, len(grid)) if not is_zero(grid[i][j])), None)
            if i is None:
                continue
            grid[top], grid[i], order[top], order[i] = grid[i], grid[top], order[i], order[top]
            pivot, grid[top][j] = grid[top][j], one
            columns.append(j)
            factors.append(pivot)
            inverse = ~pivot
            lead = grid[top] = [a * inverse for a in grid[top]]
            for i, row in enumerate(grid):
                if i != top and not is_zero(factor := row[j]):
                    row[j] = zero
                    grid[i] = [a - factor * b for a, b in zip(row, lead, strict=True)]
        if not (rank := len(columns)):
            return None
        square = self.from_grid([[row[j] for j in columns] for row in grid[:rank]])
        return PivotBlock(order[:rank], columns, square, factors)
