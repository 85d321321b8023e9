"""A whole matrix, of any accepted type, as a table of entries."""

import inspect
import io
from collections.abc import Callable, Iterable, Mapping, Sequence, Set, Sized
from itertools import islice
from numbers import Number
from typing import IO, AnyStr, TypeAlias, cast

from quadext import limits
from quadext.errors import FileError, QuadextError, ShapeError, UnsupportedEntryError, located, warn
from quadext.expressions.tree import Expr
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell, Table
from quadext.inputs.adapters import adapter_for
from quadext.inputs.adapters.base import Grid, type_name
from quadext.inputs.scalars import CellReader
from quadext.keywords import refuse_unknown
from quadext.limits import bounded_depth, check_size

Source: TypeAlias = Table | RawMatrix
"""A matrix that has been read. It is a `RawMatrix` if its type says what its field is."""

_CHUNK = 1 << 16
_ALSO_READ = (
    "Text is also read, and so are the matrices of SymPy, NumPy, pandas, scipy.sparse, "
    "python-flint and galois."
)


class NotAMatrixError(ShapeError, UnsupportedEntryError):
    """The value's type is not on the list."""


def parse_table(text: str | bytes, field: Field | None = None, **options: object) -> Table:
    from quadext.formats.reader import parse_rows
    from quadext.formats.rows import Rows

    if options:
        refuse_unknown(options, list(inspect.signature(parse_rows).parameters)[1:], "parse")
    parse: Callable[..., Rows] = parse_rows  # It checks the value of each option itself.
    rows = parse(text, field=field, **options)
    return Table((len(rows), rows.columns), [cell for row in rows for cell in row])


def is_text(value: object) -> bool:
    return isinstance(value, str | bytes | io.IOBase)


def to_source(
    value: object, field: Field | None = None, read: Callable[[object], Cell] | None = None
) -> Source:
    """`field` is where the entries will go, if that is known. `read` reads each of them."""
    if isinstance(value, Table):
        return value
    if isinstance(value, io.IOBase):
        return parse_table(_contents(cast("IO[str]", value)), field)
    if isinstance(value, str | bytes):
        return parse_table(value, field)
    if (found := layout(value)) is None:
        raise _refusal(value)
    return found if isinstance(found, RawMatrix) else read_grid(found, read or CellReader(field))


def scalar_or_matrix(value: object, field: Field | None) -> Source:
    """For the functions that take either. Here text is a scalar."""
    reader = CellReader(field)
    with bounded_depth():
        cell = reader.scalar(value)
        if cell is not None or (found := layout(value)) is None:
            return Table.of_scalars([reader(value) if cell is None else cell])
    return found if isinstance(found, RawMatrix) else read_grid(found, reader)


def as_table(source: Source) -> Table:
    return source if isinstance(source, Table) else Table(source.shape, source.elements())


def read_grid(grid: Grid, read: Callable[[object], Cell]) -> Table:
    cells: list[Cell] = []
    texts: dict[int, tuple[str, Expr]] = {}
    with located(lambda: Table(grid.shape, cells).place(len(cells))), bounded_depth():
        for value in grid.values:
            if isinstance(value, str) and isinstance(read, CellReader):
                texts[len(cells)] = value, (value := read.unsettled(value))
            cells.append(read(value))
    if texts and isinstance(read, CellReader):
        for index, cell in zip(texts, read.settled(texts.values()), strict=True):
            cells[index] = cell
    return Table(grid.shape, cells)


def layout(value: object) -> Grid | RawMatrix | None:
    """The rows and columns of anything but text, or None. A flat list is a column."""
    if (found := adapter_for(value).matrix(value)) is not None:
        return found
    if isinstance(value, bytearray):
        warn(
            "A bytearray is read as a column of integers, one for each byte, and not as text. "
            "Write list(data) for the integers, or bytes(data) for the text."
        )
    if (items := listed(value)) is None:
        return _column(lists[0]) if (lists := _coefficients([value])) else None
    rows, size = [], 0
    for index, item in enumerate(items):
        rows.append(row := _row(item, index))
        check_size(size := size + len(row or ()), 1)
        if not index and row:  # The rows of ``[row] * n`` are small until they are listed.
            check_size(len(items), len(row))
    if all(row is None for row in rows):
        return _joined(lists) if (lists := _coefficients(items)) else _column(items)
    first = adapter_for(items[0]).labels(items[0], 0)
    if first is not None:
        any(warn_of_labels(first, adapter_for(item).labels(item, 0)) for item in items)
    return _joined([[item] if row is None else row for item, row in zip(items, rows, strict=True)])


