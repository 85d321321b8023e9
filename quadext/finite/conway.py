"""The default modulus of GF(p^k)."""

from functools import lru_cache
from itertools import count

from flint import fmpz, fmpz_mod_poly_ctx, fq_default_ctx

from quadext.errors import LimitError

LARGEST_CONWAY_PRIME = 109_987
"""Where Frank Lübeck's table, which FLINT and galois both carry, ends."""

_LONGEST_SEARCH = 1 << 21
"""About k candidates, of k·log p bits, times the words of p. So much takes seconds."""


@lru_cache(maxsize=256)
def default_modulus(prime: int, degree: int) -> tuple[int, ...]:
    """The coefficients, lowest first, of the Conway polynomial, or else of a sparse one."""
    if prime <= LARGEST_CONWAY_PRIME:
        _check_search(prime, degree)
        context = fq_default_ctx(prime, degree, fq_type="FQ_NMOD")
        return tuple(map(int, context.modulus().coeffs()))
    stride = max(t for t in range(1, degree + 1) if _can_spread(prime, degree, t))
    inner, ring = degree // stride, fmpz_mod_poly_ctx(prime)
    _check_search(prime, inner)
    # x + c, or x^m + x + c; the linear term grows only if p values of c are not enough.
    middles = (([1 + c // prime, *[0] * (inner - 2)] if inner > 1 else [], c) for c in count(1))
    candidates = (ring([c, *middle, 1]) for middle, c in middles)
    spread = (f.inflate(stride) for f in candidates if f.is_irreducible())
    return tuple(map(int, next(f for f in spread if f.is_irreducible()).coeffs()))


def _can_spread(prime: int, degree: int, stride: int) -> bool:
    """Whether some ``f(x^stride)`` of this degree is irreducible.

    It is when the primes of the stride, and 4 if that divides it, divide the number of units in
    the field of `f`.
    """
    if degree % stride:
        return False
    needed = [int(factor) for factor, _ in fmpz(stride).factor()] + [4] * (stride % 4 == 0)
    return all(pow(prime, degree // stride, factor) == 1 for factor in needed)


def _check_search(prime: int, degree: int) -> None:
    bits = (prime - 1).bit_length()
    if degree * degree * bits * (1 + bits // 64) > _LONGEST_SEARCH:
        raise LimitError(
            f"The search for an irreducible polynomial of degree {degree} modulo a prime of "
            f"{prime.bit_length()} bits could take minutes. Give GF one with modulus=."
        )
