"""Telling the names, numbers, totals and remarks at the edges of a table from its entries."""

from __future__ import annotations

import re
from collections.abc import Sequence

from quadext.formats.rows import Options
from quadext.formats.source import Place
from quadext.formats.tables import headers
from quadext.formats.tables.lines_and_cells import Cell, Line, Table, texts_of

_TOTALS = ("total", "totals", "grand total", "sum", "summe", "somme", "average", "mean")
_REMOVE = "Remove it. If it holds symbols, write the matrix in brackets."


def has_row_names(body: Table, heading: Sequence[Cell], whole: Place, options: Options) -> bool:
    """Whether to drop the first column. `heading` is the row of column names, if there is one."""
    if options.row_names is not None:
        return options.row_names
    if any(len(row) < 2 for row in body):
        return False
    if heading and not heading[0].text and all(cell.text for cell in heading[1:]):
        return True
    if options.hexadecimal or not _could_be_names(body):
        return False
    raise whole.error(
        "This column could name the rows or hold symbols. Skip it with row_names=True "
        "(--row-names), or keep it with row_names=False (--no-row-names).",
        body[0][0].offset,
    )


def _could_be_names(body: Table) -> bool:
    """Different words, beside a square of entries that use no names at all."""
    first = [row[0].text for row in body]
    if len(first) < 2 or len(set(first)) < len(first) or not all(map(headers.is_label, first)):
        return False
    if len(body[0]) != len(body) + 1 and not all(map(headers.is_prose, first)):
        return False
    return not headers.symbols_in("\n".join(cell.text for row in body for cell in row[1:]))


def heads_all_but_first(above: Line, body: Table, whole: Place) -> bool:
    """Whether names end where the cells do, with none over the first, as pandas and R print."""
    row = body[0]
    if len(row) < 2 or len({cell.text for cells in body for cell in cells[:1]}) < len(body):
        return False
    left = whole.whole.rfind("\n", 0, row[0].offset) + 1
    first, *others = (cell.offset + len(cell.text) - left for cell in row)
    ends = {word.end() for word in re.finditer(r"\S+", above.text)}
    return above.text[:first].isspace() and ends >= set(others) and max(ends) == others[-1]


def is_like_row_name(title: Sequence[Cell], body: Table) -> bool:
    """Whether a title is one cell, with as many words as the name of the row under it."""
    names = title[0].text, body[0][0].text
    alone = not any(cell.text for cell in title[1:]) and all(map(headers.is_word, names))
    return alone and len(names[0].split()) == len(names[1].split())


def refuse_annotations(body: Table, whole: Place) -> None:
    """A spreadsheet's row of totals, or its column of remarks, must not pass for symbols."""
    label = body[-1][0]
    if len(body) > 1 and label.text.lower().rstrip(":") in _TOTALS:
        raise whole.error(f"This looks like a row of totals. {_REMOVE}", label.offset)
    last = [row[-1] for row in body]
    beside_square = len(body) > 1 and all(len(row) == len(body) + 1 for row in body)
    words = beside_square and all(headers.is_prose(cell.text) for cell in last)
    if words and not headers.symbols_in("\n".join(c.text for row in body for c in row[:-1])):
        raise whole.error(f"This looks like a column of remarks. {_REMOVE}", last[0].offset)


def doubt_last_row(body: Table, last: Line, whole: Place, options: Options) -> None:
    """Words under a table of numbers, where there happens to be one for each column."""
    words = texts_of(body[-1])
    if len(body) < 3 or len(body) == len(words) or not headers.reads_like_title(last.text):
        return
    above = "\n".join(cell.text for row in body[:-1] for cell in row)
    if all(map(headers.is_label, words)) and not headers.symbols_in(above):
        options.doubt(
            whole.moved(last.offset),
            f"This row could be a remark, but is read as symbols. {_REMOVE}",
        )
