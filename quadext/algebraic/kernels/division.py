"""Products and quotients in an order, on integers alone, so that no gcd is taken for a fraction."""

import operator
from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import cast

import numpy as np
from flint import fmpq_mat, fmpz, fmpz_mat

from quadext.algebraic.kernels.arrays import Integers, Objects, objects
from quadext.algebraic.kernels.orders import Order, Terms, order_of

_GAUSS_ABOVE_DEGREE = 16
"""Up to here, the sums that Gauss adds cost as much as the products that it saves."""


def multiplication_table(order: Order, a: Sequence[fmpz]) -> Objects:
    """The coordinates of `a` times each basis element, one to a row."""
    return multiplication_tables(order, objects(a)[None])


def multiplication_tables(order: Order, rows: Objects) -> Objects:
    """The `multiplication_table` of each row, one under another."""
    for step, rewriting in zip(order.field.steps[::-1], _rewritings(order)[::-1], strict=True):
        multiples = [rows.reshape(len(rows), -1, step.step_degree, step.base.degree)]
        for _ in range(step.step_degree - 1):
            last = multiples[-1]
            shifted = np.empty_like(last)
            shifted[:, :, 1:] = last[:, :, :-1]
            shifted[:, :, 0] = last[:, :, -1].dot(rewriting[0])
            for power, coefficient in list(rewriting.items())[1:]:
                shifted[:, :, power] += last[:, :, -1].dot(coefficient)
            multiples.append(shifted)
        rows = np.stack(multiples, axis=1).reshape(-1, order.field.degree)
    return rows


@lru_cache(maxsize=256)
def _rewritings(order: Order) -> list[dict[int, Objects]]:
    """For each step, ``η^d`` by lower powers. Each coefficient is a table, or a 0-d integer."""

    def negated(below: Order, terms: Terms) -> Objects:
        values = [fmpz(0)] * below.field.degree
        for index, value in terms:
            values[index] = fmpz(-value)
        return multiplication_table(below, values) if any(values[1:]) else np.array(values[0])

    return [
        {k: negated(order_of(step.base), terms) for k, terms in enumerate(polynomial) if terms}
        for step, polynomial in zip(order.field.steps, order.polynomials, strict=True)
    ]


def scaled_rows(order: Order, a: Sequence[fmpz], integers: Integers) -> list[fmpz_mat]:
    """Each coordinate of a matrix times the long element `a`, with its entries in one row."""
    lowest = order
    while lowest.field.degree > _GAUSS_ABOVE_DEGREE and lowest.is_rational_quadratic(-1):
        lowest = order_of(lowest.field.steps[-1].base)
    size = lowest.field.degree
    pieces = integers.reshape(len(a) // size, -1)
    tables = [fmpz_mat(size, len(piece) // size, piece.tolist()) for piece in pieces]
    return _gauss(order, objects(a), tables)


def _gauss(order: Order, a: Objects, tables: list[fmpz_mat]) -> list[fmpz_mat]:
    if len(tables) == 1:
        # Row by row: FLINT's product of the whole matrices is slower on such lopsided entries.
        weights = multiplication_tables(order, a[None]).T.tolist()
        return [fmpz_mat([row]) * tables[0] for row in weights]
    # With η² = r + sη, the product of x + ηy and A + ηB is xA + r·yB + η(xB + yA + s·yB).
    below, rewriting = order_of(order.field.steps[-1].base), _rewritings(order)[-1]
    (x, y), A, B = a.reshape(2, -1), tables[: len(tables) // 2], tables[len(tables) // 2 :]
    high = _gauss(below, x + y, list(map(operator.add, A, B)))
    low = _gauss(below, x, A)
    for k, yB in enumerate(_gauss(below, y, B)):
        high[k] -= low[k] + (yB * (1 - rewriting[1].item()) if 1 in rewriting else yB)
        low[k] += yB * rewriting[0].item()
    return low + high


def cofactor(order: Order, a: Sequence[fmpz]) -> tuple[list[fmpz], fmpz]:
    """An element c and an integer n with ``ac = n``, for an `a` that is not zero."""
    if not any(a[1:]):
        return [fmpz(1), *a[1:]], a[0]
    content = reduce(fmpz.gcd, a, fmpz(0))
    a = [value // content for value in a]
    step = order.field.steps[-1]
    below, size = order_of(step.base), step.base.degree
    if not any(a[size:]):
        found, norm = cofactor(below, a[:size])
        return found + a[size:], norm * content
    if step.step_degree > 2:
        matrix = fmpz_mat(multiplication_table(order, a).T.tolist())
        one = fmpz_mat(len(a), 1, [1] + [0] * (len(a) - 1))
        numerators, norm = cast(fmpq_mat, matrix.solve(one)).numer_denom()
        return numerators.entries(), norm * content
    # With η² = r + sη, the conjugate of x + ηy is x + sy − ηy, and the norm is x(x + sy) − ry².
    rewriting, (x, y) = _rewritings(order)[-1], objects(a).reshape(2, 1, size)
    shifted = x + y.dot(rewriting[1]) if 1 in rewriting else x
    tables = multiplication_tables(below, np.vstack([x, y]))
    lower = np.hstack([shifted, -y.dot(rewriting[0])]).dot(tables)
    found, norm = cofactor(below, lower[0].tolist())
    product = np.vstack([shifted, -y]).dot(multiplication_table(below, found))
    return product.ravel().tolist(), norm * content
