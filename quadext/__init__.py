"""Exact linear algebra over quadratic extensions, towers and finite fields.

>>> import quadext as qx
>>> qx.inv([[1, "sqrt(2)"], [0, "I"]])
[1  √2·i]
[0    -i]
"""

# Names load on first use, so that the command can take charge of Ctrl-C before any slow import.
import importlib

from quadext import _moved
from quadext._version import __version__
from quadext.fields import doorway as _doorway

TYPE_CHECKING = False
if TYPE_CHECKING:
    from quadext import limits
    from quadext.algebraic.construction import MultiquadraticField, RootTower
    from quadext.algebraic.ground import QQ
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
        AmbiguousInputWarning,
        ArgumentError,
        DivisionByZeroError,
        FieldMismatchError,
        FileError,
        InconsistentSystemError,
        LimitError,
        NotAFieldError,
        NotASquareError,
        ParseError,
        QuadextError,
        QuadextWarning,
        ShapeError,
        SingularMatrixError,
        UnsupportedEntryError,
    )
    from quadext.fields.construction import QuadraticExtension, Tower
    from quadext.fields.element import Element
    from quadext.fields.field import Field
    from quadext.finite.construction import GF, cheap_tau, quadratic_tower
    from quadext.finite.element import batch_inverse
    from quadext.finite.multiplicative_group import primitive_element
    from quadext.finite.named import named_field, named_fields
    from quadext.isomorphisms import isomorphism
    from quadext.matrix import Matrix
    from quadext.storage import load, save
    from quadext.symbolic.construction import FunctionField
    from quadext.teaching import explain
    from quadext.textbook.counting import count_operations, expected_counts

__all__ = [
    "GF",
    "QQ",
    "AmbiguousInputWarning",
    "ArgumentError",
    "DivisionByZeroError",
    "Element",
    "Field",
    "FieldMismatchError",
    "FileError",
    "FunctionField",
    "InconsistentSystemError",
    "LimitError",
    "Matrix",
    "MultiquadraticField",
    "NotAFieldError",
    "NotASquareError",
    "ParseError",
    "QuadextError",
    "QuadextWarning",
    "QuadraticExtension",
    "RootTower",
    "ShapeError",
    "SingularMatrixError",
    "Tower",
    "UnsupportedEntryError",
    "__version__",
    "adjugate",
    "batch_inverse",
    "charpoly",
    "cheap_tau",
    "count_operations",
    "det",
    "expected_counts",
    "explain",
    "field_of",
    "inv",
    "isomorphism",
    "limits",
    "load",
    "matmul",
    "named_field",
    "named_fields",
    "nullspace",
    "parse",
    "primitive_element",
    "quadratic_tower",
    "rank",
    "rationalize",
    "rref",
    "save",
    "solve",
    "solve_general",
]

_HOMES = {
    "api": "adjugate charpoly det field_of inv matmul nullspace parse rank rationalize rref solve "
    "solve_general",
    "errors": " ".join(name for name in __all__ if name.endswith(("Error", "Warning"))),
    "fields.element": "Element",
    "fields.field": "Field",
    "algebraic.ground": "QQ",
    "algebraic.construction": "MultiquadraticField RootTower",
    "fields.construction": "QuadraticExtension Tower",
    "finite.construction": "GF cheap_tau quadratic_tower",
    "finite.element": "batch_inverse",
    "finite.multiplicative_group": "primitive_element",
    "finite.named": "named_field named_fields",
    "isomorphisms": "isomorphism",
    "matrix": "Matrix",
    "storage": "load save",
    "symbolic.construction": "FunctionField",
    "teaching": "explain",
    "textbook.counting": "count_operations expected_counts",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}


def _open_doorway() -> "_doorway.Doorway":
    from quadext.inputs import for_fields

    return for_fields


_doorway.opened = _open_doorway
_moved.install()


def __getattr__(name: str) -> "object":
    if name in _HOME_OF:
        value = getattr(importlib.import_module(f"quadext.{_HOME_OF[name]}"), name)
        globals()[name] = value
        return value
    if name.isidentifier() and not name.startswith("_"):
        try:
            return importlib.import_module(f"quadext.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"quadext.{name}":
                raise
    raise AttributeError(f"module 'quadext' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
