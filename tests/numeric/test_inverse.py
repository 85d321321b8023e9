import tracemalloc
import warnings

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose, assert_array_equal

from quadext import numeric
from quadext.errors import SingularMatrixError
from quadext.numeric import gallery, inverse
from quadext.numeric.frobenius import FIXED_SHIFTS
from quadext.numeric.gauss import gauss_jordan_inverse

METHODS = ["auto", "frobenius", "randomized", "lu", "gauss"]
every_method = pytest.mark.parametrize("method", METHODS)


def excess_over_lapack(X, Y):
    lapack = max(numeric.residuals(X, scipy.linalg.inv(X)))
    return max(numeric.residuals(X, Y)) / max(lapack, np.finfo(X.dtype).eps)


@every_method
@pytest.mark.parametrize("n", [2, 7, 170])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.complex128, 1e-10), (np.complex64, 1e-2)])
@pytest.mark.filterwarnings("ignore::quadext.numeric.AccuracyWarning")
def test_agrees_with_scipy(method, n, dtype, tolerance):
    X = gallery.with_conditioned_parts(n, 10, seed=n).astype(dtype)
    Y, expected = numeric.inv(X, method, seed=1), scipy.linalg.inv(X)
    assert Y.dtype == dtype
    assert_allclose(Y, expected, atol=tolerance * abs(expected).max())


@every_method
@pytest.mark.parametrize(
    "X",
    [
        [[3 + 4j]],
        np.diag([1, 1j]),
        1j * np.array([[1, 2], [3, 5]]),
        np.array([[1, 2], [3, 5]], complex),
        np.diag([1, *(shift + 1j for shift in FIXED_SHIFTS)]),
        np.arange(1, 10).reshape(3, 3) / 10 + 1j * np.eye(3),
    ],
    ids=["scalar", "diag(1, i)", "imaginary", "real", "defeats every shift", "rounded singular A"],
)
def test_singular_parts(method, X):
    assert_allclose(numeric.inv(X, method, seed=0), scipy.linalg.inv(X), atol=1e-13)


@pytest.mark.parametrize("n", [2, 10, 120])
@pytest.mark.parametrize("condition", [1e1, 1e2, 1e3, 1e6, 1e10, 1e14, 1e17])
def test_auto_stays_near_lapack(n, condition):
    for seed in range(3):
        hard = gallery.with_ill_conditioned_real_part(n, condition, seed=seed)
        for X in (
            hard,
            scipy.linalg.block_diag(hard, np.eye(100)),
            gallery.with_condition(n, min(condition, 1e12), seed=seed),
            gallery.with_well_conditioned_parts(n, min(condition, 1e12), seed=seed),
        ):
            assert excess_over_lapack(X, numeric.inv(X)) < 100


def test_auto_uses_frobenius_then_a_shift_then_lu(monkeypatch):
    fallbacks, lu_inverse = [], inverse.lu_inverse
    monkeypatch.setattr(inverse, "lu_inverse", lambda X: fallbacks.append(X) or lu_inverse(X))
    tame = gallery.uniform(30, seed=0) + 30 * np.eye(30)
    assert_array_equal(numeric.inv(tame), numeric.inv(tame, "frobenius"))
    numeric.inv(gallery.with_ill_conditioned_real_part(30, 1e14, seed=0))
    assert not fallbacks
    numeric.inv(gallery.with_condition(30, 1e8, seed=0))
    assert len(fallbacks) == 1


@pytest.mark.parametrize(
    "X",
    [
        gallery.with_ill_conditioned_real_part(20, 1e14, seed=0),
        gallery.with_ill_conditioned_real_part(20, 1e6, seed=0),
        gallery.with_well_conditioned_parts(20, 1e8, seed=0),
    ],
)
def test_named_method_warns_the_caller_of_lost_digits(X):
    with pytest.warns(numeric.AccuracyWarning, match="digits") as caught:
        Y = numeric.inv(X, "frobenius")
    assert [warning.filename for warning in caught] == [__file__]
    assert excess_over_lapack(X, Y) > 100


def test_seed_fixes_the_shift():
    X = gallery.with_conditioned_parts(6, 2, seed=0)
    first, again, other = (numeric.inv(X, "randomized", seed=seed) for seed in (1, 1, 2))
    assert_array_equal(first, again)
    assert (first != other).any()


@every_method
@pytest.mark.parametrize("dtype", [np.complex64, np.complex128, np.float64])
def test_singular_input_raises(method, dtype):
    random = np.random.default_rng(0)
    matrices = [np.zeros((3, 3)), np.ones((4, 4)), np.arange(1, 10).reshape(3, 3)]
    for n in [2, 3, 4, 6, 10, 40] * 15:
        F, G = random.integers(-9, 10, (2, n, n, 2)) @ [1, 0 if dtype == np.float64 else 1j]
        matrices.append(F[:, 1:] @ G[1:])
    for X in matrices:
        with pytest.raises(SingularMatrixError) as caught:
            numeric.inv(X.astype(dtype), method, seed=0)
        assert isinstance(caught.value, np.linalg.LinAlgError)


@every_method
@pytest.mark.parametrize("scale", [1e-300, 1e-160, 1e160, 1e300, 1e307])
def test_extreme_scales(method, scale):
    X = gallery.uniform(4, seed=0) + 4 * np.eye(4)
    assert_allclose(numeric.inv(X * scale, method, seed=0) * scale, np.linalg.inv(X), atol=1e-13)


@every_method
def test_bad_units_are_not_singularity(method):
    X, rows = gallery.uniform(3, seed=0) + 3 * np.eye(3), np.array([1, 1e-30, 1e30])
    for scaled, expected in [
        (X * rows[:, None], np.linalg.inv(X) / rows),
        (X * rows, np.linalg.inv(X) / rows[:, None]),
    ]:
        assert_allclose(numeric.inv(scaled, method, seed=0), expected, rtol=1e-11)


@every_method
def test_overflow_raises(method):
    with pytest.raises(numeric.NotFiniteError, match="overflows"):
        numeric.inv(np.eye(2) * (1e-310 + 1e-310j), method)


@pytest.mark.parametrize("width", [1, 3, 16, 50, 64])
@pytest.mark.parametrize("condition", [1, 1e6, 1e12])
def test_gauss_inverse_is_as_accurate_as_lapack(width, condition):
    X = gallery.with_condition(50, condition, seed=width)
    assert excess_over_lapack(X, gauss_jordan_inverse(X, width)) < 10


def test_gauss_inverse_pivots_across_panels():
    X = 1j * np.eye(11)[np.random.default_rng(0).permutation(11)]
    assert_array_equal(gauss_jordan_inverse(X, 4), X.conj().T)


@pytest.mark.parametrize("method", ["auto", "frobenius", "randomized", "lu"])
def test_peak_memory_is_within_four_inputs(method):
    X = gallery.with_ill_conditioned_real_part(300, 1e14, seed=0)
    with warnings.catch_warnings(action="ignore"):
        tracemalloc.start()
        numeric.inv(X, method, seed=0)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert X.nbytes < peak < 4 * X.nbytes
