r"""Names of any spelling in LaTeX, and back.

A name that is no letter is written as ``\text{…}``, with LaTeX's own escapes. MathJax shows those
escapes as they stand, and pdfLaTeX has few letters beyond ASCII, so `for_every_engine` then moves
each such character out of text mode.
"""

import re
import unicodedata

from quadext.expressions import names
from quadext.expressions.patterns import regex

ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
}
"""Characters that must not reach LaTeX, or the page around it, as themselves."""

TEXT = r"\{(?:[^{}\\]|\\[A-Za-z]+\{[0-9]*\}|\\.)*+\}"
"""The argument of a command for text."""

_OTHER_LETTERS = "pi Pi varphi vartheta varrho varsigma varpi hbar ell partial infty"
_IN_MATH = {
    **{letter: rf"{{\{word}}}" for word, letter in names.GREEK.items()},
    **{c: rf"{{\{word}}}" for c, word in zip("πΠϕϑϱςϖℏℓ∂∞", _OTHER_LETTERS.split(), strict=True)},
    **{character: rf"{{\{character}}}" for character in "#%&_{}"},
    **{digit: f"{{{{}}_{value}}}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"{{{{}}^{value}}}" for value, digit in enumerate(names.SUPERSCRIPTS)},
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "|": r"{\vert}",
    "<": r"{\prec}",  # A web page would act on the sign itself.
    ">": r"{\succ}",
    "′": r"{{}^\prime}",
    '"': r"{{}^{\prime\prime}}",
}
_FROM_MATH = {command: character for character, command in _IN_MATH.items()}
_PIECE = rf"\\text{TEXT}|{'|'.join(map(re.escape, _FROM_MATH))}|[A-Za-z]"
SPELLED = rf"\\mathord\{{(?:{_PIECE})++\}}"
"""A name that is spelled out piece by piece."""

_UNESCAPES = {escape: character for character, escape in ESCAPES.items()}
_ESCAPE = regex(
    "|".join(map(re.escape, _UNESCAPES)) + r"|\\symbol\{([0-9]{1,7})\}|\[U\+([0-9A-F]{4,6})\]"
)
_SUBSCRIPTED = regex(r"([^\W\d_]+)_([A-Za-z0-9]+)")
_LACKING_ACCENT = "\N{COMBINING OGONEK}"


def usual_spelling(command: str) -> tuple[str, str]:
    r"""The letter and the joiner that plain LaTeX stands for: ``R_1``, ``omega_1``, but ``ξ1``.

    ``ω`` and ``omega``, or ``R1`` and ``R_1``, look alike once typeset. To keep them apart, the
    other letter is wrapped in ``\mathord`` and the other joiner is an empty group.
    """
    return ("ξ", "") if command == "xi" else (command, "_")


def as_text(name: str) -> str:
    escaped = (ESCAPES.get(c, c) if c.isprintable() else rf"\symbol{{{ord(c)}}}" for c in name)
    return r"\text{" + "".join(escaped).replace("[U+", r"\symbol{91}U+") + "}"


def typeset(name: str) -> str:
    r"""A letter with its index, as in ``R_{1}`` or ``k_{B}``, or else text."""
    subscripted = _SUBSCRIPTED.fullmatch(name)
    parts = names.split_letter(name)
    if parts is None and subscripted and names.split_letter(subscripted[1]):
        index = subscripted[2]
        return f"{typeset(subscripted[1])}_{{{index}}}"
    if parts is None:
        return as_text(name)
    letter, joiner, index = parts
    command = names.GREEK_WORDS.get(letter, letter)
    usual_letter, usual_joiner = usual_spelling(command)
    text = "\\" + command if command in names.GREEK else command
    if letter != usual_letter:
        text = rf"\mathord{{{text}}}"
    return f"{text}{'' if joiner == usual_joiner else '{}'}_{{{index}}}" if index else text


def from_text(command: str) -> str:
    r"""The characters that a command such as ``\text{…}`` holds."""

    def character(match: re.Match[str]) -> str:
        code = int(match[1] or 0) or int(match[2] or "0", 16)
        return _UNESCAPES.get(match[0]) or chr(min(code, 0x10FFFF))

    return _ESCAPE.sub(character, command[command.index("{") + 1 : -1])


def from_spelled(command: str) -> str:
    """The name that a match of `SPELLED` stands for."""
    pieces = re.findall(_PIECE, command[command.index("{") + 1 : -1])
    return "".join(from_text(p) if p[0] == "\\" else _FROM_MATH.get(p, p) for p in pieces)


def for_every_engine(latex: str) -> str:
    r"""The same LaTeX, with names that both pdfLaTeX and MathJax show as they are.

    >>> print(for_every_engine(as_text("x₁") + as_text("a<b")))
    \mathord{x{{}_1}}\mathord{a{\prec}b}
    """
    return re.sub(rf"(\\mathord\{{)?(\\text{TEXT})(?(1)\}})", _outside_text, latex)


def _outside_text(match: re.Match[str]) -> str:
    name = from_text(match[2])
    runs = [run for run in re.split(f"([{re.escape(''.join(_IN_MATH))}])", name) if run]
    if not any(run in _IN_MATH for run in runs):
        return match[0].replace(match[2], _plain_text(name), 1)
    pieces = (
        _IN_MATH.get(run) or (run if re.fullmatch("[A-Za-z]", run) else _plain_text(run))
        for run in runs
    )
    return rf"\mathord{{{''.join(pieces)}}}"


def _plain_text(text: str) -> str:
    """A character that one engine lacks, or that a web page would act on, is its code point."""
    shown = (
        c if _has_glyph(c) and not text.startswith("[U+", k) else f"[U+{ord(c):04X}]"
        for k, c in enumerate(text)
    )
    return rf"\text{{{''.join(shown)}}}"


def _has_glyph(character: str) -> bool:
    if character.isascii():
        return character.isprintable() and character not in "$`"
    parts = unicodedata.normalize("NFD", character)
    is_accented = character <= "ž" and parts[0].isascii() and _LACKING_ACCENT not in parts
    return is_accented or character in "ßæÆøØœŒłŁ"
