"""Elimination from smaller inverses and products, for a matrix in general position.

Over a large prime those two are far cheaper than elimination. Each function hands any other
matrix to the field's array kernel.
"""

from collections.abc import Callable
from typing import TypeAlias

from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.shortcuts import kernel_for

Invert: TypeAlias = Callable[[RawMatrix], RawMatrix | None]
Multiply: TypeAlias = Callable[[RawMatrix, RawMatrix], RawMatrix]

_SMALLEST = 6
"""Up to this size elimination takes fewer calls."""


def inv(X: RawMatrix, invert: Invert, multiply: Multiply) -> RawMatrix | None:
    """Of ``[[P, B], [C, D]]``, by the inverses of P and of its Schur complement."""
    head, tail = range(X.shape[0] // 2), range(X.shape[0] // 2, X.shape[0])
    if (inverse := invert(X.select(head, head))) is None:
        return kernel_for(X.field).inv(X)
    C, right = X.select(tail, head), multiply(inverse, X.select(head, tail))
    if (corner := invert(X.select(tail, tail) - multiply(C, right))) is None:
        return None
    lower = -multiply(corner, multiply(C, inverse))
    upper = (inverse - multiply(right, lower)).beside(-multiply(right, corner))
    return upper.stacked(lower.beside(corner))


def det(X: RawMatrix, invert: Invert, multiply: Multiply) -> Element:
    """``det [[P, B], [C, D]] = det P · det(D − CP⁻¹B)``."""
    size = X.shape[0]
    head, tail = range(size // 2), range(size // 2, size)
    if size <= _SMALLEST or (inverse := invert(P := X.select(head, head))) is None:
        return kernel_for(X.field).det(X)
    correction = multiply(X.select(tail, head), multiply(inverse, X.select(head, tail)))
    return det(P, invert, multiply) * det(X.select(tail, tail) - correction, invert, multiply)


def rref(X: RawMatrix, invert: Invert, multiply: Multiply) -> tuple[RawMatrix, tuple[int, ...]]:
    """An invertible leading square, as large as fits, holds every pivot."""
    rows, columns = X.shape
    head = range(min(rows, columns))
    if (inverse := invert(X.select(head, head))) is None:
        return kernel_for(X.field).rref(X)
    reduced = RawMatrix.identity(X.field, len(head))
    if columns > rows:
        reduced = reduced.beside(multiply(inverse, X.select(head, range(rows, columns))))
    elif rows > columns:
        reduced = reduced.stacked(RawMatrix.zeros(X.field, rows - columns, columns))
    return reduced, tuple(head)
