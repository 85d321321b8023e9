"""Structured matrices, against their definitions."""

import math
from itertools import combinations

import numpy as np
import pytest

import quadext as qx

FIELDS = {
    "Q(√2)": lambda: qx.MultiquadraticField(2),
    "Q(t)": lambda: qx.FunctionField(qx.QQ, "t"),
    "GF(2)": lambda: qx.GF(2),
    "aes": lambda: qx.named_field("aes"),
    "qm31": lambda: qx.named_field("qm31"),
}


@pytest.fixture(params=FIELDS)
def F(request):
    return FIELDS[request.param]()


def test_constant_diagonals(F):
    a = [F.random(seed) for seed in range(7)]
    assert qx.Matrix.circulant(F, a).tolist() == [[a[j - i] for j in range(7)] for i in range(7)]
    assert qx.Matrix.hankel(F, a[:3], a[2:]).tolist() == [a[i : i + 5] for i in range(3)]
    assert qx.Matrix.toeplitz(F, a[2::-1], a[2:]).tolist() == [a[2 - i : 7 - i] for i in range(3)]
    for build in qx.Matrix.circulant, qx.Matrix.hankel, qx.Matrix.toeplitz:
        assert build(F, iter(a)) == build(F, qx.Matrix([a], F)) and build(F, a[:1]).tolist() == [
            a[:1]
        ]


def test_the_defaults_are_those_of_scipy():
    linalg, F = pytest.importorskip("scipy.linalg"), qx.GF(101)
    column = np.array([3, 1, 4, 15])
    assert qx.Matrix.toeplitz(F, column).to_ints() == linalg.toeplitz(column).tolist()
    assert qx.Matrix.hankel(F, column).to_ints() == linalg.hankel(column).tolist()
    assert qx.Matrix.circulant(F, column).T.to_ints() == linalg.circulant(column).tolist()


def test_vandermonde(F):
    xs = [F.zero, *(F.random(seed) for seed in range(3))]
    assert qx.Matrix.vandermonde(F, xs, 6).tolist() == [[x**j for j in range(6)] for x in xs]
    assert qx.Matrix.vandermonde(F, xs).det() == math.prod(y - x for x, y in combinations(xs, 2))
    assert qx.Matrix.vandermonde(F, xs, 0).shape == (4, 0)


def test_cauchy():
    hilbert = qx.Matrix.cauchy(qx.QQ, range(1, 5), range(0, -4, -1))
    assert 1 / hilbert.det() == 6048000 and hilbert[1, 2] == qx.QQ("1/4")
    with pytest.raises(qx.DivisionByZeroError, match=r"xs\[1\] and ys\[0\] are both 2"):
        qx.Matrix.cauchy(qx.GF(7), [1, 2], [9, 3])


def test_companion(F):
    coefficients = [F.one, *(F.random(seed) for seed in range(4))]
    C = qx.Matrix.companion(F, coefficients)
    assert C.charpoly() == coefficients and C[:, :3] == qx.Matrix.identity(F, 4)[:, 1:]


def test_a_companion_matrix_is_of_the_monic_polynomial():
    assert qx.Matrix.companion(qx.QQ, "2*y^2 - 1") == qx.Matrix([[0, "1/2"], [1, 0]])
    assert qx.Matrix.companion(qx.GF(5), [5, 1, 2]).to_ints() == [[3]]


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("toeplitz", ([1, 2], [3, 4]), qx.ArgumentError, "top left corner.* 1 and the other 3"),
        ("hankel", ([1, 2], [3, 4]), qx.ArgumentError, "bottom left corner.* 2 and the other 3"),
        ("circulant", ([],), qx.ShapeError, "row must be a list with some entries"),
        ("circulant", ([[1, 2], [3, 4]],), qx.ShapeError, "2×2"),
        ("circulant", ([1, 8],), qx.FieldMismatchError, "two readings"),
        ("vandermonde", ([1], -1), qx.ArgumentError, "columns"),
        ("companion", ([3],), qx.ArgumentError, "degree 1 or more"),
    ],
)
def test_refusals(name, arguments, error, cause):
    with pytest.raises(error, match=cause):
        getattr(qx.Matrix, name)(qx.GF(49), *arguments)
