"""The search for a singular square submatrix, on the scalars of any field.

Eliminate on the entry (i, j), and keep the rows below it and the columns to its right. The minors
of what is left are, but for a factor, those of the whole that begin with row i and column j. So
each minor is one entry somewhere in this recursion, and costs one product.
"""

from collections.abc import Callable, Sequence
from typing import Protocol, Self, TypeAlias, TypeVar

Minor: TypeAlias = tuple[list[int], list[int]]


class Scalar(Protocol):
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...


S = TypeVar("S", bound=Scalar)


def smallest_singular(
    grid: Sequence[Sequence[S]], most: int, is_zero: Callable[[S], bool]
) -> Minor | None:
    """The rows and columns of a smallest one with at most `most` of each.

    Of several it is the first, by its first row, then its first column, then its second row, ….
    """
    places = ((i, j) for i, row in enumerate(grid) for j, a in enumerate(row) if is_zero(a))
    if most and (zero := next(places, None)):
        return [zero[0]], [zero[1]]
    best = None
    for i, lead in enumerate(grid[:-1]):
        for j in range(len(lead) - 1):
            if most < 2:
                return best
            ratios = [a / lead[j] for a in lead[j + 1 :]]
            rest = [
                [a - row[j] * ratio for a, ratio in zip(row[j + 1 :], ratios, strict=True)]
                for row in grid[i + 1 :]
            ]
            if found := smallest_singular(rest, most - 1, is_zero):
                best = [i, *(i + 1 + k for k in found[0])], [j, *(j + 1 + k for k in found[1])]
                most = len(found[0])
    return best
