"""Powers by squaring, refused once it is plain that the result is too large to hold.

The exponent alone does not tell: a root of unity or a unipotent matrix stays small at any power.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from quadext import limits
from quadext.fields.contracts import V

if TYPE_CHECKING:
    from quadext.fields.field import Field

T = TypeVar("T")

_FEW_FACTORS = 4
"""Up to here a power is a plain product, and is not measured."""


class Extent(NamedTuple):
    """How large a numerator or a denominator is. An integer has one term, of degree 0."""

    bits: int
    terms: int = 1
    degree: int = 0


def bounded_power(
    base: T,
    exponent: int,
    multiply: Callable[[T, T], T],
    field: Field[V],
    values: Callable[[T], Iterable[V]],
    rows: int = 1,
) -> T:
    """A positive power of an element or of a square matrix, whose ground `values` can be listed."""
    is_small = exponent <= _FEW_FACTORS or field.ground.is_finite
    growth = None if is_small else _Growth(field, values(base), rows, exponent)
    result, reached = base, 1
    for bit in bin(exponent)[3:]:
        if growth is not None and growth.may_be_large:
            growth.check(values(result), reached)
        result, reached = multiply(result, result), 2 * reached
        if bit == "1":
            result, reached = multiply(result, base), reached + 1
    return result


class _Growth(Generic[V]):
    """The size of ``X^n``, as foreseen from a lower power ``X^m``.

    Over the ground, X acts on a space of some dimension N, so X^m is a combination of the powers
    below N. If every eigenvalue is 0 or a root of unity, its coefficients are below (2m)^N. What
    an entry has beyond that allowance comes from another eigenvalue, and grows in step with m.
    """

    def __init__(self, field: Field[V], values: Iterable[V], rows: int, exponent: int) -> None:
        self.field, self.exponent, self.dimension = field, exponent, rows * field.degree
        own, steps = _reach(field, values), _reach_of_steps(field)
        self.bits = own.bits + steps.bits + self.dimension.bit_length()
        self.degree = own.degree + steps.degree
        most = 2 * rows * self.dimension * self.bits * exponent
        self.may_be_large = bool(self.degree) or most > min(limits.power_bits, 1 << 32)

    def check(self, values: Iterable[V], reached: int) -> None:
        def foreseen(size: int, allowance: int) -> int:
            return max(size, (size - allowance) * self.exponent // reached)

        parts = [*chain(*self.field.ground.extents(values))]
        degree = max((part.degree for part in parts), default=0)
        degree = foreseen(degree, 2 * self.dimension * self.degree)
        limits.check("exponent", degree, "The degree of the power, at the least,")
        allowance = 2 * self.dimension * (self.bits + reached.bit_length())
        bits = sum(part.terms * foreseen(part.bits, allowance) for part in parts)
        limits.check("power_bits", bits, "The size in bits of the power, at the least,")


def _reach(field: Field[V], values: Iterable[V]) -> Extent:
    """A bound for the values, once they are put over one denominator."""
    above, below = field.ground.extents(values)
    bits = max((part.bits for part in above), default=0) + sum(part.bits for part in below)
    degree = max((part.degree for part in above), default=0) + sum(part.degree for part in below)
    return Extent(bits, 1, degree)


@lru_cache(maxsize=256)
def _reach_of_steps(field: Field[V]) -> Extent:
    reaches = [_reach(field, chain.from_iterable(step.modulus)) for step in field.steps]
    return Extent(sum(each.bits for each in reaches), 1, sum(each.degree for each in reaches))
