"""Proved upper bounds on the size of an answer, as logarithms to base 2.

They are summed in floats, so each ends with a whole bit of margin, millions of times their
rounding error. Sizes are in the norm of `Order.log_weights`, which bounds every coordinate.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from quadext.algebraic.factoring import basis_squares
from quadext.algebraic.kernels.arrays import Floats, Integers
from quadext.algebraic.kernels.orders import Order

_MARGIN = 1.0
_LOG_OF_ZERO = -1000.0
"""Finite, so that no operation meets an infinity. It only raises a bound."""


def log_sum(logs: Floats, axis: int) -> Floats:
    largest = logs.max(axis=axis, keepdims=True)
    # Terms are raised to 2^-100 of the largest, which keeps them from underflowing.
    total = np.exp2(np.maximum(logs - largest, -100)).sum(axis=axis)
    summed: Floats = np.log2(total) + largest.squeeze(axis)
    return summed


def entry_sizes(integers: Integers, order: Order) -> Floats:
    """The size of each entry, from coordinates along the first axis."""
    if integers.dtype == object:
        logs = [math.log2(abs(a)) if a else _LOG_OF_ZERO for a in integers.ravel().tolist()]
        coordinates = np.array(logs).reshape(integers.shape)
    else:
        magnitudes = np.abs(integers.astype(np.float64))
        if order.log_weights[-1] < 900:
            norms = np.exp2(order.log_weights) @ magnitudes.reshape(len(integers), -1)
            sizes: Floats = np.log2(norms + 2.0**_LOG_OF_ZERO)
            return sizes.reshape(integers.shape[1:])
        coordinates = np.log2(magnitudes + 2.0**_LOG_OF_ZERO)
    return log_sum(coordinates + order.log_weights[:, None, None], 0)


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


def square_minors(A: Integers, sizes: Floats, order: Order) -> float:
    """`minors` of a square matrix, and a bit or two less for each row in a multiquadratic field.

    There a coordinate, times a root of an integer, is a signed mean over the embeddings in C. So
    Hadamard's bound in the worst embedding holds for it.
    """
    if (embeddings := _embeddings(order)) is None or A.dtype == object:
        return minors(sizes, order, A.shape[1])
    values = np.abs(embeddings @ A.reshape(len(A), -1).astype(np.float64)).reshape(A.shape)
    # A sum can cancel, so its rounding error is measured against its terms.
    squares = np.square(values + np.exp2(np.maximum(sizes, 0) - 36))
    by_row, by_column = (np.log2(np.maximum(squares.sum(axis=k), 1)).sum(axis=1) for k in (1, 2))
    return float(np.minimum(by_row, by_column).max()) / 2 + _MARGIN


@lru_cache(maxsize=64)
def _embeddings(order: Order) -> NDArray[np.inexact] | None:
    """The value of each basis element in each embedding, if every η is the root of an integer."""
    if basis_squares(order.field) is None or order.field.degree > 64 or order.log_weights[-1] > 200:
        return None
    table: NDArray[np.inexact] = np.ones((1, 1))
    for ((_, constant),), _ in order.polynomials:
        root = math.sqrt(abs(constant)) * (1j if constant > 0 else 1)
        table = np.kron([[1, root], [1, -root]], table)
    return table


def characteristic(sizes: Floats, diagonal: Floats, order: Order) -> float:
    """A bound on the coefficients of ``det(x·diag(diagonal) − A)``, with ``|x| = 1``."""
    hadamard = np.logaddexp2(log_sum(2 * sizes, 1) / 2, diagonal).sum()
    return float(hadamard) + _reduction_growth(order, len(sizes)) + _MARGIN


def product(left_sizes: Floats, largest_right: float) -> float:
    """A bound on the entries of a matrix product."""
    return max(float(log_sum(left_sizes, 1).max()) + largest_right, 0) + _MARGIN
