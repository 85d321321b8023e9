"""Every operation from two: a product, and Gauss–Jordan elimination in place.

Arrays have the axes (plane, row, column). What the planes of an entry mean is up to the kernel.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, cast

import numpy as np
from numpy.typing import NDArray

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.pivots import permutation_sign
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import FlatArithmetic
from quadext.finite.blas_products import T
from quadext.finite.block import ground_of
from quadext.finite.factoring import flint_polynomial
from quadext.finite.flint_types import FlintScalar, Residue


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


class Kernel(ABC, Generic[T]):
    def __init__(self, field: Field) -> None:
        self.field = cast("Field[Residue]", field)
        self.ground = ground_of(field)
        self.flat = cast(FlatArithmetic, field.arithmetic)
        """Only for an extension."""

    @abstractmethod
    def load(self, X: RawMatrix) -> NDArray[T]:
        """A new array."""

    @abstractmethod
    def store(self, A: NDArray[T]) -> RawMatrix: ...

    @abstractmethod
    def product(self, A: NDArray[T], B: NDArray[T], addend: NDArray[T] | None = None) -> NDArray[T]:
        """``A·B + addend``, in a new array."""

    @abstractmethod
    def sweep(self, A: NDArray[T], goal: Goal) -> Swept: ...

    def place_identity(self, A: NDArray[T], top: int, columns: list[int]) -> None:
        """Make these columns unit vectors, with their ones in the rows from `top` on."""
        A[:, :, columns] = 0
        A[0, range(top, top + len(columns)), columns] = 1

    def matmul(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return self.store(self.product(self.load(X), self.load(Y)))

    def _inverted(self, X: RawMatrix) -> tuple[RawMatrix, Swept] | None:
        A = self.load(X)
        swept = self.sweep(A, Goal.EVERYTHING)
        if len(swept.pivots) < X.shape[0]:
            return None
        if swept.order != swept.pivots:
            A = A.take(np.argsort(swept.order), axis=2)
        return self.store(A), swept

    def inv(self, X: RawMatrix) -> RawMatrix | None:
        found = self._inverted(X)
        return found and found[0]

    def inv_den(self, X: RawMatrix) -> tuple[RawMatrix, Element] | None:
        if (found := self._inverted(X)) is None:
            return None
        determinant = self._determinant(found[1])
        return found[0].scaled(determinant), determinant

    def _determinant(self, swept: Swept) -> Element:
        if len(swept.pivots) < len(swept.order):
            return self.field.zero
        return self.field.wrap(math.prod(swept.factors, start=permutation_sign(swept.order)))

    def det(self, X: RawMatrix) -> Element:
        return self._determinant(self.sweep(self.load(X), Goal.PIVOTS))

    def rank(self, X: RawMatrix) -> int:
        return len(self.sweep(self.load(X), Goal.PIVOTS).pivots)

    def rref(self, X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
        A = self.load(X)
        pivots = self.sweep(A, Goal.ECHELON).pivots
        self.place_identity(A, 0, pivots)
        return self.store(A), tuple(pivots)

    def charpoly(self, X: RawMatrix) -> list[Element]:
        """The product of the polynomials on one cyclic subspace after another."""
        A, field = self.load(X), self.field
        product = flint_polynomial(field, [field.one])
        while A.shape[1]:
            relation, A = self._split_cyclic(A)
            lower = [-c for c in self.store(relation).elements()]
            product *= flint_polynomial(field, [*lower, field.one])
        return [field.wrap(c) for c in reversed(product.coeffs())]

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
            power = self.product(power, power)
            following = self.product(power, vectors[:, :, : size + 1 - rank])
            vectors = np.concatenate([vectors, following], axis=2)
        rest = A[:, swept.order][:, :, swept.order[rank:]]
        if rank < size:
            rest = self.product(K[:, rank:, :rank], rest[:, :rank], rest[:, rank:])
        return K[:, :rank, rank : rank + 1], rest[:, : size - rank]
