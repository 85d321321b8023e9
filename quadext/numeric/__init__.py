"""Frobenius inversion and Gauss multiplication of floating-point matrices, on LAPACK.

>>> import numpy as np
>>> from quadext import numeric
>>> X = np.array([[1, 2j], [3j, 4]])
>>> np.allclose(numeric.inv(X), [[0.4, -0.2j], [-0.3j, 0.1]])
True
"""

try:
    import scipy.linalg  # noqa: F401
except ImportError as missing:
    raise ImportError(
        "quadext.numeric needs SciPy. Install it with: pip install 'quadext[numeric]'"
    ) from missing

from quadext.numeric import gallery
from quadext.numeric.accuracy import Residuals, residuals
from quadext.numeric.cost import Threshold, flops, measure_threshold
from quadext.numeric.errors import (
    AccuracyWarning,
    ConvergenceError,
    NotFiniteError,
    NotPositiveDefiniteError,
    NumericallySingularError,
    SpectrumError,
)
from quadext.numeric.gauss import matmul
from quadext.numeric.hermitian import inv_hpd
from quadext.numeric.inverse import inv
from quadext.numeric.matrix_functions import lyapunov, polar, sign, sylvester
from quadext.numeric.systems import Factorization, factor, solve

__all__ = [
    "AccuracyWarning",
    "ConvergenceError",
    "Factorization",
    "NotFiniteError",
    "NotPositiveDefiniteError",
    "NumericallySingularError",
    "Residuals",
    "SpectrumError",
    "Threshold",
    "factor",
    "flops",
    "gallery",
    "inv",
    "inv_hpd",
    "lyapunov",
    "matmul",
    "measure_threshold",
    "polar",
    "residuals",
    "sign",
    "solve",
    "sylvester",
]
