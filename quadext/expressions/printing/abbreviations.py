"""Letters for generators whose nested roots are too long to repeat in every term."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from quadext.expressions import tree
from quadext.expressions.printing.denominators import length_of
from quadext.expressions.tree import Expr, Power, Product, Sum, Symbol
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression

_LONGEST_ROOT = 20


class Abbreviations:
    """The letters are ξ1, ξ2, …, by which text can refer to the generators of `field`."""

    def __init__(self, field: Field) -> None:
        self.letters: dict[Expr, Symbol] = {}
        self.meanings: dict[Symbol, Expr] = {}
        for step in field.steps:
            root = generator_expression(step)
            if length_of(root) > _LONGEST_ROOT:
                self.meanings[Symbol(step.letter)] = self.applied(root)
                self.letters[root] = Symbol(step.letter)

    def applied(self, expr: Expr) -> Expr:
        if not self.letters:
            return expr
        if expr in self.letters:
            return self.letters[expr]
        if isinstance(expr, Sum):
            return Sum(tuple(map(self.applied, expr.terms)))
        if isinstance(expr, Product):
            return Product(tuple(map(self.applied, expr.factors)))
        return replace(expr, base=self.applied(expr.base)) if isinstance(expr, Power) else expr

    def legend(self, exprs: Iterable[Expr]) -> list[tuple[Symbol, Expr]]:
        """Each letter in the expressions or in the meaning of another, with its own meaning."""
        needed = list(exprs)
        found: list[tuple[Symbol, Expr]] = []
        for letter, meaning in reversed(self.meanings.items()):
            if letter in tree.walk(needed):
                found.insert(0, (letter, meaning))
                needed.append(meaning)
        return found
