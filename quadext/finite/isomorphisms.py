"""Isomorphisms between finite fields of one order, such as a tower and a flat field."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from quadext.arguments import brief, require_integer
from quadext.errors import ArgumentError, FieldMismatchError
from quadext.fields.block import Block
from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial, show
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subfields import FieldMap
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.multiplicative_group import require_finite
from quadext.keywords import checked, checked_methods


@checked_methods()
class Isomorphism:
    """Call it on an element or a matrix over `source` for its image over `target`."""

    def __init__(self, source: Field, target: Field, images: Sequence[Element]) -> None:
        self.source, self.target = source, target
        self.images = tuple(images)
        """The image of each generator of `source`."""
        self.homomorphism = FieldMap(source, target, self.images)

    def __call__(self, value: Any) -> Any:
        from quadext import convert

        if isinstance(raw := getattr(value, "raw", None), RawMatrix):
            return convert.public_matrix(raw.moved(self.source).mapped(self.homomorphism))
        return self.homomorphism(self.source(value))

    @property
    def matrix(self) -> Any:
        """The change of basis over GF(p): it takes a column of coordinates to its image's."""
        from quadext import convert

        return convert.public_matrix(RawMatrix(self.source.ground, (self._rows().transposed(),)))

    def _rows(self) -> Block:
        size, images = self.source.degree, self.homomorphism.basis_images
        return self.source.ground.block(size, size, [v for image in images for v in image.values])

    def inverse(self) -> Isomorphism:
        rows = self._rows().inverse()
        assert rows is not None
        columns = range(self.source.degree)
        images = (rows.select([step.base.degree], columns).values() for step in self.target.steps)
        return Isomorphism(self.target, self.source, [self.source.element((*v,)) for v in images])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Isomorphism) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.images)

    def __reduce__(self) -> tuple[Any, ...]:
        return Isomorphism, (self.source, self.target, self.images)

    def __repr__(self) -> str:
        pairs = zip(self.source.steps, self.images, strict=True)
        rules = "".join(f"\n  {step.letter} ↦ {image!r}" for step, image in pairs)
        return f"{self.source} → {self.target}{rules}"


@checked
@unobserved()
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
    require_finite(source, "source")
    require_finite(target, "target")
    times = require_integer(frobenius, "frobenius")
    if source.order != target.order:
        raise FieldMismatchError(
            f"An isomorphism needs fields of one order, but {source} and {target} differ."
        )
    found = _default(source, target).images if images is None else _checked(source, target, images)
    arithmetic = arithmetic_of(target)
    twisted = [target.wrap(arithmetic.frobenius(image.raw, times)) for image in found]
    return Isomorphism(source, target, twisted)


def _next_polynomial(source: Field, target: Field, images: Sequence[Element]) -> Polynomial:
    """The polynomial of the first step that has no image yet, carried into `target`."""
    step = source.steps[len(images)]
    return list(map(FieldMap(step.base, target, images), step.polynomial_terms))


@lru_cache(maxsize=64)
def _default(source: Field, target: Field) -> Isomorphism:
    if [step.modulus for step in source.steps] == [step.modulus for step in target.steps]:
        return Isomorphism(source, target, target.gens)
    # Roots are found on the side with the lower steps, which also makes the two ways inverse.
    if _difficulty(source) > _difficulty(target):
        return _default(target, source).inverse()
    arithmetic = arithmetic_of(target)
    images: list[Element] = []
    for _ in source.steps:
        terms = _next_polynomial(source, target, images)
        roots = [root for root, _ in arithmetic.polynomial([c.raw for c in terms]).roots()]
        images.append(target.wrap(min(roots, key=lambda root: arithmetic.integers(root)[::-1])))
    return Isomorphism(source, target, images)


def _difficulty(field: Field) -> tuple[int, list[list[list[int]]]]:
    moduli = [[list(map(int, c)) for c in step.modulus] for step in field.steps]
    return max(step.step_degree for step in field.steps), moduli


def _checked(source: Field, target: Field, given: Sequence[Scalar]) -> list[Element]:
    if not isinstance(given, list | tuple) or len(given) != source.height:
        raise ArgumentError(
            f"images must be a list with one element for each of the {source.height} generators "
            f"of {source}, not {brief(given)}."
        )
    images: list[Element] = []
    for step, image in zip(source.steps, map(target, given), strict=True):
        terms = _next_polynomial(source, target, images)
        if sum(c * image**k for k, c in enumerate(terms)):
            raise FieldMismatchError(
                f"{step.letter} cannot go to {image!r}, which is not a root of "
                f"{show(step.polynomial_terms, step.letter)} there."
            )
        images.append(image)
    return images
