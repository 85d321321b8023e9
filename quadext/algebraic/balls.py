"""The embedding of a number field into C, by balls that are proved to hold the true value."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpq_poly

from quadext import limits
from quadext.fields.invariants import multiplication_rows

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field

T = TypeVar("T")

Enclosure: TypeAlias = Callable[[], acb]
"""A number, as a function that gives a ball round it at the working precision."""

_precision_lock = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """FLINT's precision belongs to the process, so threads take turns."""
    with _precision_lock:
        previous, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = previous


def refine(decide: Callable[[], T | None], bits: int = 64) -> T:
    """Double the precision until `decide` gives an answer. The caller knows that it will."""
    while True:
        with working_precision(bits):
            answer = decide()
        if answer is not None:
            return answer
        bits *= 2


def which(candidates: Callable[[], Sequence[acb]], target: Enclosure) -> int:
    """The index of the one candidate that equals `target`."""

    def decide() -> int | None:
        z = target()
        matches = [k for k, candidate in enumerate(candidates()) if candidate.overlaps(z)]
        return matches[0] if len(matches) == 1 else None

    return refine(decide)


def horner(coefficients: Sequence[acb], z: acb) -> acb:
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * z + coefficient
    return total


def ball(a: Element) -> acb:
    """A ball round `a`, at the working precision."""
    return _ball(a.field, a.values)


def _ball(field: Field, values: Sequence[fmpq]) -> acb:
    if not field.steps or not any(values[1:]):
        return acb(arb(values[0]))
    step = field.steps[-1]
    size = step.base.degree
    if not any(values[size:]):
        return _ball(step.base, values[:size])
    parts = [_ball(step.base, values[k : k + size]) for k in range(0, len(values), size)]
    return horner(parts, _step_roots(step, ctx.prec)[step.root])


def principal_root(a: Element, index: int) -> Enclosure:
    """The principal root of `a`. A ball that straddles the negative axis would never narrow."""
    on_axis = is_real(a)

    def enclosure() -> acb:
        z = acb(ball(a).real) if on_axis else ball(a)
        return z.sqrt() if index == 2 else z.root(index)

    return enclosure


def step_roots(step: Extension) -> list[acb]:
    """Balls round the roots of the step's polynomial, in the order that `step.root` counts."""
    return _step_roots(step, ctx.prec)


@lru_cache(maxsize=4096)
def _step_roots(step: Extension, bits: int) -> list[acb]:
    if step.step_degree == 2:
        root, beta = principal_root(step.discriminant, 2)(), ball(step.beta)
        return [(root - beta) / 2, (-root - beta) / 2]
    absolute = _absolute_polynomial(step)

    def isolate() -> list[acb] | None:
        coefficients = [ball(c) for c in step.polynomial_terms]
        roots = [z for z in complex_roots(absolute) if horner(coefficients, z).contains(0)]
        return _in_order(roots) if len(roots) == step.step_degree else None

    return refine(isolate, bits)


@lru_cache(maxsize=256)
def _absolute_polynomial(step: Extension) -> Any:
    limits.check("root_degree", step.degree, "The degree of the field")
    return rational_minimal_polynomial(step.gen)


def _in_order(roots: list[acb]) -> list[acb] | None:
    """Real roots first, each group from right to left, and upper before lower."""
    # The slope is transcendental, so two different algebraic numbers never tie.
    slope = arb.pi() / 2**32
    ordered = []
    for real in True, False:
        keyed = [(z.real + slope * z.imag, z) for z in roots if z.imag.is_zero() == real]
        keyed.sort(key=lambda pair: pair[0].mid(), reverse=True)
        if not all(keyed[k][0] > keyed[k + 1][0] for k in range(len(keyed) - 1)):
            return None
        ordered += [z for _, z in keyed]
    return ordered


def roots_with_repeats(polynomial: fmpq_poly) -> list[tuple[acb, int]]:
    roots: Any = polynomial.numer().complex_roots()
    return list(roots)


def complex_roots(polynomial: fmpq_poly) -> list[acb]:
    """Disjoint balls round the roots. That of a real root has an imaginary part of exactly 0."""
    return [root for root, _ in roots_with_repeats(polynomial)]


def characteristic_polynomial(a: Element) -> fmpq_poly:
    return fmpq_mat([list(row) for row in multiplication_rows(a)]).charpoly()


def rational_minimal_polynomial(a: Element) -> fmpq_poly:
    lowest = a.narrowed()
    if lowest.field.height == 1 and lowest == lowest.field.gen:
        return fmpq_poly([c.values[0] for c in lowest.field.steps[0].polynomial_terms])
    power = characteristic_polynomial(lowest)
    return power // power.gcd(power.derivative())


def is_real(a: Element) -> bool:
    """Whether `a` is real, decided exactly."""
    for bits in 64, 512:
        with working_precision(bits):
            imaginary = ball(a).imag
            if imaginary.is_zero() or not imaginary.contains(0):
                return bool(imaginary.is_zero())
    polynomial = rational_minimal_polynomial(a)

    def decide() -> bool | None:
        z = ball(a)
        kinds = {root.imag.is_zero() for root in complex_roots(polynomial) if root.overlaps(z)}
        return kinds.pop() if len(kinds) == 1 else None

    return refine(decide)


@lru_cache(maxsize=1024)
def is_real_field(field: Field) -> bool:
    return all(is_real(generator) for generator in field.gens)


def sign(a: Element) -> int:
    """The sign of an element that is known to be real."""

    def decide() -> int | None:
        x = ball(a).real
        return 1 if x > 0 else -1 if x < 0 else None

    return refine(decide) if a else 0
