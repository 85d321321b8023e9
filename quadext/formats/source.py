"""From bytes to clean text, and from a place in that text to an error with a caret."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from quadext import limits
from quadext.arguments import brief
from quadext.errors import ArgumentError, ParseError
from quadext.expressions.patterns import regex

WHERE_OPTIONS_GO = " These are options of quadext.parse."

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BINARY_FILES = {
    b"PK\x03\x04": "a zip archive, such as an .xlsx or .ods workbook",
    b"\xd0\xcf\x11\xe0": "an .xls workbook",
    b"\x1f\x8b": "a gzip archive",
    b"\x93NUMPY": "a NumPy .npy file",
    b"MATLAB 5.0 MAT": "a binary MATLAB file",
    b"MATLAB 7.3 MAT": "a binary MATLAB file",
    b"Octave-1-": "a binary Octave file",
    b"\x89HDF": "an HDF5 file",
    b"%PDF": "a PDF document",
}
_LINE_END = regex("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
# Marks with no width, and the colours of text that was captured from a terminal.
_INVISIBLE = regex("[\ufeff\u200b\u200e\u200f\u2060]|\x1b\\[[0-9;]{0,40}m")
# East Asian keyboards type these forms of the digits and signs.
_FULL_WIDTH = regex("[（-９；［］＾｛｝]")
_CODE_FENCE = regex(r"^```\w* *$", re.MULTILINE)
_EXCERPT = 36


class Place(NamedTuple):
    """Where a piece of text starts in the whole input."""

    whole: str
    offset: int = 0

    def moved(self, distance: int) -> Place:
        return Place(self.whole, self.offset + distance)

    def position(self) -> str:
        line = self.whole.count("\n", 0, self.offset) + 1
        column = self.offset - self.whole.rfind("\n", 0, self.offset)
        return f"Line {line}, column {column}"

    def error(self, message: str, distance: int = 0) -> ParseError:
        """The error, with its line, its column and a caret under the character."""
        text = self.whole
        at = min(self.offset + distance, len(text))
        line_start = text.rfind("\n", 0, at) + 1
        first = max(line_start, at - _EXCERPT)
        before = ("…" if first > line_start else "") + text[first:at]
        after = text[at : at + _EXCERPT + 1].partition("\n")[0]
        if len(after) > _EXCERPT:
            after = after[:-1] + "…"
        return ParseError(
            f"{Place(text, at).position()}: {message}\n"
            f"  {_printable(before + after)}\n  {' ' * len(before)}^"
        )


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def shown(text: str) -> str:
    """A piece of the input, short and harmless enough for a message."""
    return repr(text if len(text) <= 30 else text[:29] + "…")


def option(name: str, value: str) -> str:
    """How to set an option, in Python and in the command."""
    return f'{name}="{value}" (--{name} {value if value.isalnum() else repr(value)})'


def switch(name: str, on: bool) -> str:
    """The same for an option that is true or false."""
    return f"{name}={on} (--{'' if on else 'no-'}{name.replace('_', '-')})"


def skip_or_keep(name: str) -> str:
    """The advice for a row or a column that the switch of this name would leave out."""
    return f"Skip it with {switch(name, True)}, or keep it with {switch(name, False)}."


def read_text(source: str | bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text with plain newlines and no byte-order mark, and whether its encoding is a guess."""
    if not isinstance(source, str | bytes | bytearray):
        raise ArgumentError(f"Text or bytes are needed, not {type(source).__name__}.")
    limits.check("file_bytes", len(source), "The length of the text")
    text, guessed = (source, False) if isinstance(source, str) else _decode(bytes(source), encoding)
    text = _INVISIBLE.sub("", _LINE_END.sub("\n", text)).removesuffix("\x1a")
    text = _FULL_WIDTH.sub(lambda match: chr(ord(match[0]) - 0xFEE0), text)
    return _CODE_FENCE.sub("", text), guessed


def _decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    for signature, kind in _BINARY_FILES.items():
        if data.startswith(signature):
            raise ParseError(f"The file is {kind}, not text. Save the matrix as CSV.")
    chosen = _marked_encoding(data) if encoding is None else encoding
    try:
        return data.decode("utf-8" if chosen is None else chosen), False
    except UnicodeDecodeError as error:
        if chosen is None:
            return data.decode("cp1252", errors="replace"), True
        raise ParseError(
            f"Byte {error.start + 1} of the file is not valid {chosen}. "
            f"Name the right encoding, as in {option('encoding', 'cp1252')}."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise ArgumentError(
            f"{brief(encoding)} is not a text encoding that fits this file. "
            f"Name one as in {option('encoding', 'cp1252')}."
        ) from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Digits and commas in UTF-16 have a zero byte each, which shows the byte order.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 8 * max(even, odd) > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
