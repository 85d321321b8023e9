"""An element as a quotient whose denominator may hold generators, such as ``1/(R + iωL)``.

Coordinates need a denominator from the ground, which is often far longer. So a result keeps the
quotient that it was found as, and its coordinates are worked out only when something reads them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from typing import TypeAlias

from quadext.fields.subfields import is_level
from quadext.fields.subtowers import subtower
from quadext.symbolic import rings
from quadext.symbolic.aliases import Function, Tower, Values
from quadext.symbolic.flat_rings import FlatRing, flat_ring
from quadext.symbolic.rational_functions import RationalFunction
from quadext.symbolic.rings import Poly
from quadext.symbolic.zero_proofs import needs_proofs, require_nonzero

Fraction: TypeAlias = tuple[Poly, Poly]


def require_nonzero_polynomial(ring: FlatRing, f: Poly) -> None:
    if needs_proofs(ring.field):
        require_nonzero(ring.element(f))


class Divisor:
    """A polynomial that is not zero. Quotients share it, and with it the cost of its norm."""

    def __init__(self, ring: FlatRing, polynomial: Poly) -> None:
        self.ring, self.polynomial = ring, polynomial

    @cached_property
    def cofactor_and_norm(self) -> tuple[Poly, Poly]:
        return self.ring.cofactor(self.polynomial)

    @cached_property
    def _proved_norm(self) -> Poly:
        require_nonzero_polynomial(self.ring, self.cofactor_and_norm[1])
        return self.ring.projected(self.cofactor_and_norm[1])

    def exact(self, f: Poly) -> Poly:
        """The quotient of a multiple of this polynomial."""
        if not f or self.polynomial.is_one():
            return f
        cofactor, norm = self.cofactor_and_norm
        return (f if cofactor.is_one() else self.ring.multiply(f, cofactor)) / norm

    def divided(self, polynomials: Iterable[Poly]) -> list[Poly] | None:
        """Their quotients, if every one of them is a multiple of this polynomial."""
        (cofactor, norm), found = self.cofactor_and_norm, []
        for f in polynomials:
            quotient, remainder = divmod(self.ring.multiply(f, cofactor), norm)
            if remainder:
                return None
            found.append(quotient)
        return found

    def rationalized(self, f: Poly) -> Values:
        cofactor = self.cofactor_and_norm[0]
        return self.ring.coordinates(self.ring.multiply(f, cofactor), self._proved_norm)

    def under(self, f: Poly) -> Values:
        """The coordinates of `f` over this polynomial, each of them worked out on first use."""
        if not f or f == self.polynomial:
            return (self.ring.field.one if f else self.ring.field.zero).values
        if not self.ring.height:
            return self.ring.coordinates(f, self.polynomial)
        quotient = Quotient(f, self)
        return tuple(Pending(quotient, index) for index in range(self.ring.field.degree))


class Quotient:
    def __init__(self, above: Poly, divisor: Divisor) -> None:
        self.above, self.divisor, self.ring = above, divisor, divisor.ring

    @cached_property
    def coordinates(self) -> Values:
        above, below = coprime(*self.fraction)
        if len(below) == len(self.divisor.polynomial):  # Then the shared norm will do.
            return self.divisor.rationalized(self.above)
        return Divisor(self.ring, below).rationalized(above)

    @property
    def fraction(self) -> Fraction:
        return self.above, self.divisor.polynomial

    @cached_property
    def negated(self) -> Quotient:
        return Quotient(-self.above, self.divisor)


class Pending(RationalFunction):
    """One coordinate of a quotient."""

    __slots__ = ("index", "quotient")

    def __init__(self, quotient: Quotient, index: int) -> None:
        self.quotient, self.index = quotient, index

    def __getattr__(self, name: str) -> Poly:
        if name not in RationalFunction.__slots__:
            raise AttributeError(name)
        value = self.quotient.coordinates[self.index]
        self.above, self.below = value.above, value.below
        return value.above if name == "above" else value.below

    def __neg__(self) -> RationalFunction:
        return Pending(self.quotient.negated, self.index)


def remembered(field: Tower, values: Values) -> Quotient | None:
    """The quotient whose coordinates these are, if they are still all in their places."""
    pending = {k: value for k, value in enumerate(values) if isinstance(value, Pending)}
    if not pending or any(value for k, value in enumerate(values) if k not in pending):
        return None
    quotient = next(iter(pending.values())).quotient
    source = quotient.ring.field
    places: Sequence[int] = range(source.degree)
    if not is_level(source, field):
        part = subtower(field, frozenset(pending))
        if part is None or part.field != source:
            return None
        places = part.indices
    if any(v.quotient is not quotient or places[v.index] != k for k, v in pending.items()):
        return None
    if any(quotient.coordinates[j] for j, k in enumerate(places) if k not in pending):
        return None
    return quotient if source == field else _lifted(quotient, flat_ring(field), places)


def _lifted(quotient: Quotient, ring: FlatRing, places: Sequence[int]) -> Quotient:
    """The quotient in a tower with more steps, where its basis stands at `places`."""
    source, starts = quotient.ring, [step.base.degree for step in ring.field.steps]
    levels = [starts.index(places[step.base.degree]) for step in source.field.steps]
    targets = [*map(ring.variable, levels[::-1]), *range(ring.height, ring.context.nvars())]
    mapping: dict[str | int, str | int] = dict(enumerate(targets))
    above, below = (f.project_to_context(ring.context, mapping) for f in quotient.fraction)
    return Quotient(above, Divisor(ring, below))


def as_quotient(field: Tower, values: Values) -> Quotient:
    if (quotient := remembered(field, values)) is not None:
        return quotient
    ring = flat_ring(field)
    (above,), below = ring.cleared([values])
    return Quotient(above, Divisor(ring, ring.embedded(below)))


def over_common_divisor(ring: FlatRing, fractions: Sequence[Fraction]) -> tuple[list[Poly], Poly]:
    """The numerators over one denominator. For that, the generators count as variables."""
    common = rings.lcm((below for _, below in fractions), ring.one)
    return [ring.multiply(above, common / below) for above, below in fractions], ring.reduce(common)


def is_pending(a: Function) -> bool:
    return isinstance(a.values[0], Pending)


def reciprocal(a: Function) -> Function:
    """``1/a``, for an `a` that is proved not to be zero, with no conjugate taken."""
    ring, ((above, below),) = _fractions([a])
    return _element(ring, below, above)


def product(factors: Sequence[Function]) -> Function:
    ring, fractions = _fractions(factors)
    sides = list(zip(*fractions, strict=True))
    for side in sides:
        rings.check_product(side)
    return _element(ring, *(reduce(ring.multiply, side) for side in sides))


def total(terms: Sequence[Function]) -> Function:
    ring, fractions = _fractions(terms)
    numerators, below = over_common_divisor(ring, fractions)
    return _element(ring, sum(numerators, ring.zero), below)


def _fractions(elements: Sequence[Function]) -> tuple[FlatRing, list[Fraction]]:
    """For elements of the levels of one tower."""
    field = max((a.field for a in elements), key=lambda level: level.degree)
    return flat_ring(field), [as_quotient(field, field(a).values).fraction for a in elements]


def _element(ring: FlatRing, above: Poly, below: Poly) -> Function:
    above, below = coprime(above, below)
    if ring.levels(below):
        return ring.field.element(Divisor(ring, below).under(above))
    return ring.field.element(ring.coordinates(above, ring.projected(below)))


def coprime(above: Poly, below: Poly) -> Fraction:
    common = rings.gcd(above, below)
    return (above, below) if common.is_one() else (above / common, below / common)
