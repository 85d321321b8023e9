"""What is known of a symbol or a function, read from SymPy's object without importing SymPy."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from quadext.expressions.names import FUNCTIONS, is_constant
from quadext.expressions.sympy_objects import is_from_sympy, is_taken, is_undefined
from quadext.expressions.tree import Call, Expr, Symbol

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class Letter:
    """The source of a variable or a generator that has a constant's name, such as ``E``."""

    name: str

    def _sympy_(self) -> sympy.Symbol:
        import sympy

        return sympy.Symbol(self.name)


def assumes(node: Expr, fact: str) -> bool:
    """Whether the symbol, or every value of the function, is declared "positive", "real", …."""
    source = node.source if isinstance(node, Symbol | Call) else None
    return getattr(source, f"is_{fact}", None) is True


def is_free(node: Expr) -> bool:
    """Whether `node` is an unknown, and so satisfies no polynomial equation."""
    return isinstance(node, Symbol) and not is_constant(node)


def is_arbitrary(node: Call) -> bool:
    """Whether the function is the user's own, as in ``f(t)``, and so could be any function."""
    if node.name == "Derivative":
        return _is_derivative_of_arbitrary(node)
    if node.source is not None:
        return is_undefined(node.source)
    return node.name not in FUNCTIONS and not is_taken(node.name)


def _is_derivative_of_arbitrary(node: Call) -> bool:
    """As in ``Derivative(f(x, y), x, y)``, with the variables in the one order that SymPy gives."""
    function, *variables = node.arguments or (node,)
    if not variables or not isinstance(function, Call) or function.name == node.name:
        return False
    symbols = {a for a in function.arguments if is_free(a)}
    if len(symbols) < len(function.arguments) or not symbols >= set(variables):
        return False
    order = [function.arguments.index(variable) for variable in variables]
    return order == sorted(order) and is_arbitrary(function)


def indexing_of(node: Symbol) -> tuple[Hashable, bool] | None:
    """For ``A[i, j]``: `A`, and whether the indices are polynomials with rational coefficients."""
    if not hasattr(node.source, "indices"):
        return None
    source: sympy.Indexed = node.source
    base, *indices = source.args
    return base, all(map(_is_polynomial, indices))


def _is_polynomial(index: sympy.Expr) -> bool:
    if index.is_Pow:
        return bool(index.exp.is_Integer and index.exp > 0 and _is_polynomial(index.base))
    if index.is_Add or index.is_Mul or hasattr(index, "indices"):
        return all(map(_is_polynomial, getattr(index, "indices", index.args)))
    is_unknown = index.is_Symbol or type(index).__name__ == "Idx"
    return bool(index.is_Rational or (is_unknown and not index.is_zero))


def is_sympy(value: object) -> bool:
    """Whether `value` is a SymPy object, decided without importing SymPy."""
    return any(map(is_from_sympy, type(value).__mro__))


def is_sympy_expression(value: object) -> bool:
    """Whether it is a scalar expression, which has no modulus."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Expr) and not value.is_Matrix


def is_sympys(node: Symbol) -> bool:
    """Whether the node stands for an unknown of SymPy's, which has more to it than its name."""
    return bool(getattr(node.source, "free_symbols", None))


def is_plain_symbol(source: object) -> bool:
    """Whether it is SymPy's `Symbol`, with no assumption but that it commutes."""
    return type(source).__name__ == "Symbol" and len(getattr(source, "assumptions0", ())) == 1


def is_typed(node: Symbol | Call) -> bool:
    """Whether it comes from text, which gives a name and nothing else."""
    return node.source is None or isinstance(node.source, Letter)


def identity(node: Symbol | Call) -> Hashable:
    """What tells a symbol or a function from its namesakes.

    A name in text is the same as SymPy's symbol or function of that name with no assumptions.
    """
    source = node.source
    if isinstance(node, Call):
        is_plain = not vars(source)["_kwargs"] if is_undefined(source) else is_from_sympy(source)
        return Call, node.name, None if is_plain else source
    is_plain = is_typed(node) or is_plain_symbol(source)
    return is_constant(node), node.name, None if is_plain else source
