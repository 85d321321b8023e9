"""pandas' frames and series: their values, in the order in which they stand."""

import sys
from collections.abc import Iterable

from quadext.inputs.adapters.base import MISSING, Adapter, Grid
from quadext.limits import check_size


class PandasAdapter(Adapter):
    def items(self, value: object) -> Iterable[object] | None:
        pandas = sys.modules["pandas"]
        vectors = pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray
        if not isinstance(value, vectors):
            return None
        check_size(len(value), 1)
        return list(value.tolist())

    def matrix(self, value: object) -> Grid | None:
        if not isinstance(value, sys.modules["pandas"].DataFrame):
            return None
        rows, width = value.shape
        check_size(rows, width)
        # Column by column: one dtype for the whole frame could round its integers to floats.
        columns = [column.tolist() for _, column in value.items()]
        return Grid((rows, width), [entry for row in zip(*columns, strict=True) for entry in row])

    def labels(self, value: object, axis: int) -> list[object] | None:
        axes = getattr(value, "axes", ())
        return list(axes[axis]) if axis < len(axes) else None

    def objection(self, value: object) -> str | None:
        pandas = sys.modules["pandas"]
        return MISSING if value is pandas.NA or value is pandas.NaT else None
