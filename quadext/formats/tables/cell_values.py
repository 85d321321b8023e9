"""The value in a cell of a table, and what spreadsheets and their locales do to it."""

import re
from collections.abc import Sequence
from itertools import chain

from flint import fmpz

from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr, number
from quadext.formats.grammar import operators
from quadext.formats.grammar.parser import read_expression
from quadext.formats.numerals import rounded_decimals
from quadext.formats.numerals.decimal_marks import GROUPED, NAME_MARK, with_decimal_points
from quadext.formats.rows import Options
from quadext.formats.source import Place, shown
from quadext.formats.tables.lines_and_cells import SPREADSHEET_ERROR, Cell, Table

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = regex(
    r"[0-9]{4}([-/])[01][0-9]\1[0-3][0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\2(?:19|20)[0-9]{2}"
    rf"|[0-9]{{1,2}}[-. /]+{_MONTH}(?:[- /][0-9]{{2,4}})?|{_MONTH}[- /][0-9]{{1,4}}",
    re.IGNORECASE,
)
_DAMAGED = regex(rf"{SPREADSHEET_ERROR}|(?:n/a|N/A|#+|[-–—]+)$")
_PLAIN_NUMBER = regex(r"(-?[0-9]++)(?:([.,])([0-9]++))?")
_ACCOUNTING = regex(r"\([0-9][0-9._]*\)")
_TRAILING_MINUS = regex(r"[0-9][0-9._]*+ ?[-−]")
_PERCENTAGE = regex(r"([-+−]?[0-9._]+)\s?%")
_HUNDREDS = regex("-?[1-9][0-9]{0,2}")
_COMMON_FRACTIONS = ("5", "25", "75", "125", "375", "625", "875")


def doubt_marks(table: Table, delimiter: str, whole: Place, options: Options) -> None:
    """Warn where the usual reading of commas and points fits, but the digits speak against it."""
    cells = list(chain.from_iterable(table))
    if delimiter == "," and options.delimiter is None and _could_be_halves(table, whole):
        number = ",".join(cell.text for cell in table[0])
        options.doubt(
            whole.moved(cells[0].offset),
            f"{shown(number)} could be one number, but is read as two entries. {NAME_MARK}",
        )
    elif delimiter != "," and (grouped := _could_be_thousands(cells)):
        options.doubt(
            whole.moved(grouped.offset),
            f"The point in {shown(grouped.text)} could separate thousands, but is read as a "
            f"decimal mark. {NAME_MARK}",
        )


def _could_be_halves(table: Table, whole: Place) -> bool:
    """Whether two columns of integers look like the digits before and after a decimal comma."""
    for row in table:
        written = whole.whole[row[0].offset : row[-1].offset + len(row[-1].text)]
        if len(row) != 2 or not _PLAIN_NUMBER.fullmatch(written):
            return False
    return (
        any(before.text == "-0" for before, _ in table)
        or all(after.text in _COMMON_FRACTIONS for _, after in table)
        or all(
            len(after.text.rstrip("0")) > max(2, len(before.text.lstrip("-")))
            for before, after in table
        )
    )


def _could_be_thousands(cells: Sequence[Cell]) -> Cell | None:
    """``2.500`` beside ``12``, which a program that keeps three places would write ``12.000``."""
    pointed = [cell for cell in cells if "." in cell.text]
    if not pointed or not all(GROUPED.fullmatch(cell.text.lstrip("-")) for cell in pointed):
        return None
    if not any(_HUNDREDS.fullmatch(cell.text) for cell in cells):
        return None
    return next((cell for cell in pointed if cell.text.endswith("0")), None)


def read_cell(text: str, place: Place, mark: str, options: Options) -> Expr:
    if (
        (plain := _PLAIN_NUMBER.fullmatch(text))
        and plain[2] in (None, mark)
        and not options.rounded
    ):
        whole, places = plain[1], plain[3] or ""
        return number(fmpz(whole + places), fmpz(10) ** len(places))
    if _DATE.fullmatch(text):
        raise place.error(
            f"{shown(text)} looks like a date, which a spreadsheet may have made of a fraction. "
            "Format the cells as text, or put brackets round the entry if it is meant."
        )
    if _DAMAGED.match(text):
        raise place.error(f"{shown(text)} marks an error or a missing value.")
    text = with_decimal_points(text, mark, place)
    if _ACCOUNTING.fullmatch(text):
        raise place.error(
            "In a spreadsheet, a number in brackets is negative. Write a minus sign if it is, "
            "and drop the brackets."
        )
    if _TRAILING_MINUS.fullmatch(text):
        raise place.error("This number has its minus sign at the end. Put it in front.")
    percentage = _PERCENTAGE.fullmatch(text)
    text = rounded_decimals.restored(percentage[1] if percentage else text, place, options)
    if percentage:
        return operators.quotient(read_expression(text, place), number(100))
    # A formula starts with =, and an apostrophe makes a spreadsheet keep a cell as text.
    if text[0] in "='":
        return read_expression(text[1:], place.moved(1))
    return read_expression(text, place)
