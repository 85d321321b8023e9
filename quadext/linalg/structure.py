"""What ``"auto"`` does first: split independent blocks, and drop the steps that go unused."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import TypeAlias

from quadext.fields import polynomials
from quadext.fields.contracts import Method
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subtowers import Subtower, subtower, used_coordinates
from quadext.native.pivots import permutation_sign

Component: TypeAlias = tuple[list[int], list[int]]


def simpler(operation: str, auto: Method, *matrices: RawMatrix) -> Callable[[], object] | None:
    """The same work in a smaller field or on smaller matrices, where it can be done so."""
    X = matrices[0]
    if used := _used_subtower(matrices):
        return lambda: used.lift(getattr(auto, operation)(*map(used.lower, matrices)))
    if operation in _JOIN and X.field.ground.splits_blocks(X.field):
        parts = components(X, keep_diagonal=operation == "charpoly")
        if len(parts) > 1 and _worth_splitting(X, parts):
            return partial(_JOIN[operation], X, parts, auto)
    return None


def _used_subtower(matrices: Sequence[RawMatrix]) -> Subtower | None:
    if not matrices[0].field.steps or any(X.uses_last_coordinate() for X in matrices):
        return None
    return subtower(matrices[0].field, used_coordinates(matrices))


def _worth_splitting(X: RawMatrix, parts: Sequence[Component]) -> bool:
    """Blocks that share the whole field are cheaper together, unless they are large."""
    rows, columns = max(parts, key=lambda part: len(part[0]))
    return len(rows) >= 8 or len(parts) <= 8 or bool(_used_subtower([X.select(rows, columns)]))


def components(X: RawMatrix, keep_diagonal: bool = False) -> list[Component]:
    """The sets of rows and columns that nonzero entries tie together."""
    rows, columns = X.shape
    used = [False] * columns
    for block in X.blocks:
        used = list(map(operator.or_, used, block.select([0], range(columns)).support()))
        # The whole is always a right answer, and so lopsided a split would save little.
        if 4 * sum(used) > 3 * columns:
            return [(list(range(rows)), list(range(columns)))]
    supports = [block.support() for block in X.blocks if not block.is_zero()]
    ties = [divmod(k, columns) for k, flags in enumerate(zip(*supports, strict=True)) if any(flags)]
    return connected(rows, columns, ties + [(i, i) for i in range(rows) if keep_diagonal])


def connected(rows: int, columns: int, ties: Sequence[tuple[int, int]]) -> list[Component]:
    leader = list(range(rows + columns))

    def find(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for i, j in ties:
        leader[find(i)] = find(rows + j)
    groups: dict[int, Component] = {}
    for node in range(rows + columns):
        group = groups.setdefault(find(node), ([], []))
        group[node >= rows].append(node - rows if node >= rows else node)
    return list(groups.values())


def _scatter(X: RawMatrix, pieces: Sequence[tuple[Component, RawMatrix]]) -> RawMatrix:
    """A matrix like `X` with each piece at its rows and columns, and zeros elsewhere."""
    ground, shape, blocks = X.field.ground, X.shape, []
    zero = ground.zero_block(*shape)
    for k in range(X.field.degree):
        used = [
            (place, piece.blocks[k]) for place, piece in pieces if not piece.blocks[k].is_zero()
        ]
        values = [ground.zero_value] * (shape[0] * shape[1] if used else 0)
        for (rows, columns), block in used:
            places = (i * shape[1] + j for i in rows for j in columns)
            for place, value in zip(places, block.values(), strict=True):
                values[place] = value
        blocks.append(ground.block(*shape, values) if used else zero)
    return ground.stored(RawMatrix(X.field, tuple(blocks)))


def block_sign(parts: Sequence[Component]) -> int:
    """The determinant over the product of those of the blocks. 0 if a block is not square."""
    if any(len(rows) != len(columns) for rows, columns in parts):
        return 0
    orders = ([k for part in parts for k in part[side]] for side in (0, 1))
    return math.prod(map(permutation_sign, orders))


def _det(X: RawMatrix, parts: Sequence[Component], auto: Method) -> Element:
    sign = X.field.one * block_sign(parts)
    return sign and math.prod((auto.det(X.select(*part)) for part in parts), start=sign)


def _inv(X: RawMatrix, parts: Sequence[Component], auto: Method) -> RawMatrix | None:
    pieces = []
    for rows, columns in parts:
        inverse = auto.inv(X.select(rows, columns)) if len(rows) == len(columns) else None
        if inverse is None:
            return None
        pieces.append(((columns, rows), inverse))
    return _scatter(X, pieces)


def _rank(X: RawMatrix, parts: Sequence[Component], auto: Method) -> int:
    return sum(auto.rank(X.select(*part)) for part in parts if all(part))


def _rref(
    X: RawMatrix, parts: Sequence[Component], auto: Method
) -> tuple[RawMatrix, tuple[int, ...]]:
    found = [(part[1], *auto.rref(X.select(*part))) for part in parts if all(part)]
    pivots = sorted(columns[j] for columns, _, local in found for j in local)
    pieces = [
        (
            ([pivots.index(columns[j]) for j in local], columns),
            reduced.select(range(len(local)), range(len(columns))),
        )
        for columns, reduced, local in found
    ]
    return _scatter(X, pieces), tuple(pivots)


def _charpoly(X: RawMatrix, parts: Sequence[Component], auto: Method) -> list[Element]:
    return reduce(polynomials.multiply, (auto.charpoly(X.select(*part)) for part in parts))


_JOIN: dict[str, Callable[[RawMatrix, Sequence[Component], Method], object]] = {
    "det": _det,
    "inv": _inv,
    "rank": _rank,
    "rref": _rref,
    "charpoly": _charpoly,
}
