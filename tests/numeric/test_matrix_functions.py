import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal

from quadext import numeric
from quadext.errors import SingularMatrixError
from quadext.numeric import gallery

pytestmark = pytest.mark.filterwarnings("ignore::quadext.numeric.AccuracyWarning")
every_method = pytest.mark.parametrize("method", ["auto", "frobenius", "randomized", "lu", "gauss"])


def similar(core, seed=0, condition=5):
    Z = gallery.with_condition(len(core), condition, seed=seed)
    return Z @ core @ np.linalg.inv(Z)


def stable(n, seed):
    return gallery.uniform(n, seed=seed) - 2 * np.sqrt(n) * np.eye(n)


@every_method
@pytest.mark.parametrize("scale", [True, False])
def test_sign(method, scale):
    spectrum = np.array([3 + 1j, 0.1 - 2j, 50, -1 + 4j, -0.02, -7j - 7])
    X = similar(np.diag(spectrum))
    S = numeric.sign(X, method, scale=scale, seed=0)
    assert_allclose(S, similar(np.diag(np.sign(spectrum.real))), atol=1e-10)
    assert_allclose(S, scipy.linalg.signm(X), atol=1e-10)


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex128, 1e-13), (np.complex64, 1e-4)])
def test_defaults_reach_full_precision(dtype, tolerance):
    X, C = stable(30, 0).astype(dtype), gallery.uniform(30, seed=1).astype(dtype)
    U, P = numeric.polar(C)
    Y, Z = numeric.sylvester(X, X.T, C), numeric.lyapunov(X, C)
    assert_allclose(numeric.sign(X), -np.eye(30), atol=tolerance)
    assert_allclose(U @ P, C, atol=tolerance)
    assert_allclose(X @ Y + Y @ X.T, C, atol=tolerance)
    assert_allclose(X @ Z + Z @ X.conj().T, C, atol=tolerance)


def test_sign_with_an_ill_conditioned_limit():
    signs = np.repeat([1.0, -1.0], 10)
    X, S = (similar(np.diag(d), condition=1e5) for d in (signs * np.arange(1, 21), signs))
    assert_allclose(numeric.sign(X), S, atol=1e-5 * abs(S).max())


def test_sign_close_to_the_axis():
    X = similar(np.diag([1e-9 + 1j, -1e-9 + 3j, 2]))
    assert_allclose(numeric.sign(X), similar(np.diag([1, -1, 1])), atol=1e-5)


@pytest.mark.parametrize("scale", [True, False])
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
@pytest.mark.parametrize("height", [0, 1, 0.3, 2.5, 1000])
@pytest.mark.parametrize("defect", [0, 1])
def test_eigenvalue_on_the_axis_raises(scale, dtype, height, defect):
    core = np.diag([height * 1j, height * 1j if defect else 3, -1 + 1j, 2])
    core[0, 1] = defect
    for X in [core, *(similar(core, seed) for seed in range(5))]:
        with pytest.raises(numeric.SpectrumError, match="imaginary axis"):
            numeric.sign(X.astype(dtype), scale=scale)


def test_real_rotation_has_no_sign():
    with pytest.raises(numeric.SpectrumError, match="imaginary axis"):
        numeric.sign([[0, -2], [2, 0]])


def test_tolerance_and_cap():
    # The unscaled iterates from 4 are 2.125, 1.2978, 1.0342.
    assert_allclose(numeric.sign([[4]], tol=0.3, scale=False), [[1.0341661806]])
    with pytest.raises(numeric.ConvergenceError, match="2 steps"):
        numeric.sign([[4]], tol=0.3, scale=False, maxiter=2)
    X = stable(5, 0)
    for run in (numeric.polar, lambda X, **cap: numeric.lyapunov(X, X, **cap)):
        with pytest.raises(numeric.ConvergenceError):
            run(X, maxiter=1)


@every_method
@pytest.mark.parametrize("side", [1, -1])
def test_sylvester_and_lyapunov(method, side):
    A, B, C = side * stable(9, 0), side * 100 * stable(4, 1), gallery.uniform(9, seed=2)
    Y = numeric.sylvester(A, B, C[:, :4], method, seed=0)
    assert_allclose(Y, scipy.linalg.solve_sylvester(A, B, C[:, :4]), atol=1e-12)
    Y = numeric.lyapunov(A, C, method, seed=0)
    assert_allclose(Y, scipy.linalg.solve_continuous_lyapunov(A, C), atol=1e-11)


@pytest.mark.parametrize("tol", [None, 0.5])
def test_equations_need_one_half_plane(tol):
    I, mixed = np.eye(3), similar(np.diag([1, 2, -3]))
    for A, B in [(I, -2 * I), (mixed, I), (I, mixed)]:
        with pytest.raises(numeric.SpectrumError, match="one side"):
            numeric.sylvester(A, B, I, tol=tol)
    with pytest.raises(numeric.SpectrumError, match="one side"):
        numeric.lyapunov(mixed, I, tol=tol)


def test_equations_name_the_matrix_with_an_eigenvalue_on_the_axis():
    with pytest.raises(numeric.SpectrumError, match="B has an eigenvalue"):
        numeric.sylvester(np.eye(2), np.diag([1, 2j]), np.eye(2))


@every_method
@pytest.mark.parametrize("side", ["right", "left"])
@pytest.mark.parametrize("shape", [(8, 8), (8, 3), (3, 8)])
def test_polar(method, side, shape):
    X = gallery.uniform(8, seed=0)[: shape[0], : shape[1]]
    U, P = numeric.polar(X, side, method, seed=0)
    for ours, theirs in zip((U, P), scipy.linalg.polar(X, side), strict=True):
        assert_allclose(ours, theirs, atol=1e-11)
    assert_array_equal(P, P.conj().T)


@pytest.mark.parametrize("condition", [1e6, 1e13])
def test_polar_of_an_ill_conditioned_matrix(condition):
    X = gallery.with_condition(30, condition, seed=0)
    U, P = numeric.polar(X)
    assert_allclose(U.conj().T @ U, np.eye(30), atol=1e-14)
    assert_allclose(U @ P, X, atol=1e-14)


def test_polar_needs_full_rank():
    with pytest.raises(SingularMatrixError, match="full rank"):
        numeric.polar([[1, 1j], [1j, -1]])


def test_an_iteration_warns_once():
    X = gallery.with_ill_conditioned_real_part(10, 1e7, seed=0)
    with pytest.warns(numeric.AccuracyWarning) as caught:
        numeric.polar(X, method="frobenius")
    assert [warning.filename for warning in caught] == [__file__]
