"""An order modulo a batch of primes, and stacks of matrices over it.

A stack has five axes: the prime, the coordinate over the steps that split, the embedding of those
steps, the row and the column. Where every step splits, the second axis has length 1 and each
embedding is an ordinary matrix modulo p. A scalar is a stack of 1×1 matrices.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import fmpq_mat, nmod_mat

from quadext.algebraic.kernels.arrays import Floats
from quadext.algebraic.kernels.integral import over_one_denominator
from quadext.algebraic.kernels.modular.float_residues import Limbs, Moduli
from quadext.algebraic.kernels.modular.primes import Splitting
from quadext.algebraic.kernels.orders import Order
from quadext.fields.raw_matrix import RawMatrix


class SplitRing:
    """Every step splits."""

    leaf_size = 8

    def __init__(self, splittings: Sequence[Splitting]) -> None:
        self.moduli = Moduli([each.prime for each in splittings])
        self.reduce = self.moduli.reduce
        tables = self.reduce(np.array([each.tables for each in splittings], dtype=np.float64))
        # An embedding's value at a basis element is a product over the steps, and so is each
        # coordinate of the element that is 1 there and 0 at every other embedding.
        both: Floats = np.ones((len(splittings), 2, 1, 1))
        start = 0
        for degree in splittings[0].degrees:
            size = both.shape[-1]
            end = start + size * degree * degree
            step = tables[:, :, start:end].reshape(-1, 2, size, degree, degree, 1)
            both = (step * both[:, :, :, None, None, :]).reshape(-1, 2, *(size * degree,) * 2)
            both, start = self.reduce(both), end
        self.embeddings = both.shape[-1]
        self._forward, self._backward = both[:, None, 0], both[:, None, 1].swapaxes(2, 3)

    def embed(self, coordinates: Limbs) -> Floats:
        degree, rows, columns = coordinates.shape
        layout = degree // self.embeddings, self.embeddings
        residues = coordinates.residues(self.moduli)
        stack = self.moduli.matmul(self._forward, residues.reshape(len(residues), *layout, -1))
        return stack.reshape(len(stack), *layout, rows, columns)

    def coordinates(self, x: Floats, multiples: Floats, factor: Floats | None = None) -> Floats:
        """Of `x` times a residue for each prime and a scalar, with coordinates for embeddings."""
        weights = multiples.reshape(-1, 1, 1, 1)
        if factor is not None:
            weights = self.reduce(weights * factor.reshape(len(x), 1, 1, -1))
        entries = x.shape[3] * x.shape[4]
        backward = self.reduce(self._backward * weights)
        flat = x.reshape(*x.shape[:3], entries).astype(np.float64, copy=False)
        return self.moduli.matmul(backward, flat).reshape(len(x), -1, *x.shape[3:])

    def product(self, a: Floats, b: Floats) -> Floats:
        """The matrix product, not reduced."""
        return self.moduli.product(a, b)

    def matmul(self, a: Floats, b: Floats) -> Floats:
        return self.reduce(self.product(a, b))

    def scale(self, scalar: Floats, x: Floats) -> Floats:
        return self.reduce(scalar * x)

    def invert_leaf(self, x: Floats, out: Floats) -> Floats:
        """Write the inverse to `out` and give the determinant, or 0 if a leading minor is 0.

        This is Gauss–Jordan on s times the tableau, which needs no division: a pivot m takes M to
        ``mM − uvᵀ`` and s to sm, where u and v are its column and row with m − s and m + s for m.
        The matrices lie along the last axis, so that each NumPy call has a long inner loop.
        """
        size, count = x.shape[-1], len(x) * self.embeddings
        primes = np.repeat(self.moduli.values, self.embeddings)
        reciprocals = 1 / primes
        state, spare = np.ones((2, size * size + 2, count))
        tableau, outer = state[:-2].reshape(size, size, -1), spare[:-2].reshape(size, size, -1)
        scale, past_scales, scaled = state[-2], state[-1], state[:-1]
        tableau[...] = x.reshape(count, size, size).transpose(1, 2, 0)
        for k in range(size):
            column, row = tableau[:, k, None].copy(), tableau[k].copy()
            pivot = row[k].copy()
            column[k] -= scale
            row[k] += scale
            past_scales *= scale
            scaled *= pivot
            tableau -= np.multiply(column, row, out=outer)
            np.rint(np.multiply(state, reciprocals, out=spare), out=spare)
            state -= np.multiply(spare, primes, out=spare)
        # The inverse is M/s and the determinant is s over the past scales: one division serves.
        s, past = state[-2:].reshape(2, len(x), 1, self.embeddings, 1, 1)
        inverse = self.moduli.inverses(self.scale(s, past))
        found = np.ascontiguousarray(tableau.transpose(2, 0, 1)).reshape(x.shape)
        found *= self.scale(past, inverse)
        self.reduce(found, out)
        return self.scale(self.scale(s, s), inverse)

    def is_unit(self, determinant: Floats) -> list[bool]:
        """For each prime, whether the determinant came from an elimination that went through."""
        return list(map(all, np.abs(determinant).max(axis=1).reshape(len(determinant), -1)))


@dataclass(frozen=True, eq=False)
class Interpolation:
    """For the steps that do not split, the elements that turn values at points into a product."""

    degrees: tuple[int, ...]
    elements: Limbs
    denominator: int
    """A product of differences of the points, so every prime of the supply inverts it."""


@lru_cache(maxsize=32)
def interpolation(order: Order, depth: int) -> Interpolation | None:
    """For the steps above the lowest `depth`: products of Lagrange polynomials in each η."""
    field = order.field
    if depth == field.height:
        return None
    elements = [field.one]
    for step in field.steps[depth:]:
        points = range(1 - step.step_degree, step.step_degree)
        eta, powers = step.gen * order.scales[step.base.degree], [step.one]
        for _ in points[1:]:
            powers.append(powers[-1] * eta)
        vandermonde = fmpq_mat([[t**k for t in points] for k in range(len(points))])
        lagrange = vandermonde.solve(fmpq_mat([list(power.values) for power in powers]))
        elements = [field.element(tuple(row)) * a for row in lagrange.tolist() for a in elements]
    row = RawMatrix.from_elements(field, 1, len(elements), elements)
    integers, denominator = over_one_denominator(row, order)
    # The scales of the order may hold one of the primes, so they must cancel here.
    common = math.gcd(int(denominator), *integers.ravel().tolist())
    degrees = tuple(step.step_degree for step in field.steps[depth:])
    numerators = Limbs(integers.astype(object) // common)
    return Interpolation(degrees, numerators, int(denominator) // common)


class GaussRing(SplitRing):
    """The upper steps do not split, so one of degree d takes 2d − 1 products: Gauss's three."""

    leaf_size = 1

    def __init__(self, splittings: Sequence[Splitting], upper: Interpolation) -> None:
        super().__init__(splittings)
        count, moduli = len(splittings), self.moduli
        self._evaluate: Floats = np.ones((count, 1, 1))
        for degree in upper.degrees:
            points = np.tile(np.arange(1.0 - degree, degree), (count, 1))
            both = moduli.powers(points, degree)[:, :, None, :, None]
            both = both * self._evaluate[:, None, :, None, :]
            self._evaluate = self.reduce(both.reshape(count, math.prod(both.shape[1:3]), -1))
        divide = moduli.inverses(moduli.of(upper.denominator)).reshape(-1, 1, 1, 1)
        numerators = self.embed(upper.elements)[:, :, :, 0].swapaxes(1, 2)
        self._interpolate = self.reduce(numerators * divide)

    def _values(self, x: Floats) -> Floats:
        values = self.moduli.matmul(self._evaluate, x.reshape(*x.shape[:2], math.prod(x.shape[2:])))
        return values.reshape(*values.shape[:2], *x.shape[2:])

    def _from_values(self, values: Floats) -> Floats:
        flat = self.reduce(values).reshape(*values.shape[:3], math.prod(values.shape[3:]))
        x = self.moduli.product(self._interpolate, flat.swapaxes(1, 2)).swapaxes(1, 2)
        return x.reshape(*x.shape[:3], *values.shape[3:])

    def product(self, a: Floats, b: Floats) -> Floats:
        return self._from_values(self.moduli.product(self._values(a), self._values(b)))

    def scale(self, scalar: Floats, x: Floats) -> Floats:
        return self.reduce(self._from_values(self._values(scalar) * self._values(x)))

    def coordinates(self, x: Floats, multiples: Floats, factor: Floats | None = None) -> Floats:
        return super().coordinates(x if factor is None else self.scale(factor, x), multiples)

    def invert_leaf(self, x: Floats, out: Floats) -> Floats:
        """Solve ``x·y = 1`` with the matrix that multiplies by the scalar `x`."""
        size = x.shape[1]
        values = self._values(x)[..., 0].transpose(0, 2, 3, 1)
        weighted = self.reduce(self._interpolate * values)
        matrices = self.moduli.matmul(weighted, self._evaluate[:, None])
        determinant = x.copy()
        for k, p in enumerate(self.moduli.primes):
            one = nmod_mat(size, 1, [1] + [0] * (size - 1), p)
            rows = matrices[k].astype(np.int64).reshape(self.embeddings, -1).tolist()
            try:
                found = [nmod_mat(size, size, row, p).solve(one).entries() for row in rows]
            except ZeroDivisionError:
                out[k] = determinant[k] = 0
            else:
                out[k, :, :, 0, 0] = np.array([list(map(int, y)) for y in found]).T
        self.reduce(out)
        return determinant


@dataclass(frozen=True)
class Batch:
    """What a worker needs to build a ring. It is small, and it pickles."""

    splittings: tuple[Splitting, ...]
    upper: Interpolation | None

    def ring(self) -> SplitRing:
        return _ring(self)


@lru_cache(maxsize=8)
def _ring(batch: Batch) -> SplitRing:
    if batch.upper is None:
        return SplitRing(batch.splittings)
    return GaussRing(batch.splittings, batch.upper)
