"""Choosing one matrix from a text that holds several."""

from collections.abc import Sequence
from contextlib import suppress

from quadext.errors import ArgumentError, ParseError
from quadext.formats.multiple import boundaries, octave
from quadext.formats.multiple.boundaries import Reader, Section
from quadext.formats.rows import Options, Rows
from quadext.formats.source import Place, option, shown

ALL = "all"

_MOST_LISTED = 8


def read_chosen(text: str, choice: str | int | None, options: Options, read: Reader) -> Rows:
    """The matrix of that name or number. Without a choice, the text must hold only one."""
    saved = octave.variables(text)
    found = saved or boundaries.find(text, options, read)
    stacked = choice == ALL and not saved and all(section.name != ALL for section in found)
    if choice is not None and found and not stacked:
        return _chosen(found, choice, options).read(options)
    if len(saved) == 1:
        return saved[0].read(options)
    if len(found) < 2:
        return read(text, options)
    trials, second = _trials(found, options), Place(text, found[1].offset)
    readable = [rows for rows in trials if rows is not None]
    listed = f"{len(found)} matrices: {_listing(found, trials)}"
    example = found[1].name if found[1].name and found[1].name.isidentifier() else "2"
    advice = f"Choose one by its name or number, as in {option('matrix', example)}"
    refusal = second.error(
        f"One matrix should run to the end of the text, but there are {listed}. {advice}."
    )
    if saved:
        raise refusal
    try:
        rows = read(text, options)
    except ParseError:
        named = all(section.name for section in found)
        if len(readable) == len(trials) or (named and len(readable) > 1):
            raise refusal from None
        raise
    stray_gap = len(rows) == rows.columns and any(len(part) == 1 for part in readable)
    if len(readable) > 1 and not stray_gap and not stacked:
        options.doubt(
            second,
            f"The text is read as one {len(rows)}×{rows.columns} matrix, but could hold {listed}. "
            f"{advice}, or keep all the rows with {option('matrix', ALL)}.",
        )
    return rows


def _chosen(found: Sequence[Section], choice: str | int, options: Options) -> Section:
    named = [section for section in found if section.name == choice]
    numbered = [section for k, section in enumerate(found, 1) if choice in (k, str(k))]
    if len(named) == 1 or numbered:
        return (numbered or named)[0]
    raise ArgumentError(
        "matrix (--matrix) must be the number or the unique name of one that the text holds: "
        f"{_listing(found, _trials(found, options))}."
    )


def _trials(found: Sequence[Section], options: Options) -> list[Rows | None]:
    """The first few as far as they can be read, to learn their shapes."""
    return [_trial(section, options._replace(doubts=[])) for section in found[:_MOST_LISTED]]


def _trial(section: Section, options: Options) -> Rows | None:
    for header in dict.fromkeys([options.header, True]):
        with suppress(ParseError):
            return section.read(options._replace(header=header, rounded=False))
    return None


def _listing(found: Sequence[Section], trials: Sequence[Rows | None]) -> str:
    listed = [
        (shown(section.name) if section.name else f"number {k}")
        + ("" if rows is None else f" ({len(rows)}×{rows.columns})")
        for k, (section, rows) in enumerate(zip(found, trials, strict=False), 1)
    ]
    return ", ".join(listed + ["…"] * (len(found) > len(listed)))
