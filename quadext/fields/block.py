"""The contract for a matrix over a ground field, in that field's native form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Self, TypeAlias

Value: TypeAlias = Any
"""A scalar of a ground field: anything with ``+ - * / ==``, and false exactly when zero."""

Coordinates: TypeAlias = tuple[Value, ...]


class Block(ABC):
    """An immutable matrix over a ground field. Callers check shapes; empty ones must work."""

    __slots__ = ()
    shape: tuple[int, int]

    @abstractmethod
    def values(self) -> list[Value]:
        """The entries, row by row."""

    @abstractmethod
    def is_zero(self) -> bool: ...

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def __neg__(self) -> Self: ...

    @abstractmethod
    def __matmul__(self, other: Self) -> Self: ...

    @abstractmethod
    def scaled(self, factor: Value) -> Self: ...

    @abstractmethod
    def inverse(self) -> Self | None:
        """The inverse, or None if there is none."""

    @abstractmethod
    def transposed(self) -> Self: ...

    @abstractmethod
    def select(self, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """The submatrix on these indices. Its cost must follow its size, not this block's."""

    @abstractmethod
    def stacked(self, below: Sequence[Self]) -> Self:
        """This block with the others under it."""

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def equals(self, other: Self) -> bool:
        return (self - other).is_zero()

    def support(self) -> list[bool]:
        """Which entries are not zero, row by row."""
        return [bool(value) for value in self.values()]

    @classmethod
    def combine(cls, weights: Sequence[Sequence[Value]], blocks: Sequence[Self]) -> list[Self]:
        """One linear combination of `blocks` for each row of `weights`."""
        combinations = []
        for row in weights:
            terms = [block.scaled(w) for w, block in zip(row, blocks, strict=True) if w]
            combinations.append(sum(terms[1:], terms[0]) if terms else blocks[0].scaled(row[0]))
        return combinations
