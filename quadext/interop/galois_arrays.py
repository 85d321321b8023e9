"""galois arrays in and out. Their integers are base-p digits, as `Field.from_int` reads them."""

from __future__ import annotations

import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from quadext.errors import FieldMismatchError, LimitError, ShapeError, UnsupportedEntryError
from quadext.fields.field import Field
from quadext.fields.finite import GF, generators, isomorphism
from quadext.fields.finite.planes import from_integers, to_integers
from quadext.fields.raw_matrix import RawMatrix
from quadext.methods.operations import check_size

_GALOIS_PRIME_BITS = 160
"""galois factors p − 1 in seconds at 127 bits, and in minutes at 254, whatever the factors."""
_GALOIS_FINDS = 1 << 44
"""Its Pollard's rho finds a factor of this size in seconds."""


@lru_cache(maxsize=64)
def field_of_class(kind: Any) -> Field:
    return GF(int(kind.characteristic), int(kind.degree), kind.irreducible_poly)


def read(array: Any, field: Field | None = None) -> RawMatrix:
    """A flat array is a column. A tower as `field` undoes what `write` does to it."""
    if not isinstance(array, np.ndarray) or not hasattr(type(array), "irreducible_poly"):
        raise UnsupportedEntryError(f"A matrix must be a galois array, not {type(array).__name__}.")
    if array.ndim not in (1, 2):
        raise ShapeError(f"A matrix needs an array of 1 or 2 dimensions, not {array.ndim}.")
    kind: Any = type(array)
    integers, source = array.view(np.ndarray), field_of_class(kind)
    check_size(integers.size, 1, source.degree)
    X = from_integers(source, integers[:, None] if array.ndim == 1 else integers)
    return X if field is None else _carried(X, field)


def write(X: RawMatrix, kind: Any = None) -> Any:
    """An array of the galois class `kind`, by default the one that suits the field of `X`."""
    if not X.field.ground.is_finite:
        raise FieldMismatchError(f"galois has finite fields only, and {X.field} is not one.")
    if kind is None:
        field = X.field
        kind = _class_of(field if field.height < 2 else GF(field.characteristic, field.degree))
    X = _carried(X, field_of_class(kind))
    return to_integers(X).astype(kind.dtypes[0]).view(kind)


def _carried(X: RawMatrix, field: Field) -> RawMatrix:
    """Over `field`: by an isomorphism to or from a tower, and otherwise by inclusion."""
    source = X.field
    if source.order != field.order or source == field:
        return X.moved(field)
    if max(source.height, field.height) > 1:
        return X.mapped(isomorphism(source, field).homomorphism)
    if source.steps[0].modulus != field.steps[0].modulus:
        raise FieldMismatchError(
            f"{source} and {field} have different moduli, so one integer means different elements "
            "in them. Use isomorphism to carry the elements, or Matrix.from_ints to keep the "
            "integers."
        )
    return RawMatrix(field, X.blocks)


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
    primes, unfactored = generators.easy_factors(prime, degree)
    if unfactored:
        warnings.warn(
            f"q − 1 is too hard to factor for {field}, so the galois class's primitive_element is "
            "not proved primitive. Only logarithms and roots of unity depend on it.",
            stacklevel=5,
        )
    generator: Any = generators.first_non_residue(field, primes)
    primitive = int(generator)
    if degree == 1:
        return galois.GF(prime, 1, primitive_element=primitive, verify=False)
    coefficients = [int(c.raw) for c in field.steps[0].polynomial]
    modulus = galois.Poly(coefficients, field=_class_of(field.ground))
    return galois.GF(
        prime, degree, irreducible_poly=modulus, primitive_element=primitive, verify=False
    )


def _check_prime_subfield(field: Field) -> None:
    """For an extension, galois itself factors p − 1, and cannot be told the answer."""
    primes, unfactored = generators.easy_factors(field.characteristic, 1)
    is_long = field.characteristic.bit_length() > _GALOIS_PRIME_BITS
    if is_long or unfactored or sum(factor > _GALOIS_FINDS for factor in primes) > 1:
        raise LimitError(
            f"galois would take minutes or more to build {field}, since it has to factor p − 1. "
            "The matrices of X.coordinates() do convert."
        )
