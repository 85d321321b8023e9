"""The multiplicative group. This is the only module that factors ``q − 1``."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import cast

from flint import fmpz, fmpz_poly

from quadext import limits
from quadext.errors import ArgumentError, DivisionByZeroError, LimitError
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.keywords import checked
from quadext.native.flat import Residue

_EASY_FACTOR_BITS = 32


def require_finite(field: object, argument: str = "field") -> Field[Residue]:
    checked = require_field(field, argument)
    if not checked.ground.is_finite:
        raise ArgumentError(f"{argument} must be a finite field, and {checked} is not one.")
    return cast("Field[Residue]", checked)


def _parts(prime: int, degree: int) -> list[fmpz]:
    """The cyclotomic factors of ``p^k − 1``."""
    return [fmpz_poly.cyclotomic(d)(fmpz(prime)) for d in range(1, degree + 1) if degree % d == 0]


@lru_cache(maxsize=1024)
def _split(number: int, bits: int) -> list[int]:
    """Its distinct factors. Most primes of this size are among them, and the rest is one more."""
    found = fmpz(number).factor() if number >> 128 == 0 else fmpz(number).factor_smooth(bits)
    return sorted(int(factor) for factor, _ in found)


def order_primes(field: Field, is_needed: Callable[[int], bool]) -> set[int]:
    """The primes of ``q − 1`` that an order needs, which must be small. Others are not looked for.

    `is_needed` says whether the order shares a factor with a number.
    """
    parts = sorted(map(int, _parts(field.characteristic, field.degree)), reverse=True)
    pending, primes = [(part, 16) for part in parts], set()
    while pending:
        number, bits = pending.pop()
        for factor in filter(is_needed, _split(number, bits)):
            length = factor.bit_length()
            # A longer search is quick on a short number, and worth it after one that got far.
            is_quick = bits < (40 if length <= 400 else 32 if length <= 1100 else 24)
            is_far = bits < limits.logarithm_bits and length < number.bit_length() - 2 * bits
            if length <= 2048 and fmpz(factor).is_probable_prime():
                limits.check("logarithm_bits", length, "The size in bits of a prime of the order")
                if fmpz(factor).is_prime():
                    primes.add(factor)
                    continue
            if length > 128 and not is_quick and not (is_far and bits > 16):
                raise LimitError(
                    f"The order has a factor of {length:,} bits that does not split into small "
                    f"primes. A logarithm needs each within {limits.logarithm_bits} bits "
                    "(quadext.limits.logarithm_bits). A base of smooth order will do."
                )
            pending.append((factor, bits + 8))
    return primes


@lru_cache(maxsize=64)
def easy_factors(prime: int, degree: int) -> tuple[frozenset[int], tuple[int, ...]]:
    """The primes of ``p^k − 1`` that are quick to find and to prove, and the parts left over."""
    primes: set[int] = set()
    hard = []
    for whole in _parts(prime, degree):
        for part, _ in whole.factor_smooth(_EASY_FACTOR_BITS):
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
