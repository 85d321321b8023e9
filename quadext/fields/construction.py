"""The functions that build towers."""

from __future__ import annotations

from collections.abc import Iterable

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.arguments import brief, require_count
from quadext.errors import ArgumentError
from quadext.fields.extension import Extension, checked_extension
from quadext.fields.field import Field, Scalar, require_field
from quadext.keywords import checked


@checked
def QuadraticExtension(
    base: Field, tau: Scalar, beta: Scalar = 0, name: str | None = None
) -> Extension:
    """`base` with a root ξ of ``x² + βx + τ``. Mind the sign: adjoining √2 is ``tau=-2``.

    >>> QuadraticExtension(QQ, -2)
    Q(√2)
    >>> omega = QuadraticExtension(QQ, 1, beta=1, name="w").gen
    >>> omega**2, omega**3
    (-1 - w, 1)
    """
    require_field(base, "base")
    return checked_extension(base, [base(tau), base(beta), base.one], name)


@checked
def Tower(base: Field, polynomials: Iterable[Scalar]) -> Field:
    """One step for each polynomial, whose new letter names the generator.

    >>> Tower(QQ, ["u^2 + 1", "v^3 - (1 + u)"]).degree
    6
    """
    field = require_field(base, "base")
    if isinstance(polynomials, str):
        polynomials = [polynomials]
    if not isinstance(polynomials, Iterable):
        raise ArgumentError(f"polynomials must be a list, not {brief(polynomials)}.")
    for polynomial in polynomials:
        field = field.extend(polynomial)
    return field


@checked
def MultiquadraticField(*radicands: Scalar) -> Field:
    """Q with the square root of each rational. A root that is already there adds no step.

    >>> MultiquadraticField(2, 3, 6, -1)
    Q(√2, √3, i)
    """
    if len(radicands) == 1 and isinstance(radicands[0], list | tuple):
        radicands = tuple(radicands[0])
    field: Field = QQ
    for radicand in radicands:
        field = field.adjoin_sqrt(QQ(radicand))
    return field


@checked
def RootTower(q: Scalar, m: int) -> Field:
    """``Q(q^(1/2^m))``, as `m` square roots, each of the one before.

    Raises `NotAFieldError` where a step would not be proper, as for ``q = 4`` or ``q = -4``.

    >>> RootTower(2, 3).gen**8
    2
    """
    height = require_count(m, "m")
    limits.check("tower_degree", 1 << min(height, 1000), "The degree of the field")
    field: Field = QQ
    radicand = QQ(q)
    for _ in range(height):
        field = QuadraticExtension(field, -radicand)
        radicand = field.gen
    return field
