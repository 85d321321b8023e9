"""The lines of a text that start outside all brackets, with what stands between them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from quadext.expressions.patterns import regex
from quadext.formats.grammar.tokens import MATRIX_WORD
from quadext.formats.rows import Options
from quadext.formats.tables import empty_cells
from quadext.formats.tables.lines_and_cells import significant_lines

_LATEX_PADDING = r"(?:[$\s]|\\\[|\\q?quad|\\left[(\[]){0,20}+"
ASSIGNMENT = regex(
    rf"\s*+{_LATEX_PADDING}"
    r"(?P<name>Out\[[0-9]+\]|[%\\]?\w[\w{}^.-]{0,60}+(?:\(:,:,[0-9]+\))?)(?: *+:?=|(?<=\]):)"
)
WHOLE_MATRIX = regex(
    r"\s*+(?:\[\s*+\[|\{\s*+\{|\[[^\[\];]*+(?:;|$)"
    rf"|(?:\w{{1,9}}\.)?{MATRIX_WORD}[(\[]"
    rf"|{_LATEX_PADDING}\\begin\{{(?:\w*matrix|array))"
)
"""The start of a matrix with brackets round all its rows."""

_NEXT_STATEMENT = regex(
    rf"[\])}}]['$~]{{0,2}}+[ ,;]*+(?={ASSIGNMENT.pattern}|{WHOLE_MATRIX.pattern})"
)
_ENVIRONMENT = regex(r"\\(begin|end)\{(?:\w*matrix|array)")
_DISPLAY_MARK = regex(r"\\\[(?:[A-Za-z]++\])?|\\\]")
_STRING = regex(r'"[^"]*+"')
_STRUCTURE = str.maketrans(dict.fromkeys("()[]{};=", "_"))
_COMMENT = regex(r'^[ \t"]*+[#%]++(.*)', re.MULTILINE)


class Statement(NamedTuple):
    text: str
    """Its first line, or its share of that line in ``A = [1 2]; B = [3 4]``."""
    offset: int
    gap: int
    """The blank lines above it."""
    comment: str | None
    """The last line of the comment above it."""


def statements(text: str, options: Options) -> Iterator[Statement]:
    depth = next_line = skipped = 0
    for line, offset in significant_lines(text):
        if empty_cells.is_skipped(line, options):
            skipped += bool(options.skip_empty)
            continue
        above = text[next_line:offset]
        comments = _COMMENT.findall(above)
        gap = above.count("\n") - len(comments) - skipped
        comment = comments[-1].strip() if comments else None
        next_line, skipped = text.find("\n", offset) + 1, 0
        line = _STRING.sub(lambda string: string[0].translate(_STRUCTURE), line)
        starts = []
        cuts = [0, *(match.end() for match in _NEXT_STATEMENT.finditer(line)), len(line)]
        for start, end in pairwise(cuts):
            if not depth:
                starts.append(start)
            depth = max(depth + _opened(line[start:end]), 0)
        for start, end in pairwise([*starts, len(line)]):
            yield Statement(line[start:end], offset + start, gap, comment)
            gap, comment = 0, None


def _opened(text: str) -> int:
    """How many more brackets and matrix environments begin in the text than end."""
    text = _DISPLAY_MARK.sub("", text)
    brackets = sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
    return brackets + sum(1 if word == "begin" else -1 for word in _ENVIRONMENT.findall(text))
