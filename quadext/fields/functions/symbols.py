"""What is known of a symbol or a function, read from SymPy's object without importing SymPy."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from quadext.expressions.names import CONSTANTS, FUNCTIONS
from quadext.expressions.tree import Call, Expr, Symbol


@dataclass(frozen=True)
class Letter:
    """The source of a variable that was declared under a constant's name, such as ``E``."""

    name: str

    def _sympy_(self) -> Any:
        import sympy

        return sympy.Symbol(self.name)


def assumes(node: Expr, fact: str) -> bool:
    """Whether the symbol, or every value of the function, is declared "positive", "real", …."""
    source = node.source if isinstance(node, Symbol | Call) else None
    return getattr(source, f"is_{fact}", None) is True


def is_constant(node: Symbol) -> bool:
    """Whether the symbol names one number, as π does."""
    return node.name in CONSTANTS if node.source is None else assumes(node, "number")


def is_free(node: Expr) -> bool:
    """Whether `node` is an unknown, and so satisfies no polynomial equation."""
    return isinstance(node, Symbol) and not is_constant(node)


def is_arbitrary(node: Call) -> bool:
    """Whether the function is the user's own, as in ``f(t)``, and so could be any function."""
    if node.name == "Derivative":
        return _is_derivative_of_arbitrary(node)
    if node.source is not None:
        return type(node.source).__name__ == "UndefinedFunction"
    return node.name not in FUNCTIONS and not _is_taken(node.name)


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


@cache
def _is_taken(name: str) -> bool:
    """Whether text such as ``log10(x)`` or ``Floor[x]`` may well mean a known function."""
    import numpy
    import sympy

    modules = (sympy.functions, sympy, numpy, math) if len(name) > 2 else (sympy.functions,)
    spellings = name, name.lower(), name.lower().replace("arc", "a", 1)
    is_known = any(callable(vars(module).get(word)) for module in modules for word in spellings)
    return is_known or name.lower() in ("sgn", "lg", "cosec", "ctg", "tg")


def is_same_symbol(known: Expr, node: Symbol) -> bool:
    """Text has no assumptions to give, so a bare name stands for any symbol that has it."""
    if not isinstance(known, Symbol) or known.name != node.name:
        return False
    if isinstance(known.source, Letter) or known == node:
        return True
    bare = known.source is None or node.source is None or isinstance(node.source, Letter)
    return bare and (node.name not in CONSTANTS or (is_free(known) and is_free(node)))
