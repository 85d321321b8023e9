"""Which rows or columns hold a pivot, and which do not."""

from collections.abc import Iterable
from typing import Any


def pivot_columns(reduced: Any, rank: int) -> list[int]:
    """Of a FLINT matrix in echelon form."""
    columns: list[int] = []
    for j in range(reduced.ncols()):
        if len(columns) < rank and reduced[len(columns), j]:
            columns.append(j)
    return columns


def complement(length: int, taken: Iterable[int]) -> list[int]:
    """The indices below `length` that are not taken, in order."""
    return sorted(set(range(length)).difference(taken))
