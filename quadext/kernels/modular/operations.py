"""The modular method's operations on matrices over a number field."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from flint import fmpq, fmpz_mat

from quadext.fields.element import Element
from quadext.fields.numbers.block import RationalBlock
from quadext.fields.raw_matrix import RawMatrix
from quadext.kernels.modular import bounds, stacks, systems
from quadext.kernels.modular.images import Image, Images
from quadext.kernels.modular.integral import Cleared, clear, to_element, to_matrix
from quadext.kernels.modular.orders import Order, order_of
from quadext.kernels.modular.profile import profiles
from quadext.kernels.modular.residues import Integers, Limbs, integer_array
from quadext.kernels.modular.rings import Batch
from quadext.kernels.modular.systems import Solution
from quadext.kernels.permutations import permutation_sign

T = TypeVar("T")

_ONE = fmpq(1)


def _product_image(batch: Batch, A: Limbs, B: Limbs) -> Image | None:
    ring = batch.ring()
    return Image.of(batch, ring, ring.matmul(ring.embed(A), ring.embed(B)))


def matmul(X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    order = order_of(X.field)
    left, right = clear(X, order, columns=False), clear(Y, order, rows=False)
    sizes = [bounds.entry_sizes(side.integers, order) for side in (left, right)]
    entries = sizes[0].size + sizes[1].size + X.shape[0] * Y.shape[1]
    images = Images(order, bounds.product(sizes[0], float(sizes[1].max())), entries)
    images.collect(_product_image, Limbs(left.integers), Limbs(right.integers))
    column_factors = [right.row_factors[0] * factor for factor in right.column_factors]
    return _reduced(to_matrix(order, images.integers()[0], left.row_factors, column_factors))


def _reduced(X: RawMatrix) -> RawMatrix:
    blocks = (block.shortened() for block in X.blocks if isinstance(block, RationalBlock))
    return RawMatrix(X.field, tuple(blocks))


def _others(length: int, taken: Sequence[int]) -> list[int]:
    return sorted(set(range(length)).difference(taken))


def _solve_on(
    order: Order, A: Integers, pivots: tuple[list[int], list[int]], free: list[int], answer: bool
) -> Solution | None:
    """The columns `free` as combinations of the pivot columns, if they are such."""
    rows, columns = pivots
    if not rows:
        return None if A[:, :, free].any() else Solution([], [])
    system = A[:, rows + _others(A.shape[1], rows)][:, :, columns + free]
    return systems.solve(order, system, len(rows), answer)


def _with_row_order(
    order: Order, A: Integers, work: Callable[[Integers, bool], T | None]
) -> tuple[T, list[int]] | None:
    """`work` on the rows in an order with no zero leading minor. None proves `A` singular."""
    size = A.shape[1]
    if A[:, 0, 0].any() and (result := work(A, False)) is not None:
        return result, list(range(size))
    for rows, columns in profiles(Limbs(A), order):
        if len(rows) == size:
            result = work(A[:, rows], True)
            assert result is not None
            return result, rows
        dependent = _others(size, columns)[0]
        if _solve_on(order, A, (rows[:dependent], columns[:dependent]), [dependent], False):
            break
    return None


def _scale_of(cleared: Cleared, rows: Sequence[int]) -> fmpq:
    """The determinant over that of the integers with their rows in this order."""
    factors = cleared.row_factors + cleared.column_factors
    return math.prod((f for f in factors if f != 1), start=fmpq(permutation_sign(rows)))


def det(X: RawMatrix) -> Element:
    order = order_of(X.field)
    cleared = clear(X, order)
    found = _with_row_order(order, cleared.integers, lambda *a: systems.determinant(order, *a))
    return to_element(order, found[0], _scale_of(cleared, found[1])) if found else X.field.zero


def _inverse_as_fraction(X: RawMatrix, needs_adjugate: bool) -> tuple[RawMatrix, Element] | None:
    order, size = order_of(X.field), X.shape[0]
    cleared = clear(X, order)
    found = _with_row_order(
        order, cleared.integers, lambda A, known: systems.invert(order, A, known, needs_adjugate)
    )
    if found is None:
        return None
    solution, rows = found
    numerators = solution.numerators
    if rows != sorted(rows):
        places = (np.arange(size)[:, None] * size + np.argsort(rows)).ravel().tolist()
        numerators = [_picked(row, places) for row in numerators]
    scale = _scale_of(cleared, rows) if needs_adjugate else _ONE
    by_row, by_column = (
        [1 / f for f in fs] for fs in (cleared.column_factors, cleared.row_factors)
    )
    matrix = to_matrix(order, numerators, [scale * f for f in by_row], by_column)
    return matrix, to_element(order, solution.denominator, scale)


def _picked(row: fmpz_mat, places: list[int]) -> fmpz_mat:
    entries = row.entries()
    return fmpz_mat(1, len(places), [entries[k] for k in places])


def inv_den(X: RawMatrix) -> tuple[RawMatrix, Element] | None:
    return _inverse_as_fraction(X, needs_adjugate=True)


def inv(X: RawMatrix) -> RawMatrix | None:
    found = _inverse_as_fraction(X, needs_adjugate=False)
    return found and _reduced(found[0].scaled(found[1].inverse()))


def rank(X: RawMatrix) -> int:
    order = order_of(X.field)
    A = clear(X, order).integers
    if X.shape[0] < X.shape[1]:
        A = A.swapaxes(1, 2)
    width = A.shape[2]
    return next(
        len(columns)
        for rows, columns in profiles(Limbs(A), order)
        if len(columns) == width
        or _solve_on(order, A, (rows, columns), _others(width, columns), False)
    )


def rref(X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
    order, width = order_of(X.field), X.shape[1]
    cleared = clear(X, order)
    A, factors = cleared.integers, cleared.column_factors
    for rows, pivots in profiles(Limbs(A), order):
        free = _others(width, pivots)
        solution = _solve_on(order, A, (rows, pivots), free, True) if free else Solution([], [])
        if solution is None:
            continue
        if not solution.numerators:
            return _echelon(X, pivots, free, RawMatrix.zeros(X.field, len(pivots), len(free)))
        # An unlucky prime can pass over a pivot. Then a column depends on a later one.
        later = np.argwhere(np.greater.outer(pivots, free).ravel())[:, 0].tolist()
        if not any(row[0, k] for row in solution.numerators for k in later):
            by_row, by_column = [1 / factors[j] for j in pivots], [factors[j] for j in free]
            bound = to_matrix(order, solution.numerators, by_row, by_column)
            divide = to_element(order, solution.denominator, _ONE).inverse()
            return _echelon(X, pivots, free, _reduced(bound.scaled(divide)))
    raise AssertionError("The primes end with an exception.")


def _echelon(
    X: RawMatrix, pivots: list[int], free: list[int], bound: RawMatrix
) -> tuple[RawMatrix, tuple[int, ...]]:
    """The matrix of the shape of `X` with unit pivot columns and `bound` in the free ones."""
    height, width = X.shape
    places = [i * width + j for i in range(len(pivots)) for j in free]
    blocks = []
    for block in bound.blocks:
        assert isinstance(block, RationalBlock)
        numerators = fmpz_mat(1, height * width)
        for place, value in zip(places, block.numerators.entries(), strict=True):
            numerators[0, place] = value
        for i, j in enumerate(() if blocks else pivots):
            numerators[0, i * width + j] = block.denominator
        blocks.append(RationalBlock(numerators, block.denominator, X.shape))
    return RawMatrix(X.field, tuple(blocks)), tuple(pivots)


def _charpoly_image(batch: Batch, A: Limbs, denominators: Limbs, product: int) -> Image | None:
    ring = batch.ring()
    moduli, stack = ring.moduli, ring.embed(A)
    clearing = moduli.of(product)
    if product != 1:
        by_row = np.broadcast_to(denominators.residues(moduli), (len(stack), A.shape[1]))
        inverses = moduli.inverses(moduli.reduce(by_row.copy()))
        stack = ring.reduce(stack * inverses[:, None, None, :, None])
    coefficients = stacks.characteristic_polynomial(ring, stack)
    coefficients = ring.reduce(coefficients * clearing.reshape(-1, 1, 1, 1, 1))
    return Image.of(batch, ring, coefficients, lucky=list(clearing != 0))


def charpoly(X: RawMatrix) -> list[Element]:
    """Times the product of the rows' denominators, its coefficients are integral."""
    order, size = order_of(X.field), X.shape[0]
    cleared = clear(X, order, columns=False)
    A, denominators = cleared.integers, [int(factor.q) for factor in cleared.row_factors]
    if any(factor.p != 1 for factor in cleared.row_factors):
        A = A * np.array([[int(factor.p)] for factor in cleared.row_factors], dtype=object)
    diagonal, product = np.array(list(map(math.log2, denominators))), math.prod(denominators)
    bound = bounds.characteristic(bounds.entry_sizes(A, order), diagonal, order)
    images = Images(order, bound, size * size * (1 + math.isqrt(size) // 2))
    images.collect(_charpoly_image, Limbs(A), Limbs(integer_array(denominators)), product)
    coefficients = zip(*(row.entries() for row in images.integers()[0]), strict=True)
    return [to_element(order, integers, fmpq(1, product)) for integers in coefficients][::-1]
