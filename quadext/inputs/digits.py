"""A matrix whose integers are base-p digits, as `Field.from_int` reads them."""

from collections.abc import Callable
from typing import cast

from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import in_field
from quadext.fields.reading.evaluator import quoted
from quadext.inputs.adapters.base import Grid
from quadext.inputs.tables import as_table, read_grid, to_source


def digits_to_matrix(rows: object, field: Field) -> RawMatrix:
    if (digits := field.ground.digits) and (X := digits.read_whole(field, rows, True)) is not None:
        return X
    # from_int itself refuses all that is no integer.
    table = as_table(to_source(rows, field, cast("Callable[[object], Element]", field.from_int)))
    read = read_grid(Grid(table.shape, table.cells), lambda cell: _element(cell, field))
    return in_field(read, field)


def _element(cell: object, field: Field) -> Element:
    if isinstance(cell, Element):
        return cell
    if not isinstance(cell, tree.Number) or cell.value.q != 1:
        raise UnsupportedEntryError(
            f"Digits are read from an integer, not from {quoted(cast(tree.Expr, cell))}. "
            "Inside an expression, write them in hexadecimal, as in 0x53*0xca."
        )
    return field.from_int(int(cell.value.p))
