"""Primes at which a tower splits, with the roots that split it."""

import math
import os
import threading
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import filterfalse, takewhile
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpz, nmod_poly

from quadext.algebraic.kernels.modular.interpolation import interpolation
from quadext.algebraic.kernels.orders import Order
from quadext.fields.monomials import exponents_of
from quadext.native.residues import PRIME_BITS, Splitting

_SEGMENT = 1 << 14
_SEGMENTS = ((1 << PRIME_BITS) - (1 << 16)) // _SEGMENT
"""Primes stay above 2^16, so that every size and step degree is invertible modulo them."""

MOST_EMBEDDINGS = 256
"""Past this, finding a prime that splits costs more than Gauss's products on the steps above."""

Path: TypeAlias = tuple[int, ...]
"""A root modulo p for each step so far."""


class OutOfPrimes(Exception):
    """The answer is longer than the product of all the primes, about 24 million bits."""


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
        primes = _segment(index)
        yield from primes[bisect_right(primes, -below, key=int.__neg__) :]


class SplitPrime(NamedTuple):
    prime: int
    degrees: tuple[int, ...]
    """Those of the lowest steps, which split. The steps above them are left whole."""
    tables: tuple[list[int], list[int]]
    """Its part of `Splitting.tables`."""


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


def _root_tables(f: Sequence[int], roots: Sequence[int], p: int) -> tuple[list[int], list[int]]:
    """The Vandermonde matrix of the roots, and its inverse, whose columns are Lagrange's."""
    if len(roots) == 2:
        r, s = roots
        inverse = pow(r - s, -1, p)
        return [1, r, 1, s], [-s * inverse % p, r * inverse % p, inverse, -inverse]
    forward, columns = [], []
    for root in roots:
        powers, quotient = [1], [1]
        for coefficient in f[:0:-1]:
            powers.append(powers[-1] * root % p)
            quotient.append((quotient[-1] * root + coefficient) % p)
        quotient.reverse()
        inverse = pow(sum(map(int.__mul__, powers, quotient)), -1, p)
        forward += powers
        columns.append([value * inverse % p for value in quotient])
    return forward, [value for row in zip(*columns, strict=True) for value in row]


class Supply:
    """The primes of one order, found as they are needed, and the same in every run."""

    def __init__(self, order: Order) -> None:
        self.order = order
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
        self.found: list[SplitPrime] = []
        self.bits = [0.0]
        """Those of the product of the first k primes."""
        self.maps: list[tuple[int, list[int]]] = []
        self.used: set[int] = set()
        self.below, self.patience = 1 << PRIME_BITS, 0
        self.lock = threading.Lock()

    def batch(self, start: int, bits: float, most: int) -> tuple[Splitting, float]:
        """The primes from number `start` on that give these bits, and the bits that they give.

        It ends sooner at `most` primes, or where fewer steps split.
        """
        with self.lock:
            goal = self.bits[start] + bits
            search = self._search()
            while len(self.bits) <= start + most and self.bits[-1] <= goal:
                next(search)
        stop = min(bisect_left(self.bits, goal, start + 1), start + most)
        splitting = _splitting(self, start, stop)
        return splitting, self.bits[start + len(splitting.primes)] - self.bits[start]

    def _search(self) -> Iterator[None]:
        """Each turn adds a prime. Where they are too rare, one more step is left whole."""
        while True:
            rarity = max(256, 4 * math.prod(self.degrees[: self.depth]))
            filters = [each for level, each in self.discriminants if level < self.depth]
            tried = 0
            for p in filterfalse(self.used.__contains__, _descending(self.below)):
                if (tried := tried + 1) > 3 * rarity + self.patience:
                    break
                for discriminant in filters:
                    if discriminant.jacobi(p) != 1:
                        break
                else:
                    if split := self._split(p):
                        self._add(split)
                        self.below, self.patience, tried = p, self.patience + rarity - tried, 0
                        yield
            if not self.depth:
                raise OutOfPrimes
            self.depth, self.below, self.patience = self.depth - 1, 1 << PRIME_BITS, 0

    def _add(self, split: SplitPrime) -> None:
        """Ctrl-C may come between any two lines, so `bits` is brought up to date by itself."""
        self.used.add(split.prime)
        self.found.append(split)
        for each in self.found[len(self.bits) - 1 :]:
            self.bits.append(self.bits[-1] + math.log2(each.prime))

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

    def _split(self, p: int) -> SplitPrime | None:
        paths: list[Path] = [()]
        forward: list[int] = []
        backward: list[int] = []
        for level in range(self.depth):
            # A step over the rationals is the same in every embedding of those below it.
            copies = len(paths) if self.order.is_rational[level] else 1
            own = []
            for path in paths[::copies]:
                f = self._coefficients(level, path, p)
                if not (roots := _roots(f, p, all_or_none=True)):
                    return None
                there, back = _root_tables(f, roots, p)
                forward += there * copies
                backward += back * copies
                own += [roots] * copies
            if all(self.order.is_rational[level + 1 : self.depth]):
                paths *= self.degrees[level]  # Only their number matters from here on.
            else:
                pairs, roots_of = list(zip(paths, own, strict=True)), range(self.degrees[level])
                paths = [(*path, roots[k]) for k in roots_of for path, roots in pairs]
        return SplitPrime(p, self.degrees[: self.depth], (forward, backward))

    def homomorphisms(self) -> Iterator[tuple[int, list[int]]]:
        """Primes with one root at every step, which are common, and the image of the basis."""
        known = self.maps[:1]  # The first is nearly always the only one that is asked for.
        yield from known
        for p in _descending(*(prime for prime, _ in known)):
            path: Path = ()
            for level in range(len(self.steps)):
                if not (roots := _roots(self._coefficients(level, path, p), p, all_or_none=False)):
                    break
                path = (*path, roots[0])
            else:
                basis = [1]
                for root, degree in zip(path, self.degrees, strict=True):
                    basis = [b * pow(root, k, p) % p for k in range(degree) for b in basis]
                self.maps = self.maps or [(p, basis)]
                yield p, basis
        raise OutOfPrimes


@lru_cache(maxsize=64)
def _splitting(supply: Supply, start: int, stop: int) -> Splitting:
    degrees = supply.found[start].degrees
    run = list(takewhile(lambda each: each.degrees == degrees, supply.found[start:stop]))
    primes = np.array([each.prime for each in run], np.int32)
    tables = np.array([each.tables for each in run], np.int32)
    return Splitting(primes, tables, degrees, interpolation(supply.order, len(degrees)))


def _factors(order: Order, index: int) -> list[tuple[int, int]]:
    return [(level, k) for level, k in enumerate(exponents_of(order.field, index)) if k]


supply_of = lru_cache(maxsize=64)(Supply)

if hasattr(os, "register_at_fork"):
    # Another thread may hold a supply's lock, half way through a search, and no child has it.
    os.register_at_fork(after_in_child=supply_of.cache_clear)
