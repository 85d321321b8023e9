"""An order modulo a batch of primes, in floats that hold integers, and matrices over it.

A stack has five axes: the prime, the embedding of the steps that split, the coordinate over those
steps, the row and the column. A scalar is a stack of 1×1 matrices.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from flint import nmod_mat
from numpy.typing import NDArray

from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.residues import LONGEST_SUM, Splitting
from quadext.native.twins.arrays import integers

Floats: TypeAlias = NDArray[np.float64]


class Moduli:
    def __init__(self, primes: Sequence[int]) -> None:
        self.primes = primes
        self._column = np.array(primes, np.float64)

    def reduce(self, x: Floats) -> Floats:
        primes = self._column.reshape(-1, *[1] * (x.ndim - 1))
        return x - primes * np.rint(x / primes)

    def matmul(self, a: Floats, b: Floats) -> Floats:
        total = self.reduce(a[..., :LONGEST_SUM] @ b[..., :LONGEST_SUM, :])
        for start in range(LONGEST_SUM, a.shape[-1], LONGEST_SUM):
            part = slice(start, start + LONGEST_SUM)
            total = self.reduce(total + a[..., part] @ b[..., part, :])
        return total

    def residues(self, arrays: Sequence[Limbs]) -> Floats:
        """By prime, array and entry."""
        values = np.array(list(map(integers, arrays)), object)
        with suppress(OverflowError):
            values = values.astype(np.int64)
        return self.reduce(np.array([values % p for p in self.primes], np.float64))

    def inverses(self, x: Floats) -> Floats:
        """Entry by entry, with 0 for 0."""
        rows = zip(x.reshape(len(x), -1).astype(np.int64).tolist(), self.primes, strict=True)
        found = [[a and pow(a, -1, p) for a in row] for row, p in rows]
        return self.reduce(np.array(found, np.float64).reshape(x.shape))


class Ring:
    def __init__(self, splitting: Splitting) -> None:
        self.moduli = moduli = Moduli(splitting.primes.tolist())
        self.reduce, self.degrees = moduli.reduce, splitting.degrees
        self.embeddings, self.planes = math.prod(self.degrees), 1
        self.tables = self.reduce(splitting.tables.astype(np.float64))
        self.is_lucky = np.ones(len(moduli.primes), bool)
        """For each prime, whether all that was inverted so far was a unit."""
        if splitting.upper is not None:
            evaluation, elements, denominator = splitting.upper
            self.planes = evaluation.columns
            values = moduli.residues(evaluation.coordinates)
            self._evaluate = values.reshape(-1, 1, evaluation.rows, self.planes)
            divisor = self.integer_inverses(moduli.residues([denominator]))
            self._interpolate = self.reduce(self.embed(elements)[..., 0, :] * divisor[..., None])

    def _transform(self, x: Floats, direction: int) -> Floats:
        """Each step's matrices in turn, on the axes prime, coordinate and entry."""
        steps, start, below = [], 0, 1
        for degree in self.degrees:
            table = self.tables[:, direction, start : start + below * degree**2]
            steps.append(table.reshape(-1, 1, below, degree, degree))
            start, below = start + below * degree**2, below * degree
        for table in steps[:: -1 if direction else 1]:
            _, _, below, degree, _ = table.shape
            lines = x.reshape(len(x), x.shape[1] // (below * degree), degree, below, x.shape[2])
            x = self.moduli.matmul(table, lines.swapaxes(2, 3)).swapaxes(2, 3).reshape(x.shape)
        return x

    def embed(self, X: IntegerMatrix) -> Floats:
        values = self._transform(self.moduli.residues(X.coordinates), 0)
        return values.reshape(-1, self.planes, self.embeddings, X.rows, X.columns).swapaxes(1, 2)

    def coordinates(self, x: Floats) -> NDArray[np.int32]:
        """The way back, to the axes prime, coordinate and entry."""
        shape = len(x), self.planes * self.embeddings, x.shape[3] * x.shape[4]
        return self._transform(x.swapaxes(1, 2).reshape(shape), 1).astype(np.int32, order="C")

    def scalar(self, integer: int) -> Floats:
        x = np.zeros((len(self.is_lucky), self.embeddings, self.planes, 1, 1))
        x[:, :, 0] = integer
        return x

    def matmul(self, a: Floats, b: Floats) -> Floats:
        """An unsplit step of degree d takes 2d − 1 products: for d = 2, Gauss's three."""
        if self.planes == 1:
            return self.moduli.matmul(a, b)
        left, right = (self._mixed(self._evaluate, x) for x in (a, b))
        return self._mixed(self._interpolate, self.moduli.matmul(left, right))

    def _mixed(self, table: Floats, x: Floats) -> Floats:
        mixed = self.moduli.matmul(table, x.reshape(*x.shape[:3], x.shape[3] * x.shape[4]))
        return mixed.reshape(*mixed.shape[:3], *x.shape[3:])

    def scale(self, scalar: Floats, x: Floats) -> Floats:
        row = x.reshape(*x.shape[:3], 1, x.shape[3] * x.shape[4])
        return self.matmul(scalar, row).reshape(x.shape)

    def integer_inverses(self, x: Floats) -> Floats:
        self.is_lucky &= x.reshape(len(x), -1).all(axis=1)
        return self.moduli.inverses(x)

    def invert(self, scalar: Floats) -> Floats:
        """Solves ``x·y = 1`` with the matrix that multiplies by x."""
        if (size := self.planes) == 1:
            return self.integer_inverses(scalar)
        basis = np.broadcast_to(np.eye(size)[:, None], (*scalar.shape[:3], 1, size))
        matrices, found = self.matmul(scalar, basis).astype(np.int64), np.zeros(scalar.shape)
        for k, embedding in np.ndindex(*scalar.shape[:2]):
            p = self.moduli.primes[k]
            matrix = nmod_mat(size, size, matrices[k, embedding].ravel().tolist(), p)
            try:
                solution = matrix.solve(nmod_mat(size, 1, [1] + [0] * (size - 1), p))
                found[k, embedding, :, 0, 0] = list(map(int, solution.entries()))
            except ZeroDivisionError:
                self.is_lucky[k] = False
        return self.reduce(found)
