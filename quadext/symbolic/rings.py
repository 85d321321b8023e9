"""FLINT's multivariate polynomials over Z or GF(p), and the caps on their size."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeAlias, cast

from flint import Ordering, fmpz, fmpz_mod_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, nmod_mpoly_ctx

from quadext import limits

Poly: TypeAlias = fmpz_mpoly
"""Over GF(p) it is an `nmod_mpoly` or an `fmpz_mod_mpoly`. It is never changed in place."""

Context: TypeAlias = fmpz_mpoly_ctx
Exponents: TypeAlias = tuple[int, ...]

_SMALL_PRODUCT = 100_000
"""A product of this many pairs of terms is not worth estimating."""
_HIGH_DEGREE = 200


@cache
def context(prime: int, variables: int, extra: int = 0) -> Context:
    """Polynomials in `variables` letters. `extra` ones go in front, and dominate the order."""
    names = (*(f"s{k}" for k in range(extra)), *(f"v{k}" for k in range(variables)))
    return _named_context(prime, names, "lex" if extra else "deglex")


def _named_context(prime: int, names: Sequence[str], ordering: Ordering | str) -> Context:
    if not prime:
        return fmpz_mpoly_ctx.get(names, ordering)
    # The three kinds of polynomial share one interface, so all are typed as the one over Z.
    kind = nmod_mpoly_ctx if prime < 1 << 63 else fmpz_mod_mpoly_ctx
    return cast(Context, kind.get(names, modulus=prime, ordering=ordering))


class Keyed:
    """A polynomial as the key of a cache. The entries of a result mostly share a denominator."""

    def __init__(self, polynomial: Poly) -> None:
        self.polynomial = polynomial

    def __hash__(self) -> int:
        return hash((len(self.polynomial), self.polynomial.degrees()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Keyed):
            return NotImplemented
        f, g = self.polynomial, other.polynomial
        return f.context() is g.context() and f == g


def without_repeats(polynomials: Iterable[Poly]) -> list[Poly]:
    return [key.polynomial for key in dict.fromkeys(map(Keyed, polynomials))]


def from_terms(context: Context, terms: Mapping[Exponents, fmpz]) -> Poly:
    """FLINT would keep a term whose coefficient is a multiple of p, and then misbehave."""
    f = context.from_dict(terms)
    return f if all(f.coeffs()) else context.from_dict({e: c for e, c in f.terms() if c})


def modulo(f: Poly, prime: int) -> Poly:
    own = f.context()
    return from_terms(_named_context(prime, own.names(), own.ordering()), f.to_dict())


def unit(f: Poly) -> fmpz | int:
    """What `f` is divided by to have a positive leading coefficient, or over GF(p) to be monic."""
    lead = f.leading_coefficient()
    return (-1 if lead < 0 else 1) if type(f) is fmpz_mpoly else lead


def gcd(f: Poly, g: Poly) -> Poly:
    if f.is_one() or g.is_one():
        return f if f.is_one() else g
    if len(f) > 1 and len(g) > 1 and max(f.total_degree(), g.total_degree()) > _HIGH_DEGREE:
        # (xⁿ − 1)(yⁿ − 1) over (x − 1)(y − 1) is short to write, and has n² terms.
        pairs = zip(f.degrees(), g.degrees(), strict=True)
        high = [int(max(pair)) for pair in pairs if min(pair) > 0 and max(pair) > _HIGH_DEGREE // 4]
        limits.check("polynomial_terms", math.prod(high), "The number of terms that a gcd may need")
    return f.gcd(g)


def lcm(polynomials: Iterable[Poly], one: Poly) -> Poly:
    result = one
    for f in checked_denominators(polynomials):
        result = multiply(result, f / gcd(result, f))
    return result


def checked_denominators(polynomials: Iterable[Poly]) -> list[Poly]:
    """The distinct ones, unless their common multiple would be too large to hold."""
    distinct = without_repeats(f for f in polynomials if not f.is_one())
    if len(distinct) > 2 and _product_terms(distinct) > _SMALL_PRODUCT:
        check_product(_coprime(distinct), "a common denominator")
    return distinct


def _coprime(polynomials: list[Poly]) -> list[Poly]:
    """Factors of the common multiple: each without what it shares with those before it."""
    kept: list[Poly] = []
    for f in polynomials:
        for g in kept:
            f /= gcd(f, g)
        kept.append(f)
    return kept


def check_terms(count: int, like: Poly, what: str) -> None:
    """A term takes a word of memory for every eight variables, and counts that many times."""
    words = 1 + like.context().nvars() // 8
    weighted = f", times {words} for their length," if words > 1 else ""
    limits.check("polynomial_terms", count * words, f"The number of terms of {what}{weighted}")


def check_total(polynomials: Collection[Poly]) -> None:
    """Refuse intermediate results that have grown too large to go on with."""
    if (count := sum(map(len, polynomials))) > _SMALL_PRODUCT:
        check_terms(count, next(iter(polynomials)), "the intermediate results")


def check_product(factors: Sequence[Poly], what: str = "a product") -> None:
    if (count := _product_terms(factors)) > _SMALL_PRODUCT:
        check_terms(count, factors[0], what)


def _product_terms(factors: Sequence[Poly]) -> int:
    if (count := math.prod(map(len, factors))) <= _SMALL_PRODUCT:
        return count
    degrees = [int(sum(each)) for each in zip(*(f.degrees() for f in factors), strict=True)]
    return min(count, _dense_terms(degrees, int(sum(f.total_degree() for f in factors))))


def multiply(f: Poly, g: Poly) -> Poly:
    """The product, unless it would be too large to hold."""
    if len(f) * len(g) > _SMALL_PRODUCT:
        check_product((f, g))
        _check_work(f, g)
    return f * g


def _check_work(f: Poly, g: Poly) -> None:
    """A product in several variables takes time for each pair of terms, however few remain."""
    if (pairs := len(f) * len(g)) > 100 * _SMALL_PRODUCT and len(used_variables((f, g))) > 1:
        bits = max(int(h.coefficient(len(h) // 2)).bit_length() for h in (f, g))
        work = pairs * (1 + bits // 64) // 20
        limits.check(
            "polynomial_terms", work, "The work of a product, at 20 pairs of terms a unit,"
        )


def check_power(f: Poly, exponent: int) -> None:
    """Refuse a power of `f` that is too large to hold."""
    if exponent <= 1 or not f:
        return
    degrees = [int(degree) * exponent for degree in f.degrees()]
    limits.check("exponent", max(degrees), "The degree of a power")
    terms = _dense_terms(degrees, int(f.total_degree()) * exponent)
    if min(exponent, len(f)) < 1000:
        terms = min(terms, math.comb(exponent + len(f) - 1, exponent))
    check_terms(terms, f, "a power")
    if type(f) is fmpz_mpoly:
        growth = math.log2(sum(abs(int(c)) for c in f.coeffs()))
        bits = terms * (64 + int(Fraction(growth) * exponent))
        limits.check("number_bits", bits, "The size in bits of a power")


def _dense_terms(degrees: list[int], total: int) -> int:
    used = sum(degree > 0 for degree in degrees)
    return min(math.prod(degree + 1 for degree in degrees), math.comb(total + used, used))


def used_variables(polynomials: Iterable[Poly]) -> set[int]:
    return {k for f in polynomials for k, degree in enumerate(f.degrees()) if degree > 0}


def coefficients(f: Poly, variable: int) -> list[Poly]:
    """`f` as a polynomial in one of its variables, lowest coefficient first."""
    letter, parts = f.context().gen(variable), []
    while f:
        f, part = divmod(f, letter)
        parts.append(part)
    return parts
