"""The functions that build towers on any field."""

from collections.abc import Iterable

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields.contracts import V
from quadext.fields.extension import Extension, checked_extension
from quadext.fields.field import Field, Scalar, require_field
from quadext.keywords import checked


@checked
def QuadraticExtension(
    base: Field[V], tau: Scalar, beta: Scalar = 0, name: str | None = None
) -> Extension[V]:
    """`base` with a root ξ of ``x² + βx + τ``. Mind the sign: adjoining √2 is ``tau=-2``.

    >>> from quadext import QQ
    >>> QuadraticExtension(QQ, -2)
    Q(√2)
    >>> omega = QuadraticExtension(QQ, 1, beta=1, name="w").gen
    >>> omega**2, omega**3
    (-1 - w, 1)
    """
    require_field(base, "base")
    return checked_extension(base, [base(tau), base(beta), base.one], name)


@checked
def Tower(base: Field[V], polynomials: Iterable[Scalar]) -> Field[V]:
    """One step for each polynomial, whose new letter names the generator.

    >>> from quadext import QQ
    >>> Tower(QQ, ["u^2 + 1", "v^3 - (1 + u)"]).degree
    6
    """
    require_field(base, "base")
    field = base
    if isinstance(polynomials, str):
        polynomials = [polynomials]
    if not isinstance(polynomials, Iterable):
        raise ArgumentError(f"polynomials must be a list, not {brief(polynomials)}.")
    for polynomial in polynomials:
        field = field.extend(polynomial)
    return field
