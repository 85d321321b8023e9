"""The basic operations over function fields, on top of any `Solver`.

Each clears the denominators of every row, works on polynomials, and proves its last pivot nonzero.
That pivot is a minor on all the pivot rows and columns, so the rank is then proved too.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate
from typing import TypeAlias

from quadext.fields.raw_matrix import RawMatrix
from quadext.native.pivots import complement
from quadext.symbolic import modular_gcd, rings, short_forms
from quadext.symbolic.aliases import Function, FunctionMatrix, Values
from quadext.symbolic.flat_rings import FlatRing, flat_ring
from quadext.symbolic.kernels import minors
from quadext.symbolic.kernels.bareiss import Elimination, Grid
from quadext.symbolic.modular_gcd import Pivots
from quadext.symbolic.quotients import Divisor, remembered, require_nonzero_polynomial
from quadext.symbolic.rings import Poly
from quadext.symbolic.zero_proofs import is_proved_invertible, needs_proofs, refuse_hidden_zeros

Solver: TypeAlias = Callable[[FlatRing, Grid, Grid], tuple[Grid, Poly]]
"""From `X` and `B` to ``adj(X)·B`` and ``det X``. The first is not needed if the second is 0."""


@dataclass(frozen=True)
class _Cleared:
    """A matrix as polynomials, with row i multiplied by ``scales[i]``."""

    ring: FlatRing
    grid: Grid
    scales: list[Poly]
    factors: list[Divisor]
    """The denominators that hold generators. They are costly to find again by a gcd."""

    @classmethod
    def of(cls, X: FunctionMatrix) -> _Cleared:
        ring, entries, width = flat_ring(X.field), X.values(), X.shape[1]
        starts = range(0, len(entries), width)
        rows = [short_forms.cleared(ring, entries[k : k + width]) for k in starts]
        found = filter(None, (remembered(X.field, values) for values in entries))
        below = rings.without_repeats(quotient.divisor.polynomial for quotient in found)
        factors = [Divisor(ring, f) for f in below if _is_small_factor(ring, f)]
        return cls(ring, [row for row, _ in rows], [scale for _, scale in rows], factors)

    def scale(self) -> Poly:
        return reduce(self.ring.multiply, self.scales)

    def scalar(self, above: Poly, below: Poly) -> Function:
        return self.ring.field.element(self.over([[above]], below)[0][0])

    def diagonal(self) -> Grid:
        size = range(len(self.grid))
        return [[self.scales[i] if i == j else self.ring.zero for j in size] for i in size]

    def matrix(self, rows: Sequence[Sequence[Values]]) -> FunctionMatrix:
        entries = [values for row in rows for values in row]
        return RawMatrix.from_values(self.ring.field, len(rows), len(rows[0]), entries)

    def echelon(self, rows: list[list[Values]]) -> FunctionMatrix:
        """With rows of zeros below, to this matrix's height."""
        zeros = [self.ring.field.zero.values] * len(self.grid[0])
        return self.matrix(rows + [zeros] * (len(self.grid) - len(rows)))

    def over(self, grid: Grid, below: Poly) -> list[list[Values]]:
        """The quotients. What clearing the rows put into all of them is divided out at once."""
        polynomials = [below, *(f for row in grid for f in row)]
        for factor in self.factors:
            # A factor stands in at most each row. The count also ends the loop for a unit.
            for _ in self.grid:
                if (quotients := factor.divided(polynomials)) is None:
                    break
                polynomials = quotients
        divisor, numerators = Divisor(self.ring, polynomials[0]), iter(polynomials[1:])
        return [[divisor.under(next(numerators)) for _ in row] for row in grid]

    def is_invertible(self, square: Grid) -> bool:
        """Whether a square part, whose determinant is not zero as a polynomial, is proved so."""
        field, rows = self.ring.field, ([*map(self.ring.element, row)] for row in square)
        return not needs_proofs(field) or is_proved_invertible(field, list(rows))

    def is_proved(self, minor: Poly) -> bool:
        """Whether the minor is not zero. Raises if that cannot be told."""
        if minor:
            require_nonzero_polynomial(self.ring, minor)
        return bool(minor)


def _is_small_factor(ring: FlatRing, f: Poly) -> bool:
    """Whether it holds both generators and variables, and its norm is cheap."""
    levels = ring.levels(f)
    degree = math.prod(ring.field.steps[level].step_degree for level in levels)
    return bool(levels) and degree <= 4 and len(f) <= 16 and max(f.degrees()[ring.height :]) > 0


