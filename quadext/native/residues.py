"""What the kernels that work modulo primes take and give."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from quadext.native.limbs import IntegerMatrix, Limbs

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Residues: TypeAlias = "NDArray[np.int32]"
"""Contiguous, with the prime as the first axis. A residue r has ``|r| ≤ p/2 + 2``."""

PRIME_BITS = 24
LONGEST_SUM = 120
"""So many products of residues, and one more residue, stay below 2⁵³, and are exact."""

MOST_PRIMES = 254
"""For one call of `remainders`."""

LIFTED_ROW_BITS, LIFTED_SIDE_BITS = 28, 51
"""For `lift`, the limits on a row's sum in A and an entry of B, which keep residuals exact."""

UNLUCKY, LUCKY, INCONSISTENT = range(3)


class Interpolation(NamedTuple):
    """How the steps that do not split multiply: as polynomials, by their values at points."""

    evaluation: IntegerMatrix
    """The value of each basis element of those steps, in a row for each point."""
    elements: IntegerMatrix
    """A row, with the element of the order by which each point's value counts in a product."""
    denominator: Limbs
    """That of the elements."""


class Splitting(NamedTuple):
    """An order modulo some primes, at each of which the same lowest steps split."""

    primes: Residues
    tables: Residues
    """By prime, direction and position. Each step has a square matrix for each embedding of the
    steps below it. It turns coefficients into values at the roots, or in direction 1 turns back."""
    degrees: tuple[int, ...]
    """Those of the steps that split."""
    upper: Interpolation | None


Images: TypeAlias = "tuple[Residues, Residues, NDArray[np.int8]]"
"""By prime and coordinate, a result's entries and two scalars; and a status for each prime."""
