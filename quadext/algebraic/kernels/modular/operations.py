"""The modular method's operations on matrices over a number field."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
from flint import fmpq, fmpz

from quadext.algebraic.kernels.integral import Cleared, clear, clear_factors, select, to_element
from quadext.algebraic.kernels.modular import bounds, systems
from quadext.algebraic.kernels.modular.images import Images, seconds_per_prime
from quadext.algebraic.kernels.modular.primes import supply_of
from quadext.algebraic.kernels.modular.systems import EXISTS, Solution
from quadext.algebraic.kernels.orders import Order
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import kernels, limbs
from quadext.native.limbs import IntegerMatrix
from quadext.native.pivots import complement, permutation_sign

T = TypeVar("T")


def matmul(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> RawMatrix[fmpq]:
    left, right = clear_factors(X, Y)
    order, A, B = left.order, left.integers, right.integers
    bound = bounds.product(bounds.entry_sizes(A, order), float(bounds.entry_sizes(B, order).max()))
    images = Images(order, bound, seconds_per_prime(A, B.columns))
    images.collect("product_images", A, B)
    return left.product(right, IntegerMatrix(images.integers(), A.rows, B.columns))


def _profiles(X: Cleared) -> Iterator[tuple[list[int], list[int]]]:
    """For one prime after another, rows and columns on which no leading minor is zero.

    That much is proved, since a minor that is not zero modulo a prime is not zero. Whether
    there are more pivots, or earlier ones, is left to the caller.
    """
    for prime, basis in supply_of(X.order).homomorphisms():
        yield kernels.pivots(X.integers, prime, basis)


def _is_zero(A: IntegerMatrix) -> bool:
    return not any(map(limbs.words, A.coordinates))


def _solve_on(
    X: Cleared, rows: list[int], pivots: list[int], free: list[int], needs_answer: bool
) -> Solution | None:
    """The columns `free` as combinations of the pivot columns, if they are such."""
    A = X.integers
    if not rows or not free:
        return EXISTS if not free or _is_zero(select(A, range(A.rows), free)) else None
    system = select(A, rows + complement(A.rows, rows), pivots + free)
    return systems.solve(X.order, system, len(rows), needs_answer)


def _with_row_order(
    X: Cleared, work: Callable[[Order, IntegerMatrix, bool], T | None]
) -> tuple[T, list[int] | None] | None:
    """`work` on the rows in an order with no zero leading minor, and that order if it is a new one.

    None proves `X` singular.
    """
    A, size = X.integers, X.integers.rows
    if (result := work(X.order, A, False)) is not None:
        return result, None
    for rows, pivots in _profiles(X):
        if len(rows) == size:
            result = work(X.order, select(A, rows, range(size)), True)
            assert result is not None
            return result, rows
        first = complement(size, pivots)[0]
        if _solve_on(X, rows[:first], pivots[:first], [first], needs_answer=False):
            break
    return None


def det(X: RawMatrix[fmpq]) -> Element[fmpq]:
    cleared = clear(X)
    found = _with_row_order(cleared, systems.determinant)
    return (
        cleared.determinant(found[0], permutation_sign(found[1] or [])) if found else X.field.zero
    )


def _invert(X: Cleared, needs_adjugate: bool) -> tuple[IntegerMatrix, Solution, int] | None:
    """The inverse's numerators in their right order, the rest of it, and the sign of that order."""
    found = _with_row_order(X, partial(systems.invert, needs_adjugate=needs_adjugate))
    if found is None:
        return None
    solution, rows = found
    assert solution.numerators is not None
    if rows is None:
        return solution.numerators, solution, 1
    places = range(len(rows))
    numerators = select(solution.numerators, places, sorted(places, key=rows.__getitem__))
    return numerators, solution._replace(numerators=None), permutation_sign(rows)


def inv_den(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], Element[fmpq]] | None:
    cleared = clear(X)
    if (found := _invert(cleared, needs_adjugate=True)) is None:
        return None
    adjugate, solution, sign = found
    return cleared.adjugate(adjugate, sign), cleared.determinant(solution.denominator, sign)


def inv(X: RawMatrix[fmpq]) -> RawMatrix[fmpq] | None:
    cleared = clear(X)
    found = _invert(cleared, needs_adjugate=False)
    return found and cleared.inverse(found[0], found[1].denominator, found[1].is_cramers)


def rank(X: RawMatrix[fmpq]) -> int:
    # A tall matrix of full rank leaves no column to check.
    cleared, width = clear(X.transposed() if X.shape[0] < X.shape[1] else X), min(X.shape)
    return next(
        len(pivots)
        for rows, pivots in _profiles(cleared)
        if _solve_on(cleared, rows, pivots, complement(width, pivots), needs_answer=False)
    )


def _are_leftmost(pivots: list[int], free: list[int], combinations: IntegerMatrix | None) -> bool:
    """An unlucky prime can pass over a pivot. Then a column depends on a later one."""
    if combinations is None or free[0] > pivots[-1]:
        return True
    later = np.flatnonzero(np.greater.outer(pivots, free)).tolist()
    return not any(limbs.words(kernels.take(a, [0], later)) for a in combinations.coordinates)


def rref(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
    cleared = clear(X)
    for rows, pivots in _profiles(cleared):
        free = complement(X.shape[1], pivots)
        found = _solve_on(cleared, rows, pivots, free, needs_answer=True)
        if found and _are_leftmost(pivots, free, found.numerators):
            break
    assert found is not None
    return cleared.echelon(pivots, found.numerators, found.denominator)


def charpoly(X: RawMatrix[fmpq]) -> list[Element[fmpq]]:
    """Times the product of the rows' denominators, its coefficients are integral."""
    order, A, denominator, contents, _ = clear(X, columns=False)
    factors = [fmpq(content, denominator) for content in contents or [fmpz(1)] * A.rows]
    if any(factor.p != 1 for factor in factors):
        above = kernels.pack([factor.p for factor in factors])
        A = A._replace(coordinates=[kernels.multiply(a, above, A.rows) for a in A.coordinates])
    below = [factor.q for factor in factors]
    diagonal = np.array([math.log2(int(each)) for each in below])
    bound = bounds.characteristic(bounds.entry_sizes(A, order), diagonal, order)
    images = Images(order, bound, seconds_per_prime(A, 2 * A.rows))
    images.collect("characteristic_images", A, kernels.pack(below))
    common = fmpq(1, math.prod(below, start=fmpz(1)))
    coefficients = zip(*map(kernels.unpack, images.integers()), strict=True)
    return [to_element(order, integers, common) for integers in coefficients][::-1]
