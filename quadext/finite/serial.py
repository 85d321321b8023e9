"""Elements and whole matrices as the bytes that users exchange, with no padding to words."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from quadext.arguments import brief, require_count
from quadext.errors import ArgumentError, FieldMismatchError, ShapeError, located
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Table
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.block import PackedMatrix, packed
from quadext.native.entries import Layout, padded
from quadext.native.flat import Residue

Octets = NDArray[np.uint8]

_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def _is_big(byteorder: object) -> bool:
    if not isinstance(byteorder, str) or byteorder not in ("big", "little"):
        raise ArgumentError(f"byteorder must be 'big' or 'little', not {brief(byteorder)}.")
    return byteorder == "big"


def _pieces(layout: Layout) -> tuple[int, int, int]:
    """An entry is so many numbers, of so many bytes outside, and so many as it is stored."""
    if layout.prime == 2:
        return 1, -(-layout.degree // 8), layout.size
    return layout.degree, -(-layout.prime.bit_length() // 8), layout.width


def _bytes_of(data: object) -> bytes:
    if not isinstance(data, bytes | bytearray | memoryview):
        raise ArgumentError(f"from_bytes needs bytes, not {type(data).__name__}.")
    return bytes(data)


def to_bytes(a: Element, byteorder: Literal["big", "little"]) -> bytes:
    k = arithmetic_of(a.field)
    (_, length, stored), entry = _pieces(k.layout), k.entry(a.raw)
    little = b"".join(entry[start : start + length] for start in range(0, len(entry), stored))
    return little[::-1] if _is_big(byteorder) else little


def from_bytes(field: Field[Residue], data: bytes, byteorder: str) -> Element[Residue]:
    k, is_big, data = arithmetic_of(field), _is_big(byteorder), _bytes_of(data)
    count, length, stored = _pieces(k.layout)
    if len(data) != count * length:
        raise ArgumentError(
            f"An element of {field} takes {count * length} bytes, but {len(data)} came."
        )
    little = data[::-1] if is_big else data
    pieces = [little[start : start + length] for start in range(0, len(little), length)]
    numbers = [int.from_bytes(piece, "little") for piece in pieces]
    if field.characteristic == 2 and numbers[0] >= k.order:
        raise FieldMismatchError(f"The bytes have more than the {field.degree} bits of {field}.")
    if field.characteristic > 2 and max(numbers) >= field.characteristic:
        raise FieldMismatchError(
            f"Coordinate {numbers.index(max(numbers))} of the bytes is not below the "
            f"characteristic of {field}. Check the byte order."
        )
    return k.element(b"".join(piece.ljust(stored, b"\0") for piece in pieces))


def matrix_to_bytes(X: RawMatrix[Residue], byteorder: str) -> bytes:
    layout, is_big, data = arithmetic_of(X.field).layout, _is_big(byteorder), packed(X).data
    if layout.has_bits:
        data = layout.octets(data, *X.shape)[:, : -(-X.shape[1] // 8)].tobytes()
        return data.translate(_REVERSED_BITS) if is_big else data
    count, length, stored = _pieces(layout)
    if length == stored and (not is_big or layout.size == 1):
        return data
    octets = np.frombuffer(data, np.uint8).reshape(-1, count, stored)[:, :, :length]
    return (octets[:, ::-1, ::-1] if is_big else octets).tobytes()


def matrix_from_bytes(
    field: Field[Residue], data: bytes, rows: int, columns: int | None, byteorder: str
) -> RawMatrix[Residue]:
    layout, is_big, data = arithmetic_of(field).layout, _is_big(byteorder), _bytes_of(data)
    count, length, stored = _pieces(layout)
    bits, rows = (
        1 if layout.has_bits else 8 * count * length,
        require_count(rows, "The number of rows"),
    )
    field.ground.check_size(field, rows, 1)
    if columns is None:
        if not rows or len(data) % (rows * -(-bits // 8)):
            raise ShapeError(
                f"{len(data):,} bytes do not make {rows:,} equal rows over {field}, where an entry "
                f"takes {bits} bit{'s' * (bits > 1)}. Pad them, or give columns."
            )
        columns = 8 * len(data) // (rows * bits)
    columns = require_count(columns, "The number of columns")
    field.ground.check_size(field, rows, columns)
    if len(data) != (needed := rows * -(-columns * bits // 8)):
        raise ShapeError(
            f"A {rows}×{columns} matrix over {field} takes {needed:,} bytes, "
            f"but {len(data):,} came."
        )
    if layout.has_bits:
        return PackedMatrix(field, _bit_rows(layout, data, rows, columns, is_big), (rows, columns))
    octets = np.frombuffer(data, np.uint8).reshape(-1, count, length)
    little = octets[:, ::-1, ::-1] if is_big else octets
    bound = 1 << layout.degree if layout.prime == 2 else layout.prime
    if (index := _first_above(little.reshape(-1, length), bound - 1)) is not None:
        with located(lambda: Table((rows, columns), ()).place(index // count)):
            from_bytes(field, octets[index // count].tobytes(), byteorder)
    if length < stored or (is_big and layout.size > 1):
        data = padded(little, stored).tobytes()
    return PackedMatrix(field, data, (rows, columns))


def _bit_rows(layout: Layout, data: bytes, rows: int, columns: int, is_big: bool) -> bytes:
    little = data.translate(_REVERSED_BITS) if is_big else data
    octets = np.frombuffer(little, np.uint8).reshape(rows, -(-columns // 8))
    if columns % 8 and (spare := octets[:, -1] >> columns % 8).any():
        raise FieldMismatchError(
            f"Row {int((spare > 0).argmax()) + 1} has a bit past its {columns} columns. "
            "Check the number of columns, and the byte order, which here is that of the bits."
        )
    return padded(octets, layout.row_bytes(columns)).tobytes()


def _first_above(numbers: Octets, most: int) -> int | None:
    """The first row that is larger, as a little-endian number."""
    length = numbers.shape[1]
    if most + 1 == 1 << 8 * length:
        return None
    # NumPy orders bytes as text, so as big-endian numbers.
    keys = np.ascontiguousarray(numbers[:, ::-1]).view(f"S{length}")[:, 0]
    above = keys > most.to_bytes(length, "big")
    return int(above.argmax()) if above.any() else None
