"""Exact arithmetic in an order, for single elements and small matrices."""

import math
from collections.abc import Sequence
from typing import TypeAlias, TypeVar

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from quadext.native.limbs import Block, Limbs
from quadext.native.twins.arrays import integers, pack

Objects: TypeAlias = NDArray[np.object_]
"""Of Python's integers. The last axis is the coordinate."""
Coordinates: TypeAlias = tuple[fmpq, ...]
B = TypeVar("B", bound=Block)
Step: TypeAlias = tuple[int, Sequence[tuple[int, int, int | fmpz]]]
"""Its degree, and the entries (source, target, weight) of the product with its generator."""


class Tower:
    """The order with these steps. Its basis is that of the field, times `scales`.

    Fractions and blocks are in the field's basis, and plain integers in the order's. A result's
    blocks are of the same class of tuple as the first operand's.
    """

    def __init__(self, steps: Sequence[Step], scales: Sequence[int]) -> None:
        self._steps, self._scales, self._sizes = steps, np.array(scales, object), [1]
        for degree, _ in steps:
            self._sizes.append(self._sizes[-1] * degree)

    def _read(self, blocks: Sequence[Block]) -> tuple[Objects, int]:
        below = self._scales * np.array([int(block[1]) for block in blocks], object)
        values = np.array([integers(block[0]) for block in blocks], object).T
        denominator = math.lcm(*below)
        return (values * (denominator // below)).reshape(*blocks[0][2], -1), denominator

    def _blocks(self, X: Objects, denominator: int, like: Sequence[B]) -> tuple[B, ...]:
        values = (X * self._scales).reshape(-1, len(self._scales)).T
        common, shape = math.gcd(denominator, *values.ravel()), (X.shape[0], X.shape[1])
        parts = (
            (pack(each // common), fmpz(denominator // common), shape, None) for each in values
        )
        return tuple(tuple.__new__(type(like[0]), each) for each in parts)

    def _element(self, a: Objects, denominator: int) -> Coordinates:
        return tuple(fmpq(value, denominator) for value in a * self._scales)

    def _powers(self, level: int, rows: Objects) -> Objects:
        """The rows times 1, η, η², … for the generator of a step, one under another."""
        degree, terms = self._steps[level]
        multiples = [rows.reshape(*rows.shape[:-1], -1, self._sizes[level + 1])]
        for _ in range(degree - 1):
            multiples.append(np.zeros_like(multiples[0]))
            for source, target, weight in terms:
                multiples[-1][..., target] += int(weight) * multiples[-2][..., source]
        return np.concatenate([each.reshape(rows.shape) for each in multiples], axis=-2)

    def _tables(self, elements: Objects) -> Objects:
        rows = elements[..., None, :]
        for level in range(self._sizes.index(elements.shape[-1])):
            rows = self._powers(level, rows)
        return rows

    def _product(self, X: Objects, Y: Objects) -> Objects:
        product: Objects = np.tensordot(self._tables(X), Y, ([1, 2], [0, 2])).swapaxes(1, 2)
        return product

    def _faddeev(self, X: Objects) -> tuple[list[Objects], Objects]:
        """The coefficients of ``det(xI + X)``, and the adjugate, by Faddeev and LeVerrier."""
        identity = np.eye(len(X), dtype=object)[:, :, None]
        coefficients, product = [np.eye(1, X.shape[-1], dtype=object)[0]], 0 * X
        for k in range(1, len(X) + 1):
            adjugate = identity * coefficients[-1] - product
            product = self._product(X, adjugate)
            coefficients.append(product.trace() // k)
        return coefficients, adjugate

    def _cofactor(self, a: Objects) -> tuple[Objects, int, int]:
        level = next(k for k, size in enumerate(self._sizes) if not any(a[size:]))
        found, span = 0 * a, self._sizes[level]
        is_whole = span == len(a)
        if not level:
            found[0] = abs(a[0]) // a[0]
            return found, abs(a[0]), int(is_whole)
        # Over the step below, a is a matrix. A row of its adjugate times a is the determinant.
        content, degree = math.gcd(*a), self._steps[level - 1][0]
        matrix = self._powers(level - 1, a[None, :span] // content).reshape(degree, degree, -1)
        coefficients, adjugate = self._faddeev(matrix)
        lower, norm, excess = self._cofactor(coefficients[-1])
        found[:span] = (adjugate[0] @ self._tables(lower)).ravel()
        return found, norm * content, excess * content * is_whole

    def tables(self, elements: Limbs) -> Limbs:
        """For one element after another, the coordinates of its product with each of the basis."""
        rows = np.array(integers(elements), object).reshape(-1, len(self._scales))
        return pack(self._tables(rows).ravel())

    def cofactor(self, a: Sequence[fmpz]) -> tuple[Limbs, fmpz, fmpz]:
        """An element c and a positive integer n with ``ac = n``, for an `a` that is not zero.

        Last comes 0, or a number with the same primes as the norm of `a` over n.
        """
        found, norm, excess = self._cofactor(np.array(list(map(int, a)), object))
        return pack(found), fmpz(norm), fmpz(excess)

    def multiply(self, a: Coordinates, b: Coordinates) -> Coordinates | None:
        """None for a single term times long fractions, which need no new gcd term by term."""
        for short, long in (a, b), (b, a):
            if sum(map(bool, short)) <= 1 and any(value.q >> 64 for value in long):
                return None
        return _as_element(self.matmul(_as_matrix(a), _as_matrix(b)))

    def invert(self, a: Coordinates) -> Coordinates:
        if (inverse := self.inv(_as_matrix(a))) is None:
            raise ValueError("Zero has no inverse.")
        return _as_element(inverse)

    def matmul(self, X: Sequence[B], Y: Sequence[Block]) -> tuple[B, ...]:
        (left, first), (right, second) = self._read(X), self._read(Y)
        return self._blocks(self._product(left, right), first * second, X)

    def inv(self, X: Sequence[B]) -> tuple[B, ...] | None:
        values, denominator = self._read(X)
        (*_, determinant), adjugate = self._faddeev(values)
        if not any(determinant):
            return None
        multiplier, norm, _ = self._cofactor(determinant)
        return self._blocks(adjugate @ self._tables(multiplier * denominator), norm, X)

    def adjugate(self, X: Sequence[B]) -> tuple[tuple[B, ...], Coordinates]:
        """With the determinant."""
        values, denominator = self._read(X)
        (*_, determinant), adjugate = self._faddeev(values)
        power = denominator ** (len(values) - 1)
        return self._blocks(adjugate, power, X), self._element(determinant, power * denominator)

    def det(self, X: Sequence[Block]) -> Coordinates:
        return self.adjugate(X)[1]

    def charpoly(self, X: Sequence[Block]) -> list[Coordinates]:
        values, denominator = self._read(X)
        return [self._element(c, denominator**k) for k, c in enumerate(self._faddeev(-values)[0])]


def _as_matrix(a: Coordinates) -> list[Block]:
    return [(pack([value.p]), value.q, (1, 1), None) for value in a]


def _as_element(X: Sequence[Block]) -> Coordinates:
    return tuple(fmpq(integers(numerators)[0], denominator) for numerators, denominator, *_ in X)
