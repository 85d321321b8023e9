"""Telling a title or a row of column names from a first row of entries."""

from __future__ import annotations

import re
from collections.abc import Sequence

from quadext.errors import ParseError
from quadext.expressions import names
from quadext.formats.cells import Cell
from quadext.formats.grammar import read_expression
from quadext.formats.source import Place

HEADER = "header=True (--header)"
NO_HEADER = "header=False (--no-header)"

_NAME_AFTER_COEFFICIENT = re.compile(
    r"0[xX]\w+|[0-9][eE][-+]?[0-9]|[0-9.]j|([^\W\d_]\w*+)(?![(\[])"
)
_OPENING_WORDS = re.compile(r"[\s\"“*=-]*+([^\W\d_]\w*+)(?![(\[])(?: +([^\W\d_]\w*+)(?![(\[]))?")
_LABEL = re.compile(r"[^\W\d_][\w .]*")


def _is_prose(word: str | None) -> bool:
    """Whether the word is more likely English than mathematics."""
    if word is None or len(word) < 3 or names.split_letter(word):
        return False
    return names.is_plain(word) and word not in names.CONSTANTS


def symbols_in(text: str) -> set[str]:
    """The names in the text, other than functions and constants."""
    words = {names.read_name(word) for word in _NAME_AFTER_COEFFICIENT.findall(text) if word}
    return {w for w in words - names.CONSTANTS if not names.RUN_ON_ROOT.fullmatch(w)}


def reads_like_title(line: str, symbols_below: set[str]) -> bool:
    """Whether the line opens with a word that is no symbol of the matrix, or ends in a colon."""
    opening = _OPENING_WORDS.match(line)
    if opening is None:
        return False
    prose = [word for word in opening.groups() if _is_prose(word)]
    return line.rstrip().endswith(":") or (bool(prose) and symbols_below.isdisjoint(prose))


def is_expression(text: str) -> bool:
    try:
        read_expression(text, Place(text))
    except ParseError:
        return False
    return True


def is_header(row: Sequence[Cell], symbols_below: set[str], whole: Place) -> bool:
    """Whether the first row names the columns. It is an error if it could also hold symbols."""
    labels = row if row[0].text else row[1:]
    wordy = {cell.text for cell in labels if reads_like_title(cell.text, symbols_below)}
    if not labels or not all(c.text in wordy or _LABEL.fullmatch(c.text) for c in labels):
        return False
    if not all(map(is_expression, wordy)):
        return True
    symbols = symbols_in(" ".join(cell.text for cell in labels))
    if not symbols or not symbols.isdisjoint(symbols_below) or (symbols_below and not wordy):
        return False
    raise whole.error(
        "The first row could name the columns or hold symbols. "
        f"Skip it with {HEADER}, or keep it with {NO_HEADER}.",
        labels[0].offset,
    )
