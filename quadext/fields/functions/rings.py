"""FLINT's multivariate polynomials over Z or GF(p), and the caps on their size."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

from flint import fmpz_mod_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, nmod_mpoly_ctx

from quadext import limits

Poly: TypeAlias = Any
"""An `fmpz_mpoly`, `nmod_mpoly` or `fmpz_mod_mpoly`. It is never changed in place."""

Context: TypeAlias = Any

_SMALL_PRODUCT = 100_000
"""A product of this many pairs of terms is not worth estimating."""
_HIGH_DEGREE = 200


@cache
def context(prime: int, variables: int, extra: int = 0) -> Context:
    """Polynomials in `variables` letters. `extra` ones go in front, and dominate the order."""
    names = (*(f"s{k}" for k in range(extra)), *(f"v{k}" for k in range(variables)))
    ordering = "lex" if extra else "deglex"
    if not prime:
        return fmpz_mpoly_ctx.get(names, ordering)
    kind: Any = nmod_mpoly_ctx if prime < 1 << 63 else fmpz_mod_mpoly_ctx
    return kind.get(names, modulus=prime, ordering=ordering)


def unit(f: Poly) -> Any:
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
    for f in polynomials:
        if not f.is_one() and f != result:
            result = multiply(result, f / gcd(result, f))
    return result


def multiply(f: Poly, g: Poly) -> Poly:
    """The product, unless it would be too large to hold."""
    if (pairs := len(f) * len(g)) > _SMALL_PRODUCT:
        degrees = [int(a + b) for a, b in zip(f.degrees(), g.degrees(), strict=True)]
        dense = _dense_terms(degrees, int(f.total_degree() + g.total_degree()))
        limits.check("polynomial_terms", min(pairs, dense), "The number of terms of a product")
    return f * g


def check_power(f: Poly, exponent: int) -> None:
    """Refuse a power of `f` that is too large to hold."""
    if exponent <= 1 or not f:
        return
    degrees = [int(degree) * exponent for degree in f.degrees()]
    limits.check("exponent", max(degrees), "The degree of a power")
    terms = _dense_terms(degrees, int(f.total_degree()) * exponent)
    if min(exponent, len(f)) < 1000:
        terms = min(terms, math.comb(exponent + len(f) - 1, exponent))
    limits.check("polynomial_terms", terms, "The number of terms of a power")
    if type(f) is fmpz_mpoly:
        growth = math.log2(sum(abs(int(c)) for c in f.coeffs()))
        bits = terms * (64 + int(growth * exponent))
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
