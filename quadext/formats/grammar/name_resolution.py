"""What the names in a text stand for, which only the whole text and its reader can tell."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from quadext.arguments import brief
from quadext.errors import ArgumentError, warn
from quadext.expressions import names, sympy_objects, tree
from quadext.expressions.lookalikes import SPELLED_OUT
from quadext.expressions.patterns import regex
from quadext.expressions.symbols import is_sympys
from quadext.expressions.tree import Call, Constant, Expr, Number, Power, Product, Symbol
from quadext.formats.grammar import call_or_product, latex_tokens
from quadext.formats.grammar.name_warnings import POWER_OF_E, NameWarnings
from quadext.formats.grammar.tokens import Written, bare, named
from quadext.formats.source import Place
from quadext.formats.target_field import TargetField

Symbols: TypeAlias = str | Iterable[str] | None

_PYTHON_IMAGINARY = regex(r"(?<![\w.])[0-9.]++j(?!\w)")


def settle_names(
    trees: Sequence[Expr], text: str, symbols: Symbols = None, field: TargetField | None = None
) -> list[Expr]:
    """The trees of all the entries of `text`, with each name given its one meaning.

    Every reader of text ends with one call of this. `symbols` are the names that the user wants
    as symbols and not as constants, and `field` is where the entries will go, if that is known.
    It warns of whatever these and the text leave open.
    """
    chosen = _listed(symbols)
    roots: list[Expr] = [node for node in trees if not isinstance(node, Number)]
    leaves = _leaves(roots)
    if not leaves:
        return list(trees)
    meanings = _Meanings(leaves, chosen or frozenset(), field, latex_tokens.is_latex(text))
    if not meanings.is_closed:
        doubts = NameWarnings(roots, leaves, text, chosen, meanings.known)
        for message in doubts.messages():
            warn(message)
        meanings.is_e_constant |= chosen == frozenset() and "e" in doubts.letters
    return list(map(tree.rewriter(meanings.of), trees))


def check_letter_j(text: str, trees: Iterable[Expr]) -> None:
    """``2j`` is imaginary, as in Python, unless the text also uses ``j`` as a name."""
    literal = _PYTHON_IMAGINARY.search(text) if "j" in text else None
    if literal and any(isinstance(node, Symbol) and node.name == "j" for node in tree.walk(trees)):
        raise Place(text).error(
            "This could be an imaginary number or a multiple of the symbol j. Write *I or *j.",
            literal.end() - 1,
        )


@lru_cache(maxsize=64)
def _parts_of(field: TargetField) -> list[Symbol | Call]:
    """The symbols and functions that the field's variables are made of."""
    return _leaves(field.ground.generators)


def _leaves(roots: Sequence[Expr]) -> list[Symbol | Call]:
    nodes = [node for node in tree.walk(roots, bound=False) if isinstance(node, Symbol | Call)]
    symbols = {node for node in nodes if isinstance(node, Symbol)}
    return [*symbols, *(node for node in nodes if isinstance(node, Call))]


