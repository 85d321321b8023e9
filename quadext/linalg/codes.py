"""What a matrix says about a linear code: its systematic form, and whether it is MDS."""

import math
from collections.abc import Iterator
from functools import lru_cache
from operator import not_

from quadext import limits
from quadext.fields.contracts import Method
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix
from quadext.linalg.chooser import operation
from quadext.native.minors import Minor, smallest_singular
from quadext.native.pivots import complement

_FEW_MINORS = 100
_QUICK_MINORS = 10**6


@operation("rref")
def systematic_form(method: Method, X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
    limits.check_size(1, X.shape[1])  # The order lists every column.
    reduced, pivots = method.rref(X)
    order = (*pivots, *complement(X.shape[1], pivots))
    return reduced.select(range(len(pivots)), order), order


@operation(None)
@unobserved()
def singular_minor_within(method: Method, X: RawMatrix, most: int) -> Minor | tuple[()]:
    return smallest_singular(X.field.ground.rows_of(X), most, not_) or ()


def singular_minor(X: RawMatrix) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    for most in _rounds(*X.shape, limits.minors):
        if most is None:
            limits.check("minors", _count(*X.shape), "The number of minors of the matrix")
        elif found := singular_minor_within.run(X, "auto", {}, most):
            return tuple(found[0]), tuple(found[1])
    return None


def _count(rows: int, columns: int) -> int:
    return math.comb(rows + columns, rows) - 1


@lru_cache(maxsize=256)
def _rounds(rows: int, columns: int, allowed: float) -> list[int | None]:
    """The sizes up to which to search in turn. None stands for the refusal to go on.

    Most matrices fail on a small minor, which a search of them all would reach late. Each round is
    several times the last, so that little is done twice.
    """

    def sizes() -> Iterator[int | None]:
        total, count, done = _count(rows, columns), 0, 0
        for size in range(1, min(rows, columns) + 1):
            count += math.comb(rows, size) * math.comb(columns, size)
            if total > allowed and size > 1 and count > min(allowed, _QUICK_MINORS):
                yield None
                return
            is_worth = count >= 8 * done and (total > allowed or 8 * count <= total)
            if count == total or (is_worth and total > min(_FEW_MINORS, allowed)):
                done = count
                yield size

    return list(sizes())
