"""Matrices over finite fields as arrays, in the form that suits each field."""

from __future__ import annotations

from functools import lru_cache

from quadext.fields.field import Field
from quadext.fields.finite.prime_field import ground_of
from quadext.kernels.finite.blas import BlasKernel
from quadext.kernels.finite.kernel import Kernel
from quadext.kernels.finite.kronecker import KroneckerKernel
from quadext.kernels.finite.native import NativeKernel
from quadext.kernels.finite.packed_bytes import BytePlaneKernel
from quadext.kernels.finite.packed_words import WordKernel

_WORD_BITS = 32
_BLAS_DEGREE = 32


@lru_cache(maxsize=32)
def kernel_for(field: Field) -> Kernel | NativeKernel:
    if field.characteristic == 2 and field.steps:
        return WordKernel(field) if field.degree <= _WORD_BITS else BytePlaneKernel(field)
    if ground_of(field).is_word and field.degree <= _BLAS_DEGREE:
        return BlasKernel(field)
    return KroneckerKernel(field) if field.steps else NativeKernel(field)
