"""Elements and whole matrices as integers, whose base-p digits are their coordinates."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain
from typing import cast

import numpy as np
from flint import fmpq
from numpy.typing import DTypeLike, NDArray

from quadext.arguments import brief, require_integer
from quadext.errors import ArgumentError, FieldMismatchError, located
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Table
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.block import PackedMatrix, packed
from quadext.finite.element import FiniteElement
from quadext.finite.labels import number_text
from quadext.finite.serial import (
    from_bytes as from_bytes,
    matrix_from_bytes as matrix_from_bytes,
    matrix_to_bytes as matrix_to_bytes,
)
from quadext.limits import check_size
from quadext.native.entries import Layout, bands, padded
from quadext.native.flat import Residue

Integers = NDArray[np.integer]
Numbers = NDArray[np.integer | np.object_]


def from_int(field: Field[Residue], number: int) -> Element[Residue]:
    if type(number) is not int:
        number = require_integer(number, "The number for from_int")
    k = arithmetic_of(field)
    if not 0 <= number < k.order:
        raise FieldMismatchError(
            f"The integers of {field} run from 0 to {number_text(k.order - 1)}, "
            f"but {number_text(number)} came."
        )
    return k.element(k.layout.entry_of(number))


def _packed_numbers(layout: Layout, numbers: Numbers) -> bytes:
    if layout.is_number and layout.size <= 8:
        return layout.packed(numbers)
    if numbers.dtype == object:
        return b"".join([layout.entry_of(int(number)) for number in numbers.flat])
    if layout.prime == 2 or layout.width > 8:  # A word is then the start of its entry.
        return padded(numbers.astype("<u8", "C")[..., None].view(np.uint8), layout.size).tobytes()
    rest, planes = numbers.astype(np.uint64), []
    for _ in range(layout.degree):
        quotient = rest // np.uint64(layout.prime)
        planes.append(rest - quotient * np.uint64(layout.prime))
        rest = quotient
    return layout.from_planes(np.array(planes))


def from_integers(
    field: Field, numbers: Numbers, reduced: Callable[[Numbers], Numbers] = lambda band: band
) -> RawMatrix[Residue]:
    """From integers that are in ``range(field.order)`` once each band of rows is `reduced`."""
    layout, (rows, columns) = arithmetic_of(field).layout, numbers.shape
    field.ground.check_size(field, rows, columns)
    is_ready = numbers.dtype == layout.dtype and not layout.has_bits and layout.is_number
    parts = [numbers] if is_ready else (numbers[band] for band in bands(rows, columns))
    data = b"".join(_packed_numbers(layout, reduced(part)) for part in parts)
    return PackedMatrix(cast("Field[Residue]", field), data, (rows, columns))


class NoRoomError(FieldMismatchError, OverflowError):
    """NumPy's own refusal is an `OverflowError`."""


def _integer_type(dtype: DTypeLike) -> np.dtype[np.generic]:
    with suppress(Exception):  # NumPy's message may call a broken repr.
        if (found := np.dtype(dtype)).kind in "iuO":
            return found
    raise ArgumentError(
        f"dtype must be one of NumPy's integer types or object, not {brief(dtype)}."
    )


def numbers_of(X: RawMatrix) -> Numbers:
    """Each entry's integer. It may be a view that cannot be written."""
    own, (rows, columns) = packed(cast("RawMatrix[Residue]", X)), X.shape
    k = arithmetic_of(X.field)
    least = np.min_scalar_type(k.order - 1)
    if least.hasobject:
        check_size(rows, columns)
    if least.hasobject and (k.layout.is_number or k.layout.width > 8):
        numbers = map(k.layout.number, k.layout.split(own.data, rows, columns))
        return np.fromiter(numbers, object, rows * columns).reshape(rows, columns)
    if k.layout.is_number:
        return cast(Numbers, k.layout.array(own.data, rows, columns))
    found = np.zeros(X.shape, least)
    for plane in k.layout.planes(own.data, rows, columns)[::-1]:
        found = found * np.array(k.layout.prime, least) + plane.astype(least)
    return found


