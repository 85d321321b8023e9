"""The style for a terminal."""

import unicodedata
from collections.abc import Sequence

from flint import fmpz

from quadext.expressions import names, sympy_objects
from quadext.expressions.lookalikes import EULER
from quadext.expressions.patterns import regex
from quadext.expressions.printing.layout import Binding, Cells, Notation, Piece
from quadext.expressions.printing.systems import python_call
from quadext.expressions.symbols import is_sympys
from quadext.expressions.tree import IMAGINARY_UNIT, PI, Call, Expr, Symbol

# After a coefficient, e3 would read as an exponent, j as Python's imaginary unit, and x1, b1 or
# o1 after a zero as another base.
_FOLLOWS_COEFFICIENT = regex(r"[√(]|(?![eEjJ])[^\W\d_]")
_NOT_ASCII = regex("[^\x00-\x7f]")


class Pretty(Notation):
    times = "·"
    ellipsis = "…"

    def doubtful_letters(self) -> set[str]:
        unit = "I" if self.naming.letter_i_is_taken else "i"
        return self.naming.doubtful({EULER: "E", IMAGINARY_UNIT: unit})

    def symbol(self, node: Symbol) -> str:
        name = node.name
        if node == IMAGINARY_UNIT and not self.naming.letter_i_is_taken:
            return "i"
        if node == PI:
            return "π"
        if name in self.naming.shared_symbols and is_sympys(node):
            return sympy_objects.declaration(node.source) or repr(node.source)
        plain = names.is_plain(name) and not self.would_mislead(node)
        plain = plain and name not in self.naming.greek_functions
        return name if plain else f"Symbol({names.quote(name)})"

    def call(self, node: Call) -> str:
        is_shared = sympy_objects.own_name(node) in self.naming.shared_functions
        return python_call(self, node, with_facts=is_shared)

    def root(self, radicand: Piece, index: fmpz) -> Piece | None:
        if index != 2:
            return None
        bare = radicand.binding == Binding.ATOM and radicand.text.isalnum()
        return Piece("√" + (radicand.text if bare else f"({radicand.text})"), Binding.RADICAL)

    def join(self, factors: Sequence[str]) -> str:
        first, second, *rest = factors
        if first.isdecimal() and first != "0" and _FOLLOWS_COEFFICIENT.match(second):
            return super().join([first + second, *rest])
        return super().join(factors)

    def gap(self, across: bool, down: bool) -> str:
        return "⋱" if across and down else "⋮" if down else "⋯"

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return f"[]({len(cells)}×{columns})"
        widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
        lines = (
            "  ".join(" " * (w - _width(cell)) + cell for cell, w in zip(row, widths, strict=True))
            for row in cells
        )
        return "\n".join(f"[{line}]" for line in lines)

    def divide_matrix(self, matrix: str, denominator: Expr) -> str:
        return f"1/{self.at_least(Binding.RADICAL, self.piece(denominator))} ·\n{matrix}"


def _width(text: str) -> int:
    """The columns that a terminal gives to the text."""
    if text.isascii():
        return len(text)
    return len(text) + sum(
        -1 if unicodedata.combining(c) else unicodedata.east_asian_width(c) in "WF"
        for c in _NOT_ASCII.findall(text)
    )
