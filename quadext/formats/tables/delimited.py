"""Rows of text with separators, as typed or as saved from a spreadsheet."""

import re
from itertools import chain

from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr
from quadext.formats.grammar import literals
from quadext.formats.numerals import bits_and_hex, rounded_decimals
from quadext.formats.numerals.decimal_marks import comma_in_doubt, find_decimal_mark
from quadext.formats.rows import Options, Rows
from quadext.formats.source import Place, option
from quadext.formats.tables import borders, empty_cells, headers
from quadext.formats.tables.body import body_of, no_matrix
from quadext.formats.tables.cell_values import doubt_marks, read_cell
from quadext.formats.tables.lines_and_cells import Line, has_separator, pieces

_EXCEL_HINT = regex(r'"?sep=([,;\t|: ])"?\s*', re.IGNORECASE)
_ASSIGNMENT = regex(r"\s*+[^\W\d]\w*+ *+=")
_SPACED_NUMBERS = regex(r"[0-9] +[-−+]?[0-9]")
_COMMA_BETWEEN_DIGITS = regex(r"(?<=[0-9]),[0-9]")
_PADDED_WITH_ZERO = regex(r"(?<=[0-9]),0[0-9]")
_SPACE_BEFORE_THOUSANDS = regex(r"(?<![\w.,])[1-9][0-9]{0,2} (?=0[0-9]{2}(?!\w))")
_COMMA_BEFORE_GAP = regex(r",\s|,$")


def read_delimited(text: str, options: Options) -> Rows:
    whole = Place(text)
    lines, implied = borders.table_lines(text)
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0].text)):
        lines, implied = lines[1:], implied or hint[1]
    options = options._replace(delimiter=options.delimiter or implied)
    lines = [line for line in _without_assignment(lines) if line.text.strip()]
    blank = {line.offset for line in lines if empty_cells.is_skipped(line.text, options)}
    lines = [line for line in lines if line.offset not in blank]
    if not lines:
        raise no_matrix()
    if options.delimiter != ";":
        lines = _cut_at_row_ends(lines, whole, options)
    delimiter = options.delimiter or _find_delimiter(lines, whole, options.decimal)
    table = body_of(lines, delimiter, whole, options)
    mark = options.decimal or find_decimal_mark(chain.from_iterable(table), whole, delimiter)
    advice = (
        f" Cells were cut at {'spaces' if delimiter == ' ' else repr(delimiter)}; "
        "delimiter= (--delimiter) and decimal= (--decimal) change that."
    )
    if options.header is None:
        advice += f" Skip a title with {headers.HEADER}."
    rows = Rows()
    known: dict[str, Expr] = {}
    for cells in table:
        for entry, offset in cells:
            if entry not in known:
                known[entry] = _entry(entry, whole.moved(offset), mark, options)
        rows.add([known[cell.text] for cell in cells], whole.moved(cells[0].offset), advice)
    gaps = [offset for offset in blank if table[0][0].offset < offset < table[-1][0].offset]
    if gaps and len(rows) + len(gaps) == rows.columns:
        empty_cells.doubt_row("This row has no values", whole.moved(min(gaps)), options)
    if options.decimal is None and mark == ".":
        doubt_marks(table, delimiter, whole, options)
    start = whole.moved(table[0][0].offset)
    written = " ".join(cell.text for cells in table for cell in cells)
    with_points = written if mark == "." else written.replace(".", "").replace(",", ".")
    rounded_decimals.doubt(with_points, start, options)
    return bits_and_hex.settled(rows, written, start, options)


def _entry(text: str, place: Place, mark: str, options: Options) -> Expr:
    if not text:
        return options.empty_cell(place)
    if options.hexadecimal:
        return literals.hexadecimal(text, place)
    return read_cell(text, place, mark, options)


def _without_assignment(lines: list[Line]) -> list[Line]:
    """Drop ``A =``, if it stands alone as MATLAB prints it, or leads the only line."""
    if not lines or not (assignment := _ASSIGNMENT.match(lines[0].text)):
        return lines
    rest = Line(lines[0].text[assignment.end() :], lines[0].offset + assignment.end())
    if not rest.text.strip():
        return lines[1:]
    return [rest] if len(lines) == 1 else lines


def _cut_at_row_ends(lines: list[Line], whole: Place, options: Options) -> list[Line]:
    """Semicolons end rows in ``1, 2; 3, 4`` and at the ends of lines, but not in ``1; 2``."""
    parts: list[Line] = []
    for line in lines:
        found = pieces(line, ";") if ";" in line.text else [line]
        if len(lines) > 1 and (len(found) > 2 or (len(found) == 2 and found[1].text.strip())):
            return lines
        parts += [part for part in found if part.text.strip()]
    if parts == lines or not parts:
        return lines
    commas = options.decimal != "," and any(has_separator(part, ",") for part in parts)
    if all(len(pieces(part, "," if commas else " ")) == 1 for part in parts):
        return lines
    undecided = options.decimal is None and options.delimiter is None
    if undecided and commas and all(_could_be_one_number(part.text) for part in parts):
        first = next(part for part in parts if "," in part.text)
        raise comma_in_doubt(whole, first.offset + first.text.index(","))
    return parts


def _could_be_one_number(text: str) -> bool:
    return text.count(",") == len(_COMMA_BETWEEN_DIGITS.findall(text)) <= 1


def _find_delimiter(lines: list[Line], whole: Place, decimal: str | None) -> str:
    """The first of semicolon, tab and comma that a row holds, or else the space."""
    top = lines[: min(headers.MOST_TITLE_LINES, len(lines) - 1)]
    titles = {line for line in top if headers.reads_like_title(line.text)}
    # The last row is the least likely to be a heading. The one before stands in if it is short.
    for line in reversed([line for line in lines[-2:] if line not in titles]):
        if has_separator(line, ";"):
            return ";"
        inside = Line(line.text.strip(), 0)
        commas = decimal != "," and has_separator(inside, ",")
        if has_separator(inside, "\t") and not (commas and _COMMA_BEFORE_GAP.search(inside.text)):
            return "\t"
        if commas:
            if decimal is None:
                _check_commas([line for line in lines if line not in titles], whole)
            return ","
        if has_separator(line, "\t") and not has_separator(inside, " "):
            return "\t"
    if decimal == "," and '",' in lines[-1].text.replace(',"', '",'):
        return ","
    for text, offset in lines:
        if grouped := _SPACE_BEFORE_THOUSANDS.search(text):
            raise whole.error(
                "This space could separate two entries or group the digits of one. "
                f"Take it out, or confirm it with {option('delimiter', 'space')}.",
                offset + grouped.end() - 1,
            )
    return " "


def _check_commas(lines: list[Line], whole: Place) -> None:
    """Commas are in doubt in ``1,5 2,5`` and before a needless zero, as in ``1,000``."""
    for text, offset in lines:
        if '"' not in text:
            spaced = _SPACED_NUMBERS.search(text) and not _COMMA_BEFORE_GAP.search(text)
            if comma := (_COMMA_BETWEEN_DIGITS if spaced else _PADDED_WITH_ZERO).search(text):
                raise comma_in_doubt(whole, offset + comma.start())
