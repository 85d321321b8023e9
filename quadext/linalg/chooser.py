"""From an operation and a method's name to the function that does it."""

from __future__ import annotations

from dataclasses import fields
from functools import cache
from typing import Any

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix
from quadext.linalg import structure
from quadext.textbook.counting import open_counters
from quadext.textbook.methods import ELIMINATION, Method, textbook_methods

_COUNTED = {"matmul": "gauss", "inv": "frobenius"}

_RESTS_ON = {
    **{each.name: each.name for each in fields(Method)},
    "adjugate": "inv_den",
    **dict.fromkeys(["solve", "solve_general", "nullspace"], "rref"),
}
"""For each public operation, the one of `Method` that does its work."""


@cache
def _tuned(ground: Any) -> tuple[dict[str, Method], Any]:
    module = ground.tuning()
    tuned = {name: method.completed() for name, method in module.METHODS.items()}
    return textbook_methods() | tuned, module


def method_names(operation: str, field: Field) -> list[str]:
    """Every value of ``method=`` that the operation takes over `field`."""
    if not isinstance(operation, str) or operation not in _RESTS_ON:
        shown = ", ".join(map(repr, _RESTS_ON))
        raise ArgumentError(f"The operation must be one of {shown}, not {brief(operation)}.")
    methods, needed = _tuned(field.ground)[0], _RESTS_ON[operation]
    return ["auto", *(name for name, method in methods.items() if getattr(method, needed))]


def run(operation: str, method: str, *matrices: RawMatrix) -> Any:
    """Carry out one of the operations of `Method`, on matrices over one field."""
    field = matrices[0].field
    if not isinstance(method, str) or (
        method != "auto" and method not in method_names(operation, field)
    ):
        shown = ", ".join(map(repr, method_names(operation, field)))
        raise ArgumentError(
            f"Over {field}, method must be one of {shown}, not {brief(method)}."
            + (" A field is given as field=." if isinstance(method, Field) else "")
        )
    if any(0 in X.shape for X in matrices):
        return _on_empty(operation, *matrices)
    methods = _tuned(field.ground)[0]
    if counters := open_counters():
        methods = methods | textbook_methods(counters)
        method = _COUNTED.get(operation, method) if method == "auto" else method
    with unobserved():
        if method == "auto":
            return structure.exploit(operation, _run_fastest, *matrices)
        return getattr(methods[method], operation)(*matrices)


def _run_fastest(operation: str, *matrices: RawMatrix) -> Any:
    methods, module = _tuned(matrices[0].field.ground)
    return getattr(methods[module.choose(operation, *matrices)], operation)(*matrices)


def tuned_power(X: RawMatrix, exponent: int) -> RawMatrix | None:
    """A positive power, where the ground knows a quicker way than squaring."""
    power = getattr(_tuned(X.field.ground)[1], "power", None)
    if power is None or open_counters():
        return None
    found: RawMatrix | None = power(X, exponent)
    return found


def _on_empty(operation: str, *matrices: RawMatrix) -> Any:
    if operation == "matmul":
        return RawMatrix.zeros(matrices[0].field, matrices[0].shape[0], matrices[1].shape[1])
    with unobserved():
        return getattr(ELIMINATION, operation)(*matrices)
