"""Matrices over finite fields, packed whole in bytes, and their coordinate matrices as blocks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quadext.fields.contracts import Block, Coordinates
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import arithmetic_of, ground_of
from quadext.limits import check_size
from quadext.native.entries import bands
from quadext.native.flat import Residue


class PackedMatrix(RawMatrix[Residue]):
    """The bytes that the kernels take. Blocks are split off only for code that asks for them."""

    __slots__ = ("_blocks", "data", "shape")
    shape: tuple[int, int]

    def __init__(self, field: Field[Residue], data: bytes, shape: tuple[int, int]) -> None:
        self.field, self.data, self.shape = field, data, shape

    def __reduce__(self) -> tuple[object, ...]:
        return PackedMatrix, (self.field, self.data, self.shape)

    def _like(self, data: bytes, shape: tuple[int, int] | None = None) -> PackedMatrix:
        return PackedMatrix(self.field, data, shape or self.shape)

    @property
    def blocks(self) -> tuple[PrimeBlock, ...]:  # type: ignore[override]
        if not self.field.steps:
            return (PrimeBlock(self),)
        if not hasattr(self, "_blocks"):
            ground = self.field.ground
            planes = arithmetic_of(self.field).layout.planes(self.data, *self.shape)
            parts = map(arithmetic_of(ground).layout.packed, planes)
            self._blocks = tuple(PrimeBlock(PackedMatrix(ground, p, self.shape)) for p in parts)
        return self._blocks

    def integers(self) -> list[int]:
        """All coordinates, entry by entry."""
        check_size(*self.shape, self.field.degree)
        return arithmetic_of(self.field).layout.integers(self.data, *self.shape)

    def values(self) -> list[Coordinates[Residue]]:
        values = iter(ground_of(self.field).values_of(self.integers()))
        return list(zip(*[values] * self.field.degree, strict=True))

    def used_coordinates(self) -> frozenset[int]:
        layout = arithmetic_of(self.field).layout
        if layout.has_bits:
            return frozenset(() if self.is_zero() else (0,))
        entries = np.frombuffer(self.data, np.uint8).reshape(-1, layout.size)
        any_of_each = np.bitwise_or.reduce(entries).tobytes()
        return frozenset(k for k, c in enumerate(layout.coordinates(any_of_each)) if c)

    def uses_last_coordinate(self) -> bool:
        layout = arithmetic_of(self.field).layout
        is_first = self.data and layout.coordinates(self.data[: layout.size])[-1]
        return bool(is_first) or self.field.degree - 1 in self.used_coordinates()

    def is_zero(self) -> bool:
        return self.data == bytes(len(self.data))

    def equals(self, other: RawMatrix[Residue]) -> bool:
        return self.shape == other.shape and self.data == packed(other).data

    def __add__(self, other: RawMatrix[Residue]) -> PackedMatrix:
        return self._like(arithmetic_of(self.field).kernels.add(self.data, packed(other).data))

    def __sub__(self, other: RawMatrix[Residue]) -> PackedMatrix:
        return self._like(arithmetic_of(self.field).kernels.subtract(self.data, packed(other).data))

    def __neg__(self) -> PackedMatrix:
        return self._like(arithmetic_of(self.field).kernels.negate(self.data))

    def scaled(self, factor: Element[Residue]) -> PackedMatrix:
        # In odd characteristic, an entry is several entries of any lower field, whose products
        # are cheaper.
        if self.field.characteristic == 2:
            factor = self.field(factor)
        elif len(self.data) > 4096:
            factor = factor.narrowed()
        k = arithmetic_of(factor.field)
        return self._like(k.kernels.multiply(k.entry(factor.raw), self.data))

    def transposed(self) -> PackedMatrix:
        rows, columns = self.shape
        if columns > 64 > rows:  # A short row of bits still takes a word.
            self.field.ground.check_size(self.field, columns, rows)
        data = arithmetic_of(self.field).kernels.transpose(self.data, rows, columns)
        return PackedMatrix(self.field, data, (columns, rows))

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> PackedMatrix:
        data = arithmetic_of(self.field).kernels.take(self.data, *self.shape, rows, columns)
        return PackedMatrix(self.field, data, (len(rows), len(columns)))

    def stacked(self, *below: RawMatrix[Residue]) -> PackedMatrix:
        parts = [self, *map(packed, below)]
        shape = sum([X.shape[0] for X in parts]), self.shape[1]
        return self._like(b"".join([X.data for X in parts]), shape)

    def beside(self, *right: RawMatrix[Residue]) -> PackedMatrix:
        parts, rows = [self, *map(packed, right)], self.shape[0]
        widths = [X.shape[1] for X in parts]
        data = arithmetic_of(self.field).kernels.beside([X.data for X in parts], rows, widths)
        return self._like(data, (rows, sum(widths)))


def packed(X: RawMatrix[Residue]) -> PackedMatrix:
    if type(X) is PackedMatrix:
        return X
    parts = [block.matrix.data for block in X.blocks if isinstance(block, PrimeBlock)]
    if not X.field.steps:
        return PackedMatrix(X.field, parts[0], X.shape)
    (rows, columns), below = X.shape, arithmetic_of(X.field.ground).layout
    planes = (
        np.array([below.array(part, rows, columns, band) for part in parts])
        for band in bands(rows, columns * len(parts))
    )
    data = b"".join(map(arithmetic_of(X.field).layout.from_planes, planes))
    return PackedMatrix(X.field, data, X.shape)


class PrimeBlock(Block[Residue]):
    """A packed matrix over GF(p), for the code that is written on blocks."""

    __slots__ = ("matrix", "shape")

    def __init__(self, matrix: PackedMatrix) -> None:
        self.matrix, self.shape = matrix, matrix.shape

    def values(self) -> list[Residue]:
        return ground_of(self.matrix.field).values_of(self.matrix.integers())

    def is_zero(self) -> bool:
        return self.matrix.is_zero()

    def equals(self, other: PrimeBlock) -> bool:
        return self.matrix.equals(other.matrix)

    def __add__(self, other: PrimeBlock) -> PrimeBlock:
        return PrimeBlock(self.matrix + other.matrix)

    def __sub__(self, other: PrimeBlock) -> PrimeBlock:
        return PrimeBlock(self.matrix - other.matrix)

    def __neg__(self) -> PrimeBlock:
        return PrimeBlock(-self.matrix)

    def __matmul__(self, other: PrimeBlock) -> PrimeBlock:
        return PrimeBlock(product(self.matrix, other.matrix))

    def scaled(self, factor: Residue) -> PrimeBlock:
        if factor == 1 or factor == -1:
            return self if factor == 1 else -self
        return PrimeBlock(self.matrix.scaled(self.matrix.field.element((factor,))))

    def inverse(self) -> PrimeBlock | None:
        X = self.matrix
        data = X.data and arithmetic_of(X.field).kernels.inverse(X.data, X.shape[0])
        return None if data is None else PrimeBlock(PackedMatrix(X.field, data, X.shape))

    def transposed(self) -> PrimeBlock:
        return PrimeBlock(self.matrix.transposed())

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> PrimeBlock:
        return PrimeBlock(self.matrix.select(rows, columns))

    def stacked(self, below: Sequence[PrimeBlock]) -> PrimeBlock:
        return PrimeBlock(self.matrix.stacked(*(block.matrix for block in below)))

    @classmethod
    def combine(
        cls, weights: Sequence[Sequence[Residue]], blocks: Sequence[PrimeBlock]
    ) -> list[PrimeBlock]:
        """One product, in which all the bytes of a block are one row."""
        first, count = blocks[0].matrix, len(weights)
        k, size = arithmetic_of(first.field), len(first.data)
        left = k.layout.from_integers([int(w) for row in weights for w in row], count, len(blocks))
        right = b"".join(block.matrix.data for block in blocks)
        columns = 8 * size if k.layout.has_bits else size // k.layout.size
        sums = k.kernels.product(left, count, len(blocks), right, columns)
        rows = (sums[i * size : (i + 1) * size] for i in range(count))
        return [cls(PackedMatrix(first.field, row, first.shape)) for row in rows]


def product(X: PackedMatrix, Y: PackedMatrix) -> PackedMatrix:
    (rows, inner), columns = X.shape, Y.shape[1]
    data = arithmetic_of(X.field).kernels.product(X.data, rows, inner, Y.data, columns)
    return PackedMatrix(X.field, data, (rows, columns))
