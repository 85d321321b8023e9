"""Isomorphisms as users hold them: maps that take elements and matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import overload

from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subfields import FieldMap
from quadext.finite.isomorphisms import find_isomorphism
from quadext.keywords import checked, checked_methods
from quadext.matrix import Matrix


@checked_methods()
class Isomorphism:
    """Call it on an element or a matrix over `source` for its image over `target`."""

    def __init__(self, source: Field, target: Field, images: Sequence[Element]) -> None:
        self.source, self.target = source, target
        self.images = tuple(images)
        """The image of each generator of `source`."""
        self.homomorphism = FieldMap(source, target, self.images)

    @overload
    def __call__(self, value: Matrix) -> Matrix: ...  # type: ignore[overload-overlap]

    @overload
    def __call__(self, value: Scalar) -> Element: ...

    def __call__(self, value: Matrix | Scalar) -> Matrix | Element:
        if isinstance(value, Matrix):
            return Matrix(value.raw.moved(self.source).mapped(self.homomorphism))
        return self.homomorphism(self.source(value))

    @property
    def matrix(self) -> Matrix:
        """The change of basis over GF(p): it takes a column of coordinates to its image's."""
        return Matrix(RawMatrix(self.source.ground, (self.homomorphism.rows().transposed(),)))

    def inverse(self) -> Isomorphism:
        return Isomorphism(self.target, self.source, self.homomorphism.inverse().images)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Isomorphism) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.images)

    def __reduce__(self) -> tuple[object, ...]:
        return Isomorphism, (self.source, self.target, self.images)

    def __repr__(self) -> str:
        pairs = zip(self.source.steps, self.images, strict=True)
        rules = "".join(f"\n  {step.letter} ↦ {image!r}" for step, image in pairs)
        return f"{self.source} → {self.target}{rules}"


@checked
def isomorphism(
    source: Field, target: Field, images: Sequence[Scalar] | None = None, *, frobenius: int = 0
) -> Isomorphism:
    """A map from `source` onto `target` that keeps sums and products.

    `images` says where the generators go, and is checked. Without it the choice is always the
    same one. Fields of degree k have k such maps: `frobenius`, from 0 to k − 1, gives each.

    >>> import quadext as qx
    >>> aes, tower = qx.named_field("aes"), qx.named_field("canright")
    >>> phi = isomorphism(aes, tower)
    >>> a = aes.from_int(0x53)
    >>> phi.inverse()(1 / phi(a)) == 1 / a, phi.matrix.shape
    (True, (8, 8))
    """
    return Isomorphism(source, target, find_isomorphism(source, target, images, frobenius).images)
