"""The recursion down a tower: each level's algebra is built on the one below."""

from collections.abc import Sequence

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.textbook import frobenius, products
from quadext.textbook.algebra import Algebra, Log, Watcher


class GroundAlgebra(Algebra):
    """The bottom of the recursion: the ground's own matrices."""

    def __init__(self, field: Field) -> None:
        self.field = field

    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return RawMatrix(self.field, (X.blocks[0] @ Y.blocks[0],))

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        inverse = X.blocks[0].inverse()
        return None if inverse is None else RawMatrix(self.field, (inverse,))


class StepAlgebra(Algebra):
    """Matrices over one step, by operations on their parts."""

    def __init__(self, below: Algebra, log: Log, product: products.Product) -> None:
        self.field, self.below, self.log, self.product = log.field, below, log, product

    def add(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return RawMatrix.from_parts(self.field, map(self.below.add, X.parts(), Y.parts()))

    def subtract(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return RawMatrix.from_parts(self.field, map(self.below.subtract, X.parts(), Y.parts()))

    def scale(self, factor: Element, X: RawMatrix) -> RawMatrix:
        k, parts = self.below, X.parts()
        terms: products.Terms = {}
        for i, coefficient in enumerate(factor.parts()):
            if coefficient:
                for j, part in enumerate(parts):
                    products.accumulate(k, terms, i + j, k.scale(coefficient, part))
        if not terms:
            return RawMatrix.zeros(self.field, *X.shape)
        return products.reduce(k, self.field.steps[-1], terms)

    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return self.product(self.below, self.log, X, Y)

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        return frobenius.invert(self.below, self.log, self.scale, X, thorough)


def algebra_over(
    field: Field,
    watchers: Sequence[Watcher] = (),
    product: products.Product = products.gauss,
    bottom: Algebra | None = None,
) -> Algebra:
    """Gauss and Frobenius from `field` down to `bottom`, by default the ground's matrices."""
    algebra = bottom or GroundAlgebra(field.ground)
    for level in field.levels[algebra.field.height :]:
        if level.height > algebra.field.height:
            algebra = StepAlgebra(algebra, Log(level, field, watchers), product)
        for watcher in watchers:
            algebra = watcher.wrap(algebra, field)
    return algebra
