"""The polynomial of a step: from a list of coefficients, or from an expression in a new letter."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING

from quadext.errors import ArgumentError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import identity, is_sympy_expression
from quadext.expressions.tree import Constant, Expr, Power, Product, Sum, Symbol
from quadext.fields import doorway, polynomials
from quadext.fields.arithmetic import repeated_product
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.fields.reading.binding import Names
from quadext.fields.reading.evaluator import Evaluator, quoted
from quadext.fields.reading.scalars import read_scalar
from quadext.limits import bounded_depth, check_degree

if TYPE_CHECKING:
    from quadext.fields.field import Field


@unobserved()
def read_polynomial(value: object, field: Field[V]) -> tuple[Polynomial[V], str | None]:
    """The coefficients in `field`, lowest first, and the letter if there was one."""
    letter = None
    if not isinstance(value, str | list | tuple) and not is_sympy_expression(value):
        value, letter = doorway.opened().polynomial(value, field)
    if isinstance(value, list | tuple):
        check_degree(len(value) - 1)
        return [field(coefficient) for coefficient in value][::-1], letter
    expr, evaluator = read_scalar(value, None), field.ground.evaluator(field)
    unknown = [] if isinstance(expr, Element) else letters(expr, evaluator)
    if isinstance(expr, Element) or len(unknown) != 1:
        raise ArgumentError(
            f"The polynomial of a step needs one letter that is new to {field}, but "
            f"{expr if isinstance(expr, Element) else quoted(expr)} has "
            f"{', '.join(unknown) or 'none'}."
        )
    with bounded_depth():
        return [field(c) for c in polynomial_in(expr, unknown[0], evaluator)], unknown[0]


def _free_symbols(expr: Expr) -> list[Symbol]:
    return [node for node in tree.walk([expr], bound=False) if isinstance(node, Symbol)]


def letters(expr: Expr, evaluator: Evaluator[V]) -> list[str]:
    """The names that the field does not know. A constant's is one only if there is no other."""
    unknown = [s for s in _free_symbols(expr) if s.name not in evaluator.field.names]
    plain = {s.name for s in unknown if not is_constant(s)}
    return sorted(plain or {s.name for s in unknown if not isinstance(s, Constant)})


def polynomial_in(expr: Expr, letter: str, evaluator: Evaluator[V]) -> Polynomial[V]:
    """The coefficients of `expr` in the symbol named `letter`, lowest first."""
    expr = Names([evaluator.field]).bind(expr)
    namesakes = [s for s in _free_symbols(expr) if s.name == letter] or [Symbol(letter)]
    unknowns = {identity(s) for s in namesakes if not is_constant(s)}
    if len(unknowns) > 1:
        raise UnsupportedEntryError(
            f"{quoted(expr)} has {len(unknowns)} different symbols named {letter}, and a step "
            "needs a polynomial in one."
        )
    return _expanded(
        expr, next((s for s in namesakes if not is_constant(s)), namesakes[0]), evaluator
    )


def _expanded(expr: Expr, letter: Symbol, evaluator: Evaluator[V]) -> Polynomial[V]:
    ground = evaluator.field.ground
    if identity(letter) not in map(identity, _free_symbols(expr)):
        return polynomials.trim([evaluator.evaluate(expr)])
    if isinstance(expr, Symbol):
        return [ground.zero, ground.one]
    if isinstance(expr, Sum | Product):
        parts = (_expanded(child, letter, evaluator) for child in tree.children(expr))
        return reduce(polynomials.add if isinstance(expr, Sum) else _multiply, parts)
    exponent = evaluator.rational(expr.exponent) if isinstance(expr, Power) else None
    if not isinstance(expr, Power) or exponent is None or exponent.q != 1 or exponent < 0:
        raise UnsupportedEntryError(f"{quoted(expr)} is not a polynomial in {letter.name}.")
    base = _expanded(expr.base, letter, evaluator)
    check_degree(max(len(base) - 1, 1) * int(exponent.p))
    return repeated_product(base, int(exponent.p), _multiply) if exponent else [ground.one]


def _multiply(f: Polynomial[V], g: Polynomial[V]) -> Polynomial[V]:
    check_degree(len(f) + len(g) - 2)
    return polynomials.multiply(f, g)
