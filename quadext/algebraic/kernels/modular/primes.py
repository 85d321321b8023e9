"""Primes at which a tower splits, with the roots that split it."""

import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count, islice
from typing import TypeAlias

import numpy as np
from flint import fmpz, nmod_poly

from quadext.algebraic.kernels.arrays import Floats
from quadext.algebraic.kernels.modular.float_residues import PRIME_BITS
from quadext.algebraic.kernels.orders import Order
from quadext.fields.monomials import exponents_of

_SEGMENT = 1 << 14
_SEGMENTS = ((1 << PRIME_BITS) - (1 << 16)) // _SEGMENT
"""Primes stay above 2^16, so that every size and step degree is invertible modulo them."""

MOST_EMBEDDINGS = 256
"""Past this, the dense table of embeddings costs more than Gauss's products on the steps above."""

Path: TypeAlias = tuple[int, ...]
"""A root modulo p for each step so far."""


class OutOfPrimes(Exception):
    """The answer is longer than the product of all the primes, about 12 million bits."""


@cache
def _segment(index: int) -> list[int]:
    low = (1 << PRIME_BITS) - (index + 1) * _SEGMENT
    is_prime = np.ones(_SEGMENT, dtype=bool)
    for divisor in _small_primes():
        is_prime[-low % divisor :: divisor] = False
    primes: list[int] = (low + np.flatnonzero(is_prime))[::-1].tolist()
    return primes


@cache
def _small_primes() -> list[int]:
    return [k for k in range(2, math.isqrt(1 << PRIME_BITS) + 1) if fmpz(k).is_prime()]


def _descending(below: int = 1 << PRIME_BITS) -> Iterator[int]:
    for index in range(((1 << PRIME_BITS) - below) // _SEGMENT, _SEGMENTS):
        yield from (p for p in _segment(index) if p < below)


@dataclass(frozen=True, eq=False)
class Splitting:
    prime: int
    degrees: tuple[int, ...]
    """Those of the lowest steps, which split. The steps above them are left whole."""
    tables: Floats
    """For each root of each step: its powers, and the coefficients of its Lagrange polynomial."""


def _roots(coefficients: Sequence[int], p: int, all_or_none: bool) -> list[int]:
    """The roots of a monic polynomial. With `all_or_none`, only if it splits simply."""
    if len(coefficients) == 2:
        tau, beta = coefficients
        discriminant = fmpz((beta * beta - 4 * tau) % p)
        if discriminant.jacobi(p) != 1:
            return []
        root, half = int(discriminant.sqrtmod(p)), (p + 1) // 2
        return [(root - beta) * half % p, (-root - beta) * half % p]
    polynomial, x = nmod_poly([*coefficients, 1], p), nmod_poly([0, 1], p)
    if all_or_none and x.pow_mod(p, polynomial) != x:
        return []
    return sorted(int(root) for root, _ in polynomial.roots())


def _root_tables(coefficients: Sequence[int], root: int, p: int) -> list[tuple[int, int]]:
    powers, quotient = [1], [1]
    for coefficient in coefficients[:0:-1]:
        powers.append(powers[-1] * root % p)
        quotient.append((quotient[-1] * root + coefficient) % p)
    quotient.reverse()
    inverse = pow(sum(a * b for a, b in zip(powers, quotient, strict=True)), -1, p)
    return [(a, b * inverse % p) for a, b in zip(powers, quotient, strict=True)]


class Supply:
    """The primes of one order, found as they are needed, and the same in every run."""

    def __init__(self, order: Order) -> None:
        self.steps = [
            [[(value, _factors(order, index)) for index, value in terms] for terms in polynomial]
            for polynomial in order.polynomials
        ]
        self.degrees = tuple(map(len, self.steps))
        self.depth = sum(step.degree <= MOST_EMBEDDINGS for step in order.field.steps)
        # Steps on rational numbers reject most primes without any root being taken.
        self.discriminants = [
            (level, fmpz(sum(v for _, v in f[1]) ** 2 - 4 * sum(v for _, v in f[0])))
            for level, f in enumerate(order.polynomials)
            if order.is_rational_quadratic(level)
        ]
        self.found: list[Splitting] = []
        self.used: set[int] = set()
        self.below, self.patience = 1 << PRIME_BITS, 0
        self.lock = threading.Lock()

    def __iter__(self) -> Iterator[Splitting]:
        for index in count():
            if index >= len(self.found):
                with self.lock:
                    while index >= len(self.found):
                        self._search()
            yield self.found[index]

    def _search(self) -> None:
        """Find one more prime, or else leave one more step whole, where they are too rare."""
        rarity = max(256, 4 * math.prod(self.degrees[: self.depth]))
        candidates = (p for p in _descending(self.below) if p not in self.used)
        for tried, p in enumerate(islice(candidates, 3 * rarity + self.patience)):
            if splitting := self._split(p):
                self.used.add(p)
                self.found.append(splitting)
                self.below, self.patience = p, self.patience + rarity - tried - 1
                return
        if not self.depth:
            raise OutOfPrimes
        self.depth, self.below, self.patience = self.depth - 1, 1 << PRIME_BITS, 0

    def _coefficients(self, level: int, path: Path, p: int) -> tuple[int, ...]:
        coefficients = []
        for terms in self.steps[level]:
            total = 0
            for value, factors in terms:
                for lower, exponent in factors:
                    value = value * path[lower] ** exponent % p
                total += value
            coefficients.append(total % p)
        return tuple(coefficients)

    def _split(self, p: int) -> Splitting | None:
        for level, discriminant in self.discriminants:
            if level < self.depth and discriminant.jacobi(p) != 1:
                return None
        paths: list[Path] = [()]
        roots: dict[tuple[int, ...], list[int]] = {}
        met = []
        for level in range(self.depth):
            longer = []
            for path in paths:
                f = self._coefficients(level, path, p)
                if not (roots.get(f) or roots.setdefault(f, _roots(f, p, all_or_none=True))):
                    return None
                met.append(f)
                longer += [(*path, root) for root in roots[f]]
            paths = longer
        tables = {f: [row for r in roots[f] for row in _root_tables(f, r, p)] for f in roots}
        rows = np.array([row for f in met for row in tables[f]], dtype=np.float32)
        return Splitting(p, self.degrees[: self.depth], rows.reshape(-1, 2).T)

    def homomorphisms(self) -> Iterator[tuple[int, list[int]]]:
        """Primes with one root at every step, which are common, and the image of the basis."""
        for p in _descending():
            path: Path = ()
            for level in range(len(self.steps)):
                if not (roots := _roots(self._coefficients(level, path, p), p, all_or_none=False)):
                    break
                path = (*path, roots[0])
            else:
                basis = [1]
                for root, degree in zip(path, self.degrees, strict=True):
                    basis = [b * pow(root, k, p) % p for k in range(degree) for b in basis]
                yield p, basis
        raise OutOfPrimes


def _factors(order: Order, index: int) -> list[tuple[int, int]]:
    return [(level, k) for level, k in enumerate(exponents_of(order.field, index)) if k]


supply_of = lru_cache(maxsize=64)(Supply)
