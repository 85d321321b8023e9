"""What the kernels of a finite field do, and the part of it that is the same for every field.

Entries and matrices are bytes, as `quadext.native.entries` lays them out. A matrix comes with its
shape. Only `product` and the kernels that just move entries take an empty one.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from quadext.native.entries import bands
from quadext.native.flat import Flat
from quadext.native.minors import Minor, smallest_singular
from quadext.native.twins.finite.blas_products import Words

E = TypeVar("E")


class FiniteField(ABC):
    def __init__(self, flat: Flat) -> None:
        self.flat, self.layout = flat, flat.layout

    @abstractmethod
    def product(self, A: bytes, rows: int, inner: int, B: bytes, columns: int) -> bytes: ...

    @abstractmethod
    def inverse_and_determinant(self, A: bytes, n: int) -> tuple[bytes, bytes] | None:
        """None if the matrix is singular."""

    @abstractmethod
    def determinant(self, A: bytes, n: int) -> bytes: ...

    @abstractmethod
    def rank(self, A: bytes, rows: int, columns: int) -> int: ...

    @abstractmethod
    def echelon(self, A: bytes, rows: int, columns: int) -> tuple[bytes, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""

    @abstractmethod
    def characteristic(self, A: bytes, n: int) -> bytes:
        """The characteristic polynomial as one row, with the leading coefficient first."""

    def inverse(self, A: bytes, n: int) -> bytes | None:
        found = self.inverse_and_determinant(A, n)
        return None if found is None else found[0]

    def solution(self, A: bytes, rows: int, unknowns: int, B: bytes, sides: int) -> bytes | None:
        """The X with AX = B, if there is exactly one."""
        width = unknowns + sides
        form, pivots = self.echelon(self.beside([A, B], rows, [unknowns, sides]), rows, width)
        if pivots != tuple(range(unknowns)):
            return None
        return self.take(form, rows, width, range(unknowns), range(unknowns, width))

    def singular_minor(self, A: bytes, rows: int, columns: int, most: int) -> Minor | None:
        """As `smallest_singular` finds it."""
        entries = self.flat.scalars(A, rows, columns)
        grid = [entries[k : k + columns] for k in range(0, len(entries), columns)]
        return smallest_singular(grid, most, self.flat.is_zero)

    def add(self, a: bytes, b: bytes) -> bytes:
        """Entry by entry, for any number of them. So are `subtract`, `negate` and `multiply`."""
        return self.subtract(a, self.negate(b))

    def negate(self, a: bytes) -> bytes:
        return self.subtract(bytes(len(a)), a)

    def subtract(self, a: bytes, b: bytes) -> bytes:
        layout = self.layout
        if layout.width > 8:
            prime = layout.prime.to_bytes(layout.width, "little")
            u, v, p = (
                np.frombuffer(w, "<u8").reshape(-1, layout.width // 8) for w in (a, b, prime)
            )
            words, is_negative = _difference(u, v)
            return _difference(words, _difference(0 * p, p)[0] * is_negative[:, None])[0].tobytes()
        x, y = (np.frombuffer(each, f"<u{layout.width}") for each in (a, b))
        # A negative difference wraps round, and adding p wraps it back.
        rest = x ^ y if layout.prime == 2 else x - y + (x < y) * x.dtype.type(layout.prime)
        return bytes(rest.tobytes())

    def multiply(self, factor: bytes, entries: bytes) -> bytes:
        if self.layout.has_bits:
            return entries if any(factor) else bytes(len(entries))
        return self.product(factor, 1, 1, entries, len(entries) // self.layout.size)

    def invert(self, a: bytes) -> bytes:
        """Of one entry that is not zero."""
        return self.flat.packed([~self.flat.scalars(a, 1, 1)[0]], 1, 1)

    def power(self, a: bytes, exponent: bytes) -> bytes:
        """Of one entry. The exponent is positive and little-endian."""
        (base,) = self.flat.scalars(a, 1, 1)
        return self.flat.packed([base ** int.from_bytes(exponent, "little")], 1, 1)

    def frobenius(self, a: bytes, times: int) -> bytes:
        """One entry to the power ``p^times``."""
        return self.flat.packed([self.flat.frobenius(self.flat.scalars(a, 1, 1)[0], times)], 1, 1)

    def take(
        self, A: bytes, rows: int, columns: int, down: Sequence[int], across: Sequence[int]
    ) -> bytes:
        """The submatrix on these indices."""
        if not len(down) or not len(across):
            return b""
        layout, these, those = self.layout, _indices(down), _indices(across)
        if not layout.has_bits:
            return layout.packed(layout.array(A, rows, columns)[these[:, None], those])
        octets, places = layout.octets(A, rows, columns), (those & 7).astype(np.uint8)
        return b"".join(
            layout.packed(octets[these[band, None], those >> 3] >> places & 1)
            for band in bands(len(these), len(those))
        )

    def transpose(self, A: bytes, rows: int, columns: int) -> bytes:
        layout = self.layout
        if not layout.has_bits:
            return layout.packed(layout.array(A, rows, columns).T)
        octets = layout.octets(A, rows, columns)
        strips = (octets[:, band] for band in bands(octets.shape[1], 8 * rows))
        turned = (layout.packed(np.unpackbits(s, axis=1, bitorder="little").T) for s in strips)
        return b"".join(turned)[: columns * layout.row_bytes(rows)]

    def beside(self, matrices: Sequence[bytes], rows: int, widths: Sequence[int]) -> bytes:
        layout, parts = self.layout, list(zip(matrices, widths, strict=True))
        return b"".join(
            layout.packed(np.hstack([layout.array(A, rows, width, band) for A, width in parts]))
            for band in bands(rows, sum(widths))
        )

    def entries(
        self, A: bytes, rows: int, columns: int, kind: type[E], field: object
    ) -> list[list[E]]:
        """Rows of blank objects of a plain class, with `field` set, and the entry as `raw`."""
        found = []
        for entry in self.layout.split(A, rows, columns):
            found.append(a := object.__new__(kind))
            for name, value in ("field", field), ("raw", entry):
                setattr(a, name, value)
        return [found[i * columns : (i + 1) * columns] for i in range(rows)]


def _difference(a: Words, b: Words) -> tuple[Words, NDArray[np.bool_]]:
    """Of rows of words, lowest first. It wraps round, and says where it did."""
    rest, borrows = a - b, np.zeros(len(a), np.bool_)
    for w in range(a.shape[1]):
        rest[:, w] -= borrows
        borrows = (a[:, w] < b[:, w]) | (borrows & (a[:, w] == b[:, w]))
    return rest, borrows


def _indices(given: Sequence[int]) -> NDArray[np.intp]:
    if isinstance(given, range):
        return np.arange(given.start, given.stop, given.step)
    return cast("NDArray[np.intp]", np.array(given, np.intp))
