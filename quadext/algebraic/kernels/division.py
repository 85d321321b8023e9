"""Products and quotients in an order, on integers alone, so that no gcd is taken for a fraction."""

from collections.abc import Sequence
from typing import cast

from flint import fmpq_mat, fmpz, fmpz_mat

from quadext.algebraic.block import transposed
from quadext.algebraic.kernels.orders import Order, order_of
from quadext.native import kernels
from quadext.native.limbs import Limbs

_GAUSS_ABOVE_DEGREE = 32
"""Up to here, the sums that Gauss adds cost as much as the products that it saves."""


def _acting(order: Order, a: Limbs) -> Limbs:
    """The matrix that takes the coordinates of an element to those of its product with `a`."""
    return transposed(order.tower.tables(a), order.field.degree, order.field.degree)


def scaled(order: Order, a: Limbs, coordinates: Sequence[Limbs]) -> list[Limbs]:
    """The coordinates of a matrix times the long element `a`."""
    if order.field.degree <= _GAUSS_ABOVE_DEGREE or not order.is_rational_quadratic(-1):
        return kernels.combine(_acting(order, a), coordinates)
    # With η² = r + sη, the product of x + ηy and A + ηB is xA + r·yB + η(xB + yA + s·yB).
    r, s = (-sum(value for _, value in terms) for terms in order.polynomials[-1])
    below, half = order_of(order.field.steps[-1].base), len(coordinates) // 2
    x, y = (kernels.take(a, [start], range(half)) for start in (0, half))
    A, B, ones = coordinates[:half], coordinates[half:], kernels.pack([1, 1])
    first, *sums = (kernels.combine(ones, pair)[0] for pair in zip([x, *A], [y, *B], strict=True))
    products = scaled(below, x, A), scaled(below, y, B), scaled(below, first, sums)
    weights = kernels.pack([1, r, 0, -1, s - 1, 1])
    pairs = [kernels.combine(weights, [each.pop() for each in products]) for _ in range(half)]
    return [pair[k] for k in (0, 1) for pair in reversed(pairs)]


def cofactor(order: Order, a: Sequence[fmpz]) -> tuple[Limbs, fmpz, fmpz]:
    """As the kernel `Tower.cofactor` gives it, for steps of any degree."""
    if order.has_short_steps:
        return order.tower.cofactor(a)
    matrix = fmpz_mat(len(a), len(a), kernels.unpack(_acting(order, kernels.pack(a))))
    one = fmpz_mat(len(a), 1, [1] + [0] * (len(a) - 1))
    return *kernels.pack_fractions(cast(fmpq_mat, matrix.solve(one)).entries()), fmpz(0)