class _Meanings:
    def __init__(
        self,
        leaves: list[Symbol | Call],
        chosen: frozenset[str],
        field: TargetField | None,
        is_latex: bool,
    ) -> None:
        self.chosen, self.field, self.is_latex = chosen, field, is_latex
        # Beside Symbol('x', positive=True), a bare x is another symbol, as it is in SymPy.
        self.declared = {n.name for n in leaves if isinstance(n, Symbol) and is_sympys(n)}
        self.declared_functions = {
            n.name for n in leaves if isinstance(n, Call) and sympy_objects.function_facts(n)
        }
        self.letters = {step.letter for step in field.steps} if field else set()
        parts = _parts_of(field) if field else []
        self.variables = {
            n.name: n for n in parts if isinstance(n, Symbol) and call_or_product.is_unknown(n)
        }
        self.functions = {sympy_objects.own_name(n) for n in parts if isinstance(n, Call)}
        self.known = frozenset((*self.letters, *self.variables))
        has_euler = any(
            node.name in ("E", "exp") and not call_or_product.is_unknown(node) for node in parts
        )
        held = self.known | ({"E", "e"} if has_euler else set())
        symbols = (node for node in leaves if isinstance(node, Symbol))
        needed = {
            node.name for node in symbols if call_or_product.is_unknown(node) or node.name == "E"
        }
        # A field that has every name leaves nothing open. Another may yet be extended.
        self.is_closed = field is not None and needed <= held
        is_euler = POWER_OF_E in leaves or (has_euler and self.is_closed)
        self.is_e_constant = is_euler and "e" not in chosen | self.known
        self._with_constants = tree.rewriter(_as_constant)
        self._symbols: dict[Symbol, Expr] = {}
        self._products: dict[int, Product] = {}

    def of(self, node: Expr) -> Expr:
        if isinstance(node, Symbol):
            if node not in self._symbols:
                self._symbols[node] = self._symbol(node)
            return self._symbols[node]
        if isinstance(node, Power) and id(node.base) in self._products:
            factor, bracket = tree.children(node.base)
            return Product((factor, Power(bracket, node.exponent)))
        # Inside a function, sqrt(-1) would not be recognised as I.
        if isinstance(node, Power) and not isinstance(node.exponent, Number):
            return Power(*map(self._with_constants, tree.children(node)))
        if isinstance(node, Call):
            arguments = tuple(map(self._with_constants, node.arguments))
            return self._call(Call(node.name, arguments, node.source))
        return node

    def _call(self, node: Call) -> Expr:
        name = sympy_objects.own_name(node)
        if self.is_closed and self._is_factor(name, node):
            if name not in self.known:
                warn(
                    f"{name}(…) was read as a product, since the field has no such function. "
                    f"Write {name}*(…) for the product, or leave out the field for the function."
                )
            product = Product((self.of(bare(name)), *node.arguments))
            return self._products.setdefault(id(product), product)
        if node.source is None and node.name in self.declared_functions:
            return Call(node.name, node.arguments, sympy_objects.undefined_function(node.name))
        if node.source is None and node.name in self.chosen:
            return sympy_objects.users_call(node.name, node.arguments)
        return node

    def _is_factor(self, name: str, node: Call) -> bool:
        """Whether the field has a value of this name and no function, so that ``i(t)`` is i·t."""
        is_value = name in names.CONSTANTS or (self.is_latex and name in self.known)
        is_open = len(node.arguments) == 1 and name not in self.functions
        return is_value and is_open and sympy_objects.is_users(node)

    def _symbol(self, node: Symbol) -> Expr:
        if not isinstance(node.source, Written):
            if (
                node.source is None
                and node.name in self.declared
                and call_or_product.is_unknown(node)
            ):
                return Symbol(node.name, sympy_objects.polynomial(node))
            return node
        word = node.source.word
        if word == "e" and self.is_e_constant:
            return Constant("E")
        if word not in names.CONSTANTS and word not in names.OTHER_CONSTANTS:
            return self._symbol(Symbol(word))
        if word in self.letters:
            return Symbol(word)
        return named(word) if word in self.chosen or self._is_variable(word) else _constant(word)

    def _is_variable(self, word: str) -> bool:
        """A variable of the field comes before a constant, unless either could be meant."""
        if self.field is None or word not in self.variables or word in self.declared:
            return False
        has_both = is_sympys(self.variables[word]) and _constant(word) in self.field
        return word == "i" or not has_both


def _as_constant(node: Expr) -> Expr:
    return next((Constant(c.name) for c, form in SPELLED_OUT.values() if form == node), node)


def _constant(word: str) -> Expr:
    if word in names.CONSTANTS:
        return Symbol(word)
    name, x = names.OTHER_CONSTANTS[word], Symbol("x")
    if name == "TribonacciConstant":
        below = (tree.multiply([tree.MINUS_ONE, tree.power(x, k)]) for k in range(3))
        return Call("CRootOf", (tree.add([tree.power(x, 3), *below]), tree.ZERO))
    import sympy  # Slow to import, and needed only here.

    return Symbol(name, getattr(sympy, name))


def _listed(symbols: Symbols) -> frozenset[str] | None:
    if symbols is None:
        return None
    words = symbols.replace(",", " ").split() if isinstance(symbols, str) else symbols
    listed = list(words) if isinstance(words, Iterable) else [None]
    if not all(isinstance(word, str) for word in listed):
        raise ArgumentError(
            f'symbols (--symbols) must be names, as in "E I" or ["E", "I"], not {brief(symbols)}.'
        )
    return frozenset(names.read_name(str(word)) for word in listed)
