"""The multiplicative group. This is the only module that factors ``q − 1``."""

from collections.abc import Iterable
from functools import lru_cache
from typing import cast

from flint import fmpz, fmpz_poly

from quadext import limits
from quadext.errors import ArgumentError, DivisionByZeroError
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.finite.flint_types import Residue
from quadext.keywords import checked

_EASY_FACTOR_BITS = 32


def require_finite(field: object, argument: str = "field") -> Field[Residue]:
    checked = require_field(field, argument)
    if not checked.ground.is_finite:
        raise ArgumentError(f"{argument} must be a finite field, and {checked} is not one.")
    return cast("Field[Residue]", checked)


@lru_cache(maxsize=64)
def easy_factors(prime: int, degree: int) -> tuple[frozenset[int], tuple[int, ...]]:
    """The primes of ``p^k − 1`` that are quick to find and to prove, and the parts left over."""
    primes: set[int] = set()
    hard = []
    for d in (d for d in range(1, degree + 1) if degree % d == 0):
        for part, _ in fmpz_poly.cyclotomic(d)(fmpz(prime)).factor_smooth(_EASY_FACTOR_BITS):
            if part.bit_length() <= 128:
                primes.update(int(factor) for factor, _ in part.factor())
            elif part.bit_length() <= limits.prime_bits and part.is_prime():
                primes.add(int(part))
            else:
                hard.append(int(part))
    return frozenset(primes), tuple(hard)


@lru_cache(maxsize=64)
def _group_primes(prime: int, degree: int) -> frozenset[int]:
    primes, hard = easy_factors(prime, degree)
    for part in hard:
        limits.check("factoring_bits", part.bit_length(), "The size in bits of a part of q − 1")
    return primes | {int(factor) for part in hard for factor, _ in fmpz(part).factor()}


@unobserved()
def multiplicative_order(a: Element) -> int:
    if not a:
        raise DivisionByZeroError("Zero has no multiplicative order.")
    a = a.narrowed()
    order: int = a.field.characteristic**a.field.degree - 1
    for factor in _group_primes(a.field.characteristic, a.field.degree):
        while order % factor == 0 and a ** (order // factor) == 1:
            order //= factor
    return order


@unobserved()
def first_non_residue(field: Field, primes: Iterable[int]) -> Element:
    """The least element that is not an r-th power for any r of `primes`, which divide q − 1."""
    order = field.characteristic**field.degree
    exponents = [(order - 1) // factor for factor in sorted(primes)]
    # Nothing in the field one step down generates the group.
    start = field.characteristic**field.base.degree if field.base else 1
    candidates = map(field.from_int, range(start, order))
    return next(a for a in candidates if all(a**exponent != 1 for exponent in exponents))


@checked
def primitive_element(field: Field) -> Element:
    """The generator of the multiplicative group with the least integer. This factors ``q − 1``.

    >>> import quadext as qx
    >>> primitive_element(qx.named_field("aes")), primitive_element(qx.GF(2**31 - 1))
    (1 + x, 7)
    """
    require_finite(field)
    return first_non_residue(field, _group_primes(field.characteristic, field.degree))
