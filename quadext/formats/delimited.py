"""Rows of text with separators, as typed or as saved from a spreadsheet."""

from __future__ import annotations

import re
from itertools import chain

from quadext.errors import ParseError
from quadext.expressions.tree import Expr
from quadext.formats import headings
from quadext.formats.cells import Cell, empty_cell, find_decimal_mark, read_cell
from quadext.formats.rows import Options, Rows, check_size
from quadext.formats.source import Place, option
from quadext.formats.splitting import Line, has_separator, pieces, split

_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_ONLY_SEPARATORS = re.compile(r'[\s,;"]*')
_SPACED_NUMBERS = re.compile(r"[0-9] +[-−+]?[0-9]")
_COMMA_BETWEEN_DIGITS = re.compile(r"(?<=[0-9]),[0-9]")
_PADDED_WITH_ZERO = re.compile(r"(?<=[0-9]),0[0-9]")
_COMMA_BEFORE_GAP = re.compile(r",\s|,$")
_MOST_TITLE_LINES = 5


def read_delimited(lines: list[Line], whole: Place, options: Options) -> Rows:
    if hint := _EXCEL_HINT.fullmatch(lines[0].text):
        lines, options = lines[1:], options._replace(delimiter=options.delimiter or hint[1])
    if options.empty is None:
        lines = [line for line in lines if not _ONLY_SEPARATORS.fullmatch(line.text)]
    if not lines:
        raise no_matrix()
    if len(lines) == 1 and options.delimiter != ";":
        lines = _rows_of_one_line(lines[0], whole, options)
    delimiter = options.delimiter or _find_delimiter(lines, whole, options.decimal)
    table = _without_headings(lines, delimiter, whole, options)
    if options.empty is None:
        table = _without_margins(table)
    mark = options.decimal or find_decimal_mark(chain(*table), whole, delimiter == ";")
    rows = Rows()
    known: dict[str, Expr] = {}
    advice = (
        f" Cells were cut at {'spaces' if delimiter == ' ' else repr(delimiter)}; "
        "delimiter= (--delimiter) and decimal= (--decimal) change that."
    )
    if options.header is None:
        advice += f" Skip a title with {headings.HEADER}."
    for cells in table:
        row = []
        for text, offset in cells:
            if not text:
                row.append(empty_cell(options, whole.moved(offset)))
                continue
            if text not in known:
                known[text] = read_cell(text, whole.moved(offset), mark)
            row.append(known[text])
        rows.add(row, whole.moved(cells[0].offset), advice)
    return rows


def no_matrix() -> ParseError:
    return ParseError("The text holds no matrix. Write one as in [[1, 2], [3, 4]].")


def _rows_of_one_line(line: Line, whole: Place, options: Options) -> list[Line]:
    """``1, 2; 3, 4`` and ``1 2; 3 4`` are two rows, but ``1; 2`` is one."""
    parts = [part for part in pieces(line, ";") if part.text.strip()]
    inner = "," if options.decimal != "," and has_separator(line, ",") else " "
    if len(parts) < 2 or all(len(pieces(part, inner)) == 1 for part in parts):
        return [line]
    undecided = options.decimal is None and options.delimiter is None
    if undecided and inner == "," and all(_could_be_one_number(part) for part in parts):
        raise _comma_in_doubt(whole, line.offset + line.text.index(","))
    return parts


def _could_be_one_number(part: Line) -> bool:
    return part.text.count(",") == len(_COMMA_BETWEEN_DIGITS.findall(part.text)) <= 1


def _comma_in_doubt(whole: Place, offset: int) -> ParseError:
    return whole.error(
        "This comma could separate two entries or be part of a number. "
        f"Name the decimal mark with {option('decimal', ',')} or {option('decimal', '.')}.",
        offset,
    )


def _find_delimiter(lines: list[Line], whole: Place, decimal: str | None) -> str:
    """The separator of the last line, which is the one least likely to be a title."""
    last = lines[-1]
    inside = Line(last.text.strip(), 0)
    if has_separator(inside, ";"):
        return ";"
    commas = decimal != "," and has_separator(inside, ",")
    if has_separator(inside, "\t") and not (commas and _COMMA_BEFORE_GAP.search(inside.text)):
        return "\t"
    if not commas:
        for delimiter in "\t" if decimal == "," else "\t,":
            if len(lines) > 1 and all(has_separator(line, delimiter) for line in lines[-3:-1]):
                if not headings.reads_like_title(lines[-2].text, set()):
                    return delimiter
        return " "
    if decimal is None:
        for line in lines[-_MOST_TITLE_LINES:]:
            if '"' in line.text or headings.reads_like_title(line.text, set()):
                continue
            spaced = _SPACED_NUMBERS.search(line.text) and not _COMMA_BEFORE_GAP.search(line.text)
            pattern = _COMMA_BETWEEN_DIGITS if spaced else _PADDED_WITH_ZERO
            if comma := pattern.search(line.text):
                raise _comma_in_doubt(whole, line.offset + comma.start())
    return ","


def _without_headings(
    lines: list[Line], delimiter: str, whole: Place, options: Options
) -> list[list[Cell]]:
    table = []
    entries = 0
    for line in lines:
        table.append(split(line, delimiter))
        entries += len(table[-1])
        check_size(entries, 1)
    if options.header is False or (len(table) == 1 and not options.header):
        return table
    width = len(table[-1])
    first = 0
    while first < min(len(table) - 1, _MOST_TITLE_LINES) and _is_title(
        lines[first], table[first], width, delimiter, whole
    ):
        first += 1
    heading = table[first]
    below = headings.symbols_in("\n".join(line.text for line in lines[first + 1 :]))
    if options.header:
        # A title counts as the line to skip, unless names follow it.
        skip = not first or not headings.symbols_in(lines[first].text) <= below
    else:
        skip = first < len(table) - 1 and headings.is_header(heading, below, whole)
    table = table[first + skip :]
    if not table:
        raise no_matrix()
    if skip and len(heading) > 1 and not heading[0].text and all(len(row) > 1 for row in table):
        return [row[1:] for row in table]  # A blank corner stands above the names of the rows.
    return table


def _is_title(line: Line, cells: list[Cell], width: int, delimiter: str, whole: Place) -> bool:
    below = headings.symbols_in(whole.whole[line.offset + len(line.text) :])
    if not headings.reads_like_title(line.text, below):
        return False
    filled = [cell.text for cell in cells if cell.text]
    if len(filled) == width:
        return not all(map(headings.is_expression, filled))
    return delimiter == " " or len(filled) == 1 or " " in filled[0]


def _without_margins(table: list[list[Cell]]) -> list[list[Cell]]:
    """Drop the blank columns that a spreadsheet leaves beside the matrix."""
    filled = [[index for index, cell in enumerate(row) if cell.text] for row in table]
    left = min((indices[0] for indices in filled if indices), default=0)
    right = max((indices[-1] for indices in filled if indices), default=0)
    return [row[left : right + 1] or row for row in table]
