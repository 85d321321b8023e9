"""The default modulus of GF(p^k)."""

from __future__ import annotations

from functools import lru_cache
from itertools import count

from flint import fmpz, fmpz_mod_poly_ctx, fq_default_ctx

LARGEST_CONWAY_PRIME = 109_987
"""Where Frank Lübeck's table, which FLINT and galois both carry, ends."""


@lru_cache(maxsize=256)
def default_modulus(prime: int, degree: int) -> tuple[int, ...]:
    """The coefficients, lowest first, of the Conway polynomial, or else of a sparse one."""
    if prime <= LARGEST_CONWAY_PRIME:
        context = fq_default_ctx(prime, degree, fq_type="FQ_NMOD")
        return tuple(map(int, context.modulus().coeffs()))
    # Some x^k + c is irreducible exactly when k's primes, and 4 if it divides k, divide p − 1.
    needed = [int(factor) for factor, _ in fmpz(degree).factor()] + [4] * (degree % 4 == 0)
    linear = int(any((prime - 1) % factor for factor in needed))
    ring = fmpz_mod_poly_ctx(prime)
    candidates = ([c % prime, linear + c // prime, *[0] * (degree - 2), 1] for c in count(1))
    return tuple(next(f for f in candidates if ring(f).is_irreducible()))
