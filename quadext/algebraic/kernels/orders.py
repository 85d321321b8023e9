"""A ring of integers for a tower: each ξ is scaled to an η with an integral polynomial."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq, fmpz

from quadext.algebraic.block import lcm
from quadext.fields.field import Field
from quadext.native import kernels

if TYPE_CHECKING:
    from quadext.native.twins.tower import Step, Tower

Terms: TypeAlias = tuple[tuple[int, int], ...]
"""An element of the order, as the index and the value of each coordinate that is not zero."""

SHORT_STEP = 4
"""Up to this degree, a step's norm by Faddeev's products is quicker than FLINT's linear system."""

_MARGIN = 1e-6
"""Added to each logarithm, and far above its rounding error."""


@dataclass(frozen=True, eq=False)
class Order:
    field: Field[fmpq]
    polynomials: tuple[tuple[Terms, ...], ...]
    """For each η, the coefficients of its polynomial, lowest first, without the leading 1."""
    scales: tuple[int, ...]
    """For each basis element, ``η^α / ξ^α``."""
    log_weights: tuple[float, ...]
    """log₂ of weights w for which the norm ``Σ |c_α| w_α`` of a product is at most the product
    of the norms. Each weight is at least 1."""

    @cached_property
    def is_rational(self) -> tuple[bool, ...]:
        """For each η, whether its polynomial lies over the integers."""
        return tuple(not any(k for terms in f for k, _ in terms) for f in self.polynomials)

    def is_rational_quadratic(self, level: int) -> bool:
        return len(self.polynomials[level]) == 2 and self.is_rational[level]

    @cached_property
    def has_short_steps(self) -> bool:
        return all(len(f) <= SHORT_STEP for f in self.polynomials)

    @cached_property
    def tower(self) -> "Tower":
        return kernels.Tower(self._steps, self.scales)

    @cached_property
    def _steps(self) -> "list[Step]":
        """Multiplying by the top η shifts each part up, and rewrites the last by the polynomial."""
        if not self.polynomials:
            return []
        below, f = order_of(self.field.steps[-1].base), self.polynomials[-1]
        size, last = below.field.degree, self.field.degree - below.field.degree
        terms: list[tuple[int, int, int | fmpz]] = [(k, k + size, 1) for k in range(last)]
        for power, coefficient in enumerate(f):
            products = below._times_basis(coefficient)
            terms += [(last + i, power * size + j, -value) for i, j, value in products]
        return [*below._steps, (len(f), terms)]

    def _times_basis(self, a: Terms) -> list[tuple[int, int, int | fmpz]]:
        """Each (i, j, c) for which `a` times basis element i has the coordinate c at j."""
        size, values = self.field.degree, dict(a)
        if values.keys() <= {0}:
            return [(i, i, value) for value in values.values() for i in range(size)]
        table = self.tower.tables(kernels.pack([values.get(k, 0) for k in range(size)]))
        return [(*divmod(k, size), c) for k, c in enumerate(kernels.unpack(table)) if c]


@lru_cache(maxsize=256)
def order_of(field: Field[fmpq]) -> Order:
    if not field.steps:
        return Order(field, (), (1,), (0.0,))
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
        tuple(log_weight * k + lower for k in range(degree) for lower in below.log_weights),
    )


def _log_norm(terms: Terms, log_weights: tuple[float, ...]) -> float:
    logs = [math.log2(abs(value)) + log_weights[index] for index, value in terms]
    largest = max(logs, default=-math.inf)
    return largest + math.log2(sum(2 ** (log - largest) for log in logs) or 1)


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
