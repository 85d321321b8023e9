"""How one field lies in another, so that their elements and matrices mix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Generic, NamedTuple, cast

from quadext.errors import FieldMismatchError
from quadext.fields.contracts import Block, Coordinates, V, Value
from quadext.fields.observer import unobserved

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field


@dataclass(frozen=True, eq=False)
class FieldMap(Generic[V]):
    """The homomorphism that sends the generators of `source` to `images`."""

    source: Field
    target: Field[V]
    images: Sequence[Element[V]]
    on_values: Callable[[Value], V] = lambda value: cast(V, value)

    @cached_property
    def basis_images(self) -> list[Element[V]]:
        return times_basis(self.target.one, self.source, self.images)

    @cached_property
    def _sparse_images(self) -> list[list[tuple[int, V]]]:
        return [[(k, v) for k, v in enumerate(image.values) if v] for image in self.basis_images]

    def coordinates(self, values: Coordinates) -> Coordinates[V]:
        result = [self.target.ground.zero_value] * self.target.degree
        for value, image in zip(values, self._sparse_images, strict=True):
            if value:
                mapped = self.on_values(value)
                for index, weight in image:
                    result[index] = result[index] + mapped * weight
        return tuple(result)

    def __call__(self, a: Element) -> Element[V]:
        return self.target.element(self.coordinates(move(a, self.source).values))

    def rows(self) -> Block[V]:
        """For fields on one ground: the coordinates of the image of each basis element."""
        values = [value for image in self.basis_images for value in image.values]
        return self.target.ground.block(self.source.degree, self.target.degree, values)

    def inverse(self) -> FieldMap:
        """For fields of one degree on one ground."""
        rows, columns = self.rows().inverse(), range(self.source.degree)
        assert rows is not None
        images = (rows.select([step.base.degree], columns).values() for step in self.target.steps)
        return FieldMap(self.target, self.source, [self.source.element((*v,)) for v in images])


class Subfield(NamedTuple):
    """One subfield among all those of a field."""

    field: Field | None
    """None for a finite one, which its degree names."""
    degree: int
    rank: int
    """The number of steps in a longest chain from the ground."""
    members: frozenset[int]
    """One subfield lies in another exactly when its members do."""
    is_in_tower: bool


def is_level(lower: Field, upper: Field) -> bool:
    """Whether `lower` is one of the fields of the tower `upper`."""
    return lower.height <= upper.height and upper.levels[lower.height] == lower


@lru_cache(maxsize=1024)
@unobserved()
def embedding(source: Field, target: Field[V]) -> FieldMap[V] | None:
    """The natural inclusion of `source` in `target`, if there is one."""
    if is_level(source, target):
        return FieldMap(source, target, target.gens[: source.height])
    if not source.steps:
        on_values = target.ground.value_map(source.ground)
        return None if on_values is None else FieldMap(source, target, (), on_values)
    step = source.steps[-1]
    below = embedding(step.base, target) if target.degree % source.degree == 0 else None
    if below is None:
        return None
    image = target.ground.locate(step, [below(term) for term in step.polynomial_terms])
    if image is None:
        return None
    return FieldMap(source, target, (*below.images, image), below.on_values)


def enclosing_field(first: Field, second: Field) -> Field | None:
    """Whichever of the two fields holds the other."""
    if is_level(second, first):
        return first
    if is_level(first, second):
        return second
    if embedding(second, first):
        return first
    return second if embedding(first, second) else None


def common_field(first: Field, second: Field) -> Field:
    """A field that holds both: one of them if that will do."""
    field = enclosing_field(first, second)
    if field is None and first.characteristic == second.characteristic:
        field = first.ground.join(first, second) or second.ground.join(first, second)
    if field is None:
        advice = "Convert both operands to one field first."
        if first.order and first.order == second.order:
            advice = "isomorphism carries the elements of one to the other."
        raise FieldMismatchError(f"Neither of {first} and {second} lies in the other. {advice}")
    return field


def move(a: Element, field: Field[V]) -> Element[V]:
    """`a` as an element of `field`."""
    own = cast("Element[V]", a)  # Its values are used only where the two have one ground.
    if own.field is field:
        return own
    if is_level(own.field, field):
        return field.element(own.values)
    lowest = own.narrowed()
    if is_level(lowest.field, field):
        return field.element(lowest.values)
    inclusion = embedding(lowest.field, field)
    moved = inclusion(lowest) if inclusion else field.ground.find(lowest, field)
    if moved is None:
        raise FieldMismatchError(f"{a!r}, an element of {a.field}, does not lie in {field}.")
    return moved


@unobserved()
def times_basis(a: Element[V], source: Field, gens: Sequence[Element[V]]) -> list[Element[V]]:
    """`a` times each basis element of `source`, with `gens` for its generators."""
    products = [a]
    for step, generator in zip(source.steps, gens, strict=True):
        size = len(products)
        for _ in range(size * (step.step_degree - 1)):
            products.append(products[-size] * generator)
    return products
