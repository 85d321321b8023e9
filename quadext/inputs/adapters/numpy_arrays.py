"""NumPy's arrays and scalars, and the arrays of any library that follows its protocol."""

from collections.abc import Iterable, Sequence
from typing import SupportsComplex, SupportsFloat, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from quadext.algebraic.ground import QQ
from quadext.errors import ArgumentError, FieldMismatchError, ShapeError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell
from quadext.inputs.adapters.base import MISSING, Adapter, Grid, Reader, Terms, inexact, type_name
from quadext.limits import check_size


class NumPyAdapter(Adapter):
    def scalar(self, value: object, reader: Reader) -> Cell | None:
        if isinstance(value, np.bool_):
            return tree.number(int(value))
        if isinstance(value, np.ndarray) and not value.ndim and not np.ma.is_masked(value):
            inner = value[()]
            return None if isinstance(inner, np.ndarray) else reader.scalar(inner)
        return None

    def polynomial(self, value: object) -> Terms | None:
        if not isinstance(value, np.poly1d):
            return None
        return Terms({(k,): c for k, c in enumerate(value.coeffs.tolist()[::-1])}, QQ)

    def items(self, value: object) -> Iterable[object] | None:
        if isinstance(value, np.flatiter):
            # Its base may be another library's array, with a modulus.
            check_size(len(value), 1)
            flat = value.base.reshape(1, -1)
            return [flat[0, k] for k in range(flat.size)]
        if isinstance(value, np.void) and value.dtype.names:
            return list(_as_array(value).tolist())
        if len(shape := _shape(value)) != 1:
            return None
        check_size(shape[0], 1)
        return list(_as_array(value).tolist())

    def matrix(self, value: object) -> Grid | None:
        if len(shape := _shape(value)) < 2:
            return None
        check_dimensions(shape)
        rows, columns = shape
        check_size(rows, columns)
        return Grid((rows, columns), [entry for row in _as_array(value).tolist() for entry in row])

    def objection(self, value: object) -> str | None:
        if value is np.ma.masked:
            return MISSING
        if isinstance(value, np.timedelta64 | np.datetime64):
            return _about_times(value.dtype)
        return inexact(value) if isinstance(value, np.inexact) else None


def check_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) not in (1, 2):
        raise ShapeError(f"A matrix needs an array of 1 or 2 dimensions, not {len(shape)}.")


def _shape(value: object) -> tuple[int, ...]:
    """Empty for all that is no array of a known size."""
    shape = getattr(value, "shape", None)
    return shape if isinstance(shape, tuple) and all(isinstance(n, int) for n in shape) else ()


def _as_array(value: object) -> NDArray[np.generic]:
    """One whose `tolist` gives Python's own values, with None where an entry is masked."""
    if isinstance(value, np.ma.MaskedArray) and hasattr(value.baseclass, "irreducible_poly"):
        raise UnsupportedEntryError("galois has no masked arrays. Pass the array without its mask.")
    try:
        array = np.asanyarray(value)
    except Exception as error:  # Another library's array, which may be on another device.
        raise UnsupportedEntryError(f"NumPy cannot read this {type_name(value)}: {error}") from None
    for dtype in [array.dtype[name].base for name in array.dtype.names or ()] or [array.dtype]:
        if dtype.kind in "mM":
            raise UnsupportedEntryError(_about_times(dtype))
    return array


def _about_times(dtype: np.dtype[np.generic]) -> str:
    return f"NumPy's {dtype} holds times, and not numbers. Divide by a unit, as in t // unit."


def to_array(X: RawMatrix, dtype: DTypeLike | None, copy: bool | None) -> NDArray[np.generic]:
    """Exact objects, unless `dtype` asks for machine numbers."""
    if copy is False:
        raise ArgumentError("A matrix is not stored as an array, so it cannot give one uncopied.")
    dtype = np.dtype(object if dtype is None else dtype)
    if dtype.kind in "iu" and (digits := X.field.ground.digits):
        return digits.to_integers(X, dtype)
    entries: Sequence[object]
    if dtype.kind != "O":
        entries = [_plain(a, dtype) for a in X.elements()]
    elif X.field.characteristic:
        entries = X.elements()
    else:
        entries = X.field.sympy_forms(X.values())
    return np.fromiter(entries, object, len(entries)).astype(dtype).reshape(X.shape)


def _plain(a: Element, dtype: np.dtype[np.generic]) -> object:
    if dtype.kind in "bSU":
        return bool(a) if dtype.kind == "b" else str(a)
    if (number := a.field.ground.as_number(a)) is not None:
        if dtype.kind in "iu" and not any(number.values[1:]) and number.values[0].q == 1:
            return int(number.values[0].p)
        if dtype.kind == "f":
            return float(cast(SupportsFloat, number))
        if dtype.kind == "c":
            return complex(cast(SupportsComplex, number))
    raise FieldMismatchError(f"{a!r}, an element of {a.field}, has no value as NumPy's {dtype}.")
