"""Conjugates, norms, traces and minimal polynomials, down to any subfield."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from quadext.arguments import brief
from quadext.errors import ArgumentError, FieldMismatchError
from quadext.fields import polynomials
from quadext.fields.contracts import Coordinates, V
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.fields.subfields import embedding, is_level, move, times_basis

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field


@unobserved()
def conjugate(a: Element[V]) -> Element[V]:
    if not a.field.steps:
        return a
    step = a.field.steps[-1]
    if step.step_degree != 2:
        raise ArgumentError(
            f"conjugate needs a quadratic top step, but that of {step} has degree "
            f"{step.step_degree}. Use norm, trace or minimal_polynomial."
        )
    x, y = a.parts()
    return step.from_parts([x - step.beta * y, -y])


def _step_norm(a: Element[V]) -> Element[V]:
    step = a.field.steps[-1]
    if step.step_degree == 2:
        x, y = a.parts()
        return x * (x - step.beta * y) + step.tau * y * y
    return polynomials.resultant(step.polynomial_terms, a.parts())


def _step_trace(a: Element[V]) -> Element[V]:
    step = a.field.steps[-1]
    sums = polynomials.power_sums(step.polynomial_terms)
    return sum((x * s for x, s in zip(a.parts(), sums, strict=True) if s), step.base.zero)


def _descend(
    a: Element[V], over: Field[V], one_step: Callable[[Element[V]], Element[V]]
) -> Element[V]:
    while a.field.height > over.height:
        a = one_step(a)
    return a


def _subfield(a: Element[V], over: Field[V] | None, default: Field[V]) -> Field[V]:
    if over is None:
        return default
    if not hasattr(over, "levels"):
        raise ArgumentError(f"over must be a field, not {brief(over)}.")
    if over.ground != a.field.ground or embedding(over, a.field) is None:
        raise FieldMismatchError(f"{over} is not a subfield of {a.field} on the same ground.")
    return over


@unobserved()
def norm(a: Element[V], over: Field[V] | None) -> Element[V]:
    over = _subfield(a, over, a.field.base or a.field)
    if is_level(over, a.field):
        return _descend(a, over, _step_norm)
    f = minimal_polynomial(a, over)
    degree = len(f) - 1
    return (-f[0] if degree % 2 else f[0]) ** (a.field.degree // over.degree // degree)


@unobserved()
def trace(a: Element[V], over: Field[V] | None) -> Element[V]:
    over = _subfield(a, over, a.field.base or a.field)
    if is_level(over, a.field):
        return _descend(a, over, _step_trace)
    f = minimal_polynomial(a, over)
    return -f[-2] * (a.field.degree // over.degree // (len(f) - 1))


@unobserved()
def minimal_polynomial(a: Element[V], over: Field[V] | None) -> Polynomial[V]:
    """The first power of `a` that depends on the lower ones over the subfield gives it."""
    over = _subfield(a, over, a.field.ground)
    ground, size = over.ground, over.degree
    basis = [move(b, a.field) for b in over.basis()]
    # Each row is a reduced vector with its pivot, followed by the combination that gave it.
    echelon: list[tuple[int, Coordinates[V]]] = []
    width, power = a.field.degree, a.field.one
    while True:
        for b in basis:
            unit = [ground.zero_value] * (width + 1)
            unit[len(echelon)] = ground.one_value
            row = (*(b * power).values, *unit)
            for pivot, other in echelon:
                if factor := row[pivot]:
                    row = tuple(x - factor * y if y else x for x, y in zip(row, other, strict=True))
            lead = next((k for k in range(width) if row[k]), None)
            if lead is None:
                starts = range(width, width + len(echelon), size)
                return [*(over.element(row[k : k + size]) for k in starts), over.one]
            inverse = ground.one_value / row[lead]
            echelon.append((lead, tuple(x * inverse for x in row)))
        power *= a


def multiplication_rows(a: Element[V]) -> list[Coordinates[V]]:
    """The coordinates of `a` times each basis element."""
    return [product.values for product in times_basis(a, a.field, a.field.gens)]
