"""The printers for a display that must fit: they elide long sums, and stack wrapped entries."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpz

from quadext.expressions.latex_names import as_text, for_every_engine
from quadext.expressions.printing.latex import Latex
from quadext.expressions.printing.layout import Binding, Notation, Piece
from quadext.expressions.printing.name_clashes import Naming
from quadext.expressions.printing.pretty import Pretty
from quadext.expressions.tree import Expr, Symbol

Lines: TypeAlias = list[str]

_OMITTED = object()
# An empty row, because the space that \\[…] asks for is lost after a tall one.
_BETWEEN_TALL_ROWS = r" \\ \\[-1.5ex] "


def abridged(terms: Sequence[Expr], kept: int) -> Sequence[Expr]:
    """The first terms and the last, `kept` in all, around a mark that counts the others."""
    if len(terms) <= kept + 1:
        return terms
    mark = Symbol(str(len(terms) - kept), _OMITTED)
    return [terms[0], mark] if kept == 1 else [*terms[: kept - 1], mark, terms[-1]]


class Abridging(Notation):
    """Keeps at most `max_terms` terms of each sum."""

    def __init__(self, max_digits: int, max_terms: int, naming: Naming) -> None:
        super().__init__(max_digits, naming)
        self.max_terms = max_terms

    def elide(self, digits: str) -> str:
        # The mark takes room too, so a number just over the limit is shorter as it is.
        assert self.max_digits is not None
        return digits if len(digits) <= self.max_digits + 14 else super().elide(digits)

    def piece(self, node: Expr) -> Piece:
        if isinstance(node, Symbol) and node.source is _OMITTED:
            return Piece(self.omitted_terms(node.name))
        return super().piece(node)

    def _sum(self, terms: Sequence[Expr]) -> Piece:
        return super()._sum(abridged(terms, self.max_terms))

    def signed(self, terms: Sequence[Expr]) -> list[str]:
        """Each term of a sum with its sign, so that a line can end after any of them."""
        return [self.piece(terms[0]).text] if len(terms) == 1 else self._signed(terms)

    def omitted_terms(self, count: str) -> str:
        return f"…[{count} terms]…"


class Layout(Abridging):
    @abstractmethod
    def stacked(self, cells: Sequence[Sequence[Lines]]) -> str:
        """The matrix whose entries may take several lines each."""

    @abstractmethod
    def with_shape(self, matrix: str, shape: tuple[int, int]) -> str: ...

    @abstractmethod
    def explained(self, text: str, definitions: Lines) -> str: ...

    def divide_from_above(self, matrix: str, denominator: Expr) -> str:
        """With the denominator on a line of its own."""
        return self.divide_matrix(matrix, denominator)


class Terminal(Layout, Pretty):
    def stacked(self, cells: Sequence[Sequence[Lines]]) -> str:
        columns = len(cells[0])
        if all(len(cell) == 1 for row in cells for cell in row):
            return self.matrix([[cell[0] for cell in row] for row in cells], columns)
        widths = [max(len(line) for row in cells for line in row[j]) for j in range(columns)]
        grid = []
        for row in cells:
            for k in range(max(map(len, row)) + 1):
                parts = (cell[k] if k < len(cell) else "" for cell in row)
                grid.append([f" {part:{w}} " for part, w in zip(parts, widths, strict=True)])
        # Tall brackets and a blank line tell a wrapped entry from the next row.
        lines = self.matrix(grid[:-1], columns).split("\n")
        brackets = ["⎡⎤", *["⎢⎥"] * (len(lines) - 2), "⎣⎦"]
        return "\n".join(b[0] + line[1:-1] + b[1] for b, line in zip(brackets, lines, strict=True))

    def with_shape(self, matrix: str, shape: tuple[int, int]) -> str:
        return "{}\n({}×{})".format(matrix, *shape)

    def explained(self, text: str, definitions: Lines) -> str:
        return "\nwhere ".join([text, *definitions])


def _column(lines: Lines) -> str:
    body = _BETWEEN_TALL_ROWS.join(rf"\displaystyle {line}" for line in lines)
    return rf"\begin{{array}}{{l}} {body} \end{{array}}"


class Typeset(Layout, Latex):
    def omitted_terms(self, count: str) -> str:
        return rf"{{\ldots\text{{[{count} terms]}}\ldots}}"

    def omission(self, count: int) -> str:
        return rf"{{\ldots}}{{\scriptstyle\text{{[{count} digits]}}}}{{\ldots}}"

    def lines(self, lines: Lines) -> str:
        if len(lines) == 1:
            return lines[0]
        return r"\begin{array}{l} " + r" \\ \quad {}".join(lines) + r" \end{array}"

    def stacked(self, cells: Sequence[Sequence[Lines]]) -> str:
        grid = [[self.lines(cell) for cell in row] for row in cells]
        is_wrapped = any(len(cell) > 1 for row in cells for cell in row)
        if not is_wrapped and not any(r"\frac" in cell for row in grid for cell in row):
            return self.matrix(grid, len(grid[0]))
        between = _BETWEEN_TALL_ROWS if is_wrapped else r" \\[0.7ex] "
        body = between.join(" & ".join(row) for row in grid)
        return self.brackets(rf"\begin{{array}}{{{'c' * len(grid[0])}}} {body} \end{{array}}")

    def with_shape(self, matrix: str, shape: tuple[int, int]) -> str:
        return rf"{matrix}_{{{shape[0]} \times {shape[1]}}}"

    def explained(self, text: str, definitions: Lines) -> str:
        return _column([text, *(rf"\text{{where }} {line}" for line in definitions)])

    def divide_from_above(self, matrix: str, denominator: Expr) -> str:
        return _column([self.divide_matrix(r"\times {}", denominator), matrix])


class Ruler(Abridging, Pretty):
    """Text that is about as many characters long as the typeset form is digits wide."""

    def symbol(self, node: Symbol) -> str:
        text = super().symbol(node)
        code_points = for_every_engine(as_text(node.name)).count("[U+")
        return text + " " * (8 * code_points + (text[0].isupper() or text[0] in "mwω"))

    def root(self, radicand: Piece, index: fmpz) -> Piece:
        return Piece("√ " + radicand.text, Binding.RADICAL)

    def raised(self, base: Piece, exponent: Piece) -> str:
        return self.at_least(Binding.ATOM, base) + exponent.text

    def join(self, factors: Sequence[str]) -> str:
        return "".join(factors)

    def quotient(self, above: Piece, below: Piece) -> str:
        return max(above.text, below.text, key=len) + " "
