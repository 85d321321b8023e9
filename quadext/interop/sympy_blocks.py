"""Independent blocks of a SymPy matrix, each in a field of its own.

``diag(√2, √3, √5, …)`` lies in a field of huge degree, but none of its blocks does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from quadext.discovery.entries import Table
from quadext.errors import SingularMatrixError
from quadext.expressions import tree
from quadext.methods.operations import singular_error
from quadext.methods.structure import Component, block_sign, connected

_MANY_ROOTS = 4
"""With fewer roots, one field for the whole matrix is small enough."""


def independent_blocks(table: Table) -> list[Component] | None:
    """The blocks, if there are several and the matrix has many different roots."""
    ties = [divmod(k, table.shape[1]) for k, cell in enumerate(table.cells) if cell != tree.ZERO]
    if len(ties) == len(table.cells):
        return None
    nodes = tree.walk(cell for cell in table.cells if isinstance(cell, tree.Expr))
    if sum(isinstance(node, tree.Power | tree.Call) for node in nodes) < _MANY_ROOTS:
        return None
    parts = connected(*table.shape, ties)
    return parts if len(parts) > 1 else None


def rank(table: Table, parts: Sequence[Component], of_block: Callable[[Table], int]) -> int:
    return sum(of_block(table.select(*part)) for part in parts if all(part))


def det(table: Table, parts: Sequence[Component], of_block: Callable[[Table], Any]) -> Any:
    """The product of the blocks' determinants, not yet in canonical form."""
    import sympy

    sign = block_sign(parts)
    return sympy.Mul(sign, *(of_block(table.select(*part)) for part in parts if sign))


def inverse_entries(
    table: Table,
    parts: Sequence[Component],
    of_block: Callable[[Table], Any],
    rank_of_block: Callable[[Table], int],
) -> list[Any]:
    size = table.shape[0]
    entries: list[Any] = [0] * (size * size)
    try:
        if not block_sign(parts):
            raise SingularMatrixError
        for rows, columns in parts:
            places = (j * size + i for j in columns for i in rows)
            for place, entry in zip(places, of_block(table.select(rows, columns)), strict=True):
                entries[place] = entry
    except SingularMatrixError:
        raise singular_error(size, rank(table, parts, rank_of_block)) from None
    return entries
