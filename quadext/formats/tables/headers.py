"""Telling titles and column names from a first row of entries.

A line is skipped unasked only if it reads like words and cannot be a row of the matrix.
"""

import re
from collections.abc import Iterable, Sequence

from quadext.errors import ParseError
from quadext.expressions import names
from quadext.expressions.patterns import regex
from quadext.formats.grammar import literals
from quadext.formats.grammar.parser import read_expression
from quadext.formats.rows import Options
from quadext.formats.source import Place, skip_or_keep, switch
from quadext.formats.tables.lines_and_cells import Cell, Line, Table, filled_texts, split

HEADER = "header=True (--header)"
MOST_TITLE_LINES = 5

_NAME_OUTSIDE_NUMBER = regex(r"0[xX]\w+|[0-9][eE][-+]?[0-9]|[0-9.]j|([^\W\d_]\w*)([(\[]?)")
_OPENING_WORDS = regex(
    r"""[\s"“]*+(?:[*=-]{2,}+\s*+)?([^\W\d_]\w*+)(?![(\[]|\s*+[-+*/^]\s*+[0-9(])"""
    r"(?: +([^\W\d_]\w*+)(?![(\[]))?"
)
_OPENING_SIZE = regex(r"""[\s"“]*+[0-9]++ ?(?:[x×]|-?by-?) ?[0-9]++ ++([^\W\d_]\w*+)(?![(\[])""")
_OPENING_NUMBER = regex(r"""[\s"“]*+[0-9]{4} ++(?=[^\W\d_]{4})""")
_LABEL = regex(r"[^\W\d_][\w .]*(?: [(\[].*[)\]])?")
_NUMBER = regex(r"[-+−]?[0-9.,/]+")
_FORMULA = regex(r"\w[*/^+(]")
_CAPTION_WORD = regex(r"Matri|Table|Vector|Data|Result")


def reads_like_title(line: str) -> bool:
    """Whether the line opens with a capitalised word, two words, or a size or year and a word.

    A label and a colon is a title too.
    """
    if sized := _OPENING_SIZE.match(line):
        return is_prose(sized[1])
    year = _OPENING_NUMBER.match(line)
    opening = _OPENING_WORDS.match(line, year.end() if year else 0)
    if opening is None:
        return False
    first, second = opening.groups()
    if line.rstrip(' \t,;"').endswith(":"):
        return True
    if second is None:
        return is_prose(first) and (year is not None or not first.islower())
    return is_prose(first) or is_prose(second)


def is_prose(word: str) -> bool:
    if len(word) < 3 or names.split_letter(word):
        return False
    return names.is_plain(word) and word not in names.CONSTANTS


def is_word(text: str) -> bool:
    return is_label(text) and is_prose(text.split()[0])


def is_label(text: str) -> bool:
    """Whether the text could name a row or a column."""
    return _LABEL.fullmatch(text) is not None and bool(symbols_in(text))


def symbols_in(text: str) -> set[str]:
    """The names in the text, other than functions and constants."""
    found = {match[1] for match in _NAME_OUTSIDE_NUMBER.finditer(text) if match[1] and not match[2]}
    words = set(map(names.read_name, found)) - names.CONSTANTS
    return {word for word in words if not names.RUN_ON_ROOT.fullmatch(word)}


def symbols_among(parts: Iterable[Line | Cell]) -> set[str]:
    return symbols_in("\n".join(part.text for part in parts))


def _is_expression(text: str) -> bool:
    try:
        read_expression(text, Place(text))
    except ParseError:
        return False
    return True


def count_titles(lines: Sequence[Line], table: Table, delimiter: str, options: Options) -> int:
    """How many lines at the top are titles."""
    width = len(table[-1])
    for index, (line, cells) in enumerate(zip(lines[:-1], table, strict=False)):
        if index == MOST_TITLE_LINES or not reads_like_title(line.text):
            return index
        filled = filled_texts(cells)
        if options.hexadecimal and all(map(literals.is_bare_hexadecimal, filled)):
            return index
        numbers = sum(_NUMBER.fullmatch(text) is not None for text in filled)
        if numbers > (len(filled) // 2 if delimiter == " " else 0):
            return index
        fits = width == (len(filled) if options.empty is None else len(cells))
        if fits and all(map(_is_expression, filled)):
            return index
        # Column names that are fewer than the columns, or that stand above a blank one.
        if delimiter != " " and len(filled) > 1 and (fits or " " not in filled[0]):
            return index
    return len(lines) - 1


def doubt_title(title: Line, body: Table, delimiter: str, whole: Place, options: Options) -> None:
    """A line that was skipped unasked could be a row with a slip in it."""
    cells = filled_texts(split(title, delimiter))
    if options.header is not None or len(cells) < 2:
        return
    opening = re.findall(r"\w+", cells[0])[:1]
    recurs = any(
        word in cell.text and word in symbols_in(cell.text)
        for word in opening
        for row in body
        for cell in row
    )
    completes = len(cells) == len(body[0]) == len(body) + 1 and any(map(_FORMULA.search, cells))
    if recurs or completes:
        options.doubt(
            whole.moved(title.offset),
            "This line could be a row of entries, but is skipped as a title. "
            f"Confirm that with {HEADER}, or read it with {switch('header', False)}.",
        )


def column_names(
    line: Line, last: Line, delimiter: str, is_title: bool, options: Options
) -> list[Cell]:
    """The cells of a line above the table, or none if it is a sentence and not a list of names."""
    cells = split(line, delimiter)
    names = filled_texts(cells)
    if delimiter != " ":
        listed = not is_title or f"{delimiter} " not in line.text or f"{delimiter} " in last.text
    else:
        aligned = len(re.findall(r"\S\s\s+", line.text.strip())) == len(names) - 1
        short = not any(map(is_prose, names)) and not reads_like_title(line.text)
        capitals = options.header is None and all(n.istitle() and n.isalpha() for n in names)
        listed = aligned or short or (capitals and not _CAPTION_WORD.search(line.text))
    return cells if listed and len(names) > 1 else []


def is_header(lines: Sequence[Line], row: Sequence[Cell], whole: Place, options: Options) -> bool:
    """Whether `row`, cut from the first line, is a heading. If it may hold symbols too, ask."""
    labels = [cell for cell in row if cell.text]
    if len(lines) < 2 or not labels:
        return False
    titled = reads_like_title(lines[0].text) or is_prose(labels[0].text)
    if options.hexadecimal and all(literals.is_bare_hexadecimal(cell.text) for cell in labels):
        return False
    if not all(_LABEL.fullmatch(cell.text) for cell in labels):
        # A title with as many words as there are columns, or padded with cells that count as zeros.
        if not (titled and all(_is_expression(cell.text) for cell in labels)):
            return False
    elif all(reads_like_title(cell.text) and not _is_expression(cell.text) for cell in labels):
        return True
    symbols, below = symbols_among(lines[:1]), symbols_among(lines[1:])
    wordy = any(map(is_prose, symbols))
    has_row_names = not row[0].text and len(labels) == len(row) - 1 and options.empty is None
    if not symbols or not symbols.isdisjoint(below) or (below and not (wordy or has_row_names)):
        return False
    message = f"This row could be a heading or hold symbols. {skip_or_keep('header')}"
    raise whole.error(message, labels[0].offset)
