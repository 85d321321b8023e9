"""Reading a whole matrix from text, in whichever notation it came."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain, islice

from quadext.arguments import brief
from quadext.errors import ArgumentError, ParseError, warn
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Symbol, number, walk
from quadext.formats.brackets.matrices import read_bracketed
from quadext.formats.grammar.name_resolution import Symbols, check_letter_j, settle_names
from quadext.formats.grammar.parser import parse_expression
from quadext.formats.grammar.tokens import MATRIX_WORD
from quadext.formats.multiple.selection import read_chosen
from quadext.formats.numerals import bits_and_hex, rounded_decimals
from quadext.formats.numerals.decimal_marks import with_decimal_points
from quadext.formats.rows import Options, Rows
from quadext.formats.source import WHERE_OPTIONS_GO, Place, option, read_text, shown
from quadext.formats.tables import borders, headers
from quadext.formats.tables.delimited import read_delimited
from quadext.formats.tables.lines_and_cells import has_separator, significant_lines
from quadext.formats.target_field import TargetField
from quadext.limits import bounded_depth

_ENCODING_ADVICE = (
    "The file is not UTF-8, so it was read as Windows-1252. "
    f"Save it as UTF-8, or name its encoding, as in {option('encoding', 'cp1252')}."
)
_DECIMAL_MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
_DELIMITERS = {
    **{delimiter: delimiter for delimiter in ",;\t |&:"},
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": " ",
}
_OPENING = (
    rf"[\[{{]|(?:\w+\.)?{MATRIX_WORD}[(\[]"
    r"|\(\s*+[(\[][^()\[\],]*+(?:\([^()]*+\)[^(),]*+)*+,"
)
_ASSIGNMENT = regex(
    r"(?:\s|\$|\\\[|\\begin\{equation\*?\})*+"
    r"(?:Out\[[0-9]+\](?://MatrixForm)?[=:]|[%\\]?[\w{}^-]++ *+:?=)"
)
_UNMARKED_HEXADECIMAL = regex(r"((?:\^|\*\*)[\s(-]*+[0-9]++)|\b[0-9a-fA-F]++\b")
_STARTS_MATRIX = regex(rf"\s*+(?:-\s*+)?(?:{_OPENING})")
_SCALES_MATRIX = regex(rf"[*·×]\s*+(?:{_OPENING})|[0-9\])] ++\{{\s*+\{{|\\begin\{{")
# What stands round the entries and has letters or digits, such as ``np.array(`` or ``\begin{…}``.
_WRAPPING = regex(
    rf"\\(?:begin|end)\{{\w+\*?\}}(?:\{{[lcr| ]*\}})?|\\(?:left|right)|dtype=[\w.]+"
    rf"|\b(?:\w+\.)?{MATRIX_WORD}(?=[(\[])"
)


def parse_rows(
    source: str | bytes,
    *,
    field: TargetField | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    row_names: bool | None = None,
    empty: str | int | Fraction | None = None,
    skip_empty: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    hexadecimal: bool | None = None,
    packed: bool | None = None,
    rounded: bool | None = None,
    matrix: str | int | None = None,
    symbols: Symbols = None,
) -> Rows:
    """The entries of a matrix as trees, row by row. The result's `columns` is the width.

    `field` is where the entries will go, if that is known. Each other option settles a matter that
    the text can leave open. Where one is needed and missing, a `ParseError` or a warning names it.

    >>> from quadext.expressions.printing import render_rows
    >>> print(render_rows(parse_rows("{{1, Sqrt[2]}, {I, 0.5}}")))
    [1   √2]
    [i  1/2]
    >>> parse_rows("1,5;2\\n3;4") == parse_rows("[1.5 2; 3 4]")
    True
    """
    if isinstance(matrix, bool) or not isinstance(matrix, str | int | None):
        raise ArgumentError(f"matrix must be a name or a number from 1 on, not {brief(matrix)}.")
    if packed and hexadecimal:
        raise ArgumentError("packed (--packed) cannot be combined with hexadecimal (--hex).")
    options = Options(
        decimal=_choice("decimal", "." if hexadecimal else decimal, _DECIMAL_MARKS),
        header=_switch("header", header),
        empty=_empty_value(empty),
        delimiter=_choice("delimiter", delimiter, _DELIMITERS),
        row_names=_switch("row_names", row_names),
        hexadecimal=_switch("hexadecimal", hexadecimal),
        packed=_switch("packed", packed),
        rounded=_switch("rounded", rounded),
        skip_empty=_switch("skip_empty", skip_empty),
        field=field,
        doubts=[],
    )
    text, guessed = read_text(source, encoding)
    borders.refuse_unread_layouts(text)
    try:
        with bounded_depth():
            rows = read_chosen(text, matrix, options, _read)
            entries = iter(settle_names([*chain.from_iterable(rows)], text, symbols, options.field))
            rows = Rows(([*islice(entries, len(row))] for row in rows), rows.columns)
    except ParseError as error:
        raise (ParseError(f"{error}\n{_ENCODING_ADVICE}") if guessed else error) from None
    if guessed:
        _check_guessed_letters(text, chain.from_iterable(rows))
    check_letter_j(text, chain.from_iterable(rows))
    _warn(options)
    return rows


def single_expression(
    source: str | bytes,
    *,
    field: TargetField | None,
    decimal: str | None,
    encoding: str | None,
    hexadecimal: bool | None,
    rounded: bool | None,
    symbols: Symbols,
) -> Expr | None:
    """The tree of a text that is one entry, or None if it is laid out as a matrix."""
    text, guessed = read_text(source, encoding)
    lines = list(islice(significant_lines(text), 2))
    if guessed or len(lines) != 1 or _bracketed_start(text, None) is not None:
        return None
    mark = _choice("decimal", decimal, _DECIMAL_MARKS)
    if any(has_separator(lines[0], separator) for separator in ",;\t" if separator != mark):
        return None
    if hexadecimal:  # Every number in the expression, but not an exponent.
        text = _UNMARKED_HEXADECIMAL.sub(lambda match: match[1] or f"0x{match[0]}", text)
    options, whole = Options([], rounded=rounded), Place(text)
    text = with_decimal_points(text, mark, whole) if mark else text
    restored = rounded_decimals.restored(text, whole, options)
    tree = parse_expression(restored, symbols=symbols, field=field)
    rounded_decimals.doubt(text, whole, options)
    _warn(options)
    return tree


def _check_guessed_letters(text: str, trees: Iterable[Expr]) -> None:
    """Refuse names that rest on a guessed code page: a Mac's ``√2`` is ``Ã2`` in Windows-1252."""
    for node in walk(trees):
        if isinstance(node, Symbol | Call) and not node.name.isascii() and node.name in text:
            raise Place(text).error(
                f"{shown(node.name)} could be a name, or a sign in another encoding. "
                + _ENCODING_ADVICE,
                text.rindex(node.name),
            )


