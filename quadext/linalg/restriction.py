"""A matrix over a field as a larger one over a subfield, and back."""

from functools import lru_cache
from typing import NamedTuple

from quadext.arguments import brief
from quadext.errors import ArgumentError, FieldMismatchError, ShapeError
from quadext.fields.contracts import Block, Value
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import MatrixHolder, RawMatrix, size_text
from quadext.fields.subfields import is_level
from quadext.inputs.adapters import adapter_for
from quadext.inputs.operands import read_matrix
from quadext.linalg.operations import rank


class _Basis(NamedTuple):
    """Of a field over a subfield."""

    elements: list[Element]
    products: Block | None
    """The coordinates of each times each basis element of the subfield, as columns, unless I."""


@lru_cache(maxsize=64)
def _basis(field: Field, subfield: Field) -> _Basis:
    """Each member of the field's own basis that those before it do not span."""
    if is_level(subfield, field):
        return _Basis(field.basis()[:: subfield.degree], None)
    ground = field.ground
    inclusion = ground.subfield_map(subfield, field) if subfield.ground == ground else None
    if inclusion is None:
        raise FieldMismatchError(f"{subfield} is not a subfield of {field} on the same ground.")
    elements: list[Element] = []
    span = RawMatrix.zeros(ground, 0, field.degree)
    for b in field.basis():
        values = [value for image in inclusion.basis_images for value in (b * image).values]
        wider = span.stacked(
            RawMatrix(ground, (ground.block(subfield.degree, field.degree, values),))
        )
        if rank(wider) == wider.shape[0]:
            elements, span = [*elements, b], wider
        if span.shape[0] == field.degree:
            break
    return _Basis(elements, span.blocks[0].transposed())


def _combined(weights: Block | None, blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    if weights is None:
        return blocks
    values, size = weights.values(), len(blocks)
    rows: list[list[Value]] = [values[k : k + size] for k in range(0, len(values), size)]
    return tuple(blocks[0].combine(rows, blocks))


def _sides(field: Field, subfield: Field, entry: object) -> tuple[int, int]:
    """The shape that one entry takes."""
    count = len(_basis(field, subfield).elements)
    shapes = {"block": (count, count), "column": (count, 1), "row": (1, count)}
    if not isinstance(entry, str) or entry not in shapes:
        raise ArgumentError(f"entry must be 'block', 'column' or 'row', not {brief(entry)}.")
    return shapes[entry]


def _interleaved(parts: list[RawMatrix], *, sideways: bool) -> RawMatrix:
    """The first row or column of each part, then the second of each, …."""
    count, (rows, columns) = len(parts), parts[0].shape
    length = columns if sideways else rows
    order = [k * length + i for i in range(length) for k in range(count)]
    if sideways:
        return parts[0].beside(*parts[1:]).select(range(rows), order)
    return parts[0].stacked(*parts[1:]).select(order, range(columns))


@unobserved()
def to_subfield(X: RawMatrix, subfield: Field | None, entry: str) -> RawMatrix:
    field = X.field
    lower = field.ground if subfield is None else require_field(subfield, "subfield")
    (height, width), basis = _sides(field, lower, entry), _basis(field, lower)
    lower.ground.check_size(lower, height * X.shape[0], width * X.shape[1])
    weights = basis.products and basis.products.inverse()

    def spread(Y: RawMatrix) -> RawMatrix:
        blocks, size = _combined(weights, Y.blocks), lower.degree
        parts = [RawMatrix(lower, blocks[k : k + size]) for k in range(0, len(blocks), size)]
        return _interleaved(list(map(lower.ground.stored, parts)), sideways=entry == "row")

    if entry != "block":
        return spread(X)
    return _interleaved([spread(X.scaled(b)) for b in basis.elements], sideways=True)


@unobserved()
def from_subfield(field: Field, matrix: object, subfield: Field | None, entry: str) -> RawMatrix:
    field = require_field(field)
    holder = matrix.raw if isinstance(matrix, MatrixHolder) else adapter_for(matrix).answers(matrix)
    default = (holder and holder.field) or field.ground
    lower = default if subfield is None else require_field(subfield, "subfield")
    (height, width), Y = _sides(field, lower, entry), read_matrix(matrix, lower)
    rows, columns = Y.shape
    if rows % height or columns % width:
        raise ShapeError(
            f"Over {lower}, an entry of {field} is {height}×{width} as a {entry}, "
            f"and a {size_text(Y)} matrix is not made of those."
        )
    corners = [(0, j) for j in range(width)] if entry == "row" else [(i, 0) for i in range(height)]
    parts = (Y.select(range(i, rows, height), range(j, columns, width)) for i, j in corners)
    blocks = tuple(block for part in parts for block in part.blocks)
    X = field.ground.stored(RawMatrix(field, _combined(_basis(field, lower).products, blocks)))
    if entry == "block" and not (wrong := to_subfield(X, lower, entry) - Y).is_zero():
        i = next(i for i in range(rows) if not wrong.select([i], range(columns)).is_zero())
        j = next(j for j in range(columns) if not wrong.select([i], [j]).is_zero())
        raise FieldMismatchError(
            f"The {height}×{width} block at index [{i - i % height}, {j - j % width}] is not the "
            f"product with an element of {field}. If each entry is a column or a row of "
            "coordinates, say so with entry=."
        )
    return X
