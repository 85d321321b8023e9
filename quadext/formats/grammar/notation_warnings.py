"""Spellings with two readings, which show in the text and no longer in its trees."""

import re
from collections.abc import Iterator

from quadext.expressions import names, special_functions, sympy_objects
from quadext.expressions.latex_names import TEXT
from quadext.expressions.patterns import regex
from quadext.formats.grammar import latex_tokens, literals
from quadext.formats.source import shown

_LOOSE_EXPONENT = regex(r"(?<![\w.])[0-9]++(?:\.[0-9]*+)? [eE][-+]?[0-9]++(?!\w)")

_ORDER_TERM = regex(r"(?<!\w)O(?:\(\w+(?:\^|\*\*)[0-9]+\)|\[\w+\])")
_CAPITALISED_HEAD = regex(rf"{literals.STRING}|(?<!\w)(N|[A-Z][a-z]\w{{2,}}+)\[")
_BOLD = regex(r"\\mathbf\{([A-Za-z])\}")

_SCRIPT = r"[_^](?:\{(?:[^{}]|\{[^{}]*\})*+\}|[\w*]|\\prime)"
_COMMAND = (
    rf"\\(?:begin\{{array\}}|begin|end|text\w*|math\w+|operatorname|phantom){TEXT}|\\[A-Za-z]+"
)
# SymPy puts braces round the arguments of a user's function, and none round those of its own.
_SPECIAL = regex(
    rf"((?:\\operatorname\{{B\}}|[AB]i|{latex_tokens.LETTER})(?:{_SCRIPT}){{0,2}}+\\left\()"
    rf"|{_COMMAND}"
)
_KNOWN_HEADS = (r"\Gamma\left(", r"\zeta\left(")
_USUALLY_SPECIAL = regex(r"[JYIKHPLTUjy](?:_|\^.*_)|W|[AB]i|\\operatorname")
_RISING = regex(r"(?<![\w^])\{[^{}]*+\}\^\{\\left\(")
_RAISED_CALL = regex(
    rf"((?:{latex_tokens.LETTER})\^(?:\{{[^{{}}]*+\}}|\w)(?:\\left)?\( ?(?:{latex_tokens.LETTER}) ?"
    rf"(?:\\right)?\))|{_COMMAND}"
)
_DIFFERENTIAL = r"(?:d|\\mathrm\{d\})"
_LEIBNIZ = regex(
    rf"\\[dt]?frac\{{{_DIFFERENTIAL}(?:\^\{{?[0-9]\}}?)?(?:\\,)?(?:[^-+{{}}]|\{{[^{{}}]*+\}})++\}}"
    rf"\{{{_DIFFERENTIAL}(?:\\,| )?(?:{latex_tokens.LETTER})(?:\^\{{?[0-9]\}}?)?\}}"
)
_LETTERS = regex(rf"{_COMMAND}|_\{{[^{{}}]*+\}}|[%#][^\n]*|([A-Za-z]{{2,}}+)")
_READ_AS_WORDS = frozenset(
    ("sqrt", "sin", "cos", "tan", "exp", "log", "pi", "Ai", "Bi", "ex", "pt")
)


