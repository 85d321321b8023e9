"""The tower of only those steps that some coordinates use."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.extension import extension
from quadext.fields.field import Field
from quadext.fields.monomials import exponents_of
from quadext.fields.raw_matrix import RawMatrix

T = TypeVar("T")


class Subtower(NamedTuple, Generic[V]):
    whole: Field[V]
    field: Field[V]
    indices: tuple[int, ...]
    """Where each basis element of `field` stands in the basis of `whole`."""

    def lower(self, X: RawMatrix[V]) -> RawMatrix[V]:
        return RawMatrix(self.field, tuple(X.blocks[k] for k in self.indices))

    def lift(self, result: object) -> object:
        """`result` with every element and matrix in it placed in the whole tower."""
        ground = self.whole.ground
        if isinstance(result, RawMatrix):
            blocks = self._spread(result.blocks, ground.zero_block(*result.shape))
            return ground.stored(RawMatrix(self.whole, blocks))
        if isinstance(result, Element):
            return self.whole.element(self._spread(result.values, ground.zero_value))
        if isinstance(result, list | tuple):
            return type(result)(map(self.lift, result))
        return result

    def _spread(self, items: tuple[T, ...], zero: T) -> tuple[T, ...]:
        spread = [zero] * self.whole.degree
        for index, item in zip(self.indices, items, strict=True):
            spread[index] = item
        return tuple(spread)


def pruned(a: Element[V]) -> Element[V]:
    """The same element in the tower of only those steps that it needs."""
    part = subtower(a.field, frozenset(k for k, value in enumerate(a.values) if value))
    return a if part is None else part.field.element(tuple(a.values[k] for k in part.indices))


def used_coordinates(matrices: Iterable[RawMatrix]) -> frozenset[int]:
    return frozenset().union(*(X.used_coordinates() for X in matrices))


@lru_cache(maxsize=1024)
def subtower(whole: Field[V], used: frozenset[int]) -> Subtower[V] | None:
    """The smallest such tower that holds the basis elements `used`, unless that is all of it."""
    needed: set[int] = set()
    pending = list(used)
    while pending:
        for level, exponent in enumerate(exponents_of(whole, pending.pop())):
            if exponent and level not in needed:
                needed.add(level)
                pending += [k for c in whole.steps[level].modulus for k, v in enumerate(c) if v]
    if len(needed) == whole.height:
        return None
    field: Field[V] = whole.ground
    indices = [0]
    for step in (whole.steps[level] for level in sorted(needed)):
        terms = [field.element(tuple(c[k] for k in indices)) for c in step.modulus]
        field = extension(field, terms, step.name, step.root, step.meaning)
        indices = [k + e * step.base.degree for e in range(step.step_degree) for k in indices]
    return Subtower(whole, field, tuple(indices))
