"""Matrices as text and LaTeX: in full, or fitted to a terminal, a notebook or a page.

Nothing here keeps state: what is shown depends on the value alone.
"""

from __future__ import annotations

from collections.abc import Sequence

from quadext.display import fitting
from quadext.display.denominators import pull_denominator
from quadext.expressions.printing import render_rows
from quadext.expressions.tree import ONE, Expr
from quadext.fields.raw_matrix import RawMatrix


def full_text(X: RawMatrix, style: str = "pretty") -> str:
    """Every entry in full, in a form that the grammar reads back."""
    rows, columns = X.shape
    cells = [entry.expression() for entry in X.elements()]
    denominator: Expr = ONE
    if style in ("pretty", "latex"):
        denominator, cells = pull_denominator(cells)
    grid = [cells[i * columns : (i + 1) * columns] for i in range(rows)]
    return render_rows(grid, style, columns=columns, denominator=denominator)


def short_text(X: RawMatrix, style: str = "pretty", reserved: int = 0) -> str:
    """As "pretty" or "latex", wrapped and elided to fit beside `reserved` other characters.

    Only the entries near the corners are read, so the cost does not grow with the matrix.
    """
    if 0 in X.shape:
        return full_text(X, style)

    def read(rows: Sequence[int], columns: Sequence[int]) -> list[Expr]:
        return [entry.expression() for entry in X.select(rows, columns).elements()]

    return fitting.fit_matrix(read, X.shape, style, reserved)
