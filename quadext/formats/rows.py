"""The rows of a matrix as they were read, and the options for reading them."""

from collections.abc import Iterable
from typing import NamedTuple

from quadext import limits
from quadext.expressions.tree import Expr
from quadext.formats.source import Place, option
from quadext.formats.target_field import TargetField

# A row or a column with no entries still takes about as much memory as this many coordinates.
_COST_OF_EMPTY_ROW = 100


class Rows(list[list[Expr]]):
    """Rows of one length. `columns` is that length, which a matrix with no rows also has."""

    def __init__(self, rows: Iterable[list[Expr]] = (), columns: int = 0) -> None:
        super().__init__(rows)
        self.columns = len(self[0]) if self else columns

    def add(self, row: list[Expr], place: Place, advice: str = "") -> None:
        """Append a row that was read at `place`."""
        if self and len(row) != self.columns:
            entries = "1 entry" if len(row) == 1 else f"{len(row)} entries"
            raise place.error(f"This row has {entries}, but the first has {self.columns}.{advice}")
        check_size(len(self) + 1, len(row))
        self.columns = len(row)
        self.append(row)


def check_size(rows: int, columns: int) -> None:
    limits.check("matrix_coordinates", rows * columns, "The number of entries")


def check_sides(rows: int, columns: int) -> None:
    """For a matrix with no entries, whose other side a few digits can make as long as they like."""
    room = max(rows, columns) * _COST_OF_EMPTY_ROW
    limits.check("matrix_coordinates", room, "The room for the empty rows or columns")


def without_entries(height: int, width: int, place: Place) -> Rows:
    """The matrix of a declared shape. No text makes more entries than it lists."""
    check_size(height, width)
    if height and width:
        raise place.error(f"The entries of this {height}×{width} matrix must be listed.")
    check_sides(height, width)
    return Rows(([] for _ in range(height)), width)


class Options(NamedTuple):
    """What the user has settled. None leaves a matter to be worked out from the text."""

    doubts: list[str]
    """The warnings so far. They are given only if the text is read in the end."""
    decimal: str | None = None
    header: bool | None = None
    empty: Expr | None = None
    delimiter: str | None = None
    row_names: bool | None = None
    hexadecimal: bool | None = None
    packed: bool | None = None
    rounded: bool | None = None
    skip_empty: bool | None = None
    field: TargetField | None = None
    displayed: bool = False
    """Whether the text is a display that cuts every entry to four places."""

    @property
    def skips_blanks(self) -> bool:
        return self.empty is None if self.skip_empty is None else self.skip_empty

    def doubt(self, place: Place, message: str) -> None:
        self.doubts.append(f"{place.position()}: {message}")

    def empty_cell(self, place: Place) -> Expr:
        if self.empty is None:
            raise place.error(
                "This cell is empty, which could mean zero or a missing entry. "
                f"Fill it in, or give empty cells a value with {option('empty', '0')}."
            )
        return self.empty
