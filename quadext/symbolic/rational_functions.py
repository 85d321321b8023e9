"""The scalar of a function field: a quotient of polynomials, in lowest terms."""

from __future__ import annotations

import re

from flint import fmpz

from quadext import limits
from quadext.errors import DivisionByZeroError, ParseError
from quadext.symbolic.rings import Context, Poly, from_terms, gcd, multiply, unit

_TERM = re.compile(r"-?[0-9]+( [0-9]{1,18})*")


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
        return self.above == other.above and self.below == other.below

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
        return self.above.is_constant() and self.below.is_constant()


def reduced(above: Poly, below: Poly) -> RationalFunction:
    """``above / below`` for any `below` that is not zero."""
    if below.is_one():
        return RationalFunction(above, below)
    common = gcd(above, below) * unit(below)
    return RationalFunction(above / common, below / common)


def encode(value: RationalFunction) -> tuple[str, str]:
    """Each side as its terms, with commas between: a coefficient and then each exponent."""
    above, below = (
        ",".join(" ".join(map(str, (c, *exponents))) for exponents, c in f.terms())
        for f in (value.above, value.below)
    )
    return above, below


def decode(data: object, context: Context) -> RationalFunction:
    if not isinstance(data, list | tuple) or [type(side) for side in data] != [str, str]:
        raise ParseError(f"A rational function must be a pair of texts, not {data!r:.60}.")
    above, below = (_polynomial(side, context) for side in data)
    if not below:
        raise ParseError("The denominator of a rational function is zero.")
    return reduced(above, below)


def _polynomial(text: str, context: Context) -> Poly:
    terms: dict[tuple[int, ...], fmpz] = {}
    for term in text.split(",") if text else ():
        coefficient, *powers = term.split(" ")
        if not _TERM.fullmatch(term) or len(powers) != context.nvars():
            raise ParseError(
                f"A term must be a coefficient and {context.nvars()} exponents, not {term!r:.60}."
            )
        if not from_terms(context, {(0,) * context.nvars(): fmpz(coefficient)}):
            raise ParseError(f"The coefficient of the term {term!r:.60} is zero.")
        exponents = tuple(map(int, powers))
        limits.check("exponent", max(exponents), "An exponent")
        terms[exponents] = terms.get(exponents, fmpz(0)) + fmpz(coefficient)
    return from_terms(context, terms)
