"""The number field inside a tower on Q(x, …), which fixes what √2 or i is there."""

from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq

from quadext.algebraic.ground import QQ
from quadext.fields.element import Element
from quadext.fields.extension import extension
from quadext.fields.field import Field
from quadext.symbolic.aliases import Function, Tower
from quadext.symbolic.rational_functions import RationalFunction


def as_fmpq(value: RationalFunction) -> fmpq:
    """A constant's value. Over GF(p) it is the least residue."""
    if not value:
        return fmpq(0)
    return fmpq(int(value.above.leading_coefficient()), int(value.below.leading_coefficient()))


@dataclass(frozen=True)
class Constants:
    whole: Tower
    numbers: Field[fmpq]
    """The tower on Q of those steps whose polynomials hold no variable."""
    indices: tuple[int, ...]
    """Where each basis element of `numbers` stands in the basis of `whole`."""
    levels: tuple[int, ...]
    """Which steps of `whole` those are."""

    def lower(self, a: Function) -> Element[fmpq] | None:
        """`a`, from any level of the whole tower, as a number if it is one."""
        values = a.values
        if self.whole.characteristic or not all(value.is_constant() for value in values):
            return None
        kept = [values[k] for k in self.indices if k < len(values)]
        if sum(map(bool, kept)) < sum(map(bool, values)):
            return None
        return self.numbers.element(tuple(map(as_fmpq, kept)))

    def lift(self, number: Element[fmpq]) -> Function:
        """An element of a level of `numbers`, in the lowest level of the tower that holds it."""
        ground, number = self.whole.ground, number.narrowed()
        height = number.field.height
        level = self.whole.steps[self.levels[height - 1]] if height else ground
        values = [ground.zero_value] * level.degree
        for index, value in zip(self.indices, number.values, strict=False):
            if value:
                values[index] = ground.value_of(value)
        return level.element(tuple(values))


@lru_cache(maxsize=1024)
def constants_of(field: Tower) -> Constants:
    if not field.steps:
        return Constants(field, QQ, (0,), ())
    step = field.steps[-1]
    below = constants_of(step.base)
    terms = [c for c in map(below.lower, step.polynomial_terms[:-1]) if c is not None]
    if len(terms) < step.step_degree:
        return Constants(field, below.numbers, below.indices, below.levels)
    numbers = extension(below.numbers, terms, step.name, step.root, step.meaning)
    indices = tuple(k + e * step.base.degree for e in range(len(terms)) for k in below.indices)
    return Constants(field, numbers, indices, (*below.levels, step.base.height))


def with_numbers(ground: Tower, numbers: Field[fmpq]) -> Tower:
    """The tower on `ground` with the steps of a number field. A name gives way to a symbol's."""
    field = ground
    for step in numbers.steps:
        terms = list(map(constants_of(field).lift, step.polynomial_terms[:-1]))
        name = None if step.name in field.names else step.name
        field = extension(field, terms, name, step.root, step.meaning)
    return field
