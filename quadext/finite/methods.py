"""The tuned methods over finite fields, and when each is the fastest.

"arrays" is elimination on the field's array kernel. "descent" is Gauss and Frobenius through the
quadratic steps on top, with that kernel below them. The compiled core is always taken, so the
thresholds are for its twins. They come from ``python -m benchmarks.choices --finite``.
"""

import math
from collections.abc import Callable

from quadext.fields.contracts import BASIC_OPERATIONS, Method, Offers
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite import schur
from quadext.finite.arithmetic import arithmetic_of, from_flint, ground_of
from quadext.finite.factoring import flint_polynomial
from quadext.finite.shortcuts import kernel_for
from quadext.textbook.algebra import Algebra
from quadext.textbook.tower import GroundAlgebra, algebra_over


def _on_arrays(operation: str) -> Callable[..., object]:
    return lambda X, *others: getattr(kernel_for(X.field), operation)(X, *others)


class _Bottom(GroundAlgebra):
    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        if choose("matmul", X, Y) == "gauss":
            return algebra_over(self.field).multiply(X, Y)
        return kernel_for(self.field).matmul(X, Y)

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        # In an extension of a long prime, halving turns dear scalars into FLINT's products.
        if ground_of(self.field).flat.is_word or not self.field.steps or X.shape[0] < 12:
            return kernel_for(self.field).inv(X)
        return schur.inv(X, _invert, self.multiply)


def _descent(field: Field) -> Algebra:
    bottom = field
    while bottom.steps and bottom.steps[-1].step_degree == 2:
        bottom = bottom.steps[-1].base
    return algebra_over(field, bottom=_Bottom(bottom))


def _invert(X: RawMatrix) -> RawMatrix | None:
    return _descent(X.field).invert(X, thorough=True)


def _multiply(X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    return _descent(X.field).multiply(X, Y)


def _power(auto: Method, X: RawMatrix, exponent: int) -> RawMatrix | None:
    """``x^exponent`` modulo the characteristic polynomial has the same value at `X`."""
    # That takes n products and n scalings, and a scaling grows dear with the degree.
    if exponent.bit_length() < 32 + X.shape[0] * (2 + X.field.degree // 4):
        return None
    field = X.field
    modulus = flint_polynomial(field, auto.charpoly(X)[::-1])
    x = flint_polynomial(field, [field.zero, field.one]) % modulus
    identity, value = RawMatrix.identity(field, X.shape[0]), RawMatrix.zeros(field, *X.shape)
    for coefficient in reversed(x.pow_mod(exponent, modulus).coeffs()):
        value = auto.matmul(value, X) + identity.scaled(from_flint(field, coefficient))
    return value


METHODS: dict[str, Offers] = {
    "arrays": {name: _on_arrays(name) for name in BASIC_OPERATIONS},
    "descent": {
        "matmul": _multiply,
        "inv": _invert,
        "det": lambda X: schur.det(X, _invert, _multiply),
        "rref": lambda X: schur.rref(X, _invert, _multiply),
    },
    "remainder": {"positive_power": _power},
}


def choose(operation: str, *matrices: RawMatrix) -> str:
    field = matrices[0].field
    if arithmetic_of(field).is_compiled:
        return "arrays"
    side = min(length for X in matrices for length in X.shape)
    if not ground_of(field).flat.is_word:
        return _over_long_prime(operation, field, side)
    if field.characteristic == 2:
        # Packed rows have the least overhead of all, and parts are too often singular for
        # Frobenius. Only charpoly takes several sweeps, each dearer as the entries grow.
        tiny = 3 + field.degree // 24 if operation == "charpoly" else 2 * (operation == "det")
        if not field.steps and operation != "matmul":
            tiny = 14 if operation == "det" else 4
        return "elimination" if side <= tiny else "arrays"
    return _over_word_prime(operation, field, side, max(matrices[0].shape))


def _largest_step(field: Field) -> int:
    return max((step.step_degree for step in field.steps), default=1)


def _over_word_prime(operation: str, field: Field, side: int, length: int) -> str:
    if operation == "matmul":
        # Gauss saves products and adds sums. That pays once a product is long, sooner in limbs.
        is_dear = side >= (100 if field.characteristic > 1 << 24 else 200)
        return "gauss" if is_dear and side >= 25 * _largest_step(field) else "arrays"
    # Below about 128 elements, a part is singular often enough for the retries to show.
    parts_invert = _largest_step(field) == 2 and field.characteristic > 128
    # Each further step triples the calls, which only a larger matrix makes up for.
    is_large = side >= {2: 10, 4: 128}.get(field.degree, math.inf)
    if operation in ("inv", "rref") and parts_invert and is_large:
        return "descent"
    # A panel costs some thirty array calls: as much as this many products of scalars.
    products = {"det": 300, "rank": 300, "rref": 260, "inv_den": 40}.get(operation, 150)
    is_tiny = side * side * length <= (products if field.degree <= 2 else products // 2)
    return "elimination" if is_tiny else "arrays"


def _over_long_prime(operation: str, field: Field, side: int) -> str:
    if not field.steps:
        return "arrays"
    # Here scalars are dear to convert, so whatever stays in FLINT's matrices wins, as soon as
    # the matrix is large beside the number of calls. Karatsuba's count is quadratic in a step.
    has_low_steps = _largest_step(field) <= 6
    if operation == "matmul":
        return "gauss" if has_low_steps and side >= 6 + field.degree else "arrays"
    if operation == "charpoly":
        # The squarings are 2·log n times the work of a Hessenberg form, at a lower price each.
        return "arrays" if side >= 24 * field.degree else "elimination"
    if field.degree == 2:
        start = {"inv": 6, "rref": 6, "rank": 16, "inv_den": 6}.get(operation, 20)
    else:
        start = 16 if operation == "inv" else 32
    if side < start:
        return "elimination"
    return "descent" if has_low_steps else "arrays"
