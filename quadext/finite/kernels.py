"""The kernels of a field: the compiled ones where they reach it, and otherwise their twins."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from quadext import native
from quadext.native.flat import Flat, FlintMatrix

if TYPE_CHECKING:
    from quadext.native.twins.finite.contract import FiniteField

_MOST_BITS, _MOST_ODD_DEGREE, _MOST_MONOMIALS = 1024, 128, 4096
"""Those of ``core/finite/field.hpp``. Past them, FLINT's fast polynomial products win anyway."""


def is_compiled_for(prime: int, steps: Sequence[int]) -> bool:
    degree, monomials = math.prod(steps), math.prod(2 * step - 1 for step in steps)
    if prime == 2:
        return native.is_compiled() and degree <= _MOST_BITS
    is_low = degree <= _MOST_ODD_DEGREE and monomials <= _MOST_MONOMIALS
    return native.is_compiled() and is_low and prime.bit_length() <= _MOST_BITS


def presentation(
    flat: Flat, steps: Sequence[int]
) -> tuple[bytes, Sequence[int], bytes, bytes, bytes]:
    """What the kernel `finite_field` takes."""
    layout, p, d = flat.layout, flat.prime, flat.degree

    def images(change: FlintMatrix | None) -> bytes:
        if change is None:
            bits = 1 if p == 2 else 8 * layout.width
            return b"".join((1 << k * bits).to_bytes(layout.size, "little") for k in range(d))
        return layout.from_integers(list(map(int, change.transpose().entries())), 1, d)

    prime = p.to_bytes(8 * -(-p.bit_length() // 64), "little")
    top_power = layout.entry([-c % p for c in flat.modulus[:-1]])
    return prime, steps, top_power, images(flat.to_flat), images(flat.to_tower)


def kernels_for(flat: Flat, steps: Sequence[int]) -> FiniteField:
    if is_compiled_for(flat.prime, steps):
        return native.kernels.finite_field(*presentation(flat, steps))
    from quadext.native.twins.finite import kernels_on  # Slow to load.

    return kernels_on(flat)
