"""A matrix as a plain tuple of values, for a ground that has no matrices of its own."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

from quadext.fields.contracts import Block, V
from quadext.fields.observer import unobserved

if TYPE_CHECKING:
    from quadext.fields.ground import Ground


class ValueBlock(Block[V]):
    __slots__ = ("entries", "ground", "shape")

    def __init__(self, ground: Ground[V], shape: tuple[int, int], entries: Iterable[V]) -> None:
        self.ground = ground
        self.shape = shape
        self.entries = tuple(entries)

    def _rows(self) -> list[tuple[V, ...]]:
        rows, columns = self.shape
        return [self.entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def values(self) -> list[V]:
        return list(self.entries)

    def is_zero(self) -> bool:
        return not any(self.entries)

    def equals(self, other: Self) -> bool:
        return self.entries == other.entries

    def __add__(self, other: Self) -> Self:
        return type(self)(self.ground, self.shape, map(operator.add, self.entries, other.entries))

    def __neg__(self) -> Self:
        return type(self)(self.ground, self.shape, (-entry for entry in self.entries))

    def __matmul__(self, other: Self) -> Self:
        zero, columns = self.ground.zero_value, other.transposed()._rows()
        products = (sum(map(operator.mul, r, c), zero) for r in self._rows() for c in columns)
        return type(self)(self.ground, (self.shape[0], other.shape[1]), products)

    def scaled(self, factor: V) -> Self:
        return type(self)(self.ground, self.shape, (entry * factor for entry in self.entries))

    def length_of(self, value: V) -> int:
        """How long a value is, so that the shortest can be the pivot."""
        return 0

    @unobserved()
    def inverse(self) -> Self | None:
        size = self.shape[0]
        identity = self.ground.identity_block(size).values()
        grid = [[*row, *identity[i * size : (i + 1) * size]] for i, row in enumerate(self._rows())]
        for j in range(size):
            lengths = [(self.length_of(grid[i][j]), i) for i in range(j, size) if grid[i][j]]
            if not lengths:
                return None
            lead = grid.pop(min(lengths)[1])
            (scale,) = self.ground.element((lead[j],)).inverse().values
            lead = [entry * scale for entry in lead]
            grid = [[a - row[j] * b for a, b in zip(row, lead, strict=True)] for row in grid]
            grid.insert(j, lead)
        return type(self)(self.ground, self.shape, (a for row in grid for a in row[size:]))

    def transposed(self) -> Self:
        rows, columns = self.shape
        entries = (entry for j in range(columns) for entry in self.entries[j::columns])
        return type(self)(self.ground, (columns, rows), entries)

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> Self:
        entries = (self.entries[i * self.shape[1] + j] for i in rows for j in columns)
        return type(self)(self.ground, (len(rows), len(columns)), entries)

    def stacked(self, below: Sequence[Self]) -> Self:
        blocks = [self, *below]
        shape = sum(block.shape[0] for block in blocks), self.shape[1]
        return type(self)(self.ground, shape, (a for block in blocks for a in block.entries))
