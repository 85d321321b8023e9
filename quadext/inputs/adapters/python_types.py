"""The standard library's types, and quadext's own."""

import ctypes
import itertools
import math
import numbers
from collections import UserString
from collections.abc import Iterable, Iterator, Sequence, ValuesView
from decimal import Decimal

from quadext import limits
from quadext.errors import ShapeError
from quadext.expressions import tree
from quadext.fields.raw_matrix import MatrixHolder, RawMatrix
from quadext.fields.reading.entries import Cell
from quadext.inputs.adapters.base import MISSING, Adapter, Reader, inexact, type_name
from quadext.limits import check_size

_SET_ITERATOR: type = type(iter({0}))


class PythonAdapter(Adapter):
    def scalar(self, value: object, reader: Reader) -> Cell | None:
        if not isinstance(value, Decimal):
            return None
        limits.check("exponent", abs(value.adjusted()), "An exponent")
        return tree.number(*value.as_integer_ratio())

    def items(self, value: object) -> Iterable[object] | None:
        if isinstance(value, str | bytes | UserString | _SET_ITERATOR):
            return None
        if isinstance(value, itertools.count | itertools.cycle):
            raise ShapeError(f"itertools.{type(value).__name__} never ends, but a matrix does.")
        if isinstance(value, range):
            # len fails past the size of a machine word.
            check_size(-((value.start - value.stop) // value.step), 1)
        if isinstance(value, memoryview):
            try:
                return value.tolist() if value.ndim else None
            except NotImplementedError:  # Python lists only the plainest formats.
                return None
        if isinstance(value, ctypes.Array):
            return list(value)
        return value if isinstance(value, Sequence | Iterator | ValuesView) else None

    def matrix(self, value: object) -> RawMatrix | None:
        if isinstance(value, MatrixHolder):
            return value.raw
        return value if isinstance(value, RawMatrix) else None

    def objection(self, value: object) -> str | None:
        if value is None or (isinstance(value, float) and math.isnan(value)):
            return MISSING
        if isinstance(value, Decimal) and not value.is_finite():
            return f"Decimal('{value}') is not a finite number."
        if type_name(value) == "mpmath.matrix":
            return "It holds floating-point numbers, and quadext is exact."
        is_inexact = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational)
        return inexact(value) if is_inexact else None
