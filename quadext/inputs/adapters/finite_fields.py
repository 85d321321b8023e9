"""Other libraries' moduli, as quadext's finite fields."""

from collections.abc import Iterable
from functools import lru_cache
from typing import SupportsInt, cast

import numpy as np

from quadext.arguments import brief
from quadext.errors import FieldMismatchError, NotAFieldError
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.block import PackedMatrix, packed
from quadext.finite.construction import GF
from quadext.finite.digits import from_integers
from quadext.finite.isomorphisms import find_isomorphism
from quadext.inputs.adapters.base import Answers
from quadext.native.flat import Residue


def integers_modulo(modulus: int) -> Field:
    """GF(p). The integers modulo 4 are not GF(4), so a power of a prime is refused too."""
    try:
        if (field := _field_of_order(modulus)).degree == 1:
            return field
    except NotAFieldError:
        pass
    raise NotAFieldError(
        f"The modulus {brief(modulus)} is not a prime, so the integers modulo it are not a field. "
        "Reduce modulo a prime factor, or take the entries as plain integers."
    )


_field_of_order = lru_cache(maxsize=256)(GF)


def residue_matrix(modulus: int, shape: tuple[int, int], items: Iterable[SupportsInt]) -> RawMatrix:
    field = integers_modulo(modulus)
    integers = np.array([int(item) % modulus for item in items], object)
    return from_integers(field, integers.reshape(shape))


def carried(X: RawMatrix, field: Field) -> RawMatrix:
    """Over `field`: by an isomorphism to or from a tower, and otherwise by inclusion."""
    source = X.field
    if not field.order or source.order != field.order or source == field:
        return X.moved(field)
    if max(source.height, field.height) > 1:
        return X.mapped(find_isomorphism(source, field))
    if source.steps[0].modulus != field.steps[0].modulus:
        raise FieldMismatchError(
            f"{source} and {field} have different moduli, so one integer means different elements "
            "in them. Use isomorphism to carry the elements, or "
            "Matrix.from_ints(field, array.tolist()) to keep the integers."
        )
    return PackedMatrix(
        cast("Field[Residue]", field), packed(cast("RawMatrix[Residue]", X)).data, X.shape
    )


class AnswersOver(Answers):
    """For a kind of matrix that has one field for all its entries."""

    field: Field

    def __init__(self, field: Field) -> None:
        self.field = field

    def holds(self, X: RawMatrix) -> bool:
        try:
            self.moved(X)
        except FieldMismatchError:
            return False
        return True

    def moved(self, X: RawMatrix) -> RawMatrix:
        return carried(X, self.field)
