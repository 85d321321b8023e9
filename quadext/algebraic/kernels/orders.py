"""A ring of integers for a tower: each ξ is scaled to an η with an integral polynomial."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz

from quadext.algebraic.block import lcm
from quadext.algebraic.kernels.arrays import Floats
from quadext.fields.field import Field

Terms: TypeAlias = tuple[tuple[int, int], ...]
"""An element of the order, as the index and the value of each coordinate that is not zero."""

_MARGIN = 1e-6
"""Added to each logarithm, and far above its rounding error."""


@dataclass(frozen=True, eq=False)
class Order:
    field: Field[fmpq]
    polynomials: tuple[tuple[Terms, ...], ...]
    """For each η, the coefficients of its polynomial, lowest first, without the leading 1."""
    scales: tuple[int, ...]
    """For each basis element, ``η^α / ξ^α``."""
    log_weights: Floats
    """log₂ of weights w for which the norm ``Σ |c_α| w_α`` of a product is at most the product
    of the norms. Each weight is at least 1."""

    def is_rational_quadratic(self, level: int) -> bool:
        f = self.polynomials[level]
        return len(f) == 2 and not any(index for terms in f for index, _ in terms)


@lru_cache(maxsize=256)
def order_of(field: Field[fmpq]) -> Order:
    if not field.steps:
        return Order(field, (), (1,), np.zeros(1))
    step = field.steps[-1]
    below, degree = order_of(step.base), step.step_degree
    coefficients = [
        [(index, value / below.scales[index]) for index, value in enumerate(values) if value]
        for values in step.modulus
    ]
    scale = fmpz(1)
    for power, terms in enumerate(reversed(coefficients), 1):
        missing = lcm((value * scale**power).q for _, value in terms)
        root = missing.root(power)
        scale *= root if root**power == missing else missing
    polynomial = tuple(
        tuple((index, int((value * scale ** (degree - k)).p)) for index, value in terms)
        for k, terms in enumerate(coefficients)
    )
    log_weight = _log_cauchy_bound([_log_norm(terms, below.log_weights) for terms in polynomial])
    return Order(
        field,
        (*below.polynomials, polynomial),
        tuple(lower * int(scale) ** k for k in range(degree) for lower in below.scales),
        np.add.outer(log_weight * np.arange(degree), below.log_weights).ravel(),
    )


def _log_norm(terms: Terms, log_weights: Floats) -> float:
    logs = [math.log2(abs(value)) + log_weights[index] for index, value in terms]
    return float(np.logaddexp2.reduce(logs)) if logs else -math.inf


def _log_cauchy_bound(log_norms: list[float]) -> float:
    """log₂ of a w with ``w^d ≥ Σ ‖f_k‖ w^k``, so that rewriting ``η^d`` never raises a norm."""
    gaps = [(norm, len(log_norms) - k) for k, norm in enumerate(log_norms) if norm > -math.inf]
    low = max(norm / gap for norm, gap in gaps)
    high = low + (len(gaps) > 1)
    while high - low > 1e-3:
        middle = (low + high) / 2
        if sum(2 ** (norm - gap * middle) for norm, gap in gaps) <= 1:
            high = middle
        else:
            low = middle
    return high + _MARGIN
