"""Bareiss's elimination on a tower's polynomials. No gcd is taken until the results are written.

After k pivots every entry is a k+1 by k+1 minor, so each division is exact. A row with a zero
under the pivot is left as it is, and remembers the last pivot that it did take part in.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from quadext.native.pivots import permutation_sign
from quadext.scheduling import report
from quadext.symbolic.flat_rings import FlatRing
from quadext.symbolic.quotients import Divisor
from quadext.symbolic.rings import Poly, check_total

Grid: TypeAlias = list[list[Poly]]


@dataclass(eq=False)
class Row:
    index: int
    entries: list[Poly]
    divisor: Divisor
    """The entries of plain Gauss–Jordan elimination are `entries` over this."""


class Elimination:
    """Pivots lie in the first `columns`. With `in_order` they are those of the echelon form."""

    def __init__(
        self, ring: FlatRing, grid: Grid, columns: int, upward: bool, in_order: bool = False
    ) -> None:
        self.ring, self.last = ring, Divisor(ring, ring.one)
        self.pivots: list[tuple[Row, int]] = []
        waiting = [Row(i, list(entries), self.last) for i, entries in enumerate(grid)]
        free = list(range(columns))
        while (found := _cheapest(waiting, free, in_order)) is not None:
            lead, column = found
            waiting.remove(lead)
            free.remove(column)
            self._pivot(lead, column, waiting + [row for row, _ in self.pivots if upward])
            self.pivots.append(found)
            report(len(self.pivots), min(len(grid), columns))

    def _pivot(self, lead: Row, column: int, others: Sequence[Row]) -> None:
        ring = self.ring
        lead.entries = self.current(lead)
        pivot = lead.entries[column]
        self.last = lead.divisor = Divisor(ring, pivot)
        total: list[Poly] = []
        for row in others:
            if factor := row.entries[column]:
                weights = pivot, -factor
                row.entries = [
                    ring.zero if j == column else row.divisor.exact(ring.dot(weights, pair))
                    for j, pair in enumerate(zip(row.entries, lead.entries, strict=True))
                ]
                row.divisor = self.last
                total += row.entries
                check_total(total)

    def current(self, row: Row) -> list[Poly]:
        """The row's entries over the latest pivot."""
        if row.divisor is self.last:
            return row.entries
        multiply, pivot = self.ring.multiply, self.last.polynomial
        return [row.divisor.exact(multiply(f, pivot)) for f in row.entries]

    def sign(self) -> int:
        """The determinant over the last pivot, for a square matrix of full rank."""
        orders = zip(*((row.index, column) for row, column in self.pivots), strict=True)
        return math.prod(map(permutation_sign, orders))


def _cheapest(
    rows: Sequence[Row], columns: Sequence[int], in_order: bool
) -> tuple[Row, int] | None:
    """The pivot that fills in the fewest terms, by Markowitz's count weighted by length."""
    lengths = [[len(row.entries[j]) for j in columns] for row in rows]
    across, down = list(map(sum, lengths)), list(map(sum, zip(*lengths, strict=True)))
    used = [k for k, total in enumerate(down) if total]
    costs = (
        (size * (across[i] - size) * (down[k] - size), size, i, k)
        for k in (used[:1] if in_order else used)
        for i in range(len(rows))
        if (size := lengths[i][k])
    )
    best = min(costs, default=None)
    return None if best is None else (rows[best[2]], columns[best[3]])


def by_elimination(ring: FlatRing, grid: Grid, sides: Grid) -> tuple[Grid, Poly]:
    """``adj(X)·B`` and the determinant."""
    size = len(grid)
    joined = [row + side for row, side in zip(grid, sides, strict=True)]
    found = Elimination(ring, joined, size, upward=bool(sides[0]))
    if len(found.pivots) < size:
        return [], ring.zero
    rows = (row for row, _ in sorted(found.pivots, key=lambda pivot: pivot[1]) if sides[0])
    sign = found.sign()
    solved = [[sign * f for f in found.current(row)[size:]] for row in rows]
    return solved, sign * found.last.polynomial
