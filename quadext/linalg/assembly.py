"""Matrices that are built from nothing or from pieces, and taken apart."""

from collections.abc import Iterable, Sequence
from itertools import islice

from quadext.arguments import brief, require_count
from quadext.errors import ShapeError
from quadext.fields.field import Field, Seed, generator_from, require_field
from quadext.fields.raw_matrix import RawMatrix, in_one_field, size_text
from quadext.inputs.operands import read_matrix
from quadext.limits import check_size


def checked_shape(field: Field, rows: int, columns: int | None) -> tuple[int, int]:
    rows = require_count(rows, "The number of rows")
    columns = rows if columns is None else require_count(columns, "The number of columns")
    check_size(rows, columns, require_field(field).degree)
    return rows, columns


def random_matrix(field: Field, shape: tuple[int, int], seed: Seed) -> RawMatrix:
    ground, generator = field.ground, generator_from(seed)
    draws = (ground.random_values(generator, shape[0] * shape[1]) for _ in range(field.degree))
    return RawMatrix(field, tuple(ground.block(*shape, values) for values in draws))


def from_parts(field: Field, lower: Field, matrices: Iterable[object]) -> RawMatrix:
    """From the coefficients of the basis of `field` over `lower`, as matrices of any kind."""
    if not isinstance(matrices, Iterable):
        raise ShapeError(f"The matrices must come in a list, not as {brief(matrices)}.")
    needed = field.degree // lower.degree
    parts = [read_matrix(part, lower) for part in islice(matrices, needed + 1)]
    if len(parts) != needed:
        count = "more" if len(parts) > needed else len(parts)
        raise ShapeError(f"{field} needs {needed} matrices over {lower}, not {count}.")
    check_size(*parts[0].shape, field.degree)
    if len(sizes := sorted(set(map(size_text, parts)))) > 1:
        raise ShapeError(f"The matrices need one shape, but these are {', '.join(sizes)}.")
    return RawMatrix.from_parts(field, parts)


def stacked(pieces: Sequence[RawMatrix], *, sideways: bool) -> RawMatrix:
    pieces, shared = in_one_field(*pieces), 0 if sideways else 1
    shape = pieces[0].shape[shared], sum(X.shape[1 - shared] for X in pieces)
    check_size(*shape, pieces[0].field.degree)
    if len({X.shape[shared] for X in pieces}) > 1:
        sizes = ", ".join(map(size_text, pieces))
        raise ShapeError(f"Stacking needs as many {('rows', 'columns')[shared]} in each: {sizes}.")
    return (RawMatrix.beside if sideways else RawMatrix.stacked)(*pieces)


def columns(X: RawMatrix) -> list[RawMatrix]:
    return [X.select(range(X.shape[0]), [j]) for j in range(X.shape[1])]
