"""Scalar arithmetic in FLINT. A tower computes in a flat copy of itself, ``GF(p)[θ]``."""

from __future__ import annotations

import operator
import random
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain, repeat
from typing import TYPE_CHECKING, Any, SupportsInt, TypeVar, cast

from flint import fmpz_mod_poly_ctx, fq_default, fq_default_ctx, fq_default_poly_ctx

from quadext.fields.arithmetic import Arithmetic
from quadext.fields.contracts import Coordinates
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.finite.block import flint_inverse
from quadext.finite.flint_types import FlintMatrix, FlintScalar, Residue

if TYPE_CHECKING:
    from quadext.finite.ground import PrimeField

S = TypeVar("S", bound=FlintScalar)


class FiniteArithmetic(Arithmetic[Residue, S]):
    """Raw values are FLINT's scalars, which have their own operators."""

    add: Callable[..., S] = staticmethod(operator.add)
    subtract: Callable[..., S] = staticmethod(operator.sub)
    negate: Callable[..., S] = staticmethod(operator.neg)
    multiply: Callable[..., S] = staticmethod(operator.mul)
    invert: Callable[..., S] = staticmethod(operator.invert)

    def __init__(self, ground: PrimeField, degree: int = 1) -> None:
        self.ground, self.degree = ground, degree
        self.order: int = ground.prime**degree

    @abstractmethod
    def from_integers(self, coordinates: Sequence[int]) -> S: ...

    @abstractmethod
    def integers(self, a: S) -> list[int]:
        """The coordinates, in ``range(p)``."""

    def frobenius(self, a: S, times: int) -> S:
        """`a` to the power ``p^times``, which in GF(p) is `a`."""
        return a

    def sort_key(self, a: S) -> list[int]:
        """It orders elements as their integers do."""
        return self.integers(a)[::-1]

    def power(self, a: S, exponent: int) -> S:
        # The exponent stays positive, so that 0 stays 0.
        return a ** ((exponent - 1) % (self.order - 1) + 1)


class PrimeArithmetic(FiniteArithmetic[Residue]):
    """GF(p), whose raw values are the ground's own."""

    def from_coordinates(self, coordinates: Coordinates[Residue]) -> Residue:
        return coordinates[0]

    def coordinates(self, a: Residue) -> Coordinates[Residue]:
        return (a,)

    def from_integers(self, coordinates: Sequence[int]) -> Residue:
        return self.ground.scalar(coordinates[0])

    def integers(self, a: Residue) -> list[int]:
        return [int(a)]

    def is_zero(self, a: Residue) -> bool:
        return not a


class FlatArithmetic(FiniteArithmetic[fq_default]):
    """Raw values are polynomials in θ, an element that generates the whole tower."""

    def __init__(self, ground: PrimeField, step: Extension[Residue]) -> None:
        super().__init__(ground, step.degree)
        self.to_tower: FlintMatrix | None = None
        """The matrix whose columns are the coordinates of 1, θ, θ², …, unless it is I."""
        self.to_flat: FlintMatrix | None = None
        if step.height == 1:
            self.modulus = [*(int(c[0]) for c in step.modulus), 1]
        else:
            self._flatten(step)
        self.context = fq_default_ctx(
            modulus=fmpz_mod_poly_ctx(ground.prime)([*self.modulus]),
            fq_type="FQ_NMOD" if ground.is_word else "FQ",
            check_prime=False,
            check_modulus=False,
        )
        # FLINT's stubs do not know that a context takes a list, here or for polynomials.
        self.scalar: Callable[..., fq_default] = self.context
        self._frobenius_images: dict[int, list[fq_default]] = {}

    def _flatten(self, step: Extension[Residue]) -> None:
        below, ground, size = step.base.arithmetic, self.ground, self.degree
        assert isinstance(below, FlatArithmetic)
        one, zero = below.context.one(), below.context.zero()
        ring: Any = fq_default_poly_ctx(below.context)
        modulus = ring([*map(below.from_coordinates, step.modulus), one])
        for shift in below.shifts():
            theta, power, powers = ring([shift, one]), ring([one]), []
            for _ in range(size + 1):
                parts = (*power.coeffs(), *[zero] * step.step_degree)[: step.step_degree]
                powers.append(list(chain.from_iterable(map(below.integers, parts))))
                power = power.mul_mod(theta, modulus)
            last = powers.pop()
            self.to_tower = ground.matrix(size, size, [*chain.from_iterable(powers)]).transpose()
            self.to_flat = flint_inverse(self.to_tower)
            if self.to_flat is not None:
                self.modulus = [*self._apply(-self.to_flat, last), 1]
                return

    def shifts(self) -> Iterator[fq_default]:
        """Values c, of which one soon makes ``ξ + c`` generate a step on this field."""
        yield self.context.zero()
        yield self.context.gen()
        generator = random.Random(self.degree)
        while True:
            yield self.scalar([generator.randrange(self.ground.prime) for _ in range(self.degree)])

    def _apply(self, matrix: FlintMatrix | None, vector: Sequence[SupportsInt]) -> list[int]:
        if matrix is not None:
            vector = (matrix * self.ground.matrix(self.degree, 1, vector)).entries()
        return list(map(int, vector))

    def coordinates(self, a: fq_default) -> Coordinates[Residue]:
        if self.to_tower is None:
            return tuple(self.ground.values_of(a.to_list()))
        return tuple((self.to_tower * self.ground.matrix(self.degree, 1, a.to_list())).entries())

    def from_integers(self, coordinates: Sequence[SupportsInt]) -> fq_default:
        if not any(coordinates[1:]):
            return self.context(int(coordinates[0]))
        return self.scalar(self._apply(self.to_flat, coordinates))

    from_coordinates = from_integers

    def integers(self, a: fq_default) -> list[int]:
        return self._apply(self.to_tower, a.to_list())

    def is_zero(self, a: fq_default) -> bool:
        # FLINT's zero is true here, while its `nmod.is_zero` is always false.
        return a.is_zero()

    def frobenius(self, a: fq_default, times: int) -> fq_default:
        """The map is linear over GF(p), so only the image of θ needs a long power."""
        times %= self.degree
        if times not in self._frobenius_images:
            theta = self.context.gen()
            if times > 1:
                half = times // 2
                theta = self.frobenius(self.frobenius(theta, half), times - half)
            elif times:
                theta **= self.ground.prime
            self._frobenius_images[times] = self.powers(theta, self.degree)
        terms = zip(self._frobenius_images[times], a.to_list(), strict=True)
        return sum((image * c for image, c in terms if c), self.context.zero())

    def powers(self, a: fq_default, count: int) -> list[fq_default]:
        return list(accumulate(repeat(a, count - 1), operator.mul, initial=self.context.one()))


def arithmetic_of(field: Field) -> FiniteArithmetic[FlintScalar]:
    return cast("FiniteArithmetic[FlintScalar]", field.arithmetic)


def raw_of(a: Element) -> FlintScalar:
    return cast(FlintScalar, a.raw)
