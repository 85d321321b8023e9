"""galois arrays and polynomials. Their integers are base-p digits, as for `Field.from_int`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, SupportsInt, TypeGuard, cast

import numpy as np

from quadext.errors import FieldMismatchError, LimitError, QuadextWarning, warn
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell
from quadext.finite import multiplicative_group
from quadext.finite.construction import GF
from quadext.finite.digits import from_integers, numbers_of
from quadext.inputs.adapters.base import Adapter, Answers, Reader, Terms, as_row
from quadext.inputs.adapters.finite_fields import AnswersOver, carried
from quadext.inputs.adapters.numpy_arrays import check_dimensions
from quadext.limits import check_size

if TYPE_CHECKING:
    import galois

_GALOIS_PRIME_BITS = 160
"""galois factors p − 1 in seconds at 127 bits, and in minutes at 254, whatever the factors."""
_GALOIS_FINDS = 1 << 44
"""Its Pollard's rho finds a factor of this size in seconds."""


class GaloisAdapter(Adapter):
    def scalar(self, value: object, reader: Reader) -> Cell | None:
        if not _is_array(value) or value.ndim:
            return None
        return _field_of(value.__class__).from_int(int(value))

    def polynomial(self, value: object) -> Terms | None:
        if not isinstance(value, sys.modules["galois"].Poly):
            return None
        pairs = zip(value.nonzero_degrees, value.nonzero_coeffs, strict=True)
        return Terms({(int(k),): c for k, c in pairs}, _field_of(value.field))

    def items(self, value: object) -> Iterable[object] | None:
        if not _is_array(value) or value.ndim != 1:
            return None
        check_size(value.size, 1)
        return list(value)

    def matrix(self, value: object) -> RawMatrix | None:
        if not _is_array(value) or not value.ndim:
            return None
        check_dimensions(value.shape)
        integers, field = value.view(np.ndarray), _field_of(value.__class__)
        return from_integers(field, integers[:, None] if value.ndim == 1 else integers)

    def answers(self, value: object) -> Answers | None:
        return _GaloisAnswers(type(value)) if _is_array(value) else None


class _GaloisAnswers(AnswersOver):
    def __init__(self, kind: Any) -> None:
        super().__init__(_field_of(kind))
        self.kind = kind

    def matrix(self, X: RawMatrix) -> galois.FieldArray:
        return to_galois(X, self.kind)

    def column(self, X: RawMatrix, like: object) -> galois.FieldArray:
        array = self.matrix(X)
        return array.reshape(-1) if getattr(like, "ndim", 2) == 1 else array

    def scalars(self, values: Sequence[Element]) -> list[object]:
        return list(self.matrix(as_row(values))[0])


def _is_array(value: object) -> TypeGuard[galois.FieldArray]:
    return isinstance(value, sys.modules["galois"].FieldArray)


@lru_cache(maxsize=64)
def _field_of(kind: Any) -> Field:
    return GF(int(kind.characteristic), int(kind.degree), kind.irreducible_poly.coeffs.tolist())


def to_galois(X: RawMatrix, kind: Any = None) -> galois.FieldArray:
    """An array of the galois class `kind`, by default the one that suits the field of `X`."""
    if not X.field.ground.is_finite:
        raise FieldMismatchError(f"galois has finite fields only, and {X.field} is not one.")
    if kind is None:
        field = X.field
        kind = _class_of(field if field.height < 2 else GF(field.characteristic, field.degree))
    X = carried(X, _field_of(kind))
    array = kind.Zeros(X.shape)  # As a view of our own array, galois would check every entry.
    array.view(np.ndarray)[...] = numbers_of(X)
    return array


@lru_cache(maxsize=64)
def _class_of(field: Field) -> Any:
    """galois wants a primitive element, and would search without end in a large field."""
    try:
        import galois
    except ModuleNotFoundError as missing:
        raise ModuleNotFoundError(
            "to_galois needs galois. Install it with: pip install 'quadext[galois]'", name="galois"
        ) from missing
    prime, degree = field.characteristic, field.degree
    if degree > 1:
        _check_prime_subfield(field)
    primes, unfactored = multiplicative_group.easy_factors(prime, degree)
    if unfactored:
        warn(
            f"q − 1 is too hard to factor for {field}, so the galois class's primitive_element is "
            "not proved primitive. Only logarithms and roots of unity depend on it.",
            QuadextWarning,
        )
    primitive = int(cast(SupportsInt, multiplicative_group.first_non_residue(field, primes)))
    if degree == 1:
        return galois.GF(prime, 1, primitive_element=primitive, verify=False)
    coefficients = numbers_of(as_row(field.steps[0].polynomial))[0].tolist()
    modulus = galois.Poly(coefficients, field=_class_of(field.ground))
    return galois.GF(
        prime, degree, irreducible_poly=modulus, primitive_element=primitive, verify=False
    )


def _check_prime_subfield(field: Field) -> None:
    """For an extension, galois itself factors p − 1, and cannot be told the answer."""
    primes, unfactored = multiplicative_group.easy_factors(field.characteristic, 1)
    is_long = field.characteristic.bit_length() > _GALOIS_PRIME_BITS
    if is_long or unfactored or sum(factor > _GALOIS_FINDS for factor in primes) > 1:
        raise LimitError(
            f"galois would take minutes or more to build {field}, since it has to factor p − 1. "
            "The matrices of X.coordinates() do convert."
        )
