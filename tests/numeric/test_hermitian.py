import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal

from quadext import numeric
from quadext.errors import ArgumentError, SingularMatrixError
from quadext.numeric import gallery

every_method = pytest.mark.parametrize("method", ["auto", "frobenius", "cholesky"])


def symmetric_parts(n, condition=10):
    U = gallery.with_well_conditioned_parts(n, 1, seed=0).real
    return (U * np.geomspace(1, 1 / condition, n)) @ U.T + 1j * gallery.positive_definite(
        n, 10, seed=1
    ).real


@every_method
@pytest.mark.parametrize("n", [2, 9, 150])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex128, 1e-12), (np.complex64, 1e-4)])
def test_agrees_with_scipy(method, n, dtype, tolerance):
    X = gallery.positive_definite(n, 10, seed=n).astype(dtype)
    Y = numeric.inv_hpd(X, method)
    assert Y.dtype == dtype
    assert_allclose(Y, scipy.linalg.inv(X), atol=tolerance * abs(Y).max())


def test_default_result_is_exactly_hermitian():
    Y = numeric.inv_hpd(gallery.positive_definite(150, 1e6, seed=0))
    assert_array_equal(Y, Y.conj().T)


@pytest.mark.parametrize("method", ["auto", "frobenius"])
def test_symmetric_positive_definite_parts(method):
    X = symmetric_parts(20)
    assert_allclose(numeric.inv_hpd(X, method), scipy.linalg.inv(X), atol=1e-12)


def test_symmetric_parts_with_an_ill_conditioned_real_part():
    X = symmetric_parts(20, 1e12)
    assert_allclose(numeric.inv_hpd(X), scipy.linalg.inv(X), atol=1e-12)
    with pytest.warns(numeric.AccuracyWarning) as caught:
        numeric.inv_hpd(X, "frobenius")
    assert caught[0].filename == __file__
    with pytest.raises(ArgumentError, match="complex symmetric"):
        numeric.inv_hpd(X, "cholesky")


@every_method
@pytest.mark.parametrize(
    "X", [[[1, 2j], [-2j, 1]], [[-1, 0.1j], [-0.1j, 1]], [[1, 2], [2, 1]], [[0, 1j], [-1j, 0]]]
)
def test_indefinite_input_raises(method, X):
    with pytest.raises(numeric.NotPositiveDefiniteError, match="not positive definite"):
        numeric.inv_hpd(X, method)


@every_method
def test_missing_symmetry_raises(method):
    X = gallery.positive_definite(150, 10, seed=0)
    X[149, 3] += 1e-9
    with pytest.raises(numeric.NotPositiveDefiniteError, match="must be Hermitian"):
        numeric.inv_hpd(X, method)


@every_method
def test_semidefinite_input_is_singular(method):
    random = np.random.default_rng(0)
    for n in [2, 3, 5, 20] * 15:
        F = random.integers(-9, 10, (n, n - 1, 2)) @ [1, 1j]
        with pytest.raises(SingularMatrixError):
            numeric.inv_hpd(F @ F.conj().T, method)


@every_method
def test_bad_units_are_accepted(method):
    X, units = np.array([[2, 1j], [-1j, 1]]), np.outer([1, 1e-20], [1, 1e-20])
    assert_allclose(numeric.inv_hpd(X * units, method) * units, np.linalg.inv(X), atol=1e-14)
