"""Each basic operation as one call of a kernel. ``"auto"`` takes this way in without choosing."""

import math
from collections.abc import Callable
from functools import lru_cache
from types import SimpleNamespace
from typing import cast

from quadext import limits
from quadext.fields.contracts import BASIC_OPERATIONS, Method, Offers
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import CoreArithmetic, arithmetic_of
from quadext.finite.block import PackedMatrix, packed
from quadext.native.flat import Residue
from quadext.native.minors import Minor

_SMALL_BYTES = 4096
"""In a larger matrix over a dear field, it pays to look first for steps that it does not use."""


def shortcuts_for(field: Field[Residue]) -> Offers:
    k = arithmetic_of(field)
    if not k.is_compiled:
        return {}
    is_cheap = not field.steps or k.layout.size <= 2
    return _direct_calls(field, math.inf if is_cheap else _SMALL_BYTES)


@lru_cache(maxsize=64)
def kernel_for(given: Field) -> Method:
    """The same calls for any checked operands, whatever their size and storage."""
    field = cast("Field[Residue]", given)

    def on_packed(call: Callable[..., object]) -> Callable[..., object]:
        return lambda *matrices: call(
            *(PackedMatrix(field, packed(X).data, X.shape) for X in matrices)
        )

    calls = _direct_calls(field, math.inf)
    return cast(
        Method, SimpleNamespace(**{name: on_packed(calls[name]) for name in BASIC_OPERATIONS})
    )


def _direct_calls(field: Field[Residue], most_bytes: float) -> dict[str, Callable[..., object]]:
    """They take unchecked operands, and give None unless those are packed and all is well.

    Each repeats the same test, since one more call would be a fifth of a small operation.
    """
    arithmetic = arithmetic_of(field)
    kernels, size = arithmetic.kernels, arithmetic.layout.size
    element = field.wrap if isinstance(arithmetic, CoreArithmetic) else arithmetic.element

    def matmul(X: RawMatrix, Y: RawMatrix) -> RawMatrix | None:
        if type(X) is not PackedMatrix or type(Y) is not PackedMatrix or Y.field is not field:
            return None
        (rows, inner), (height, columns) = X.shape, Y.shape
        if inner != height or len(X.data) > most_bytes < len(Y.data):
            return None
        if rows * columns * size > limits.matrix_bytes:
            field.ground.check_size(field, rows, columns)
        data = kernels.product(X.data, rows, inner, Y.data, columns)
        return PackedMatrix(field, data, (rows, columns))

    def inv(X: RawMatrix) -> RawMatrix | None:
        rows, columns = X.shape
        if type(X) is PackedMatrix and rows == columns and 0 < len(X.data) <= most_bytes:
            data = kernels.inverse(X.data, rows)
            return None if data is None else PackedMatrix(field, data, X.shape)
        return None

    def inv_den(X: RawMatrix) -> tuple[RawMatrix, Element] | None:
        rows, columns = X.shape
        if type(X) is not PackedMatrix or rows != columns or not 0 < len(X.data) <= most_bytes:
            return None
        if (found := kernels.inverse_and_determinant(X.data, rows)) is None:
            return None
        adjugate = PackedMatrix(field, kernels.multiply(found[1], found[0]), X.shape)
        return adjugate, element(found[1])

    def det(X: RawMatrix) -> Element | None:
        rows, columns = X.shape
        if type(X) is PackedMatrix and rows == columns and 0 < len(X.data) <= most_bytes:
            return element(kernels.determinant(X.data, rows))
        return None

    def charpoly(X: RawMatrix) -> list[Element[Residue]] | None:
        rows, columns = X.shape
        if type(X) is PackedMatrix and rows == columns and 0 < len(X.data) <= most_bytes:
            return arithmetic.rows(kernels.characteristic(X.data, rows), 1, rows + 1)[0]
        return None

    def rank(X: RawMatrix) -> int | None:
        if type(X) is PackedMatrix and 0 < len(X.data) <= most_bytes:
            return kernels.rank(X.data, *X.shape)
        return None

    def rref(X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]] | None:
        if type(X) is PackedMatrix and 0 < len(X.data) <= most_bytes:
            data, pivots = kernels.echelon(X.data, *X.shape)
            return PackedMatrix(field, data, X.shape), pivots
        return None

    def solve(X: RawMatrix, B: RawMatrix) -> RawMatrix | None:
        if type(X) is not PackedMatrix or type(B) is not PackedMatrix or B.field is not field:
            return None
        (rows, unknowns), (height, sides) = X.shape, B.shape
        if rows != height or not sides or not 0 < len(X.data) <= most_bytes:
            return None
        data = kernels.solution(X.data, rows, unknowns, B.data, sides)
        return None if data is None else PackedMatrix(field, data, (unknowns, sides))

    def adjugate(X: RawMatrix) -> RawMatrix | None:
        found = inv_den(X)
        return found and found[0]

    def singular_minor_within(X: RawMatrix, most: int) -> Minor | tuple[()] | None:
        if type(X) is PackedMatrix:
            return kernels.singular_minor(X.data, *X.shape, most) or ()
        return None

    calls = matmul, inv, inv_den, det, charpoly, rank, rref, solve, adjugate, singular_minor_within
    return {call.__name__: call for call in calls}
