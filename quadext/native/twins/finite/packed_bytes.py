"""GF(2^k) for a large k: a plane for each byte, so that a shift by a byte is an offset.

Products are carry-less and twice as long as an entry. Only a pivot's row and column are reduced
on the way.
"""

import numpy as np

from quadext.native.flat import Flat
from quadext.native.twins.finite.blas_products import Integers
from quadext.native.twins.finite.packed import BYTE_TABLE_FROM, LinearMap, PackedKernel, spans

_SHIFTS = (1 << np.arange(8, dtype=np.uint16)).reshape(8, 1, 1)


def _nibble_multiples(vector: Integers) -> Integers:
    """The carry-less products with each low nibble and each high one: (2, 16, plane, entry)."""
    shifted = vector * _SHIFTS
    planes = np.zeros((8, len(vector) + 1, vector.shape[1]), np.uint8)
    planes[:, :-1] = shifted
    planes[:, 1:] ^= (shifted >> 8).astype(np.uint8)
    return spans(planes.reshape(2, 4, *planes.shape[1:]))


class BytePlaneKernel(PackedKernel):
    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        self.whole = flat.degree // 8
        """The planes that never need reducing."""
        self.remainder = LinearMap(self.powers_of_theta(16 * self.size)[8 * self.whole :])

    def workspace(self, A: Integers) -> Integers:
        work = np.zeros((A.shape[1], 2 * self.size, A.shape[2]), np.uint8)
        work[:, : self.size] = A.transpose(1, 0, 2)
        return work

    def reduced(self, planes: Integers) -> Integers:
        remainder = self.remainder(planes[self.whole :])
        result = remainder.transpose(-1, *range(remainder.ndim - 1)).copy()
        result[: self.whole] ^= planes[: self.whole]
        return result

    def scaled(self, vector: Integers, factor: int) -> Integers:
        size, (low, high) = self.size, _nibble_multiples(vector)
        digits = np.frombuffer(factor.to_bytes(size, "little"), np.uint8)
        # Rows one plane longer than the product, read back one plane shorter, shift row k by k.
        terms = np.zeros((size, 2 * size + 1, vector.shape[1]), np.uint8)
        terms[:, : size + 1] = low.take(digits & 15, axis=0) ^ high.take(digits >> 4, axis=0)
        skewed = terms.reshape(-1, vector.shape[1])[: 2 * size * size].reshape(size, 2 * size, -1)
        return self.reduced(np.bitwise_xor.reduce(skewed))

    def add_outer(self, work: Integers, column: Integers, row: Integers) -> None:
        low, high = _nibble_multiples(row)
        passes: list[tuple[Integers, Integers]]
        if column.size < BYTE_TABLE_FROM:
            passes = [(low, column & 15), (high, column >> 4)]
        else:
            passes = [((high[:, None] ^ low).reshape(256, *low.shape[1:]), column)]
        for table, digits in passes:
            for k, plane in enumerate(digits):
                target = work[:, k : k + self.size + 1]
                target ^= table.take(plane, axis=0)
