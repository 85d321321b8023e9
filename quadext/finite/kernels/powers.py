"""Matrix powers whose exponent has more bits than the matrix has rows."""

from __future__ import annotations

from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.kernels.schur import Multiply


def by_remainder(
    X: RawMatrix, exponent: int, charpoly: list[Element], multiply: Multiply
) -> RawMatrix:
    """``x^exponent`` modulo the characteristic polynomial has the same value at `X`."""
    field, k = X.field, arithmetic_of(X.field)
    modulus = k.polynomial([c.raw for c in reversed(charpoly)])
    x = k.polynomial([field.zero.raw, field.one.raw]) % modulus
    identity, value = RawMatrix.identity(field, X.shape[0]), RawMatrix.zeros(field, *X.shape)
    for coefficient in reversed(x.pow_mod(exponent, modulus).coeffs()):
        value = multiply(value, X) + identity.scaled(field.wrap(coefficient))
    return value
