"""How good a computed inverse is: the paper's residuals, and estimates in O(n²) operations."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from quadext.errors import ShapeError
from quadext.numeric.arguments import as_square, in_common_type
from quadext.numeric.errors import AccuracyWarning
from quadext.numeric.lapack import Array, epsilon, max_norm, norm, product

# A loss is a residual as a multiple of the one that complex LU typically leaves.
TOLERATED_LOSS = 10.0
REPORTED_LOSS = 100.0
_PROBES = 8


class Residuals(NamedTuple):
    """`‖YX − I‖` and `‖XY − I‖`, each over `‖X‖·‖Y‖`, in the max norm."""

    left: float
    right: float


def residuals(X: ArrayLike, Y: ArrayLike) -> Residuals:
    """The relative residuals of `Y` as an inverse of `X`.

    The max norm is the paper's: the largest real or imaginary part of an entry.

    >>> residuals([[2, 0], [0, 1j]], [[0.5, 0], [0, -0.5j]])
    Residuals(left=0.5, right=0.5)
    """
    X, Y = in_common_type(as_square(X, "X"), as_square(Y, "Y"))
    if X.shape != Y.shape:
        raise ShapeError(f"X and Y must have one shape, but they have {X.shape} and {Y.shape}.")
    if not X.size:
        return Residuals(0.0, 0.0)
    scale = max_norm(X) * max_norm(Y)
    if not scale:
        return Residuals(math.inf, math.inf)
    I = np.eye(len(X), dtype=X.dtype)
    return Residuals(max_norm(product(Y, X) - I) / scale, max_norm(product(X, Y) - I) / scale)


def probes(X: Array) -> Array:
    """A few fixed Gaussian columns `V`, scaled so that `‖MV‖` estimates the Frobenius norm of M."""
    V = np.random.default_rng(1877).standard_normal((_PROBES, len(X))).T
    return (V / math.sqrt(_PROBES)).astype(X.dtype)


def usual_residual(X: Array) -> float:
    """What pivoted LU leaves on a dense matrix of this size, relative to Frobenius norms."""
    return epsilon(X) * (1 + math.sqrt(len(X)) / 8) / 2


def is_singular(X: Array, inverse_norm: float) -> bool:
    """Whether rounding the entries of `X` could make it singular. True of a NaN."""
    return not norm(X) * inverse_norm * epsilon(X) < 1


class Quality(NamedTuple):
    """An estimate of how well a map inverts `X`."""

    loss: float
    # Whatever Y is, ‖XY − I‖ ≥ 1 for a singular X. A far smaller residual rules that out.
    shows_invertible: bool


def assess(X: Array, apply_inverse: Callable[[Array], Array]) -> Quality:
    """Try a computed inverse of `X` on the probes, from both sides."""
    V = probes(X)
    Z = apply_inverse(V)
    residual = norm(product(X, Z) - V) + norm(apply_inverse(product(X, V)) - V)
    condition = norm(X) * norm(Z)
    if not (math.isfinite(residual) and 0 < condition < math.inf):
        return Quality(math.inf, False)
    loss = residual / (2 * condition * usual_residual(X))
    return Quality(loss, residual < 0.01 and not is_singular(X, norm(Z)))


def warn_of_loss(loss: float, method: str, stacklevel: int = 3) -> None:
    """Warn the caller of a public function if `loss` is worth two digits or more."""
    if loss > REPORTED_LOSS:
        digits = f"about {math.log10(loss):.0f}" if math.isfinite(loss) else "all the"
        warnings.warn(
            f"method={method!r} lost {digits} digits that complex LU would keep, judging by the "
            "residual. Use method='auto' to keep them.",
            AccuracyWarning,
            stacklevel=stacklevel,
        )
