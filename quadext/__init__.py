"""Exact linear algebra over quadratic extensions, towers and finite fields.

>>> import quadext as qx
>>> qx.inv([[1, "sqrt(2)"], [0, "I"]])
[1  √2·i]
[0    -i]
"""

# Names load on first use, so that the command can take charge of Ctrl-C before any slow import.
import importlib
from types import ModuleType

from quadext import _moved
from quadext._version import __version__ as __version__
from quadext.fields import doorway as _doorway

TYPE_CHECKING = False
if TYPE_CHECKING:
    from quadext import limits as limits
    from quadext.algebraic.construction import (
        MultiquadraticField as MultiquadraticField,
        RootTower as RootTower,
    )
    from quadext.algebraic.ground import QQ as QQ
    from quadext.api import (
        adjugate as adjugate,
        charpoly as charpoly,
        det as det,
        field_of as field_of,
        inv as inv,
        is_mds as is_mds,
        matmul as matmul,
        nullspace as nullspace,
        parse as parse,
        rank as rank,
        rationalize as rationalize,
        rref as rref,
        singular_minor as singular_minor,
        solve as solve,
        solve_general as solve_general,
        systematic_form as systematic_form,
    )
    from quadext.errors import (
        AmbiguousInputWarning as AmbiguousInputWarning,
        ArgumentError as ArgumentError,
        DivisionByZeroError as DivisionByZeroError,
        FieldMismatchError as FieldMismatchError,
        FileError as FileError,
        InconsistentSystemError as InconsistentSystemError,
        LimitError as LimitError,
        NotAFieldError as NotAFieldError,
        NotASquareError as NotASquareError,
        ParseError as ParseError,
        QuadextError as QuadextError,
        QuadextWarning as QuadextWarning,
        ShapeError as ShapeError,
        SingularMatrixError as SingularMatrixError,
        UnsupportedEntryError as UnsupportedEntryError,
    )
    from quadext.fields.construction import QuadraticExtension as QuadraticExtension, Tower as Tower
    from quadext.fields.element import Element as Element
    from quadext.fields.field import Field as Field
    from quadext.finite.construction import (
        GF as GF,
        cheap_tau as cheap_tau,
        quadratic_tower as quadratic_tower,
    )
    from quadext.finite.element import batch_inverse as batch_inverse, discrete_log as discrete_log
    from quadext.finite.multiplicative_group import primitive_element as primitive_element
    from quadext.finite.named import named_field as named_field, named_fields as named_fields
    from quadext.isomorphisms import isomorphism as isomorphism
    from quadext.matrix import Matrix as Matrix
    from quadext.native import backend as backend
    from quadext.storage import load as load, save as save
    from quadext.symbolic.construction import FunctionField as FunctionField
    from quadext.teaching import explain as explain
    from quadext.textbook.counting import (
        count_operations as count_operations,
        expected_counts as expected_counts,
    )

_HOMES = {
    "api": "adjugate charpoly det field_of inv is_mds matmul nullspace parse rank rationalize rref "
    "singular_minor solve solve_general systematic_form",
    "errors": "AmbiguousInputWarning ArgumentError DivisionByZeroError FieldMismatchError "
    "FileError InconsistentSystemError LimitError NotAFieldError NotASquareError ParseError "
    "QuadextError QuadextWarning ShapeError SingularMatrixError UnsupportedEntryError",
    "fields.element": "Element",
    "fields.field": "Field",
    "algebraic.ground": "QQ",
    "algebraic.construction": "MultiquadraticField RootTower",
    "fields.construction": "QuadraticExtension Tower",
    "finite.construction": "GF cheap_tau quadratic_tower",
    "finite.element": "batch_inverse discrete_log",
    "finite.multiplicative_group": "primitive_element",
    "finite.named": "named_field named_fields",
    "isomorphisms": "isomorphism",
    "matrix": "Matrix",
    "native": "backend",
    "storage": "load save",
    "symbolic.construction": "FunctionField",
    "teaching": "explain",
    "textbook.counting": "count_operations expected_counts",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = sorted([*_HOME_OF, "__version__", "limits"])


def _open_doorway() -> "_doorway.Doorway":
    from quadext.inputs import for_fields

    return for_fields


_doorway.opened = _open_doorway
_moved.install()


def __getattr__(name: str) -> ModuleType:
    if name in _HOME_OF:
        globals()[name] = getattr(importlib.import_module(f"quadext.{_HOME_OF[name]}"), name)
        return globals()[name]  # type: ignore[no-any-return]  # A type checker has those above.
    if name.isidentifier() and not name.startswith("_"):
        try:
            return importlib.import_module(f"quadext.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"quadext.{name}":
                raise
    raise AttributeError(f"module 'quadext' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
