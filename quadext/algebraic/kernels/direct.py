"""Small matrices, in one call of a kernel: Faddeev and LeVerrier's n products, in the order."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from quadext.algebraic.kernels.orders import order_of
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix

if TYPE_CHECKING:
    from quadext.algebraic.block import RationalMatrix

OPERATIONS = "matmul", "inv", "inv_den", "det", "charpoly"


class Direct:
    """The operations over one field."""

    def __init__(self, field: Field[fmpq]) -> None:
        self.field, self.tower = field, order_of(field).tower

    def matmul(self, X: RationalMatrix, Y: RationalMatrix) -> RawMatrix[fmpq]:
        blocks = self.tower.matmul(X.blocks, Y.blocks)
        return RawMatrix(self.field, blocks)

    def inv(self, X: RationalMatrix) -> RawMatrix[fmpq] | None:
        blocks = self.tower.inv(X.blocks)
        return None if blocks is None else RawMatrix(self.field, blocks)

    def inv_den(self, X: RationalMatrix) -> tuple[RawMatrix[fmpq], Element[fmpq]] | None:
        blocks, determinant = self.tower.adjugate(X.blocks)
        if not any(determinant):
            return None
        return RawMatrix(self.field, blocks), self.field.wrap(determinant)

    def det(self, X: RationalMatrix) -> Element[fmpq]:
        return self.field.wrap(self.tower.det(X.blocks))

    def charpoly(self, X: RationalMatrix) -> list[Element[fmpq]]:
        return list(map(self.field.wrap, self.tower.charpoly(X.blocks)))
