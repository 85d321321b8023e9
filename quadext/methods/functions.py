"""The tuned methods over function fields, and when each is the fastest."""

from __future__ import annotations

from quadext.fields.raw_matrix import RawMatrix
from quadext.methods.table import Method

METHODS: dict[str, Method] = {}


def choose(operation: str, *matrices: RawMatrix) -> str:
    return "schoolbook" if operation == "matmul" else "elimination"
