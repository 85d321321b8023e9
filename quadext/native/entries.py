"""How a matrix over a finite field lies in bytes.

An entry is its coordinates in the tower, lowest first and each little-endian, and a matrix is its
rows one after another. In characteristic 2 a coordinate is one bit. Over GF(2) itself a row is
padded with zeros to whole words, and otherwise each entry is. An element is a 1×1 matrix.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.generic]
"""Of unsigned integers, or of plain bytes where NumPy has no integer that wide."""

_BAND_ENTRIES = 1 << 22


def bands(rows: int, columns: int) -> Iterator[slice]:
    """The rows, a few million entries at a time, so that what is unpacked stays small."""
    height = max(_BAND_ENTRIES // max(columns, 1), 1) if columns else rows or 1
    return (slice(top, min(top + height, rows)) for top in range(0, rows, height))


def join_digits(digits: Sequence[int], base: int) -> int:
    number = 0
    for digit in reversed(digits):
        number = number * base + digit
    return number


def split_digits(number: int, base: int, count: int) -> list[int]:
    digits = []
    for _ in range(count):
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits


def _dtype(size: int) -> np.dtype[np.generic]:
    return np.dtype(f"<u{size}" if size in (1, 2, 4, 8) else f"V{size}")


class Layout:
    def __init__(self, prime: int, degree: int) -> None:
        self.prime, self.degree = prime, degree
        self.has_bits = prime == 2 and degree == 1
        bits = prime.bit_length()
        self.width = 1 if bits <= 8 else 4 if bits <= 31 else 8 * -(-bits // 64)
        """The bytes of a coordinate, unless p is 2."""
        self.size = self.width * degree
        """The bytes of an entry that stands alone."""
        if prime == 2:
            is_short = 1 < degree <= 32
            self.size = 1 << ((degree - 1) // 8).bit_length() if is_short else 8 * -(-degree // 64)
        self.dtype = _dtype(1 if self.has_bits else self.size)
        self.is_number = prime == 2 or degree == 1
        """Whether the bytes of an entry are those of its number."""

    def row_bytes(self, columns: int) -> int:
        return 8 * -(-columns // 64) if self.has_bits else columns * self.size

    def entry(self, coordinates: Sequence[int]) -> bytes:
        if self.prime == 2:
            return join_digits(coordinates, 2).to_bytes(self.size, "little")
        return b"".join([c.to_bytes(self.width, "little") for c in coordinates])

    def coordinates(self, entry: bytes) -> list[int]:
        if self.prime == 2:
            number = int.from_bytes(entry, "little")
            return [number >> k & 1 for k in range(self.degree)]
        width = self.width
        return [int.from_bytes(entry[k : k + width], "little") for k in range(0, len(entry), width)]

    def entry_of(self, number: int) -> bytes:
        """Its coordinates are the base-p digits of the number."""
        if self.is_number:
            return number.to_bytes(self.size, "little")
        return self.entry(split_digits(number, self.prime, self.degree))

    def number(self, entry: bytes) -> int:
        if self.is_number:
            return int.from_bytes(entry, "little")
        return join_digits(self.coordinates(entry), self.prime)

    def joined(self, entries: Sequence[bytes], columns: int) -> bytes:
        data = b"".join(entries)
        if not self.has_bits or not data:
            return data
        return self.packed(np.frombuffer(data[::8], np.uint8).reshape(-1, columns))

    def split(self, data: bytes, rows: int, columns: int) -> list[bytes]:
        if self.has_bits:
            data = self.array(data, rows, columns).astype("<u8").tobytes()
        return [data[k : k + self.size] for k in range(0, len(data), self.size)]

    def octets(self, data: bytes, rows: int, columns: int) -> NDArray[np.uint8]:
        """A row of bytes for each row."""
        return np.frombuffer(data, np.uint8).reshape(rows, self.row_bytes(columns))

    def array(self, data: bytes, rows: int, columns: int, band: slice = slice(None)) -> Array:
        """An item for each entry of these rows. It may be a view."""
        if self.has_bits:
            octets = self.octets(data, rows, columns)[band]
            return np.unpackbits(octets, axis=1, count=columns, bitorder="little")
        return np.frombuffer(data, self.dtype).reshape(rows, columns)[band]

    def packed(self, array: Array) -> bytes:
        """The inverse of `array`, for integers of any type."""
        array = array.astype(self.dtype, copy=False)
        if self.has_bits:
            octets = np.packbits(array.view(np.uint8), axis=1, bitorder="little")
            return padded(octets, self.row_bytes(array.shape[1])).tobytes()
        return array.tobytes()

    def planes(self, data: bytes, rows: int, columns: int) -> Array:
        """With the axes (coordinate, row, column)."""
        if self.has_bits:
            return self.array(data, rows, columns)[None]
        if self.prime > 2:
            coordinates = np.frombuffer(data, _dtype(self.width))
            return coordinates.reshape(rows, columns, self.degree).transpose(2, 0, 1)
        bits = np.unpackbits(np.frombuffer(data, np.uint8), bitorder="little")
        return bits.reshape(rows, columns, 8 * self.size)[:, :, : self.degree].transpose(2, 0, 1)

    def from_planes(self, planes: Array) -> bytes:
        if self.has_bits:
            return self.packed(planes[0])
        entries = planes.transpose(1, 2, 0).astype(_dtype(self.width), "C")
        if self.prime > 2:
            return entries.tobytes()
        bits = padded(entries.view(np.uint8), 8 * self.size)
        return np.packbits(bits, bitorder="little").tobytes()

    def integers(self, data: bytes, rows: int, columns: int) -> list[int]:
        """All coordinates, entry by entry."""
        if self.width > 8:
            return self.coordinates(data)
        found: list[int] = self.planes(data, rows, columns).transpose(1, 2, 0).ravel().tolist()
        return found

    def from_integers(self, integers: Sequence[int], rows: int, columns: int) -> bytes:
        if self.width > 8:
            return self.entry(integers)
        entries = np.array(integers, _dtype(self.width)).reshape(rows, columns, self.degree)
        return self.from_planes(entries.transpose(2, 0, 1))


def padded(octets: NDArray[np.uint8], length: int) -> NDArray[np.uint8]:
    """With zeros at the end of its last axis, up to this length."""
    if octets.shape[-1] == length:
        return octets
    longer = np.zeros((*octets.shape[:-1], length), np.uint8)
    longer[..., : octets.shape[-1]] = octets
    return longer
