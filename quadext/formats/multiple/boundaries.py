"""Where one matrix in a text ends and the next begins."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from quadext.expressions.patterns import regex
from quadext.formats.grammar.tokens import MATRIX_WORD
from quadext.formats.rows import Options, Rows
from quadext.formats.tables import borders, empty_cells, headers
from quadext.formats.tables.lines_and_cells import significant_lines

Reader: TypeAlias = Callable[[str, Options], Rows]

_LATEX_PADDING = r"(?:[$\s]|\\\[|\\q?quad|\\left[(\[]){0,20}+"
_ASSIGNMENT = regex(
    rf"\s*+{_LATEX_PADDING}"
    r"(?P<name>Out\[[0-9]+\]|[%\\]?\w[\w{}^.-]{0,60}+(?:\(:,:,[0-9]+\))?)(?: *+:?=|(?<=\]):)"
)
# The start of a matrix with brackets round all its rows.
_WHOLE_MATRIX = regex(
    r"\s*+(?:\[\s*+\[|\{\s*+\{|\[[^\[\];]*+(?:;|$)"
    rf"|(?:\w{{1,9}}\.)?{MATRIX_WORD}[(\[]"
    rf"|{_LATEX_PADDING}\\begin\{{(?:\w*matrix|array))"
)
_NEXT_STATEMENT = regex(
    rf"[\])}}]['$~]{{0,2}}+[ ,;]*+(?={_ASSIGNMENT.pattern}|{_WHOLE_MATRIX.pattern})"
)
_ENVIRONMENT = regex(r"\\(begin|end)\{(?:\w*matrix|array)")
_DISPLAY_MARK = regex(r"\\\[(?:[A-Za-z]++\])?|\\\]")
_STRING = regex(r'"[^"]*+"')
_STRUCTURE = str.maketrans(dict.fromkeys("()[]{};=", "_"))
_COMMENT = regex(r'^[ \t"]*+[#%]++(.*)', re.MULTILINE)
_R_NAME = regex(r"(?:\$(?P<name>[\w.]++)|, , [0-9]++|\[\[[0-9]++\]\])\s*+$")
_FIRST_ROW = regex(r"\s*+(?:[⎡⎛]|\[,1\])")
_NUMBER_CELL = regex(r"[,;\t|] *+[-−]?[0-9]|^\W*+[0-9]++(?![x×])")
_SEVERAL_CELLS = regex(r"[,;\t|] *+[^\s,;|]")
_PROMPT = ">"


class Section(NamedTuple):
    name: str | None
    offset: int
    read: Callable[[Options], Rows]


class _Statement(NamedTuple):
    text: str
    """Its first line, or its share of that line in ``A = [1 2]; B = [3 4]``."""
    offset: int
    gap: int
    """The blank lines above it."""
    comment: str | None
    """The last line of the comment above it."""


@dataclass
class _Span:
    offset: int
    start: int
    """Where reading starts, after any name."""
    name: str | None = None
    has_entries: bool = False
    is_bracketed: bool = False


def find(text: str, options: Options, read: Reader) -> list[Section]:
    """The matrices, cut at names, at captions, and at gaps wider than those between rows."""
    found = list(_statements(text, options))
    lines = ["", *(statement.text for statement in found), ""]
    gaps = [(_introduces(a.text), b.gap) for a, b in pairwise(found)]
    usual_gap = min(gaps, default=(False, 0))[1]  # Between rows, if any two follow each other.
    commented = [statement.comment is not None for statement in found]
    comments_are_names = any(commented[:1]) and not all(commented)
    is_r = borders.is_printed_by_r(text)
    spans = [span := _Span(0, 0)]
    for index, (line, offset, gap, comment) in enumerate(found):
        above, below, end = lines[index], lines[index + 2], offset + len(line)
        naming = _ASSIGNMENT.match(line) or (_R_NAME.match(line) if is_r else None)
        rest = line[naming.end() :].strip() if naming else line
        is_whole = _WHOLE_MATRIX.match(rest) is not None
        apart = gap > usual_gap or (comments_are_names and comment is not None)
        among_rows = span.has_entries and not apart and not span.is_bracketed
        is_caption = not naming and not is_whole and _is_caption(line, above, below, among_rows)
        begins = (
            apart
            or is_caption
            or _FIRST_ROW.match(line)
            or (span.is_bracketed and (is_whole or line.lstrip().startswith(("[", "{"))))
            or (index > 1 and line == lines[1] and _is_heading(line, below, options))
        )
        if naming or (begins and span.has_entries and not above.rstrip().endswith(tuple("*·×"))):
            spans.append(span := _Span(offset, offset))
        if span.has_entries:
            continue
        if naming:
            span.name, span.start = naming["name"], offset + naming.end()
        elif is_caption and not _SEVERAL_CELLS.search(line):
            span.name = span.name or line.strip(' \t,;:">')
            if options.header is None and _is_only_a_name(line, below):
                span.start = end
        span.name = span.name or comment or None
        is_header = options.header and not index and not is_whole
        span.has_entries = bool(rest) and not is_caption and not is_header
        span.is_bracketed = is_whole
    ends = [span.offset for span in spans[1:]] + [len(text)]
    return [
        Section(span.name, span.offset, partial(_read_between, text, span.start, end, read))
        for span, end in zip(spans, ends, strict=True)
        if span.has_entries
    ]


def _statements(text: str, options: Options) -> Iterator[_Statement]:
    """The lines that start outside all brackets, with what stands between them."""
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
            yield _Statement(line[start:end], offset + start, gap, comment)
            gap, comment = 0, None


def _opened(text: str) -> int:
    """How many more brackets and matrix environments begin in the text than end."""
    text = _DISPLAY_MARK.sub("", text)
    brackets = sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
    return brackets + sum(1 if word == "begin" else -1 for word in _ENVIRONMENT.findall(text))


def _read_between(text: str, start: int, end: int, read: Reader, options: Options) -> Rows:
    """With blanks for what comes before, so that every entry keeps its line and column."""
    column = start - text.rfind("\n", 0, start) - 1
    return read("\n" * text.count("\n", 0, start) + " " * column + text[start:end], options)


def _introduces(line: str) -> bool:
    return _ASSIGNMENT.match(line) is not None or headers.reads_like_title(line)


def _is_heading(line: str, below: str, options: Options) -> bool:
    """Whether the first line, when it comes again, heads another table. A row of bits does not."""
    if options.header:
        return re.search(r"[^\W01]", line) is not None
    has_names = not _NUMBER_CELL.search(line) and bool(headers.symbols_in(line))
    return has_names and bool(below) and not headers.symbols_in(below)


def _is_caption(line: str, above: str, below: str, among_rows: bool) -> bool:
    """Whether these are words above a matrix, and not a row of symbols."""
    if line.startswith(_PROMPT):
        return True
    if not below or _NUMBER_CELL.search(line):
        return False
    if headers.reads_like_title(line):
        return not among_rows or not headers.symbols_in(f"{above} {below}")
    if line.strip().isidentifier():
        return len(re.findall(r"[^\s,;]+", below)) > 1 and not re.search(r"\s[-+*/]\s", below)
    return False


def _is_only_a_name(caption: str, below: str) -> bool:
    return caption.startswith(_PROMPT) or len(caption.split()) == 1 or not headers.symbols_in(below)
