"""Running one kernel modulo enough primes, and collecting its images."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from flint import fmpz

from quadext import scheduling
from quadext.algebraic.kernels.modular import remainders
from quadext.algebraic.kernels.modular.primes import OutOfPrimes, supply_of
from quadext.algebraic.kernels.orders import Order
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.residues import INCONSISTENT, LUCKY, PRIME_BITS, Residues, Splitting

MOST_BITS = 22_000_000

FIRST_BATCH_SECONDS = 1e-4
"""It is short, since it may show that the rest is not needed, but it outweighs its own overhead."""

WATCHED_BATCH_SECONDS = 0.03
"""For a report of progress, or a task of an executor."""


class Image(NamedTuple):
    """A result modulo the lucky primes of a batch."""

    splitting: Splitting
    entries: Residues
    scalars: Residues
    is_inconsistent: bool = False


def image(splitting: Splitting, kernel: str, *operands: object) -> Image:
    if not (splitting.primes.flags.aligned and splitting.tables.flags.aligned):
        # Dask hands a worker its arrays where they lie in the message.
        splitting = splitting._replace(
            primes=splitting.primes.copy(), tables=splitting.tables.copy()
        )
    entries, scalars, statuses = getattr(kernels, kernel)(splitting, *operands)
    if (found := set(statuses.tolist())) == {LUCKY}:
        return Image(splitting, entries, scalars)
    lucky = statuses == LUCKY
    splitting = splitting._replace(primes=splitting.primes[lucky], tables=splitting.tables[lucky])
    return Image(splitting, entries[lucky], scalars[lucky], INCONSISTENT in found)


def seconds_per_prime(A: IntegerMatrix, terms: int) -> float:
    """Roughly, for `terms` products with each entry. It bears on speed alone."""
    return len(A.coordinates) * A.rows * A.columns * (terms + 40) * 5e-11


class Images:
    """The images so far, on the way to a modulus that proves an answer of `bound` bits."""

    def __init__(self, order: Order, bound: float, seconds: float) -> None:
        """`seconds` is the work for one prime."""
        self.order, self.needed, self.seconds = order, bound + remainders.SPARE_BITS, seconds
        self.found: list[Image] = []
        self.count = self._tried = 0
        self.bits = 0.0
        self.pause_at: Callable[[float], float] = lambda bits: math.inf
        """From the bits so far, those at which the caller wants its next look."""

    def gather(self, kernel: str, *operands: object) -> Iterator[Image]:
        """Run the kernel on batch after batch. Keep each image that has a prime, and yield all."""
        if self.needed > MOST_BITS:
            raise OutOfPrimes
        while self.bits < self.needed:
            for found in scheduling.results(image, self._batches(), kernel, *operands):
                if primes := found.splitting.primes.tolist():
                    self.found.append(found)
                    self.count += len(primes)
                    self.bits += sum(map(math.log2, primes))
                    left = max(math.ceil((self.needed - self.bits) / PRIME_BITS), 0)
                    scheduling.report(self.count, self.count + left)
                yield found

    def collect(self, kernel: str, *operands: object) -> None:
        for _ in self.gather(kernel, *operands):
            pass

    def _batches(self) -> Iterator[Splitting]:
        supply, planned = supply_of(self.order), self.bits
        is_short = self.seconds * self.needed / PRIME_BITS < 3 * FIRST_BATCH_SECONDS
        team = 1 if is_short or scheduling.has_executor() else scheduling.threads()
        while planned < self.needed:
            wanted = (min(self.pause_at(planned), self.needed) - planned) / PRIME_BITS + 1
            if not is_short and not self._tried:
                wanted = FIRST_BATCH_SECONDS / self.seconds
            elif scheduling.is_watched():
                wanted = min(wanted, team * WATCHED_BATCH_SECONDS / self.seconds)
            # Each thread gets whole vectors.
            most = max(math.ceil(wanted / (team * kernels.LANES)), 1) * team * kernels.LANES
            splitting, bits = supply.batch(self._tried, self.needed - planned, most)
            self._tried += len(splitting.primes)
            planned += bits
            yield splitting

    def primes(self) -> Residues:
        return np.concatenate([each.splitting.primes for each in self.found])

    def scalars(self, divisor: fmpz | int = 1) -> tuple[list[fmpz], list[fmpz]]:
        """The coordinates of the determinant, and of the sample, over a divisor."""
        arrays = [each.scalars.reshape(len(each.scalars), 1, -1) for each in self.found]
        both = kernels.unpack(remainders.integers(arrays, self.primes(), divisor)[0])
        return both[::2], both[1::2]

    def integers(self) -> list[Limbs]:
        """The coordinates of the result. It ends the work."""
        arrays, primes = [each.entries for each in self.found], self.primes()
        self.found.clear()
        return remainders.integers(arrays, primes)
