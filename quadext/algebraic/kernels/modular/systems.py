"""Inverses and linear systems over an order, proved by a bound on their size."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from flint import fmpz

from quadext.algebraic.kernels.arrays import Floats, Integers
from quadext.algebraic.kernels.modular import bounds, stacks
from quadext.algebraic.kernels.modular.float_residues import Limbs
from quadext.algebraic.kernels.modular.images import Image, Images
from quadext.algebraic.kernels.modular.remainders import denominator_of, remainders_of
from quadext.algebraic.kernels.modular.rings import Batch
from quadext.algebraic.kernels.orders import Order

_SURPRISE_BITS = 20
"""A fraction this much shorter than the modulus is worth trying as the answer."""

_LONGEST_GUESS = 1 << 15
"""Guessing is quadratic in the bits of the modulus, so it stops here."""


@dataclass(frozen=True, eq=False)
class Solution:
    """Numerators over one denominator, as coordinates in the order."""

    numerators: Integers
    denominator: list[fmpz]

    @classmethod
    def of(cls, images: Images) -> Solution:
        denominator = images.determinant()
        return cls(images.integers(), denominator)


EXISTS = Solution(np.empty(0, np.int64), [])
"""A solution that is proved to be there, and that is zero or was not asked for."""


def _inverse_image(batch: Batch, A: Limbs) -> Image | None:
    ring = batch.ring()
    stack = ring.embed(A)
    inverse = np.empty_like(stack)
    determinant = stacks.invert(ring, stack, inverse)
    return Image.of(batch, ring, inverse, determinant, ring.is_unit(determinant))


def _solution_image(batch: Batch, system: Limbs, unknowns: int) -> Image | Literal[False] | None:
    ring = batch.ring()
    stack = ring.embed(system)
    solution, determinant = stacks.solve(ring, stack[..., :unknowns, :])
    lucky = ring.is_unit(determinant)
    if stack.shape[-2] > unknowns:
        satisfied = stacks.satisfies(ring, stack[..., unknowns:, :], solution)
        if any(a and not b for a, b in zip(lucky, satisfied, strict=True)):
            return False
    return Image.of(batch, ring, solution, determinant, lucky)


def invert(order: Order, A: Integers, is_ordered: bool, needs_adjugate: bool) -> Solution | None:
    """The adjugate over the determinant, or any shorter form unless it `needs_adjugate`.

    Unless `A` is known to have no zero leading minor, None says that it may have one.
    """
    sizes, side = bounds.entry_sizes(A, order), A.shape[1]
    images = Images(order, bounds.square_minors(A, sizes, order), side * side)
    guesser = _Guesser(images, sizes, 0)
    for image in images.gather(_inverse_image, Limbs(A)):
        if image is None and not is_ordered and not images.found:
            return None
        if not needs_adjugate and (early := guesser.attempt()):
            return early
    return Solution.of(images)


def determinant(order: Order, A: Integers, is_ordered: bool) -> list[fmpz] | None:
    sizes, side = bounds.entry_sizes(A, order), A.shape[1]
    images = Images(order, bounds.square_minors(A, sizes, order), side * side)
    for image in images.gather(_solution_image, Limbs(A), side):
        if image is None and not is_ordered and not images.found:
            return None
    return images.determinant()


def solve(order: Order, system: Integers, unknowns: int, needs_answer: bool) -> Solution | None:
    """For ``[A | B]`` with no zero leading minor in `A`, the Y with ``AY = B``, if there is one.

    By Cramer's rule the numerators are minors, and so is each further row's residual times the
    determinant. A residual that is zero modulo more than the bound on minors is zero.
    """
    sizes, rows = bounds.entry_sizes(system, order), system.shape[1]
    left, right = sizes[:, :unknowns], sizes[:, unknowns:].max(axis=1, keepdims=True)
    bound = bounds.minors(np.hstack([left, right]), order, min(rows, unknowns + 1))
    images = Images(order, bound, sizes.size)
    guesser = _Guesser(images, left, float(right.max()))
    for image in images.gather(_solution_image, Limbs(system), unknowns):
        if image is False:
            return None
        if early := guesser.attempt():
            return early
    return Solution.of(images) if needs_answer else EXISTS


class _Guesser:
    """Ends the work early where the answer is far shorter than its bound.

    A guess N/d comes from the residues, so ``AN − dB`` is a multiple of the modulus. If its size
    is also below the modulus it is zero, and the guess is proved with no product taken.
    """

    def __init__(self, images: Images, left_sizes: Floats, largest_right: float) -> None:
        self.images, self.left_sizes, self.largest_right = images, left_sizes, largest_right
        self.next_bits = 2.0 * _SURPRISE_BITS

    def attempt(self) -> Solution | None:
        images = self.images
        if not self.next_bits <= images.bits <= min(0.8 * images.needed, _LONGEST_GUESS):
            return None
        self.next_bits = 2 * images.bits
        remainders = remainders_of(tuple(images.primes))
        sums = images.residues(remainders.multiples, _sum_of_a_line)
        sample = sums.sum(axis=(1, 2, 3), dtype=float)
        denominator, moduli = 1, remainders.moduli
        while factor := denominator_of(
            int(remainders.integers(moduli.reduce(sample)).item()),
            int(remainders.modulus),
            _SURPRISE_BITS,
        ):
            denominator *= factor
            if denominator << _SURPRISE_BITS > remainders.modulus:
                break
            multiples = moduli.reduce(remainders.multiples * moduli.of(denominator))
            residues = images.residues(multiples, lambda image: (image.stack, None))
            ratios = np.abs(remainders.ratios(residues))
            if ratios.max() < 2.0 ** -(_SURPRISE_BITS // 2):
                return self._proved(remainders.integers(residues), denominator)
            # The sample missed a factor of the denominator, which this entry shows.
            sample = residues.reshape(len(residues), -1)[:, ratios.argmax()].astype(np.float64)
        return None

    def _proved(self, numerators: Integers, denominator: int) -> Solution | None:
        order = self.images.order
        heights = [max(each.max(), -each.min()).bit_length() for each in numerators]
        largest = float(bounds.log_sum(np.array(heights) + order.log_weights, 0))
        left = bounds.product(self.left_sizes, largest)
        right = math.log2(denominator) + self.largest_right
        if max(left, right) + 2 > self.images.bits:
            return None
        return Solution(numerators, [fmpz(denominator)] + [fmpz(0)] * (len(numerators) - 1))


def _sum_of_a_line(image: Image) -> tuple[Floats, None]:
    """One scalar that depends on a row and a column of the answer, as a sample of it."""
    total = sum(
        line.sum(axis=(3, 4), keepdims=True, dtype=np.float64)
        for line in (image.stack[..., :1, :], image.stack[..., -1:])
    )
    return image.ring.reduce(np.asarray(total)), None
