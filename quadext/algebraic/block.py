"""Matrices over Q, as FLINT integer matrices with one denominator."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from quadext.fields.contracts import Block

_ONE = fmpz(1)


def lcm(numbers: Iterable[fmpz]) -> fmpz:
    return reduce(lambda a, b: a if b in (a, 1) else a.lcm(b), numbers, _ONE)


class RationalBlock(Block[fmpq]):
    """``numerators / denominator``, not always in lowest terms.

    A gcd for each entry can cost more than an inversion, so it is taken when entries are read.
    For the same reason the numerators may lie in one long row until a product needs their shape.
    """

    __slots__ = ("denominator", "numerators", "shape")

    def __init__(
        self, numerators: fmpz_mat, denominator: fmpz = _ONE, shape: tuple[int, int] | None = None
    ) -> None:
        self.numerators = numerators
        self.denominator = denominator
        self.shape = shape or (numerators.nrows(), numerators.ncols())

    @classmethod
    def from_values(cls, rows: int, columns: int, values: Sequence[fmpq]) -> RationalBlock:
        return cls(*fmpq_mat(rows, columns, list(values)).numer_denom())

    def shaped(self) -> fmpz_mat:
        if self.numerators.nrows() != self.shape[0]:
            self.numerators = fmpz_mat(*self.shape, self.numerators.entries())
        return self.numerators

    def integers(self, denominator: fmpz) -> list[fmpz]:
        """The numerators over a multiple of the denominator, row by row."""
        if denominator == self.denominator:
            return self.numerators.entries()
        return (self.numerators * (denominator // self.denominator)).entries()

    def reduced(self) -> RationalBlock:
        """In lowest terms as a whole, which keeps chains of operations from swelling."""
        if self.denominator == 1:
            return self
        common = self.denominator
        for numerator in self.numerators.entries():
            if (common := common.gcd(numerator)) == 1:
                return self
        return RationalBlock(self.numerators / common, self.denominator // common, self.shape)

    def values(self) -> list[fmpq]:
        denominator = self.denominator
        if denominator == 1:
            return list(map(fmpq, self.numerators.entries()))
        return [fmpq(numerator, denominator) for numerator in self.numerators.entries()]

    def support(self) -> list[bool]:
        return list(map(bool, self.numerators.entries()))

    def is_zero(self) -> bool:
        return self.numerators.is_zero()

    def _over_one_denominator(self, other: RationalBlock) -> tuple[fmpz_mat, fmpz_mat, fmpz]:
        a, b = self.numerators, other.numerators
        if a.nrows() != b.nrows():
            a, b = self.shaped(), other.shaped()
        if self.denominator == other.denominator:
            return a, b, self.denominator
        common = self.denominator.lcm(other.denominator)
        return a * (common // self.denominator), b * (common // other.denominator), common

    def __add__(self, other: RationalBlock) -> RationalBlock:
        a, b, denominator = self._over_one_denominator(other)
        return RationalBlock(a + b, denominator, self.shape).reduced()

    def __sub__(self, other: RationalBlock) -> RationalBlock:
        a, b, denominator = self._over_one_denominator(other)
        return RationalBlock(a - b, denominator, self.shape).reduced()

    def equals(self, other: RationalBlock) -> bool:
        a, b, _ = self._over_one_denominator(other)
        return a == b

    def __neg__(self) -> RationalBlock:
        return RationalBlock(-self.numerators, self.denominator, self.shape)

    def __matmul__(self, other: RationalBlock) -> RationalBlock:
        product = self.shaped() * other.shaped()
        return RationalBlock(product, self.denominator * other.denominator).reduced()

    def scaled(self, factor: fmpq) -> RationalBlock:
        factor = factor / self.denominator
        numerators = self.numerators if factor.p == 1 else self.numerators * factor.p
        return RationalBlock(numerators, factor.q, self.shape)

    def inverse(self) -> RationalBlock | None:
        try:
            inverse = fmpq_mat(self.shaped()).inv()
        except ZeroDivisionError:
            return None
        return RationalBlock(*inverse.numer_denom()).scaled(fmpq(self.denominator))

    def transposed(self) -> RationalBlock:
        return RationalBlock(self.shaped().transpose(), self.denominator)

    def select(self, rows: Sequence[int], columns: Sequence[int]) -> RationalBlock:
        source, width = self.numerators, self.shape[1]
        if source.nrows() == self.shape[0]:
            entries = [source[i, j] for i in rows for j in columns]
        else:
            entries = [source[0, i * width + j] for i in rows for j in columns]
        return RationalBlock(fmpz_mat(len(rows), len(columns), entries), self.denominator)

    def stacked(self, below: Sequence[RationalBlock]) -> RationalBlock:
        blocks = (self, *below)
        denominator = lcm(block.denominator for block in blocks)
        entries = list(chain.from_iterable(block.integers(denominator) for block in blocks))
        rows = sum(block.shape[0] for block in blocks)
        return RationalBlock(fmpz_mat(rows, self.shape[1], entries), denominator)

    @classmethod
    def combine(
        cls, weights: Sequence[Sequence[fmpq]], blocks: Sequence[RationalBlock]
    ) -> list[RationalBlock]:
        shape = blocks[0].shape
        denominator = lcm(block.denominator for block in blocks)
        entries = list(chain.from_iterable(block.integers(denominator) for block in blocks))
        table = fmpz_mat(len(blocks), shape[0] * shape[1], entries)
        # Row by row: FLINT's product of the whole matrices is slower on such lopsided entries.
        rows = (cls.from_values(1, len(blocks), row) for row in weights)
        return [cls(row.numerators * table, row.denominator * denominator, shape) for row in rows]
