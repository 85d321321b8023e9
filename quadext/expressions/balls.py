"""Questions about complex numbers, decided by balls that are proved to hold the true value."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias, TypeVar, cast

from flint import acb, ctx, fmpq_poly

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


def roots_with_repeats(polynomial: fmpq_poly) -> list[tuple[acb, int]]:
    return cast("list[tuple[acb, int]]", polynomial.numer().complex_roots())  # The stub is wrong.


def complex_roots(polynomial: fmpq_poly) -> list[acb]:
    """Disjoint balls round the roots. That of a real root has an imaginary part of exactly 0."""
    return [root for root, _ in roots_with_repeats(polynomial)]
