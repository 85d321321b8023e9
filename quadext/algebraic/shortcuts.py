"""The short way in for small matrices over a number field, with no choosing of a method."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar, cast

from flint import fmpq

from quadext.algebraic.kernels.direct import Direct
from quadext.algebraic.kernels.orders import order_of
from quadext.fields.contracts import Offers
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import is_compiled

if TYPE_CHECKING:
    from quadext.algebraic.block import RationalMatrix

Result = TypeVar("Result")

_UP_TO_DEGREE = 16
"""In a larger field, it pays to look first for steps that the matrix does not use."""

_MOST_PRODUCTS = 20_000
"""Of coordinates. They take about as long as the modular method spends in Python."""

_WORD_BYTES, _MOST_BYTES = 16, 64
"""What an entry of one word takes in a block, and what one may take in the very smallest matrices.
The first block stands for all, since the length bears on speed alone."""


def shortcuts_for(field: Field[fmpq]) -> Offers:
    """Each takes unchecked operands, and gives None unless they are small and all is well."""
    if field.degree > _UP_TO_DEGREE or not is_compiled():
        return {}
    direct, products = Direct(field), _MOST_PRODUCTS // field.degree**2
    sides = range(1, int(products**0.25) + 1)
    most_bytes = {(n, n): (_MOST_BYTES if n <= 3 else _WORD_BYTES) * (n * n + 1) for n in sides}

    def if_small(
        work: Callable[[RationalMatrix], Result],
    ) -> Callable[[RationalMatrix], Result | None]:
        def run(X: RationalMatrix) -> Result | None:
            first = X.blocks[0]
            return work(X) if len(first.numerators) <= most_bytes.get(first.shape, 0) else None

        return run

    def matmul(X: RationalMatrix, Y: RationalMatrix) -> RawMatrix | None:
        (rows, terms), (height, columns) = X.shape, Y.shape
        if Y.field is not field or terms != height or not 0 < rows * terms * columns <= products:
            return None
        size = len(X.blocks[0][0]) + len(Y.blocks[0][0])
        each = _MOST_BYTES if 16 * rows * terms * columns <= products else _WORD_BYTES
        return direct.matmul(X, Y) if size <= each * (terms * (rows + columns) + 1) else None

    offers: dict[str, Callable[..., object]] = {"matmul": matmul}
    offers |= {name: if_small(getattr(direct, name)) for name in ("inv_den", "det", "charpoly")}
    if not order_of(field).has_short_steps:
        return offers
    det, invert = if_small(direct.det), direct.tower.inv

    def inv(X: RationalMatrix) -> RawMatrix[fmpq] | None:
        """It is `if_small` of `Direct.inv`, in one call."""
        first = X.blocks[0]
        is_small = len(first.numerators) <= most_bytes.get(first.shape, 0)
        return RawMatrix(field, found) if is_small and (found := invert(X.blocks)) else None

    def solve(X: RationalMatrix, B: RationalMatrix) -> RawMatrix | None:
        return None if (inverse := inv(X)) is None else matmul(cast("RationalMatrix", inverse), B)

    def rank(X: RationalMatrix) -> int | None:
        """Of longer entries, one prime shows a full rank sooner than their determinant."""
        rows, columns = X.shape
        is_short = len(X.blocks[0].numerators) <= _WORD_BYTES * (rows * columns + 1)
        return rows if is_short and det(X) else None

    return offers | {"inv": inv, "solve": solve, "rank": rank}
