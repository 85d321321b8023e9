"""Entries that may not be decimal integers: rows of bits such as ``1011``, and hexadecimal."""

import re

from quadext.expressions.patterns import regex
from quadext.expressions.tree import number
from quadext.formats.rows import Options, Rows
from quadext.formats.source import Place, shown, switch

_ONLY_WORDS = regex(r"""[0-9a-fA-F\s,;&|$\\()\[\]{}"'~]*+""")
_WORD = regex("[0-9a-fA-F]+")
_DECIMAL = regex("[0-9]+(?:[eE][0-9]+)?")
_DIGITS = {str(digit): number(digit) for digit in range(10)}


def settled(rows: Rows, written: str, start: Place, options: Options) -> Rows:
    """The rows, cut into digits if they are bits. `written` holds their entries, from `start`."""
    if options.hexadecimal:
        return rows
    words = _WORD.findall(written) if _ONLY_WORDS.fullmatch(written) else []
    if len(words) != len(rows) * rows.columns:
        words = []
    numeric = "".join(words).isdecimal()
    if options.packed:
        if not numeric:
            raise start.error(f"With {switch('packed', True)}, the entries must be digits alone.")
        return _unpacked(words, rows.columns, start)
    if words and options.hexadecimal is None and _could_be_hexadecimal(words, options):
        options.doubt(
            start,
            "These entries could be hexadecimal, but are read as decimal numbers and symbols. "
            "Choose with hexadecimal=True (--hex) or hexadecimal=False (--no-hex).",
        )
    elif numeric and options.packed is None and len(word := max(words, key=len)) > 1:
        # A program's list of integers, such as [[10], [11]], says what its entries are.
        listed = rows.columns == 1 and "," in written and not _is_padded(words)
        if not listed and _are_rows_of_digits(words, rows.columns, options):
            return _unpacked(words, rows.columns, start)
        if _could_be_digits(words, rows.columns, options) and (_small_prime(options) or not listed):
            options.doubt(
                start,
                f"{shown(word)} could be {len(word)} entries of one digit each, but is read as one "
                f"decimal integer. Cut such entries up with {switch('packed', True)}, or keep them "
                f"whole with {switch('packed', False)}.",
            )
    return rows


def _unpacked(words: list[str], columns: int, start: Place) -> Rows:
    if len(words) == columns > 1 and all(len(word) == len(words[0]) > 1 for word in words):
        raise start.error("This could be one row or several. Put each row on a line of its own.")
    rows = Rows()
    for first in range(0, len(words), columns):
        digits = "".join(words[first : first + columns])
        place = start
        if rows and len(digits) != rows.columns:
            found = re.search(rf"\b{words[first]}\b", start.whole[start.offset :])
            place = start.moved(found.start() if found else 0)
        rows.add([_DIGITS[digit] for digit in digits], place)
    return rows


def _small_prime(options: Options) -> int | None:
    characteristic = options.field.characteristic if options.field else 0
    return characteristic if 0 < characteristic < 10 else None


def _are_below(words: list[str], base: int) -> bool:
    return int(max("".join(words))) < base


def _is_padded(words: list[str]) -> bool:
    return any(word[0] == "0" and len(word) > 1 for word in words)


def _are_rows_of_digits(words: list[str], columns: int, options: Options) -> bool:
    """Nobody writes 1011 for 1 in GF(2), or 012 for 0 in GF(3)."""
    p = _small_prime(options)
    if p is None or options.field is None or options.field.order != p:
        return False
    column = columns == 1 and len(words) > 1 and len(set(map(len, words))) == 1
    return column and _are_below(words, p) and (p == 2 or _is_padded(words))


def _could_be_digits(words: list[str], columns: int, options: Options) -> bool:
    p = _small_prime(options)
    if not _are_below(words, p or 2):
        return columns == 1 and _is_padded(words)
    if _is_padded(words) or (p == 2 and columns == 1):
        return True
    length = max(map(len, words))
    aligned = all(len(word) == len(words[k % columns]) for k, word in enumerate(words))
    if p == 2:
        return aligned and length > 2
    if not aligned or columns > 1 or len(words) < 2 or all(w.rstrip("0") == w[0] for w in words):
        return False
    return length > 2 or p == 3


def _could_be_hexadecimal(words: list[str], options: Options) -> bool:
    """Whole bytes, and not alike as symbols are: ``a1 b2`` and ``2a 3b`` are ordinary."""
    if len(words[0]) % 2 or any(len(word) != len(words[0]) for word in words):
        return False
    if all(map(_DECIMAL.fullmatch, words)):
        bytewise = _small_prime(options) == 2 and len(words[0]) == 2 and not _are_below(words, 2)
        return bytewise and _is_padded(words) and max(words) >= "10"
    kinds = {(word[0].isdecimal(), word[-1].isdecimal()) for word in words}
    return len(kinds) > 1 or any(word[0] == "1" and word[1].isalpha() for word in words)
