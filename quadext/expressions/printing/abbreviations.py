"""Letters for generators whose nested roots are too long to repeat in every term."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from quadext.expressions import tree
from quadext.expressions.printing.denominators import length_of
from quadext.expressions.tree import Expr, Power, Product, Sum, Symbol

_LONGEST_ROOT = 20


class Abbreviations:
    """`roots` has each generator under the letter, such as ξ1, by which text can refer to it."""

    def __init__(self, roots: Mapping[str, Expr]) -> None:
        self.letters: dict[Expr, Symbol] = {}
        self.meanings: dict[Symbol, Expr] = {}
        for letter, root in roots.items():
            if length_of(root) > _LONGEST_ROOT:
                self.meanings[Symbol(letter)] = self.applied(root)
                self.letters[root] = Symbol(letter)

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
