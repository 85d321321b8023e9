"""Frobenius inversion of ``X = A + ξB``, where ``ξ² + βξ + τ = 0``, over the field `k` below.

Either formula first inverts one part. That inversion is never thorough: if it fails, another
route is tried at this level, so retries do not multiply down a tower. The second inversion fails
exactly when `X` is singular.
"""

import random
from collections.abc import Callable, Iterator
from typing import TypeAlias

from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.raw_matrix import RawMatrix
from quadext.textbook import elimination, products
from quadext.textbook.algebra import Algebra, Log

Scale: TypeAlias = Callable[[Element, RawMatrix], RawMatrix]

_LARGEST_REGULAR = 1024
"""In a small field the last resort is taken at every step, and ends in one matrix of degree × size
rows. Past this many, the cube of the degree costs more than plain elimination does."""


def invert(k: Algebra, log: Log, scale: Scale, X: RawMatrix, thorough: bool) -> RawMatrix | None:
    step = X.field.steps[-1]
    if step.step_degree != 2:
        return by_regular_representation(k, log, X, thorough)
    # The formula that needs one addition comes first: Algorithm 1 at β = 0, else Algorithm 2.
    routes = [("A", 0, from_first_part), ("B", 1, from_second_part)][:: -1 if step.beta else 1]
    for attempt, (name, index, finish) in enumerate(routes):
        part = X.parts()[index]
        is_zero = part.is_zero() and part.shape[0] > 0
        inverse = None if is_zero else k.invert(part, thorough=False)
        if inverse is not None:
            return finish(k, log, X, log(f"{name}⁻¹", "", inverse), thorough)
        if not (thorough or is_zero):
            return None
        following = "multiply X by a scalar" if attempt else f"start from {routes[1][0]}"
        if thorough or not attempt:
            log.failed(name, part, following)
    if not thorough:
        return None
    name, index, finish = routes[0]
    for z in _shifts(step):
        Z = scale(z, X)
        shifted, part = log.shifted(z, Z), Z.parts()[index]
        inverse = k.invert(part, thorough=False)
        if inverse is not None:
            result = finish(k, shifted, Z, shifted(f"{name}⁻¹", "", inverse), thorough)
            return result and log("X⁻¹", "zZ⁻¹", scale(z, result))
        shifted.failed(name, part, "try another way")
    return by_regular_representation(k, log, X, thorough)


def from_first_part(
    k: Algebra, log: Log, X: RawMatrix, A_inverse: RawMatrix, thorough: bool
) -> RawMatrix | None:
    """Algorithm 1, for any β."""
    step, (A, B) = X.field.steps[-1], X.parts()
    tau, beta = step.tau, step.beta
    W = log("W", "A⁻¹B", k.multiply(A_inverse, B))
    head = k.subtract(A, k.scale(beta, B)) if beta else A
    N = k.add(head, k.scale(tau, k.multiply(B, W)))
    S = k.invert(log("N", "A − βB + τBW" if beta else "A + τBW", N), thorough)
    if S is None:
        return None
    log("S", "N⁻¹", S)
    T = log("T", "WS", k.multiply(W, S))
    low = k.subtract(S, k.scale(beta, T)) if beta else S
    return log("X⁻¹", "(S − βT) − ξT" if beta else "S − ξT", RawMatrix.from_parts(step, (low, -T)))


def from_second_part(
    k: Algebra, log: Log, X: RawMatrix, B_inverse: RawMatrix, thorough: bool
) -> RawMatrix | None:
    """Algorithm 2, for any β."""
    step, (A, B) = X.field.steps[-1], X.parts()
    V = k.multiply(B_inverse, A)
    if step.beta:
        V -= RawMatrix.identity(step.base, V.shape[0]).scaled(step.beta)
    log("V", "B⁻¹A − βI" if step.beta else "B⁻¹A", V)
    S = k.invert(log("N", "AV + τB", k.add(k.multiply(A, V), k.scale(step.tau, B))), thorough)
    if S is None:
        return None
    log("S", "N⁻¹", S)
    return log("X⁻¹", "VS − ξS", RawMatrix.from_parts(step, (k.multiply(V, S), -S)))


def by_regular_representation(
    k: Algebra, log: Log, X: RawMatrix, thorough: bool
) -> RawMatrix | None:
    """Invert the larger matrix by which `X` acts on parts: ``[[A, −τB], [B, A − βB]]``."""
    step, size = X.field.steps[-1], X.shape[0]
    if step.ground.is_finite and step.degree >= 8 and step.degree * size > _LARGEST_REGULAR:
        inverse = elimination.inv(X)
        log.failed("X", X, "eliminate, since its matrix over the ground is too large")
        return inverse and log("X⁻¹", "by elimination", inverse)
    multiples = [X]
    for _ in range(step.step_degree - 1):
        multiples.append(products.reduce(k, step, dict(enumerate(multiples[-1].parts(), 1))))
    columns = [RawMatrix.stacked(*multiple.parts()) for multiple in multiples]
    layout = "[[A, −τB], [B, A − βB]]" if step.step_degree == 2 else "[X, ξX, …] by parts"
    inverse = k.invert(log("R", layout, RawMatrix.beside(*columns)), thorough)
    if inverse is None:
        return None
    log("R⁻¹", "", inverse)
    rows = (range(i * size, (i + 1) * size) for i in range(step.step_degree))
    result = RawMatrix.from_parts(step, (inverse.select(r, range(size)) for r in rows))
    return log("X⁻¹", "the first block column of R⁻¹", result)


def _shifts(step: Extension) -> Iterator[Element]:
    """The plainest multiplier, then one that mixes every level."""
    plain = 1 + step.gen
    yield plain
    choices, generator = range(min(step.characteristic or 10, 10)), random.Random(step.degree)
    for _ in range(8):
        mixed = step.from_coordinates(generator.choices(choices, k=step.degree))
        # A multiple of 1, ξ or 1 + ξ by the field below would repeat a try. GF(4) has no other.
        x, y = mixed.parts()
        if x and y and x != y:
            yield mixed
            return
