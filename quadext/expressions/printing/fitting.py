"""Fitting values to a line: first wrap the entries, and then leave out as little as will do."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from quadext.expressions.printing.abridging import Layout, Lines, Ruler, Terminal, Typeset, abridged
from quadext.expressions.printing.denominators import length_of, pull_denominator, terms_of
from quadext.expressions.printing.name_clashes import Naming
from quadext.expressions.tree import ONE, Expr, Symbol

WIDTHS = {"pretty": 100, "latex": 102}
"""In characters, or in typeset digits. The second suits a notebook's cell."""

_LONGEST_SIDE = 16
_LONGEST_SIDE_OF_LONG_ENTRIES = 7

_MOST_LINES = 28
_MOST_LINES_IN_ENTRY = 8


class _Detail(NamedTuple):
    digits: int
    terms: int
    """Of a sum inside a term, where no line can end."""


_DETAILS = [_Detail(60, 24), _Detail(24, 8), _Detail(12, 4), _Detail(6, 2)]


def _shown(length: int, most: int) -> list[int | None]:
    """All the indices if there are at most `most`, or else a few from each end around a gap."""
    if length <= most:
        return [*range(length)]
    kept = min(most, 6)
    return [*range(kept - kept // 2), None, *range(length - kept // 2, length)]


class _Printer:
    def __init__(self, style: str, detail: _Detail, naming: Naming) -> None:
        settings = *detail, naming
        self.is_typeset = style == "latex"
        self.layout: Layout = Typeset(*settings) if self.is_typeset else Terminal(*settings)
        self.ruler = Ruler(*settings) if self.is_typeset else self.layout

    def width(self, expr: Expr) -> int:
        return len(self.ruler.piece(expr).text)

    def wrapped(self, expr: Expr, width: int, most_lines: int) -> tuple[Lines, int]:
        """The lines of a sum and the width of the longest, which may still be over `width`."""
        every = terms_of(expr)
        kept = min(len(every), most_lines * max(width, 4) // 4)
        while True:
            terms = abridged(every, kept)
            starts, longest = _line_starts(map(len, self.ruler.signed(terms)), width)
            if len(starts) <= most_lines or kept == 1:
                break
            kept = max(1, min(kept - 1, (kept * most_lines + kept) // len(starts)))
        texts = self.layout.signed(terms)
        spans = zip(starts, [*starts[1:], len(texts)], strict=True)
        indent = "" if self.is_typeset else "  "
        return [(indent if a else "") + " ".join(texts[a:b]) for a, b in spans], longest


def _line_starts(lengths: Iterable[int], width: int) -> tuple[list[int], int]:
    starts, used, longest = [0], -1, 0
    for index, length in enumerate(lengths):
        if index and used + 1 + length > width:
            starts.append(index)
            used = 1
        used += 1 + length
        longest = max(longest, used)
    return starts, longest


def _printers(style: str, exprs: Sequence[Expr]) -> list[_Printer]:
    naming = Naming(exprs)
    return [_Printer(style, detail, naming) for detail in _DETAILS]


def fit_scalar(expr: Expr, reserved: int = 0) -> str:
    """One value as LaTeX, over one denominator, wrapped and elided to fit on a line."""
    denominator, (above,) = pull_denominator([expr])
    width = WIDTHS["latex"] - reserved
    for printer in _printers("latex", [expr]):
        lines, longest = printer.wrapped(above, width, _MOST_LINES_IN_ENTRY)
        if max(longest, printer.width(denominator)) <= width:
            break
    assert isinstance(printer.layout, Typeset)
    text = printer.layout.lines(lines)
    if denominator == ONE:
        return text
    return rf"\frac{{{text}}}{{{printer.layout.piece(denominator).text}}}"


def fit_matrix(
    read: Callable[[Sequence[int], Sequence[int]], list[Expr]],
    shape: tuple[int, int],
    style: str,
    reserved: int,
) -> str:
    """The matrix of this shape. `read` gives the entries on some rows and columns, row by row."""
    is_long = length_of(read([0], [0])[0]) > 4 * WIDTHS[style]
    side = _LONGEST_SIDE_OF_LONG_ENTRIES if is_long else _LONGEST_SIDE
    rows, columns = ([k for k in _shown(length, side) if k is not None] for length in shape)
    denominator, cells = pull_denominator(read(rows, columns))
    entries = dict(zip(product(rows, columns), cells, strict=True))
    # Digits are given up before columns are.
    counts = sorted({min(shape[1], k) for k in (side, 6, 4, 3, 2, 1)}, reverse=True)
    attempts = list(product(counts, _printers(style, [denominator, *cells])))
    for most, printer in attempts:
        room = WIDTHS[style] - reserved
        is_last, taken = (most, printer) == attempts[-1], printer.width(denominator)
        if taken > room - 6 and not is_last:
            continue
        left = room - taken - 2 * len(columns)
        is_beside = printer.is_typeset and (
            taken <= room // 4 or _unwrapped(printer, entries, [*rows], columns, left) is not None
        )
        room -= taken + 1 if is_beside and denominator != ONE else 0
        if grid := _grid(
            printer, entries, _shown(shape[0], side), _shown(shape[1], most), room, is_last
        ):
            break
    assert grid is not None
    text = printer.layout.stacked(grid)
    if len(grid) != shape[0] or most < shape[1]:
        text = printer.layout.with_shape(text, shape)
    if denominator == ONE:
        return text
    divide = printer.layout.divide_matrix if is_beside else printer.layout.divide_from_above
    return divide(text, denominator)


def with_legend(text: str, legend: Sequence[tuple[Symbol, Expr]], style: str, reserved: int) -> str:
    """The text, over a line that gives the meaning of each letter."""
    lines = []
    for letter, meaning in legend:
        *printers, last = _printers(style, [meaning])
        room = WIDTHS[style] - reserved - 14
        layout = next((p for p in printers if p.width(meaning) <= room), last).layout
        lines.append(f"{layout.piece(letter).text} = {layout.piece(meaning).text}")
    return layout.explained(text, lines) if lines else text


def _grid(
    printer: _Printer,
    entries: Mapping[tuple[int, int], Expr],
    rows: list[int | None],
    columns: list[int | None],
    room: int,
    forced: bool,
) -> list[list[Lines]] | None:
    """The lines of each cell, if they fit in `room` or are `forced` to."""
    real = [j for j in columns if j is not None]
    room -= 4 * (len(columns) - len(real))
    cells = _unwrapped(printer, entries, rows, real, room - 2 * len(real))
    if cells is None:
        if len(rows) > _LONGEST_SIDE_OF_LONG_ENTRIES:
            rows = _shown(len(rows), _LONGEST_SIDE_OF_LONG_ENTRIES)
        cells = {}
        width = (room - 2) // len(real) - (5 if printer.is_typeset else 4)
        most_lines = min(_MOST_LINES // len(rows), _MOST_LINES_IN_ENTRY)
        for i, j in product((i for i in rows if i is not None), real):
            cells[i, j], longest = printer.wrapped(entries[i, j], width, max(most_lines, 3))
            if longest > width and not forced:
                return None
    gap = printer.layout.gap
    return [
        [[gap(j is None, i is None)] if i is None or j is None else cells[i, j] for j in columns]
        for i in rows
    ]


def _unwrapped(
    printer: _Printer,
    entries: Mapping[tuple[int, int], Expr],
    rows: list[int | None],
    columns: list[int],
    room: int,
) -> dict[tuple[int, int], Lines] | None:
    """Each entry whole on one line, if the columns then fit in `room`."""
    places = [i for i in rows if i is not None]
    for j in columns:
        if room <= 0:
            return None
        widest = 0
        for terms in (terms_of(entries[i, j]) for i in places):
            widest = max(widest, len(" ".join(printer.ruler.signed(terms[:room]))))
            if widest > room:
                return None
        room -= widest
    return {
        place: [" ".join(printer.layout.signed(terms_of(entries[place])))]
        for place in product(places, columns)
    }
