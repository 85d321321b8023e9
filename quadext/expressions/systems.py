"""The styles that other systems take as input: SymPy, Mathematica and PARI/GP."""

from __future__ import annotations

import re

from flint import fmpz

from quadext.expressions import names
from quadext.expressions.notation import Cells, Notation, Piece
from quadext.expressions.tree import Call, Sum, Symbol

_PYTHON_DIGIT_LIMIT = 4300

# Letters that mean something else in the system.
_SYMPY_RESERVED = frozenset("E E1 I N O Q S beta gamma zeta lambda Lambda".split())
_PARI_RESERVED = frozenset("I O eta gamma omega psi sigma theta zeta".split())
_MATHEMATICA_RESERVED = frozenset("C D E I K N O Gamma GoldenRatio".split())


def _is_constant(node: Symbol) -> bool:
    return node.source is None and node.name in names.CONSTANTS


def _is_letter(name: str) -> bool:
    return names.split_letter(name) is not None and name not in names.CONSTANTS


def _is_plain_call(node: Call) -> bool:
    return names.is_plain_function(node.name) and not names.is_unknown_number(node)


def python_call(node: Call, arguments: str) -> str:
    """A call with round brackets, spelled out where it would pass for a product."""
    like_product = names.is_variable(node.name) and any(isinstance(a, Sum) for a in node.arguments)
    if like_product or not _is_plain_call(node):
        return f"Function({names.quote(node.name)})({arguments})"
    return f"{node.name}({arguments})"


def _nested(cells: Cells, opening: str, closing: str) -> str:
    return opening + ", ".join(opening + ", ".join(row) + closing for row in cells) + closing


class SymPy(Notation):
    caret = "**"

    def symbol(self, node: Symbol) -> str:
        name = node.name
        if _is_constant(node) or (_is_letter(name) and name not in _SYMPY_RESERVED):
            return name
        return "Symbol(" + names.quote(name, "'") + ")"

    def call(self, node: Call) -> str:
        return python_call(node, self.arguments(node))

    def integer(self, value: fmpz) -> str:
        # Python refuses longer decimal literals, but takes hexadecimal ones of any length.
        text = super().integer(value)
        too_long = len(text) > _PYTHON_DIGIT_LIMIT and text.isdecimal()
        return hex(int(value)) if too_long else text

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return f"Matrix({len(cells)}, {columns}, [])"
        return f"Matrix({_nested(cells, '[', ']')})"


class Mathematica(Notation):
    def symbol(self, node: Symbol) -> str:
        if _is_constant(node):
            return "Pi" if node.name == "pi" else node.name
        parts = names.split_letter(node.name)
        # An underscore would make a pattern. A string is an atom that stands for itself.
        if parts and parts[1] and parts[0] not in names.CONSTANTS:
            return f"Subscript[{parts[0]}, {parts[2]}]"
        word = parts is not None or re.fullmatch("[a-z][A-Za-z0-9]*", node.name)
        safe = word and "_" not in node.name and node.name not in _MATHEMATICA_RESERVED
        safe = safe and node.name not in names.CONSTANTS
        return node.name if safe and names.is_plain(node.name) else names.quote(node.name)

    def call(self, node: Call) -> str:
        if node.name in names.FUNCTIONS and len(node.arguments) == 1:
            head = names.FUNCTIONS[node.name][0]
        elif not _is_plain_call(node):
            head = names.quote(node.name)
        elif node.name in names.FUNCTIONS or node.name == "CRootOf":
            head = node.name
        else:
            head = self.symbol(Symbol(node.name, node))
        return f"{head}[{self.arguments(node)}]"

    def hexadecimal(self, digits: str) -> str:
        return "16^^" + digits

    def root(self, radicand: Piece, index: fmpz) -> Piece | None:
        return Piece(f"Sqrt[{radicand.text}]") if index == 2 else None

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells and columns:
            return f"ConstantArray[0, {{0, {columns}}}]"
        return _nested(cells, "{", "}")


class Pari(Notation):
    def symbol(self, node: Symbol) -> str:
        name = node.name
        if _is_constant(node):
            return {"pi": "Pi", "E": "exp(1)", "GoldenRatio": "((1 + sqrt(5))/2)"}.get(name, name)
        parts = names.split_letter(name)
        if parts and parts[0] in names.GREEK_WORDS:
            return f"{names.GREEK_WORDS[parts[0]]}{parts[1]}{parts[2]}_"
        if _is_letter(name) and name not in _PARI_RESERVED:
            return name
        # Any longer word may be one of GP's functions. This makes a variable of any name, once.
        return f"varlower({names.quote(name)}, 'x)"

    def call(self, node: Call) -> str:
        if node.name in ("sec", "csc"):
            return f"(1/{'cos' if node.name == 'sec' else 'sin'}({self.arguments(node)}))"
        if node.name in names.FUNCTIONS:
            return f"{names.FUNCTIONS[node.name][1]}({self.arguments(node)})"
        return python_call(node, self.arguments(node))

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return f"matrix({len(cells)}, {columns})"
        text = "[" + "; ".join(", ".join(row) for row in cells) + "]"
        return text if len(cells) > 1 else f"Mat({text})"
