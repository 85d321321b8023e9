"""Users' values in and out.

This is the one module that fields and matrices call upward into, for conveniences such as
``F("1 + sqrt(2)")`` and `to_sympy`. It imports the layers that do the work only when needed.
"""

from __future__ import annotations

from typing import Any

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.polynomials import Polynomial
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading import entries
from quadext.fields.reading.entries import Table


def parse_table(text: str | bytes, **options: Any) -> Table:
    from quadext.inputs import tables

    return tables.parse_table(text, **options)


def to_table(rows: Any) -> Table:
    """The entries of any accepted kind of matrix, not yet in a field."""
    from quadext.inputs import tables

    return tables.as_table(tables.to_source(rows))


def public_matrix(raw: RawMatrix) -> Any:
    from quadext.matrix import Matrix

    return Matrix(raw)


def to_operand(rows: Any, field: Field) -> RawMatrix:
    """A matrix over `field`, or over a larger one if its entries need that."""
    from quadext.inputs import operands

    return operands.beside(rows, field)


def digits_to_matrix(rows: Any, field: Field) -> RawMatrix:
    """With each entry an integer whose base-p digits are its coordinates."""
    from quadext.inputs import digits

    return digits.digits_to_matrix(rows, field)


def to_scalar(value: Any, field: Field) -> Element | None:
    """An operand as an element of `field`, or of a field that holds both. None if no scalar."""
    from quadext.inputs import scalars

    return scalars.to_scalar(value, field)


def to_element(value: Any, field: Field) -> Element:
    from quadext.inputs import scalars

    return entries.in_field(scalars.to_scalars([value], field), field).elements()[0]


def to_polynomial(polynomial: Any, field: Field) -> tuple[Polynomial, str | None]:
    """The coefficients in `field`, lowest first, and the letter if there was one."""
    from quadext.inputs import polynomials

    return polynomials.to_polynomial(polynomial, field)


def joined_field(first: Field, second: Field) -> Field:
    from quadext.symbolic.reading import joining

    return joining.joined(first, second)


def find_element(a: Element, field: Field) -> Element | None:
    from quadext.symbolic.reading import joining

    return joining.find(a, field)


def complex_part(name: str, X: RawMatrix) -> RawMatrix:
    """The "conjugate", "re" or "im" of each entry."""
    from quadext.fields import complex_parts

    return complex_parts.of_matrix(name, X)


def complex_part_of_element(name: str, a: Element) -> Element:
    return complex_part(name, RawMatrix.from_values(a.field, 1, 1, [a.values])).elements()[0]


def matrix_to_numpy(X: RawMatrix, dtype: Any, copy: bool | None) -> Any:
    from quadext.inputs import numpy_out

    return numpy_out.array(X, dtype, copy)


def matrix_to_galois(X: RawMatrix) -> Any:
    from quadext.inputs.adapters import galois_arrays

    return galois_arrays.write(X)


def read_matrix(value: object, field: Field | None = None) -> RawMatrix:
    from quadext.inputs import operands

    return operands.read_matrix(value, field)
