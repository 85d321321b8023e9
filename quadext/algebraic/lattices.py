"""The subfields of a multiquadratic field."""

from functools import reduce

from flint import fmpq, fmpz

from quadext.errors import LimitError
from quadext.fields.field import Field
from quadext.fields.monomials import split_square
from quadext.fields.subfields import Subfield

_MOST_ROOTS = 4


def multiquadratic_lattice(field: Field[fmpq]) -> list[Subfield] | None:
    """One subfield for each subgroup of the products of the roots, which are held as bit masks."""
    if any(step.step_degree != 2 or any(step.discriminant.values[1:]) for step in field.steps):
        return None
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
            in_tower.get(group)
            or reduce(Field.adjoin_sqrt, (radicands[k] for k in chosen), field.levels[0]),
            len(group),
            len(chosen),
            group,
            group in in_tower,
        )
        for group, chosen in generators.items()
    ]