def to_integers(X: RawMatrix, dtype: DTypeLike | None = None) -> Numbers:
    """A new array, by default of the least unsigned type that holds every element's integer."""
    top = arithmetic_of(X.field).order - 1
    wanted, found = (
        np.min_scalar_type(top) if dtype is None else _integer_type(dtype),
        numbers_of(X),
    )
    if wanted.hasobject:
        check_size(*X.shape)
    elif (most := np.iinfo(wanted.str).max) < top and (largest := int(found.max(initial=0))) > most:
        raise NoRoomError(
            f"The matrix has the integer {number_text(largest)}, "
            f"which NumPy's {wanted} does not hold."
        )
    return cast(Numbers, found.astype(wanted, copy=not found.flags.writeable))


def to_rows(X: RawMatrix) -> list[list[int]]:
    check_size(*X.shape)
    rows: list[list[int]] = numbers_of(X).tolist()
    return rows


def read_whole(field: Field[Residue], rows: object, as_digits: bool) -> RawMatrix[Residue] | None:
    """A NumPy array of integers, or lists of integers and elements, without the general reader.

    None if some entry needs a closer look.
    """
    if type(rows) is np.ndarray:
        if rows.dtype.kind in "iub" and rows.ndim in (1, 2) and rows.size:
            return _read_array(field, rows.reshape(len(rows), -1), as_digits)
        if rows.dtype != object or rows.ndim != 2:
            return None
        check_size(*rows.shape)
        rows = rows.tolist()
    if not isinstance(rows, list | tuple) or not rows:
        return None
    if (kinds := set(map(type, rows))) <= {list, tuple}:
        shape = len(rows), len(rows[0])
        if set(map(len, rows)) != {shape[1]} or not shape[1]:
            return None
        check_size(*shape)
        rows = list(chain.from_iterable(rows))
        kinds = set(map(type, rows))
    else:
        shape = len(rows), 1
    if kinds == {int}:
        return _read_numbers(field, rows, shape, as_digits)
    if not kinds <= {int, FiniteElement}:
        return None
    k = arithmetic_of(field)
    field.ground.check_size(field, *shape)
    entries, bound = [], k.order if as_digits else k.flat.prime
    for a in rows:
        if type(a) is int and 0 <= a < bound:
            entries.append(k.layout.entry_of(a))
        elif type(a) is FiniteElement and a.field is field:
            entries.append(k.entry(a.raw))
        else:
            return None
    return PackedMatrix(field, k.layout.joined(entries, shape[1]), shape)


def _read_numbers(
    field: Field[Residue], numbers: Sequence[int], shape: tuple[int, int], as_digits: bool
) -> RawMatrix[Residue] | None:
    k = arithmetic_of(field)
    layout, prime = k.layout, k.flat.prime
    if min(numbers) < 0 or max(numbers) >= (k.order if as_digits else prime):
        if as_digits or (field.steps and any(prime <= n < k.order for n in numbers)):
            return None
        numbers = [n % prime for n in numbers]
    if len(numbers) > 64 and k.order <= 1 << 64:
        return from_integers(field, np.array(numbers, np.uint64).reshape(shape))
    field.ground.check_size(field, *shape)
    if layout.size == 1:
        return PackedMatrix(field, bytes(numbers), shape)
    return PackedMatrix(field, layout.joined(list(map(layout.entry_of, numbers)), shape[1]), shape)


def _read_array(field: Field[Residue], array: Integers, as_digits: bool) -> RawMatrix[Residue]:
    field.ground.check_size(field, *array.shape)
    prime, order = field.characteristic, arithmetic_of(field).order
    if order == 2 and not as_digits:
        return from_integers(field, array, lambda band: band.astype(np.uint8) & 1)
    least, most = int(array.min()), int(array.max())
    if least >= 0 and most < (order if as_digits else prime):
        return from_integers(field, array)
    # The first entry that is refused. No bound may pass the array's own type.
    if as_digits:
        suspects = (array < 0) | (array > min(order - 1, most))
    else:
        suspects = (array > min(prime - 1, most)) & (array <= min(order - 1, most))
    number = int(array.flat[index := int(suspects.argmax())])
    with located(lambda: Table((len(array), array.shape[1]), ()).place(index)):
        if as_digits:
            from_int(field, number)
        field.ground.check_literal(field, fmpq(number))
    wide = np.dtype(np.uint64 if least >= 0 else np.int64 if prime < 1 << 63 else object)
    return from_integers(field, array, lambda band: band.astype(wide) % np.array(prime, wide))