def listed(value: object) -> Sequence[object] | None:
    """The items of a list of any accepted type, or None if the value is not one."""
    if isinstance(value, list | tuple):
        return value
    items = adapter_for(value).items(value)
    if items is None or isinstance(items, list):
        return items
    if isinstance(items, Sized):
        check_size(len(items), 1)
    found: list[object] = []
    pending = iter(items)
    while chunk := list(islice(pending, _CHUNK)):
        found += chunk
        check_size(len(found), 1)
    return found


def _row(item: object, index: int) -> Sequence[object] | None:
    if (row := listed(item)) is not None:
        return row
    if (inner := adapter_for(item).matrix(item)) is None:
        return None
    if inner.shape[0] != 1:
        raise NotAMatrixError(
            "Row {} is a {}×{} matrix, but a list takes only rows. ".format(index + 1, *inner.shape)
            + "Join matrices with hstack or vstack, or transpose each column."
        )
    return inner.elements() if isinstance(inner, RawMatrix) else inner.values


def _column(items: Sequence[object]) -> Grid:
    return Grid((len(items), 1 if items else 0), items)


def _joined(rows: Sequence[Sequence[object]]) -> Grid:
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ShapeError(
                f"Every row needs the same length, but row 1 has {len(rows[0])} entries "
                f"and row {index + 1} has {len(row)}."
            )
    return Grid((len(rows), len(rows[0])), [entry for row in rows for entry in row])


def _coefficients(values: Sequence[object]) -> list[list[object]] | None:
    """Rational polynomials of one degree, which iterate over their coefficients, as lists."""
    rows = []
    for value in values:
        if not isinstance(value, Iterable):
            return None
        terms = adapter_for(value).polynomial(value)
        if terms is None or terms.field.characteristic or terms.letters is not None:
            return None
        rows.append(list(value))
    if len(set(map(len, rows))) != 1 or not rows[0]:
        return None
    warn(
        f"{type_name(values[0])} is read here as the list of its coefficients, and not as one "
        "entry. Write list(p) for the coefficients, or rows such as [[p], [q]] for the polynomials."
    )
    return rows


def warn_of_labels(first: list[object] | None, second: list[object] | None) -> bool:
    """Warn, and say so, where matching by label and by position would differ."""
    if first is None or second is None:
        return False
    names = [list(map(repr, labels)) for labels in (first, second)]
    if names[0] == names[1] or sorted(names[0]) != sorted(names[1]):
        return False
    warn(
        "The same labels come in two orders. Entries are matched by position, and not by label as "
        "in pandas. Use reindex to match by label, or to_numpy() to match by position."
    )
    return True


def _contents(stream: IO[AnyStr]) -> AnyStr:
    try:
        chunks, size = [stream.read(0)], 0
        while chunk := stream.read(_CHUNK):
            limits.check("file_bytes", size := size + len(chunk), "The length of the text")
            chunks.append(chunk)
    except QuadextError:
        raise
    except (OSError, ValueError) as error:
        raise FileError(None, f"The open file cannot be read: {error}") from None
    return chunks[0].join(chunks)


def _refusal(value: object) -> NotAMatrixError:
    advice = (
        None if value is None or isinstance(value, Number) else adapter_for(value).objection(value)
    )
    if isinstance(value, Set | Mapping):
        advice = "Neither a set nor a mapping says where an entry stands."
    is_scalar = getattr(value, "shape", None) == ()
    if not advice and not is_scalar and isinstance(value, Iterable):
        advice = f"If it iterates over its rows, pass list(value). {_ALSO_READ}"
    name = f"a scalar ({type_name(value)})" if is_scalar else type_name(value)
    return NotAMatrixError(f"A matrix must be a list of rows, not {name}. {advice or _ALSO_READ}")
