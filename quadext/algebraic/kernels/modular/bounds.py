"""Proved upper bounds on the size of an answer, as logarithms to base 2.

They are summed in floats, so each ends with a whole bit of margin, millions of times their
rounding error. Sizes are in the norm of `Order.log_weights`, which bounds every coordinate.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from quadext.algebraic.factoring import basis_squares
from quadext.algebraic.kernels.orders import Order
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix, Limbs

Floats: TypeAlias = NDArray[np.float64]

_MARGIN = 1.0
_LOG_OF_ZERO = -1000.0
"""Finite, so that no operation meets an infinity. It only raises a bound."""


def log_sum(logs: Floats, axis: int) -> Floats:
    largest = logs.max(axis=axis, keepdims=True)
    # Terms are raised to 2^-100 of the largest, which keeps them from underflowing.
    total = np.exp2(np.maximum(logs - largest, -100)).sum(axis=axis)
    summed: Floats = np.log2(total) + largest.squeeze(axis)
    return summed


def logarithms(arrays: Sequence[Limbs]) -> Floats:
    """Of the size of each integer, by array and entry."""
    values, exponents = kernels.floats(arrays)
    logs: Floats = np.log2(np.abs(values) + 2.0**_LOG_OF_ZERO) + exponents
    return logs


def _values(A: IntegerMatrix, order: Order) -> Floats | None:
    """The coordinates as floats, unless sums of the squares of entries could overflow."""
    values, exponents = kernels.floats(A.coordinates)
    if (most := exponents.max()) + order.log_weights[-1] > 400:
        return None
    found: Floats = values * np.exp2(exponents) if most else values
    return found


def entry_sizes(A: IntegerMatrix, order: Order) -> Floats:
    weights = np.array(order.log_weights)
    if (values := _values(A, order)) is None:
        sizes = log_sum(logarithms(A.coordinates) + weights[:, None], 0)
    else:
        sizes = np.log2(np.exp2(weights) @ np.abs(values) + 2.0**_LOG_OF_ZERO)
    return sizes.reshape(A.rows, A.columns)


def _reduction_growth(order: Order, size: int) -> float:
    """What Hadamard's bound must gain to hold for the coordinates of a determinant.

    Read the generators as variables on the torus whose radii are the weights. There Hadamard
    bounds the determinant, and so the ℓ² norm of its weighted coefficients. Their ℓ¹ norm is at
    most the root of their number times that, and reducing by the tower does not raise it.
    """
    return sum(math.log2(size * (len(f) - 1) + 1) for f in order.polynomials) / 2


def minors(sizes: Floats, order: Order, side: int) -> float:
    """A bound on every minor with at most `side` rows."""
    lengths = (np.maximum(log_sum(2 * sizes, axis) / 2, 0) for axis in (0, 1))
    hadamard = min(np.sort(length)[-side:].sum() for length in lengths)
    return float(hadamard) + _reduction_growth(order, side) + _MARGIN


def square_minors(A: IntegerMatrix, order: Order) -> float:
    """`minors` of a square matrix, and a bit or two less for each row in a multiquadratic field.

    There a coordinate, times a root of an integer, is a signed mean over the embeddings in C. So
    Hadamard's bound in the worst embedding holds for it.
    """
    if (tables := _embeddings(order)) is None or (values := _values(A, order)) is None:
        return minors(entry_sizes(A, order), order, A.rows)
    parts, moduli = tables
    squares = moduli @ np.square(parts @ values)
    squares, ones = squares.reshape(-1, A.rows, A.rows), np.ones(A.rows)
    lengths = np.maximum((squares @ ones, ones @ squares), 1)
    by_row, by_column = (np.log2(lengths) @ ones).tolist()
    return float(max(map(min, by_row, by_column))) / 2 + _MARGIN


@lru_cache(maxsize=64)
def _embeddings(order: Order) -> tuple[Floats, Floats] | None:
    """If every η is the root of an integer: the matrix that takes coordinates to the real and the
    imaginary parts in each embedding, and the one that takes their squares to a bound on ``|a|²``.

    A part can cancel, so its rounding error e is measured against its terms. With T² the sum of
    ``|a|²`` over all embeddings, the terms add up to at most T, and so e is below 2⁻⁴⁶·T. Then
    ``(|a| + e)²`` is below ``(1 + 2⁻²⁰)|a|² + 2⁻⁷¹·T²``.
    """
    degree = order.field.degree
    if degree > 64 or order.log_weights[-1] > 200 or basis_squares(order.field) is None:
        return None
    table = np.ones((1, 1), complex)
    for ((_, constant),), _ in order.polynomials:
        root = math.sqrt(abs(constant)) * (1j if constant > 0 else 1)
        table = np.kron([[1, root], [1, -root]], table)
    moduli = (1 + 2.0**-20) * np.eye(degree) + 2.0**-71
    if not table.imag.any():
        return table.real.copy(), moduli
    return np.vstack([table.real, table.imag]), np.hstack([moduli, moduli])


def characteristic(sizes: Floats, diagonal: Floats, order: Order) -> float:
    """A bound on the coefficients of ``det(x·diag(diagonal) − A)``, with ``|x| = 1``."""
    hadamard = np.logaddexp2(log_sum(2 * sizes, 1) / 2, diagonal).sum()
    return float(hadamard) + _reduction_growth(order, len(sizes)) + _MARGIN


def product(left_sizes: Floats, largest_right: float) -> float:
    """A bound on the entries of a matrix product."""
    return max(float(log_sum(left_sizes, 1).max()) + largest_right, 0) + _MARGIN
