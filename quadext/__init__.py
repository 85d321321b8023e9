"""Exact linear algebra over quadratic extensions, towers and finite fields.

>>> import quadext as qx
>>> qx.inv([[1, "sqrt(2)"], [0, "I"]])
[1  √2·i]
[0    -i]
"""

import importlib
from typing import Any

from quadext import limits
from quadext._version import __version__
from quadext.api import (
    adjugate,
    charpoly,
    det,
    field_of,
    inv,
    matmul,
    nullspace,
    parse,
    rank,
    rationalize,
    rref,
    solve,
    solve_general,
)
from quadext.errors import (
    ArgumentError,
    DivisionByZeroError,
    FieldMismatchError,
    InconsistentSystemError,
    LimitError,
    NotAFieldError,
    NotASquareError,
    ParseError,
    QuadextError,
    ShapeError,
    SingularMatrixError,
    UnsupportedEntryError,
)
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.numbers.rationals import QQ
from quadext.fields.towers import MultiquadraticField, QuadraticExtension, RootTower, Tower
from quadext.matrix import Matrix
from quadext.textbook.counting import count_operations, expected_counts

__all__ = [
    "QQ",
    "ArgumentError",
    "DivisionByZeroError",
    "Element",
    "Field",
    "FieldMismatchError",
    "InconsistentSystemError",
    "LimitError",
    "Matrix",
    "MultiquadraticField",
    "NotAFieldError",
    "NotASquareError",
    "ParseError",
    "QuadextError",
    "QuadraticExtension",
    "RootTower",
    "ShapeError",
    "SingularMatrixError",
    "Tower",
    "UnsupportedEntryError",
    "__version__",
    "adjugate",
    "charpoly",
    "count_operations",
    "det",
    "expected_counts",
    "field_of",
    "inv",
    "limits",
    "matmul",
    "nullspace",
    "parse",
    "rank",
    "rationalize",
    "rref",
    "solve",
    "solve_general",
]

_ON_FIRST_USE = {
    "GF": "fields.finite",
    "named_field": "fields.finite",
    "named_fields": "fields.finite",
    "quadratic_tower": "fields.finite",
    "cheap_tau": "fields.finite",
    "isomorphism": "fields.finite",
    "batch_inverse": "fields.finite",
    "primitive_element": "fields.finite",
    "FunctionField": "fields.functions",
    "save": "formats.storage",
    "load": "formats.storage",
    "explain": "teaching",
}


def __getattr__(name: str) -> Any:
    if name in ("numeric", "plot", "teaching"):
        return importlib.import_module(f"quadext.{name}")
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'quadext' has no attribute {name!r}")
    return getattr(importlib.import_module(f"quadext.{_ON_FIRST_USE[name]}"), name)
