"""Matrices over finite fields as arrays, in the form that suits each field."""

from functools import lru_cache

from quadext.fields.contracts import Method
from quadext.fields.field import Field
from quadext.finite.kernels.blas import BlasKernel
from quadext.finite.kernels.kronecker import KroneckerKernel
from quadext.finite.kernels.long_prime import LongPrimeKernel
from quadext.finite.kernels.packed_bytes import BytePlaneKernel
from quadext.finite.kernels.packed_words import ByteKernel, WordKernel


def _largest_blas_degree(prime: int) -> int:
    """BLAS takes d² products, each of 1, 2 or 9 limb pairs, where long integers take about d."""
    return 128 if prime < 1 << 8 else 64 if prime < 1 << 31 else 32 if prime < 1 << 64 else 0


@lru_cache(maxsize=32)
def kernel_for(field: Field) -> Method:
    if field.characteristic == 2 and field.steps:
        if field.degree <= 8:
            return ByteKernel(field)
        return WordKernel(field) if field.degree <= 32 else BytePlaneKernel(field)
    if field.degree <= _largest_blas_degree(field.characteristic):
        return BlasKernel(field)
    return KroneckerKernel(field) if field.steps else LongPrimeKernel(field)
