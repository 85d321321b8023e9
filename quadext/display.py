"""Matrices as text and LaTeX."""

from __future__ import annotations

from quadext.expressions.printing import render_rows
from quadext.fields.element import SHOWN_DIGITS
from quadext.fields.raw_matrix import RawMatrix

SHOWN_SIDE = 10
"""A longer side is shown by its first and last few entries."""


def full_text(X: RawMatrix, style: str = "pretty") -> str:
    """Every entry in full, in a form that the grammar reads back."""
    rows, columns = X.shape
    cells = [entry.expression() for entry in X.elements()]
    grid = [cells[i * columns : (i + 1) * columns] for i in range(rows)]
    return render_rows(grid, style, columns=columns)


def short_text(X: RawMatrix, style: str = "pretty") -> str:
    """With long sides and long numbers elided, so that its cost does not grow with the matrix."""
    rows, columns = (_shown(length) for length in X.shape)
    shown = X.select(*([k for k in side if k is not None] for side in (rows, columns)))
    cells = (entry.expression() for entry in shown.elements())
    grid = [[None if None in (i, j) else next(cells) for j in columns] for i in rows]
    return render_rows(grid, style, columns=len(columns), max_digits=SHOWN_DIGITS)


def _shown(length: int) -> list[int | None]:
    return [*range(length)] if length <= SHOWN_SIDE else [0, 1, 2, None, *range(length - 2, length)]
