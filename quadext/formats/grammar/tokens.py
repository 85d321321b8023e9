"""The scanner. It reduces every system's spelling to one small set of tokens.

A token's kind is an operator or a bracket itself, or one of the words below.

=========  ==================================================================
tree       a finished node: a number, or a name that needs no further reading
word       a name, which may turn out to be a function
primed     a function's name with the primes of a derivative
string     text in quotes
matrix     a function that makes a matrix
root       a root of a polynomial, in the notation of Mathematica or PARI
radical    ``√``, ``∛`` or ``∜``
raised     an exponent in superscript
stop       the end of the text
=========  ==================================================================
"""

import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from quadext.errors import ParseError
from quadext.expressions import names
from quadext.expressions.patterns import regex
from quadext.expressions.tree import (
    HALF,
    ONE,
    PI,
    Constant,
    Expr,
    Power,
    Product,
    Sum,
    Symbol,
    number,
)
from quadext.formats.grammar import literals, root_objects
from quadext.formats.source import Place, shown

SIGNS = {
    **{sign: sign for sign in "+-*/^()[]{},;.=&~'|"},
    **dict.fromkeys("−–‐‑﹣－", "-"),
    **dict.fromkeys("·×⋅∙∗", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    "**": "^",
    ".'": "~",
}
RADICALS = {"√": 2, "∛": 3, "∜": 4}
SHORTENED = (
    "An ellipsis shows that this text was shortened for display, so entries or digits are "
    "missing. Print it in full."
)

SHARED_PATTERNS = (
    rf"(?P<based>{literals.BASED})"
    rf"|(?P<mixed>[0-9]*[{names.VULGAR_FRACTIONS}])"
    rf"|(?P<decimal>{literals.DECIMAL})"
    rf"|(?P<raised>[⁻⁺]?[{names.SUPERSCRIPTS}]+)"
    r"|(?P<ellipsis>\.\.\.|[…⋯⋮⋱])"
)
LAST_PATTERNS = r"(?P<sign>\*\*|\.'|.)|(?P<stop>\Z)"

# In Python, in Mathematica, and in MATLAB wherever % cannot be a remainder or a percentage.
_COMMENT = r"#[^\n]*|\(\*(?s:.*?)\*\)|(?<=[\n;\[\]])[ \t]*+%(?![^\s%])[^\n]*"
MATRIX_WORD = f"(?:{'|'.join(sorted(names.MATRIX_WORDS))})"
_MODULE = r"(?:(?:sympy|sp|sym|numpy|np|math|cmath|fractions)\.)?"
_PLAIN = regex(
    rf"(?:{_COMMENT}|[^\S\n]+|\n)*+(?:"
    rf"(?P<imaginary>{literals.DECIMAL}[jJ](?!\w))|{SHARED_PATTERNS}"
    r"|(?P<surd>sqrt\([0-9]{1,9}\)|Sqrt\[[0-9]{1,9}\])"
    rf"|(?P<constant>°|{names.DEGREE}(?![\w\u0300-\u036f])|(?i:pi)\(\))"
    rf"|(?P<variable>varlower\((?:{literals.STRING}), *'x\))"
    rf"|(?P<root>(?=Root\[|polrootsreal\(|vecsort\()(?:{root_objects.PATTERN}))"
    rf"|(?P<matrix>{_MODULE}{MATRIX_WORD}(?=[(\[]))"
    rf"|(?P<primed>{names.NAME}'++(?=[(\[]))"
    rf"|(?P<word>{_MODULE}{names.NAME})"
    r"|(?P<letter>\\\[[A-Za-z]+\])"
    rf"|(?P<string>{literals.STRING})|{LAST_PATTERNS})"
)
_FROM_SUPERSCRIPT = str.maketrans(names.SUPERSCRIPTS + "⁻", "0123456789-", "⁺")
_MATHEMATICA_LETTERS = {
    **{("Capital" if w[0].isupper() else "") + w.title(): c for w, c in names.GREEK.items()},
    "Pi": "pi",
    "ImaginaryI": "I",
    "ExponentialE": "E",
}


class Written(NamedTuple):
    """The source of a name whose meaning waits for `settle_names`, which sees the whole text."""

    word: str
    is_number: bool
    may_be_function: bool = False


def bare(name: str, may_be_function: bool = False) -> Symbol:
    """A name that stands with nothing to say whether it is a constant or a symbol."""
    is_number = name in names.CONSTANTS or name in names.OTHER_CONSTANTS
    is_open = is_number or may_be_function or name == "e"
    return Symbol(name, Written(name, is_number, may_be_function) if is_open else None)


def named(name: str) -> Symbol:
    """A symbol whose name was spelled out, so that ``Symbol("I")`` is not the constant."""
    if name not in names.CONSTANTS and name not in names.OTHER_CONSTANTS:
        return Symbol(name)
    import sympy  # Slow to import, and needed only here.

    return Symbol(name, sympy.Symbol(name))


@lru_cache(maxsize=1024)
def _surd(written: str) -> Expr:
    """The commonest factor is one token and one node, so it is read and evaluated once."""
    return Power(literals.integer(written.strip("\\Ssqrt()[]{}")), HALF)


class Tokens:
    """A cursor over the tokens of a text. Only the current one is held."""

    latex = False
    pattern = _PLAIN

    def __init__(self, text: str, place: Place, start: int = 0) -> None:
        self.text = text
        self.place = place
        self.kind = ""
        self.word = ""
        self.tree: Expr = ONE
        self.start = self.end = self.previous_end = start
        self.advance()

    @property
    def after_space(self) -> bool:
        return self.start > self.previous_end

    @property
    def after_line_end(self) -> bool:
        return self.text.find("\n", self.previous_end, self.start) >= 0

    @property
    def is_numeral(self) -> bool:
        return self.kind == "tree" and (self.word[:1].isnumeric() or self.word[:1] == ".")

    def here(self) -> Place:
        return self.place.moved(self.start)

    def advance(self) -> None:
        match = self.pattern.match(self.text, self.end)
        assert match is not None and match.lastgroup is not None  # The last patterns take anything.
        self.previous_end = self.end
        self.start, self.end = match.span(match.lastgroup)
        self.word = match[match.lastgroup]
        self.classify(match.lastgroup)

    def classify(self, group: str) -> None:
        word = self.word
        if group == "sign":
            if word not in SIGNS and word not in RADICALS:
                raise self.error(_stray(word))
            self.kind = SIGNS.get(word, "radical")
        elif group in ("word", "matrix", "primed"):
            self.kind, self.word = group, unicodedata.normalize("NFC", word.rpartition(".")[2])
        elif group == "string":
            self.kind, self.word = group, literals.string(word)
        elif group == "raised":
            digits = word.translate(_FROM_SUPERSCRIPT)
            self.kind, self.tree = group, literals.integer(digits)
        elif group in ("stop", "root"):
            self.kind = group
        elif group == "ellipsis":
            raise self.error(SHORTENED)
        else:
            self.kind, self.tree = "tree", self._node(group, word)

    def _node(self, group: str, word: str) -> Expr:
        if group == "decimal":
            return literals.decimal(word)
        if group == "surd":
            return _surd(word)
        if group == "constant":
            return PI if word.endswith("()") else Product((number(1, 180), PI))
        if group == "based":
            return literals.based(word)
        if group == "imaginary":
            return Product((literals.decimal(word[:-1]), Constant("I")))
        if group == "variable":
            return named(literals.string(word[word.index("(") + 1 : word.rindex(",")]))
        if group == "mixed":
            part = Fraction(unicodedata.normalize("NFKC", word[-1]).replace("⁄", "/"))
            fraction = number(part.numerator, part.denominator)
            return Sum((literals.decimal(word[:-1]), fraction)) if word[:-1] else fraction
        if word[2:-1] not in _MATHEMATICA_LETTERS:
            raise self.error(f"{shown(word)} is not a letter that quadext knows.")
        return Symbol(_MATHEMATICA_LETTERS[word[2:-1]])

    def put_back(self, tree: Expr, start: int, is_apart: bool = False) -> None:
        """Make a node that was just read the current token again."""
        self.kind, self.word, self.tree = "tree", "(", tree
        self.start, self.end, self.previous_end = start, self.previous_end, start - is_apart

    def take(self, kind: str) -> bool:
        """Step over the current token if it is of this kind."""
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str, wanted: str | None = None) -> None:
        if not self.take(kind):
            raise self.unexpected(wanted or repr(kind))

    def unexpected(self, wanted: str) -> ParseError:
        if self.kind == "stop":
            return self.error(f"Expected {wanted}, but the text ends.", self.previous_end)
        return self.error(
            f"Expected {wanted}, but found {shown(self.text[self.start : self.end])}."
        )

    def error(self, message: str, at: int | None = None) -> ParseError:
        return self.place.error(message, self.start if at is None else at)


def _stray(character: str) -> str:
    if character == '"':
        return "This quotation mark is never closed."
    name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
    return f"The character {character!r} ({name}) has no meaning in a matrix or an expression."
