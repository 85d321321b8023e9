"""The choice for a ground that has no tuned method."""

from quadext.fields.raw_matrix import RawMatrix
from quadext.methods.table import Method

METHODS: dict[str, Method] = {}


def choose(operation: str, *matrices: RawMatrix) -> str:
    return "gauss" if operation == "matmul" else "elimination"
