"""The LaTeX style. It needs amsmath and nothing else."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz

from quadext.expressions import names
from quadext.expressions.notation import Binding, Cells, Notation, Piece
from quadext.expressions.tree import IMAGINARY_UNIT, Call, Expr, Symbol

ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
}
"""Characters that must not reach LaTeX, or the page around it, as themselves."""

_CONSTANTS = {"I": r"\mathrm{i}", "pi": r"\pi", "E": r"\mathrm{e}"}
_AMSMATH_COLUMNS = 10


def usual_spelling(command: str) -> tuple[str, str]:
    r"""The letter and the joiner that plain LaTeX stands for: ``R_1``, ``omega_1``, but ``ξ1``.

    ``ω`` and ``omega``, or ``R1`` and ``R_1``, look alike once typeset. To keep them apart, the
    other letter is wrapped in ``\mathord`` and the other joiner is an empty group.
    """
    return ("ξ", "") if command == "xi" else (command, "_")


def _text(name: str) -> str:
    escaped = (ESCAPES.get(c, c) if c.isprintable() else rf"\symbol{{{ord(c)}}}" for c in name)
    return r"\text{" + "".join(escaped) + "}"


def _name(name: str) -> str:
    parts = names.split_letter(name)
    if parts is None:
        return _text(name)
    letter, joiner, index = parts
    command = names.GREEK_WORDS.get(letter, letter)
    usual_letter, usual_joiner = usual_spelling(command)
    text = "\\" + command if command in names.GREEK else command
    if letter != usual_letter:
        text = rf"\mathord{{{text}}}"
    return f"{text}{'' if joiner == usual_joiner else '{}'}_{{{index}}}" if index else text


class Latex(Notation):
    ellipsis = r"\ldots"

    def symbol(self, node: Symbol) -> str:
        if node == IMAGINARY_UNIT and not self.letter_i_is_taken:
            return "i"
        if node.source is None and node.name in _CONSTANTS:
            return _CONSTANTS[node.name]
        if node.source is not None and node.name in names.CONSTANTS:
            return rf"\mathord{{{_name(node.name)}}}"
        return _name(node.name)

    def call(self, node: Call) -> str:
        inside = self.arguments(node)
        if node.name == "conjugate" and len(node.arguments) == 1:
            return rf"\overline{{{inside}}}"
        if node.name == "Abs" and len(node.arguments) == 1:
            return rf"\left|{inside}\right|"
        if node.name in names.FUNCTIONS:
            return names.FUNCTIONS[node.name][2] + self.brackets(inside)
        simple = node.name.isascii() and node.name.isalnum() and names.is_plain_function(node.name)
        head = node.name if simple else _text(node.name)
        return rf"\operatorname{{{head}}}{self.brackets(inside)}"

    def brackets(self, text: str) -> str:
        return rf"\left({text}\right)"

    def hexadecimal(self, digits: str) -> str:
        return rf"\mathtt{{0x{digits}}}"

    def omission(self, count: int) -> str:
        return rf"\ldots\text{{[{count} digits]}}\ldots "

    def root(self, radicand: Piece, index: fmpz) -> Piece:
        shown = "" if index == 2 else f"[{self.integer(index)}]"
        return Piece(rf"\sqrt{shown}{{{radicand.text}}}")

    def raised(self, base: Piece, exponent: Piece) -> str:
        return f"{self.at_least(Binding.ATOM, base)}^{{{exponent.text}}}"

    def join(self, factors: Sequence[str]) -> str:
        parts = [factors[0]]
        for factor in factors[1:]:
            parts += [r" \cdot " if factor.startswith((*"0123456789", r"\mathtt")) else " ", factor]
        return "".join(parts)

    def quotient(self, above: Piece, below: Piece) -> str:
        return rf"\frac{{{above.text}}}{{{below.text}}}"

    def gap(self, across: bool, down: bool) -> str:
        return r"\ddots" if across and down else r"\vdots" if down else r"\cdots"

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return rf"\begin{{pmatrix}}\end{{pmatrix}}_{{{len(cells)} \times {columns}}}"
        body = r" \\ ".join(" & ".join(row) for row in cells)
        if columns > _AMSMATH_COLUMNS:
            return self.brackets(rf"\begin{{array}}{{{'c' * columns}}} {body} \end{{array}}")
        return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"

    def divide_matrix(self, matrix: str, denominator: Expr) -> str:
        return f"{self.quotient(Piece('1'), self.piece(denominator))} {matrix}"
