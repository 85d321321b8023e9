"""GF(2) on packed rows, by the method of the Four Russians: a table for each byte of a row."""

import numpy as np
from numpy.typing import NDArray

from quadext.native.entries import bands
from quadext.native.twins.finite.blas import BlasKernel
from quadext.native.twins.finite.packed import spans


def _add_by_table(
    rows: NDArray[np.uint8], keys: NDArray[np.uint8], eight: NDArray[np.uint8]
) -> None:
    """To each row, those of the `eight` that the bits of its key name."""
    table = spans(eight[None])[0]
    for band in bands(len(rows), 16 * rows.shape[1]):
        rows[band] ^= table.take(keys[band], axis=0)


def _eliminate(A: NDArray[np.uint8], columns: int, upward: bool) -> list[int]:
    """In place, with pivots in the first `columns`. It gives those."""
    pivots: list[int] = []
    for byte in range(-(-columns // 8)):
        top = len(pivots)
        bits: list[int] = []
        keys, rest = A[top:, byte].copy(), A[:, byte:]
        eight = np.zeros((8, rest.shape[1]), np.uint8)
        for bit in range(min(8, columns - 8 * byte)):
            k, has_bit = len(bits), keys >> bit & 1
            if not has_bit[k:].any():
                continue
            i = k + int(has_bit[k:].argmax())
            keys ^= has_bit * keys[i]
            keys[i], lead = keys[k], rest[top + i].copy()
            rest[top + i] = rest[top + k]
            lead ^= np.bitwise_xor.reduce(eight[[b for b in bits if lead[0] >> b & 1]])
            eight[eight[:, 0] >> bit & 1 == 1] ^= lead
            eight[bit] = lead
            bits.append(bit)
        if bits:
            first = 0 if upward else top
            _add_by_table(rest[first:], rest[first:, 0].copy(), eight)
            rest[top : top + len(bits)] = eight[bits]
            pivots += [8 * byte + bit for bit in bits]
        if len(pivots) == len(A):
            break
    return pivots


class BitKernel(BlasKernel):
    """Only the characteristic polynomial is left to BLAS."""

    def product(self, A: bytes, rows: int, inner: int, B: bytes, columns: int) -> bytes:
        keys, right = self.layout.octets(A, rows, inner), self.layout.octets(B, inner, columns)
        total = np.zeros((rows, right.shape[1]), np.uint8)
        for k in range(0, inner, 8):
            _add_by_table(total, keys[:, k // 8], right[k : k + 8])
        return total.tobytes()

    def inverse_and_determinant(self, A: bytes, n: int) -> tuple[bytes, bytes] | None:
        left, diagonal = self.layout.octets(A, n, n), np.arange(n)
        both = np.hstack([left, np.zeros_like(left)])
        both[diagonal, left.shape[1] + diagonal // 8] = 1 << diagonal % 8
        if len(_eliminate(both, n, upward=True)) < n:
            return None
        return both[:, left.shape[1] :].tobytes(), self.layout.entry_of(1)

    def determinant(self, A: bytes, n: int) -> bytes:
        return self.layout.entry_of(int(self.rank(A, n, n) == n))

    def rank(self, A: bytes, rows: int, columns: int) -> int:
        return len(_eliminate(self.layout.octets(A, rows, columns).copy(), columns, upward=False))

    def echelon(self, A: bytes, rows: int, columns: int) -> tuple[bytes, tuple[int, ...]]:
        form = self.layout.octets(A, rows, columns).copy()
        pivots = _eliminate(form, columns, upward=True)
        return form.tobytes(), tuple(pivots)
