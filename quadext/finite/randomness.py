"""Random matrices in bulk. A seed gives the entries that `PrimeField.random_values` would draw."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from numpy.typing import NDArray

from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.block import PackedMatrix, PrimeBlock, packed
from quadext.native.entries import bands
from quadext.native.flat import Residue

_IN_NUMPY_FROM = 1000
"""Handing the generator's state to NumPy and back costs as much as so many draws."""

_TWISTER_BITS = 19_900
"""A Mersenne Twister is linear over GF(2), so no matrix of its bits has a rank above 19,937."""


def residues(prime: int, generator: random.Random, count: int) -> list[int]:
    if prime < 256:
        return generator.choices(range(prime), k=count)
    return [generator.randrange(prime) for _ in range(count)]


def _from_twister(prime: int, twister: "np.random.MT19937", count: int) -> NDArray[np.uint64]:
    """`residues`, from the same words in the same way."""
    if prime < 256:
        return (np.random.RandomState(twister).random_sample(count) * prime).astype(np.uint8)
    bits, found = prime.bit_length(), []
    while count:
        words = twister.random_raw(count if bits <= 32 else 2 * count)
        drawn = words >> 32 - bits if bits <= 32 else words[::2] | words[1::2] >> 64 - bits << 32
        found.append(drawn[drawn < prime])
        count -= len(found[-1])
    return np.concatenate(found)


@contextmanager
def _lent(generator: random.Random) -> Iterator["np.random.MT19937"]:
    """NumPy's Mersenne Twister, which goes on from Python's and then hands its state back."""
    twister, (version, (*key, position), spare) = np.random.MT19937(), generator.getstate()
    state = {"key": np.array(key, np.uint32), "pos": position}
    twister.state = {"bit_generator": "MT19937", "state": state}  # type: ignore[typeddict-item]
    yield twister
    reached = twister.state["state"]
    generator.setstate((version, (*reached["key"].tolist(), reached["pos"]), spare))


def random_matrix(
    field: Field[Residue], rows: int, columns: int, generator: random.Random
) -> RawMatrix[Residue]:
    prime, layout = field.characteristic, arithmetic_of(field.ground).layout

    def drawn(band_of: Callable[[int], bytes]) -> RawMatrix[Residue]:
        heights = [band.stop - band.start for band in bands(rows, columns)]
        planes = (b"".join(map(band_of, heights)) for _ in range(field.degree))
        blocks = (PrimeBlock(PackedMatrix(field.ground, p, (rows, columns))) for p in planes)
        return packed(RawMatrix(field, tuple(blocks)))

    if prime == 2 and min(rows, columns) > _TWISTER_BITS and type(generator) is random.Random:
        other = np.random.default_rng(generator.getrandbits(128))
        return drawn(
            lambda height: layout.packed(other.integers(2, size=(height, columns), dtype="?"))
        )
    if (count := rows * columns * field.degree) < _IN_NUMPY_FROM:
        draws, each = residues(prime, generator, count), rows * columns
        own = arithmetic_of(field).layout
        entries = [own.entry(draws[k::each]) for k in range(each)]
        return PackedMatrix(field, own.joined(entries, columns), (rows, columns))
    if type(generator) is random.Random and prime < 1 << 64:
        with _lent(generator) as twister:
            draw = partial(_from_twister, prime, twister)
            return drawn(lambda height: layout.packed(draw(height * columns).reshape(height, -1)))
    plain = partial(residues, prime, generator)
    return drawn(lambda height: layout.from_integers(plain(height * columns), height, columns))
