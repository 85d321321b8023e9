"""The value of an expression tree in a field. Subclasses say what roots and functions mean."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Generic, cast

from flint import fmpq

from quadext import limits
from quadext.errors import DivisionByZeroError, UnsupportedEntryError
from quadext.expressions.indexed_roots import rational_polynomial
from quadext.expressions.printing import render
from quadext.expressions.tree import ZERO, Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields import doorway
from quadext.fields.contracts import V
from quadext.fields.step_symbols import step_of
from quadext.fields.subfields import is_level

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field
    from quadext.fields.raw_matrix import RawMatrix


class NotAlgebraicError(UnsupportedEntryError):
    """The expression is not one that a number field can hold. A function field may."""


def quoted(expr: Expr) -> str:
    """A subexpression, short enough for a message."""
    text = render(expr, "sympy", max_digits=30)
    return text if len(text) <= 120 else f"{text[:80]} ... {text[-30:]}"


class Evaluator(Generic[V]):
    """`field` only ever grows by steps on top, so every value lies in one of its levels."""

    def __init__(self, field: Field[V]) -> None:
        self.field, self.ground = field, field.ground
        self._by_identity: dict[int, tuple[Expr, Element[V]]] = {}
        self._by_content: dict[Expr, Element[V]] = {}

    def prepare(self, roots: Sequence[Expr]) -> None:
        """Look over all the expressions before any is evaluated."""

    def tidied(self, matrices: list[RawMatrix[V]], start: Field[V]) -> list[RawMatrix[V]]:
        """All that was read, in its final field, which holds `start`."""
        return matrices

    def entry(self, expr: Expr) -> Element[V]:
        """The value of a whole entry, where a bare number is read as `Field.__call__` reads it."""
        if isinstance(expr, Number) and not expr.digits:
            self.ground.check_literal(self.field, expr.value)
        return self.evaluate(expr)

    def absorb(self, a: Element) -> Element[V]:
        """An element of some other field, in this one."""
        return self.field(a)

    def generator(self, step: Extension) -> Element[V]:
        """That of a step, which may be another field's."""
        is_own = is_level(step, self.field)
        return cast("Element[V]", step.gen) if is_own else self.absorb(step.gen)

    def evaluate(self, node: Expr) -> Element[V]:
        if isinstance(node, Number):
            return self.number(node)
        if (known := self._by_identity.get(id(node))) is not None:
            return known[1]
        if isinstance(node, Sum):
            value = self.sum(node)
        elif isinstance(node, Product):
            value = self.product(node)
        elif isinstance(node, Symbol):
            value = self.generator(step) if (step := step_of(node)) else self.symbol(node)
        elif node in self._by_content:
            value = self._by_content[node]
        else:
            value = self.power(node) if isinstance(node, Power) else self.call(node)
            self._by_content[node] = value
        self._by_identity[id(node)] = node, value
        return value

    def number(self, node: Number) -> Element[V]:
        return self.ground.from_rational(node.value)

    def sum(self, node: Sum) -> Element[V]:
        terms = [self.evaluate(term) for term in node.terms]
        terms.sort(key=lambda term: term.field.degree)
        return sum(terms[1:], terms[0])

    def product(self, node: Product) -> Element[V]:
        return self.multiplied([self.evaluate(factor) for factor in node.factors])

    def multiplied(self, factors: Sequence[Element[V]]) -> Element[V]:
        return math.prod(factors[1:], start=factors[0])

    def power(self, node: Power) -> Element[V]:
        exponent = self.rational(node.exponent)
        if exponent is None:
            return self.transcendental_power(node)
        base = self.evaluate(node.base)
        if not base and exponent < 0:
            cause = "" if node.base == ZERO else f": {quoted(node.base)} is 0"
            raise DivisionByZeroError(f"Division by zero{cause}.")
        if base and exponent.q != 1:
            base = self.root(base, int(exponent.q), node)
        self.check_power(base, int(exponent.p))
        return base ** int(exponent.p)

    def rational(self, node: Expr) -> fmpq | None:
        """The value of an exponent. It is read in Q, whatever this field is."""
        if isinstance(node, Number):
            return node.value
        plain = rational_polynomial(node)
        return self.algebraic_exponent(node) if plain is None else plain[0]

    def algebraic_exponent(self, node: Expr) -> fmpq | None:
        """The same for one with roots or functions, which only a number field can work out."""
        return doorway.opened().rational(node)

    def check_power(self, base: Element[V], exponent: int) -> None:
        """Refuse a power that is too large to hold."""
        limits.check("exponent", abs(exponent), "An exponent")

    def symbol(self, node: Symbol) -> Element[V]:
        ground, names = self.ground, self.shown_names()
        if node.name in ground.variables:
            return ground.element((ground.variables[node.name],))
        known = f" Its names are {names}." if names else ""
        raise UnsupportedEntryError(f"{quoted(node)} has no meaning in {self.field}.{known}")

    def shown_names(self) -> str:
        return ", ".join([*self.ground.variables, *(s.letter for s in self.field.steps)])

    def root(self, base: Element[V], index: int, node: Power) -> Element[V]:
        """The root of `base`, which is not zero, that `node` is a power of."""
        raise self.unsupported(node)

    def transcendental_power(self, node: Power) -> Element[V]:
        raise self.unsupported(node)

    def call(self, node: Call) -> Element[V]:
        raise self.unsupported(node)

    def unsupported(self, node: Expr) -> UnsupportedEntryError:
        return UnsupportedEntryError(f"{quoted(node)} has no meaning in {self.field}.")
