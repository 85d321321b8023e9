r"""The scanner for LaTeX, where each letter is a name and commands stand for signs.

It adds the kinds ``frac``, ``sqrt``, ``overline``, ``operator`` (a function such as ``\cos``),
``begin``, ``end``, ``\\`` and ``|)`` (the closing bar of an absolute value).
"""

from __future__ import annotations

import re

from quadext.expressions import names
from quadext.expressions.latex import ESCAPES, usual_spelling
from quadext.expressions.tree import Symbol
from quadext.formats import literals
from quadext.formats.source import Place, shown
from quadext.formats.tokens import LAST_PATTERNS, SHARED_PATTERNS, SHORTENED, Tokens, named

_SIZE = r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])"
_SKIPPED = (
    r"\s+|[%#][^\n]*|[$~]|\\[,;:! \n\[\]()]|\\(?:left|right)\."
    r"|\\(?:q?quad|displaystyle|textstyle|hline)(?![A-Za-z])|\\phantom\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:equation|displaymath|math|align|gather)\*?\}"
)
_TEXT = r"\{(?:[^{}\\]|\\[A-Za-z]+\{[0-9]*\}|\\.)*+\}"
_UPRIGHT = rf"\\(?:text|textrm|mathrm|mathit|mathbf){_TEXT}"
_VARIANT_LETTERS = ("varepsilon", "vartheta", "varphi", "varrho")
_GREEK = rf"\\(?:{'|'.join((*names.GREEK, *_VARIANT_LETTERS))})(?![A-Za-z])"
_LETTER = rf"{_GREEK}|[^\W\d_]"
_INDEX = r"(?:\{\})?_(?:\{ *[A-Za-z0-9]+ *\}|[0-9]+|[A-Za-z])"
_LATEX = re.compile(
    rf"(?:{_SKIPPED})*+(?:{SHARED_PATTERNS}"
    rf"|(?P<begin>(?:(?:{_SIZE})?[(\[]\s*)?\\begin\{{[A-Za-z*]+\}})"
    r"|(?P<surd>\\sqrt\{[0-9]{1,9}\})|(?P<end>\\end\{[A-Za-z*]+\})"
    r"|(?P<row>\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr(?![A-Za-z]))"
    rf"|(?P<bar>\\right\||\\rvert)|(?P<sized>{_SIZE} *(?:[()\[\]|]|\\[{{}}]))"
    rf"|(?P<typewriter>\\mathtt\{{(?:{literals.BASED})\}})"
    rf"|(?P<operator>\\operatorname\{{(?:[A-Za-z0-9]+|{_UPRIGHT})\}})"
    rf"|(?P<upright>{_UPRIGHT})|(?P<ordinary>\\mathord\{{(?:[IiE]|{_UPRIGHT})\}})"
    r"|(?P<word>(?:sqrt|sin|cos|tan|exp|log)(?=\()|pi(?![A-Za-z]))"
    rf"|(?P<name>(?:\\mathord\{{{_GREEK}\}}|{_LETTER})(?:{_INDEX})?)"
    rf"|(?P<command>\\[A-Za-z]+)|{LAST_PATTERNS})"
)
_NAME_PARTS = re.compile(r"(\\mathord\{)?(\\?[^\W_]+)\}?(?:(\{\})?_\{? *(\w+))?")
_UNESCAPES = {escape: character for character, escape in ESCAPES.items()}
_ESCAPE = re.compile("|".join(map(re.escape, _UNESCAPES)) + r"|\\symbol\{([0-9]{1,7})\}")
_COMMANDS = {
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), "frac"),
    **dict.fromkeys(("cdot", "times", "ast"), "*"),
    **dict.fromkeys(("overline", "bar"), "overline"),
    "sqrt": "sqrt",
    "div": "/",
    "lvert": "|",
}
_UPRIGHT_CONSTANTS = {r"\mathrm{i}": "I", r"\mathrm{e}": "E"}
_SIGN_OF_LATEX = re.compile(
    r""""(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|#[^\n]*|(\\[A-Za-z]|[_^]\{)"""
)


def scan(text: str, place: Place, start: int = 0) -> Tokens:
    """The tokens of the text, read as LaTeX if it has a command or a braced script."""
    latex = ("\\" in text or "{" in text) and any(
        match[1] for match in _SIGN_OF_LATEX.finditer(text, start)
    )
    return (LatexTokens if latex else Tokens)(text, place, start)


class LatexTokens(Tokens):
    latex = True
    pattern = _LATEX

    def classify(self, group: str) -> None:
        word = self.word
        if group in ("begin", "end"):
            self.kind = group
        elif group in ("row", "bar"):
            self.kind = "\\\\" if group == "row" else "|)"
        elif group == "sized":
            self.kind = {"{": "(", "}": ")"}.get(word[-1], word[-1])
        elif group == "typewriter":
            self.kind, self.tree = "tree", literals.based(_argument(word))
        elif group == "operator":
            head = _argument(word)
            self.kind = group
            self.word = _text(head) if "\\" in head else names.read_function(head) or head
        elif group == "upright":
            self.kind, self.tree = "tree", Symbol(_UPRIGHT_CONSTANTS.get(word) or _text(word))
        elif group == "ordinary":
            inside = _argument(word)
            self.kind, self.tree = "tree", named(_text(inside) if "\\" in inside else inside)
        elif group == "name":
            self.kind, self.tree = "tree", Symbol(_name(word))
        elif group == "command":
            self._command(word[1:])
        else:
            super().classify(group)

    def _command(self, command: str) -> None:
        if command in _COMMANDS:
            self.kind = _COMMANDS[command]
        elif command in ("pi", "imath"):
            self.kind, self.tree = "tree", Symbol("pi" if command == "pi" else "I")
        elif function := names.read_function(command):
            self.kind, self.word = "operator", function
        elif command.endswith("dots"):
            raise self.error(SHORTENED)
        else:
            raise self.error(f"The LaTeX command \\{shown(command)[1:-1]} is not supported.")


def _argument(command: str) -> str:
    return command[command.index("{") + 1 : -1]


def _text(command: str) -> str:
    def character(match: re.Match[str]) -> str:
        return _UNESCAPES.get(match[0]) or chr(min(int(match[1]), 0x10FFFF))

    return _ESCAPE.sub(character, _argument(command))


def _name(written: str) -> str:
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
