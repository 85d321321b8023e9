"""Decimals that look rounded, and the simple numbers that they may stand for."""

import math
import re
from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from fractions import Fraction

from quadext.expressions.patterns import regex
from quadext.formats.rows import Options
from quadext.formats.source import Place, shown, switch

_DECIMAL = regex(
    r"(?<![\w.])(?P<whole>[0-9_]*+)\.(?P<places>[0-9]{3,}+|[0-9]{2}(?=[eE][-+]))"
    r"(?:(?:[eE]|[dD](?=[-+])|\*\^| E(?=-?[0-9]))(?P<exponent>[-+−]?[0-9]++))?"
    r"(?P<imaginary>[jJ](?!\w))?"
)
_PADDED_REAL_PART = regex(r"(?<=[0-9.]) ++(?=[-+][0-9.]++(?:e[-+][0-9]++)?j)")
# MATLAB and Octave show every entry but zero with four places, whatever it is.
_DISPLAYED_ROW = regex(r"^(?: {2,}+(?:-?[0-9]++\.[0-9]{4}(?:e[-+][0-9]++)?|0))++ *+$", re.MULTILINE)
_DOUBLE_DIGITS = 15
_SHORT = len("0.12345")
_SAMPLE = 100
_CONSTANTS = {"pi": math.pi, "exp(1)": math.e}


def is_displayed(text: str) -> bool:
    return _DISPLAYED_ROW.search(text) is not None


def doubt(written: str, start: Place, options: Options) -> None:
    """Warn of the first decimal that looks rounded among the entries, which are `written`."""
    if options.rounded is not None or "." not in written:
        return
    if match := _first_rounded(written, options):
        meant = _judged(match, options)[1]
        other = f"Read it as {meant} with {switch('rounded', True)}" if meant else ""
        found = start.whole.find(match["places"], start.offset) - len(match["whole"]) - 1
        options.doubt(
            start.moved(max(found - start.offset, 0)),
            f"{shown(match[0])} looks rounded, but is read as exactly these digits. "
            f"{other or 'Write the number that was meant as a fraction or a root'}, "
            f"or confirm the digits with {switch('rounded', False)}.",
        )


def _first_rounded(written: str, options: Options) -> re.Match[str] | None:
    """Among many short decimals, a few lie near a simple number by chance, and do not count."""
    short: dict[str, re.Match[str]] = {}
    for match in _DECIMAL.finditer(written):
        if len(match[0]) > _SHORT or options.displayed:
            if _judged(match, options)[0]:
                return match
        elif len(short) < _SAMPLE and match["places"][-1] != "0":
            short.setdefault(match[0], match)
    rounded = [match for match in short.values() if _judged(match, options)[0]]
    return rounded[0] if 5 * len(rounded) > len(short) else None


def restored(text: str, place: Place, options: Options) -> str:
    """The text with the simple number in place of each rounded decimal, if that was asked for."""

    def simple(match: re.Match[str]) -> str:
        rounded, meant = _judged(match, options)
        if not rounded:
            return match[0]
        if meant is None:
            raise place.error(
                f"{shown(match[0])} is not a simple fraction or square root that was rounded. "
                f"Write the number that was meant, or use {switch('rounded', False)}.",
                text.find(match[0]),
            )
        return f"({meant}*I)" if match["imaginary"] else f"({meant})"

    return _DECIMAL.sub(simple, _PADDED_REAL_PART.sub("", text)) if options.rounded else text


def _judged(match: re.Match[str], options: Options) -> tuple[bool, str | None]:
    """Whether the decimal looks rounded, and a simple number that rounds to it."""
    whole, places = match["whole"].replace("_", ""), match["places"]
    exponent = (match["exponent"] or "0").replace("−", "-")
    digits = (whole + places).strip("0")
    if len(digits) < 3:
        return False, None
    if len(exponent) > 4 or len(whole + places) > 1000:
        return len(digits) >= _DOUBLE_DIGITS, None
    decimal = Decimal(f"{whole}.{places}e{exponent}")
    value = Fraction(decimal)
    short_binary = value.denominator.bit_count() == 1 and value.numerator < 2**32
    if short_binary and (value.denominator > 1 or places.endswith("0")):
        return False, None
    if places.endswith("0000") and len(digits) < _DOUBLE_DIGITS:  # There was room for more.
        return False, None
    error = Fraction(10) ** (int(exponent) - len(places)) / 2
    if len(digits) >= _DOUBLE_DIGITS:
        error = max(error, value / 2**50)
        short = Context(prec=_DOUBLE_DIGITS - 4, Emax=10**6, Emin=-(10**6)).normalize(decimal)
        if abs(Fraction(short) - value) <= error:  # As a float holds 0.1.
            return True, str(Fraction(short))
    meant = _simple_number(value, error)
    # A number such as 1.000001 was typed to be near another.
    long = len(places) >= 6 or (len(places) == 5 and (len(digits) >= 7 or abs(int(exponent)) > 4))
    ragged = (
        long and len(digits) >= 6 and not re.search("0000|9999|00$", (whole + places).lstrip("0"))
    )
    cut = options.displayed and len(places) == 4 and len(digits) >= 4 and places[-1] != "0"
    return bool(meant or ragged or cut or len(digits) >= _DOUBLE_DIGITS), meant


def _simple_number(value: Fraction, error: Fraction) -> str | None:
    """A number within `error` that is so short that few decimals are that near one by chance."""
    precision = value / error
    for near in _convergents(value, lambda p, q: (8 * p * q) ** 3 <= precision**2):
        if abs(near - value) <= error:
            return None if near == value else str(near)
    for near in _convergents(value**2, lambda p, q: 16 * max(p, q) ** 3 <= precision):
        if (value - error) ** 2 <= near <= (value + error) ** 2:
            return None if near == value**2 else f"sqrt({near})"
    close = (name for name, x in _CONSTANTS.items() if abs(Fraction(x) - value) <= error)
    return next(close, None)


def _convergents(value: Fraction, is_short: Callable[[int, int], bool]) -> Iterator[Fraction]:
    above, below = value.as_integer_ratio()
    p, q, last_p, last_q = 1, 0, 0, 1
    while below:
        term, above, below = above // below, below, above % below
        p, q, last_p, last_q = term * p + last_p, term * q + last_q, p, q
        if not is_short(p, q):
            return
        yield Fraction(p, q)
