"""Expressions in a finite field, which never grows to hold them."""

import math

from quadext.errors import NotASquareError, UnsupportedEntryError
from quadext.expressions.tree import Number, Power, Symbol
from quadext.fields.element import Element
from quadext.fields.reading.evaluator import Evaluator, quoted
from quadext.native.flat import Residue


class FiniteEvaluator(Evaluator[Residue]):
    def number(self, node: Number) -> Element[Residue]:
        if not node.digits:
            return super().number(node)
        magnitude = self.field.from_int(abs(int(node.value.p)))
        return -magnitude if node.value < 0 else magnitude

    def check_power(self, base: Element[Residue], exponent: int) -> None:
        """No power is too large: exponents are reduced modulo q − 1."""

    def symbol(self, node: Symbol) -> Element[Residue]:
        """``I`` and ``i`` stand for a generator whose square is −1, whatever its name."""
        if node.name in ("I", "i") and node.source is None:
            for generator in self.field.gens:
                if generator * generator == -1:
                    return generator
        return super().symbol(node)

    def root(self, base: Element[Residue], index: int, node: Power) -> Element[Residue]:
        """The only root, or the square root that `sqrt` gives."""
        base, units = self.field(base), self.field.characteristic**self.field.degree - 1
        if math.gcd(index, units) == 1:
            return base ** int(pow(index, -1, units))
        if index != 2:
            raise UnsupportedEntryError(
                f"{quoted(node)} names no one element of {self.field}, where an element has "
                f"{math.gcd(index, units)} such roots or none."
            )
        if not base.is_square():
            raise NotASquareError(
                f"{quoted(node.base)} is not a square in {self.field}. "
                "Use adjoin_sqrt for a field in which it is one."
            )
        return base.sqrt()
