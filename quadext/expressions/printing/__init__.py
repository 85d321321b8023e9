"""Expression trees and matrices of them as text, in five styles that the grammar reads back."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from quadext.arguments import brief
from quadext.errors import ArgumentError, LimitError, ShapeError
from quadext.expressions.printing.latex import Latex
from quadext.expressions.printing.layout import Notation
from quadext.expressions.printing.name_clashes import Naming
from quadext.expressions.printing.pretty import Pretty
from quadext.expressions.printing.systems import Mathematica, Pari, SymPy
from quadext.expressions.tree import MINUS_ONE, ONE, Call, Expr, Power, Product, Symbol

STYLES: dict[str, type[Notation]] = {
    "pretty": Pretty,
    "sympy": SymPy,
    "latex": Latex,
    "mathematica": Mathematica,
    "pari": Pari,
}


def render(
    expr: Expr,
    style: str = "pretty",
    *,
    max_digits: int | None = None,
    portable: bool = False,
    own: Collection[Symbol | Call] = (),
) -> str:
    """The expression as text. A number longer than `max_digits` loses its middle.

    Text for another program must be `portable`: then it has one reading, in the style's own system
    too, or else it is refused. `own` is what has a name in the field.

    >>> from quadext.expressions.tree import HALF, Power, add, multiply, number
    >>> golden = add([HALF, multiply([HALF, Power(number(5), HALF)])])
    >>> render(golden), render(golden, "mathematica")
    ('1/2 + √5/2', '1/2 + Sqrt[5]/2')
    """
    with _notation(style, max_digits, Naming([expr], portable, own)) as notation:
        return notation.finished(notation.piece(expr).text)


def render_each(
    exprs: Sequence[Expr],
    style: str,
    *,
    portable: bool = False,
    own: Collection[Symbol | Call] = (),
) -> list[str]:
    """As `render`, for expressions that will stand in one text."""
    with _notation(style, None, Naming(exprs, portable, own)) as notation:
        return [notation.finished(notation.piece(expr).text) for expr in exprs]


def render_rows(
    rows: Sequence[Sequence[Expr | None]],
    style: str = "pretty",
    *,
    columns: int | None = None,
    denominator: Expr | None = None,
    max_digits: int | None = None,
    portable: bool = False,
    own: Collection[Symbol | Call] = (),
) -> str:
    """The matrix as text, with `denominator` pulled out in front. The options are `render`'s.

    A cell that is None is an ellipsis. `columns` gives the width when there are no rows.

    >>> from quadext.expressions.tree import number
    >>> print(render_rows([[number(1), number(-20)], [number(3, 4), number(5)]]))
    [  1  -20]
    [3/4    5]
    """
    width = len(rows[0]) if rows else columns or 0
    if any(len(row) != width for row in rows):
        lengths = sorted({len(row) for row in rows})
        raise ShapeError(f"The rows of a matrix need one length, but these have {lengths}.")
    entries = [cell for row in rows for cell in row if cell is not None]
    if denominator is not None and denominator != ONE:
        scale = Power(denominator, MINUS_ONE)
        entries = [scale, *(Product((scale, cell)) for cell in entries)]
    omitted_rows = [all(cell is None for cell in row) for row in rows]
    omitted_columns = [all(cell is None for cell in column) for column in zip(*rows, strict=True)]
    with _notation(style, max_digits, Naming(entries, portable, own)) as notation:
        cells = [
            [
                notation.gap(across, down) if cell is None else notation.piece(cell).text
                for cell, across in zip(row, omitted_columns, strict=True)
            ]
            for row, down in zip(rows, omitted_rows, strict=True)
        ]
        text = notation.matrix(cells, width)
        if denominator is not None and denominator != ONE:
            text = notation.divide_matrix(text, denominator)
        return notation.finished(text)


@contextmanager
def _notation(style: str, max_digits: int | None, naming: Naming) -> Iterator[Notation]:
    if not isinstance(style, str) or style not in STYLES:
        raise ArgumentError(f"The style must be one of {', '.join(STYLES)}, not {brief(style)}.")
    if max_digits is not None and (not isinstance(max_digits, int) or max_digits < 2):
        raise ArgumentError(f"max_digits must be None or at least 2, not {brief(max_digits)}.")
    try:
        yield STYLES[style](max_digits, naming)
    except RecursionError:
        raise LimitError(
            "The expression is nested too deeply to print. "
            "Raise Python's own limit with sys.setrecursionlimit to allow it."
        ) from None
