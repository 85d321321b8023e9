"""A matrix as a NumPy array."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quadext.errors import ArgumentError, FieldMismatchError
from quadext.fields import display
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix


def array(X: RawMatrix, dtype: Any, copy: bool | None) -> NDArray[Any]:
    """Exact objects, unless `dtype` asks for machine numbers."""
    if copy is False:
        raise ArgumentError("A matrix is not stored as an array, so it cannot give one uncopied.")
    dtype = np.dtype(object if dtype is None else dtype)
    entries: list[Any]
    if dtype.kind != "O":
        entries = [_plain(a, dtype) for a in X.elements()]
    elif X.field.characteristic:
        entries = X.elements()
    else:
        entries = display.to_sympy(X.field, X.values())
    return np.fromiter(entries, object, len(entries)).astype(dtype).reshape(X.shape)


def _plain(a: Element, dtype: np.dtype[Any]) -> object:
    if dtype.kind in "bSU":
        return bool(a) if dtype.kind == "b" else str(a)
    number: Any = a if a.field.ground.is_finite else a.field.ground.as_number(a)
    if number is not None and dtype.kind in "iu" and (a.field.order or _is_integer(number)):
        return int(number)
    if number is not None and dtype.kind in "fc" and not a.field.order:
        return float(number) if dtype.kind == "f" else complex(number)
    raise FieldMismatchError(f"{a!r}, an element of {a.field}, has no value as NumPy's {dtype}.")


def _is_integer(number: Element) -> bool:
    return not any(number.values[1:]) and number.values[0].q == 1
