"""Matrices over finite fields as arrays, in the form that suits each field."""

import math
from collections.abc import Sequence

from quadext.native.entries import Layout
from quadext.native.flat import Flat, FlatExtension
from quadext.native.twins.finite.bits import BitKernel
from quadext.native.twins.finite.blas import BlasKernel
from quadext.native.twins.finite.contract import FiniteField
from quadext.native.twins.finite.kronecker import KroneckerKernel
from quadext.native.twins.finite.long_prime import LongPrimeKernel
from quadext.native.twins.finite.packed_bytes import BytePlaneKernel
from quadext.native.twins.finite.packed_words import ByteKernel, WordKernel


def finite_field(
    prime: bytes, steps: Sequence[int], top_power: bytes, to_flat: bytes, to_tower: bytes
) -> FiniteField:
    """The kernels for a tower with steps of these degrees. The prime is in whole words.

    θ generates the tower. `top_power` is the entry whose coordinates give θ^degree in the lower
    powers. `to_tower` has those lower powers as entries, and `to_flat` is its inverse map.
    """
    ground, d = Flat(int.from_bytes(prime, "little")), math.prod(steps)
    if not steps:
        return kernels_on(ground)
    layout = Layout(ground.prime, d)
    modulus = [*(-c % ground.prime for c in layout.coordinates(top_power)), 1]
    maps = (to_tower, to_flat) if len(steps) > 1 else ()
    changes = (ground.matrix(d, d, layout.integers(m, 1, d)).transpose() for m in maps)
    return kernels_on(FlatExtension(ground.prime, modulus, *changes))


def _largest_blas_degree(prime: int) -> int:
    """BLAS takes d² products, each of 1, 2 or 9 limb pairs, where long integers take about d."""
    return 128 if prime < 1 << 8 else 64 if prime < 1 << 31 else 32 if prime < 1 << 64 else 0


def kernels_on(flat: Flat) -> FiniteField:
    if flat.prime == 2:
        if flat.degree <= 8:
            return ByteKernel(flat) if flat.degree > 1 else BitKernel(flat)
        return WordKernel(flat) if flat.degree <= 32 else BytePlaneKernel(flat)
    if flat.degree <= _largest_blas_degree(flat.prime):
        return BlasKernel(flat)
    return KroneckerKernel(flat) if flat.degree > 1 else LongPrimeKernel(flat)
