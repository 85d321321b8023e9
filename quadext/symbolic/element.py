"""Elements of a function field or of a tower on one, and their arithmetic."""

import math

from flint import fmpq

from quadext.errors import FieldMismatchError, UnsupportedEntryError
from quadext.expressions.symbols import is_free
from quadext.expressions.tree import Expr, Symbol
from quadext.fields.arithmetic import CoordinateArithmetic
from quadext.fields.element import Element
from quadext.fields.observer import unobserved
from quadext.fields.step_symbols import portable
from quadext.fields.subfields import common_field
from quadext.fields.subtowers import pruned
from quadext.symbolic import quotients, rings, short_forms, zero_proofs
from quadext.symbolic.aliases import Values
from quadext.symbolic.closed_forms import closed
from quadext.symbolic.constants import as_fmpq, constants_of
from quadext.symbolic.flat_rings import flat_ring
from quadext.symbolic.quotients import Pending
from quadext.symbolic.rational_functions import RationalFunction


class FunctionArithmetic(CoordinateArithmetic[RationalFunction]):
    """Every test for zero and every division passes through here, so none goes unproved."""

    def is_zero(self, a: Values) -> bool:
        if isinstance(a[0], Pending) and (quotient := quotients.remembered(self.field, a)):
            quotients.require_nonzero_polynomial(quotient.ring, quotient.above)
            return False
        if not any(a):
            return True
        if zero_proofs.needs_proofs(self.field):
            zero_proofs.require_nonzero(self.field.wrap(a))
        return False

    def multiply(self, a: Values, b: Values) -> Values:
        if self.degree == 1 or not (any(a[1:]) and any(b[1:])):
            return self.scale(a, b[:1]) if not any(b[1:]) else self.scale(b, a[:1])
        ring = flat_ring(self.field)
        ((f,), below), ((g,), other) = ring.cleared([a]), ring.cleared([b])
        return ring.coordinates(ring.multiply(f, g), rings.multiply(below, other))

    def invert(self, a: Values) -> Values:
        cofactor, norm = self.cofactor(a)
        zero_proofs.require_nonzero(self.field.ground.element((norm,)))
        return self.scale(cofactor, (self.field.ground.one_value / norm,))

    def power(self, a: Values, exponent: int) -> Values:
        ring = flat_ring(self.field)
        (above,), below = ring.cleared([a])
        # A generator grows like the rest of its relation.
        growth = sum((ring.relations[level] for level in ring.levels(above)), ring.zero)
        parts = [_without_generators(f, ring.height) for f in (above, ring.embedded(below), growth)]
        # A number may be a root of unity, which only its squares show.
        if not (any(a[1:]) and all(f.is_constant() for f in parts)):
            for f, count in zip(parts, (exponent, exponent, exponent // 2), strict=True):
                rings.check_power(f, count)
        if any(a[1:]):
            return super().power(a, exponent)
        return (a[0] ** exponent, *a[1:])


def _without_generators(f: rings.Poly, height: int) -> rings.Poly:
    """The terms of `f` with each generator left out, and none of them cancelling."""
    if not height:
        return f
    sizes: dict[rings.Exponents, int] = {}
    for exponents, c in f.terms():
        rest = (0,) * height + exponents[height:]
        sizes[rest] = max(sizes.get(rest, 0), abs(int(c)))
    return f.context().from_dict(sizes)


class FunctionElement(Element[RationalFunction]):
    """An element with symbols. It prints in lowest terms, with the shortest denominator found.

    >>> import quadext as qx
    >>> F = qx.FunctionField(qx.QQ, "x").adjoin_sqrt(-1)
    >>> a = 1 / F("x + i")
    >>> a, a.parts()
    (1/(x + i), [x/(x^2 + 1), -1/(x^2 + 1)])
    """

    __slots__ = ()

    @unobserved()
    def expression(self) -> Expr:
        return short_forms.expression(quotients.as_quotient(self.field, self.values))

    def _equals(self, other: Element) -> bool:
        if self.raw == other.raw:
            return True
        if zero_proofs.needs_proofs(self.field):
            with unobserved():
                zero_proofs.refuse_hidden_zeros([self - other])
        return False

    @unobserved()
    def _equals_across_fields(self, other: Element) -> bool:
        a, b = pruned(self), pruned(other)
        try:
            field = common_field(a.field, b.field)
        except FieldMismatchError:
            return False
        except UnsupportedEntryError:
            # No field holds sin(t) and sqrt(1 − cos(t)²), but one point tells them apart.
            if zero_proofs.differ_somewhere(closed(portable(a)), closed(portable(b))):
                return False
            raise
        return field(a)._equals(field(b))

    @unobserved()
    def __hash__(self) -> int:
        """The same in every field that holds the element."""
        a, prime = self.narrowed(), self.field.characteristic
        if (number := constants_of(a.field).lower(a)) is not None:
            return hash(number)
        ground, generators = a.field.ground, a.field.ground.generators
        moduli = (v for step in a.field.steps for c in step.modulus for v in c)
        if prime and all(v.is_constant() for v in (*a.values, *moduli)):
            return hash(sum(int(as_fmpq(v).p) * prime**k for k, v in enumerate(a.values)))
        # Nothing below depends on the tower. In characteristic p, the degree may not be invertible.
        a = pruned(a)
        if prime or zero_proofs.needs_proofs(a.field):
            terms = [c.values[0] for c in a.minimal_polynomial()]
            used = rings.used_variables(f for v in terms for f in (v.above, v.below))
            if not all(is_free(generators[k]) for k in used):
                return 0
        if prime:
            mean = terms[-1] if len(terms) % 2 else -terms[-1]
        else:
            (mean,) = (a.trace(ground) / a.field.degree).values
        if mean.is_constant():
            (square,) = (mean,) if prime else ((a * a).trace(ground) / a.field.degree).values
            return hash((as_fmpq(mean), as_fmpq(square) if square.is_constant() else None))
        point = [hash(g.name) if isinstance(g, Symbol) else 0 for g in generators]
        modulus = prime or (1 << 61) - 1
        above, below = (_residue(f, point, modulus) for f in (mean.above, mean.below))
        return hash(fmpq(above * pow(below, -1, modulus) % modulus)) if below else 0


def _residue(f: rings.Poly, point: list[int], modulus: int) -> int:
    terms = (
        int(c) * math.prod(pow(x, int(e), modulus) for x, e in zip(point, exponents, strict=True))
        for exponents, c in f.terms()
    )
    return sum(terms) % modulus
