"""Paragraphs of prose and mathematics, as text, as Markdown for Jupyter, and as LaTeX.

Prose is always the library's own. Whatever a user named reaches a page as `Math`, already escaped.
"""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from quadext.expressions.latex_names import for_every_engine
from quadext.expressions.names import GREEK_WORDS
from quadext.teaching.formulas import Math

_TEXT_WIDTH = 96
_MOST_INDENTS = 4
_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
"""


class Paragraph(NamedTuple):
    level: int
    """How far down the tower it is."""
    pieces: Sequence[str | Math]
    lead: str = ""
    """Its opening words, in bold."""
    kind: Literal["prose", "title", "display"] = "prose"


def _joined(paragraph: Paragraph, math: Callable[[Math], str]) -> str:
    return "".join(math(p) if isinstance(p, Math) else p for p in paragraph.pieces)


def _typeset(paragraph: Paragraph, enclosed: Callable[[Math, str], str]) -> str:
    """On one line: the line ends in prose are only for a terminal."""
    prefix = r"\displaystyle " if paragraph.kind == "display" else ""
    return _joined(paragraph, lambda math: enclosed(math, prefix)).replace("\n", " ")


def as_text(paragraphs: Sequence[Paragraph]) -> str:
    blocks: list[str] = []
    for paragraph in paragraphs:
        margin = "│ " * paragraph.level
        if paragraph.kind == "display":
            lines = ["  " + line for line in _joined(paragraph, repr).split("\n")]
        else:
            # No line ends inside a formula.
            body = _joined(paragraph, lambda math: math.text.replace(" ", "\0"))
            width = max(_TEXT_WIDTH - len(margin), 40)
            words = f"{paragraph.lead} {body}".strip()
            wrap = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False).wrap
            lines = [line.replace("\0", " ") for part in words.split("\n") for line in wrap(part)]
            if blocks and (paragraph.lead or paragraph.kind == "title"):
                lines.insert(0, "")
        blocks += [(margin + line).rstrip() for line in lines]
    return "\n".join(blocks)


def inline(math: Math, prefix: str = "") -> str:
    """Mathematics between dollar signs, with no character that would end it in Markdown."""
    return f"${prefix}{for_every_engine(math.latex).strip()}$"


def as_markdown(paragraphs: Sequence[Paragraph]) -> str:
    lines: list[str] = []
    previous = 0
    for paragraph in paragraphs:
        body = _typeset(paragraph, inline)
        if paragraph.lead:
            body = f"**{paragraph.lead}** {body}"
        if paragraph.kind == "title" and not paragraph.level:
            body = "#### " + body
        # A quotation ends only at a line with fewer marks, which keeps two calls apart.
        shared = min(previous, paragraph.level - (paragraph.kind == "title"))
        lines += [">" * shared, (">" * paragraph.level + " " + body).lstrip()]
        previous = paragraph.level
    return "\n".join(lines[1:])


def as_latex(paragraphs: Sequence[Paragraph], standalone: bool) -> str:
    blocks = []
    for index, paragraph in enumerate(paragraphs):
        body = _typeset(paragraph, lambda math, prefix: f"${prefix}{math.latex}$")
        if paragraph.lead:
            body = rf"\textbf{{{paragraph.lead}}} {body}"
        if paragraph.kind == "title" and not paragraph.level:
            body = rf"\Large {body}"
        margin = rf"\leftskip={min(paragraph.level, _MOST_INDENTS)}em "
        # A value stays with its sentence. A run of values may break, or it would leave the page.
        is_tied = paragraph.kind == "display" and paragraphs[index - 1].kind != "display"
        glue = r"\nopagebreak " if is_tied else ""
        blocks.append(rf"{{{glue}{margin}{body}\par}}")
    text = re.sub(r"[^\x00-\x7f]|\\symbol\{[0-9]+\}", _in_ascii, "\n".join(blocks)) + "\n"
    text = text.replace(r"\textquotedbl{}", r"\texttt{\char34}")  # Not in the default font.
    return f"{_PREAMBLE}\\begin{{document}}\n{text}\\end{{document}}\n" if standalone else text


_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308", "`'^~\"", strict=True))


def _in_ascii(match: re.Match[str]) -> str:
    """A character of a user's name, in a form that pdfLaTeX has a glyph for."""
    character = match[0] if len(match[0]) == 1 else chr(int(match[0][8:-1]))
    if character in GREEK_WORDS:
        return rf"\ensuremath{{\{GREEK_WORDS[character]}}}"
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return rf"\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"[U+{ord(character):04X}]"
