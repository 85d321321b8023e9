"""Seeded random matrices: numbers go into the input and the result, and NumPy compares."""

import random

import numpy as np
import pytest
import sympy
from sympy import (
    Abs,
    E,
    EulerGamma,
    I,
    Matrix,
    Rational,
    acos,
    atan,
    besselj,
    conjugate,
    cos,
    cosh,
    cot,
    coth,
    csc,
    exp,
    gamma,
    im,
    log,
    pi,
    sec,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)  # fmt: skip

import quadext as qx
from tests.symbolic.points import f, g, m, p, q, r, random_point, s, t, value_at, x, y

third = Rational(1, 3)
POOLS = {
    "numbers": [x, y, I, sqrt(2), sqrt(-3), 1 / x, 1 / (x + I * y), cos(pi / 7), 2**third],
    "roots": [sqrt(x), x, x**third, 1 / sqrt(x), sqrt(x + 1), I, sqrt(1 + sqrt(x))],
    "positive": [sqrt(p), sqrt(p * q + p), sqrt(q + 1), sqrt(p**2 + 2 * p * q + q**2), I, p],
    "negative": [sqrt(m), sqrt(m - 1), sqrt(1 - m), sqrt(m**2 - 2 * m + 1), I, m],
    "one angle": [sin(t), tan(t), cos(2 * t), tan(t / 2), sec(t), sin(t + pi / 3), exp(I * t)],
    "two angles": [sin(x), cos(y), sin(x + y), cos(x - y), tan(x), tan(x + y), csc(x), cot(y)],
    "hyperbolic": [sinh(x), cosh(x), tanh(x), exp(-x / 2), coth(2 * x), sinh(x + 1), E, cos(I * x)],
    "powers": [2**x, 4**x, 6**x, 3**-x, x**y, x ** (y + 1), x, 2 ** sqrt(2), cosh(log(x))],
    "logarithms": [log(2), log(6), log(p), log(2 * p), log(-x), log(x), log(3 * x), pi, log(m)],
    "arbitrary": [f(t), f(2 * t), sqrt(g(r)), f(t).diff(t), f(x, y).diff(x, y), sin(f(t))],
    "special": [atan(x), acos(x), pi, gamma(x), besselj(0, x), EulerGamma, sqrt(pi), sin(1)],
    "complex parts": [conjugate(x), x, Abs(x), im(x), sqrt(r**2 + s**2), r, sqrt(sin(r) + 2)],
}  # fmt: skip


def drawn(kind, seed, rows, columns):
    draw = random.Random(f"{kind} {seed}")
    atoms = draw.sample(POOLS[kind], 3)

    def entry(*_):
        return draw.choice([1, -2, 3]) * draw.choice(atoms) + draw.choice([1, 5, -7, *atoms[:1]])

    return Matrix(rows, columns, entry), random_point(draw)


def at(X, point):
    return np.array([[value_at(e, point) for e in row] for row in X.tolist()])


def rebuilt(expr):
    is_arithmetic = expr.is_Add or expr.is_Mul or expr.is_Pow
    return expr.func(*map(rebuilt, expr.args)) if is_arithmetic else expr


@pytest.mark.parametrize("kind", POOLS)
@pytest.mark.parametrize("seed", range(2))
def test_inverse_and_determinant(kind, seed):
    X, point = drawn(kind, seed, 2, 2)
    inverse, numbers = qx.inv(X), at(X, point)
    assert np.allclose(at(inverse, point), np.linalg.inv(numbers))
    assert np.isclose(value_at(qx.det(X), point), np.linalg.det(numbers))
    assert inverse.free_symbols <= X.free_symbols
    assert inverse.applyfunc(rebuilt) == inverse


@pytest.mark.parametrize("kind", POOLS)
def test_rank_and_null_space_of_a_product(kind):
    X, point = drawn(kind, 2, 2, 3)
    X = X.col_join(X[0, 1] * X[0, :] - X[1, :])
    assert qx.rank(X) == 2 == np.linalg.matrix_rank(at(X, point), tol=1e-9)
    (vector,) = qx.nullspace(X)
    assert np.allclose(at(X, point) @ at(vector, point), 0) and any(vector)


@pytest.mark.parametrize("kind", ["numbers", "roots", "one angle", "powers"])
def test_the_other_functions(kind):
    whole, point = drawn(kind, 3, 2, 3)
    X, B, numbers = whole[:, :2], whole[:, 2], at(whole, point)
    A, b = numbers[:, :2], numbers[:, 2:]
    assert np.allclose(at(qx.matmul(X, B), point), A @ b)
    assert np.allclose([value_at(c, point) for c in qx.charpoly(X)], np.poly(A))
    assert np.allclose(at(qx.adjugate(X), point), np.linalg.inv(A) * np.linalg.det(A))
    for form in "short", "rationalized":
        assert np.allclose(at(qx.solve(X, B, form=form), point), np.linalg.solve(A, b))
    reduced, pivots = qx.rref(whole)
    assert pivots == (0, 1) and np.allclose(at(reduced, point), np.linalg.solve(A, numbers))


@pytest.mark.parametrize("kind", POOLS)
def test_text_and_sympy_are_read_back(kind):
    X = qx.Matrix(drawn(kind, 4, 1, 2)[0])
    for a in X.tolist()[0]:
        assert X.field(str(a)) == a == X.field(sympy.expand_mul(a.to_sympy()))
