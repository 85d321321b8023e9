"""pandas' frames and series: their values, in the order in which they stand."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

from quadext.inputs.adapters.base import MISSING, Adapter, Grid
from quadext.limits import check_size


class PandasAdapter(Adapter):
    def items(self, value: Any) -> Iterable[Any] | None:
        pandas = sys.modules["pandas"]
        if not isinstance(
            value, pandas.Series | pandas.Index | pandas.api.extensions.ExtensionArray
        ):
            return None
        check_size(len(value), 1)
        return list(value.tolist())

    def matrix(self, value: Any) -> Grid | None:
        if not isinstance(value, sys.modules["pandas"].DataFrame):
            return None
        rows, width = value.shape
        check_size(rows, width)
        # Column by column: one dtype for the whole frame could round its integers to floats.
        columns = [column.tolist() for _, column in value.items()]
        return Grid((rows, width), [entry for row in zip(*columns, strict=True) for entry in row])

    def labels(self, value: Any, axis: int) -> list[Any] | None:
        axes = getattr(value, "axes", ())
        return list(axes[axis]) if axis < len(axes) else None

    def objection(self, value: Any) -> str | None:
        pandas = sys.modules["pandas"]
        return MISSING if value is pandas.NA or value is pandas.NaT else None
