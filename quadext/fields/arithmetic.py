"""Scalar arithmetic on raw values: the contract, and its default on coordinate tuples."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar, cast

from quadext.fields import polynomials
from quadext.fields.contracts import Coordinates, Raw, V
from quadext.fields.powers import bounded_power

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field


T = TypeVar("T")


def repeated_product(base: T, exponent: int, multiply: Callable[[T, T], T]) -> T:
    """`base` to a positive power, by squaring."""
    result = base
    for bit in bin(exponent)[3:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def sum_in_pairs(terms: Sequence[Element[V]]) -> Element[V]:
    """So that a long polynomial is not copied once for each of its terms."""
    while len(terms) > 1:
        terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
    return terms[0]


class Operations(Protocol):
    """On two raw values."""

    add: Callable[..., object]
    subtract: Callable[..., object]
    multiply: Callable[..., object]


class Arithmetic(ABC, Generic[V, Raw]):
    """The operations of one field. A ground supplies one for itself and for each tower on it.

    `Raw` is how it holds an element. Equal elements have equal raw values.
    """

    @abstractmethod
    def from_coordinates(self, coordinates: Coordinates[V]) -> Raw: ...

    @abstractmethod
    def coordinates(self, a: Raw) -> Coordinates[V]: ...

    @abstractmethod
    def is_zero(self, a: Raw) -> bool: ...

    @abstractmethod
    def add(self, a: Raw, b: Raw) -> Raw: ...

    @abstractmethod
    def subtract(self, a: Raw, b: Raw) -> Raw: ...

    @abstractmethod
    def negate(self, a: Raw) -> Raw: ...

    @abstractmethod
    def multiply(self, a: Raw, b: Raw) -> Raw: ...

    @abstractmethod
    def invert(self, a: Raw) -> Raw:
        """The inverse of a value that is not zero."""

    def power(self, a: Raw, exponent: int) -> Raw:
        """`a` to a positive power."""
        return repeated_product(a, exponent, self.multiply)


class CoordinateArithmetic(Arithmetic[V, Coordinates[V]]):
    """Polynomial arithmetic step by step, on flat tuples. It skips the parts that are zero."""

    def __init__(self, field: Field[V]) -> None:
        self.field = field
        self.degree = field.degree
        self.by_degree: dict[int, CoordinateArithmetic[V]] = {}
        if field.steps:
            step = field.steps[-1]
            below = cast("CoordinateArithmetic[V]", step.base.arithmetic)
            self.below, self.size, self.modulus = below, below.degree, step.modulus
            self.by_degree.update(below.by_degree)
            # ξ^d is the sum of these multiples of lower powers.
            self.reduction = [
                (power, below.trim(below.negate(coefficient)))
                for power, coefficient in enumerate(step.modulus)
                if any(coefficient)
            ]
        self.by_degree[self.degree] = self
        self.zero: Coordinates[V] = (field.ground.zero_value,) * self.degree

    def from_coordinates(self, coordinates: Coordinates[V]) -> Coordinates[V]:
        return coordinates

    def coordinates(self, a: Coordinates[V]) -> Coordinates[V]:
        return a

    def is_zero(self, a: Coordinates[V]) -> bool:
        return not any(a)

    def add(self, a: Coordinates[V], b: Coordinates[V]) -> Coordinates[V]:
        return tuple(map(operator.add, a, b))

    def subtract(self, a: Coordinates[V], b: Coordinates[V]) -> Coordinates[V]:
        return tuple(map(operator.sub, a, b))

    def negate(self, a: Coordinates[V]) -> Coordinates[V]:
        return tuple([-x for x in a])

    def power(self, a: Coordinates[V], exponent: int) -> Coordinates[V]:
        return bounded_power(a, exponent, self.multiply, self.field, self.coordinates)

    def trim(self, a: Coordinates[V]) -> Coordinates[V]:
        """The coordinates of `a` in the lowest field of the tower that holds it."""
        level = self
        while level.degree > 1 and not any(a[level.size : level.degree]):
            level = level.below
        return a[: level.degree]

    def split(self, a: Coordinates[V]) -> list[Coordinates[V]]:
        return [a[start : start + self.size] for start in range(0, self.degree, self.size)]

    def scale(self, a: Coordinates[V], factor: Coordinates[V]) -> Coordinates[V]:
        """`a` times an element of a lower field, given by its own shorter coordinates."""
        size = len(factor)
        if size == 1:
            value = factor[0]
            return tuple([x * value if x else x for x in a])
        multiply = self.by_degree[size].multiply
        chunks = (a[start : start + size] for start in range(0, len(a), size))
        return tuple(chain.from_iterable(multiply(c, factor) if any(c) else c for c in chunks))

    def multiply(self, a: Coordinates[V], b: Coordinates[V]) -> Coordinates[V]:
        if self.degree == 1:
            return (a[0] * b[0],)
        if self.degree == 2:
            (tau,), (beta,) = self.modulus
            top = a[1] * b[1]
            mixed = a[0] * b[1] + a[1] * b[0]
            return a[0] * b[0] - tau * top, mixed - beta * top if beta else mixed
        if not any(b[self.size :]):
            return self.scale(a, self.trim(b))
        if not any(a[self.size :]):
            return self.scale(b, self.trim(a))
        below = self.below
        right = [(j, y) for j, y in enumerate(self.split(b)) if any(y)]
        terms: dict[int, Coordinates[V]] = {}
        for i, x in enumerate(self.split(a)):
            if any(x):
                for j, y in right:
                    term = below.multiply(x, y)
                    terms[i + j] = below.add(terms[i + j], term) if i + j in terms else term
        return self._reduce(terms)

    def _reduce(self, terms: dict[int, Coordinates[V]]) -> Coordinates[V]:
        below, step_degree = self.below, len(self.modulus)
        for high in range(max(terms), step_degree - 1, -1):
            if high in terms:
                for power, coefficient in self.reduction:
                    low, term = high - step_degree + power, below.scale(terms[high], coefficient)
                    terms[low] = below.add(terms[low], term) if low in terms else term
        return tuple(chain.from_iterable(terms.get(k, below.zero) for k in range(step_degree)))

    def invert(self, a: Coordinates[V]) -> Coordinates[V]:
        cofactor, norm = self.cofactor(a)
        return self.scale(cofactor, (self.field.ground.one_value / norm,))

    def cofactor(self, a: Coordinates[V]) -> tuple[Coordinates[V], V]:
        """`c` and a ground value `n` with ``a·c = n``. Quadratic steps need no division."""
        if self.degree == 1:
            return (self.field.ground.one_value,), a[0]
        below = self.below
        if not any(a[self.size :]):
            cofactor, norm = below.cofactor(a[: self.size])
            return cofactor + self.zero[self.size :], norm
        if len(self.modulus) > 2:
            return self._invert_by_euclid(a), self.field.ground.one_value
        # The conjugate of ξ is −β − ξ, and (x + ξy)(x − βy − ξy) = x(x − βy) + τy².
        (x, y), (tau, beta) = self.split(a), self.modulus
        shifted = below.subtract(x, below.multiply(y, beta)) if any(beta) else x
        tail = below.multiply(below.multiply(y, y), tau)
        cofactor, norm = below.cofactor(below.add(below.multiply(x, shifted), tail))
        return self.scale(shifted + below.negate(y), below.trim(cofactor)), norm

    def _invert_by_euclid(self, a: Coordinates[V]) -> Coordinates[V]:
        step = self.field.steps[-1]
        inverse = polynomials.inverse_modulo(step.element(a).parts(), step.polynomial_terms)
        return step.from_parts(inverse).values
