"""Values as text and LaTeX: in full, or fitted to a terminal, a notebook or a page.

Nothing here keeps state: what is shown depends on the value alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from quadext.expressions.latex_names import for_every_engine
from quadext.expressions.printing import fitting, render, render_rows
from quadext.expressions.printing.abbreviations import Abbreviations
from quadext.expressions.printing.denominators import length_of, pull_denominator
from quadext.expressions.tree import ONE, Expr, Symbol
from quadext.fields.monomials import generator_expression, own_names

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field
    from quadext.fields.raw_matrix import RawMatrix


def full_text(X: RawMatrix, style: str = "pretty") -> str:
    """Every entry in full, in a form that the grammar and the style's own system read back."""
    rows, columns = X.shape
    cells = [entry.expression() for entry in X.elements()]
    denominator: Expr = ONE
    if isinstance(style, str) and style in ("pretty", "latex"):
        denominator, cells = pull_denominator(cells)
    grid = [cells[i * columns : (i + 1) * columns] for i in range(rows)]
    return render_rows(
        grid, style, columns=columns, denominator=denominator, portable=True, own=own_names(X.field)
    )


def _abbreviations(field: Field) -> Abbreviations:
    return Abbreviations({step.letter: generator_expression(step) for step in field.steps})


def _explained(text: str, legend: Sequence[tuple[Symbol, Expr]], style: str, reserved: int) -> str:
    text = fitting.with_legend(text, legend, style, reserved)
    return for_every_engine(text) if style == "latex" else text


def short_text(X: RawMatrix, style: str = "pretty", reserved: int = 0) -> str:
    """As "pretty" or "latex", wrapped and elided to fit beside `reserved` other characters.

    Only the entries near the corners are read, so the cost does not grow with the matrix.
    """
    if 0 in X.shape:
        return full_text(X, style)
    letters, shown = _abbreviations(X.field), []

    def read(rows: Sequence[int], columns: Sequence[int]) -> list[Expr]:
        cells = [letters.applied(a.expression()) for a in X.select(rows, columns).elements()]
        shown.extend(cells)
        return cells

    text = fitting.fit_matrix(read, X.shape, style, reserved)
    return _explained(text, letters.legend(shown), style, reserved)


def element_latex(a: Element, reserved: int = 0) -> str:
    """Over one denominator. Long roots get letters unless the whole is short."""
    expr, letters = a.expression(), _abbreviations(a.field)
    if length_of(expr) > fitting.WIDTHS["latex"] // 2:
        expr = letters.applied(expr)
    text = fitting.fit_scalar(expr, reserved)
    return _explained(text, letters.legend([expr]), "latex", reserved)


def field_latex(field: Field) -> str:
    """The field's name, with its long roots spelled out below it."""
    letters = _abbreviations(field)
    if not letters.meanings:
        return for_every_engine(field.ground.describe(field, "latex"))
    roots = (render(letters.applied(generator_expression(s)), "latex") for s in field.steps)
    name = rf"{field.ground.label('latex')}\left({', '.join(roots)}\right)"
    return _explained(name, list(letters.meanings.items()), "latex", 0)
