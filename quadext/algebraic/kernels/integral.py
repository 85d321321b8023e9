"""Between matrices over a number field and integer coordinates in its order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import cast

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from quadext.algebraic.block import RationalBlock, lcm
from quadext.algebraic.kernels.arrays import Integers, integer_array, objects
from quadext.algebraic.kernels.division import cofactor, scaled_rows
from quadext.algebraic.kernels.orders import Order, order_of
from quadext.fields.element import Element
from quadext.fields.pivots import complement
from quadext.fields.raw_matrix import RawMatrix

_ONE = fmpq(1)


@dataclass(frozen=True, eq=False)
class Cleared:
    """A matrix as ``diag(row_factors) · integers · diag(column_factors)``.

    Each method turns a result for `integers` into the result for the matrix.
    """

    order: Order
    integers: Integers
    """Indexed by coordinate, row and column."""
    row_factors: list[fmpq]
    column_factors: list[fmpq]

    def _scale(self, sign: int) -> fmpq:
        factors = self.row_factors + self.column_factors
        return math.prod((factor for factor in factors if factor != 1), start=fmpq(sign))

    def determinant(self, integers: Sequence[fmpz], sign: int = 1) -> Element[fmpq]:
        return to_element(self.order, integers, self._scale(sign))

    def adjugate(self, integers: Integers, sign: int = 1) -> RawMatrix[fmpq]:
        scale = self._scale(sign)
        by_row = [scale / factor for factor in self.column_factors]
        return _to_matrix(self.order, integers, by_row, _reciprocals(self.row_factors))

    def inverse(self, integers: Integers, divisor: Sequence[fmpz]) -> RawMatrix[fmpq]:
        by_row, by_column = map(_reciprocals, (self.column_factors, self.row_factors))
        return _to_matrix(self.order, integers, by_row, by_column, divisor)

    def product(self, right: Cleared, integers: Integers) -> RawMatrix[fmpq]:
        """For factors from `clear_factors`."""
        by_column = [right.row_factors[0] * factor for factor in right.column_factors]
        return _to_matrix(self.order, integers, self.row_factors, by_column)

    def echelon(
        self, pivots: Sequence[int], integers: Integers, divisor: Sequence[fmpz]
    ) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
        """From the entries in the pivots' rows and the other columns."""
        field, (_, height, width) = self.order.field, self.integers.shape
        free, factors = complement(width, pivots), self.column_factors
        bound = RawMatrix.zeros(field, len(pivots), len(free))
        if integers.size:
            by_row, by_column = [1 / factors[j] for j in pivots], [factors[j] for j in free]
            bound = _to_matrix(self.order, integers, by_row, by_column, divisor)
        places = [(i, j) for i in range(len(pivots)) for j in free]
        blocks: list[RationalBlock] = []
        for block in cast(Sequence[RationalBlock], bound.blocks):
            numerators = fmpz_mat(height, width)
            for place, value in zip(places, block.numerators.entries(), strict=True):
                numerators[place] = value
            for place in enumerate(() if blocks else pivots):
                numerators[place] = block.denominator
            blocks.append(RationalBlock(numerators, block.denominator))
        return RawMatrix(field, tuple(blocks)), tuple(pivots)


def _reciprocals(factors: Sequence[fmpq]) -> list[fmpq]:
    return [1 / factor for factor in factors]


def over_one_denominator(X: RawMatrix[fmpq], order: Order) -> tuple[Integers, fmpz]:
    pairs = list(zip(cast(Sequence[RationalBlock], X.blocks), order.scales, strict=True))
    denominator = lcm(block.denominator * scale for block, scale in pairs if not block.is_zero())
    entries = [a for block, scale in pairs for a in block.integers(denominator // scale)]
    return integer_array(entries).reshape(-1, *X.shape), denominator


def clear(X: RawMatrix[fmpq], rows: bool = True, columns: bool = True) -> Cleared:
    """One denominator can be far longer than each row needs, so common factors come out again."""
    order = order_of(X.field)
    integers, denominator = over_one_denominator(X, order)
    if denominator == 1:
        return Cleared(order, integers, [_ONE] * X.shape[0], [_ONE] * X.shape[1])
    contents = [[1] * length for length in X.shape]
    for side in (side for side in (0, 1) if (rows, columns)[side]):
        lines = integers.swapaxes(side + 1, 0).reshape(X.shape[side], -1).tolist()
        contents[side] = [math.gcd(*line) or 1 for line in lines]
        if max(contents[side]) > 1:
            integers = integers // np.expand_dims(integer_array(contents[side]), 1 - side)
    row_factors = [fmpq(content, denominator) for content in contents[0]]
    return Cleared(order, integers, row_factors, list(map(fmpq, contents[1])))


def clear_factors(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> tuple[Cleared, Cleared]:
    return clear(X, columns=False), clear(Y, rows=False)


def to_element(order: Order, integers: Sequence[fmpz], factor: fmpq) -> Element[fmpq]:
    pairs = zip(integers, order.scales, strict=True)
    return order.field.element(tuple(factor * (value * scale) for value, scale in pairs))


def _to_matrix(
    order: Order,
    integers: Integers,
    row_factors: Sequence[fmpq],
    column_factors: Sequence[fmpq],
    divisor: Sequence[fmpz] = (fmpz(1),),
) -> RawMatrix[fmpq]:
    """The matrix with these coordinates, its rows and columns multiplied, over `divisor`."""
    (left, by_row), (right, by_column) = map(_common_factor, (row_factors, column_factors))
    shape = len(row_factors), len(column_factors)
    if by_row:
        integers = integers * objects(by_row)[:, None]
    if by_column:
        integers = integers * objects(by_column)
    if any(divisor[1:]):
        multiplier, norm = cofactor(order, divisor)
        factor = left * right / norm
        numerators = scaled_rows(order, [c * factor.p for c in multiplier], integers)
        factor = fmpq(1, factor.q)
    else:
        factor = left * right / divisor[0]
        numerators = [fmpz_mat(*shape, each.ravel().tolist()) for each in integers]
    pairs = zip(numerators, order.scales, strict=True)
    blocks = (RationalBlock(each, shape=shape).scaled(factor * scale) for each, scale in pairs)
    return RawMatrix(order.field, _shortened(tuple(blocks), factor.q))


def _shortened(blocks: tuple[RationalBlock, ...], denominator: fmpz) -> tuple[RationalBlock, ...]:
    """In lowest terms block by block, unless a few entries show that it would gain little."""
    common = denominator
    for block in blocks:
        entries = block.numerators
        common = common.gcd(entries[0, 0]).gcd(entries[entries.nrows() - 1, entries.ncols() - 1])
        if 8 * common.bit_length() < denominator.bit_length():
            return blocks
    return tuple(block.reduced() for block in blocks)


def _common_factor(factors: Sequence[fmpq]) -> tuple[fmpq, list[fmpz]]:
    """A rational, and the coprime integers that it multiplies to give `factors`, unless all 1."""
    if all(factor == factors[0] for factor in factors):
        return factors[0], []
    common = reduce(fmpq.gcd, factors)
    return common, [(factor / common).p for factor in factors]
