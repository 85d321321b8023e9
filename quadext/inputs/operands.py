"""Reading matrices of any kind into one field, and answering in the kind that came."""

from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import takewhile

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
    found = {k: to_source(v, field, reader) for k, v in enumerate(values) if not is_text(v)}
    if field is None and reader.foreign:
        own = (f for each in found.values() for f in _fields(each, but=reader.foreign))
        if tower := next((f for f in own if f.steps), None):
            found |= {k: reader.place(t, tower) for k, t in found.items() if isinstance(t, Table)}
    if len(found) < len(values):
        # Text comes last, since its reading can depend on the field of the other operands.
        near = field or next((f for each in found.values() for f in _fields(each)), None)
        found |= {k: to_source(v, near) for k, v in enumerate(values) if k not in found}
    return [found[k] for k in range(len(values))]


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
    return Operands(value, field=field).matrices[0]
