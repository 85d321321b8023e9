r"""The scanner for LaTeX, where each letter is a name and commands stand for signs.

It adds the kinds ``name`` (a symbol, or a function if brackets follow), ``frac``, ``derivative``,
``sqrt``, ``overline``, ``operator`` (a function such as ``\cos``), ``function`` (the user's own),
``begin``, ``end``, ``\\`` and ``|)`` (the closing bar of an absolute value).
"""

import re
from functools import lru_cache

from quadext.expressions import names, special_functions
from quadext.expressions.latex_names import SPELLED, TEXT, from_spelled, from_text, usual_spelling
from quadext.expressions.patterns import regex
from quadext.expressions.tree import IMAGINARY_UNIT, Constant, Symbol
from quadext.formats.grammar import literals
from quadext.formats.grammar.tokens import (
    LAST_PATTERNS,
    SHARED_PATTERNS,
    SHORTENED,
    Tokens,
    bare,
    named,
)
from quadext.formats.source import Place, shown

_SIZE = r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])"
_SKIPPED = (
    r"\s+|[%#][^\n]*|[$~]|\\[,;:! \n\[\]()]|\\(?:left|right)\."
    r"|\\(?:q?quad|displaystyle|textstyle|hline)(?![A-Za-z])|\\phantom\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:equation|displaymath|math|align|gather)\*?\}"
)
_UPRIGHT = rf"\\(?:text|textrm|mathrm|mathit|mathbf){TEXT}"
_VARIANT_LETTERS = ("varepsilon", "vartheta", "varphi", "varrho")
_GREEK = rf"\\(?:{'|'.join((*names.GREEK, *_VARIANT_LETTERS))})(?![A-Za-z])"
LETTER = rf"{_GREEK}|[^\W\d_{names.SUPERSCRIPTS}]"
_INDEX = rf"(?:\{{\}})?_(?:\{{ *(?:[A-Za-z0-9]+|{_GREEK}) *\}}|[0-9]+|[A-Za-z]|{_GREEK})"
NAME = rf"(?:\\mathord\{{{_GREEK}\}}|{LETTER})(?:{_INDEX})?"
_D = r"(?:d|\\partial|\\mathrm\{d\})"
_ORDER = r"(?:\^(?:\{[0-9]{1,9}\}|[0-9]))?"
_DIFFERENTIAL = regex(rf"{_D}(?:\\,| )*+({NAME})({_ORDER})(?:\\,| )*+")
_LATEX = regex(
    rf"(?:{_SKIPPED})*+(?:{SHARED_PATTERNS}"
    rf"|(?P<begin>(?:(?:{_SIZE})?[(\[]\s*)?\\begin\{{[A-Za-z*]+\}})"
    r"|(?P<surd>\\sqrt\{[0-9]{1,9}\})|(?P<end>\\end\{[A-Za-z*]+\})"
    r"|(?P<row>\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr(?![A-Za-z]))"
    rf"|(?P<bar>\\right\||\\rvert)|(?P<sized>{_SIZE} *(?:[()\[\]|]|\\[{{}}]))"
    rf"|(?P<typewriter>\\mathtt\{{(?:{literals.BASED})\}})"
    rf"|(?P<function>\\operatorname\{{{SPELLED}\}})"
    rf"|(?P<operator>\\operatorname\{{(?:(?:[A-Za-z0-9]|\\_)++|{_UPRIGHT})\}}"
    rf"(?:{_INDEX}(?=(?:\^\{{[^{{}}]*+\}})?\{{\\left\())?)"
    rf"|(?P<derivative>\\[dt]?frac\{{{_D}{_ORDER}\}}\{{(?:{_DIFFERENTIAL.pattern})++\}})"
    rf"|(?P<upright>{_UPRIGHT})|(?P<spelled>{SPELLED})"
    r"|(?P<word>(?:sqrt|sin|cos|tan|exp|log)(?=\()|pi(?![A-Za-z]))"
    rf"|(?P<name>{NAME})"
    rf"|(?P<command>\\[A-Za-z]+)|{LAST_PATTERNS})"
)
_NAME_PARTS = regex(r"(\\mathord\{)?(\\?[^\W_]+)\}?(?:(\{\})?_\{? *\\?(\w+))?")
_SYMPY_MATRIX = regex(r"\\left\[\\begin\{(?:matrix\}|array\}\{c+\})\S")
_NOT_SYMPY = regex(r"\S&|&\S|\\\\\s|\\\\\\end|\s\\end|(?<!\\left)\(")
_COMMANDS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "frac"),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("overline", "bar"), "overline"),
    "sqrt": "sqrt",
    "div": "/",
    "lvert": "|",
}
_UPRIGHT_CONSTANTS = {r"\mathrm{i}": Constant("I"), r"\mathrm{e}": Constant("E")}
_SIGN_OF_LATEX = regex(
    r""""(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|#[^\n]*|(\\[A-Za-z]|[_^]\{)"""
)


def is_latex(text: str, start: int = 0) -> bool:
    """Whether the text has a command or a braced script."""
    return ("\\" in text or "{" in text) and any(
        match[1] for match in _SIGN_OF_LATEX.finditer(text, start)
    )


@lru_cache(maxsize=1)
def is_printed_by_sympy(text: str) -> bool:
    """Whether it is a matrix with the very brackets and spaces that `sympy.latex` gives."""
    return bool(_SYMPY_MATRIX.search(text)) and not _NOT_SYMPY.search(text.replace("^{(", ""))


