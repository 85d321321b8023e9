"""Isomorphisms between finite fields of one order, such as a tower and a flat field."""

from collections.abc import Sequence
from functools import lru_cache
from typing import cast

from quadext.arguments import brief, require_integer
from quadext.errors import ArgumentError, FieldMismatchError
from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial, show
from quadext.fields.subfields import FieldMap
from quadext.finite.arithmetic import arithmetic_of, from_flint
from quadext.finite.factoring import flint_polynomial
from quadext.finite.multiplicative_group import require_finite
from quadext.native.flat import Residue


@unobserved()
def find_isomorphism(
    source: Field, target: Field, images: Sequence[Scalar] | None = None, frobenius: int = 0
) -> FieldMap:
    source, target = require_finite(source, "source"), require_finite(target, "target")
    times = require_integer(frobenius, "frobenius")
    if source.order != target.order:
        raise FieldMismatchError(
            f"An isomorphism needs fields of one order, but {source} and {target} differ."
        )
    found = _default(source, target).images if images is None else _checked(source, target, images)
    arithmetic = arithmetic_of(target)
    twisted = [target.wrap(arithmetic.frobenius(image.raw, times)) for image in found]
    return FieldMap(source, target, twisted)


def _next_polynomial(source: Field, target: Field, images: Sequence[Element]) -> Polynomial:
    """The polynomial of the first step that has no image yet, carried into `target`."""
    step = source.steps[len(images)]
    return list(map(FieldMap(step.base, target, images), step.polynomial_terms))


@lru_cache(maxsize=64)
def _default(source: Field[Residue], target: Field[Residue]) -> FieldMap:
    # Roots are found on the side with the lower steps, which also makes the two ways inverse.
    if _difficulty(source) > _difficulty(target):
        return _default(target, source).inverse()
    return cast(FieldMap, _by_least_roots(source, target))


def _by_least_roots(source: Field[Residue], target: Field[Residue]) -> FieldMap[Residue]:
    """A tower that the other one begins with keeps its generators."""
    if [s.modulus for s in source.steps] == [s.modulus for s in target.steps[: source.height]]:
        return FieldMap(source, target, target.gens[: source.height])
    images: list[Element[Residue]] = []
    for _ in source.steps:
        terms = _next_polynomial(source, target, images)
        roots = [root for root, _ in flint_polynomial(target, terms).roots()]
        images.append(from_flint(target, min(roots, key=arithmetic_of(target).flat.sort_key)))
    return FieldMap(source, target, images)


def find_inclusion(source: Field[Residue], target: Field[Residue]) -> FieldMap[Residue] | None:
    """The generator goes to the norm of the other if it can, as between Conway polynomials."""
    if target.degree % source.degree:
        return None
    if source.height == 1:
        units = [arithmetic_of(field).order - 1 for field in (target, source)]
        norm, terms = target.gen ** (units[0] // units[1]), _next_polynomial(source, target, [])
        if not sum(c * norm**k for k, c in enumerate(terms)):
            return FieldMap(source, target, [norm])
    return _by_least_roots(source, target)


def _difficulty(field: Field[Residue]) -> tuple[int, list[list[list[int]]]]:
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
