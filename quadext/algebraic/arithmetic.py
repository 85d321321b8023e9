"""Products and inverses of single algebraic numbers, where a kernel or FLINT is the quicker way."""

from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from quadext.algebraic.kernels.orders import SHORT_STEP, order_of
from quadext.fields.arithmetic import CoordinateArithmetic
from quadext.fields.contracts import Coordinates
from quadext.fields.field import Field
from quadext.native import is_compiled

if TYPE_CHECKING:
    from quadext.native.twins import Tower

_KERNEL_UP_TO_DEGREE = 32
"""The kernel takes degree² products even of sparse elements. Higher steps recur down to it."""


def arithmetic_for(field: Field[fmpq]) -> CoordinateArithmetic[fmpq]:
    most = _KERNEL_UP_TO_DEGREE if field.height > 1 else SHORT_STEP
    if 1 < field.degree <= most and is_compiled():
        return _KernelArithmetic(field)
    if field.height == 1 and field.degree > 2:
        return _FirstStepArithmetic(field)
    return CoordinateArithmetic(field)


class _KernelArithmetic(CoordinateArithmetic[fmpq]):
    @cached_property
    def tower(self) -> "Tower":
        return order_of(self.field).tower

    def multiply(self, a: Coordinates[fmpq], b: Coordinates[fmpq]) -> Coordinates[fmpq]:
        return self.tower.multiply(a, b) or super().multiply(a, b)

    def invert(self, a: Coordinates[fmpq]) -> Coordinates[fmpq]:
        return self.tower.invert(a) if order_of(self.field).has_short_steps else super().invert(a)


class _FirstStepArithmetic(CoordinateArithmetic[fmpq]):
    """A step of degree 3 or more on Q itself, on FLINT's polynomials."""

    def __init__(self, field: Field[fmpq]) -> None:
        super().__init__(field)
        self.polynomial = fmpq_poly([*(c[0] for c in self.modulus), 1])

    def _coordinates(self, polynomial: fmpq_poly) -> Coordinates[fmpq]:
        coefficients = polynomial.coeffs()
        return (*coefficients, *self.zero[len(coefficients) :])

    def multiply(self, a: Coordinates[fmpq], b: Coordinates[fmpq]) -> Coordinates[fmpq]:
        return self._coordinates(fmpq_poly(list(a)) * fmpq_poly(list(b)) % self.polynomial)

    def cofactor(self, a: Coordinates[fmpq]) -> tuple[Coordinates[fmpq], fmpq]:
        inverse = fmpq_poly(list(a)).xgcd(self.polynomial)[1]
        return self._coordinates(inverse * inverse.denom()), fmpq(inverse.denom())
