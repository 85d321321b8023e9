"""SciPy's sparse matrices and arrays, in every format."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeGuard

import numpy as np

from quadext.errors import warn
from quadext.inputs.adapters.base import Adapter, Grid
from quadext.inputs.adapters.numpy_arrays import check_dimensions
from quadext.limits import check_size

if TYPE_CHECKING:
    from scipy.sparse import sparray


class SparseAdapter(Adapter):
    def items(self, value: object) -> Iterable[object] | None:
        if not _is_sparse(value) or len(value.shape) != 1:
            return None
        return _entries(value, value.shape[0], 1)

    def matrix(self, value: object) -> Grid | None:
        if not _is_sparse(value) or len(value.shape) < 2:
            return None
        check_dimensions(value.shape)
        rows, columns = map(int, value.shape)
        return Grid((rows, columns), _entries(value, rows, columns))


def _is_sparse(value: object) -> TypeGuard[sparray]:
    sparse = sys.modules.get("scipy.sparse")
    return bool(sparse and sparse.issparse(value))


def _entries(value: sparray, rows: int, columns: int) -> list[object]:
    """Entries stored at one place add up, as in SciPy, but in integers that cannot overflow."""
    check_size(rows, columns)
    triplets = value.tocoo()
    places = triplets.col.astype(np.int64)
    if len(value.shape) == 2:
        places += triplets.row.astype(np.int64) * columns
    totals: dict[int, int] = {}
    for place, entry in zip(places.tolist(), triplets.data.tolist(), strict=True):
        totals[place] = totals.get(place, 0) + entry
    if value.dtype.kind in "iu":
        _warn_of_overflow(totals.values(), value.dtype)
    entries: list[object] = [0] * (rows * columns)
    for place, total in totals.items():
        entries[place] = bool(total) if value.dtype.kind == "b" else total
    return entries


def _warn_of_overflow(totals: Iterable[int], dtype: np.dtype[np.integer]) -> None:
    low, high = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    if total := next((total for total in totals if not low <= total <= high), None):
        warn(
            f"Duplicate entries of the sparse matrix add up to {total}, which is how it is read, "
            f"but SciPy's {dtype} wraps that to {(total - low) % (high - low + 1) + low}. Call "
            "sum_duplicates() first for SciPy's value, or build it with a wider dtype."
        )
