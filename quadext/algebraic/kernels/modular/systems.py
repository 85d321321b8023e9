"""Inverses and linear systems over an order, proved by a bound on their size."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from flint import fmpz

from quadext import scheduling
from quadext.algebraic.kernels.modular import bounds, lifting
from quadext.algebraic.kernels.modular.guesses import Guesser, Sides
from quadext.algebraic.kernels.modular.images import Images, seconds_per_prime
from quadext.algebraic.kernels.orders import Order
from quadext.native.limbs import IntegerMatrix, Limbs


class Solution(NamedTuple):
    """Numerators over one denominator, as coordinates in the order."""

    numerators: IntegerMatrix | None
    denominator: list[fmpz]
    is_cramers: bool = False
    """Whether the denominator is the determinant."""

    @classmethod
    def of(cls, images: Images, rows: int, columns: int) -> Solution:
        denominator = images.scalars()[0]
        return cls(IntegerMatrix(images.integers(), rows, columns), denominator, True)

    @classmethod
    def early(
        cls, images: Images, numerators: list[Limbs], denominator: fmpz, *shape: int
    ) -> Solution:
        scheduling.report(images.count, images.count)
        return cls(IntegerMatrix(numerators, *shape), [denominator])


EXISTS = Solution(None, [])
"""A solution that is proved to be there, and that is zero or was not asked for."""


def invert(
    order: Order, A: IntegerMatrix, is_ordered: bool, needs_adjugate: bool
) -> Solution | None:
    """The adjugate over the determinant, or any shorter form unless it `needs_adjugate`.

    Unless `A` is known to have no zero leading minor, None says that it may have one.
    """
    side = A.rows
    images = Images(order, bounds.square_minors(A, order), seconds_per_prime(A, side))
    guesser = (
        None if needs_adjugate else Guesser(images, Sides(order, A, side), "inverse_images", A)
    )
    for _ in images.gather("inverse_images", A, True):
        if not is_ordered and not images.found:
            return None
        if guesser and (early := guesser.attempt()):
            return Solution.early(images, *early, side, side)
    del _, guesser  # They hold residues, which are freed as soon as they are joined.
    return Solution.of(images, side, side)


def determinant(order: Order, A: IntegerMatrix, is_ordered: bool) -> list[fmpz] | None:
    """The primes need only cover what is left after a known divisor."""
    bound, divisor = bounds.square_minors(A, order), lifting.divisor_of_determinant(order, A)
    left = max(bound - math.log2(int(divisor)), 0)
    images = Images(order, left, seconds_per_prime(A, A.rows // 3))
    for _ in images.gather("solution_images", A, A.rows, False):
        if not is_ordered and not images.found:
            return None
    return [divisor * coordinate for coordinate in images.scalars(divisor)[0]]


def solve(
    order: Order, system: IntegerMatrix, unknowns: int, needs_answer: bool
) -> Solution | None:
    """For ``[A | B]`` with no zero leading minor in `A`, the Y with ``AY = B``, if there is one.

    By Cramer's rule the numerators are minors, and so is each further row's residual times the
    determinant. A residual that is zero modulo more than the bound on minors is zero.
    """
    sides, shape = Sides(order, system, unknowns), (unknowns, system.columns - unknowns)
    images = Images(order, bound := sides.bound(), seconds_per_prime(system, unknowns // 2))
    guesser = Guesser(images, sides, "solution_images", system, unknowns)
    lifts = lifting.is_better(sides)
    for image in images.gather("solution_images", system, unknowns, True):
        if image.is_inconsistent:
            return None
        early: tuple[list[Limbs], fmpz] | Literal[False] | None = guesser.attempt()
        if lifts and not early:
            lifts, early = False, lifting.solve(sides, bound)
        if early is not None:
            return Solution.early(images, *early, *shape) if early else None
    return Solution.of(images, *shape) if needs_answer else EXISTS
