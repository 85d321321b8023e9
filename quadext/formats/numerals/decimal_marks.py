"""Whether the point or the comma is the decimal mark, and which of them groups the digits."""

import re
from collections.abc import Iterable

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.formats.source import Place, option, shown

NAME_MARK = f"Name the decimal mark with {option('decimal', ',')} or {option('decimal', '.')}."
_MARKED_NUMBER = regex(r"(?<![\w.,])[0-9]++(?:[.,'’\u00a0\u202f\u2009][0-9]++)+")
GROUPED = regex(r"[1-9][0-9]{0,2}(\D)[0-9]{3}(?:\1[0-9]{3})*")


def comma_in_doubt(whole: Place, offset: int) -> ParseError:
    return whole.error(
        f"This comma could separate two entries or be part of a number. {NAME_MARK}", offset
    )


def _with_point(written: str, mark: str) -> str | None:
    """The number as Python writes it, in as many characters, or None if `mark` does not fit."""
    whole, found, fraction = written.partition(mark)
    if found and not fraction.isdecimal():
        return None
    if not whole.isdecimal():
        grouped = GROUPED.fullmatch(whole)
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


def find_decimal_mark(cells: Iterable[tuple[str, int]], whole: Place, delimiter: str) -> str:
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
            + NAME_MARK,
            doubtful[1],
        )
    return "."
