"""The subfields of a multiquadratic or finite field, and which lies in which."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpz

from quadext.algebraic.construction import MultiquadraticField
from quadext.algebraic.ground import QQ
from quadext.errors import ArgumentError, LimitError
from quadext.fields.field import Field
from quadext.fields.monomials import split_square
from quadext.teaching.formulas import Math, math_of, order_name

_MOST_ROOTS = 4


class Subfield(NamedTuple):
    name: Math
    degree: int
    rank: int
    """The number of steps in a longest chain from the ground."""
    members: frozenset[int]
    """One subfield lies in another exactly when its members do."""
    is_in_tower: bool


def subfields_of(field: Field) -> list[Subfield]:
    """By increasing degree."""
    return _finite(field) if field.ground.is_finite else _multiquadratic(field)


def _finite(field: Field) -> list[Subfield]:
    """GF(pⁿ) has one subfield for each divisor of n."""
    divisors = [d for d in range(1, field.degree + 1) if field.degree % d == 0]
    in_tower = {level.degree for level in field.levels}
    return [
        Subfield(
            order_name(field.characteristic, d),
            d,
            sum(exponent for _, exponent in fmpz(d).factor()),
            frozenset(e for e in divisors if d % e == 0),
            d in in_tower,
        )
        for d in divisors
    ]


def _multiquadratic(field: Field) -> list[Subfield]:
    """One subfield for each subgroup of the products of the roots, which are held as bit masks."""
    if field.ground != QQ or any(
        step.step_degree != 2 or any(step.discriminant.values[1:]) for step in field.steps
    ):
        raise ArgumentError(
            "A subfield lattice needs a finite field, or Q with square roots of rationals, "
            f"not {field}. tower draws any field."
        )
    if field.height > _MOST_ROOTS:
        raise LimitError(
            f"With {field.height} roots there are hundreds of subfields, too many to draw. "
            f"At most {_MOST_ROOTS} roots fit in a picture."
        )
    radicands = [fmpz(1)]
    for step in field.steps:
        rational = step.discriminant.values[0]
        new = split_square(rational.p * rational.q)[1]
        radicands += [old * new // old.gcd(new) ** 2 for old in radicands]
    masks = sorted(range(1, field.degree), key=lambda k: (abs(radicands[k]), radicands[k] < 0))
    # The first way found to each subgroup has its smallest radicands.
    generators: dict[frozenset[int], list[int]] = {frozenset({0}): []}
    for rank in range(field.height):
        for group in [group for group in generators if len(group) == 1 << rank]:
            for mask in masks:
                larger = group | {member ^ mask for member in group}
                generators.setdefault(larger, [*generators[group], mask])
    in_tower = {frozenset(range(level.degree)): level for level in field.levels}
    return [
        Subfield(
            math_of(in_tower.get(group) or MultiquadraticField(*(radicands[k] for k in chosen))),
            len(group),
            len(chosen),
            group,
            group in in_tower,
        )
        for group, chosen in generators.items()
    ]
