"""A system that was meant for SymPy's `solve`, which takes equations and unknowns."""

import re
from collections.abc import Iterable
from typing import cast

from quadext.errors import warn
from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.symbols import is_sympy
from quadext.fields.reading.entries import Table
from quadext.inputs.adapters.base import type_name
from quadext.inputs.operands import Operands
from quadext.inputs.tables import NotAMatrixError

_ADVICE = (
    "solve(X, B) takes two matrices, and gives the Y with X·Y = B. For equations, write "
    "solve(*sympy.linear_eq_to_matrix(equations, unknowns))."
)


def refuse_equations(X: object) -> None:
    """For what has no reading as a matrix: ``Eq(x, 1)``, a list of such, or one expression."""
    if is_sympy(X) and getattr(X, "is_scalar", False) and not getattr(X, "is_Matrix", False):
        raise NotAMatrixError(f"A matrix must be a list of rows, not {type_name(X)}. {_ADVICE}")
    for item in X if isinstance(X, list | tuple) else [X]:
        if getattr(item, "is_Relational", None) is True:
            raise NotAMatrixError(f"An equation ({type_name(item)}) is not a matrix. {_ADVICE}")


def warn_of_equations(operands: Operands) -> None:
    """Warn if the right-hand side lists unknowns of a flat list: ``solve([2*x - 4], [x])``."""
    system, sides = operands.sources
    X, B = operands.values
    if not (_is_flat(X) or (is_sympy(X) and _is_flat(B))):
        return
    if not isinstance(system, Table) or not isinstance(sides, Table):
        return
    unknowns = set(filter(_is_unknown, sides.cells))
    if len(unknowns) < len(sides.cells) or 1 not in system.shape:
        return
    nodes = tree.walk(cell for cell in system.cells if isinstance(cell, tree.Expr))
    if any(_is_unknown(node) and node in unknowns for node in nodes):
        warn(
            f"These look like equations and their unknowns, but {_ADVICE} "
            "For matrices, write both as lists of rows."
        )


def _is_unknown(cell: object) -> bool:
    """A symbol, or a function of one such as ``f(t)``."""
    if isinstance(cell, tree.Call):
        return any(map(_is_unknown, cell.arguments))
    return isinstance(cell, tree.Symbol) and (cell.source is not None or cell.name not in CONSTANTS)


def _is_flat(value: object) -> bool:
    if isinstance(value, str):
        return not re.search(r"\[\s*\[|\{\s*\{|\\begin", value)
    if isinstance(value, list | tuple) or type_name(value) == "sympy.Tuple":
        return not any(isinstance(v, list | tuple) for v in cast("Iterable[object]", value))
    return getattr(value, "ndim", None) == 1
