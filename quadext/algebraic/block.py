"""Matrices over Q, as arrays of limbs with one denominator."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from quadext.fields.contracts import Block
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import kernels, limbs
from quadext.native.limbs import Limbs

_ONE = fmpz(1)

_OUTLIER_FROM_WORDS = 16
"""An entry is an outlier if it has this many words, and this many times the mean."""


def lcm(numbers: Iterable[fmpz]) -> fmpz:
    return reduce(lambda a, b: a if b in (a, 1) else a.lcm(b), numbers, _ONE)


def times(integers: Limbs, factor: fmpz | int) -> Limbs:
    return integers if factor == 1 else kernels.multiply(integers, kernels.pack([factor]), 1)


def transposed(integers: Limbs, rows: int, columns: int) -> Limbs:
    if rows <= 1 or columns <= 1:
        return integers
    return kernels.take(integers, range(columns), range(0, rows * columns, columns))


class _Parts(NamedTuple):
    numerators: Limbs
    denominator: fmpz
    shape: tuple[int, int]
    suspect: fmpz | None = None
    """A divisor of the denominator that is proved to have the same gcd with each numerator."""


class RationalBlock(_Parts, Block[fmpq]):
    """``numerators / denominator``, not always in lowest terms.

    A gcd for each entry can cost more than an inversion, so it is taken when entries are read.
    It is a tuple so that the kernels for small matrices take it as it is.
    """

    __slots__ = ()

    @classmethod
    def from_values(cls, rows: int, columns: int, values: Sequence[fmpq]) -> RationalBlock:
        return cls(*kernels.pack_fractions(values), (rows, columns))

    @classmethod
    def from_flint(cls, numerators: fmpz_mat, denominator: fmpz) -> RationalBlock:
        shape = numerators.nrows(), numerators.ncols()
        return cls(kernels.pack(numerators.entries()), denominator, shape)

    @classmethod
    def zeros(cls, rows: int, columns: int) -> RationalBlock:
        return cls(limbs.zeros(rows * columns), _ONE, (rows, columns))

    def _in_flint(self) -> fmpz_mat:
        return fmpz_mat(*self.shape, kernels.unpack(self.numerators))

    def integers(self, denominator: fmpz) -> Limbs:
        """The numerators over a multiple of the denominator."""
        if denominator == self.denominator or self.is_zero():
            return self.numerators
        return times(self.numerators, denominator // self.denominator)

    def reduced(self) -> RationalBlock:
        """In lowest terms as a whole, which keeps chains of operations from swelling."""
        if self.denominator == 1:
            return self
        divisor = kernels.gcds([self.numerators], kernels.pack([self.denominator]), 1)
        if (common := kernels.unpack(divisor)[0]) == 1:
            return self
        numerators = kernels.divide(self.numerators, divisor, 1)
        return RationalBlock(numerators, self.denominator // common, self.shape)

    def values(self) -> list[fmpq]:
        return kernels.fractions(self)

    def support(self) -> list[bool]:
        return list(map(bool, limbs.lengths(self.numerators)))

    def is_zero(self) -> bool:
        return not limbs.words(self.numerators)

    def _plus(self, other: RationalBlock, sign: int) -> RationalBlock:
        common = lcm([self.denominator, other.denominator])
        weights = kernels.pack([common // self.denominator, sign * common // other.denominator])
        (total,) = kernels.combine(weights, [self.numerators, other.numerators])
        return RationalBlock(total, common, self.shape)

    def __add__(self, other: RationalBlock) -> RationalBlock:  # type: ignore[override]
        return self._plus(other, 1).reduced()

    def __sub__(self, other: RationalBlock) -> RationalBlock:
        return self._plus(other, -1).reduced()

    def equals(self, other: RationalBlock) -> bool:
        if self.denominator == other.denominator:
            return self.numerators == other.numerators
        return self._plus(other, -1).is_zero()

    def __neg__(self) -> RationalBlock:
        return RationalBlock(times(self.numerators, -1), self.denominator, self.shape)

    def outlier_words(self) -> int | None:
        """The length from which an entry dwarfs the others, if one does."""
        count, words = limbs.count(self.numerators), limbs.words(self.numerators)
        least = _OUTLIER_FROM_WORDS * -(-words // max(count, 1))
        return (
            least if 0 < least <= words and kernels.longest(self.numerators) >= 64 * least else None
        )

    def __matmul__(self, other: RationalBlock) -> RationalBlock:
        if self.is_zero() or other.is_zero():
            return RationalBlock.zeros(self.shape[0], other.shape[1])
        # FLINT would work to the length of the longest entry in every place.
        if least := self.outlier_words():
            return self._with_outliers_apart(other, least)
        if other.outlier_words():
            return (other.transposed() @ self.transposed()).transposed()
        product = self._in_flint() * other._in_flint()
        return self.from_flint(product, self.denominator * other.denominator).reduced()

    def _with_outliers_apart(self, other: RationalBlock, least: int) -> RationalBlock:
        mask = kernels.pack([int(length >= least) for length in limbs.lengths(self.numerators)])
        long = RationalBlock(kernels.multiply(self.numerators, mask, 1), *self[1:3])
        height, width = other.shape
        rows = [kernels.take(other.numerators, [i * width], range(width)) for i in range(height)]
        product = kernels.concatenate(kernels.combine(long.numerators, rows))
        denominator, shape = self.denominator * other.denominator, (self.shape[0], width)
        return self._plus(long, -1) @ other + RationalBlock(product, denominator, shape)

    def scaled(self, factor: fmpq) -> RationalBlock:
        factor = factor / self.denominator
        return RationalBlock(times(self.numerators, factor.p), factor.q, self.shape)

    def inverse(self) -> RationalBlock | None:
        try:
            inverse = fmpq_mat(self._in_flint()).inv()
        except ZeroDivisionError:
            return None
        return self.from_values(*self.shape, inverse.entries()).scaled(fmpq(self.denominator))

    def transposed(self) -> RationalBlock:
        rows, columns = self.shape
        numerators = transposed(self.numerators, rows, columns)
        return RationalBlock(numerators, self.denominator, (columns, rows), self.suspect)

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> RationalBlock:
        numerators = kernels.take(self.numerators, [i * self.shape[1] for i in rows], columns)
        return RationalBlock(numerators, self.denominator, (len(rows), len(columns)), self.suspect)

    def stacked(self, below: Sequence[RationalBlock]) -> RationalBlock:
        blocks = (self, *below)
        denominator = lcm(block.denominator for block in blocks)
        numerators = kernels.concatenate([block.integers(denominator) for block in blocks])
        rows = sum(block.shape[0] for block in blocks)
        return RationalBlock(numerators, denominator, (rows, self.shape[1]))

    @classmethod
    def combine(
        cls, weights: Sequence[Sequence[fmpq]], blocks: Sequence[RationalBlock]
    ) -> list[RationalBlock]:
        denominator = lcm(block.denominator for block in blocks)
        rows = [kernels.pack_fractions(row) for row in weights]
        sums = kernels.combine(
            kernels.concatenate([numerators for numerators, _ in rows]),
            [block.integers(denominator) for block in blocks],
        )
        pairs = zip(sums, rows, strict=True)
        return [cls(total, below * denominator, blocks[0].shape) for total, (_, below) in pairs]


if TYPE_CHECKING:

    class RationalMatrix(RawMatrix[fmpq]):
        """What a matrix over Q or a number field is. It saves a cast where each call counts."""

        blocks: tuple[RationalBlock, ...]
