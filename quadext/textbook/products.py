"""Matrix products over one step of a tower, from products over the field `k` below it."""

from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

from quadext.fields.extension import Extension
from quadext.fields.raw_matrix import RawMatrix
from quadext.textbook.algebra import Algebra, Log

Product: TypeAlias = Callable[[Algebra, Log, RawMatrix, RawMatrix], RawMatrix]
Terms: TypeAlias = dict[int, RawMatrix]
"""Coefficients of powers of ξ."""


def gauss(k: Algebra, log: Log, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    """``(A + ξB)(C + ξD)`` in three products, where ``ξ² + βξ + τ = 0``."""
    step = X.field.steps[-1]
    if step.step_degree != 2:
        return karatsuba(k, log, X, Y)
    (A, B), (C, D), tau, beta = X.parts(), Y.parts(), step.tau, step.beta
    if not beta:
        # XY = (AC − τBD) + ξ(AD + BC), and M1 = AC − τBD + τAD − BC.
        M1 = log("M1", "(A − B)(C + τD)", k.multiply(k.subtract(A, B), k.add(C, k.scale(tau, D))))
        M2 = log("M2", "AD", k.multiply(A, D))
        M3 = log("M3", "BC", k.multiply(B, C))
        parts = k.add(k.subtract(M1, k.scale(tau, M2)), M3), k.add(M2, M3)
        return log("XY", "(M1 − τM2 + M3) + ξ(M2 + M3)", RawMatrix.from_parts(step, parts))
    # XY = (AC − τBD) + ξ(AD + BC − βBD), and AD + BC = M1 + M2 − M3.
    M1 = log("M1", "AC", k.multiply(A, C))
    M2 = log("M2", "BD", k.multiply(B, D))
    M3 = log("M3", "(A − B)(C − D)", k.multiply(k.subtract(A, B), k.subtract(C, D)))
    low, high = k.subtract(M1, k.scale(tau, M2)), k.subtract(M1, M3)
    if beta == 1:
        return log("XY", "(M1 − τM2) + ξ(M1 − M3)", RawMatrix.from_parts(step, (low, high)))
    parts = low, k.add(high, k.scale(1 - beta, M2))
    return log("XY", "(M1 − τM2) + ξ(M1 − M3 + (1 − β)M2)", RawMatrix.from_parts(step, parts))


def karatsuba(k: Algebra, log: Log, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    """A step of degree d in d(d + 1)/2 products: six for a cubic."""
    A, B = X.parts(), Y.parts()
    diagonal = [log(f"M{i}", f"A{i}B{i}", k.multiply(A[i], B[i])) for i in range(len(A))]
    terms = {2 * i: product for i, product in enumerate(diagonal)}
    for i, j in combinations(range(len(A)), 2):
        both = k.multiply(k.add(A[i], A[j]), k.add(B[i], B[j]))
        mixed = k.subtract(k.subtract(both, diagonal[i]), diagonal[j])
        log(f"N{i}{j}", f"(A{i} + A{j})(B{i} + B{j}) − M{i} − M{j}", mixed)
        accumulate(k, terms, i + j, mixed)
    return log("XY", "Σ ξ^(2i) Mi + Σ ξ^(i+j) Nij", reduce(k, X.field.steps[-1], terms))


def schoolbook(k: Algebra, log: Log, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    """Every part times every part: four products for a quadratic step."""
    terms: Terms = {}
    for i, A in enumerate(X.parts()):
        for j, B in enumerate(Y.parts()):
            accumulate(k, terms, i + j, log(f"M{i}{j}", f"A{i}B{j}", k.multiply(A, B)))
    return log("XY", "Σ ξ^(i+j) Mij", reduce(k, X.field.steps[-1], terms))


def accumulate(k: Algebra, terms: Terms, power: int, term: RawMatrix) -> None:
    terms[power] = k.add(terms[power], term) if power in terms else term


def reduce(k: Algebra, step: Extension, terms: Terms) -> RawMatrix:
    """The matrix ``Σ ξ^i terms[i]``, with the high powers rewritten by the step's polynomial."""
    degree, shape = step.step_degree, next(iter(terms.values())).shape
    for high in range(max(terms), degree - 1, -1):
        for low, coefficient in enumerate(step.polynomial_terms[:-1]):
            if coefficient and high in terms:
                accumulate(k, terms, high - degree + low, k.scale(-coefficient, terms[high]))
    parts = (terms.get(i) or RawMatrix.zeros(step.base, *shape) for i in range(degree))
    return RawMatrix.from_parts(step, parts)
