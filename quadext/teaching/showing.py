"""Equations, polynomials and tables for a lesson, in a notebook or a terminal."""

import re
from collections.abc import Iterable, Sequence

from flint import fmpz

from quadext import limits
from quadext.arguments import brief
from quadext.errors import ArgumentError, ShapeError
from quadext.expressions.printing import render
from quadext.expressions.tree import Symbol
from quadext.fields import polynomials
from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar
from quadext.inputs.tables import listed
from quadext.keywords import checked
from quadext.matrix import Matrix
from quadext.teaching.formulas import Math, equal, expression_math, formula, math_of
from quadext.teaching.pages import inline

_FORMULA = re.compile(r"(?:[A-Za-z0-9Α-Ωα-ω +\-−×=(),/′²]|⁻¹)+")


@checked
def equation(name: str, *values: Matrix | Element | Field) -> Math:
    """``name = value``, typeset in a notebook. `name` is plain text, such as ``"A⁻¹B"``.

    >>> import quadext as qx
    >>> equation("a⁻¹", 1 / qx.MultiquadraticField(2)("1 + sqrt(2)"))
    a⁻¹ = -1 + √2
    """
    if not isinstance(name, str) or not name.strip():
        raise ArgumentError(f"The name must be text that is not empty, not {brief(name)}.")
    for value in values:
        if not isinstance(value, Matrix | Element | Field):
            raise ArgumentError(
                f"A value must be a matrix, an element or a field, not {brief(value)}."
            )
    greek = {c for c in name if "Α" <= c <= "ω"}
    is_formula = _FORMULA.fullmatch(name) and not greek & set(formula(name).latex)
    left = formula(name) if is_formula else Math(name, render(Symbol(name), "latex"))
    return equal(left, *(math_of(value, min(len(name), 30) + 3) for value in values))


def _listed(values: object, what: str) -> list[object]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise ArgumentError(f"{what} must be a list, not {brief(values)}.")
    if isinstance(size := getattr(values, "size", None), int):
        limits.check("matrix_coordinates", size, f"The length of {what.lower()}")
    return list(listed(values) or values)


@checked
def polynomial(coefficients: Sequence[Scalar], letter: str = "x") -> Math:
    """Coefficients, leading one first, as `charpoly` and `minimal_polynomial` give them.

    >>> polynomial([1, 0, -10, 0, 1])
    x^4 - 10x^2 + 1
    """
    if not isinstance(letter, str) or not letter:
        raise ArgumentError(f"The letter must be text that is not empty, not {brief(letter)}.")
    (row,) = Matrix([_listed(coefficients, "coefficients") or [0]]).tolist()
    return expression_math(polynomials.expression(row[::-1], letter))


class Table:
    def __init__(self, rows: list[list[str | Math]]) -> None:
        self._rows = rows

    def __repr__(self) -> str:
        texts = [[" ".join(str(cell).split("\n")) for cell in row] for row in self._rows]
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in texts)

    def _repr_markdown_(self) -> str:
        head, *body = (" | ".join(["", *map(_markdown, row), ""]).strip() for row in self._rows)
        return "\n".join([head, "|" + "--:|" * len(self._rows[0]), *body])


def _markdown(cell: str | Math) -> str:
    if isinstance(cell, Math):
        return inline(cell, r"\displaystyle ").replace("|", r"\vert ")
    # Jupyter looks for mathematics once more after it has decoded the entities.
    escaped = re.sub(r"[\\`*_\[\]<>&|~\n]", lambda match: f"&#{ord(match[0])};", cell)
    return escaped.replace("$", "<span>&#36;</span>")


def _cell(value: object) -> str | Math:
    if isinstance(value, Matrix | Element | Field):
        return math_of(value, reserved=30)
    if isinstance(value, float):
        return f"{value:.3g}"
    if type(value) is int:
        return str(fmpz(value))  # Python's own str stops at 4,300 digits.
    return value if isinstance(value, Math) else str(value)


@checked
def table(heads: Sequence[object], rows: Iterable[Sequence[object]]) -> Table:
    """A table in which fields, elements and matrices are typeset.

    >>> print(table(["m", "products"], [(m, 3**m) for m in (1, 2)]))
    m  products
    1         3
    2         9
    """
    cells = [list(map(_cell, _listed(row, "A row"))) for row in (heads, *_listed(rows, "rows"))]
    for index, row in enumerate(cells):
        if len(row) != len(cells[0]):
            raise ShapeError(f"There are {len(cells[0])} heads, but row {index} has {len(row)}.")
    return Table(cells)
