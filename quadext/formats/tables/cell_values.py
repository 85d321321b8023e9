"""One cell of a table: its decimal mark, and what spreadsheets do to it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from flint import fmpz

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr, number
from quadext.formats.grammar import operations
from quadext.formats.grammar.parser import read_expression
from quadext.formats.numerals import rounded_decimals
from quadext.formats.rows import Options
from quadext.formats.source import Place, option, shown

SPREADSHEET_ERROR = r"#(?:N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|#{2,}+(?=[,;\t]))"

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = regex(
    r"[0-9]{4}([-/])[01][0-9]\1[0-3][0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\2(?:19|20)[0-9]{2}"
    rf"|[0-9]{{1,2}}[-. /]+{_MONTH}(?:[- /][0-9]{{2,4}})?|{_MONTH}[- /][0-9]{{1,4}}",
    re.IGNORECASE,
)
_NAME_MARK = f"Name the decimal mark with {option('decimal', ',')} or {option('decimal', '.')}."
_DAMAGED = regex(rf"{SPREADSHEET_ERROR}|(?:n/a|N/A|#+|[-–—]+)$")
_PLAIN_NUMBER = regex(r"(-?[0-9]++)(?:([.,])([0-9]++))?")
_ACCOUNTING = regex(r"\([0-9][0-9._]*\)")
_TRAILING_MINUS = regex(r"[0-9][0-9._]*+ ?[-−]")
_PERCENTAGE = regex(r"([-+−]?[0-9._]+)\s?%")
_MARKED_NUMBER = regex(r"(?<![\w.,])[0-9]++(?:[.,'’\u00a0\u202f\u2009][0-9]++)+")
_GROUPED = regex(r"[1-9][0-9]{0,2}(\D)[0-9]{3}(?:\1[0-9]{3})*")
_HUNDREDS = regex("-?[1-9][0-9]{0,2}")
_COMMON_FRACTIONS = ("5", "25", "75", "125", "375", "625", "875")


class Cell(NamedTuple):
    text: str
    offset: int


def empty_cell(options: Options, place: Place) -> Expr:
    if options.empty is None:
        raise place.error(
            "This cell is empty, which could mean zero or a missing entry. "
            f"Fill it in, or give empty cells a value with {option('empty', '0')}."
        )
    return options.empty


def comma_in_doubt(whole: Place, offset: int) -> ParseError:
    return whole.error(
        f"This comma could separate two entries or be part of a number. {_NAME_MARK}", offset
    )


def _with_point(written: str, mark: str) -> str | None:
    """The number as Python writes it, in as many characters, or None if `mark` does not fit."""
    whole, found, fraction = written.partition(mark)
    if found and not fraction.isdecimal():
        return None
    if not whole.isdecimal():
        grouped = _GROUPED.fullmatch(whole)
        if grouped is None:
            return None
        whole = whole.replace(grouped[1], "_")
    return f"{whole}.{fraction}" if found else whole


def with_decimal_points(text: str, mark: str, place: Place) -> str:
    """The text with points for its decimal marks and underscores between groups of digits."""

    def rewritten(match: re.Match[str]) -> str:
        # Inside a call, as in root(2,100), a comma separates arguments.
        before = text[max(match.start() - 10, 0) : match.start()].rstrip("-")
        if (mark == "." and not plain_number) or before.endswith(("Rational(", "Fraction(")):
            return match[0]
        result = _with_point(match[0], mark)
        if result is None:
            name = "comma" if mark == "," else "point"
            raise place.error(
                f"{shown(match[0])} is not a number with a decimal {name}. Check the separators, "
                f"or try {option('decimal', '.' if mark == ',' else ',')}.",
                match.start(),
            )
        return result

    plain_number = "(" not in text and "[" not in text
    return _MARKED_NUMBER.sub(rewritten, text)


def find_decimal_mark(cells: Iterable[Cell], whole: Place, delimiter: str) -> str:
    """The one decimal mark that fits every number, or an error if 1,234 could be either."""
    doubtful: tuple[str, int] | None = None
    for text, offset in cells:
        if "," not in text and "." not in text:
            continue
        has_brackets = "(" in text or "[" in text
        for match in _MARKED_NUMBER.finditer(text):
            if has_brackets and "," in match[0]:
                continue
            point, comma = _with_point(match[0], "."), _with_point(match[0], ",")
            if (point is None) != (comma is None):
                if point is None and delimiter == " " and "," in match[0]:
                    raise comma_in_doubt(whole, offset + match.start() + match[0].index(","))
                return "." if comma is None else ","
            if doubtful is None and point != comma and (delimiter == ";" or "," in match[0]):
                doubtful = match[0], offset + match.start()
    if doubtful is not None:
        raise whole.error(
            f"The mark in {shown(doubtful[0])} could be a decimal mark or separate thousands. "
            + _NAME_MARK,
            doubtful[1],
        )
    return "."


def doubt_marks(
    table: Sequence[Sequence[Cell]], delimiter: str, whole: Place, options: Options
) -> None:
    """Warn where the usual reading of commas and points fits, but the digits speak against it."""
    cells = list(chain.from_iterable(table))
    if delimiter == "," and options.delimiter is None and _could_be_halves(table, whole):
        number = ",".join(cell.text for cell in table[0])
        options.doubt(
            whole.moved(cells[0].offset),
            f"{shown(number)} could be one number, but is read as two entries. {_NAME_MARK}",
        )
    elif delimiter != "," and (grouped := _could_be_thousands(cells)):
        options.doubt(
            whole.moved(grouped.offset),
            f"The point in {shown(grouped.text)} could separate thousands, but is read as a "
            f"decimal mark. {_NAME_MARK}",
        )


def _could_be_halves(table: Sequence[Sequence[Cell]], whole: Place) -> bool:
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
    if not pointed or not all(_GROUPED.fullmatch(cell.text.lstrip("-")) for cell in pointed):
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
        return operations.quotient(read_expression(text, place), number(100))
    # A formula starts with =, and an apostrophe makes a spreadsheet keep a cell as text.
    if text[0] in "='":
        return read_expression(text[1:], place.moved(1))
    return read_expression(text, place)
