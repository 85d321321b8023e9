"""A matrix over a tower, held as its coordinate matrices over the ground."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Generic, cast

from quadext.errors import FieldMismatchError, ShapeError
from quadext.fields.contracts import Block, Coordinates, V, V_co
from quadext.fields.invariants import multiplication_rows
from quadext.fields.subfields import FieldMap, common_field, embedding, is_level

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field


@dataclass(slots=True, eq=False)  # It is never changed, but a frozen one is slower to make.
class RawMatrix(Generic[V_co]):
    """Storage and linear operations, with no checks. Products and inverses are in `linalg`."""

    field: Field[V_co]
    blocks: tuple[Block[V_co], ...]

    @classmethod
    def from_values(
        cls, field: Field[V], rows: int, columns: int, entries: Sequence[Coordinates[V]]
    ) -> RawMatrix[V]:
        """From the coordinates of each entry, row by row."""
        if not entries:
            return cls.zeros(field, rows, columns)
        block = field.ground.block
        return RawMatrix(field, tuple(block(rows, columns, v) for v in zip(*entries, strict=True)))

    @classmethod
    def from_elements(
        cls, field: Field[V], rows: int, columns: int, entries: Iterable[Element]
    ) -> RawMatrix[V]:
        return field.ground.matrix_of(field, rows, columns, entries)

    @classmethod
    def zeros(cls, field: Field[V], rows: int, columns: int) -> RawMatrix[V]:
        return field.ground.zero_matrix(field, rows, columns)

    @classmethod
    def identity(cls, field: Field[V], size: int) -> RawMatrix[V]:
        return field.ground.identity_matrix(field, size)

    @classmethod
    def from_parts(cls, field: Field[V], parts: Iterable[RawMatrix[V]]) -> RawMatrix[V]:
        return RawMatrix(field, tuple(chain.from_iterable(part.blocks for part in parts)))

    @property
    def shape(self) -> tuple[int, int]:
        return self.blocks[0].shape

    def values(self) -> list[Coordinates[V_co]]:
        """The coordinates of each entry, row by row."""
        return list(zip(*[block.values() for block in self.blocks], strict=True))

    def elements(self) -> list[Element[V_co]]:
        return list(chain.from_iterable(self.field.ground.rows_of(self)))

    def parts(self) -> list[RawMatrix[V_co]]:
        """The coefficients of ``1, ξ, …`` over the field one step down."""
        base = self.field.steps[-1].base
        starts = range(0, len(self.blocks), base.degree)
        return [RawMatrix(base, self.blocks[k : k + base.degree]) for k in starts]

    def used_coordinates(self) -> frozenset[int]:
        return frozenset(k for k, block in enumerate(self.blocks) if not block.is_zero())

    def uses_last_coordinate(self) -> bool:
        return not self.blocks[-1].is_zero()

    def is_zero(self) -> bool:
        return all(block.is_zero() for block in self.blocks)

    def equals(self, other: RawMatrix[V_co]) -> bool:
        pairs = zip(self.blocks, other.blocks, strict=True)
        return self.shape == other.shape and all(a.equals(b) for a, b in pairs)

    def __add__(self, other: RawMatrix[V_co]) -> RawMatrix[V_co]:
        pairs = zip(self.blocks, other.blocks, strict=True)
        return RawMatrix(self.field, tuple(a + b for a, b in pairs))

    def __sub__(self, other: RawMatrix[V_co]) -> RawMatrix[V_co]:
        pairs = zip(self.blocks, other.blocks, strict=True)
        return RawMatrix(self.field, tuple(a - b for a, b in pairs))

    def __neg__(self) -> RawMatrix[V_co]:
        return RawMatrix(self.field, tuple(-block for block in self.blocks))

    def scaled(self, factor: Element[V_co]) -> RawMatrix[V_co]:
        """The product with an element of a field of this tower: a linear map on coordinates."""
        factor = factor.narrowed()
        size = factor.field.degree
        if size == 1:
            value = factor.values[0]
            return RawMatrix(self.field, tuple(block.scaled(value) for block in self.blocks))
        weights = list(zip(*multiplication_rows(factor), strict=True))
        groups = (self.blocks[k : k + size] for k in range(0, len(self.blocks), size))
        return RawMatrix(self.field, tuple(b for g in groups for b in g[0].combine(weights, g)))

    def transposed(self) -> RawMatrix[V_co]:
        return RawMatrix(self.field, tuple(block.transposed() for block in self.blocks))

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> RawMatrix[V_co]:
        return RawMatrix(self.field, tuple(block.select(rows, columns) for block in self.blocks))

    def stacked(self, *below: RawMatrix[V_co]) -> RawMatrix[V_co]:
        groups = zip(self.blocks, *(other.blocks for other in below), strict=True)
        return RawMatrix(self.field, tuple(first.stacked(rest) for first, *rest in groups))

    def beside(self, *right: RawMatrix[V_co]) -> RawMatrix[V_co]:
        return self.transposed().stacked(*(other.transposed() for other in right)).transposed()

    def narrowed(self) -> RawMatrix[V_co]:
        """The same matrix over the lowest field of its tower that holds it."""
        field = self.field
        while field.base and all(
            b.is_zero() for b in self.blocks[field.base.degree : field.degree]
        ):
            field = field.base
        return RawMatrix(field, self.blocks[: field.degree])

    def mapped(self, homomorphism: FieldMap[V]) -> RawMatrix[V]:
        target = homomorphism.target
        if target.ground != self.field.ground:
            entries = [homomorphism.coordinates(values) for values in self.values()]
            return RawMatrix.from_values(target, *self.shape, entries)
        blocks = cast("RawMatrix[V]", self).blocks
        weights = list(zip(*(image.values for image in homomorphism.basis_images), strict=True))
        return target.ground.stored(RawMatrix(target, tuple(blocks[0].combine(weights, blocks))))

    def moved(self, field: Field[V]) -> RawMatrix[V]:
        """The same matrix over `field`, which must hold every entry."""
        own = cast("RawMatrix[V]", self)  # Its blocks are used only where the two have one ground.
        if field == self.field:
            return own
        field.ground.check_size(field, *self.shape)
        lowest = own if is_level(self.field, field) else own.narrowed()
        if is_level(lowest.field, field):
            zeros = (field.ground.zero_block(*self.shape),) * (field.degree - lowest.field.degree)
            return field.ground.stored(RawMatrix(field, lowest.blocks + zeros))
        if inclusion := embedding(lowest.field, field):
            return lowest.mapped(inclusion)
        if field.characteristic != self.field.characteristic:
            raise FieldMismatchError(f"A matrix over {self.field} does not lie over {field}.")
        return RawMatrix.from_elements(field, *self.shape, self.elements())


def in_one_field(*matrices: RawMatrix) -> list[RawMatrix]:
    field = matrices[0].field
    if len(matrices) == 2 and matrices[1].field is field:
        return list(matrices)
    for X in matrices[1:]:
        field = common_field(field, X.field)
    return [X.moved(field) for X in matrices]


def size_text(X: RawMatrix) -> str:
    return "{}×{}".format(*X.shape)


def require_square(X: RawMatrix, what: str) -> RawMatrix:
    if X.shape[0] != X.shape[1]:
        raise ShapeError(f"{what} needs a square matrix, but this one is {size_text(X)}.")
    return X


class MatrixHolder:
    """All that the layers below the public `Matrix` know of it."""

    __slots__ = ("_raw",)
    _raw: RawMatrix

    @property
    def raw(self) -> RawMatrix:
        """The storage, which is internal."""
        return self._raw
