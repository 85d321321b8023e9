"""Newton's iteration `X ← (μX + X⁻¹/μ)/2`, with its scaling and its rules for stopping."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from quadext.errors import ArgumentError
from quadext.numeric.arguments import check_count, check_number, finite_result, shown
from quadext.numeric.errors import ConvergenceError
from quadext.numeric.lapack import Array, epsilon, max_norm, norm

# Near the limit, scaling would only disturb the quadratic convergence.
_SCALE_UNTIL_CHANGE = 1e-2


@dataclass
class Newton:
    """One run of the iteration, on a matrix that is given by its blocks."""

    tol: float | None
    maxiter: int
    scale: bool
    # A step multiplies an eigenvalue's distance from the imaginary axis by at most
    # 2·max(μ, 1/μ), as seen on the Cayley disc. These are the bits of that product.
    magnification: float = 0.0
    stalled: bool = False

    def __post_init__(self) -> None:
        if self.tol is not None:
            check_number("tol", self.tol, 0)
        check_count("maxiter", self.maxiter)
        if not isinstance(self.scale, Hashable) or self.scale not in (True, False):
            raise ArgumentError(f"scale must be True or False, not {shown(self.scale)}.")

    def run(
        self, blocks: Sequence[Array], invert: Callable[..., Sequence[Array]], diagonal: int = 1
    ) -> Sequence[Array]:
        """The limit. `invert(*blocks)` gives the blocks of the inverse.

        The first `diagonal` blocks hold the eigenvalues, so they alone steer the iteration.
        """
        eps = epsilon(blocks[0])
        change = math.inf
        for step in range(self.maxiter):
            inverses = invert(*blocks)
            size, inverse_size = _norm(blocks[:diagonal]), _norm(inverses[:diagonal])
            scaling = self.scale and change > _SCALE_UNTIL_CHANGE
            mu = math.sqrt(inverse_size) / math.sqrt(size) if scaling else 1.0
            self.magnification += 1 + (abs(math.log2(mu)) if step else 0)
            updated = [
                finite_result(X * (mu / 2) + Y * (0.5 / mu))
                for X, Y in zip(blocks, inverses, strict=True)
            ]
            moves = [new - old for new, old in zip(updated, blocks, strict=True)]
            blocks, previous = updated, change
            move = _norm(moves[:diagonal])
            change = move / size
            if self.tol is not None:
                if max(map(max_norm, moves)) <= self.tol * max(map(max_norm, blocks)):
                    return blocks
            # The error is now at most ‖X⁻¹‖·move²/2, so a step to confirm it would be wasted.
            elif move <= math.sqrt(eps * size / inverse_size):
                return blocks
            # With an ill-conditioned limit, rounding in the inverse sets a floor to the change.
            elif previous / 2 < change < min(1e-3, 100 * eps * size * inverse_size):
                self.stalled = True
                return blocks
        raise ConvergenceError(
            f"Newton's iteration did not converge in {self.maxiter} steps: the last relative "
            f"change was {change:.1e}. Raise maxiter or tol, or use method='lu' and scale=True."
        )

    def may_have_left_axis(self, X: Array) -> bool:
        """Whether rounding alone could have carried an eigenvalue of `X` off the imaginary axis."""
        return self.stalled or self.magnification > -math.log2(epsilon(X)) / 2


def _norm(blocks: Sequence[Array]) -> float:
    return math.hypot(*map(norm, blocks))
