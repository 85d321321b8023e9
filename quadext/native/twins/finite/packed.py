"""Characteristic 2: entries as the bits of polynomials, and elimination by tables of multiples.

For each pivot, all multiples of its row by 4 or 8 bits are tabulated. Every other row then takes
one look-up and one XOR for each such group of bits in its multiplier.
"""

from abc import abstractmethod
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from flint import fq_default

from quadext.native.entries import padded
from quadext.native.flat import Flat
from quadext.native.twins.finite.blas_products import Integers
from quadext.native.twins.finite.kernel import Goal, Kernel, Swept, flint_array

BYTE_TABLE_FROM = 256
"""A table of 256 multiples pays once it is read as often as it has rows."""


def spans(generators: Integers) -> Integers:
    """From the axes (group, bit, …), each group's XOR of every subset, as (group, subset, …)."""
    groups, bits, *rest = generators.shape
    table = np.empty((groups, 1 << bits, *rest), generators.dtype)
    table[:, 0] = 0
    for bit in range(bits):
        size = 1 << bit
        np.bitwise_xor(table[:, :size], generators[:, bit, None], out=table[:, size : 2 * size])
    return table


class LinearMap:
    """A map that is linear over GF(2), from the image of each bit. It reads planes of bytes."""

    def __init__(self, images: Integers) -> None:
        padded = np.zeros((-(-len(images) // 8) * 8, *images.shape[1:]), images.dtype)
        padded[: len(images)] = images
        self.tables = spans(padded.reshape(-1, 8, *images.shape[1:]))
        self._joined = self.tables.reshape(-1, *images.shape[1:])
        self._offsets = 256 * np.arange(len(self.tables))[:, None]

    def __call__(self, planes: Integers) -> Integers:
        """The axes of the images come last."""
        if planes.ndim == 2 and len(planes) > 2:
            return np.asarray(np.bitwise_xor.reduce(self._joined.take(planes + self._offsets, 0)))
        total: Integers = self.tables[0].take(planes[0], axis=0)
        for k in range(1, len(planes)):
            total ^= self.tables[k].take(planes[k], axis=0)
        return total


def packed_rows(bits: Integers | Sequence[Sequence[int]]) -> Integers:
    return np.packbits(np.asarray(bits, np.uint8), axis=-1, bitorder="little")


class PackedKernel(Kernel[np.integer]):
    """Sums build up in a workspace with the axes (row, plane, column), unreduced if need be."""

    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        self.size = -(-flat.degree // 8)
        """The bytes of an entry."""
        self.to_flat, self.to_tower = (
            None if matrix is None else LinearMap(packed_rows(flint_array(matrix).T))
            for matrix in (self.flat.to_flat, self.flat.to_tower)
        )
        self.inverted = lru_cache(maxsize=256)(self._inverted_number)

    def from_bytes(self, planes: Integers) -> Integers:
        return planes

    def to_bytes(self, A: Integers) -> Integers:
        return A

    def workspace(self, A: Integers) -> Integers:
        """A new one that holds `A`."""
        return A.transpose(1, 0, 2).copy()

    def reduced(self, planes: Integers) -> Integers:
        """A new array, from a part of the workspace with its planes first."""
        return planes.copy()

    @abstractmethod
    def scaled(self, vector: Integers, factor: int) -> Integers: ...

    @abstractmethod
    def add_outer(self, work: Integers, column: Integers, row: Integers) -> None: ...

    def powers_of_theta(self, count: int) -> Integers:
        """The bytes of each."""
        powers = self.extension.powers(self.extension.context.gen(), count)
        return packed_rows([list(map(int, power.to_list())) for power in powers])

    def load(self, data: bytes, rows: int, columns: int) -> Integers:
        octets = np.frombuffer(data, np.uint8).reshape(rows, columns, -1)[:, :, : self.size]
        return self.from_bytes(_mapped(self.to_flat, octets.transpose(2, 0, 1).copy()))

    def store(self, A: Integers) -> bytes:
        octets = _mapped(self.to_tower, self.to_bytes(A)).transpose(1, 2, 0)
        return padded(octets.astype(np.uint8, copy=False), self.layout.size).tobytes()

    def _inverted_number(self, number: int) -> tuple[fq_default, int]:
        """The element with these bits, and the bits of its inverse."""
        element = self.extension.scalar([number >> k & 1 for k in range(self.flat.degree)])
        return element, sum(1 << k for k, bit in enumerate((~element).to_list()) if bit)

    def add_product(self, A: Integers, B: Integers, addend: Integers | None = None) -> Integers:
        if addend is None:
            addend = np.zeros((*A.shape[:2], B.shape[2]), A.dtype)
        work = self.workspace(addend)
        for k in range(A.shape[2]):
            self.add_outer(work, A[:, :, k], B[:, k])
        return self.reduced(work.transpose(1, 0, 2))

    def sweep(self, A: Integers, goal: Goal) -> Swept:
        work, height = self.workspace(A), A.shape[1]
        order = list(range(height))
        swept = Swept(order, [], [])
        for j in range(A.shape[2]):
            if (top := len(swept.pivots)) == height:
                break
            column = self.reduced(work[:, :, j].T)
            if not (number := int.from_bytes(column[:, top].tobytes(), "little")):
                if not len(used := np.flatnonzero(column[:, top:].any(axis=0))):
                    continue
                i = top + int(used[0])
                work[[top, i]], column[:, [top, i]] = work[[i, top]], column[:, [i, top]]
                order[top], order[i] = order[i], order[top]
                number = int.from_bytes(column[:, top].tobytes(), "little")
            pivot, inverse = self.inverted(number)
            swept.pivots.append(j)
            swept.factors.append(pivot)
            work[:, :, j] = 0
            work[top, 0, j] = 1
            # Adding (pivot + 1)/pivot times the pivot's row to itself divides it by the pivot.
            column[0, top] ^= 1
            first = top if goal is Goal.PIVOTS else 0
            multipliers = self.scaled(column[:, first:], inverse)
            self.add_outer(work[first:], multipliers, self.reduced(work[top]))
        if goal is not Goal.PIVOTS:
            A[...] = self.reduced(work.transpose(1, 0, 2))
        return swept


def _mapped(change: LinearMap | None, planes: Integers) -> Integers:
    return planes if change is None else change(planes).transpose(2, 0, 1)
