"""GF(2^k) for a small k: an entry is one machine integer, and tables give reduced multiples."""

import numpy as np

from quadext.native.flat import Flat
from quadext.native.twins.finite.blas_products import Integers
from quadext.native.twins.finite.packed import BYTE_TABLE_FROM, LinearMap, PackedKernel, spans


class WordKernel(PackedKernel):
    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        d = flat.degree
        self.dtype = np.dtype(f"<u{1 << (self.size - 1).bit_length()}")
        self.nibbles = -(-d // 4)
        powers = self.from_bytes(self.powers_of_theta(d + 4 * self.nibbles).T)[0]
        products = powers[np.add.outer(range(4 * self.nibbles), range(d))]
        self.multiples = LinearMap(spans(products.reshape(-1, 4, d)).reshape(-1, d).T)
        """From an entry to its products with the 16 values of each nibble."""
        self.shifts = np.arange(0, d, 4, dtype=self.dtype)[:, None]
        self.offsets = 16 * np.arange(self.nibbles)[:, None]

    def from_bytes(self, planes: Integers) -> Integers:
        words: Integers = planes[0].astype(self.dtype, order="C")
        for k in range(1, self.size):
            words |= planes[k].astype(self.dtype) << 8 * k
        return words[None]

    def to_bytes(self, A: Integers) -> Integers:
        octets = np.ascontiguousarray(A[0])[..., None].view(np.uint8)[..., : self.size]
        return octets.transpose(-1, *range(A.ndim - 1))

    def _places(self, vector: Integers) -> Integers:
        """Where each nibble of each entry stands among `multiples`."""
        places: Integers = (vector >> self.shifts & 15) + self.offsets
        return places

    def scaled(self, vector: Integers, factor: int) -> Integers:
        multiples = self.multiples(np.frombuffer(factor.to_bytes(self.size, "little"), np.uint8))
        return np.bitwise_xor.reduce(multiples.take(self._places(vector)), keepdims=True)

    def add_outer(self, work: Integers, column: Integers, row: Integers) -> None:
        table, target = self.multiples(self.to_bytes(row)).T.copy(), work[:, 0]
        for places in self._places(column):
            target ^= table.take(places, axis=0)


class ByteKernel(WordKernel):
    """An entry is one byte, so the whole multiplication table is at hand."""

    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        entries = np.arange(1 << flat.degree, dtype=np.uint8)
        self.by_nibble, self.places = self.multiples(entries[None]), self._places(entries)
        self.table = np.bitwise_xor.reduce(self.by_nibble[:, self.places], axis=1)

    def scaled(self, vector: Integers, factor: int) -> Integers:
        multiples: Integers = self.table[factor]
        return multiples.take(vector)

    def add_outer(self, work: Integers, column: Integers, row: Integers) -> None:
        table, target = self.by_nibble.take(row[0], axis=0).T.copy(), work[:, 0]
        if self.nibbles == 2 and len(work) > BYTE_TABLE_FROM:
            target ^= (table[16:, None] ^ table[:16]).reshape(256, -1).take(column[0], axis=0)
            return
        for places in self.places.take(column[0], axis=1):
            target ^= table.take(places, axis=0)
