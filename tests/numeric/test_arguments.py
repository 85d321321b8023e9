"""What every function promises about its input."""

import subprocess
import sys
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from quadext import numeric
from quadext.errors import ArgumentError, ShapeError, UnsupportedEntryError
from quadext.numeric import gallery


def twice(function, **options):
    return lambda X: function(X, X, **options)


CALLS = {
    **{
        f"inv-{method}": partial(numeric.inv, method=method, seed=0)
        for method in ("auto", "frobenius", "randomized", "lu", "gauss")
    },
    **{f"hpd-{m}": partial(numeric.inv_hpd, method=m) for m in ("frobenius", "cholesky")},
    **{f"solve-{m}": twice(numeric.solve, method=m) for m in ("frobenius", "lu", "real")},
    "matmul": twice(numeric.matmul),
    "sign": numeric.sign,
    "sylvester": lambda X: numeric.sylvester(X, X, X),
    "lyapunov": twice(numeric.lyapunov),
    "polar": lambda X: numeric.polar(X)[1],
}
every_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


@every_call
@pytest.mark.parametrize("n", [1, 5])
@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
def test_any_layout_keeps_its_dtype_and_is_left_unchanged(call, n, dtype):
    X = gallery.positive_definite(5, 3, seed=0)[:n, :n]
    X = (X if np.dtype(dtype).kind == "c" else X.real).astype(dtype)
    expected, frozen = call(X.astype(complex)), X.copy()
    frozen.flags.writeable = False
    for layout in (
        X.copy("C"),
        X.copy("F"),
        X.repeat(2, axis=1)[:, ::2],
        X[::-1].copy()[::-1],
        X.astype(X.dtype.newbyteorder()),
        frozen,
    ):
        result = call(layout)
        assert result.dtype == dtype
        assert not np.shares_memory(result, layout)
        assert_allclose(result, expected, atol=1000 * np.finfo(dtype).eps)
        assert_array_equal(layout, X)


@every_call
def test_integers_fractions_and_empty_matrices(call):
    expected = call(np.array([[2.0, 1], [1, 3]]))
    for X in ([[2, 1], [1, 3]], [[Fraction(2), 1], [1, 3]]):
        assert_allclose(call(X), expected, atol=1e-14)
        assert call(X).dtype == np.float64
    assert call(np.zeros((0, 0), complex)).shape == (0, 0)


@every_call
@pytest.mark.parametrize(
    ("X", "error", "message"),
    [
        ([[1, np.nan], [0, 1]], numeric.NotFiniteError, r"\[0, 1\] is nan"),
        ([[1, 0], [0, complex(0, np.inf)]], numeric.NotFiniteError, r"\[1, 1\] is inf"),
        ([1, 2], ShapeError, "must be a matrix"),
        (np.ones((2, 2, 2)), ShapeError, "must be a matrix"),
        ([[1, 2], [3]], ShapeError, "same length"),
        ([["1"]], UnsupportedEntryError, "numbers"),
        ([[None]], UnsupportedEntryError, "numbers"),
        ([[10**400]], UnsupportedEntryError, "fit in floats"),
        (np.ma.masked_equal(np.eye(2), 0), UnsupportedEntryError, "masked"),
    ],
)
def test_bad_matrices(call, X, error, message):
    with pytest.raises(error, match=message):
        call(X)


I = np.eye(2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: numeric.inv(np.ones((2, 3))),
        lambda: numeric.solve(I, [1, 2, 3]),
        lambda: numeric.matmul(I, np.eye(3)),
        lambda: numeric.residuals(I, np.eye(3)),
        lambda: numeric.sylvester(I, np.eye(3), I),
        lambda: numeric.lyapunov(I, np.ones((2, 3))),
    ],
)
def test_mismatched_shapes(call):
    with pytest.raises(ShapeError, match="shape"):
        call()


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: numeric.inv(I, "cholesky"), "method"),
        (lambda: numeric.inv(I, seed="x"), "seed"),
        (lambda: numeric.inv_hpd(I, "lu"), "method"),
        (lambda: numeric.solve(I, I, "gauss"), "method"),
        (lambda: numeric.sign(I, tol=-1), "tol"),
        (lambda: numeric.sign(I, tol=np.nan), "tol"),
        (lambda: numeric.sign(I, maxiter=0), "maxiter"),
        (lambda: numeric.sign(I, scale="no"), "scale"),
        (lambda: numeric.polar(I, "lu"), "side"),
        (lambda: numeric.flops("det", "lu"), "operation"),
        (lambda: numeric.measure_threshold(0), "n"),
        (lambda: gallery.with_condition(3, 0.5), "condition"),
        (lambda: gallery.with_condition(1, 10), "n"),
        (lambda: gallery.with_well_conditioned_parts(3, 10), "n"),
    ],
)
def test_bad_options(call, name):
    with pytest.raises(ArgumentError, match=f"^{name} must be"):
        call()


def test_import_without_scipy_says_what_to_install():
    code = "import sys; sys.modules['scipy'] = None; import quadext.numeric"
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "pip install 'quadext[numeric]'" in result.stderr
