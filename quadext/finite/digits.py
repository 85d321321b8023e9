"""Elements and whole matrices as integers, whose base-p digits are their coordinates."""

from typing import cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from quadext.arguments import require_integer
from quadext.errors import ArgumentError, FieldMismatchError
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.block import ArrayBlock, ground_of, to_planes
from quadext.finite.element import byte_layout, split_digits
from quadext.finite.flint_types import Residue
from quadext.finite.labels import number_text
from quadext.limits import check_size


def from_int(field: Field[V], number: int) -> Element[V]:
    number = require_integer(number, "The number for from_int")
    arithmetic = arithmetic_of(field)
    if not 0 <= number < arithmetic.order:
        raise FieldMismatchError(
            f"The integers of {field} run from 0 to {number_text(arithmetic.order - 1)}, "
            f"but {number_text(number)} came."
        )
    digits = split_digits(number, field.characteristic, field.degree)
    return field.wrap(arithmetic.from_integers(digits))


def from_bytes(field: Field[V], data: bytes, byteorder: str) -> Element[V]:
    base, length = byte_layout(field, byteorder)
    if not isinstance(data, bytes | bytearray | memoryview):
        raise ArgumentError(f"from_bytes needs bytes, not {type(data).__name__}.")
    if len(data := bytes(data)) != length:
        raise ArgumentError(f"An element of {field} takes {length} bytes, but {len(data)} came.")
    number = int.from_bytes(data, "big" if byteorder == "big" else "little")
    digits = split_digits(number, base, field.degree)
    if number >= base**field.degree:
        raise FieldMismatchError(f"The bytes have more than the {field.degree} bits of {field}.")
    if max(digits) >= field.characteristic:
        raise FieldMismatchError(
            f"Coordinate {digits.index(max(digits))} of the bytes is not below the "
            f"characteristic of {field}. Check the byte order."
        )
    return field.wrap(arithmetic_of(field).from_integers(digits))


def _integer_type(field: Field) -> DTypeLike:
    return np.int64 if field.characteristic**field.degree < 1 << 63 else object


def from_integers(field: Field, integers: NDArray[np.integer | np.object_]) -> RawMatrix[Residue]:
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
    return RawMatrix(cast("Field[Residue]", field), tuple(blocks))


def to_integers(X: RawMatrix) -> NDArray[np.integer | np.object_]:
    ground, dtype = ground_of(X.field), _integer_type(X.field)
    if ground.is_word:
        planes = to_planes(X)
    else:
        blocks = cast("RawMatrix[Residue]", X).blocks
        planes = np.array([list(map(int, block.values())) for block in blocks], dtype)
    total = np.zeros(X.shape, dtype)
    for plane in planes[::-1]:
        total = total * ground.prime + plane.astype(dtype).reshape(X.shape)
    return total


def from_plain_rows(field: Field, rows: object) -> RawMatrix[Residue] | None:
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


def to_rows(X: RawMatrix) -> list[list[int]]:
    rows: list[list[int]] = to_integers(X).tolist()
    return rows
