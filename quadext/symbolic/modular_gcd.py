"""A tower modulo a prime, and the gcd over its number field, which FLINT does not have."""

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq, fmpz, nmod_mat, nmod_poly

from quadext.native.pivots import pivot_columns
from quadext.symbolic import rings
from quadext.symbolic.constants import constants_of
from quadext.symbolic.flat_rings import FlatRing
from quadext.symbolic.quotients import coprime
from quadext.symbolic.rings import Exponents, Keyed, Poly, modulo

Point: TypeAlias = dict[str | int, int]
"""A residue for some of the variables of a `FlatRing`."""

Pivots: TypeAlias = tuple[list[int], list[int]]
"""Rows, and columns."""

Term: TypeAlias = tuple[int, Exponents]
"""Which polynomial of an image it is in, and its exponents."""

_SEARCHED_PRIMES = 3000
"""The search for the next prime at which every step splits ends here."""
_MOST_PRIMES = 400


@lru_cache(maxsize=1 << 14)
def _prime_below(bound: int) -> int:
    return next(n for n in range(bound - 1, 1, -1) if fmpz(n).is_prime())


def _primes(bound: int = 1 << 62) -> Iterator[int]:
    while True:
        yield (bound := _prime_below(bound))


def _roots_at(ring: FlatRing, level: int, point: Point, prime: int) -> list[int]:
    """The values modulo `prime` of one step's variable, given those that its relation holds."""
    relation = modulo(ring.relations[level], prime).subs(point)
    terms = rings.coefficients(relation, ring.variable(level))
    residues = [int(c.leading_coefficient()) if c else 0 for c in terms]
    return [int(root) for root, _ in nmod_poly(residues, prime).roots()]


def pivots_at_a_point(ring: FlatRing, grid: Sequence[Sequence[Poly]]) -> Pivots | None:
    """The pivots of an image modulo a prime. Their minor is not zero, as its image is not."""
    fixed, generator = ring.field.characteristic, random.Random(0)
    if fixed >> 63:
        return None
    variables = range(ring.height, ring.context.nvars())
    primes = itertools.repeat(fixed) if fixed else _primes()
    for prime in itertools.islice(primes, 8 << ring.height):
        point: Point = {v: generator.randrange(prime) for v in variables}
        for level in range(ring.height):
            if not (roots := _roots_at(ring, level, point, prime)):
                break
            point[ring.variable(level)] = roots[0]
        else:
            at = [point[v] for v in sorted(point)]
            values = [[int(modulo(f, prime)(*at)) if f else 0 for f in row] for row in grid]
            image = nmod_mat(values, prime)
            return pivot_columns(*image.transpose().rref()), pivot_columns(*image.rref())
    return None


@lru_cache(maxsize=8)
def _denominator_modulo(f: Keyed, prime: int) -> Poly:
    return modulo(f.polynomial, prime)


@lru_cache(maxsize=4096)
def _split_prime(ring: FlatRing, levels: tuple[int, ...], bound: int) -> tuple[int, list[Point]]:
    """The next prime with all the embeddings of these steps, or with none if the search ends."""
    for prime in itertools.islice(_primes(bound), _SEARCHED_PRIMES):
        points: list[Point] = [{}]
        for level in levels:
            needed = len(points) * ring.field.steps[level].step_degree
            points = [
                point | {ring.variable(level): root}
                for point in points
                for root in _roots_at(ring, level, point, prime)
            ]
            if len(points) < needed:
                break
        else:
            return prime, points
    return bound, []


def _number_levels(ring: FlatRing, polynomials: Sequence[Poly]) -> tuple[int, ...]:
    """The steps of the number field that the coefficients lie in."""
    used = {level for f in polynomials for level in ring.levels(f)}
    used &= set(constants_of(ring.field).levels)
    for level in range(ring.height - 1, -1, -1):
        if level in used:
            used.update(ring.levels(ring.relations[level]))
    return tuple(sorted(used))


