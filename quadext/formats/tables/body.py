"""The entries of a table, without its titles, margins, names of columns and rows, and totals."""

import re
from collections.abc import Sequence

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.formats.rows import Options, check_size
from quadext.formats.source import Place, skip_or_keep
from quadext.formats.tables import empty_cells, headers, numeric_labels
from quadext.formats.tables.lines_and_cells import Cell, Line, Table, split, texts_of

_TOTALS = ("total", "totals", "grand total", "sum", "summe", "somme", "average", "mean")
_REMOVE = "Remove it. If it holds symbols, write the matrix in brackets."
# No program numbers the rows or columns inside brackets, or after ``A =``.
_OPENS_MATRIX = regex(r"(?:[⎡⎛(\]] *+|\w *+=\s*+)\Z")


def no_matrix() -> ParseError:
    return ParseError("The text holds no matrix. Write one as in [[1, 2], [3, 4]].")


def body_of(lines: list[Line], delimiter: str, whole: Place, options: Options) -> Table:
    padded = []
    entries = 0
    for line in lines:
        padded.append(split(line, delimiter))
        entries += len(padded[-1])
        check_size(entries, 1)
    may_skip = options.header is not False
    titles = headers.count_titles(lines, padded, delimiter, options) if may_skip else 0
    title = lines[titles - 1] if titles else None
    lines, padded = lines[titles:], padded[titles:]
    table = empty_cells.without_margins(padded) if options.skips_blanks else padded
    numbered = may_skip and options.empty is None and numeric_labels.is_numbered(table)
    if title and delimiter == " " and _heads_all_but_first(title, table, whole):
        has_heading, numbered = False, True
    else:
        has_heading = _has_heading(lines, table, title is not None, numbered, whole, options)
    if len(table) == has_heading:
        raise no_matrix()
    heading, names = (table[0] if has_heading else []), []
    if above := lines[0] if has_heading else title:
        names = headers.column_names(above, lines[-1], delimiter, not has_heading, options)
    body = empty_cells.without_empty_columns(padded, has_heading, names, whole, options)
    if title and not has_heading:
        headers.doubt_title(title, body, delimiter, whole, options)
    bare = not _OPENS_MATRIX.search(whole.whole, 0, table[0][0].offset)
    headless = bare and not title and not has_heading
    could_be_heading = headless and numeric_labels.doubt_first_row(body, delimiter, whole, options)
    if has_heading and delimiter == " ":
        numbered |= _heads_all_but_first(lines[0], body, whole)
    if (numbered and options.row_names is None) or _has_row_names(body, heading, whole, options):
        if title and not has_heading and _is_like_row_name(split(title, delimiter), body):
            cause = "This title could name a row that has no values"
            empty_cells.doubt_row(cause, whole.moved(title.offset), options)
        body = empty_cells.without_row_names(body, whole, options)
    elif bare and not could_be_heading:
        numeric_labels.doubt_first_column(body, heading, delimiter, whole, options)
    if not options.hexadecimal:
        _refuse_annotations(body, whole)
        _doubt_last_row(body, lines[-1], whole, options)
    return body


def _has_heading(
    lines: list[Line], table: Table, titled: bool, numbered: bool, whole: Place, options: Options
) -> bool:
    first, start = texts_of(table[0]), table[0][0].offset
    if options.header is None:
        if not numbered and options.row_names and not headers.symbols_in(" ".join(first[1:])):
            return False
        if not numbered and headers.is_header(lines, table[0], whole, options):
            return True
        open_corner = options.empty is None and not options.row_names
        if numbered or (open_corner and numeric_labels.has_blank_corner(table)):
            message = f"This row could be a heading or hold entries. {skip_or_keep('header')}"
            raise whole.error(message, start)
        return False
    if not options.header or not titled or numbered or not first[0]:
        return options.header
    # The title is the line that was meant, unless names follow it.
    has_names = not headers.symbols_among(lines[:1]) <= headers.symbols_among(lines[1:])
    if has_names and numeric_labels.holds_entries(first):
        options.doubt(
            whole.moved(start),
            f"This row could hold entries, but {headers.HEADER} skips it along with the title. "
            "Leave that option out to keep the row, or remove the title to skip it.",
        )
    return has_names


def _has_row_names(body: Table, heading: Sequence[Cell], whole: Place, options: Options) -> bool:
    """Whether to drop the first column. `heading` is the row of column names, if there is one."""
    if options.row_names is not None:
        return options.row_names
    if any(len(row) < 2 for row in body):
        return False
    if heading and not heading[0].text and all(cell.text for cell in heading[1:]):
        return True
    if options.hexadecimal or not _could_be_names(body):
        return False
    message = f"This column could name the rows or hold symbols. {skip_or_keep('row_names')}"
    raise whole.error(message, body[0][0].offset)


def _could_be_names(body: Table) -> bool:
    """Different words, beside a square of entries that use no names at all."""
    first = [row[0].text for row in body]
    if len(first) < 2 or len(set(first)) < len(first) or not all(map(headers.is_label, first)):
        return False
    if len(body[0]) != len(body) + 1 and not all(map(headers.is_prose, first)):
        return False
    return not headers.symbols_among(cell for row in body for cell in row[1:])


def _heads_all_but_first(above: Line, body: Table, whole: Place) -> bool:
    """Whether names end where the cells do, with none over the first, as pandas and R print."""
    row = body[0]
    if len(row) < 2 or len({cell.text for cells in body for cell in cells[:1]}) < len(body):
        return False
    left = whole.whole.rfind("\n", 0, row[0].offset) + 1
    first, *others = (cell.offset + len(cell.text) - left for cell in row)
    ends = {word.end() for word in re.finditer(r"\S+", above.text)}
    return above.text[:first].isspace() and ends >= set(others) and max(ends) == others[-1]


def _is_like_row_name(title: Sequence[Cell], body: Table) -> bool:
    """Whether a title is one cell, with as many words as the name of the row under it."""
    names = title[0].text, body[0][0].text
    alone = not any(cell.text for cell in title[1:]) and all(map(headers.is_word, names))
    return alone and len(names[0].split()) == len(names[1].split())


def _refuse_annotations(body: Table, whole: Place) -> None:
    """A spreadsheet's row of totals, or its column of remarks, must not pass for symbols."""
    label = body[-1][0]
    if len(body) > 1 and label.text.lower().rstrip(":") in _TOTALS:
        raise whole.error(f"This looks like a row of totals. {_REMOVE}", label.offset)
    last = [row[-1] for row in body]
    beside_square = len(body) > 1 and all(len(row) == len(body) + 1 for row in body)
    words = beside_square and all(headers.is_prose(cell.text) for cell in last)
    if words and not headers.symbols_among(cell for row in body for cell in row[:-1]):
        raise whole.error(f"This looks like a column of remarks. {_REMOVE}", last[0].offset)


def _doubt_last_row(body: Table, last: Line, whole: Place, options: Options) -> None:
    """Words under a table of numbers, where there happens to be one for each column."""
    words = texts_of(body[-1])
    if len(body) < 3 or len(body) == len(words) or not headers.reads_like_title(last.text):
        return
    above = (cell for row in body[:-1] for cell in row)
    if all(map(headers.is_label, words)) and not headers.symbols_among(above):
        message = f"This row could be a remark, but is read as symbols. {_REMOVE}"
        options.doubt(whole.moved(last.offset), message)
