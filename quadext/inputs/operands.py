"""Reading matrices of any kind into one field, and answering in the kind that came."""

from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import takewhile
from typing import TYPE_CHECKING, cast

from quadext.errors import FieldMismatchError
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.raw_matrix import MatrixHolder, RawMatrix, in_one_field
from quadext.fields.reading.entries import Table, in_field
from quadext.inputs.adapters import adapter_for
from quadext.inputs.adapters.base import Answers
from quadext.inputs.discovery import discover
from quadext.inputs.scalars import CellReader, placed
from quadext.inputs.tables import Source, is_text, to_source, warn_of_labels

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Operands:
    """The matrices of one call. They must all lie over `field`, if that is given."""

    def __init__(
        self, *values: object, field: Field | None = None, sources: list[Source] | None = None
    ) -> None:
        self.values, self.field = values, None if field is None else require_field(field)
        self.sources = sources or _sources(values, field)

    @cached_property
    def matrices(self) -> list[RawMatrix]:
        """Over one field."""
        if self.field is not None:
            pairs = zip(self.sources, self.values, strict=True)
            return [over(source, self.field, value) for source, value in pairs]
        known = [source for source in self.sources if isinstance(source, RawMatrix)]
        tables = [source for source in self.sources if isinstance(source, Table)]
        start = in_one_field(*known)[0].field if known else None
        found = iter(discover(tables, start) if tables else ())
        raws = [next(found) if isinstance(source, Table) else source for source in self.sources]
        return in_one_field(*raws)

    @cached_property
    def answers(self) -> Answers | None:
        """The first operand decides whose library has room for the result and its modulus.

        None where the results are quadext's own.
        """
        foreign = takewhile(lambda value: not isinstance(value, MatrixHolder), self.values)
        offers = [offer for value in foreign if (offer := adapter_for(value).answers(value))]
        if not offers:
            return None
        fields = [self.field] if self.field else (f for s in self.sources for f in _fields(s))
        if offers[0].field is None and not any(f.characteristic for f in fields):
            return offers[0]
        return next((offer for offer in offers if all(map(offer.holds, self.matrices))), None)

    def check_labels(self, axis: int) -> None:
        """The rows of the second operand meet this axis of the first."""
        X, Y = self.values
        warn_of_labels(adapter_for(X).labels(X, axis), adapter_for(Y).labels(Y, 0))


def _sources(values: Sequence[object], field: Field | None) -> list[Source]:
    reader = CellReader(field)
    late = {k for k, v in enumerate(values) if is_text(v) or (field is None and _is_array(v))}
    is_known = field is not None or len(values) == 1
    found = {
        k: (is_known and _whole(v, field)) or to_source(v, field, reader)
        for k, v in enumerate(values)
        if k not in late
    }
    if field is None and reader.foreign:
        own = (f for each in found.values() for f in _fields(each, but=reader.foreign))
        if tower := next((f for f in own if f.steps), None):
            found |= {k: reader.place(t, tower) for k, t in found.items() if isinstance(t, Table)}
    # Text and plain arrays come last, since their reading can depend on the other operands' field.
    if late:
        near = field or next((f for each in found.values() for f in _fields(each)), None)
        is_final = all(isinstance(source, RawMatrix) for source in found.values())
        for k in sorted(late):
            found[k] = (is_final and _whole(values[k], near)) or to_source(values[k], near)
    return [found[k] for k in range(len(values))]


def _is_array(value: object) -> bool:
    """Whether it is a plain NumPy array of integers."""
    kind = type(value)
    is_plain = (kind.__module__, kind.__name__) == ("numpy", "ndarray")
    return is_plain and cast("NDArray[np.generic]", value).dtype.kind in "iub"


def _whole(value: object, field: Field | None) -> RawMatrix | None:
    """Over a finite field, plain integers and its own elements need no table."""
    if field is None:
        first = value
        for _ in range(2):
            first = first[0] if isinstance(first, list | tuple) and first else first
        if first is value or not isinstance(first, Element):
            return None
        field = first.field
    digits = field.ground.digits
    return digits.read_whole(field, value, False) if digits else None


def _fields(source: Source, but: Container[int] = ()) -> Iterator[Field]:
    """Those that came with the entries, `but` for those with these ids."""
    if isinstance(source, RawMatrix):
        return iter([source.field])
    return (
        cell.field for cell in source.cells if isinstance(cell, Element) and id(cell) not in but
    )


def over(source: Source, field: Field, value: object) -> RawMatrix:
    """What was read from `value`, over `field`, which must hold every entry."""
    if isinstance(source, Table):
        return in_field(source, field)
    if isinstance(value, MatrixHolder | RawMatrix) or not source.field.characteristic:
        return source.moved(field)
    if not source.field.ground.is_finite and all(source.shape):
        cells = [placed(a, field) for a in source.elements()]
        return in_field(Table(source.shape, cells), field)
    from quadext.inputs.adapters.finite_fields import carried  # Slow to load.

    return carried(source, field)


def read_beside(value: object, field: Field) -> RawMatrix:
    """The second operand of a matrix over `field`: over that field, or over one that it needs."""
    if isinstance(value, MatrixHolder):
        return value.raw
    if whole := _whole(value, field):
        return whole
    source = to_source(value, field)
    if isinstance(source, Table):
        return discover([source], field)[0]
    try:
        return over(source, field, value)
    except FieldMismatchError:
        if source.field.order and source.field.order == field.order:
            raise
        return in_one_field(source, RawMatrix.zeros(field, 0, 0))[0]


def read_matrix(value: object, field: Field | None = None) -> RawMatrix:
    if field is not None:
        require_field(field)
    if isinstance(value, MatrixHolder):
        value = value.raw
    if isinstance(value, RawMatrix):
        return value if field is None else value.moved(field)
    return _whole(value, field) or Operands(value, field=field).matrices[0]
