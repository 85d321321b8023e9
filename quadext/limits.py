"""Caps that stop a small input from taking unbounded time or memory.

Each is a plain attribute: ``quadext.limits.tower_degree = 8192`` raises one for the process.
"""

import math
import numbers
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import cast

from quadext.errors import ArgumentError, LimitError, QuadextWarning, warn

tower_degree: int = 4096
"""The degree of a field over its ground."""

root_degree: int = 256
"""The degree of a number field in which a root other than a square root is located."""

nesting_depth: int = 100
"""Brackets, powers and calls inside one another in an expression."""

exponent: int = 1_000_000
"""An exponent in an expression, outside finite fields, and the degree of a power with symbols."""

number_bits: int = 100_000_000
"""The estimated size of the large powers in one input, over all their coordinates."""

power_bits: int = 2_000_000_000
"""The estimated size of ``a ** n`` or ``X ** n``, over all its coordinates."""

polynomial_terms: int = 20_000_000
"""The estimated number of terms of one polynomial in symbols."""

proof_bits: int = 4096
"""The precision at which the proof that an expression in functions is not zero is given up."""

precision_bits: int = 2**26
"""The precision that `evalf` and `enclosure` are asked for."""

prime_bits: int = 1024
"""The bits of the characteristic of a finite field, which is proved prime."""

finite_degree: int = 1024
"""The degree of a finite field over GF(p)."""

order_bits: int = 32_768
"""The bits of the number of elements of a finite field."""

factoring_bits: int = 200
"""The bits of a composite that a primitive element or an order needs factored."""

matrix_coordinates: int = 100_000_000
"""Rows × columns × degree of one matrix that takes an object for each entry."""

matrix_bytes: int = 5_000_000_000
"""The size of one matrix over a finite field, which is packed."""

minors: int = 1_000_000_000
"""The minors that a test for an MDS matrix goes through."""

logarithm_bits: int = 42
"""The bits of the largest prime in the order of the base of a discrete logarithm."""

file_bytes: int = 1_000_000_000
"""The size of a file or a text."""

NAMES = tuple(name for name, value in dict(globals()).items() if type(value) is int)

_USUAL_COORDINATES = matrix_coordinates

_CEILINGS = {
    "precision_bits": 2**30,
    "number_bits": 2**36,
    "power_bits": 2**36,
    "matrix_coordinates": 2**40,
}
"""Past these, FLINT and GMP end the process, so no setting allows more."""


def check(limit: str, amount: int, what: str) -> None:
    """Raise `LimitError` if `amount`, described by `what`, is past the cap named `limit`."""
    allowed, ceiling = globals()[limit], _CEILINGS.get(limit, math.inf)
    if amount <= allowed and amount <= ceiling:
        return
    if amount > ceiling:
        raise LimitError(
            f"{what} is {_shown(amount)}, past the {ceiling:,} that FLINT can take, "
            f"whatever quadext.limits.{limit} is."
        )
    raise LimitError(
        f"{what} is {_shown(amount)}, past the limit of {_shown(allowed)}. "
        f"Set quadext.limits.{limit} higher (--limit {limit}=N) to allow it."
    )


def check_size(rows: int, columns: int, degree: int = 1) -> None:
    amount = max(rows, 1) * max(columns, 1) * degree
    check("matrix_coordinates", amount, "The number of coordinates of the matrix")


def check_packed(size: int, coordinates: int) -> None:
    """A program that raises `matrix_coordinates` to allow a packed matrix still gets it."""
    is_allowed = _USUAL_COORDINATES < matrix_coordinates >= coordinates > 0
    if size > matrix_bytes and not is_allowed:
        check("matrix_bytes", size, "The size in bytes of the matrix")


def check_degree(degree: int) -> None:
    check("tower_degree", degree, "The degree of the polynomial")


@contextmanager
def bounded_depth() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        raise LimitError(
            "The expression is nested too deeply for Python. "
            "Raise its limit with sys.setrecursionlimit to allow it."
        ) from None


def _shown(amount: int) -> str:
    return f"{int(amount):,}" if amount < 10**18 else f"about 2^{int(amount).bit_length()}"


class _Limits(ModuleType):
    """Checks a limit when it is set, and not at some later call that reads it."""

    def __setattr__(self, name: str, value: object) -> None:
        if name in NAMES:
            value = _setting(name, value)
        elif not name.startswith("_") and not hasattr(self, name):
            warn(f"No limit is named {name}. The limits are {', '.join(NAMES)}.", QuadextWarning)
        super().__setattr__(name, value)


def _setting(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        raise ArgumentError(f"quadext.limits.{name} must be a number, not {type(value).__name__}.")
    number = cast(float, value)
    if not number >= 0:  # Also true of NaN.
        raise ArgumentError(f"quadext.limits.{name} must be 0 or more.")
    return math.inf if number == math.inf else int(number)


sys.modules[__name__].__class__ = _Limits
