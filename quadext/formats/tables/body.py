"""The entries of a table, without its titles, its margins, and the names of columns and rows."""

from __future__ import annotations

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.formats.rows import Options, check_size
from quadext.formats.source import Place
from quadext.formats.tables import empty_cells, headers, numeric_labels, row_names
from quadext.formats.tables.lines_and_cells import Line, Table, split, texts_of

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
    titles = 0
    if options.header is not False:
        titles = headers.count_titles(lines, padded, delimiter, options)
    title = lines[titles - 1] if titles else None
    lines, padded = lines[titles:], padded[titles:]
    table = empty_cells.without_margins(padded) if options.skips_blanks else padded
    numbered = (
        options.header is not False and options.empty is None and numeric_labels.is_numbered(table)
    )
    if title and delimiter == " " and row_names.heads_all_but_first(title, table, whole):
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
        numbered |= row_names.heads_all_but_first(lines[0], body, whole)
    if (numbered and options.row_names is None) or row_names.has_row_names(
        body, heading, whole, options
    ):
        if title and not has_heading and row_names.is_like_row_name(split(title, delimiter), body):
            cause = "This title could name a row that has no values"
            empty_cells.doubt_row(cause, whole.moved(title.offset), options)
        body = empty_cells.without_row_names(body, whole, options)
    elif bare and not could_be_heading:
        numeric_labels.doubt_first_column(body, heading, delimiter, whole, options)
    if not options.hexadecimal:
        row_names.refuse_annotations(body, whole)
        row_names.doubt_last_row(body, lines[-1], whole, options)
    return body


def _has_heading(
    lines: list[Line],
    table: Table,
    titled: bool,
    numbered: bool,
    whole: Place,
    options: Options,
) -> bool:
    first, start = texts_of(table[0]), table[0][0].offset
    if options.header is None:
        if not numbered and options.row_names and not headers.symbols_in(" ".join(first[1:])):
            return False
        if not numbered and headers.is_header(lines, table[0], whole, options):
            return True
        open_corner = options.empty is None and not options.row_names
        if numbered or (open_corner and numeric_labels.has_blank_corner(table)):
            raise headers.heading_in_doubt(whole, start, "entries")
        return False
    if not options.header or not titled or numbered or not first[0]:
        return options.header
    # The title is the line that was meant, unless names follow it.
    has_names = headers.has_names(lines)
    if has_names and numeric_labels.holds_entries(first):
        options.doubt(
            whole.moved(start),
            f"This row could hold entries, but {headers.HEADER} skips it along with the title. "
            "Leave that option out to keep the row, or remove the title to skip it.",
        )
    return has_names
