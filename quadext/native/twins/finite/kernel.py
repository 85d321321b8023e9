"""Every operation from two: a product, and Gauss–Jordan elimination in place.

Arrays have the axes (plane, row, column). What the planes of an entry mean is up to the kernel.
"""

import operator
from abc import abstractmethod
from dataclasses import dataclass
from enum import Enum, auto
from functools import reduce
from typing import Generic, cast

import numpy as np
from numpy.typing import NDArray

from quadext.native.flat import Flat, FlatExtension, FlintMatrix, FlintScalar
from quadext.native.pivots import permutation_sign
from quadext.native.twins.finite.blas_products import Integers, T
from quadext.native.twins.finite.contract import FiniteField


class Goal(Enum):
    """How much of the swept matrix the caller will read."""

    PIVOTS = auto()
    ECHELON = auto()
    """The columns without a pivot."""
    EVERYTHING = auto()


@dataclass
class Swept:
    """With its pivots moved first, ``[[P, B], [C, D]]`` is now ``[[P⁻¹, P⁻¹B], [−CP⁻¹, 0]]``."""

    order: list[int]
    """The original place of each row. Pivot k is in row k."""
    pivots: list[int]
    """The columns of the pivots, each as far left as it can be."""
    factors: list[FlintScalar]
    """Their product is det P."""


def flint_array(matrix: FlintMatrix) -> Integers:
    entries = np.array(list(map(int, matrix.entries())), np.uint64)
    return entries.reshape(matrix.nrows(), matrix.ncols())


class Kernel(FiniteField, Generic[T]):
    def __init__(self, flat: Flat) -> None:
        super().__init__(flat)
        self.extension = cast(FlatExtension, flat)
        """Not for GF(p)."""

    @abstractmethod
    def load(self, data: bytes, rows: int, columns: int) -> NDArray[T]:
        """A new array."""

    @abstractmethod
    def store(self, A: NDArray[T]) -> bytes: ...

    @abstractmethod
    def add_product(
        self, A: NDArray[T], B: NDArray[T], addend: NDArray[T] | None = None
    ) -> NDArray[T]:
        """``A·B + addend``, in a new array."""

    @abstractmethod
    def sweep(self, A: NDArray[T], goal: Goal) -> Swept: ...

    def place_identity(self, A: NDArray[T], top: int, columns: list[int]) -> None:
        """Make these columns unit vectors, with their ones in the rows from `top` on."""
        A[:, :, columns] = 0
        A[0, range(top, top + len(columns)), columns] = 1

    def product(self, A: bytes, rows: int, inner: int, B: bytes, columns: int) -> bytes:
        if not A or not B:
            return bytes(rows * self.layout.row_bytes(columns))
        return self.store(self.add_product(self.load(A, rows, inner), self.load(B, inner, columns)))

    def inverse_and_determinant(self, A: bytes, n: int) -> tuple[bytes, bytes] | None:
        swept = self.sweep(M := self.load(A, n, n), Goal.EVERYTHING)
        if len(swept.pivots) < n:
            return None
        if swept.order != swept.pivots:
            M = M.take(np.argsort(swept.order), axis=2)
        return self.store(M), self._determinant(swept)

    def _determinant(self, swept: Swept) -> bytes:
        if len(swept.pivots) < len(swept.order):
            return self.layout.entry_of(0)
        product = reduce(operator.mul, swept.factors)
        signed = product if permutation_sign(swept.order) > 0 else -product
        return self.layout.entry(self.flat.integers(signed))

    def determinant(self, A: bytes, n: int) -> bytes:
        return self._determinant(self.sweep(self.load(A, n, n), Goal.PIVOTS))

    def rank(self, A: bytes, rows: int, columns: int) -> int:
        return len(self.sweep(self.load(A, rows, columns), Goal.PIVOTS).pivots)

    def echelon(self, A: bytes, rows: int, columns: int) -> tuple[bytes, tuple[int, ...]]:
        pivots = self.sweep(M := self.load(A, rows, columns), Goal.ECHELON).pivots
        self.place_identity(M, 0, pivots)
        return self.store(M), tuple(pivots)

    def characteristic(self, A: bytes, n: int) -> bytes:
        """The product of the polynomials on one cyclic subspace after another."""
        flat, one, entries = self.flat, self.flat.from_integers([1]), self.layout.array(A, n, n)
        used = entries != np.zeros(1, entries.dtype)
        if np.tril(used, -1).any() and np.triu(used, 1).any():
            M, relations = self.load(A, n, n), []
            while M.shape[1]:
                relation, M = self._split_cyclic(M)
                relations.append(flat.scalars(self.store(relation), relation.shape[1], 1))
        else:
            relations = [
                [a] for a in flat.scalars(self.layout.packed(entries.diagonal()[None]), 1, n)
            ]
        product = reduce(
            operator.mul, (flat.polynomial([*(-c for c in r), one]) for r in relations)
        )
        return flat.packed(product.coeffs()[::-1], 1, n + 1)

    def _split_cyclic(self, A: NDArray[T]) -> tuple[NDArray[T], NDArray[T]]:
        """The first ``A^r·v`` in terms of those before it, and `A` on the quotient by their span.

        The vectors double in number with each squaring of `A`, as Keller-Gehrig has it.
        """
        size, power = A.shape[1], A
        vectors = np.concatenate([A[:, :, :1]] * 2, axis=2)
        self.place_identity(vectors, 0, [0])
        while True:
            K = vectors.copy()
            swept = self.sweep(K, Goal.EVERYTHING)
            if (rank := len(swept.pivots)) < K.shape[2]:
                break
            power = self.add_product(power, power)
            following = self.add_product(power, vectors[:, :, : size + 1 - rank])
            vectors = np.concatenate([vectors, following], axis=2)
        rest = A[:, swept.order][:, :, swept.order[rank:]]
        if rank < size:
            rest = self.add_product(K[:, rank:, :rank], rest[:, :rank], rest[:, rank:])
        return K[:, :rank, rank : rank + 1], rest[:, : size - rank]
