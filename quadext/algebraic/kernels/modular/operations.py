"""The modular method's operations on matrices over a number field."""

import math
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np
from flint import fmpq, fmpz

from quadext.algebraic.kernels.arrays import Integers, integer_array
from quadext.algebraic.kernels.integral import Cleared, clear, clear_factors, to_element
from quadext.algebraic.kernels.modular import bounds, stacks, systems
from quadext.algebraic.kernels.modular.float_residues import Limbs
from quadext.algebraic.kernels.modular.images import Image, Images
from quadext.algebraic.kernels.modular.rank_profile import profiles
from quadext.algebraic.kernels.modular.rings import Batch
from quadext.algebraic.kernels.modular.systems import EXISTS, Solution
from quadext.algebraic.kernels.orders import Order
from quadext.fields.element import Element
from quadext.fields.pivots import complement, permutation_sign
from quadext.fields.raw_matrix import RawMatrix

T = TypeVar("T")


def _product_image(batch: Batch, A: Limbs, B: Limbs) -> Image | None:
    ring = batch.ring()
    return Image.of(batch, ring, ring.matmul(ring.embed(A), ring.embed(B)))


def matmul(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> RawMatrix[fmpq]:
    left, right = clear_factors(X, Y)
    sizes = [bounds.entry_sizes(side.integers, side.order) for side in (left, right)]
    entries = sizes[0].size + sizes[1].size + X.shape[0] * Y.shape[1]
    images = Images(left.order, bounds.product(sizes[0], float(sizes[1].max())), entries)
    images.collect(_product_image, Limbs(left.integers), Limbs(right.integers))
    return left.product(right, images.integers())


def _solve_on(
    X: Cleared, rows: list[int], pivots: list[int], free: list[int], needs_answer: bool
) -> Solution | None:
    """The columns `free` as combinations of the pivot columns, if they are such."""
    A = X.integers
    if not rows or not free:
        return None if A[:, :, free].any() else EXISTS
    system = A[:, rows + complement(A.shape[1], rows)][:, :, pivots + free]
    return systems.solve(X.order, system, len(rows), needs_answer)


def _with_row_order(
    X: Cleared, work: Callable[[Order, Integers, bool], T | None]
) -> tuple[T, list[int]] | None:
    """`work` on the rows in an order with no zero leading minor. None proves `X` singular."""
    A, size = X.integers, X.integers.shape[1]
    if A[:, 0, 0].any() and (result := work(X.order, A, False)) is not None:
        return result, list(range(size))
    for rows, pivots in profiles(X):
        if len(rows) == size:
            result = work(X.order, A[:, rows], True)
            assert result is not None
            return result, rows
        first = complement(size, pivots)[0]
        if _solve_on(X, rows[:first], pivots[:first], [first], needs_answer=False):
            break
    return None


def det(X: RawMatrix[fmpq]) -> Element[fmpq]:
    cleared = clear(X)
    found = _with_row_order(cleared, systems.determinant)
    return cleared.determinant(found[0], permutation_sign(found[1])) if found else X.field.zero


def _invert(X: Cleared, needs_adjugate: bool) -> tuple[Integers, list[fmpz], int] | None:
    """The inverse as numerators and a denominator, and the sign of the order of the rows."""
    found = _with_row_order(X, partial(systems.invert, needs_adjugate=needs_adjugate))
    if found is None:
        return None
    solution, rows = found
    columns = slice(None) if rows == sorted(rows) else np.argsort(rows)
    return solution.numerators[:, :, columns], solution.denominator, permutation_sign(rows)


def inv_den(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], Element[fmpq]] | None:
    cleared = clear(X)
    if (found := _invert(cleared, needs_adjugate=True)) is None:
        return None
    adjugate, determinant, sign = found
    return cleared.adjugate(adjugate, sign), cleared.determinant(determinant, sign)


def inv(X: RawMatrix[fmpq]) -> RawMatrix[fmpq] | None:
    cleared = clear(X)
    found = _invert(cleared, needs_adjugate=False)
    return found and cleared.inverse(*found[:2])


def rank(X: RawMatrix[fmpq]) -> int:
    # A tall matrix of full rank leaves no column to check.
    cleared, width = clear(X.transposed() if X.shape[0] < X.shape[1] else X), min(X.shape)
    return next(
        len(pivots)
        for rows, pivots in profiles(cleared)
        if _solve_on(cleared, rows, pivots, complement(width, pivots), needs_answer=False)
    )


def rref(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
    cleared = clear(X)
    for rows, pivots in profiles(cleared):
        free = complement(X.shape[1], pivots)
        found = _solve_on(cleared, rows, pivots, free, needs_answer=True)
        # An unlucky prime can pass over a pivot. Then a column depends on a later one.
        later = np.greater.outer(pivots, free)
        if found and (found is EXISTS or not found.numerators[:, later].any()):
            break
    assert found is not None
    return cleared.echelon(pivots, found.numerators, found.denominator)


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


def charpoly(X: RawMatrix[fmpq]) -> list[Element[fmpq]]:
    """Times the product of the rows' denominators, its coefficients are integral."""
    cleared = clear(X, columns=False)
    order, size = cleared.order, X.shape[0]
    A, denominators = cleared.integers, [int(factor.q) for factor in cleared.row_factors]
    if any(factor.p != 1 for factor in cleared.row_factors):
        A = A * np.array([[int(factor.p)] for factor in cleared.row_factors], dtype=object)
    diagonal, product = np.array(list(map(math.log2, denominators))), math.prod(denominators)
    bound = bounds.characteristic(bounds.entry_sizes(A, order), diagonal, order)
    images = Images(order, bound, size * size * (1 + math.isqrt(size) // 2))
    images.collect(_charpoly_image, Limbs(A), Limbs(integer_array(denominators)), product)
    coefficients = images.integers()[:, ::-1, 0].T
    return [to_element(order, integers, fmpq(1, product)) for integers in coefficients]
