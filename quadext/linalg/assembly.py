"""Matrices that are built from nothing or from pieces, and taken apart."""

from collections.abc import Iterable, Sequence
from itertools import islice

from quadext.arguments import brief, require_count
from quadext.errors import ShapeError
from quadext.fields.field import Field, Seed, generator_from, require_field
from quadext.fields.raw_matrix import RawMatrix, in_one_field, size_text
from quadext.inputs.operands import read_matrix


def checked_shape(field: Field, rows: int, columns: int | None) -> tuple[int, int]:
    rows = require_count(rows, "The number of rows")
    columns = rows if columns is None else require_count(columns, "The number of columns")
    require_field(field).ground.check_size(field, rows, columns)
    return rows, columns


def random_matrix(field: Field, shape: tuple[int, int], seed: Seed) -> RawMatrix:
    return field.ground.random_matrix(field, *shape, generator_from(seed))


def from_parts(field: Field, lower: Field, matrices: Iterable[object]) -> RawMatrix:
    """From the coefficients of the basis of `field` over `lower`, as matrices of any kind."""
    if not isinstance(matrices, Iterable):
        raise ShapeError(f"The matrices must come in a list, not as {brief(matrices)}.")
    needed = field.degree // lower.degree
    parts = [read_matrix(part, lower) for part in islice(matrices, needed + 1)]
    if len(parts) != needed:
        count = "more" if len(parts) > needed else len(parts)
        raise ShapeError(f"{field} needs {needed} matrices over {lower}, not {count}.")
    field.ground.check_size(field, *parts[0].shape)
    if len(sizes := sorted(set(map(size_text, parts)))) > 1:
        raise ShapeError(f"The matrices need one shape, but these are {', '.join(sizes)}.")
    return RawMatrix.from_parts(field, parts)


def stacked(pieces: Sequence[RawMatrix], *, sideways: bool) -> RawMatrix:
    pieces, shared = in_one_field(*pieces), 0 if sideways else 1
    shape = pieces[0].shape[shared], sum(X.shape[1 - shared] for X in pieces)
    pieces[0].field.ground.check_size(pieces[0].field, *shape)
    if len({X.shape[shared] for X in pieces}) > 1:
        sizes = ", ".join(map(size_text, pieces))
        raise ShapeError(f"Stacking needs as many {('rows', 'columns')[shared]} in each: {sizes}.")
    return (RawMatrix.beside if sideways else RawMatrix.stacked)(*pieces)


def columns(X: RawMatrix) -> list[RawMatrix]:
    X.field.ground.check_size(X.field, X.shape[0] * X.shape[1], 1)  # Columns pack less tightly.
    return [X.select(range(X.shape[0]), [j]) for j in range(X.shape[1])]