def cancelled(ring: FlatRing, above: Poly, below: Poly) -> tuple[Poly, Poly]:
    """The same fraction, with no common factor over the number field.

    The reduced fraction is found in each embedding modulo primes, put together, and checked by
    multiplying back. So bad luck with primes can leave a factor in, but never change the value.
    """
    levels = _number_levels(ring, (above, below))
    if not levels or below.is_constant():
        return above, below
    degrees = [range(ring.field.steps[level].step_degree) for level in levels]
    basis: list[Point] = [
        dict(zip(map(ring.variable, levels), e, strict=True)) for e in itertools.product(*degrees)
    ]
    residues: dict[Term, int] = {}
    prime, modulus, lowest_degree = 1 << 62, 1, below.total_degree()
    for count in range(1, _MOST_PRIMES):
        prime, points = _split_prime(ring, levels, prime)
        images = _reduced_images(above, below, prime, points) if points else []
        if not images:
            break
        degree = max(image[1].total_degree() for image in images)
        if count > 1 and degree != lowest_degree:
            break
        lowest_degree, found = degree, _interpolated(images, points, basis, prime)
        inverse = pow(modulus, -1, prime)
        for key in residues.keys() | found.keys():
            old = residues.get(key, 0)
            residues[key] = old + modulus * ((found.get(key, 0) - old) * inverse % prime)
        modulus *= prime
        if count & (count - 1) == 0 and (candidate := _reconstructed(ring, residues, modulus)):
            (f, g, common), scale = candidate
            if all(ring.multiply(a, common) == b * scale**2 for a, b in ((f, above), (g, below))):
                return coprime(f, g)
    return above, below


def _reduced_images(
    above: Poly, below: Poly, prime: int, points: Sequence[Point]
) -> list[tuple[Poly, Poly, Poly]]:
    """At each point, the reduced fraction with a monic denominator, and what cancelled."""
    whole, images = (modulo(above, prime), _denominator_modulo(Keyed(below), prime)), []
    for point in points:
        f, g = (part.subs(point) for part in whole)
        common = rings.gcd(f, g)
        if not g or common.is_constant():
            return []
        common *= g.leading_coefficient()
        images.append((f / common, g / common, common))
    return images


def _interpolated(
    images: Sequence[tuple[Poly, ...]], points: Sequence[Point], basis: Sequence[Point], prime: int
) -> dict[Term, int]:
    """The residue of each coefficient."""
    values: dict[Term, list[int]] = defaultdict(lambda: [0] * len(points))
    for k, image in enumerate(images):
        for side, f in enumerate(image):
            for exponents, c in f.terms():
                values[side, exponents][k] = int(c)
    powers = [[math.prod(at[v] ** e for v, e in b.items()) % prime for at in points] for b in basis]
    solved = nmod_mat(list(values.values()), prime) * nmod_mat(powers, prime).inv()
    return {
        (side, tuple(b.get(v, e) for v, e in enumerate(exponents))): int(c)
        for (side, exponents), row in zip(values, solved.tolist(), strict=True)
        for b, c in zip(basis, row, strict=True)
        if c
    }


def _reconstructed(
    ring: FlatRing, residues: dict[Term, int], modulus: int
) -> tuple[list[Poly], int] | None:
    """The three polynomials over an integer, if each residue is that of a small fraction."""
    bound, scale, fractions = math.isqrt(modulus >> 12), 1, {}
    for key, residue in residues.items():
        (previous, above), (earlier, below) = (modulus, residue * scale % modulus), (0, 1)
        while above > bound:
            quotient, remainder = divmod(previous, above)
            previous, above, earlier, below = above, remainder, below, earlier - quotient * below
        fractions[key] = fmpq(above, below * scale)
        if (scale := scale * abs(below)) > bound:
            return None
    sides = (
        {e: (c * scale).p for (s, e), c in fractions.items() if s == k and c} for k in range(3)
    )
    return list(map(ring.context.from_dict, sides)), scale
