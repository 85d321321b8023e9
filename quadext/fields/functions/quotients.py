"""An element as a quotient whose denominator may hold generators, such as ``1/(R + iωL)``.

Coordinates need a denominator from the ground, which is often far longer. So a result keeps the
quotient that it was found as, and its coordinates are worked out only when something reads them.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from quadext.fields.block import Coordinates
from quadext.fields.field import Field
from quadext.fields.functions.flat import FlatRing, flat_ring
from quadext.fields.functions.rational import RationalFunction
from quadext.fields.functions.rings import Poly, gcd
from quadext.fields.functions.witnesses import needs_proofs, require_nonzero
from quadext.fields.monomials import monomial
from quadext.fields.subtowers import subtower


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

    def rationalized(self, f: Poly) -> Coordinates:
        cofactor = self.cofactor_and_norm[0]
        return self.ring.coordinates(self.ring.multiply(f, cofactor), self._proved_norm)

    def under(self, f: Poly) -> Coordinates:
        """The coordinates of `f` over this polynomial, each of them worked out on first use."""
        if not f or f == self.polynomial:
            return (self.ring.field.one if f else self.ring.field.zero).values
        if not self.ring.height:
            return self.ring.coordinates(f, self.polynomial)
        return Quotient(f, self).pending


class Quotient:
    def __init__(self, above: Poly, divisor: Divisor) -> None:
        self.above, self.divisor, self.ring = above, divisor, divisor.ring

    @cached_property
    def coordinates(self) -> Coordinates:
        common = gcd(self.above, self.divisor.polynomial)
        if common.is_constant():
            return self.divisor.rationalized(self.above)
        return Divisor(self.ring, self.divisor.polynomial / common).rationalized(
            self.above / common
        )

    @cached_property
    def negated(self) -> Quotient:
        return Quotient(-self.above, self.divisor)

    @property
    def pending(self) -> Coordinates:
        return tuple(Pending(self, index) for index in range(self.ring.field.degree))


class Pending(RationalFunction):
    """One coordinate of a quotient."""

    __slots__ = ("index", "quotient")

    def __init__(self, quotient: Quotient, index: int) -> None:
        self.quotient, self.index = quotient, index

    def __getattr__(self, name: str) -> Any:
        if name not in RationalFunction.__slots__:
            raise AttributeError(name)
        value = self.quotient.coordinates[self.index]
        self.above, self.below = value.above, value.below
        return getattr(value, name)

    def __neg__(self) -> RationalFunction:
        return Pending(self.quotient.negated, self.index)


def remembered(field: Field, values: Coordinates) -> Quotient | None:
    """The quotient whose coordinates these are, if they are still all in their places."""
    pending = {k: value for k, value in enumerate(values) if isinstance(value, Pending)}
    if not pending or any(value for k, value in enumerate(values) if k not in pending):
        return None
    quotient = next(iter(pending.values())).quotient
    source = quotient.ring.field
    places: Sequence[int] = range(source.degree)
    if source != field:
        part = subtower(field, frozenset(pending))
        if part is None or part.field != source:
            return None
        places = part.indices
        # A step without a name is lettered by its height, which may differ there.
        if any(monomial(field, k) != monomial(source, j) for j, k in enumerate(places)):
            return None
    if any(v.quotient is not quotient or places[v.index] != k for k, v in pending.items()):
        return None
    missing = set(range(source.degree)) - {value.index for value in pending.values()}
    return None if any(quotient.coordinates[k] for k in missing) else quotient


def as_quotient(field: Field, values: Coordinates) -> Quotient:
    """The element as a quotient, in `field` or in the part of it that it was found in."""
    if (quotient := remembered(field, values)) is not None:
        return quotient
    ring = flat_ring(field)
    (above,), below = ring.cleared([values])
    return Quotient(above, Divisor(ring, ring.embedded(below)))
