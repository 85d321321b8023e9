"""The tuned methods over Q and number fields, and when each is the fastest."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from quadext.algebraic.kernels.integral import blocks_of
from quadext.native import kernels
from quadext.algebraic.kernels import direct, regular
from quadext.fields.contracts import BASIC_OPERATIONS, Method, Offers
from quadext.fields.raw_matrix import RawMatrix

if TYPE_CHECKING:
    from flint import fmpq

    from quadext.algebraic.kernels.modular import operations

    _COMPLETE: tuple[Method[fmpq], ...] = operations, regular  # Held to the contract by mypy.


def _while_primes_last(operation: str) -> Callable[..., object]:
    def run(*matrices: RawMatrix) -> object:
        from quadext.algebraic.kernels.modular import operations, primes  # Slow to load.

        try:
            return getattr(operations, operation)(*matrices)
        except primes.OutOfPrimes:
            return getattr(regular, operation)(*matrices)

    return run


def _directly(operation: str, *matrices: RawMatrix) -> object:
    return getattr(direct.Direct(matrices[0].field), operation)(*matrices)


METHODS: dict[str, Offers] = {
    "modular": {name: _while_primes_last(name) for name in BASIC_OPERATIONS},
    "regular": {name: getattr(regular, name) for name in BASIC_OPERATIONS},
    "direct": {name: partial(_directly, name) for name in direct.OPERATIONS},
}


_MODULAR_FROM = {
    "inv": (20, 13, 9),
    "inv_den": (22, 14, 9),
    "det": (19, 12, 9),
    "charpoly": (18, 12, 8),
    "rref": (40, 22, 12),
    "rank": (20, 11, 6),
}
"""The size from which "modular" wins, for coordinates of 8, 100 and 2,000 bits. Below it, NumPy's
cost for each call outweighs the work that "regular" repeats. The size is ``n·degree`` for an
echelon form, and ``n·degree^0.65`` otherwise. ``python -m benchmarks.choices`` measures these."""

_MODULAR_FROM_OVER_Q = {
    "inv": (36, 15, 7),
    "inv_den": (20, 13, 9),
    "det": (math.inf, math.inf, 12),
    "charpoly": (math.inf, math.inf, 14),
    "rref": (20, 20, 14),
    "rank": (100, 20, 5),
}
"""Over Q, "regular" repeats nothing, and is FLINT's own modular or p-adic code at large sizes."""


def _bits(X: RawMatrix) -> int:
    """The length of coordinates, from a sample. It bears on speed alone."""
    return max(kernels.longest(block.numerators) for block in blocks_of(X))


def choose(operation: str, *matrices: RawMatrix) -> str:
    X = matrices[0]
    degree, side = X.field.degree, min(X.shape)
    if degree == 1 and (operation == "matmul" or (operation == "inv" and side < 7)):
        return "gauss" if operation == "matmul" else "regular"  # Each is one call into FLINT.
    bits = max(map(_bits, matrices))
    if operation == "matmul":
        return _for_product(degree, min(side, matrices[1].shape[1]), bits)
    if operation == "inv" and bits <= 64 and degree == 2 and side <= 6:
        return "frobenius"  # Its five calls into FLINT cost less than clearing denominators.
    if _is_tiny(operation, X, bits):
        return "elimination"
    table = _MODULAR_FROM if degree > 1 else _MODULAR_FROM_OVER_Q
    threshold = table[operation][(bits > 30) + (bits > 500)]
    if bits > 4000 and operation != "rank":
        # Residues are quadratic in the length of an entry, and FLINT's products are not.
        threshold *= (bits / 4000) ** 0.3
    size = side * degree ** (1 if operation in ("rref", "rank") else 0.65)
    return "modular" if size >= threshold else "regular"


def _is_tiny(operation: str, X: RawMatrix, bits: int) -> bool:
    """Whether a handful of products of elements is all the work."""
    degree, side = X.field.degree, min(X.shape)
    if side <= 3 and degree >= 128:
        # With a few roots in a large field, only elimination skips the zero coordinates.
        return 8 * sum(not block.is_zero() for block in X.blocks) <= degree
    if max(X.shape) > 3 or side > 2:
        return False
    if operation == "charpoly":
        return degree <= 4 or bits > 500  # At this size it needs no division.
    return operation in ("det", "rank", "rref") and degree <= 2 and bits <= 256


def _for_product(degree: int, side: int, bits: int) -> str:
    """Products do not swell, so Gauss on FLINT is hard to beat until it makes too many calls."""
    if 4 <= degree <= 12 and side * degree <= (32 if bits <= 64 else 16) and bits <= 500:
        return "regular"
    if degree > 12 or (degree >= 8 and side <= 6 and bits <= 64):
        return "modular"
    return "modular" if 500 < bits < 20_000 and side * degree >= 60 else "gauss"