def notation_warnings(text: str, whole_names: frozenset[str]) -> Iterator[str]:
    """A message for each kind of doubt. `whole_names` are the symbols and calls that were read."""
    if not whole_names:
        return
    for match in _LOOSE_EXPONENT.finditer(text):
        exponent = match[0].partition(" ")[2]
        if re.split("[-+]", exponent)[0] in whole_names:
            yield (
                f"{shown(match[0])} was read as a number and a name, but it may be one number. "
                "Remove the space for the number, or put a * or a comma in its place."
            )
            break
    if "O" in whole_names and (order := _ORDER_TERM.search(text)):
        yield (
            f"{shown(order[0])} was read as your own function, but it may be the error term of a "
            'series. Leave out such a term, or write Function("O")(…) for the function.'
        )
    heads = (h for h in _CAPITALISED_HEAD.findall(text) if h in whole_names)
    if head := next((h for h in heads if h == "N" or _may_be_mathematicas(h)), None):
        yield (
            f"{shown(head)} was read as your own function, but it may be one of Mathematica's that "
            f'quadext does not know. Write its value, or "{head}"[…] for your own.'
        )
    is_latex, has_cells = latex_tokens.is_latex(text), "&" in text
    if is_latex or (has_cells and "\\\\" in text):
        # Outside an environment, an entry with no command is read as plain text.
        words = (w for w in _LETTERS.findall(text) if w in whole_names and _is_no_letter(w))
        if word := next((w for w in words if has_cells or whole_names >= set(w)), None):
            yield (
                f"{shown(word)} was read as one name, but in LaTeX it is a product. Write "
                r"\mathit{…} round a name, or put spaces between the factors."
            )
    if is_latex:
        yield from _about_latex(text, latex_tokens.is_printed_by_sympy(text), whole_names)


def _may_be_mathematicas(head: str) -> bool:
    is_read = head == "Derivative" or head in special_functions.names_in(
        special_functions.MATHEMATICA
    )
    return _is_no_letter(head) and not is_read and not sympy_objects.is_sympy_function(head)


def _is_no_letter(word: str) -> bool:
    return not (names.split_letter(word) or names.read_function(word) or word in names.CONSTANTS)


def _about_latex(text: str, by_sympy: bool, whole_names: frozenset[str]) -> Iterator[str]:
    heads = (head for head in _SPECIAL.findall(text) if head not in _KNOWN_HEADS)
    head = next((h for h in heads if h and (by_sympy or _USUALLY_SPECIAL.match(h))), None)
    if special := head or (by_sympy and (rising := _RISING.search(text)) and rising[0]):
        yield (
            f"{shown(special)} was read as your own function or as a product, but SymPy prints "
            r"special functions so. Write \operatorname{besselj}(0, x) for such a function, or "
            r"\operatorname{J}(x) for your own."
        )
    elif raised := next(filter(None, _RAISED_CALL.findall(text)), None):
        yield (
            f"{shown(raised)} was read as a product, but it may be a function. "
            r"Write f(x)^2 for a power of a function, or \cdot for the product."
        )
    if "d" in whole_names and (leibniz := _LEIBNIZ.search(text)):
        yield (
            f"{shown(leibniz[0])} was read as a quotient with the symbol d, but it may be a "
            r"derivative. Write \frac{d}{dx} f(x) for a derivative, or cancel the d."
        )
    words = (w for w in _LETTERS.findall(text) if w and w not in _READ_AS_WORDS)
    products = (w for w in words if whole_names >= set(w) - {"e"})
    if word := next((w for w in products if by_sympy or _is_like_word(w)), None):
        yield (
            f"{shown(word)} was read as a product of letters, but it may be one name. Write "
            r"\mathit{…} or \operatorname{…} round a name, or put spaces between the factors."
        )
    if bold := set(_BOLD.findall(text)):
        for letter in sorted(bold & set(re.sub(_COMMAND, "", text)))[:1]:
            yield (
                f"The bold {letter} and the plain {letter} were read as one symbol, but they may "
                "be two. Write both alike, or give one of them another name."
            )
    if by_sympy and r"\bar{" in text:
        yield (
            r"\bar was read as the conjugate, but SymPy prints a symbol such as xbar so. "
            r"Write \overline for the conjugate, or \mathit{xbar} for the symbol."
        )


def _is_like_word(letters: str) -> bool:
    """Factors are few, or in the order of the alphabet."""
    if names.read_function(letters) or letters in special_functions.names_in(
        special_functions.SYMPY
    ):
        return len(letters) > 2
    return len(letters) > 3 and letters.islower() and list(letters) != sorted(letters)
