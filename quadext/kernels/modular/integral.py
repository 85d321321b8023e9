"""Between matrices over a number field and integer coordinates in its order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import cast

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from quadext.fields.element import Element
from quadext.fields.numbers.block import RationalBlock, lcm
from quadext.fields.raw_matrix import RawMatrix
from quadext.kernels.modular.orders import Order
from quadext.kernels.modular.residues import Integers, integer_array


@dataclass(frozen=True, eq=False)
class Cleared:
    """A matrix as ``diag(row_factors) · integers · diag(column_factors)``."""

    integers: Integers
    """Indexed by coordinate, row and column."""
    row_factors: list[fmpq]
    column_factors: list[fmpq]


def over_one_denominator(X: RawMatrix, order: Order) -> tuple[Integers, fmpz]:
    blocks = cast(Sequence[RationalBlock], X.blocks)
    pairs = list(zip(blocks, order.scales, strict=True))
    denominator = lcm(block.denominator * scale for block, scale in pairs if not block.is_zero())
    entries = chain.from_iterable(block.integers(denominator // scale) for block, scale in pairs)
    return integer_array(entries).reshape(-1, *X.shape), denominator


def clear(X: RawMatrix, order: Order, rows: bool = True, columns: bool = True) -> Cleared:
    """One denominator can be far longer than each row needs, so common factors come out again."""
    integers, denominator = over_one_denominator(X, order)
    contents = [[1] * length for length in X.shape]
    for side in (side for side in (0, 1) if denominator != 1 and (rows, columns)[side]):
        lines = np.moveaxis(integers, side + 1, 0).reshape(X.shape[side], -1).tolist()
        contents[side] = [math.gcd(*line) or 1 for line in lines]
        if max(contents[side]) > 1:
            integers = integers // np.expand_dims(integer_array(contents[side]), 1 - side)
    row_factors = [fmpq(content, denominator) for content in contents[0]]
    return Cleared(integers, row_factors, list(map(fmpq, contents[1])))


def to_element(order: Order, integers: Sequence[fmpz], factor: fmpq) -> Element:
    pairs = zip(integers, order.scales, strict=True)
    return order.field.element(tuple(factor * (value * scale) for value, scale in pairs))


def to_matrix(
    order: Order,
    coordinates: Sequence[fmpz_mat],
    row_factors: Sequence[fmpq],
    column_factors: Sequence[fmpq],
) -> RawMatrix:
    """From each coordinate matrix as one long row, with its rows and columns multiplied."""
    (left, by_row), (right, by_column) = map(_common_factor, (row_factors, column_factors))
    shape = len(by_row), len(by_column)
    if any(k != 1 for k in (*by_row, *by_column)):
        multipliers = [a * b for a in by_row for b in by_column]
        coordinates = [
            fmpz_mat([[a * k for a, k in zip(row.entries(), multipliers, strict=True)]])
            for row in coordinates
        ]
    blocks = (
        RationalBlock(row, shape=shape).scaled(left * right * scale)
        for row, scale in zip(coordinates, order.scales, strict=True)
    )
    return RawMatrix(order.field, tuple(blocks))


def _common_factor(factors: Sequence[fmpq]) -> tuple[fmpq, list[fmpz]]:
    """A rational, and the coprime integers that it multiplies to give `factors`."""
    common = factors[0]
    if all(factor == common for factor in factors):
        return common, [fmpz(1)] * len(factors)
    for factor in factors:
        common = fmpq(common.p.gcd(factor.p), common.q.lcm(factor.q))
    return common, [(factor / common).p for factor in factors]