def _warn(options: Options) -> None:
    for doubt in options.doubts:
        warn(doubt + WHERE_OPTIONS_GO if "(--" in doubt else doubt)


def _read(text: str, options: Options) -> Rows:
    options = options._replace(displayed=rounded_decimals.is_displayed(text))
    start = None if borders.is_printed_by_r(text) else _bracketed_start(text, options.header)
    if start is None:
        return read_delimited(text, options)
    whole, place = Place(text), Place(text, start)
    if options.decimal == ",":
        text = text[:start] + with_decimal_points(text[start:], ",", place)
    written = _WRAPPING.sub(" ", "\n".join(line.text for line in significant_lines(text[start:])))
    rounded_decimals.doubt(written, place, options)
    if options.rounded:
        text = text[:start] + rounded_decimals.restored(text[start:], place, options)
    rows = read_bracketed(text, Place(text) if options.rounded else whole, start, options)
    return bits_and_hex.settled(rows, written, place, options)


def _switch(name: str, value: object) -> bool | None:
    if value is not None and not isinstance(value, bool):
        raise ArgumentError(f"{name} must be True or False, not {brief(value)}.")
    return value


def _choice(name: str, value: object, meanings: dict[str, str]) -> str | None:
    if value is None:
        return None
    if not isinstance(value, str) or value not in meanings:
        choices = ", ".join(map(repr, meanings))
        raise ArgumentError(f"{name} (--{name}) must be one of {choices}, not {brief(value)}.")
    return meanings[value]


def _empty_value(empty: object) -> Expr | None:
    if empty is None:
        return None
    if isinstance(empty, int | Fraction) and not isinstance(empty, bool):
        return number(empty.numerator, empty.denominator)
    if not isinstance(empty, str):
        raise ArgumentError(
            f"empty (--empty) must be a rational number or text, not {brief(empty)}."
        )
    try:
        return parse_expression("0" if empty == "zero" else empty)
    except ParseError as error:
        raise ArgumentError(f"empty (--empty) must be an entry, such as 0. {error}") from None


def _bracketed_start(text: str, header: bool | None) -> int | None:
    """Where a matrix in brackets starts, after any title and ``A =``, or None for a table."""
    start: int | None = None
    top = islice(significant_lines(text), headers.MOST_TITLE_LINES + 1)
    for index, (line, offset) in enumerate(top):
        if line.lstrip().startswith("%") and not _ASSIGNMENT.match(line):
            continue
        if start is None and (assignment := _ASSIGNMENT.match(text, offset)):
            start = offset = assignment.end()
        end = text.find("\n", offset)
        scaled = _SCALES_MATRIX.search(text, offset, len(text) if end < 0 else end)
        if scaled or _STARTS_MATRIX.match(text, offset):
            return offset if start is None else start
        is_title = header is not False and headers.reads_like_title(line)
        continues = line.rstrip().endswith(("*", "·", "×"))
        if start is None and (continues or not (is_title or (header and not index))):
            start = offset
    return None
