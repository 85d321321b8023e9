import pickle

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from quadext import numeric
from quadext.errors import SingularMatrixError
from quadext.numeric import gallery

every_method = pytest.mark.parametrize("method", ["auto", "frobenius", "lu", "real"])


@every_method
@pytest.mark.parametrize("columns", [0, slice(1), slice(5)])
@pytest.mark.parametrize(
    "X",
    [
        gallery.with_conditioned_parts(40, 10, seed=0),
        np.diag([1, 1j]),
        1j * np.array([[1, 2], [3, 5]]),
        np.array([[1.0, 2], [3, 5]]),
    ],
)
def test_agrees_with_scipy(method, columns, X):
    b = gallery.uniform(len(X), seed=1)[:, columns]
    for right_side in (b, b.real, 0 * b):
        x, expected = numeric.solve(X, right_side, method), scipy.linalg.solve(X, right_side)
        assert (x.shape, x.dtype) == (expected.shape, expected.dtype)
        assert_allclose(x, expected, atol=1e-12 * abs(expected).max())


@every_method
def test_factors_are_reusable_and_their_own(method):
    X = gallery.with_conditioned_parts(8, 3, seed=0)
    original, factors = X.copy(), numeric.factor(X, method)
    X[:] = 0
    for reused in (factors, factors, pickle.loads(pickle.dumps(factors))):
        assert_allclose(reused.solve(original), np.eye(8), atol=1e-13)


@every_method
def test_precision(method):
    X = np.array([[2, 1j], [0, 1]], np.complex64)
    assert numeric.solve(X, np.ones(2, np.float32), method).dtype == np.complex64
    assert numeric.solve(X, np.ones(2), method).dtype == np.complex128
    assert numeric.factor(X, method).solve(np.ones(2)).dtype == np.complex64


@every_method
def test_singular_input_raises(method):
    random = np.random.default_rng(0)
    for n in [2, 3, 5, 20] * 15:
        F, G = random.integers(-9, 10, (2, n, n, 2)) @ [1, 1j]
        with pytest.raises(SingularMatrixError):
            numeric.factor(F[:, 1:] @ G[1:], method)


@every_method
def test_bad_units_are_not_singularity(method):
    assert_allclose(numeric.solve(np.diag([1 + 1j, 1e-30j]), [2, 1j], method), [1 - 1j, 1e30])


def test_frobenius_warns_where_the_default_is_accurate():
    X, x = gallery.with_ill_conditioned_real_part(20, 1e14, seed=0), np.arange(20) + 1j
    assert_allclose(numeric.solve(X, X @ x), x, atol=1e-12)
    with pytest.warns(numeric.AccuracyWarning) as caught:
        numeric.solve(X, X @ x, "frobenius")
        numeric.factor(X, "frobenius").solve(X @ x)
    assert [warning.filename for warning in caught] == [__file__] * 2
