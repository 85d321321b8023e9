"""The few BLAS and LAPACK calls that the algorithms are made of.

Products go through SciPy's BLAS, never NumPy's `@`: the two wheels ship separate copies of
OpenBLAS, whose idle threads spin and slow each other down.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import get_blas_funcs, get_lapack_funcs

Array: TypeAlias = NDArray[Any]


class ZeroPivot(Exception):
    """A factorization broke down. Never leaves the package."""


def blas(name: str, X: Array, /, *args: Any, **options: Any) -> Any:
    """Call the BLAS routine `name` in the precision of `X`."""
    return get_blas_funcs(name, dtype=X.dtype)(*args, **options)


def lapack(name: str, X: Array, /, *args: Any, **options: Any) -> Any:
    """Call the LAPACK routine `name`, in the precision of its first argument `X`."""
    return get_lapack_funcs(name, dtype=X.dtype)(X, *args, **options)


def column_major(X: Array) -> Array:
    """A copy of `X` that LAPACK may overwrite."""
    return np.array(X, order="F")


def combine(real: Array, imaginary: Array) -> Array:
    """The complex array with these parts."""
    X = np.empty_like(real, dtype=np.result_type(real, np.complex64))
    X.real, X.imag = real, imaginary
    return X


def epsilon(X: Array) -> float:
    """The spacing of floats at 1, in the precision of `X`."""
    return float(np.finfo(X.dtype).eps)


def norm(X: Array) -> float:
    """The Frobenius norm, which does not overflow on the way."""
    return float(blas("nrm2", X, X.ravel(order="K"))) if X.size else 0.0


def max_norm(X: Array) -> float:
    """The largest real or imaginary part of an entry, in absolute value."""
    return float(max(np.abs(X.real).max(initial=0), np.abs(X.imag).max(initial=0)))


def product(X: Array, Y: Array) -> Array:
    """`XY`, with no copy of a factor that is contiguous in either order."""
    flip_x, flip_y = not X.flags.f_contiguous, not Y.flags.f_contiguous
    left, right = X.T if flip_x else X, Y.T if flip_y else Y
    gemm = get_blas_funcs("gemm", (X, Y))
    result: Array = gemm(1, left, right, trans_a=flip_x, trans_b=flip_y)
    return result


def add_product(Z: Array, X: Array, Y: Array) -> Array:
    """`Z + XY`, written over `Z` if that is contiguous by columns."""
    result: Array = blas("gemm", Z, 1, X, Y, beta=1, c=Z, overwrite_c=True)
    return result


def solve_triangular(T: Array, B: Array, **options: int) -> Array:
    """BLAS `trsm`, written over `B` if that is contiguous by columns."""
    result: Array = blas("trsm", T, 1, T, B, overwrite_b=True, **options)
    return result


@dataclass(frozen=True)
class LU:
    """`PX = LU` with partial pivoting, packed as LAPACK packs it."""

    packed: Array
    pivots: Array

    @classmethod
    def overwriting(cls, X: Array) -> "LU":
        """Factor `X` in its own storage."""
        packed, pivots, info = lapack("getrf", X, overwrite_a=True)
        if info:
            raise ZeroPivot
        return cls(packed, pivots)

    def solve(self, B: Array) -> Array:
        """`X⁻¹B`."""
        # SciPy renumbers the pivots in place during the call, so threads must not share them.
        result: Array = lapack("getrs", self.packed, self.pivots.copy(), B)[0]
        return result

    def into_inverse(self) -> Array:
        """`X⁻¹`, written over the factors."""
        # SciPy's default workspace is too small for the blocked algorithm.
        size, _ = get_lapack_funcs("getri_lwork", dtype=self.packed.dtype)(len(self.packed))
        result: Array = lapack(
            "getri", self.packed, self.pivots, lwork=int(size.real), overwrite_lu=True
        )[0]
        return result
