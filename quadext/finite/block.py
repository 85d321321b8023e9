"""Matrices over GF(p): NumPy arrays for a prime of one word, and FLINT's for a larger one."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, cast

import numpy as np

from quadext.fields.contracts import Block
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.blas_products import Integers
from quadext.finite.flint_types import FlintMatrix, Residue

if TYPE_CHECKING:
    from quadext.finite.ground import PrimeField


class ArrayBlock(Block[Residue]):
    """Entries in ``range(p)``, in the least unsigned type that holds p."""

    __slots__ = ("array", "ground", "shape")

    def __init__(self, ground: PrimeField, array: Integers) -> None:
        self.ground = ground
        self.array = array.astype(ground.storage, copy=False)
        self.shape = array.shape

    def _like(self, array: Integers) -> ArrayBlock:
        return ArrayBlock(self.ground, array)

    def values(self) -> list[Residue]:
        return self.ground.values_of(self.array.ravel().tolist())

    def support(self) -> list[bool]:
        return self.array.astype(np.bool_).ravel().tolist()

    def is_zero(self) -> bool:
        return not np.count_nonzero(self.array)

    def equals(self, other: ArrayBlock) -> bool:
        return np.array_equal(self.array, other.array)

    def _difference(self, minuend: Integers | int, subtrahend: Integers) -> ArrayBlock:
        """A negative difference wraps round, and adding p wraps it back."""
        prime = self.ground.storage.type(self.ground.prime)
        return self._like(minuend - subtrahend + (minuend < subtrahend) * prime)

    def __add__(self, other: ArrayBlock) -> ArrayBlock:
        return self._difference(self.array, self.ground.prime - other.array)

    def __sub__(self, other: ArrayBlock) -> ArrayBlock:
        return self._difference(self.array, other.array)

    def __neg__(self) -> ArrayBlock:
        return self._difference(0, self.array)

    def __matmul__(self, other: ArrayBlock) -> ArrayBlock:
        return self._like(_product(self.ground, self.array, other.array))

    def scaled(self, factor: Residue) -> ArrayBlock:
        if factor == 1 or factor == -1:
            return self if factor == 1 else -self
        if self.ground.prime >> 32:
            return self.combine([[factor]], [self])[0]
        products = self.array.astype(np.uint64) * int(factor)
        # NumPy divides by a constant much faster than it takes a remainder.
        return self._like(products - products // self.ground.prime * self.ground.prime)

    def inverse(self) -> ArrayBlock | None:
        inverse = flint_inverse(flint_matrix(self.ground, self.array))
        return None if inverse is None else self._like(flint_array(inverse))

    def transposed(self) -> ArrayBlock:
        return self._like(self.array.T)

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> ArrayBlock:
        down, across = np.array(rows, np.intp), np.array(columns, np.intp)
        return self._like(self.array[down[:, None], across])

    def stacked(self, below: Sequence[ArrayBlock]) -> ArrayBlock:
        return self._like(np.concatenate([self.array, *(block.array for block in below)]))

    @classmethod
    def combine(
        cls, weights: Sequence[Sequence[Residue]], blocks: Sequence[ArrayBlock]
    ) -> list[ArrayBlock]:
        ground, shape = blocks[0].ground, blocks[0].shape
        left = np.array([list(map(int, row)) for row in weights], np.uint64)
        table = np.array([block.array.ravel() for block in blocks])
        return [cls(ground, row.reshape(shape)) for row in _product(ground, left, table)]


def _product(ground: PrimeField, A: Integers, B: Integers) -> Integers:
    k = ground.residues
    return k.integers(k.product(k.from_integers(A), k.from_integers(B)))


def flint_inverse(matrix: FlintMatrix) -> FlintMatrix | None:
    try:
        return matrix.inv() if matrix.nrows() else matrix
    except ZeroDivisionError:
        return None


def flint_matrix(ground: PrimeField, A: Integers) -> FlintMatrix:
    return ground.matrix(len(A), A.shape[1], A.ravel().tolist())


def flint_array(matrix: FlintMatrix) -> Integers:
    entries = np.array(list(map(int, matrix.entries())), np.uint64)
    return entries.reshape(matrix.nrows(), matrix.ncols())


class FlintBlock(Block[Residue]):
    """An `fmpz_mod_mat`."""

    __slots__ = ("ground", "matrix", "shape")

    def __init__(self, ground: PrimeField, matrix: FlintMatrix) -> None:
        self.ground = ground
        self.matrix = matrix
        self.shape = matrix.nrows(), matrix.ncols()

    def _like(self, matrix: FlintMatrix) -> FlintBlock:
        return FlintBlock(self.ground, matrix)

    def values(self) -> list[Residue]:
        return cast("list[Residue]", self.matrix.entries())

    def is_zero(self) -> bool:
        return not self.matrix

    def equals(self, other: FlintBlock) -> bool:
        return self.matrix == other.matrix

    def __add__(self, other: FlintBlock) -> FlintBlock:
        return self._like(self.matrix + other.matrix)

    def __sub__(self, other: FlintBlock) -> FlintBlock:
        return self._like(self.matrix - other.matrix)

    def __neg__(self) -> FlintBlock:
        return self._like(-self.matrix)

    def __matmul__(self, other: FlintBlock) -> FlintBlock:
        return self._like(self.matrix * other.matrix)

    def scaled(self, factor: Residue) -> FlintBlock:
        if factor == 1 or factor == -1:
            return self if factor == 1 else -self
        return self._like(self.matrix * factor)  # type: ignore[operator]

    def inverse(self) -> FlintBlock | None:
        inverse = flint_inverse(self.matrix)
        return None if inverse is None else self._like(inverse)

    def transposed(self) -> FlintBlock:
        return self._like(self.matrix.transpose())

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> FlintBlock:
        matrix = self.matrix
        entries = [matrix[i, j] for i in rows for j in columns]
        return self._like(self.ground.matrix(len(rows), len(columns), entries))

    def stacked(self, below: Sequence[FlintBlock]) -> FlintBlock:
        blocks = (self, *below)
        entries = list(chain.from_iterable(block.values() for block in blocks))
        rows = sum(block.shape[0] for block in blocks)
        return self._like(self.ground.matrix(rows, self.shape[1], entries))


def to_planes(X: RawMatrix) -> Integers:
    """For a prime of one word."""
    return np.array([block.array for block in X.blocks if isinstance(block, ArrayBlock)])


def from_planes(field: Field[Residue], planes: Integers) -> RawMatrix[Residue]:
    ground = ground_of(field)
    stored = np.ascontiguousarray(planes, ground.storage)
    return RawMatrix(field, tuple(ArrayBlock(ground, plane) for plane in stored))


def ground_of(field: Field) -> PrimeField:
    return cast("PrimeField", field.ground)
