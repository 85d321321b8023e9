"""The tuned methods over Q and number fields, and when each is the fastest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from quadext.fields.raw_matrix import RawMatrix
from quadext.kernels.numbers import regular
from quadext.kernels.numbers.modular import operations as modular
from quadext.kernels.numbers.modular.primes import OutOfPrimes
from quadext.methods.table import Method

_OPERATIONS = [field.name for field in fields(Method)]


def _while_primes_last(operation: str) -> Callable[..., Any]:
    def run(*matrices: RawMatrix) -> Any:
        try:
            return getattr(modular, operation)(*matrices)
        except OutOfPrimes:
            return getattr(regular, operation)(*matrices)

    return run


METHODS = {
    "modular": Method(**{name: _while_primes_last(name) for name in _OPERATIONS}),
    "regular": Method(**{name: getattr(regular, name) for name in _OPERATIONS}),
}


def choose(operation: str, *matrices: RawMatrix) -> str:
    if matrices[0].shape[0] > 3:
        return "modular"
    return "gauss" if operation == "matmul" else "elimination"
