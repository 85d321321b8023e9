"""A matrix over a prime of one word as one array of its coordinate matrices, and back."""

from __future__ import annotations

import numpy as np

from quadext.fields.field import Field
from quadext.fields.finite.blocks import ArrayBlock
from quadext.fields.finite.prime_field import ground_of
from quadext.fields.finite.residues import Array
from quadext.fields.raw_matrix import RawMatrix


def to_planes(X: RawMatrix) -> Array:
    return np.array([block.array for block in X.blocks if isinstance(block, ArrayBlock)])


def from_planes(field: Field, planes: Array) -> RawMatrix:
    ground = ground_of(field)
    stored = np.ascontiguousarray(planes, ground.storage)
    return RawMatrix(field, tuple(ArrayBlock(ground, plane) for plane in stored))
