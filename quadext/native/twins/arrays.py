"""Arithmetic on arrays of limbs, by way of Python's integers."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, cycle, pairwise, repeat as repeated
from struct import pack as to_words, unpack_from
from typing import TypeVar

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from quadext.native.limbs import Block, Limbs, count, marks

T = TypeVar("T")
Tag = TypeVar("Tag")


def pack(values: Iterable[int | fmpz]) -> Limbs:
    integers = list(map(int, values))
    magnitudes = [abs(a).to_bytes(-(-a.bit_length() // 64) * 8, "little") for a in integers]
    ends = accumulate((len(each) // 4 for each in magnitudes), initial=2 * len(integers) + 2)
    signed = [end + (a < 0) for end, a in zip(ends, [0, *integers], strict=True)]
    return b"".join([to_words(f"<{len(signed)}Q", *signed), *magnitudes])


def _between(limbs: Limbs, start: int, end: int) -> int:
    magnitude = int.from_bytes(limbs[start // 2 * 8 : end // 2 * 8], "little")
    return -magnitude if end % 2 else magnitude


def integers(limbs: Limbs) -> list[int]:
    return [_between(limbs, start, end) for start, end in pairwise(marks(limbs))]


def unpack(limbs: Limbs) -> list[fmpz]:
    return list(map(fmpz, integers(limbs)))


def pack_fractions(values: Sequence[fmpq]) -> tuple[Limbs, fmpz]:
    """The numerators over the least common denominator, and that denominator."""
    pairs = [(int(a.numerator), int(a.denominator)) for a in values]
    denominator = math.lcm(*{below for _, below in pairs})
    return pack(above * (denominator // below) for above, below in pairs), fmpz(denominator)


def fractions(block: Block) -> list[fmpq]:
    """The entries, each in lowest terms."""
    return [fmpq(a, block[1]) for a in integers(block[0])]


def entries(blocks: Sequence[Block], kind: Callable[[Tag, object], T], tag: Tag) -> list[list[T]]:
    """The rows of ``kind(tag, coordinates)``, for a class that keeps them as `field` and `raw`."""
    rows, columns = blocks[0][2]
    coordinates = zip(*map(fractions, blocks), strict=True)
    return [[kind(tag, next(coordinates)) for _ in range(columns)] for _ in range(rows)]


def floats(arrays: Sequence[Limbs]) -> NDArray[np.float64]:
    """Values v and exponents e, by array and entry, with the entry within 2⁻⁵² of ``v·2^e``.

    An exponent counts the bits under the top word, so it is 0 for an entry of one word.
    """
    entries = [a for limbs in arrays for a in integers(limbs)]
    exponents = [max(a.bit_length() - 1, 0) // 64 * 64 for a in entries]
    values = [a / (1 << exponent) for a, exponent in zip(entries, exponents, strict=True)]
    return np.array([values, exponents], np.float64).reshape(2, len(arrays), -1)


def longest(limbs: Limbs) -> int:
    """The bits of the longest entry."""
    return max(map(int.bit_length, integers(limbs)), default=0)


def take(limbs: Limbs, starts: Sequence[int], offsets: Sequence[int]) -> Limbs:
    """The entries at each start plus each offset, with the offset varying fastest."""
    places = (start + offset for start in starts for offset in offsets)
    return pack(_between(limbs, *unpack_from("<2Q", limbs, 8 * place)) for place in places)


def concatenate(arrays: Sequence[Limbs]) -> Limbs:
    return pack(chain.from_iterable(map(integers, arrays)))


def _repeating(values: Iterable[int], repeat: int) -> Iterator[int]:
    """Each value `repeat` times, round and round: one for each row, or for each column."""
    return chain.from_iterable(repeated(value, repeat) for value in cycle(values))


def multiply(limbs: Limbs, factors: Limbs, repeat: int) -> Limbs:
    """Entry k times factor number ``k // repeat``, which goes round."""
    return pack(map(int.__mul__, integers(limbs), _repeating(integers(factors), repeat)))


def divide(limbs: Limbs, divisors: Limbs, repeat: int) -> Limbs:
    """As `multiply`, where every division is known to be exact."""
    return pack(map(int.__floordiv__, integers(limbs), _repeating(integers(divisors), repeat)))


def gcds(arrays: Sequence[Limbs], initial: Limbs, repeat: int) -> Limbs:
    """The gcd of each initial value with all the entries that `divide` would divide by it."""
    found = list(map(abs, integers(initial)))
    for limbs in arrays:
        for a, place in zip(integers(limbs), _repeating(range(len(found)), repeat), strict=False):
            found[place] = math.gcd(found[place], a)
    return pack(found)


def centre(limbs: Limbs, modulus: int | fmpz) -> Limbs:
    """The remainders that are nearest to zero, and positive in a tie."""
    whole = int(modulus)
    return pack(whole // 2 - (whole // 2 - a) % whole for a in integers(limbs))


def combine(weights: Limbs, rows: Sequence[Limbs]) -> list[Limbs]:
    """The rows of a matrix product. The weights are the left factor, row by row."""
    right = np.array(list(map(integers, rows)), object).reshape(len(rows), count(rows[0]))
    left = np.array(integers(weights), object).reshape(-1, len(rows))
    return list(map(pack, left @ right))
