"""The choice of a kind of field for some entries: numbers if they will do, and else symbols."""

from collections.abc import Sequence

from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell, Table, in_grown_field
from quadext.fields.reading.evaluator import Evaluator


def discover(tables: Sequence[Table], start: Field | None = None) -> list[RawMatrix]:
    """The matrices over one field, found from their entries, that holds `start`."""
    from quadext.algebraic.ground import QQ  # Each kind loads only when it is needed.

    return in_grown_field(tables, start or QQ, with_symbols)


def with_symbols(cells: Sequence[Cell], start: Field) -> Evaluator:
    from quadext.symbolic.ground import evaluator_for

    return evaluator_for(cells, start)
