"""The scalar of a function field: a quotient of polynomials, in lowest terms."""

from __future__ import annotations

from quadext.errors import DivisionByZeroError
from quadext.symbolic.rings import Poly, gcd, multiply, unit


class RationalFunction:
    """`above` and `below` are coprime, and the `unit` of `below` is 1."""

    __slots__ = ("above", "below")

    def __init__(self, above: Poly, below: Poly) -> None:
        self.above = above
        self.below = below

    def __bool__(self) -> bool:
        return not self.above.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return bool(self.above == other.above and self.below == other.below)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.above, self.below)

    def __add__(self, other: RationalFunction) -> RationalFunction:
        a, b, c, d = self.above, self.below, other.above, other.below
        if a.is_zero() or c.is_zero():
            return other if a.is_zero() else self
        if b == d:
            return RationalFunction(a + c, b) if b.is_one() else reduced(a + c, b)
        # Only a factor that the denominators share can cancel.
        shared = gcd(b, d)
        b, rest = b / shared, d / shared
        total = multiply(a, rest) + multiply(c, b)
        common = gcd(total, shared)
        return RationalFunction(total / common, multiply(b, d / common))

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        a, b, c, d = self.above, self.below, other.above, other.below
        if a.is_zero() or c.is_zero():
            return self if a.is_zero() else other
        if b.is_one() and d.is_one():
            return RationalFunction(multiply(a, c), b)
        first, second = gcd(a, d), gcd(c, b)
        return RationalFunction(multiply(a / first, c / second), multiply(b / second, d / first))

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        if not other:
            raise DivisionByZeroError("Division by zero.")
        scale = unit(other.above)
        return self * RationalFunction(other.below / scale, other.above / scale)

    def __pow__(self, exponent: int) -> RationalFunction:
        return RationalFunction(self.above**exponent, self.below**exponent)

    def is_constant(self) -> bool:
        return bool(self.above.is_constant() and self.below.is_constant())


def reduced(above: Poly, below: Poly) -> RationalFunction:
    """``above / below`` for any `below` that is not zero."""
    if below.is_one():
        return RationalFunction(above, below)
    common = gcd(above, below) * unit(below)
    return RationalFunction(above / common, below / common)
