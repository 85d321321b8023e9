"""The tuned methods over Q and number fields, and when each is the fastest."""

from __future__ import annotations

from quadext.fields.raw_matrix import RawMatrix
from quadext.kernels.modular import operations as m
from quadext.methods.table import Method

METHODS: dict[str, Method] = {
    "modular": Method(m.matmul, m.inv, m.inv_den, m.det, m.rref, m.rank, m.charpoly)
}


def choose(operation: str, *matrices: RawMatrix) -> str:
    if matrices[0].shape[0] > 3:
        return "modular"
    return "gauss" if operation == "matmul" else "elimination"
