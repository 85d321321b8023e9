"""Determinants and adjugates with no division at all.

Every product here has one entry of the matrix as a factor, where Bareiss's multiply two minors
and then divide, over a tower by a norm. With many symbols that is far cheaper.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from quadext.native.pivots import permutation_sign
from quadext.scheduling import report
from quadext.symbolic.flat_rings import FlatRing
from quadext.symbolic.kernels.bareiss import Grid
from quadext.symbolic.rings import Poly, check_total, multiply

Minors: TypeAlias = dict[int, Poly]
"""The minors on some leading rows, each under the bit mask of its columns."""

_CHECK_EVERY = 100_000
"""Terms that are added between two looks at the size of all the minors."""


def banded_order(grid: Grid) -> list[int]:
    """An order of the rows that keeps few columns in play at a time."""
    supports, order, seen = _supports(grid), [], 0
    waiting = list(range(len(grid)))
    while waiting:
        order.append(min(waiting, key=lambda i: (supports[i] & ~seen).bit_count()))
        waiting.remove(order[-1])
        seen |= supports[order[-1]]
    return order


def _supports(rows: Sequence[Sequence[Poly]]) -> list[int]:
    return [sum(1 << j for j, f in enumerate(row) if f) for row in rows]


def _finished(rows: Sequence[Sequence[Poly]], width: int) -> list[int]:
    """After each row, the columns in which no later row has an entry."""
    finished = [(1 << width) - 1]
    for support in _supports(rows)[:0:-1]:
        finished.append(finished[-1] & ~support)
    return finished[::-1]


def _choices(row: Sequence[Poly], mask: int, needed: int, spare: int) -> Iterator[tuple[int, int]]:
    """Each column that can join a minor, which may leave `spare` of the `needed` ones unused."""
    for j, f in enumerate(row):
        if f and not mask >> j & 1 and (needed & ~(mask | 1 << j)).bit_count() <= spare:
            yield j, mask | 1 << j


def count_products(grid: Grid, most: int) -> int:
    """How many products a determinant takes by minors. The count stops once it passes `most`."""
    rows, masks, count = [grid[i] for i in banded_order(grid)], {0}, 0
    for row, needed in zip(rows, _finished(rows, len(rows)), strict=True):
        longer = [new for mask in masks for _, new in _choices(row, mask, needed, 0)]
        masks, count = set(longer), count + len(longer)
        if count > most:
            break
    return count


def _expanded(
    ring: FlatRing, minors: Minors, row: Sequence[Poly], needed: int, spare: int
) -> Minors:
    """Laplace's expansion along one more row."""
    sums: Minors = {}
    unchecked = 0
    signed = [(f, -f) for f in row]
    for mask, minor in minors.items():
        for j, longer in _choices(row, mask, needed, spare):
            term = multiply(minor, signed[j][(mask >> j).bit_count() % 2])
            sums[longer] = sums[longer] + term if longer in sums else term
            if (unchecked := unchecked + len(term)) > _CHECK_EVERY:
                unchecked = 0
                check_total(sums.values())
    return {mask: minor for mask, f in sums.items() if (minor := ring.reduce(f))}


def det(ring: FlatRing, grid: Grid) -> Poly:
    order, minors = banded_order(grid), {0: ring.one}
    rows = [grid[i] for i in order]
    for done, (row, needed) in enumerate(zip(rows, _finished(rows, len(rows)), strict=True), 1):
        minors = _expanded(ring, minors, row, needed, 0)
        report(done, len(rows))
    return permutation_sign(order) * sum(minors.values(), ring.zero)


def adjugate(ring: FlatRing, grid: Grid) -> Grid:
    """The cofactors of a row are the minors on all the others, so halves share their rows."""
    size, order = len(grid), banded_order(grid)
    result = [[ring.zero] * size for _ in range(size)]
    done = 0

    def finish(minors: Minors, taken: list[int], rest: list[int]) -> None:
        nonlocal done
        if len(rest) == 1:
            sign = permutation_sign(taken + rest)
            for mask, minor in minors.items():
                j = (~mask & (mask + 1)).bit_length() - 1
                result[j][rest[0]] = minor * (sign * (-1) ** (size - 1 - j))
            report(done := done + 1, size)
            return
        half = len(rest) // 2
        for first, second in (rest[:half], rest[half:]), (rest[half:][::-1], rest[:half]):
            longer, rows = minors, [grid[i] for i in first + second]
            for i, needed in zip(first, _finished(rows, size), strict=False):
                longer = _expanded(ring, longer, grid[i], needed, 1)
            finish(longer, taken + first, second)

    finish({0: ring.one}, [], order)
    return result


def by_expansion(ring: FlatRing, grid: Grid, sides: Grid) -> tuple[Grid, Poly]:
    """``adj(X)·B`` and the determinant, by Laplace's expansion."""
    if not sides[0]:
        return [], det(ring, grid)
    rows, columns = adjugate(ring, grid), list(zip(*sides, strict=True))
    determinant = ring.dot(grid[0], (row[0] for row in rows))
    return [[ring.dot(row, column) for column in columns] for row in rows], determinant


def _bounded(polynomials: Iterable[Poly]) -> list[Poly]:
    kept: list[Poly] = []
    for f in polynomials:
        kept.append(f)
        check_total(kept)
    return kept


def charpoly(ring: FlatRing, grid: Grid) -> list[Poly]:
    """Berkowitz's recurrence over the leading principal submatrices, leading coefficient first."""
    coefficients = [ring.one]
    for k, row in enumerate(grid):
        column, toeplitz = [grid[i][k] for i in range(k)], [ring.one, -row[k]]
        for power in range(k):
            if power:
                column = _bounded(ring.dot(grid[i], column) for i in range(k))
            toeplitz.append(-ring.dot(row, column))
        coefficients = [ring.dot(toeplitz[m::-1], coefficients) for m in range(k + 2)]
        report(k + 1, len(grid))
    return coefficients


def by_berkowitz(ring: FlatRing, grid: Grid, sides: Grid) -> tuple[Grid, Poly]:
    """``adj(X)·B`` and the determinant, by Cayley and Hamilton's theorem and Horner's rule."""
    *coefficients, constant = charpoly(ring, grid)
    sign, columns = (-1) ** len(grid), []
    for side in zip(*sides, strict=True):
        column = list(side)
        for c in coefficients[1:]:
            rows = zip(grid, side, strict=True)
            column = _bounded(ring.dot((b, *row), (c, *column)) for row, b in rows)
        columns.append([-sign * f for f in column])
    return [list(row) for row in zip(*columns, strict=True)], sign * constant
