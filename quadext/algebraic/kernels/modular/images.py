"""Running one computation modulo enough primes, and collecting its images."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, groupby
from typing import TypeVar, TypeVarTuple

import numpy as np
from flint import fmpz

from quadext import scheduling
from quadext.algebraic.kernels.arrays import Floats, Integers
from quadext.algebraic.kernels.modular.float_residues import PRIME_BITS
from quadext.algebraic.kernels.modular.primes import OutOfPrimes, Splitting, supply_of
from quadext.algebraic.kernels.modular.remainders import SPARE_BITS, remainders_of
from quadext.algebraic.kernels.modular.rings import Batch, SplitRing, interpolation
from quadext.algebraic.kernels.orders import Order

BATCH_FLOATS = 1 << 17
"""The size of a stack: larger ones leave the cache, and smaller ones pay for more NumPy calls."""

_FEWEST_MATRICES = 32
"""In a stack, while that takes at most 16 times `BATCH_FLOATS`."""

MOST_BITS = 11_000_000

T = TypeVar("T")
Ts = TypeVarTuple("Ts")


@dataclass(frozen=True, eq=False)
class Image:
    """A result modulo some primes."""

    ring: SplitRing
    stack: Floats
    """Kept in float32, which holds a residue exactly."""
    determinant: Floats | None = None

    @classmethod
    def of(
        cls,
        batch: Batch,
        ring: SplitRing,
        stack: Floats,
        determinant: Floats | None = None,
        lucky: Sequence[bool] = (True,),
    ) -> Image | None:
        """Without the primes that were not `lucky`."""
        if not any(lucky):
            return None
        if not all(lucky):
            ring = Batch(tuple(compress(batch.splittings, lucky)), batch.upper).ring()
            stack = stack[list(lucky)]
            determinant = None if determinant is None else determinant[list(lucky)]
        return cls(ring, stack.astype(np.float32), determinant)


class Images:
    """The images so far, on the way to a modulus that proves an answer of `bound` bits."""

    def __init__(self, order: Order, bound: float, entries: int) -> None:
        """`entries` is the number of field elements that the work holds for each prime."""
        self.order, self.needed, self.entries = order, bound + SPARE_BITS, entries
        self.found: list[Image] = []
        self.primes: list[int] = []
        self.bits = 0.0

    def gather(self, work: Callable[[Batch, *Ts], T], *operands: *Ts) -> Iterator[T]:
        """Yield ``work(batch, *operands)`` for batch after batch, and keep each `Image`."""
        if self.needed > MOST_BITS:
            raise OutOfPrimes
        supply = iter(supply_of(self.order))
        while self.bits < self.needed:
            arguments = ((batch, *operands) for batch in self._batches(supply))
            for result in scheduling.results(work, arguments):
                if isinstance(result, Image):
                    self.found.append(result)
                    self.primes += result.ring.moduli.primes
                    self.bits += sum(map(math.log2, result.ring.moduli.primes))
                    left = max(math.ceil((self.needed - self.bits) / PRIME_BITS), 0)
                    scheduling.report(len(self.primes), len(self.primes) + left)
                yield result

    def collect(self, work: Callable[[Batch, *Ts], object], *operands: *Ts) -> None:
        for _ in self.gather(work, *operands):
            pass

    def _batches(self, supply: Iterator[Splitting]) -> Iterator[Batch]:
        missing = self.needed - self.bits

        def enough() -> Iterator[Splitting]:
            nonlocal missing
            while missing > 0:
                splitting = next(supply)
                missing -= math.log2(splitting.prime)
                yield splitting

        for degrees, run in groupby(enough(), key=lambda splitting: splitting.degrees):
            upper = interpolation(self.order, len(degrees))
            size = self._batch_size(math.prod(degrees), upper.elements.shape[2] if upper else 1)
            pending: list[Splitting] = []
            for splitting in run:
                pending.append(splitting)
                # A few primes left over join this batch, rather than pay for one of their own.
                if len(pending) >= size and missing > PRIME_BITS * size / 2:
                    yield Batch(tuple(pending), upper)
                    pending = []
            if pending:
                yield Batch(tuple(pending), upper)

    def _batch_size(self, embeddings: int, points: int) -> int:
        matrices = embeddings * points
        floats = matrices * (self.entries + self.order.field.degree)
        fewest = min(-(-_FEWEST_MATRICES // matrices), 16 * BATCH_FLOATS // floats)
        return max(1, fewest, BATCH_FLOATS // floats)

    def residues(
        self, multiples: Floats, pick: Callable[[Image], tuple[Floats, Floats | None]]
    ) -> Floats:
        """The coordinates of a stack times a scalar from each image."""
        residues, start = None, 0
        for image in self.found:
            part = slice(start, start + len(image.stack))
            stack, factor = pick(image)
            found = image.ring.coordinates(stack, multiples[part], factor)
            if len(self.found) == 1:
                return found
            if residues is None:
                residues = np.empty((len(multiples), *found.shape[1:]), np.float32)
            residues[part], start = found, part.stop
        assert residues is not None
        return residues

    def determinant(self) -> list[fmpz]:
        remainders = remainders_of(tuple(self.primes))
        found = remainders.integers(self.residues(remainders.multiples, _determinant))
        return list(map(fmpz, found.ravel()))

    def integers(self) -> Integers:
        """The coordinates of the stack, times the determinant if there is one. It ends the work."""
        remainders = remainders_of(tuple(self.primes))
        residues = self.residues(remainders.multiples, lambda x: (x.stack, x.determinant))
        self.found.clear()
        return remainders.integers(residues)


def _determinant(image: Image) -> tuple[Floats, None]:
    assert image.determinant is not None
    return image.determinant, None
