"""The functions that build finite fields and quadratic towers on them."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, islice

from flint import fmpz, fq_default

from quadext import limits
from quadext.arguments import as_rational, brief, require_count, require_integer
from quadext.errors import ArgumentError, NotAFieldError
from quadext.fields import polynomials
from quadext.fields.construction import QuadraticExtension
from quadext.fields.element import Element
from quadext.fields.extension import checked_extension, extension
from quadext.fields.field import Field, Scalar
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.finite.arithmetic import to_flint
from quadext.finite.conway import default_modulus
from quadext.finite.factoring import check_order
from quadext.finite.ground import prime_field
from quadext.finite.labels import number_text
from quadext.finite.multiplicative_group import require_finite
from quadext.keywords import checked
from quadext.native.entries import split_digits


@checked
@unobserved()
def GF(p: int, k: int = 1, modulus: object = None, name: str | None = None) -> Field:
    """The field with ``p^k`` elements, as one step of degree `k` over GF(p). Also ``GF(2**8)``.

    `modulus` is text, a SymPy expression, a galois polynomial, a list of coefficients with the
    leading one first, or the integer with those base-p digits. By default it is the Conway
    polynomial where one is known. The generator is called `name`, by default the letter of the
    modulus or x.

    >>> F = GF(2**8)
    >>> F, F.gen**8
    (GF(2^8), 1 + x^2 + x^3 + x^4)
    >>> GF(2, 8, modulus=0x11B)
    GF(2^8, x^8 + x^4 + x^3 + x + 1)
    """
    order, degree = require_integer(p, "p"), require_integer(k, "k")
    if degree < 1:
        raise ArgumentError(f"k must be 1 or more, not {number_text(degree)}.")
    prime, exponent = _prime_power(order)
    if exponent > 1 and degree > 1:
        raise NotAFieldError(
            f"With a degree k, p must be a prime, but {number_text(order)} is a power of "
            f"{prime}. Write GF({prime}, {number_text(exponent * degree)})."
        )
    degree *= exponent
    check_order(prime, degree)
    ground = prime_field(prime)
    if modulus is None:
        if degree == 1:
            return ground
        terms = [ground(c) for c in default_modulus(prime, degree)[:-1]]
        return extension(ground, terms, "x" if name is None else name)
    polynomial, letter = _read_modulus(modulus, ground)
    found = len(polynomial) - 1
    if found < 1 or degree not in (1, found):
        raise ArgumentError(
            f"The modulus must have degree {degree}, but modulo {number_text(prime)} it is "
            f"{polynomials.show(polynomial, letter)}."
        )
    if found == 1:
        return ground
    return checked_extension(ground, polynomial, letter if name is None else name)


def _prime_power(order: int) -> tuple[int, int]:
    limits.check("order_bits", (order - 1).bit_length(), "The size in bits of the field")
    base, exponent, index = fmpz(order), 1, 2
    while base > 1 and base.is_perfect_power():
        while (root := base.root(index)) ** index != base:
            index += 1
        base, exponent = root, exponent * index
    limits.check("prime_bits", base.bit_length(), "The size in bits of p")
    if not _is_prime(int(base)):
        factor = next((d for d in range(2, 1000) if order > d and order % d == 0), None)
        raise NotAFieldError(
            f"The order of a finite field is a prime or a power of one, and "
            f"{number_text(order)} is neither{f': {factor} divides it' if factor else ''}."
        )
    return int(base), exponent


@lru_cache(maxsize=256)
def _is_prime(number: int) -> bool:
    """FLINT proves its answer."""
    return number > 1 and bool(fmpz(number).is_prime())


def _read_modulus(modulus: object, ground: Field) -> tuple[Polynomial, str]:
    from quadext.fields.reading.polynomials import read_polynomial  # For a quick start.

    prime = ground.characteristic
    if isinstance(modulus, str) and re.fullmatch(r"0[xX][0-9a-fA-F]+", modulus.strip()):
        modulus = int(modulus, 16)
    if as_rational(modulus) is not None:
        number = require_count(modulus, "A modulus given by its digits")
        limits.check("order_bits", number.bit_length() - prime.bit_length(), "The modulus's size")
        modulus = split_digits(number, prime, number.bit_length())[::-1]
    polynomial, letter = read_polynomial(modulus, ground)
    return polynomials.trim(polynomial), letter or "x"


@checked
@unobserved()
def cheap_tau(field: Field, beta: Scalar | None = None) -> Element:
    """A τ with small and few coordinates, for which ``x² + βx + τ`` is irreducible over `field`.

    β is 0 by default, or 1 in characteristic 2.

    >>> cheap_tau(GF(2**31 - 1)), cheap_tau(GF(2**8))
    (1, x^5)
    """
    require_finite(field)
    b = _beta(field, beta)
    if field.characteristic != 2:
        return next(tau for tau in _small_elements(field) if not (b * b - 4 * tau).is_square())
    if not b:
        raise NotAFieldError(
            f"Every element of {field} is a square, as in any finite field of characteristic 2, "
            "so x^2 + τ always has a root. Use beta=1."
        )
    # There is a root exactly when τ/β² has trace 0, and the trace is not 0 on a whole basis.
    weight = b**-2
    return next(tau for tau in field.basis() if _has_trace_one(tau * weight))


def _has_trace_one(a: Element) -> bool:
    return bool(raw.trace() if isinstance(raw := to_flint(a), fq_default) else a)


def _beta(field: Field, beta: Scalar | None) -> Element:
    return field(int(field.characteristic == 2) if beta is None else beta)


def _small_elements(field: Field) -> Iterator[Element]:
    """±1, the generators, and then their sums with growing constants."""
    prime = field.characteristic
    for size in range(min(prime, 1 << 16)):
        for monomial in (field.zero, *reversed(field.gens)):
            yield from (-(monomial + size), monomial + size)
    yield from map(field.from_int, count(prime))


@checked
@unobserved()
def quadratic_tower(
    base: Field, height: int, beta: Scalar | None = None, names: Sequence[str] | None = None
) -> Field:
    """`height` quadratic steps ``x² + βx + τ`` on a finite field, each with its `cheap_tau`.

    >>> quadratic_tower(GF(2**31 - 1), 2, names=["i", "u"])
    GF(2147483647^4, i^2 + 1, u^2 - i - 2)
    """
    field, height = require_finite(base, "base"), require_count(height, "height")
    check_order(field.characteristic, field.degree << min(height, 1000))
    letters = names.replace(",", " ").split() if isinstance(names, str) else names
    if letters is not None and (
        not isinstance(letters, Sequence) or len(list(islice(letters, height + 1))) != height
    ):
        raise ArgumentError(f"names must be a list of {height} names, not {brief(names)}.")
    b = _beta(field, beta)
    for level in range(height):
        field = QuadraticExtension(
            field, cheap_tau(field, b), b, letters[level] if letters else None
        )
    return field
