"""How a tree is laid out as signs, quotients and brackets. Each style fills in the spelling."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from flint import fmpq, fmpz

from quadext.errors import UnsupportedEntryError
from quadext.expressions import names, sympy_objects, tree
from quadext.expressions.lookalikes import EULER, SPELLED_OUT
from quadext.expressions.printing.name_clashes import Naming
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol


class Binding(IntEnum):
    """How tightly a piece of text holds together."""

    SUM = 0
    PRODUCT = 1
    RADICAL = 2
    POWER = 3
    ATOM = 4


class Piece(NamedTuple):
    text: str
    binding: Binding = Binding.ATOM


Cells = Sequence[Sequence[str]]


class Notation(ABC):
    """The layout that all styles share, spelled as most programming languages spell it."""

    times = "*"
    caret = "^"
    ellipsis = "..."

    title = ""
    """The system that reads this style."""

    def __init__(self, max_digits: int | None, naming: Naming) -> None:
        self.max_digits = max_digits
        self.naming = naming
        self.doubtful = self.doubtful_letters()
        self._spelled_out = dict(SPELLED_OUT[c] for c in self.doubtful if c in SPELLED_OUT)

    def doubtful_letters(self) -> set[str]:
        """Those of E, I, i and e that must not stand bare in this text."""
        return self.naming.doubtful({EULER: "E", tree.IMAGINARY_UNIT: "I"})

    def would_mislead(self, node: Symbol) -> bool:
        """Whether the symbol is an unknown whose bare name could be read as a constant."""
        return names.is_like_constant(node) or (node.name == "e" and "e" in self.doubtful)

    def refuse(self, thing: str) -> None:
        """Raise, unless the text is only for a person to look at."""
        if self.naming.portable:
            raise UnsupportedEntryError(
                f"{self.title} has no way to write {thing}. The pretty style shows it, and save "
                "keeps it whole."
            )

    def refuse_shared_name(self, node: Symbol | Call) -> None:
        if isinstance(node, Symbol) and node.name in self.naming.shared_symbols:
            self.refuse(f"two different symbols that are both named {node.name!r:.60}")
        if isinstance(node, Call) and sympy_objects.own_name(node) in self.naming.shared_functions:
            self.refuse(f"two different functions that are both named {node.name!r:.60}")

    def refuse_unlisted(self, node: Call) -> None:
        """Some of SymPy's functions, such as ``Mod``, would be read back as the user's own."""
        if sympy_objects.is_users(Call(node.name, node.arguments)):
            self.refuse(f"SymPy's {node.name} so that it reads back")

    @abstractmethod
    def symbol(self, node: Symbol) -> str: ...

    @abstractmethod
    def call(self, node: Call) -> str: ...

    @abstractmethod
    def matrix(self, cells: Cells, columns: int) -> str: ...

    def divide_matrix(self, matrix: str, denominator: Expr) -> str:
        return f"1/{self.at_least(Binding.POWER, self.piece(denominator))} * {matrix}"

    def finished(self, text: str) -> str:
        return text

    def gap(self, across: bool, down: bool) -> str:
        """The mark for entries left out along a row, down a column, or both."""
        return self.ellipsis

    def brackets(self, text: str) -> str:
        return f"({text})"

    def integer(self, value: fmpz) -> str:
        return self.elide(str(value))

    def hexadecimal(self, digits: str) -> str:
        return "0x" + digits

    def omission(self, count: int) -> str:
        return f"{self.ellipsis}[{count} digits]{self.ellipsis}"

    def root(self, radicand: Piece, index: fmpz) -> Piece | None:
        """The root in a notation of its own, or None to write it as a power."""
        return Piece(f"sqrt({radicand.text})") if index == 2 else None

    def raised(self, base: Piece, exponent: Piece) -> str:
        return self.caret.join(self.at_least(Binding.ATOM, part) for part in (base, exponent))

    def join(self, factors: Sequence[str]) -> str:
        return self.times.join(factors)

    def quotient(self, above: Piece, below: Piece) -> str:
        return f"{self.at_least(Binding.PRODUCT, above)}/{self.at_least(Binding.RADICAL, below)}"

    def elide(self, digits: str) -> str:
        if self.max_digits is None or len(digits) <= self.max_digits:
            return digits
        tail = self.max_digits // 2
        head = self.max_digits - tail
        return digits[:head] + self.omission(len(digits) - head - tail) + digits[-tail:]

    def at_least(self, binding: Binding, piece: Piece) -> str:
        return piece.text if piece.binding >= binding else self.brackets(piece.text)

    def arguments(self, node: Call) -> str:
        return ", ".join([self.piece(argument).text for argument in node.arguments])

    def piece(self, node: Expr) -> Piece:
        if isinstance(node, Symbol):
            if node.source is None and node.name in ("I", "i", "E") and self.naming.portable:
                if node in self.naming.own:
                    return Piece(node.name)
                node = tree.IMAGINARY_UNIT if node.name == "i" else node
            if self._spelled_out and node in self._spelled_out:
                return self.piece(self._spelled_out[node])
            return Piece(self.symbol(node))
        if isinstance(node, Call):
            return Piece(self.call(node))
        if isinstance(node, Sum):
            return self._sum(node.terms)
        negative, size = self._term(node)
        return Piece("-" + self.at_least(Binding.PRODUCT, size), Binding.SUM) if negative else size

    def _sum(self, terms: Sequence[Expr]) -> Piece:
        return Piece(" ".join(self._signed(terms)), Binding.SUM) if terms else Piece("0")

    def _signed(self, terms: Sequence[Expr]) -> list[str]:
        texts: list[str] = []
        for term in terms:
            negative, size = self._term(term)
            sign = ("- " if negative else "+ ") if texts else "-" if negative else ""
            texts.append(sign + self.at_least(Binding.PRODUCT, size))
        return texts

    def _term(self, node: Expr) -> tuple[bool, Piece]:
        """Whether a minus sign leads the term, and the text after that sign."""
        negative = False
        above: list[Piece] = []
        below: list[Piece] = []
        pending = [node]
        while pending:
            factor = pending.pop()
            if isinstance(factor, Product):
                pending.extend(reversed(factor.factors))
            elif isinstance(factor, Number):
                negative ^= factor.value < 0
                size = abs(factor.value.p)
                if factor.digits:
                    above.append(Piece(self.hexadecimal(self.elide(f"{int(size):x}"))))
                elif size != 1:
                    above.append(Piece(self.integer(size)))
                if factor.value.q != 1:
                    below.append(Piece(self.integer(factor.value.q)))
            elif not isinstance(factor, Power):
                above.append(self.piece(factor))
            elif isinstance(factor.exponent, Number) and not factor.exponent.digits:
                exponent = factor.exponent.value
                (below if exponent < 0 else above).append(self._power(factor.base, abs(exponent)))
            else:
                base = self.piece(factor.base)
                if base.text == "e":  # Without brackets it would be read as Euler's number.
                    base = Piece(self.brackets("e"))
                above.append(Piece(self.raised(base, self.piece(factor.exponent)), Binding.POWER))
        if not below:
            return negative, self._product(above)
        text = self.quotient(self._product(above), self._product(below))
        return negative, Piece(text, Binding.PRODUCT)

    def _product(self, factors: Sequence[Piece]) -> Piece:
        if len(factors) <= 1:
            return factors[0] if factors else Piece("1")
        texts = [self.at_least(Binding.RADICAL, factor) for factor in factors]
        return Piece(self.join(texts), Binding.PRODUCT)

    def _power(self, base: Expr, exponent: fmpq) -> Piece:
        inner = self.piece(base)
        if exponent == 1:
            return inner
        if exponent.p == 1 and (root := self.root(inner, exponent.q)):
            return root
        return Piece(self.raised(inner, self.piece(Number(exponent))), Binding.POWER)
