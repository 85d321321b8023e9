"""The factors of a multivariate polynomial.

python-flint 0.9 finds them modulo a prime past 2⁶³, but overflows while sorting them.
"""

import itertools
import math
from typing import cast

from flint import fmpz, fmpz_mod, fmpz_mod_mpoly_ctx, fmpz_mod_poly_ctx

from quadext import limits
from quadext.symbolic.rings import Poly


def factors_if_cheap(f: Poly) -> tuple[fmpz | int, list[tuple[Poly, int]]]:
    """A number, and factors with their exponents. They need not be irreducible."""
    try:
        number, factors = f.factor()
    except OverflowError:
        return 1, [(f, 1)]
    return number, [(g, int(exponent)) for g, exponent in factors]


def irreducible_factors(f: Poly) -> list[Poly]:
    """Each of them once."""
    try:
        return [g for g, _ in f.factor()[1]]
    except OverflowError:
        factor = _by_kronecker(f)
    while not f % factor:
        f /= factor
    return [factor, *irreducible_factors(f)]


def _by_kronecker(f: Poly) -> Poly:
    """One irreducible factor. With a power of z for each variable, it is a product of pieces."""
    context, sizes = f.context(), [int(degree) + 1 for degree in f.degrees()]
    limits.check("tower_degree", math.prod(sizes), "The degree of the polynomial to factor")
    places = [math.prod(sizes[:k]) for k in range(len(sizes))]
    image: list[int | fmpz | fmpz_mod] = [0] * math.prod(sizes)
    for exponents, c in f.terms():
        image[sum(int(e) * place for e, place in zip(exponents, places, strict=True))] = c
    univariate = fmpz_mod_poly_ctx(cast(fmpz_mod_mpoly_ctx, context).modulus())
    _, pieces = univariate(image).factor()
    limits.check("polynomial_terms", math.prod(k + 1 for _, k in pieces), "The number of trials")
    for counts in sorted(itertools.product(*(range(k + 1) for _, k in pieces)), key=sum)[1:]:
        powers = (piece**k for (piece, _), k in zip(pieces, counts, strict=True))
        terms = {
            tuple(n // place % size for place, size in zip(places, sizes, strict=True)): int(c)
            for n, c in enumerate(math.prod(powers, start=univariate.one()).coeffs())
            if c
        }
        candidate = context.from_dict(terms)
        if not f % candidate:
            return candidate
    return f
