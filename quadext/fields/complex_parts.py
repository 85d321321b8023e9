"""Complex conjugates, and real and imaginary parts. They may need a larger field."""

from flint import fmpq

from quadext.errors import FieldMismatchError
from quadext.expressions.tree import Constant
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, in_one_field


@unobserved()
def complex_part(name: str, X: RawMatrix) -> RawMatrix:
    """The "conjugate", "re" or "im" of each entry, over the field of `X` if that holds them."""
    field = X.field
    X, found = in_one_field(X, field.ground.complex_conjugate(X))
    if name != "conjugate":
        found = (X + found if name == "re" else found - X).scaled(X.field.from_rational(fmpq(1, 2)))
    if name == "im" and not found.is_zero():
        unit = X.field.operand(Constant("I"))
        assert unit is not None
        found = found.moved(unit.field).scaled(unit)
    try:
        return found.moved(field)
    except FieldMismatchError:
        return found
