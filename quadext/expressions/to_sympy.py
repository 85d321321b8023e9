"""Trees as SymPy expressions."""

from functools import cmp_to_key

import sympy
from flint import fmpq

from quadext.expressions.names import CONSTANTS
from quadext.expressions.sympy_objects import sympy_function
from quadext.expressions.tree import Expr, Number, Power, Product, Sum, Symbol

_CONSTANTS = {name: getattr(sympy, "I" if name == "i" else name) for name in CONSTANTS}

CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)


def rational(value: fmpq) -> sympy.Rational:
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))


def from_tree(node: Expr, names: frozenset[str] = frozenset()) -> sympy.Expr:
    """`names` are those that stand for generators, even if a constant has one of them."""
    if isinstance(node, Number):
        return rational(node.value)
    if isinstance(node, Symbol):
        if node.source is not None:
            return node.source
        if node.name in _CONSTANTS and node.name not in names:
            return _CONSTANTS[node.name]
        return sympy.Symbol(node.name)
    if isinstance(node, Sum):
        return sympy.Add(*(from_tree(term, names) for term in node.terms))
    if isinstance(node, Product):
        return sympy.Mul(*(from_tree(factor, names) for factor in node.factors))
    if isinstance(node, Power):
        return sympy.Pow(from_tree(node.base, names), from_tree(node.exponent, names))
    function: sympy.FunctionClass = node.source or _function_named(node.name)
    return _safe_in_powers(function(*(from_tree(argument, names) for argument in node.arguments)))


def _safe_in_powers(value: sympy.Expr) -> sympy.Expr:
    """SymPy takes an even power of ``sign(z)`` for 1 once z is not zero, even if z is complex."""
    if not isinstance(value, sympy.sign) or value.args[0].is_zero is not False:
        return value
    z = value.args[0]
    size = min(sympy.Abs(z), sympy.Abs(z, evaluate=False), key=sympy.count_ops)
    return value if z.is_extended_real else z / size


def _function_named(name: str) -> sympy.FunctionClass:
    known = vars(sympy)[name] if name in ("CRootOf", "Derivative") else sympy_function(name)
    return known or sympy.Function(name)
