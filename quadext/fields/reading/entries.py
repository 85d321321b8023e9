"""Tables of entries, and the one field in which all of them are evaluated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

from quadext.errors import located
from quadext.expressions.tree import Expr, Number
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.evaluator import Evaluator, NotAlgebraicError
from quadext.limits import bounded_depth, check_size

if TYPE_CHECKING:
    from quadext.fields.field import Field
    from quadext.fields.reading.binding import Names

Cell: TypeAlias = Expr | Element


@dataclass(frozen=True)
class Table:
    """Entries that are not yet in a field, row by row."""

    shape: tuple[int, int]
    cells: Sequence[Cell]
    places: tuple[Sequence[int], Sequence[int]] | None = None
    """The user's own rows and columns, if this table is part of a larger one."""
    is_matrix: bool = True
    """Whether an error should name the row and the column."""

    @classmethod
    def of_scalars(cls, cells: Sequence[Cell]) -> Table:
        return cls((1, len(cells)), cells, is_matrix=False)

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> Table:
        cells = [self.cells[i * self.shape[1] + j] for i in rows for j in columns]
        return Table((len(rows), len(columns)), cells, (rows, columns))

    def place(self, index: int) -> str | None:
        """Where an entry stands, for a message."""
        i, j = divmod(index, self.shape[1])
        if self.places:
            i, j = self.places[0][i], self.places[1][j]
        return f"In row {i + 1}, column {j + 1} (index [{i}, {j}])" if self.is_matrix else None


def in_field(table: Table, field: Field[V]) -> RawMatrix[V]:
    """The matrix over `field`, which must hold every entry."""
    check_size(*table.shape, field.degree)
    if all(type(cell) is Number and not cell.digits for cell in table.cells):
        return _rational_matrix(table, field)
    (entries,) = _evaluate(
        [_bound(table, _names_of([field]))], field.ground.evaluator(field), field
    )
    return RawMatrix.from_elements(field, *table.shape, entries)


def element_in(cell: Cell, field: Field[V]) -> Element[V]:
    return in_field(Table.of_scalars([cell]), field).elements()[0]


def _names_of(fields: Sequence[Field], may_grow: bool = False) -> Names | None:
    if not any(field.names for field in fields):
        return None
    from quadext.fields.reading.binding import Names

    return Names(fields, may_grow)


def _bound(table: Table, names: Names | None) -> Table:
    if not names:
        return table
    cells: list[Cell] = []
    with located(lambda: table.place(len(cells))), bounded_depth(), unobserved():
        for cell in table.cells:
            cells.append(cell if isinstance(cell, Element) else names.bind(cell))
    return replace(table, cells=cells)


def in_grown_field(
    tables: Sequence[Table],
    start: Field,
    wider: Callable[[Sequence[Cell], Field], Evaluator],
    *,
    is_bound: bool = False,
) -> list[RawMatrix]:
    """The matrices over one field that holds `start`. It is `wider`'s if symbols are missing.

    With `is_bound`, the trees are quadext's own, and no name in them is looked up.
    """
    given = [cell.field for table in tables for cell in table.cells if isinstance(cell, Element)]
    fields = list(dict.fromkeys([start, *given]))
    start = max(fields, key=_breadth)
    names = None if is_bound else _names_of(fields, may_grow=True)
    tables = [_bound(table, names) for table in tables]
    try:
        evaluator = start.ground.evaluator(start)
        evaluated = _evaluate(tables, evaluator)
    except NotAlgebraicError:
        from quadext.fields.reading.binding import Names, warn_of_namesakes

        if not is_bound:
            trees = (c for table in tables for c in table.cells if not isinstance(c, Element))
            names = (names or Names([])).among(trees)
            tables = [_bound(table, names) for table in tables]
        with unobserved(), bounded_depth():
            evaluator = wider([cell for table in tables for cell in table.cells], start)
        evaluated = _evaluate(tables, evaluator)
        if not is_bound:
            warn_of_namesakes(evaluator.field, fields)
    for table in tables:
        check_size(*table.shape, evaluator.field.degree)
    matrices = [
        RawMatrix.from_elements(evaluator.field, *table.shape, entries)
        for table, entries in zip(tables, evaluated, strict=True)
    ]
    return evaluator.tidied(matrices, start)


def _breadth(field: Field) -> tuple[bool, bool, int]:
    return bool(field.ground.generators), not field.ground.is_embedded, field.degree


@unobserved()
def _evaluate(
    tables: Sequence[Table], evaluator: Evaluator[V], field: Field[V] | None = None
) -> list[list[Element[V]]]:
    def values(table: Table) -> list[Element[V]]:
        entries: list[Element[V]] = []
        with located(lambda: table.place(len(entries))):
            for cell in table.cells:
                if isinstance(cell, Element):
                    entries.append(field(cell) if field else evaluator.absorb(cell))
                else:
                    value = evaluator.entry(cell)
                    entries.append(field(value) if field else value)
        return entries

    with bounded_depth():
        trees = [cell for table in tables for cell in table.cells if not isinstance(cell, Element)]
        evaluator.prepare(trees)
        return [values(table) for table in tables]


def _rational_matrix(table: Table, field: Field[V]) -> RawMatrix[V]:
    ground = field.ground
    values: list[V] = []
    with located(lambda: table.place(len(values))):
        for cell in table.cells:
            assert isinstance(cell, Number)
            ground.check_literal(field, cell.value)
            values.append(ground.value_of(cell.value))
    return ground.stored(RawMatrix(ground, (ground.block(*table.shape, values),))).moved(field)
