"""A first row or column of numbers that may only label the others, as pandas and R write them."""

import re
from collections.abc import Sequence
from itertools import chain, pairwise

from quadext.expressions.patterns import regex
from quadext.formats.rows import Options
from quadext.formats.source import Place, skip_or_keep
from quadext.formats.tables import headers
from quadext.formats.tables.lines_and_cells import Cell, Table, filled_texts, texts_of

_INTEGER = regex("0|[1-9][0-9]{0,8}")
_YEAR = regex("(?:19|20)[0-9]{2}")
_FLOAT = regex(r"-?[0-9]+[.,][0-9]+(?:e[-+][0-9]+)?")
_INDEX_NAMES = ("id", "index", "idx", "row", "no", "no.", "nr", "item", "unnamed: 0")


def is_numbered(table: Table) -> bool:
    """Whether the first row and column label the others, and leave their corner blank."""
    heading, *body = table
    columns = filled_texts(heading)
    rows = [row[0].text for row in body]
    fits = bool(body) and len(columns) == len(body[0]) - 1 and bool(columns)
    return fits and counts_up(rows) and (counts_up(columns) or all(map(headers.is_label, columns)))


def has_blank_corner(table: Table) -> bool:
    """Whether the first cell is the only empty one, as above an index of any labels."""
    cells = chain.from_iterable(table)
    blank = len(table) > 1 and not next(cells).text and all(cell.text for cell in cells)
    return blank and len(set(texts_of(table[0]))) == len(table[0]) > 2


def holds_entries(texts: Sequence[str]) -> bool:
    """Whether a row has numbers other than years."""
    numbers = [text for text in texts if re.match(r"[-−]?[0-9][0-9.,/]*$", text)]
    return bool(numbers) and not are_years(numbers)


def counts_up(texts: Sequence[str]) -> bool:
    return texts[0] in ("0", "1") and all(
        text == str(k) for k, text in enumerate(texts, int(texts[0]))
    )


def are_years(texts: Sequence[str]) -> bool:
    return len(texts) > 1 and all(map(_YEAR.fullmatch, texts)) and _rises(texts)


def _rises(texts: Sequence[str]) -> bool:
    integers = all(map(_INTEGER.fullmatch, texts))
    return integers and all(int(a) < int(b) for a, b in pairwise(texts))


def doubt_first_row(table: Table, delimiter: str, whole: Place, options: Options) -> bool:
    """Warn if the first row could be a heading, and tell whether it could."""
    first, *rest = table
    if options.header is not None or not rest or any(len(row) != len(first) for row in rest):
        return False
    texts = texts_of(first)
    # Above an index stands its name, or nothing.
    corner, names = texts[0], texts[1:]
    indexed = len(rest) > 1 and counts_up([row[0].text for row in rest])
    named = corner.lower() in _INDEX_NAMES or headers.is_word(corner)
    cornered = len(names) > 1 and (named or (indexed and headers.is_label(corner)))
    if not (
        _stand_apart(first, rest, whole)
        or (cornered and (counts_up(names) or are_years(names)))
        or (indexed and not corner and all(names) and len(set(names)) == len(names) > 1)
        or ((corner == "0" or len(rest) >= len(texts) > 1) and _rises(texts) and _are_floats(rest))
        or (delimiter == " " and len(rest) > 1 and texts == [str(len(rest)), "2"])  # The size.
        or _is_count(table, delimiter, whole, is_row=True)
    ):
        return False
    message = f"This row could be a header, but is read as entries. {skip_or_keep('header')}"
    options.doubt(whole.moved(first[0].offset), message)
    return True


def doubt_first_column(
    body: Table, heading: Sequence[Cell], delimiter: str, whole: Place, options: Options
) -> None:
    width, names = len(body[0]), texts_of(heading)
    if options.row_names is not None or width < 2 or any(len(row) != width for row in body):
        return
    first = [row[0] for row in body]
    if not all(_INTEGER.fullmatch(cell.text) for cell in first):
        return
    if counts_up(names or texts_of(body[0])) and (names or options.header is False):
        indexed = len(names) == width - 1  # Otherwise this column is numbered like the others.
    else:
        named = len(names) == width and names[0].lower() in _INDEX_NAMES
        unnamed = len(names) == width - 1 and (_rises(names) or _is_quoted(heading[0], whole))
        indexed = (
            (len(body) > 1 and (named or unnamed) and len(set(texts_of(first))) == len(first))
            or _stand_apart(first, [row[1:] for row in body], whole)
            or _is_count(body, delimiter, whole, is_row=False)
        )
    if indexed:
        options.doubt(
            whole.moved(first[0].offset),
            "This column could be an index that numbers the rows, but is read as entries. "
            + skip_or_keep("row_names"),
        )


def _is_quoted(cell: Cell, whole: Place) -> bool:
    return whole.whole[cell.offset - 1 : cell.offset] == '"'


def _stand_apart(labels: Sequence[Cell], rest: Table, whole: Place) -> bool:
    """Whether these alone are years, or are integers that alone have quotes."""
    others = chain.from_iterable(rest)
    if are_years(texts_of(labels)):
        return not any(_YEAR.fullmatch(cell.text) for cell in others)
    quoted = all(_INTEGER.fullmatch(cell.text) and _is_quoted(cell, whole) for cell in labels)
    return quoted and not all(_is_quoted(cell, whole) for cell in others)


def _are_floats(rows: Table) -> bool:
    """Whether even the integers have a decimal mark."""
    cells = list(chain.from_iterable(rows))
    marked = all(_FLOAT.fullmatch(cell.text) for cell in cells)
    return marked and any(cell.text.endswith((".0", ",0")) for cell in cells)


def _is_count(table: Table, delimiter: str, whole: Place, is_row: bool) -> bool:
    """Whether the first row or column counts, more likely as labels than by chance.

    A short count needs more evidence: a square beside it, or the separators of a program.
    """
    labels = texts_of(table[0] if is_row else [row[0] for row in table])
    if len(labels) < 2 or not counts_up(labels):
        return False
    start, end = table[0][0].offset, table[0][-1].offset
    if delimiter in ",;" and f"{delimiter} " in whole.whole[start:end]:
        return False
    texts = [texts_of(row) for row in table]
    length, others = len(labels), len(texts if is_row else texts[0]) - 1
    exported = delimiter != " " or whole.whole.startswith(" 0  ")  # As pandas prints.
    if labels[0] == "1":
        goes_on = texts[1][0] == str(length + 1) if is_row else counts_up(texts[0])
        return exported and others == length >= (3 if is_row else 4) and not goes_on
    if others == length:
        bits = set(chain.from_iterable(texts)) <= {"0", "1"}
        return length > 2 or (exported and is_row) or (not bits and (exported or is_row))
    if _has_pattern(texts):
        return False
    least = (2 if is_row else 3) if exported else 4
    return length >= least and (others > 1 or length > 2)


def _has_pattern(rows: Sequence[Sequence[str]]) -> bool:
    """Whether the entries count on to the end, are symmetric, or have a diagonal of zeros."""
    if counts_up(list(chain.from_iterable(rows))):
        return True
    return len(rows) == len(rows[0]) and (
        all(row[k] == "0" for k, row in enumerate(rows))
        or rows == [list(column) for column in zip(*rows, strict=True)]
    )
