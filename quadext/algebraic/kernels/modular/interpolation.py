"""Products in the steps that do not split, by evaluation and interpolation."""

from functools import lru_cache

from flint import fmpq_mat

from quadext.algebraic.kernels.integral import clear
from quadext.algebraic.kernels.orders import Order
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix
from quadext.native.residues import Interpolation


@lru_cache(maxsize=32)
def interpolation(order: Order, depth: int) -> Interpolation | None:
    """For the steps above the lowest `depth`: products of Lagrange polynomials in each η."""
    field = order.field
    if depth == field.height:
        return None
    elements, values = [field.one], [[1]]
    for step in field.steps[depth:]:
        degree = step.step_degree
        points = range(1 - degree, degree)
        eta, powers = step.gen * order.scales[step.base.degree], [step.one]
        for _ in points[1:]:
            powers.append(powers[-1] * eta)
        vandermonde = fmpq_mat([[t**k for t in points] for k in range(len(points))])
        lagrange = vandermonde.solve(fmpq_mat([list(power.values) for power in powers]))
        elements = [field.element(tuple(row)) * a for row in lagrange.tolist() for a in elements]
        values = [[t**k * v for k in range(degree) for v in row] for t in points for row in values]
    row = clear(RawMatrix.from_elements(field, 1, len(elements), elements), False, False)
    # The scales of the order may hold one of the primes, so they must cancel here. What is left is
    # a product of differences of the points, which every prime of the supply inverts.
    numerators, denominator = row.integers.coordinates, kernels.pack([row.denominator])
    common = kernels.gcds(numerators, denominator, 1)
    *numerators, denominator = (kernels.divide(a, common, 1) for a in [*numerators, denominator])
    evaluation = kernels.pack([value for each in values for value in each])
    return Interpolation(
        IntegerMatrix([evaluation], len(values), len(values[0])),
        IntegerMatrix(numerators, 1, len(elements)),
        denominator,
    )
