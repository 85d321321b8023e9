"""NumPy arrays that hold integers of any length."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Integers: TypeAlias = NDArray[Any]
"""Of the type int64, or of Python's or FLINT's integers."""


def objects(values: Sequence[Any]) -> Integers:
    return np.fromiter(values, object, len(values))


def integer_array(values: Sequence[Any]) -> Integers:
    """Of the type int64 if every entry fits, and otherwise of Python's integers."""
    try:
        return np.fromiter(values, np.int64, len(values))
    except OverflowError:
        return np.fromiter(map(int, values), object, len(values))
