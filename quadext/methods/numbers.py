"""The tuned methods over Q and number fields, and when each is the fastest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from typing import Any

from quadext.fields.numbers.block import RationalBlock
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


_MODULAR_FROM = {
    "inv": (20, 13, 9),
    "inv_den": (22, 14, 9),
    "det": (19, 12, 9),
    "charpoly": (18, 12, 8),
    "rref": (30, 15, 7),
    "rank": (12, 7, 3),
}
"""The value of ``n·degree^0.65`` from which "modular" wins, for coordinates of 8, 100 and 2,000
bits. Below it, NumPy's cost for each call outweighs the work that "regular" repeats. These and the
other thresholds here come from ``python -m benchmarks.choices``."""

_MODULAR_FROM_OVER_Q = {
    "inv": (24, 12, 7),
    "inv_den": (18, 12, 8),
    "det": (200, 100, 12),
    "charpoly": (300, 100, 14),
    "rref": (300, 50, 14),
    "rank": (300, 20, 5),
}
"""Over Q, "regular" repeats nothing, and is FLINT's own modular or p-adic code at large sizes."""


def _bits(X: RawMatrix) -> int:
    """The length of coordinates, from a sample. It bears on speed alone."""
    longest = 0
    for block in X.blocks[0], X.blocks[-1]:
        assert isinstance(block, RationalBlock)
        numerators = block.numerators
        corners = numerators[0, 0], numerators[numerators.nrows() - 1, numerators.ncols() - 1]
        longest = max(longest, corners[0].bit_length(), corners[1].bit_length())
    return longest


def choose(operation: str, *matrices: RawMatrix) -> str:
    X = matrices[0]
    degree, side, bits = X.field.degree, min(X.shape), max(map(_bits, matrices))
    if operation == "matmul":
        return _for_product(degree, min(side, matrices[1].shape[1]), bits)
    if side <= 3 and degree >= 128 and 8 * sum(not b.is_zero() for b in X.blocks) <= degree:
        return "elimination"  # A few roots in a large field: it alone skips zero coordinates.
    if bits <= 64 and degree <= 2 and side <= 6 and operation == "inv":
        return "frobenius"  # Its five calls into FLINT cost less than clearing denominators.
    if bits <= 256 and degree <= 2 and side <= 2 and operation != "inv_den":
        return "elimination"
    table = _MODULAR_FROM if degree > 1 else _MODULAR_FROM_OVER_Q
    threshold = table[operation][(bits > 30) + (bits > 500)]
    if bits > 4000 and operation != "rank":
        # Residues are quadratic in the length of an entry, and FLINT's products are not.
        threshold *= (bits / 4000) ** 0.3
    return "modular" if side * degree**0.65 >= threshold else "regular"


def _for_product(degree: int, side: int, bits: int) -> str:
    """Products do not swell, so Gauss on FLINT is hard to beat until it makes too many calls."""
    if degree >= 4 and side * degree <= 24 and bits <= 64:
        return "regular"
    if degree > 12 or (degree >= 8 and side <= 6 and bits <= 64):
        return "modular"
    return "modular" if 500 < bits < 20_000 and side * degree >= 60 else "gauss"
