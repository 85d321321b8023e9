"""Cutting a line of a table into cells. Separators inside quotes or brackets do not count."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from quadext.expressions.patterns import regex
from quadext.formats.grammar.literals import DECIMAL

SPREADSHEET_ERROR = r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|#{2,}+(?=[,;\t]))"

_QUOTED = r'"(?:[^"]|"")*+"|“[^”]*+”?'
_COMMENT = regex(rf"(?!{SPREADSHEET_ERROR})#")
_SLOTS = r"Root\[[^&\]]*+"  # In Mathematica, # is the unknown.
_BEFORE_COMMENT = regex(rf"(?:{_QUOTED}|{SPREADSHEET_ERROR}|{_SLOTS}|[^#])*+")
_PERCENT_COMMENT = regex(r"\s*+%(?![^\s%])")
_LINE = regex(r"[^\n]+")
_QUOTED_CELL = regex(r'=?"((?:[^"]|"")*+)"|“([^”]*+)”|\'([^\']*+)\'')
_NUMBER = regex(DECIMAL)
_OPERATORS = "+-−–*/^·×÷√"
# A space that does not break stays inside a number, where it groups the digits.
_SPACE = r"(?!(?<=[0-9])[\u00a0\u202f\u2009][0-9]{3}(?![0-9]))\s+"


class Line(NamedTuple):
    text: str
    offset: int


class Cell(NamedTuple):
    text: str
    offset: int


Table: TypeAlias = list[list[Cell]]


def significant_lines(text: str) -> Iterator[Line]:
    """The lines that have more than space and a comment, without the comment."""
    for match in _LINE.finditer(text):
        line = match[0]
        if "#" in line:
            kept = _BEFORE_COMMENT.match(line)
            assert kept is not None
            line = "" if _COMMENT.match(line.lstrip().removeprefix('"')) else kept[0]
        if line and not line.isspace() and not _PERCENT_COMMENT.match(line):
            yield Line(line, match.start())


@cache
def _landmarks(delimiter: str) -> re.Pattern[str]:
    separator = _SPACE if delimiter == " " else re.escape(delimiter)
    return re.compile(rf"{_QUOTED}|(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<cut>{separator})")


def _spans(text: str, delimiter: str) -> Iterator[tuple[int, int]]:
    start = depth = 0
    for match in _landmarks(delimiter).finditer(text):
        if match.lastgroup == "open":
            depth += 1
        elif match.lastgroup == "close":
            depth = max(depth - 1, 0)
        elif match.lastgroup == "cut" and not depth:
            yield start, match.start()
            start = match.end()
    yield start, len(text)


def _joined_at_operators(text: str, spans: Iterator[tuple[int, int]]) -> list[tuple[int, int]]:
    """Keep ``1 + x`` together, but leave ``1 -x`` apart, as MATLAB does."""
    joined: list[tuple[int, int]] = []
    previous = 0, 0
    for start, end in spans:
        if start == end:
            continue
        continues = _is_exponent(text, previous, start)
        previous = start, end
        binary = text[start] in "*/^·×÷" or (end - start == 1 and text[start] in "+-−–")
        if joined and (binary or continues or text[joined[-1][1] - 1] in _OPERATORS):
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _is_exponent(text: str, before: tuple[int, int], start: int) -> bool:
    """Whether the number before goes on here, as in PARI's ``1.5000 E-5``."""
    if text[start] != "E":
        return False
    number = _NUMBER.match(text, before[0] + len(text[slice(*before)].rstrip("0123456789.")))
    return number is not None and number.end() > start


def has_separator(line: Line, delimiter: str) -> bool:
    return delimiter in line.text and next(_spans(line.text, delimiter))[1] < len(line.text)


def pieces(line: Line, delimiter: str) -> list[Line]:
    """The parts between separators, as they stand."""
    spans = _spans(line.text, delimiter)
    kept = _joined_at_operators(line.text, spans) if delimiter == " " else spans
    return [Line(line.text[start:end], line.offset + start) for start, end in kept]


def split(line: Line, delimiter: str) -> list[Cell]:
    """The cells, without their padding and quotes."""
    return [_cell(*piece) for piece in pieces(line, delimiter)]


def _cell(text: str, offset: int) -> Cell:
    bare = text.strip()
    if bare:
        offset += text.index(bare[0])
    if bare[-1:] in "\"”'" and (quoted := _QUOTED_CELL.fullmatch(bare)):
        group = quoted.lastindex or 1
        inside = quoted[group]
        padding = len(inside) - len(inside.lstrip())
        return Cell(inside.strip().replace('""', '"'), offset + quoted.start(group) + padding)
    return Cell(bare, offset)


def texts_of(cells: Iterable[Cell]) -> list[str]:
    return [cell.text for cell in cells]


def filled_texts(cells: Iterable[Cell]) -> list[str]:
    return [cell.text for cell in cells if cell.text]
