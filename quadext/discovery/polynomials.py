"""A polynomial in one new letter, from an expression tree."""

from __future__ import annotations

from functools import reduce

from quadext import limits
from quadext.discovery.evaluation import Evaluator, quoted
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.tree import Call, Expr, Power, Product, Sum, Symbol
from quadext.fields import polynomials
from quadext.fields.arithmetic import repeated_product
from quadext.fields.polynomials import Polynomial


def _free_symbols(expr: Expr) -> list[Symbol]:
    """The symbols outside any ``CRootOf``, which binds its own."""
    found, pending = [], [expr]
    while pending:
        node = pending.pop()
        if isinstance(node, Symbol):
            found.append(node)
        elif not (isinstance(node, Call) and node.name == "CRootOf"):
            pending += tree.children(node)
    return found


def letters(expr: Expr, evaluator: Evaluator) -> list[str]:
    """The names that the field does not know. A constant's is one only if there is no other."""
    unknown = [s for s in _free_symbols(expr) if s.name not in evaluator.names]
    plain = {s.name for s in unknown if s.source is not None or s.name not in CONSTANTS}
    return sorted(plain or {s.name for s in unknown})


def polynomial_in(expr: Expr, letter: str, evaluator: Evaluator) -> Polynomial:
    """The coefficients of `expr` in `letter`, lowest first."""
    ground = evaluator.field.ground
    if all(symbol.name != letter for symbol in _free_symbols(expr)):
        return polynomials.trim([evaluator.evaluate(expr)])
    if isinstance(expr, Symbol):
        return [ground.zero, ground.one]
    if isinstance(expr, Sum | Product):
        parts = (polynomial_in(child, letter, evaluator) for child in tree.children(expr))
        return reduce(polynomials.add if isinstance(expr, Sum) else _multiply, parts)
    exponent = evaluator.rational(expr.exponent) if isinstance(expr, Power) else None
    if not isinstance(expr, Power) or exponent is None or exponent.q != 1 or exponent < 0:
        raise UnsupportedEntryError(f"{quoted(expr)} is not a polynomial in {letter}.")
    base = polynomial_in(expr.base, letter, evaluator)
    _check_degree(max(len(base) - 1, 1) * int(exponent.p))
    return repeated_product(base, int(exponent.p), _multiply) if exponent else [ground.one]


def _multiply(f: Polynomial, g: Polynomial) -> Polynomial:
    _check_degree(len(f) + len(g) - 2)
    return polynomials.multiply(f, g)


def _check_degree(degree: int) -> None:
    limits.check("tower_degree", degree, "The degree of the polynomial")
