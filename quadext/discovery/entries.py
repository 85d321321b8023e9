"""Tables of entries, and the one field in which all of them are evaluated."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from quadext.discovery.evaluation import Evaluator
from quadext.discovery.numbers import NotAlgebraicError
from quadext.errors import LimitError, QuadextError
from quadext.expressions.tree import Expr, Number
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.numbers.rationals import QQ
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subtowers import subtower
from quadext.methods.operations import check_size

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

    def place(self, index: int) -> tuple[int, int] | None:
        i, j = divmod(index, self.shape[1])
        if not self.is_matrix:
            return None
        return (self.places[0][i], self.places[1][j]) if self.places else (i, j)


def locate(error: QuadextError, place: tuple[int, int] | None) -> None:
    """Put the entry's position in front of the error's message."""
    if place is not None:
        i, j = place
        error.args = (f"In row {i + 1}, column {j + 1} (index [{i}, {j}]): {error}",)


@contextmanager
def bounded_depth() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise LimitError(
            "The expression is nested too deeply for Python. "
            "Raise its limit with sys.setrecursionlimit to allow it."
        ) from None


def evaluator_over(field: Field) -> Evaluator:
    module = importlib.import_module(f"quadext.discovery.{field.ground.kind}")
    evaluator: Evaluator = module.EVALUATOR(field)
    return evaluator


def in_field(table: Table, field: Field) -> RawMatrix:
    """The matrix over `field`, which must hold every entry."""
    check_size(*table.shape, field.degree)
    if all(type(cell) is Number and not cell.digits for cell in table.cells):
        return _rational_matrix(table, field)
    (entries,) = _evaluate([table], evaluator_over(field), field)
    return RawMatrix.from_elements(field, *table.shape, entries)


def discover(tables: Sequence[Table], start: Field | None = None) -> list[RawMatrix]:
    """The matrices over one field, found from their entries, that holds `start`."""
    given = [cell.field for table in tables for cell in table.cells if isinstance(cell, Element)]
    fields = dict.fromkeys(given if start is None else [start, *given])
    start = max(fields, key=lambda f: (f.ground != QQ, f.degree), default=QQ)
    try:
        evaluator = evaluator_over(start)
        evaluated = _evaluate(tables, evaluator)
    except NotAlgebraicError:
        from quadext.discovery.functions import evaluator_for

        cells = [cell for table in tables for cell in table.cells]
        with unobserved(), bounded_depth():
            evaluator = evaluator_for(cells, start)
        evaluated = _evaluate(tables, evaluator)
    for table in tables:
        check_size(*table.shape, evaluator.field.degree)
    matrices = [
        RawMatrix.from_elements(evaluator.field, *table.shape, entries)
        for table, entries in zip(tables, evaluated, strict=True)
    ]
    return _without_scaffolding(matrices, start)


def _without_scaffolding(matrices: list[RawMatrix], start: Field) -> list[RawMatrix]:
    """Drop the steps that only served on the way, such as i for ``Abs(1 + I)``."""
    field = matrices[0].field
    if field.ground != QQ:
        return matrices
    used = {k for X in matrices for k, block in enumerate(X.blocks) if not block.is_zero()}
    smaller = subtower(field, frozenset(used | {start.degree - 1}))
    return [smaller.lower(X) for X in matrices] if smaller else matrices


@unobserved()
def _evaluate(
    tables: Sequence[Table], evaluator: Evaluator, field: Field | None = None
) -> list[list[Element]]:
    with bounded_depth():
        trees = [cell for table in tables for cell in table.cells if not isinstance(cell, Element)]
        evaluator.prepare(trees)
        evaluated = []
        for table in tables:
            entries: list[Element] = []
            try:
                for cell in table.cells:
                    if isinstance(cell, Element):
                        entries.append(field(cell) if field else evaluator.absorb(cell))
                    else:
                        value = evaluator.entry(cell)
                        entries.append(field(value) if field else value)
            except QuadextError as error:
                locate(error, table.place(len(entries)))
                raise
            evaluated.append(entries)
    return evaluated


def _rational_matrix(table: Table, field: Field) -> RawMatrix:
    ground, values = field.ground, []
    try:
        for cell in table.cells:
            assert isinstance(cell, Number)
            ground.check_literal(field, cell.value)
            values.append(ground.value_of(cell.value))
    except QuadextError as error:
        locate(error, table.place(len(values)))
        raise
    return RawMatrix(ground, (ground.block(*table.shape, values),)).moved(field)
