"""The one grammar for expressions. It builds trees, and never evaluates text.

::

    sum      = term {("+" | "-") term}
    term     = signed {("*" | "/") signed | power}
    signed   = {"+" | "-"} power
    power    = atom [superscript] ["^" signed]
    atom     = number | name | name "(" sum {"," sum} ")" | "(" sum ")" | "√" atom | LaTeX
"""

from collections.abc import Mapping

from quadext import limits
from quadext.expressions import names, special_functions, sympy_objects
from quadext.expressions.patterns import regex
from quadext.expressions.tree import (
    HALF,
    MINUS_ONE,
    ZERO,
    Call,
    Expr,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    number,
    walk,
)
from quadext.formats.grammar import call_or_product, latex_commands, literals, operators
from quadext.formats.grammar.derivatives import read_derivative, read_primed
from quadext.formats.grammar.latex_tokens import scan
from quadext.formats.grammar.name_resolution import Symbols, check_letter_j, settle_names
from quadext.formats.grammar.name_warnings import POWER_OF_E
from quadext.formats.grammar.root_objects import read_root
from quadext.formats.grammar.sympy_constructors import read_constructor
from quadext.formats.grammar.tokens import RADICALS, Tokens, bare, named
from quadext.formats.source import Place, read_text, shown
from quadext.formats.target_field import TargetField
from quadext.limits import bounded_depth

CLOSING = {"(": ")", "[": "]", "{": "}"}

_OPERANDS = frozenset(
    "tree word primed string radical root ( name".split()
    + "frac derivative sqrt overline operator function".split()
)
_AFTER_TERM = frozenset("+-,;)]}&")
_MATRIX_STARTS = ("[", "{", "matrix", "begin")
# NumPy pads the real part of a complex entry, as in "1. +2.j".
_STAYS_IN_ENTRY = regex(rf"\s|{literals.DECIMAL}j")
_BYTE = regex(r"(?<![\w.])0[a-fA-F](?!\w)")
_LATEX_NUMERIC_FRACTION = regex(r"\s*(?:\{\s*[0-9]+\s*\}\s*|[0-9]){2}")


def parse_expression(
    text: str, *, symbols: Symbols = None, field: TargetField | None = None
) -> Expr:
    r"""The tree of an expression in Python, Mathematica, PARI, MATLAB, LaTeX or plain notation.

    `symbols` are names to read as symbols and not as constants, as in ``"E I"``. `field` is where
    the value will go, if that is known.

    >>> from quadext.expressions.printing import render
    >>> render(parse_expression(r"\frac{1 + \sqrt{5}}{2}"), "mathematica")
    '(1 + Sqrt[5])/2'
    >>> parse_expression("0.125")
    Number(value=1/8, digits=False)
    """
    tree = parse_entry(text)
    with bounded_depth():
        return settle_names([tree], text, symbols, field)[0]


def parse_entry(text: str) -> Expr:
    """One of several expressions that belong together, and go through `settle_names` as one."""
    text, _ = read_text(text)
    with bounded_depth():
        tree = read_expression(text, Place(text))
    check_letter_j(text, [tree])
    return tree


def read_expression(text: str, place: Place, depth: int = 0) -> Expr:
    """One expression that fills `text`, which stands at `place` in a larger input."""
    parser = Parser(scan(text, place), depth)
    tree = parser.sum()
    if parser.tokens.kind != "stop":
        raise parser.tokens.unexpected("an operator or the end of the expression")
    return tree


