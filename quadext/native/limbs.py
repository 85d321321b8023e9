"""An array of integers of any length, as one `bytes` of little-endian 64-bit words.

For n entries there are n + 1 marks, and then each entry's magnitude, lowest word first, with no
zero at its top. Entry k lies from word ``mark[k] // 2`` to word ``mark[k + 1] // 2``, and is
negative if the second mark is odd. So each entry takes only the words that it needs, and equal
arrays are equal bytes.
"""

from collections.abc import Sequence
from itertools import pairwise
from struct import unpack_from
from typing import NamedTuple, TypeAlias

from flint import fmpz

Limbs: TypeAlias = bytes
Block: TypeAlias = tuple[Limbs, fmpz, tuple[int, int], fmpz | None]
"""One coordinate of a matrix of fractions: the numerators, their denominator and the shape.
Last may come a divisor of the denominator that has the same gcd with each numerator."""


class IntegerMatrix(NamedTuple):
    """A matrix whose entries have several integer coordinates, each listed row by row."""

    coordinates: Sequence[Limbs]
    rows: int
    columns: int


def count(limbs: Limbs) -> int:
    return int.from_bytes(limbs[:8], "little") // 2 - 1


def zeros(length: int) -> Limbs:
    return (2 * length + 2).to_bytes(8, "little") * (length + 1)


def words(limbs: Limbs) -> int:
    """Those of all the magnitudes, so 0 for an array of zeros."""
    return len(limbs) // 8 - count(limbs) - 1


def marks(limbs: Limbs) -> tuple[int, ...]:
    return unpack_from(f"<{count(limbs) + 1}Q", limbs)


def lengths(limbs: Limbs) -> list[int]:
    """The words of each entry."""
    return [(end >> 1) - (start >> 1) for start, end in pairwise(marks(limbs))]
