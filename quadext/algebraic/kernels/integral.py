"""A matrix over a number field as one over an order, and the way back for each result."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple, cast

from flint import fmpq, fmpz

from quadext.algebraic.block import RationalBlock, lcm, times
from quadext.algebraic.kernels import division
from quadext.algebraic.kernels.lowest_terms import with_suspects
from quadext.algebraic.kernels.orders import Order, order_of
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import kernels, limbs
from quadext.native.limbs import IntegerMatrix
from quadext.native.pivots import complement

_ONE = fmpz(1)


class Cleared(NamedTuple):
    """A matrix as ``diag(row_contents) · integers · diag(column_contents) / denominator``.

    Each method turns a result for `integers` into the result for the matrix.
    """

    order: Order
    integers: IntegerMatrix
    denominator: fmpz
    row_contents: Sequence[fmpz] = ()
    """Empty where all are 1, and so are those of the columns."""
    column_contents: Sequence[fmpz] = ()

    def _scale(self, sign: int) -> fmpq:
        """The determinant of the matrix over that of `integers`."""
        if self.denominator == 1:
            return fmpq(sign)
        rows = self.row_contents or [_ONE] * self.integers.rows
        start = fmpq(math.prod(self.column_contents, start=fmpz(sign)))
        return math.prod((fmpq(content, self.denominator) for content in rows), start=start)

    def determinant(self, integers: Sequence[fmpz], sign: int = 1) -> Element[fmpq]:
        return to_element(self.order, integers, self._scale(sign))

    def adjugate(self, integers: IntegerMatrix, sign: int = 1) -> RawMatrix[fmpq]:
        return self._inverse(integers, self._scale(sign), [_ONE], False)

    def inverse(
        self, integers: IntegerMatrix, divisor: Sequence[fmpz], is_adjugate: bool = True
    ) -> RawMatrix[fmpq]:
        """From the adjugate and the determinant, or else from any numerators and denominator."""
        return self._inverse(integers, fmpq(1), divisor, is_adjugate)

    def _inverse(
        self, integers: IntegerMatrix, factor: fmpq, divisor: Sequence[fmpz], is_adjugate: bool
    ) -> RawMatrix[fmpq]:
        by_row, by_column = map(_reciprocals, (self.column_contents, self.row_contents))
        factor *= self.denominator
        return _to_matrix(self.order, integers, factor, by_row, by_column, divisor, is_adjugate)

    def product(self, right: Cleared, integers: IntegerMatrix) -> RawMatrix[fmpq]:
        """For factors from `clear_factors`."""
        by_row = [fmpq(content, self.denominator) for content in self.row_contents]
        by_column = [fmpq(content, right.denominator) for content in right.column_contents]
        rest = (_ONE if by_row else self.denominator) * (_ONE if by_column else right.denominator)
        return _to_matrix(self.order, integers, fmpq(1, rest), by_row, by_column, [_ONE])

    def echelon(
        self, pivots: Sequence[int], integers: IntegerMatrix | None, divisor: Sequence[fmpz]
    ) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
        """From the entries in the pivots' rows and the other columns, unless there are none."""
        field, (_, height, width) = self.order.field, self.integers
        free, contents = complement(width, pivots), self.column_contents
        bound = RawMatrix.zeros(field, height, len(free))
        if integers is not None:
            by_row = _reciprocals(contents and [contents[j] for j in pivots])
            by_column = [fmpq(contents[j]) for j in free if contents]
            found = _to_matrix(self.order, integers, fmpq(1), by_row, by_column, divisor)
            bound = found.stacked(RawMatrix.zeros(field, height - len(pivots), len(free)))
        # A column of the identity is a window on a strip of zeros that has a 1 in its middle.
        starts = {j: height - k for k, j in enumerate(pivots)}
        starts |= {j: 2 * height + 1 + k * height for k, j in enumerate(free)}
        offsets, side = [starts[j] for j in range(width)], limbs.zeros(height)
        blocks: list[RationalBlock] = []
        for columns, denominator, *_ in blocks_of(bound.transposed()):
            middle = kernels.pack([0 if blocks else denominator])
            source = kernels.concatenate([side, middle, side, columns])
            numerators = kernels.take(source, range(height), offsets)
            blocks.append(RationalBlock(numerators, denominator, (height, width)))
        return RawMatrix(field, tuple(blocks)), tuple(pivots)