class Parser:
    """Recursive descent with one token of lookahead, so that time is linear in the text.

    A reader of matrices sets the three switches, which act only outside brackets.
    """

    def __init__(self, tokens: Tokens, depth: int = 0) -> None:
        self.tokens = tokens
        self.depth = depth
        self.open_brackets = 0
        self.spaces_separate = False
        self.lines_separate = False
        self.before_matrix = False

    def descend(self) -> None:
        self.depth += 1
        if self.depth > limits.nesting_depth:
            limits.check("nesting_depth", self.depth, "The depth of nesting")

    def sum(self) -> Expr:
        tokens = self.tokens
        terms = [self.term()]
        while tokens.kind in ("+", "-") and not self._at_next_entry():
            negative = tokens.kind == "-"
            tokens.advance()
            term = self.term()
            terms.append(operators.negated(term) if negative else term)
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def term(self) -> Expr:
        tokens = self.tokens
        factors = [self.signed()]
        after_divisor = False
        while tokens.kind not in _AFTER_TERM and not self._at_next_entry():
            if tokens.take("*"):
                if self.before_matrix and not self.open_brackets and tokens.kind in _MATRIX_STARTS:
                    break
                factors.append(self.signed())
                after_divisor = False
            elif tokens.take("/"):
                below = self.signed()
                if len(factors) == 1 and (literal := operators.fraction(factors[0], below)):
                    factors[0] = literal
                else:
                    factors.append(Power(below, MINUS_ONE))
                after_divisor = True
            elif self.at_operand():
                self._check_juxtaposition(factors[-1], after_divisor)
                factors.append(self.power())
                after_divisor = False
            else:
                break
        return Product(tuple(factors)) if len(factors) > 1 else factors[0]

    def at_operand(self) -> bool:
        tokens = self.tokens
        return tokens.kind in _OPERANDS or (tokens.latex and tokens.kind in ("{", "[", "|"))

    def _at_next_entry(self) -> bool:
        """Whether white space ends the entry, by MATLAB's rule: ``1 -2`` is two, ``1 - 2`` one."""
        tokens = self.tokens
        if self.open_brackets or not tokens.after_space:
            return False
        if self.lines_separate and tokens.after_line_end:
            return True
        if not self.spaces_separate:
            return False
        if tokens.kind in ("+", "-"):
            return not _STAYS_IN_ENTRY.match(tokens.text, tokens.end)
        return self.at_operand()

    def _check_juxtaposition(self, previous: Expr, after_divisor: bool) -> None:
        tokens = self.tokens
        if tokens.is_numeral:
            raise tokens.error("An operator or a separator is missing before this number.")
        if tokens.kind == "string" and tokens.text[tokens.start] == "'" and not tokens.after_space:
            raise tokens.error(
                "A prime is read only as a derivative, as in f'(x). "
                """Write Symbol("x'") for a name, or conjugate(x)."""
            )
        if tokens.kind == "word" and _BYTE.match(tokens.text, max(tokens.start - 1, 0)):
            raise tokens.error(
                f"This looks like hexadecimal. Write 0x before it, or use {literals.HEXADECIMAL}.",
                tokens.start - 1,
            )
        if after_divisor and not tokens.after_space:
            raise tokens.error(
                "This factor could be above or below the line, as 1/2x could be (1/2)*x or "
                "1/(2*x). Add brackets or a *."
            )
        mixed_number = tokens.kind == "frac" and operators.is_integer(previous)
        if mixed_number and _LATEX_NUMERIC_FRACTION.match(tokens.text, tokens.end):
            raise tokens.error(r"This could be a mixed number or a product. Add a + or a \cdot.")

    def _signs(self) -> bool:
        """Step over leading signs, and tell whether they come to a minus."""
        tokens = self.tokens
        negative = False
        while tokens.kind in ("+", "-"):
            negative ^= tokens.kind == "-"
            tokens.advance()
        return negative

    def signed(self) -> Expr:
        negative = self.tokens.kind in ("+", "-") and self._signs()
        return operators.negated(self.power()) if negative else self.power()

    def power(self) -> Expr:
        tokens = self.tokens
        under_radical = tokens.kind == "radical" and tokens.text[tokens.end : tokens.end + 1] != "("
        bare_e = tokens.word == "e"
        base = self.atom()
        if tokens.kind not in ("raised", "^"):
            return base
        if under_radical and not _is_root_of_positive_number(base):
            raise tokens.error("This power could be inside or outside the root. Add brackets.")
        if tokens.kind == "raised":
            base = Power(base, tokens.tree)
            tokens.advance()
        if not tokens.take("^"):
            return base
        if tokens.latex and tokens.kind == "{":
            exponent = self.bracketed()
        elif tokens.kind == "name":
            exponent = self.lone_atom()
        else:
            self.descend()
            exponent = self.signed()
            self.depth -= 1
        if bare_e and base == bare("e") and any(isinstance(n, Symbol) for n in walk([exponent])):
            base = POWER_OF_E  # Few mean a variable by the e of e^(iπ/4).
        return Power(base, exponent)

    def lone_atom(self) -> Expr:
        """An atom, where brackets after a LaTeX name cannot belong to it, as in ``x^n(t)``."""
        tree = self.tokens.tree
        return tree if self.tokens.take("name") else self.atom()

    def atom(self) -> Expr:
        tokens = self.tokens
        kind, word, tree, start = tokens.kind, tokens.word, tokens.tree, tokens.start
        if kind == "(" or (tokens.latex and kind in ("{", "[")):
            return self.bracketed()
        if kind == "|" and tokens.latex:
            return Call("Abs", (self.bracketed(),))
        if kind not in _OPERANDS:
            raise tokens.unexpected("a number, a name or a bracket")
        tokens.advance()
        if kind == "name":
            assert isinstance(tree, Symbol)
            return latex_commands.read_name(self, tree, start)
        if kind == "root":
            place = tokens.place.moved(start)
            return read_root(word, lambda text: read_expression(text, place), place.error)
        if kind == "tree":
            return tree
        if kind == "word":
            return self._word(word, start)
        if kind == "primed":
            return read_primed(self, word, start)
        if kind == "string":
            return self.call(word) if self._at_call("[") else named(word)
        self.descend()
        if kind == "radical":
            radicand = operators.negated(self.atom()) if self._signs() else self.atom()
            tree = Power(radicand, number(1, RADICALS[word]))
        else:
            tree = latex_commands.read_command(self, kind, word)
        self.depth -= 1
        return tree

    def bracketed(self) -> Expr:
        closing = self.open()
        inside = self.sum()
        self.close(closing)
        return inside

    def arguments(self) -> tuple[Expr, ...]:
        closing = self.open()
        arguments = [] if self.tokens.kind == closing else [self.sum()]
        while self.tokens.take(","):
            arguments.append(self.sum())
        self.close(closing)
        return tuple(arguments)

    def call(self, name: str) -> Call:
        """The user's function of exactly this name, applied to the arguments that follow."""
        start = self.tokens.start
        if self.tokens.kind not in CLOSING:
            raise self.tokens.unexpected("the function's arguments")
        return self.users_call(name, self.arguments(), start)

    def users_call(
        self, name: str, arguments: tuple[Expr, ...], start: int, facts: Mapping[str, bool] = {}
    ) -> Call:
        if not arguments:
            complaint = operators.malformed(Call(name, ())) or "A function needs an argument."
            raise self.tokens.error(complaint, start)
        return sympy_objects.users_call(name, arguments, facts)

    def open(self) -> str:
        closing = CLOSING.get(self.tokens.kind, "|)")
        self.descend()
        self.open_brackets += 1
        self.tokens.advance()
        return closing

    def close(self, closing: str) -> None:
        self.tokens.expect(closing, r"\right|" if closing == "|)" else None)
        self.open_brackets -= 1
        self.depth -= 1

    def _at_call(self, *brackets: str) -> bool:
        return self.tokens.kind in brackets and not self.tokens.after_space

    def _word(self, word: str, start: int) -> Expr:
        tokens = self.tokens
        if run_on := names.RUN_ON_ROOT.fullmatch(word):
            return Power(literals.integer(run_on[1]), HALF)
        if word.lower() in names.NOT_NUMBERS:
            raise tokens.error(f"{shown(word)} marks a missing or infinite value.", start)
        name = names.read_name(word)
        if names.needs_argument(word):
            if tokens.kind not in ("(", "["):
                raise tokens.error(f"{word} needs its argument in brackets: {word}(…).", start)
        elif not self._at_call("(", "[") or (name in names.CONSTANTS and tokens.kind == "["):
            if special_functions.needs_argument(word) and self._at_factor():
                raise tokens.error(f"{word} needs its argument in brackets: {word}(…).", start)
            return Symbol(name) if word in ("ⅈ", "ⅇ") else bare(name)
        if (node := read_constructor(self, word) or read_derivative(self, word)) is not None:
            return node
        bracket, is_square = tokens.start, tokens.kind == "["
        arguments = self.arguments()
        if not is_square and len(arguments) == 1:
            role = call_or_product.role(name, arguments[0], tokens.place.whole, is_latex=False)
            if role != call_or_product.Role.FUNCTION:
                tokens.put_back(arguments[0], bracket)
                return bare(name, may_be_function=role == call_or_product.Role.DOUBTFUL_FACTOR)
            if name == "S" and self._is_sympified(arguments[0]):
                return arguments[0]
        if name in names.CONSTANTS:
            return self.users_call(name, arguments, start)
        node = operators.applied(name, arguments, is_square, tokens.place.moved(start))
        if isinstance(node, Symbol) and self._at_call("["):
            return self.call(node.name)
        return node

    def _at_factor(self) -> bool:
        return self.at_operand() and not self._at_next_entry()

    def _is_sympified(self, argument: Expr) -> bool:
        """Whether this ``S(…)`` is SymPy's, as in ``S(1)/2``, and no value of a function S."""
        tokens = self.tokens
        if not call_or_product.is_numeric(argument):
            return False
        is_numerator = tokens.kind == "/" and argument != ZERO
        return is_numerator or "S" not in call_or_product.functions_in(tokens.place.whole, False)

    def hexadecimal(self) -> Expr:
        """An entry such as ``0e`` or ``1b``, which the scanner has taken for several tokens."""
        tokens = self.tokens
        match = literals.BARE_HEXADECIMAL.match(tokens.text, tokens.start)
        entry = literals.hexadecimal(match[0] if match else "", tokens.here())
        tokens.end = match.end() if match else tokens.end
        tokens.advance()
        return entry

    def quoted_expression(self) -> Expr:
        tokens = self.tokens
        text, place = tokens.word, tokens.place.moved(tokens.start + 1)
        tokens.expect("string", "text in quotes")
        return read_expression(text, place, self.depth + 1)


def _is_root_of_positive_number(node: Expr) -> bool:
    return isinstance(node, Power) and isinstance(node.base, Number) and node.base.value >= 0
