"""Pivoted LU in the matrix's own arithmetic: the baseline, and the judge of singularity."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from quadext.numeric.accuracy import is_singular, probes
from quadext.numeric.errors import NumericallySingularError
from quadext.numeric.lapack import LU, Array, ZeroPivot, column_major, norm


@dataclass(frozen=True)
class ScaledLU:
    """The factors of `X`, or of `diag(rows)·X·diag(columns)` where scales are given."""

    factors: LU
    rows: Array | None = None
    columns: Array | None = None

    def solve(self, B: Array) -> Array:
        """`X⁻¹B`."""
        if self.rows is None or self.columns is None:
            return self.factors.solve(B)
        result: Array = self.columns[:, None] * self.factors.solve(self.rows[:, None] * B)
        return result

    def into_inverse(self) -> Array:
        """Algorithm 4: `X⁻¹`, written over the factors."""
        Y = self.factors.into_inverse()
        if self.rows is not None and self.columns is not None:
            Y *= self.columns[:, None]
            Y *= self.rows
        return Y


def factor_or_raise(X: Array) -> ScaledLU:
    """Factor `X`, unless it is singular to working precision."""
    with suppress(ZeroPivot):
        return ScaledLU(_regular_factors(X))
    # A matrix such as diag(1, 1e-20) only looks singular, because of its units.
    rows = _reciprocal_powers_of_two(np.abs(X).max(axis=1))
    scaled = X * rows[:, None]
    columns = _reciprocal_powers_of_two(np.abs(scaled).max(axis=0))
    with suppress(ZeroPivot):
        return ScaledLU(_regular_factors(scaled * columns), rows, columns)
    raise NumericallySingularError(
        f"The matrix is singular to the precision of {X.dtype}. Use scipy.linalg.lstsq or pinv "
        "for a least-squares answer, or quadext.inv if the entries are exact."
    )


def _regular_factors(X: Array) -> LU:
    factors = LU.overwriting(column_major(X))
    if is_singular(X, norm(factors.solve(probes(X)))):
        raise ZeroPivot
    return factors


def _reciprocal_powers_of_two(sizes: Array) -> Array:
    limit = np.finfo(sizes.dtype).maxexp - 2
    exponents = np.clip(np.frexp(sizes)[1], -limit, limit)
    result: Array = np.ldexp(np.ones_like(sizes), -exponents)
    return result
