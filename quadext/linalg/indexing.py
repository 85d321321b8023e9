"""Which rows or columns an index picks."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import SupportsIndex, cast

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix

_TRUTH_TYPES = ("bool", "bool_", "BooleanTrue", "BooleanFalse")
"""Python's, NumPy's and SymPy's, by name, since neither library need be loaded."""


def indexed(X: RawMatrix, key: object) -> Element | RawMatrix:
    """One index picks from the entries of a single row or column, or else from the rows."""
    rows, columns = X.shape
    one_index = (key, 0) if columns == 1 else (0, key) if rows == 1 else (key, slice(None))
    keys = key if isinstance(key, tuple) else one_index
    if len(keys) != 2:
        raise IndexError(f"A matrix takes a row and a column, not {len(keys)} indices.")
    down, across = map(_picked, keys, X.shape)
    X.field.ground.check_size(X.field, len(down), len(across))
    part = X.select(down, across)
    return part.elements()[0] if all(map(_is_single, keys)) else part


def _is_single(key: object) -> bool:
    return (
        type(key) is int or not isinstance(key, slice | Iterable) or getattr(key, "ndim", None) == 0
    )


def _picked(key: object, length: int) -> Sequence[int]:
    """From an integer, a slice, a list of integers or a mask, on a side of this length."""
    if type(key) is int:
        return (_inside(key, length),)
    if isinstance(key, list | tuple) and all(type(k) is int for k in key):
        return [k if 0 <= k < length else _inside(k, length) for k in key]
    if isinstance(key, slice):
        ends = (None if end is None else _integer(end) for end in (key.start, key.stop, key.step))
        return range(length)[slice(*ends)]
    if isinstance(key, Mapping | str):
        raise _not_an_index(key)
    given = key if isinstance(key, Iterable) and not _is_single(key) else [key]
    items = [bool(item) if _is_truth(item) else _inside(_integer(item), length) for item in given]
    if not (truths := sum(map(_is_truth, items))):
        return items
    if _is_single(key) or truths < len(items) or len(items) != length:
        raise IndexError(
            f"A mask needs True or False for each of the {length} places of its side, "
            f"and {brief(key)} does not have that."
        )
    return list(compress(range(length), items))


def _is_truth(item: object) -> bool:
    return type(item).__name__ in _TRUTH_TYPES


def _integer(item: object) -> int:
    try:
        return operator.index(cast(SupportsIndex, item))
    except TypeError:
        raise _not_an_index(item) from None


def _inside(index: int, length: int) -> int:
    if not -length <= index < length:
        raise IndexError(f"The index {brief(index)} is outside a side of length {length}.")
    return index % length


def _not_an_index(item: object) -> ArgumentError:
    return ArgumentError(
        "A row or a column is picked by an integer, a slice, a flat list of integers or a flat "
        f"mask, not by {brief(item)}."
    )