def blocks_of(X: RawMatrix[fmpq]) -> Sequence[RationalBlock]:
    return cast("Sequence[RationalBlock]", X.blocks)


def select(A: IntegerMatrix, rows: Sequence[int], columns: Sequence[int]) -> IntegerMatrix:
    if list(rows) == list(range(A.rows)) and list(columns) == list(range(A.columns)):
        return A
    starts = [i * A.columns for i in rows]
    coordinates = [kernels.take(each, starts, columns) for each in A.coordinates]
    return IntegerMatrix(coordinates, len(rows), len(columns))


def _reciprocals(integers: Sequence[fmpz]) -> list[fmpq]:
    return [fmpq(1, value) for value in integers]


def clear(X: RawMatrix[fmpq], rows: bool = True, columns: bool = True) -> Cleared:
    """One denominator can be far longer than each row needs, so common factors come out again."""
    order, (height, width) = order_of(X.field), X.shape
    pairs = list(zip(blocks_of(X), order.scales, strict=True))
    denominator = lcm([block.denominator * scale for block, scale in pairs if not block.is_zero()])
    coordinates = [block.integers(denominator // scale) for block, scale in pairs]
    contents: list[list[fmpz]] = [[], []]
    for side, (is_wanted, count, repeat) in enumerate([(rows, height, width), (columns, width, 1)]):
        if is_wanted and denominator != 1:
            common = kernels.unpack(kernels.gcds(coordinates, limbs.zeros(count), repeat))
            if max(common) > 1:
                contents[side] = [content or _ONE for content in common]
                divisors = kernels.pack(contents[side])
                coordinates = [kernels.divide(each, divisors, repeat) for each in coordinates]
    return Cleared(order, IntegerMatrix(coordinates, height, width), denominator, *contents)


def clear_factors(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> tuple[Cleared, Cleared]:
    return clear(X, columns=False), clear(Y, rows=False)


def to_element(order: Order, integers: Sequence[fmpz], factor: fmpq) -> Element[fmpq]:
    pairs = zip(integers, order.scales, strict=True)
    return order.field.element(tuple([factor * (value * scale) for value, scale in pairs]))


def _to_matrix(
    order: Order,
    integers: IntegerMatrix,
    factor: fmpq,
    by_row: Sequence[fmpq],
    by_column: Sequence[fmpq],
    divisor: Sequence[fmpz],
    is_adjugate: bool = False,
) -> RawMatrix[fmpq]:
    """The matrix with these coordinates, times all the factors, over an element of the order."""
    coordinates, rows, columns = integers
    for factors, repeat in (by_row, columns), (by_column, 1):
        if factors:
            common = reduce(fmpq.gcd, factors)
            factor *= common
            if max(coprime := [(each / common).p for each in factors]) > 1:
                packed = kernels.pack(coprime)
                coordinates = [kernels.multiply(each, packed, repeat) for each in coordinates]
    norm, excess = divisor[0], fmpz(order.field.degree == 1)
    if any(divisor[1:]):
        multiplier, norm, excess = division.cofactor(order, divisor)
        factor /= norm
        coordinates = division.scaled(order, times(multiplier, factor.p), coordinates)
        factor = 1 / fmpq(factor.q)
    else:
        factor /= norm
    blocks = []
    for numerators, scale in zip(coordinates, order.scales, strict=True):
        own = factor * scale
        blocks.append(RationalBlock(times(numerators, own.p), own.q, (rows, columns)))
    if _may_shorten(blocks, factor.q):
        blocks = [block.reduced() for block in blocks]
    elif is_adjugate:
        blocks = with_suspects(blocks, norm, excess)
    return RawMatrix(order.field, tuple(blocks))


def _may_shorten(blocks: list[RationalBlock], denominator: fmpz) -> bool:
    """Unless a few entries show that lowest terms, block by block, would gain little."""
    if (common := denominator) == 1:
        return False
    for numerators, _, (rows, columns), _ in blocks:
        corners = kernels.unpack(kernels.take(numerators, [0], [0, rows * columns - 1]))
        common = reduce(fmpz.gcd, corners, common)
        if 8 * common.bit_length() < denominator.bit_length():
            return False
    return True