def matmul(X: FunctionMatrix, Y: FunctionMatrix) -> FunctionMatrix:
    left, right = _Cleared.of(X), _Cleared.of(Y.transposed())
    ring, columns = left.ring, list(zip(right.grid, right.scales, strict=True))
    rows = [
        [Divisor(ring, ring.multiply(s, t)).under(ring.dot(row, column)) for column, t in columns]
        for row, s in zip(left.grid, left.scales, strict=True)
    ]
    return left.matrix(rows)


def det(solver: Solver, X: FunctionMatrix) -> Function:
    cleared = _Cleared.of(X)
    _, determinant = solver(cleared.ring, cleared.grid, [[] for _ in cleared.grid])
    if needs_proofs(X.field):
        refuse_hidden_zeros([cleared.ring.element(determinant)])
    return cleared.scalar(determinant, cleared.scale())


def inv(solver: Solver, X: FunctionMatrix) -> FunctionMatrix | None:
    cleared = _Cleared.of(X)
    grid, determinant = solver(cleared.ring, cleared.grid, cleared.diagonal())
    if not cleared.is_proved(determinant):
        return None
    return cleared.matrix(cleared.over(grid, determinant))


def inv_den(solver: Solver, X: FunctionMatrix) -> tuple[FunctionMatrix, Function] | None:
    cleared = _Cleared.of(X)
    grid, determinant = solver(cleared.ring, cleared.grid, cleared.diagonal())
    if not cleared.is_proved(determinant):
        return None
    scale = cleared.scale()
    return cleared.matrix(cleared.over(grid, scale)), cleared.scalar(determinant, scale)


def rref(X: FunctionMatrix) -> tuple[FunctionMatrix, tuple[int, ...]]:
    cleared = _Cleared.of(X)
    found = Elimination(cleared.ring, cleared.grid, X.shape[1], upward=True, in_order=True)
    cleared.is_proved(found.last.polynomial)
    rows = [list(map(row.divisor.under, row.entries)) for row, _ in found.pivots]
    return cleared.echelon(rows), tuple(column for _, column in found.pivots)


def _cramer(solver: Solver, cleared: _Cleared, pivots: Pivots) -> tuple[Grid, Poly] | None:
    """The echelon form's rows over their denominator, if these are indeed its pivots."""
    ring, (rows, columns) = cleared.ring, pivots
    width = len(cleared.grid[0])
    free = complement(width, columns)
    square, sides = ([[cleared.grid[i][j] for j in js] for i in rows] for js in (columns, free))
    if not free and cleared.is_invertible(square):
        return [[ring.one if i == j else ring.zero for j in columns] for i in columns], ring.one
    solved, determinant = solver(ring, square, sides)
    for row in (row for i, row in enumerate(cleared.grid) if i not in rows):
        weights = [*(row[j] for j in columns), -determinant]
        if any(ring.dot(weights, [*(x[k] for x in solved), row[j]]) for k, j in enumerate(free)):
            return None
    reduced = [[determinant if j == c else ring.zero for j in range(width)] for c in columns]
    for k, j in enumerate(free):
        for row, column, solution in zip(reduced, columns, solved, strict=True):
            if solution[k] and j < column:
                return None
            row[j] = solution[k]
    cleared.is_proved(determinant)
    return reduced, determinant


def rref_by_cramer(solver: Solver, X: FunctionMatrix) -> tuple[FunctionMatrix, tuple[int, ...]]:
    """Guess the pivots at a point, solve on them, and check. A bad guess leaves elimination."""
    cleared = _Cleared.of(X)
    pivots = modular_gcd.pivots_at_a_point(cleared.ring, cleared.grid)
    if pivots is None or not pivots[0] or not (found := _cramer(solver, cleared, pivots)):
        return rref(X)
    return cleared.echelon(cleared.over(*found)), tuple(pivots[1])


def rank(solver: Solver, X: FunctionMatrix) -> int:
    cleared = _Cleared.of(X if X.shape[0] >= X.shape[1] else X.transposed())
    pivots = modular_gcd.pivots_at_a_point(cleared.ring, cleared.grid)
    if pivots is not None and pivots[0] and _cramer(solver, cleared, pivots):
        return len(pivots[0])
    found = Elimination(cleared.ring, cleared.grid, min(X.shape), upward=False)
    cleared.is_proved(found.last.polynomial)
    return len(found.pivots)


def charpoly(X: FunctionMatrix) -> list[Function]:
    ring, size = flat_ring(X.field), X.shape[0]
    entries, scale = short_forms.cleared(ring, X.values())
    rings.check_power(scale, size)
    powers = accumulate([scale] * size, ring.multiply, initial=ring.one)
    coefficients = minors.charpoly(ring, [entries[k : k + size] for k in range(0, size**2, size)])
    pairs = zip(coefficients, powers, strict=True)
    return [X.field.element(Divisor(ring, power).under(c)) for c, power in pairs]
