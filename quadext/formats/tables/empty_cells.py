"""The rows and columns of a table that hold no values."""

from collections.abc import Sequence

from quadext.expressions.patterns import regex
from quadext.formats.rows import Options
from quadext.formats.source import Place, option, shown, switch
from quadext.formats.tables.lines_and_cells import Cell, Table

_ONLY_SEPARATORS = regex(r'[\s,;"|]*')
_SKIP = switch("skip_empty", True)
_FILL = f"Give empty cells a value with {option('empty', '0')}"


def is_skipped(line: str, options: Options) -> bool:
    """Whether the line is a row of empty cells, and such rows are left out."""
    return options.skips_blanks and _ONLY_SEPARATORS.fullmatch(line) is not None


def without_margins(table: Table) -> Table:
    """Drop the blank columns that a spreadsheet leaves beside the matrix."""
    left = min(next((i for i, cell in enumerate(row) if cell.text), 0) for row in table)
    right = max(next((i for i in reversed(range(len(row))) if row[i].text), left) for row in table)
    return [row[left : right + 1] for row in table]


def without_empty_columns(
    table: Table, has_heading: bool, names: Sequence[Cell], whole: Place, options: Options
) -> Table:
    """The rows under any heading. An outer column with a name and no values gets a warning."""
    body = table[has_heading:]
    width = max(map(len, body))
    filled = {k for row in body for k, cell in enumerate(row) if cell.text}
    if options.skip_empty:
        return [[cell for k, cell in enumerate(row) if k in filled] or row for row in body]
    empty = [
        (k, name)
        for k, name in enumerate(names)
        if name.text and k not in filled and (k >= width or options.skips_blanks)
    ]
    if not empty:
        return without_margins(table)[has_heading:] if options.skips_blanks else body
    k, name = empty[0]
    place, cause = whole.moved(name.offset), f"The column {shown(name.text)} has no values"
    fill = _FILL if k < width else "Fill it in"
    if min(filled, default=k) < k < max(filled, default=k):
        raise place.error(f"{cause}. {fill}, or leave it out with {_SKIP}.")
    options.doubt(
        place, f"{cause}. It could hold zeros, but is left out. {fill}, or confirm with {_SKIP}."
    )
    return without_margins(body) if options.skips_blanks else body


def without_row_names(body: Table, whole: Place, options: Options) -> Table:
    if options.skip_empty:
        body = [row for row in body if any(cell.text for cell in row[1:])] or body
    for name, *entries in body:
        if not entries or (options.empty is None and not any(cell.text for cell in entries)):
            fill = _FILL if entries else "Fill it in"
            raise whole.error(
                f"This row has a name and no entries. {fill}, or leave it out with {_SKIP}.",
                name.offset,
            )
    return [row[1:] for row in body]


def doubt_row(cause: str, place: Place, options: Options) -> None:
    if options.skip_empty is None:
        options.doubt(
            place,
            f"{cause}. It could hold zeros, but is left out. Fill it in, or confirm with {_SKIP}.",
        )