@lru_cache(maxsize=1)
def _distinct_variants(text: str) -> set[str]:
    r"""Commands such as ``\varphi`` that must not be read as the plain letter."""
    commands = set(re.findall(r"\\([a-z]+)", text))
    return {v for v in _VARIANT_LETTERS if v[3:] in commands or is_printed_by_sympy(text)}


def scan(text: str, place: Place, start: int = 0) -> Tokens:
    return (LatexTokens if is_latex(text, start) else Tokens)(text, place, start)


def differentials(written: str) -> tuple[int, list[tuple[str, int]]]:
    r"""The order above the line of ``\frac{d^2}{dx dy}``, and each variable with its own."""
    above, below = re.split(r"\}\{", written, maxsplit=1)
    orders = [(name, int(order.strip("^{}") or 1)) for name, order in _DIFFERENTIAL.findall(below)]
    return int(above.partition("^")[2].strip("{}") or 1), orders


class LatexTokens(Tokens):
    latex = True
    pattern = _LATEX

    def classify(self, group: str) -> None:
        word = self.word
        if group in ("begin", "end", "derivative"):
            self.kind = group
        elif group in ("row", "bar"):
            self.kind = "\\\\" if group == "row" else "|)"
        elif group == "sized":
            self.kind = {"{": "(", "}": ")"}.get(word[-1], word[-1])
        elif group == "typewriter":
            self.kind, self.tree = "tree", literals.based(_argument(word))
        elif group == "function":
            self.kind, self.word = group, from_spelled(_argument(word))
        elif group == "operator":
            self.kind, self.word = group, _operator(word)
        elif group == "upright":
            self._upright(word)
        elif group == "spelled":
            self.kind, self.tree = "tree", named(from_spelled(word))
        elif group == "name":
            self.kind, self.tree = group, bare(self.name(word))
        elif group == "command":
            self._command(word[1:])
        else:
            super().classify(group)

    def name(self, written: str) -> str:
        """As `read_name`, but keeping apart the letters that this text tells apart."""
        name, whole = read_name(written), self.place.whole
        variants = _distinct_variants(whole) if written.startswith(r"\var") else None
        if variants and re.split("[_{]", written)[0][1:] in variants:
            return "var" + name
        if name.startswith("ξ") or not written.isascii():
            letter, _, index = written.removeprefix("\\").partition("_")
            if is_printed_by_sympy(whole):
                return f"{letter}_{index.strip('{}')}".removesuffix("_")
        return name

    def _upright(self, written: str) -> None:
        text = from_text(written)
        is_applied = self.text.startswith(("(", r"\left(", r"{\left("), self.end)
        if written in _UPRIGHT_CONSTANTS:
            self.kind, self.tree = "tree", _UPRIGHT_CONSTANTS[written]
        elif written.startswith(r"\math") and text.isascii() and text.isdecimal():
            self.kind, self.tree = "tree", literals.integer(text)
        elif len(text) > 1 and (is_applied or written.startswith(r"\mathrm")) and _is_known(text):
            self.kind, self.word = "operator", names.read_function(text) or text
        else:
            self.kind, self.tree = "name", bare(text)

    def _command(self, command: str) -> None:
        if command in _COMMANDS:
            self.kind = _COMMANDS[command]
        elif command == "pi":
            self.kind, self.tree = "name", bare("pi")
        elif command == "imath":
            self.kind, self.tree = "tree", IMAGINARY_UNIT
        elif command in ("hbar", "ell"):
            self.kind, self.tree = "name", Symbol(command)
        elif command in ("coth", "arg") or names.read_function(command):
            self.kind, self.word = "operator", names.read_function(command) or command
        elif command.endswith("dots"):
            raise self.error(SHORTENED)
        else:
            raise self.error(f"The LaTeX command \\{shown(command)[1:-1]} is not supported.")


def _is_known(name: str) -> bool:
    return bool(names.read_function(name)) or special_functions.needs_argument(name)


def _argument(command: str) -> str:
    return command[command.index("{") + 1 : -1]


def _operator(written: str) -> str:
    r"""SymPy prints the end of a name as an index, as in ``\operatorname{atan}_{2}``."""
    if written.startswith("\\operatorname{\\") and written.endswith("}}"):
        return from_text(_argument(written))
    head, _, index = written.partition("{")[2].replace(r"\_", "_").partition("}")
    if not (index := index.strip("_{}\\ ")):
        return names.read_function(head) or head
    return head + index if head + index in ("atan2", "erf2") else f"{head}_{index}"


def read_name(written: str) -> str:
    """Undo the spelling that `usual_spelling` describes."""
    match = _NAME_PARTS.match(written)
    assert match is not None
    other_letter, letter, other_joiner, index = match.groups()
    command = letter.removeprefix("\\").removeprefix("var")
    letter, joiner = usual_spelling(names.GREEK_WORDS.get(command, command))
    if command in names.GREEK_WORDS:
        letter = command
    elif other_letter:
        letter = names.GREEK.get(letter) or names.GREEK_WORDS[letter]
    if index is None:
        return names.read_name(letter)
    if not index.isdecimal():
        return f"{letter}_{index}"
    return letter + (("" if joiner else "_") if other_joiner else joiner) + index
