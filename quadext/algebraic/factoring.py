"""Factors and square roots over number fields."""

import itertools
import math
from functools import lru_cache

from flint import fmpq, fmpq_poly

from quadext import limits
from quadext.algebraic import embeddings
from quadext.expressions import balls
from quadext.fields import polynomials, square_roots
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.polynomials import Polynomial


def rational_sqrt(number: fmpq) -> fmpq | None:
    if number >= 0 and number.p.is_square() and number.q.is_square():
        return fmpq(number.p.isqrt(), number.q.isqrt())
    return None


def principal_sqrt(a: Element[fmpq]) -> Element[fmpq] | None:
    """The principal square root of `a`, if its field holds it."""
    root = any_sqrt(a)
    if not root:
        return root
    index = balls.which(lambda: [z := embeddings.ball(root), -z], embeddings.principal_root(a, 2))
    return -root if index else root


def any_sqrt(a: Element[fmpq]) -> Element[fmpq] | None:
    squares = basis_squares(a.field)
    if squares is None or any(a.values[1:]):
        return square_roots.descend(a, _sqrt_in_rationals, _sqrt_by_factoring)
    # In a multiquadratic field, the root of a rational is a multiple of a basis element.
    number = a.values[0]
    for index, square in enumerate(squares):
        if (root := rational_sqrt(number * square)) is not None:
            return a.field.element((fmpq(0),) * index + (root / square,))
    return None


@lru_cache(maxsize=256)
def basis_squares(field: Field[fmpq]) -> list[fmpq] | None:
    """The square of each basis element, if every step is the square root of a rational."""
    if not field.steps:
        return [fmpq(1)]
    step = field.steps[-1]
    below = basis_squares(step.base)
    if below is None or step.step_degree != 2 or step.beta or any(step.modulus[0][1:]):
        return None
    return below + [-step.modulus[0][0] * square for square in below]


def _sqrt_in_rationals(a: Element[fmpq]) -> Element[fmpq] | None:
    root = rational_sqrt(a.values[0])
    return None if root is None else a.field.from_rational(root)


def _sqrt_by_factoring(a: Element[fmpq]) -> Element[fmpq] | None:
    field = a.field
    if rational_sqrt(a.norm(field.ground).values[0]) is None:
        return None
    smallest = min(_trager([-a, field.zero, field.one]), key=len)
    return smallest[0] if len(smallest) == 2 else None


def factor(f: Polynomial[fmpq]) -> list[Polynomial[fmpq]]:
    """The distinct monic irreducible factors."""
    field = f[-1].field
    if len(f) <= 3:
        return square_roots.factor_quadratic(f) if len(f) == 3 else [f]
    limits.check("root_degree", len(f) - 1, "The degree of the polynomial")
    if any(any(c.values[1:]) for c in f):
        repeated = polynomials.gcd(f, polynomials.derivative(f))
        return _trager(polynomials.divide(f, repeated)[0])
    factors = []
    for rational, _ in fmpq_poly([c.values[0] for c in f]).factor(monic=True)[1]:
        g = [field.from_rational(c) for c in rational.coeffs()]
        if math.gcd(rational.degree(), field.degree) == 1:
            factors.append(g)
        else:
            factors += square_roots.factor_quadratic(g) if len(g) == 3 else _trager(g)
    return factors


def _trager(f: Polynomial[fmpq]) -> list[Polynomial[fmpq]]:
    """Factor a squarefree `f` over K by factoring, over Q, an element that generates K[x]/(f)."""
    field = f[-1].field
    if len(f) == 2:
        return [f]
    limits.check("root_degree", field.degree * (len(f) - 1), "The degree of the field")
    encoded = tuple(tuple(map(field.ground.encode, c.values)) for c in f[:-1])
    algebra = Extension(field, encoded, None, 0, None)
    for weight in itertools.count(1):
        primitive = sum((weight**k * g for k, g in enumerate(algebra.gens[::-1])), algebra.zero)
        norm = embeddings.characteristic_polynomial(primitive)
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    rational_factors = [g for g, _ in norm.factor(monic=True)[1]]
    if len(rational_factors) == 1:
        return [f]
    factors = []
    for g in rational_factors:
        value = algebra.zero
        for coefficient in reversed(g.coeffs()):
            value = value * primitive + coefficient
        factors.append(polynomials.gcd(f, value.parts()))
    return factors
