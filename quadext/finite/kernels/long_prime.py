"""GF(p) for a prime beyond one word, where FLINT has every operation."""

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.pivots import pivot_columns
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.block import FlintBlock, flint_inverse, ground_of
from quadext.finite.flint_types import FlintMatrix


def _matrix(X: RawMatrix) -> FlintMatrix:
    (block,) = X.blocks
    assert isinstance(block, FlintBlock)
    return block.matrix


class LongPrimeKernel:
    def __init__(self, field: Field) -> None:
        self.field = ground_of(field)

    def _raw(self, matrix: FlintMatrix) -> RawMatrix:
        return RawMatrix(self.field, (FlintBlock(self.field, matrix),))

    def matmul(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return self._raw(_matrix(X) * _matrix(Y))

    def inv(self, X: RawMatrix) -> RawMatrix | None:
        inverse = flint_inverse(_matrix(X))
        return None if inverse is None else self._raw(inverse)

    def inv_den(self, X: RawMatrix) -> tuple[RawMatrix, Element] | None:
        if not (determinant := self.det(X)):
            return None
        return self._raw(_matrix(X).inv()).scaled(determinant), determinant

    def det(self, X: RawMatrix) -> Element:
        return self.field.wrap(_matrix(X).det())

    def rank(self, X: RawMatrix) -> int:
        return _matrix(X).rank()

    def rref(self, X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
        reduced, rank = _matrix(X).rref()
        return self._raw(reduced), tuple(pivot_columns(reduced, rank))

    def charpoly(self, X: RawMatrix) -> list[Element]:
        return [self.field.wrap(c) for c in reversed(_matrix(X).charpoly().coeffs())]
