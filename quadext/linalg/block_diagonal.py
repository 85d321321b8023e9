"""Independent blocks of a SymPy matrix, each in a field of its own.

``diag(√2, √3, √5, …)`` lies in a field of huge degree, but none of its blocks does.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from quadext.errors import SingularMatrixError
from quadext.expressions import tree
from quadext.expressions.sympy_settings import evaluating
from quadext.fields.reading.entries import Table
from quadext.linalg.operations import singular_error
from quadext.linalg.structure import Component, block_sign, connected
from quadext.matrix import Matrix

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


def _results(
    operation: str, table: Table, parts: Sequence[Component], method: str, how: Mapping[str, Any]
) -> list[Any]:
    """The method is for the blocks that have it: "bareiss" is for those with symbols."""
    blocks = [Matrix(table.select(*part)) for part in parts if all(part)]
    has_it = [method in block.methods(operation) for block in blocks]
    return [
        getattr(block, operation)(method if has or not any(has_it) else "auto", **how)
        for block, has in zip(blocks, has_it, strict=True)
    ]


def rank(table: Table, parts: Sequence[Component], method: str, how: Mapping[str, Any]) -> int:
    return sum(_results("rank", table, parts, method, how))


def det(table: Table, parts: Sequence[Component], method: str, how: Mapping[str, Any]) -> Matrix:
    """As a 1×1 matrix. SymPy merges the roots of the factors, which keeps its field small."""
    import sympy

    if not (sign := block_sign(parts)):
        _results("rank", table, parts, "auto", how)  # A bad entry is still reported.
        return Matrix([[0]])
    factors = _results("det", table, parts, method, how)
    with evaluating():
        return Matrix([[sympy.Mul(sign, *(factor.to_sympy() for factor in factors))]])


def inverse_entries(
    table: Table,
    parts: Sequence[Component],
    method: str,
    how: Mapping[str, Any],
    written: Callable[[Matrix], Any],
) -> list[Any]:
    size = table.shape[0]
    entries: list[Any] = [0] * (size * size)
    try:
        if not block_sign(parts):
            raise SingularMatrixError
        inverses = _results("inv", table, parts, method, how)
    except SingularMatrixError:
        raise singular_error(size, rank(table, parts, "auto", {})) from None
    for (rows, columns), inverse in zip(parts, inverses, strict=True):
        places = (j * size + i for j in columns for i in rows)
        for place, entry in zip(places, written(inverse), strict=True):
            entries[place] = entry
    return entries
