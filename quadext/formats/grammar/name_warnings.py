"""Warnings about names that a whole text leaves open: constant or symbol, function or factor."""

import re
from collections.abc import Iterator

from quadext.expressions import lookalikes, names, sympy_objects
from quadext.expressions.tree import Call, Expr, Symbol
from quadext.formats.grammar import call_or_product, latex_tokens
from quadext.formats.grammar.notation_warnings import notation_warnings
from quadext.formats.grammar.tokens import Written
from quadext.formats.source import option, shown

POWER_OF_E = Symbol("E", Written("e", True))
"""The base of ``e^x``."""

_MEANINGS = {
    "E": ("Euler's number", "exp(1)"),
    **dict.fromkeys("Ii", ("the imaginary unit", "sqrt(-1)")),
}


class NameWarnings:
    """`leaves` are the symbols and calls under `roots`, and `chosen` is the user's ``symbols``.

    `known` are the names that the field has.
    """

    def __init__(
        self,
        roots: list[Expr],
        leaves: list[Symbol | Call],
        text: str,
        chosen: frozenset[str] | None,
        known: frozenset[str],
    ) -> None:
        self.text, self.chosen, self.settled = text, chosen, known | (chosen or frozenset())
        self.is_latex = latex_tokens.is_latex(text)
        self.symbols = {node for node in leaves if isinstance(node, Symbol)}
        self.calls = [node for node in leaves if isinstance(node, Call)]
        self.own = {sympy_objects.own_name(n) for n in self.calls if sympy_objects.is_users(n)}
        self.letters = self._letters(roots) if any(map(self._written, self.symbols)) else set()

    def _written(self, node: Symbol) -> str | None:
        is_bare = isinstance(node.source, Written) and node != POWER_OF_E
        is_letter = is_bare and node.name in lookalikes.LETTERS
        return node.name if is_letter and node.name not in self.settled else None

    def _letters(self, roots: list[Expr]) -> set[str]:
        survey = lookalikes.Survey(roots, self._written)
        letters = survey.doubtful(self.is_latex)
        if POWER_OF_E in self.symbols:
            letters.discard("e")
            if lookalikes.in_alphabet("e", survey.symbols):
                letters |= survey.letters & {"e"}
        if self.is_latex and latex_tokens.is_printed_by_sympy(self.text):
            letters |= survey.letters & {"E", "I"}  # It prints the constants in lower case.
        return letters if self.chosen is None else letters & {"e"}

    def messages(self) -> Iterator[str]:
        yield from self._about_constants()
        yield from self._about_brackets()
        yield from self._about_greek_functions()
        found = frozenset(node.name for node in self.symbols) | {node.name for node in self.calls}
        yield from notation_warnings(self.text, found)

    def _about_constants(self) -> Iterator[str]:
        if letters := sorted(self.letters - {"e"}):
            read = " and ".join(f"{letter} as {_MEANINGS[letter][0]}" for letter in letters)
            read = read.replace(" as ", " was read as ", 1)
            spelled = " and ".join(dict.fromkeys(_MEANINGS[letter][1] for letter in letters))
            yield f"{read}, but a symbol may be meant. {self._ways(letters, spelled)}"
        if "e" in self.letters and self.chosen != frozenset():
            read, other = ("a symbol", "Euler's number")[:: -1 if POWER_OF_E in self.symbols else 1]
            yield f"e was read as {read}, but {other} may be meant. {self._ways(['e'], 'exp(1)')}"

    def _ways(self, letters: list[str], constants: str) -> str:
        symbol = rf"\mathord{{{letters[0]}}}" if self.is_latex else f'Symbol("{letters[0]}")'
        return (
            f"For a symbol, write {symbol} or give parse {option('symbols', ' '.join(letters))}. "
            f"For a constant, write {constants} or give parse {option('symbols', '')}."
        )

    def _about_brackets(self) -> Iterator[str]:
        factors = {n for n in self.symbols if getattr(n.source, "may_be_function", False)}
        alone = {node.name for node in self.symbols - factors}
        function = r"\operatorname{{{}}}(…)" if self.is_latex else 'Function("{}")(…)'
        if name := min({node.name for node in factors} - alone - self.settled, default=None):
            yield (
                f"{shown(name)} before a bracket was read as a factor, but it may be a function. "
                f"Write {function.format(name)} for the function, or * for the product."
            )
        if (both := alone & self.own) and (name := min(both & self._functions(), default=None)):
            yield (
                f"{shown(name)} stands alone, and also before a bracket, where it was read as a "
                f"function. Write {function.format(name)} if it is one, or * for a product."
            )

    def _about_greek_functions(self) -> Iterator[str]:
        known = {node.name for node in self.calls if node.source is None} - self.settled
        for name in sorted(known & names.GREEK_FUNCTIONS.keys()) if not self.is_latex else ():
            meaning = names.GREEK_FUNCTIONS[name]
            kin = self.own & self._functions() & names.GREEK.keys() - {name}
            if kin and name in self._functions():
                yield (
                    f"{name} was read as {meaning}, but beside {min(kin)} it may be your own. "
                    f'For your own, write Function("{name}")(…) or give parse '
                    f'{option("symbols", name)}. Otherwise write Function("{min(kin)}")(…).'
                )
            elif re.search(rf"""(?<![\w"']){name}(?![\w(\["'])""", self.text):
                yield (
                    f"{name} stands alone, and also before a bracket, where it was read as "
                    f'{meaning}. Write * for a product, or Symbol("{name}") where it stands alone.'
                )

    def _functions(self) -> frozenset[str]:
        return call_or_product.functions_in(self.text, self.is_latex)
