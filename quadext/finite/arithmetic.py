"""Scalar arithmetic in FLINT. A tower computes in a flat copy of itself, ``GF(p)[θ]``."""

from __future__ import annotations

import operator
import random
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from flint import fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from quadext.fields.arithmetic import Arithmetic
from quadext.fields.contracts import Coordinates, Raw
from quadext.finite.block import flint_inverse

if TYPE_CHECKING:
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field
    from quadext.finite.ground import PrimeField


class FiniteArithmetic(Arithmetic):
    """GF(p), whose raw values are the ground's own. They carry the operators for all towers too."""

    add: Any = staticmethod(operator.add)
    subtract: Any = staticmethod(operator.sub)
    negate: Any = staticmethod(operator.neg)
    multiply: Any = staticmethod(operator.mul)

    def __init__(self, ground: PrimeField, degree: int = 1) -> None:
        self.ground, self.degree = ground, degree
        self.order: int = ground.prime**degree

    def from_coordinates(self, coordinates: Coordinates) -> Raw:
        return coordinates[0]

    def coordinates(self, a: Raw) -> Coordinates:
        return (a,)

    def from_integers(self, coordinates: Sequence[int]) -> Raw:
        return self.ground.scalar(coordinates[0])

    def integers(self, a: Raw) -> list[int]:
        """The coordinates, in ``range(p)``."""
        return [int(a)]

    def is_zero(self, a: Raw) -> bool:
        return not a

    def invert(self, a: Raw) -> Raw:
        return ~a

    def power(self, a: Raw, exponent: int) -> Raw:
        # The exponent stays positive, so that 0 stays 0.
        return a ** ((exponent - 1) % (self.order - 1) + 1)

    def frobenius(self, a: Raw, times: int) -> Raw:
        return a

    def is_square(self, a: Raw) -> bool:
        return self.order == 2 or not a or bool(a ** (self.order // 2) == 1)

    def polynomial(self, coefficients: Sequence[Raw]) -> Any:
        """FLINT's polynomial with these coefficients, lowest first."""
        return self.ground.polynomial(list(map(int, coefficients)))


class FlatArithmetic(FiniteArithmetic):
    """Raw values are polynomials in θ, an element that generates the whole tower."""

    def __init__(self, ground: PrimeField, step: Extension) -> None:
        super().__init__(ground, step.degree)
        self.to_tower: Any = None
        """The matrix whose columns are the coordinates of 1, θ, θ², …, unless it is I."""
        self.to_flat: Any = None
        if step.height == 1:
            self.modulus = [*(int(c[0]) for c in step.modulus), 1]
        else:
            self._flatten(step)
        self.context: Any = fq_default_ctx(
            modulus=fmpz_mod_poly_ctx(ground.prime)([*self.modulus]),
            fq_type="FQ_NMOD" if ground.is_word else "FQ",
            check_prime=False,
            check_modulus=False,
        )
        self._frobenius_images: dict[int, list[Raw]] = {}

    def _flatten(self, step: Extension) -> None:
        below, ground, size = step.base.arithmetic, self.ground, self.degree
        assert isinstance(below, FlatArithmetic)
        one, zero = below.context.one(), below.context.zero()
        modulus = below.polynomial([*map(below.from_coordinates, step.modulus), one])
        for shift in below.shifts():
            theta, power, powers = below.polynomial([shift, one]), below.polynomial([one]), []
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

    def shifts(self) -> Iterator[Raw]:
        """Values c, of which one soon makes ``ξ + c`` generate a step on this field."""
        yield self.context.zero()
        yield self.context.gen()
        generator = random.Random(self.degree)
        while True:
            yield self.context([generator.randrange(self.ground.prime) for _ in range(self.degree)])

    def _apply(self, matrix: Any, vector: Sequence[Any]) -> list[int]:
        if matrix is not None:
            vector = (matrix * self.ground.matrix(self.degree, 1, vector)).entries()
        return list(map(int, vector))

    def from_coordinates(self, coordinates: Coordinates) -> Raw:
        return self.from_integers(coordinates)

    def coordinates(self, a: Raw) -> Coordinates:
        if self.to_tower is None:
            return tuple(self.ground.values_of(a.to_list()))
        return tuple((self.to_tower * self.ground.matrix(self.degree, 1, a.to_list())).entries())

    def from_integers(self, coordinates: Sequence[int]) -> Raw:
        if not any(coordinates[1:]):
            return self.context(int(coordinates[0]))
        return self.context(self._apply(self.to_flat, coordinates))

    def integers(self, a: Raw) -> list[int]:
        return self._apply(self.to_tower, a.to_list())

    def is_zero(self, a: Raw) -> bool:
        # FLINT's zero is true here, while its `nmod.is_zero` is always false.
        return bool(a.is_zero())

    def frobenius(self, a: Raw, times: int) -> Raw:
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

    def powers(self, a: Raw, count: int) -> list[Raw]:
        powers = [self.context.one()]
        while len(powers) < count:
            powers.append(powers[-1] * a)
        return powers

    def is_square(self, a: Raw) -> bool:
        """In odd characteristic, an element is a square exactly when its norm is one in GF(p)."""
        prime = self.ground.prime
        return prime == 2 or bool(a.norm().jacobi(prime) >= 0)

    def polynomial(self, coefficients: Sequence[Raw]) -> Any:
        ring: Any = fq_default_poly_ctx(self.context)
        return ring(list(coefficients))


def arithmetic_of(field: Field) -> FiniteArithmetic:
    arithmetic = field.arithmetic
    assert isinstance(arithmetic, FiniteArithmetic)
    return arithmetic
