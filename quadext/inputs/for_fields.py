"""What a field asks of the doorway. See `quadext.fields.doorway`."""

from flint import fmpq

from quadext.algebraic.ground import QQ
from quadext.errors import ArgumentError
from quadext.expressions.tree import Expr
from quadext.fields.field import Field
from quadext.fields.reading.entries import Cell
from quadext.inputs.adapters import adapter_for
from quadext.inputs.discovery import with_symbols as with_symbols
from quadext.inputs.scalars import CellReader, refusal as refusal
from quadext.inputs.tables import listed
from quadext.limits import check_degree


def scalar(value: object, field: Field | None) -> Cell | None:
    return CellReader(field).scalar(value)


def rational(node: Expr) -> fmpq | None:
    return QQ.evaluator(QQ).rational(node)


def polynomial(value: object, field: Field) -> tuple[object, str | None]:
    """As a list with the leading coefficient first, or as an entry; and any letter that it has."""
    adapter = adapter_for(value)
    if (terms := adapter.polynomial(value)) is None:
        coefficients = listed(value)
        return adapter.without_modulus(value, field) if coefficients is None else coefficients, None
    if terms.letters is not None and len(terms.letters) != 1:
        raise ArgumentError(
            f"The polynomial of a step needs one variable, but this has {len(terms.letters)}. "
            "Give it as text."
        )
    if terms.field.characteristic not in (0, field.characteristic):
        raise ArgumentError(f"The polynomial must lie over {field}, not {terms.field}.")
    degree = max((k for (k,) in terms.coefficients), default=0)
    check_degree(degree)
    letter = terms.letters[0] if terms.letters else None
    return [terms.coefficients.get((k,), 0) for k in range(degree, -1, -1)], letter
