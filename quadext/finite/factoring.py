"""Factors and square roots over finite fields. FLINT finds them, and they are put in order here."""

from typing import cast

from flint import fmpz, fq_default

from quadext import limits
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.polynomials import Polynomial
from quadext.finite.arithmetic import arithmetic_of, from_flint, to_flint
from quadext.native.flat import FlintPolynomial, Residue


def check_order(prime: int, degree: int) -> None:
    limits.check("finite_degree", degree, "The degree of the finite field")
    limits.check("order_bits", degree * (prime - 1).bit_length(), "The size in bits of the field")


def flint_polynomial(field: Field, polynomial: Polynomial) -> FlintPolynomial:
    return arithmetic_of(field).flat.polynomial(list(map(to_flint, polynomial)))


def is_square(a: Element) -> bool:
    """In odd characteristic, an element is a square exactly when its norm is one in GF(p)."""
    prime = a.field.characteristic
    if prime == 2:
        return True
    raw = to_flint(a)
    norm = raw.norm() if isinstance(raw, fq_default) else fmpz(int(cast(Residue, raw)))
    return norm.jacobi(prime) >= 0


def square_root(a: Element[V]) -> Element[V] | None:
    """Of the two roots, the one with the smaller integer."""
    if not a or not is_square(a):
        return None if a else a
    root = to_flint(a).sqrt()
    return from_flint(a.field, min(root, -root, key=arithmetic_of(a.field).flat.sort_key))


def factor(polynomial: Polynomial[V]) -> list[Polynomial[V]]:
    field = polynomial[-1].field
    check_order(field.characteristic, field.degree * (len(polynomial) - 1))
    key = arithmetic_of(field).flat.sort_key
    _, factors = flint_polynomial(field, list(map(field, polynomial))).factor()
    # FLINT's order of factors is random, and messages should not be.
    ordered = sorted((f.coeffs() for f, _ in factors), key=lambda f: [key(-c) for c in f])
    return [[from_flint(field, c) for c in f] for f in ordered]
