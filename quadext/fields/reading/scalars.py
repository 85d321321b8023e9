"""One value as an entry. Text and SymPy's expressions are read here, the rest by the doorway."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quadext.expressions.symbols import is_sympy_expression
from quadext.expressions.tree import Expr, Number
from quadext.fields import doorway
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.raw_matrix import MatrixHolder
from quadext.fields.reading.entries import Cell, Table, element_in, in_grown_field
from quadext.limits import bounded_depth

if TYPE_CHECKING:
    from quadext.fields.field import Field


def read_scalar(value: object, field: Field | None) -> Cell:
    """`field` is where the value will go, if that is known."""
    if isinstance(value, str):
        from quadext.formats.grammar.parser import parse_expression

        return parse_expression(value, field=field)
    if (cell := _cell(value, field)) is None:
        raise doorway.opened().refusal(value)
    return cell


def read_element(value: object, field: Field[V]) -> Element[V]:
    return element_in(read_scalar(value, field), field)


def read_operand(value: object, field: Field) -> Element | None:
    if (cell := _cell(value, field)) is None:
        return None
    if isinstance(cell, Number):  # In arithmetic, an integer is a multiple of 1.
        return field.from_rational(cell.value)
    return in_grown_field([Table.of_scalars([cell])], field, field.ground.wider)[0].elements()[0]


def _cell(value: object, field: Field | None) -> Cell | None:
    if isinstance(value, Element | Expr):
        return value
    if value is None or isinstance(value, str | MatrixHolder):
        return None
    with bounded_depth():
        if not is_sympy_expression(value):
            return doorway.opened().scalar(value, field)
        from quadext.expressions.from_sympy import Reader  # It loads SymPy.

        return Reader().read(value)
