"""NumPy arrays that hold integers of any length."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float32 | np.float64]
Objects: TypeAlias = NDArray[np.object_]
"""Of Python's or FLINT's integers."""
Integers: TypeAlias = NDArray[np.int64] | Objects


def objects(values: Sequence[int | fmpz]) -> Objects:
    return np.fromiter(values, object, len(values))


def integer_array(values: Sequence[int | fmpz]) -> Integers:
    """Of the type int64 if every entry fits, and otherwise of Python's integers."""
    try:
        return np.fromiter(values, np.int64, len(values))
    except OverflowError:
        return np.fromiter(map(int, values), object, len(values))
