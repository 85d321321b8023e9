"""Independent blocks of a SymPy matrix, each in a field of its own.

``diag(√2, √3, √5, …)`` lies in a field of huge degree, but none of its blocks does.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from quadext.errors import SingularMatrixError
from quadext.expressions import tree
from quadext.expressions.sympy_settings import evaluating
from quadext.fields.element import Element
from quadext.fields.reading.entries import Table
from quadext.inputs.discovery import discover
from quadext.inputs.operands import read_matrix
from quadext.linalg import operations
from quadext.linalg.chooser import Operation, method_names
from quadext.linalg.structure import Component, block_sign, connected

Result = TypeVar("Result")


_MANY_ROOTS = 4
"""With fewer roots, one field for the whole matrix is small enough."""


def independent_blocks(table: Table) -> Blocks | None:
    """The blocks, if there are several and the matrix has many different roots."""
    ties = [divmod(k, table.shape[1]) for k, cell in enumerate(table.cells) if cell != tree.ZERO]
    if len(ties) == len(table.cells):
        return None
    nodes = tree.walk(cell for cell in table.cells if isinstance(cell, tree.Expr))
    if sum(isinstance(node, tree.Power | tree.Call) for node in nodes) < _MANY_ROOTS:
        return None
    parts = connected(*table.shape, ties)
    return Blocks(table, parts) if len(parts) > 1 else None


class Blocks(NamedTuple):
    table: Table
    parts: Sequence[Component]

    def _each(self, operation: Operation[Result], method: str) -> list[Result]:
        """The method is for the blocks that have it: "bareiss" is for those with symbols."""
        blocks = [discover([self.table.select(*part)])[0] for part in self.parts if all(part)]
        has_it = [method in method_names(operation.name, X.field) for X in blocks]
        return [
            operation(X, method=method if has or not any(has_it) else "auto")
            for X, has in zip(blocks, has_it, strict=True)
        ]

    def rank(self, method: str = "auto") -> int:
        return sum(self._each(operations.rank, method))

    def det(self, method: str) -> Element:
        """SymPy merges the roots of the factors, which keeps its field small."""
        import sympy

        if not (sign := block_sign(self.parts)):
            self.rank()  # A bad entry is still reported.
        factors = self._each(operations.det, method) if sign else []
        with evaluating():
            product = sympy.Mul(sign, *(factor.to_sympy() for factor in factors))
        return read_matrix([[product]]).elements()[0]

    def inverse_entries(self, method: str, form: str) -> list[object]:
        """As SymPy's, row by row."""
        size = self.table.shape[0]
        entries: list[object] = [0] * (size * size)
        try:
            if not block_sign(self.parts):
                raise SingularMatrixError
            inverses = self._each(operations.inv, method)
        except SingularMatrixError:
            raise operations.singular_error(size, self.rank()) from None
        for (rows, columns), X in zip(self.parts, inverses, strict=True):
            places = (j * size + i for j in columns for i in rows)
            for place, entry in zip(places, X.field.sympy_forms(X.values(), form), strict=True):
                entries[place] = entry
        return entries
