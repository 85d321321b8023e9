import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import quadext
from quadext import numeric


def exact_inverse(X):
    rows = [[int(z.real) + int(z.imag) * sympy.I for z in row] for row in X]
    return np.array(quadext.inv(sympy.Matrix(rows)).tolist(), dtype=complex)


@pytest.mark.filterwarnings("ignore::quadext.numeric.AccuracyWarning")
@pytest.mark.parametrize("n", [1, 2, 5, 12])
def test_gaussian_integer_matrices(n):
    random = np.random.default_rng(n)
    X = random.integers(-9, 10, (n, n, 2)) @ [1, 1j]
    exact, b = exact_inverse(X), np.arange(1, n + 1)
    for method in ("auto", "frobenius", "randomized", "lu", "gauss"):
        assert_allclose(numeric.inv(X, method, seed=0), exact, atol=1e-11)
    for method in ("frobenius", "lu", "real"):
        assert_allclose(numeric.solve(X, b, method), exact @ b, atol=1e-10)
    H = X @ X.conj().T + np.eye(n)
    for method in ("frobenius", "cholesky"):
        assert_allclose(numeric.inv_hpd(H, method), exact_inverse(H), atol=1e-12)
