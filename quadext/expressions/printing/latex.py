"""The LaTeX style. It needs amsmath and nothing else."""

from collections.abc import Sequence

from flint import fmpz

from quadext.expressions import latex_names, names, sympy_objects
from quadext.expressions.printing.layout import Binding, Cells, Notation, Piece
from quadext.expressions.symbols import is_sympys
from quadext.expressions.tree import IMAGINARY_UNIT, Call, Expr, Symbol

_CONSTANTS = {"I": r"\mathrm{i}", "pi": r"\pi", "E": r"\mathrm{e}"}
_AMSMATH_COLUMNS = 10


class Latex(Notation):
    title = "LaTeX"
    ellipsis = r"\ldots"

    def doubtful_letters(self) -> set[str]:
        letters = self.naming.doubtful({IMAGINARY_UNIT: "i"}, is_latex=True)
        self._has_upright_i = "i" in letters or self.naming.letter_i_is_taken
        return letters - {"i"}

    def finished(self, text: str) -> str:
        return latex_names.for_every_engine(text) if self.naming.portable else text

    def symbol(self, node: Symbol) -> str:
        self.refuse_shared_name(node)
        if node == IMAGINARY_UNIT and not self._has_upright_i:
            return "i"
        if node.source is None and node.name in _CONSTANTS:
            return _CONSTANTS[node.name]
        if node.name in self.naming.shared_symbols and is_sympys(node):
            return latex_names.as_text(sympy_objects.declaration(node.source) or node.name)
        text = latex_names.typeset(node.name)
        return rf"\mathord{{{text}}}" if self.would_mislead(node) else text

    def call(self, node: Call) -> str:
        self.refuse_shared_name(node)
        inside, name = self.arguments(node), sympy_objects.own_name(node)
        if sympy_objects.is_users(node):
            is_simple = name.isascii() and name.isalnum() and names.is_plain_function(name)
            is_simple &= name != "B"  # SymPy prints the beta function so.
            is_shared = name in self.naming.shared_functions
            if is_shared and (facts := sympy_objects.function_facts(node)):
                name, is_simple = sympy_objects.constructor("Function", name, facts), False
            if not is_simple or sympy_objects.is_misleading(node):
                name = rf"\mathord{{{latex_names.as_text(name)}}}"
        elif name == "conjugate" and len(node.arguments) == 1:
            return rf"\overline{{{inside}}}"
        elif name == "Abs" and len(node.arguments) == 1:
            return rf"\left|{inside}\right|"
        elif name in names.FUNCTIONS:
            return names.FUNCTIONS[name][2] + self.brackets(inside)
        else:
            self.refuse_unlisted(node)
            name = name.replace("_", r"\_")
        return rf"\operatorname{{{name}}}{self.brackets(inside)}"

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
