"""Whether the letters E, I, i and e may have been meant the other way: as symbol or as constant.

The reader warns of each such letter, and the printers spell it out so that it never has to.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from flint import fmpq

from quadext.expressions import names, tree
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol, children, walk

LETTERS = frozenset("EIie")
EULER = Symbol("E")
SPELLED_OUT: dict[str, tuple[Symbol, Expr]] = {
    "E": (EULER, Call("exp", (tree.ONE,))),
    **dict.fromkeys("Ii", (tree.IMAGINARY_UNIT, Power(tree.MINUS_ONE, tree.HALF))),
}
"""For each letter, its constant and a form that nobody takes for a symbol."""

Written: TypeAlias = Callable[[Symbol], str | None]
"""Which of `LETTERS` a node is written as, if any."""

_FREQUENCY = regex(r"(?:[wωΩsfkν]|[oO]mega|nu)(?:_\w+|[0-9]+)?|pi|hbar")
# Ohm's law, electric power, and the infected and susceptible of an epidemic.
_TIMES_CURRENT = regex(r"[RVS](?:_\w+|[0-9]+)?")
_KIN_OF_I = regex(r"I(?:_\w+|[0-9]+|[xyz]{1,2})")


def in_alphabet(letter: str, symbols: set[str]) -> bool:
    """Whether the letter continues a run of the symbols, as in a matrix of a, b, c, …, i."""
    before = [chr(ord(letter) - k) for k in (1, 2, 3)]
    return symbols >= {*before} or symbols >= {before[0], chr(ord(letter) + 1)}


class Survey:
    """How the letters are used in the entries of one text."""

    def __init__(self, roots: Sequence[Expr], written: Written) -> None:
        self._roots, self._written = roots, written
        self._nodes = list(walk(roots, bound=False))
        leaves = [node for node in self._nodes if isinstance(node, Symbol)]
        self.letters = {letter for node in leaves if (letter := written(node))}
        self.symbols = {n.name for n in leaves if not written(n) and not names.is_constant(n)}
        self._exponents = [e for node in self._nodes if (e := _exponent_of_e(node))]

    def doubtful(self, is_latex: bool) -> set[str]:
        """The letters that a person may well have meant in the way that they are not read."""
        products = list(self._products()) if self.letters - {"e"} else []
        tests: dict[str, Callable[[], object]] = {
            "E": lambda: self._is_modulus_or_energy(products),
            "I": lambda: self._is_current_or_moment("I", products),
            "i": lambda: self._is_index() or self._is_current_or_moment("i", products),
            "e": lambda: self._is_base(is_latex) and not in_alphabet("e", self.symbols),
        }
        return {letter for letter in self.letters if tests[letter]()}

    def _is_base(self, is_latex: bool) -> bool:
        logarithms = (n for n in self._nodes if isinstance(n, Call) and n.name == "log")
        inside = walk(argument for call in logarithms for argument in call.arguments)
        return is_latex or bool(self._exponents) or "e" in map(self._name, inside)

    def _products(self) -> Iterator[dict[str, fmpq]]:
        """The names in each product, with their exponents. The base of ``E^x`` is in none."""
        pending, seen = list(self._roots), set()
        while pending:
            start = pending.pop()
            if isinstance(start, Number) or id(start) in seen:
                continue
            seen.add(id(start))
            powers = {}
            factors: list[tuple[Expr, fmpq]] = [(start, fmpq(1))]
            while factors:
                node, exponent = factors.pop()
                if isinstance(node, Symbol):
                    if name := self._name(node):
                        powers[name] = exponent
                elif isinstance(node, Product):
                    factors += [(factor, exponent) for factor in node.factors]
                elif isinstance(node, Power) and isinstance(node.exponent, Number):
                    factors.append((node.base, exponent * node.exponent.value))
                else:
                    pending += [e] if (e := _exponent_of_e(node)) else children(node)
            yield powers

    def _name(self, node: Expr) -> str | None:
        """A letter as it is written, or any other name that cannot be taken for one of them."""
        if not isinstance(node, Symbol):
            return None
        return self._written(node) or (None if node.name in LETTERS else node.name)

    def _is_modulus_or_energy(self, products: list[dict[str, fmpq]]) -> bool:
        partners = [powers.keys() - {"E", "pi"} for powers in products if "E" in powers]
        if any(partners):
            return True
        is_physical = self.symbols - {"x", "y", "z"}
        return bool(partners and is_physical and not self._exponents)

    def _is_current_or_moment(self, unit: str, products: list[dict[str, fmpq]]) -> bool:
        uses = [(p[unit], {k: p[k] for k in p if k != unit}) for p in products if unit in p]
        if in_alphabet(unit, self.symbols) or any(unit == "I" and "E" in p for _, p in uses):
            return True
        in_phase = any(self._name(node) == unit for node in walk(self._exponents))
        if in_phase or any(_FREQUENCY.fullmatch(name) for _, p in uses for name in p):
            return False
        if unit == "I" and any(map(_KIN_OF_I.fullmatch, self.symbols)):
            return True
        return any(_is_odd_for_unit(*use) for use in uses)

    def _is_index(self) -> bool:
        if "I" in self.letters or "j" in self.symbols:
            return True
        for node in self._nodes:
            if isinstance(node, Call) and names.split_letter(node.name):
                places = {self._name(part) for a in node.arguments for part in _terms(a)}
            elif isinstance(node, Power) and not _exponent_of_e(node):
                places = {self._name(part) for part in _terms(node.exponent)}
            elif isinstance(node, Sum) and "n" in (terms := set(map(self._name, _terms(node)))):
                places = terms
            else:
                continue
            if "i" in places:
                return True
        return False


def _is_odd_for_unit(exponent: fmpq, partners: dict[str, fmpq]) -> bool:
    """Nobody squares the imaginary unit in a formula, and few divide a quantity by it."""
    if exponent == -1:
        return any(power > 0 and name not in ("x", "y", "z") for name, power in partners.items())
    return bool(partners) and (exponent != 1 or any(map(_TIMES_CURRENT.fullmatch, partners)))


def _terms(node: Expr) -> Iterator[Expr]:
    """The terms of a sum, without their signs."""
    for term in node.terms if isinstance(node, Sum) else (node,):
        is_negated = isinstance(term, Product) and term.factors[:-1] == (Number(fmpq(-1)),)
        yield children(term)[-1] if is_negated else term


def _exponent_of_e(node: Expr) -> Expr | None:
    if isinstance(node, Call) and node.name == "exp" and node.arguments:
        return node.arguments[0]
    if isinstance(node, Power) and isinstance(node.base, Symbol) and node.base.name == "E":
        is_euler = names.is_constant(node.base) and not isinstance(node.exponent, Number)
        return node.exponent if is_euler else None
    return None
