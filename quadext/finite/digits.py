"""A whole matrix to and from NumPy: as a stack of its coordinates, or as integers of digits."""

from __future__ import annotations

from typing import Any

import numpy as np

from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.blas_products import Array
from quadext.finite.block import ArrayBlock
from quadext.finite.ground import ground_of
from quadext.limits import check_size


def to_planes(X: RawMatrix) -> Array:
    """For a prime of one word."""
    return np.array([block.array for block in X.blocks if isinstance(block, ArrayBlock)])


def from_planes(field: Field, planes: Array) -> RawMatrix:
    ground = ground_of(field)
    stored = np.ascontiguousarray(planes, ground.storage)
    return RawMatrix(field, tuple(ArrayBlock(ground, plane) for plane in stored))


def _integer_type(field: Field) -> Any:
    return np.int64 if field.characteristic**field.degree < 1 << 63 else object


def from_integers(field: Field, integers: Array) -> RawMatrix:
    """From integers in ``range(field.order)``."""
    ground, (rows, columns) = ground_of(field), integers.shape
    rest, blocks = integers.astype(_integer_type(field)), []
    for _ in range(field.degree):
        quotient = rest // ground.prime
        digits, rest = rest - quotient * ground.prime, quotient
        blocks.append(
            ArrayBlock(ground, digits)
            if ground.is_word
            else ground.block(rows, columns, digits.ravel().tolist())
        )
    return RawMatrix(field, tuple(blocks))


def to_integers(X: RawMatrix) -> Array:
    ground, dtype = ground_of(X.field), _integer_type(X.field)
    if ground.is_word:
        planes = to_planes(X)
    else:
        planes = np.array([list(map(int, block.values())) for block in X.blocks], object)
    total = np.zeros(X.shape, dtype)
    for plane in planes[::-1]:
        total = total * ground.prime + plane.astype(dtype).reshape(X.shape)
    return total


def from_plain_rows(field: Field, rows: Any) -> RawMatrix | None:
    """`Matrix.from_ints` in bulk, or None if some entry needs a closer look."""
    if type(rows) is np.ndarray and rows.dtype.kind in "iu":
        check_size(rows.size, 1, field.degree)
        rows = rows.tolist()
    if type(rows) is not list or not rows or any(type(row) is not list for row in rows):
        return None
    check_size(len(rows), len(rows[0]), field.degree)
    order = field.characteristic**field.degree
    if len(set(map(len, rows))) > 1 or not all(
        type(n) is int and 0 <= n < order for row in rows for n in row
    ):
        return None
    return from_integers(field, np.array(rows, _integer_type(field)))
