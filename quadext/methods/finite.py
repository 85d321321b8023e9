"""The tuned methods over finite fields, and when each is the fastest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.kernels.finite import kernel_for
from quadext.methods.table import Method
from quadext.textbook.algebra import Algebra
from quadext.textbook.tower import GroundAlgebra, algebra_over


def _on_arrays(operation: str) -> Callable[..., Any]:
    return lambda X, *others: getattr(kernel_for(X.field), operation)(X, *others)


class _KernelAlgebra(GroundAlgebra):
    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return kernel_for(self.field).matmul(X, Y)

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        return kernel_for(self.field).inv(X)


def _descent(field: Field) -> Algebra:
    """Gauss and Frobenius through the quadratic steps on top, and arrays below them."""
    bottom = field
    while bottom.steps and bottom.steps[-1].step_degree == 2:
        bottom = bottom.steps[-1].base
    return algebra_over(field, bottom=_KernelAlgebra(bottom))


METHODS = {
    "arrays": Method(**{each.name: _on_arrays(each.name) for each in fields(Method)}),
    "descent": Method(
        matmul=lambda X, Y: _descent(X.field).multiply(X, Y),
        inv=lambda X: _descent(X.field).invert(X, thorough=True),
    ),
}


def choose(operation: str, *matrices: RawMatrix) -> str:
    return "arrays"
