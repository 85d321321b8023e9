"""Linear algebra modulo many primes, and the way back to integers.

Nothing swaps rows. A prime at which a leading minor is no unit is `UNLUCKY`, and its residues mean
nothing. The two scalars of an inverse or a solution are the determinant, and a sample: the sum of
the result's first row and last column, without the determinant as a factor.
"""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.residues import INCONSISTENT, LUCKY, UNLUCKY, Images, Residues, Splitting
from quadext.native.twins.arrays import integers, pack
from quadext.native.twins.rings import Floats, Moduli, Ring

_Found: TypeAlias = tuple[Floats, Floats, Floats]
"""A result, its two scalars, and a residual that is zero unless a system is inconsistent."""

_FLOATS_AT_ONCE = 1 << 20
"""Primes are taken a few at a time, so that memory follows the result."""


def _images(splitting: Splitting, X: IntegerMatrix, work: Callable[[Ring], _Found]) -> Images:
    parts = []
    step = max(1, _FLOATS_AT_ONCE // (len(X.coordinates) * X.rows * X.columns))
    for start in range(0, len(splitting.primes), step):
        primes, tables = (each[start : start + step] for each in splitting[:2])
        ring = Ring(splitting._replace(primes=primes, tables=tables))
        result, scalars, residual = work(ring)
        status = np.where(residual.any(axis=(1, 2, 3, 4)), INCONSISTENT, LUCKY)
        status = np.where(ring.is_lucky, status, UNLUCKY).astype(np.int8)
        parts.append((ring.coordinates(result), ring.coordinates(scalars), status))
    entries, pairs, statuses = map(np.concatenate, zip(*parts, strict=True))
    return entries, pairs, statuses


def _alone(ring: Ring, result: Floats) -> _Found:
    return result, ring.scalar(0).repeat(2, axis=-1), ring.scalar(0)


def _invert(ring: Ring, x: Floats) -> tuple[Floats, Floats]:
    """The inverse and the determinant, by 2×2 blocks."""
    if not (h := x.shape[-1] // 2):
        return ring.invert(x), x
    inverse, first = _invert(ring, x[..., :h, :h])
    W, V = ring.matmul(inverse, x[..., :h, h:]), ring.matmul(x[..., h:, :h], inverse)
    schur, second = _invert(ring, ring.reduce(x[..., h:, h:] - ring.matmul(x[..., h:, :h], W)))
    upper, lower = -ring.matmul(W, schur), -ring.matmul(schur, V)
    corner = ring.reduce(inverse - ring.matmul(W, lower))
    return np.block([[corner, upper], [lower, schur]]), ring.matmul(first, second)


def _with_scalars(ring: Ring, x: Floats, determinant: Floats, times: bool) -> tuple[Floats, Floats]:
    lines = x[..., :1, :], x[..., -1:]
    sample = ring.reduce(np.add(*(line.sum(axis=(3, 4), keepdims=True) for line in lines)))
    return ring.scale(determinant, x) if times else x, np.block([determinant, sample])


def product_images(splitting: Splitting, A: IntegerMatrix, B: IntegerMatrix) -> Images:
    return _images(splitting, A, lambda ring: _alone(ring, ring.matmul(*map(ring.embed, (A, B)))))


def inverse_images(splitting: Splitting, A: IntegerMatrix, times_determinant: bool) -> Images:
    def work(ring: Ring) -> _Found:
        found = _with_scalars(ring, *_invert(ring, ring.embed(A)), times_determinant)
        return *found, ring.scalar(0)

    return _images(splitting, A, work)


def solution_images(
    splitting: Splitting, system: IntegerMatrix, unknowns: int, times_determinant: bool
) -> Images:
    """For ``[A | B]``, the Y that solves the first rows. The others can be `INCONSISTENT`."""

    def work(ring: Ring) -> _Found:
        A, B = np.split(ring.embed(system), [unknowns], axis=-1)
        inverse, determinant = _invert(ring, A[..., :unknowns, :])
        Y = ring.matmul(inverse, B[..., :unknowns, :])
        residual = ring.reduce(B[..., unknowns:, :] - ring.matmul(A[..., unknowns:, :], Y))
        return *_with_scalars(ring, Y, determinant, times_determinant), residual

    return _images(splitting, system, work)


def characteristic_images(splitting: Splitting, A: IntegerMatrix, denominators: Limbs) -> Images:
    """The coefficients of ``det(x·diag(denominators) − A)``, the constant first."""

    def work(ring: Ring) -> _Found:
        moduli, identity = ring.moduli, np.eye(A.rows)
        by_row = ring.integer_inverses(moduli.residues([denominators]))
        x = ring.reduce(ring.embed(A) * by_row[:, None, :, :, None])
        common = moduli.residues([pack([math.prod(integers(denominators))])])
        coefficients, product = [ring.scalar(1) * common[..., None, None]], 0 * x
        for k in range(1, A.rows + 1):  # Faddeev and LeVerrier's recurrence.
            product = ring.matmul(x, ring.reduce(product + identity * coefficients[-1]))
            trace = ring.reduce(product.trace(axis1=3, axis2=4))
            share = moduli.inverses(np.full((len(x), 1, 1), -float(k)))
            coefficients.append(ring.reduce(trace * share)[..., None, None])
        return _alone(ring, np.block(coefficients[::-1]))

    return _images(splitting, A, work)


def lift(
    primes: Residues, system: IntegerMatrix, unknowns: int, steps: int
) -> tuple[list[Limbs], NDArray[np.int8]]:
    """As `solution_images` over the integers, but modulo each ``p^steps``, as least residues."""
    ring = Ring(Splitting(primes, np.zeros((len(primes), 2, 0), np.int32), (), None))
    inverse, _ = _invert(ring, ring.embed(system)[..., :unknowns, :unknowns])
    whole = np.array(integers(system.coordinates[0]), np.int64).reshape(system.rows, -1)
    (A, residual), moduli = np.hsplit(whole, [unknowns]), primes.astype(np.int64).reshape(-1, 1, 1)
    status, solution = np.full(len(primes), LUCKY, np.int8), np.zeros((), object)
    for step in range(steps):
        reduced = ring.reduce((residual % moduli)[:, None, None, :unknowns].astype(np.float64))
        digits = ring.matmul(inverse, reduced)[:, 0, 0].astype(np.int64)
        residual, rest = np.divmod(residual - A @ digits, moduli)
        status[rest.any(axis=(1, 2))] = INCONSISTENT
        solution = solution + digits * moduli.astype(object) ** step
    status[~ring.is_lucky] = UNLUCKY
    return [pack(each.ravel()) for each in solution % moduli.astype(object) ** steps], status


def pivots(X: IntegerMatrix, prime: int, basis: Sequence[int]) -> tuple[list[int], list[int]]:
    """The row and the column of each pivot, where the basis has these images modulo the prime.

    Column by column, the pivot is the first entry that elimination leaves.
    """
    moduli = Moduli([prime])
    weights = moduli.reduce(np.array([[basis]], np.float64))
    x = moduli.matmul(weights, moduli.residues(X.coordinates)).reshape(1, X.rows, X.columns)
    rows: list[int] = []
    columns: list[int] = []
    for j in range(X.columns):
        for i in np.flatnonzero(x[0, :, j])[:1].tolist():
            multiples = moduli.reduce(x[:, :, j] * moduli.inverses(x[:, i, j]))
            x[..., j:] = moduli.reduce(x[..., j:] - multiples[..., None] * x[:, i, j:])
            rows.append(i)
            columns.append(j)
    return rows, columns


def remainders(arrays: Sequence[Residues], primes: Residues, divisor: int | fmpz) -> list[Limbs]:
    """For each row, the integers whose products with the divisor have these residues.

    The arrays follow one another along the axis of the primes. With M their product, the integers
    are those nearest to zero, but one within ``M/2³⁰`` of ``±M/2`` may come as the other.
    """
    moduli = primes.tolist()
    modulus, total = math.prod(moduli), np.zeros(arrays[0].shape[1:], object)
    for p, residues in zip(moduli, (each for array in arrays for each in array), strict=True):
        cofactor = modulus // p
        total += residues.astype(object) * (cofactor * pow(cofactor * int(divisor), -1, p))
    return list(map(pack, (total + modulus // 2) % modulus - modulus // 2))
