"""Scalar arithmetic: on packed entries in the compiled core, or else on FLINT's scalars."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, SupportsInt, cast

from quadext.fields.arithmetic import Arithmetic
from quadext.fields.contracts import Coordinates, Raw, V
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.finite.flattening import flat_of
from quadext.finite.kernels import is_compiled_for, kernels_for
from quadext.native.flat import FlintScalar, Residue

if TYPE_CHECKING:
    from quadext.finite.ground import PrimeField
    from quadext.native.twins.finite.contract import FiniteField

_CORE_UP_TO_DEGREE = 24
"""In odd characteristic the core multiplies single elements by the schoolbook."""


class FiniteArithmetic(Arithmetic[Residue, Raw]):
    """It also holds the field's flat copy, the layout of its matrices, and their kernels."""

    def __init__(self, field: Field[Residue]) -> None:
        self.field, self.flat = field, flat_of(field)
        self.layout, self.order = self.flat.layout, self.flat.order
        self.steps = [step.step_degree for step in field.steps]
        self.is_compiled = is_compiled_for(field.characteristic, self.steps)

    @cached_property
    def kernels(self) -> FiniteField:
        return kernels_for(self.flat, self.steps)

    @abstractmethod
    def from_coordinates(self, coordinates: Sequence[SupportsInt]) -> Raw:
        """From all of them, or from the first alone."""

    @abstractmethod
    def entry(self, a: Raw) -> bytes:
        """As it lies in a matrix."""

    @abstractmethod
    def element(self, entry: bytes) -> Element[Residue]: ...

    @abstractmethod
    def to_flint(self, a: Raw) -> FlintScalar: ...

    @abstractmethod
    def from_flint(self, a: FlintScalar) -> Raw: ...

    @abstractmethod
    def integers(self, a: Raw) -> list[int]:
        """The coordinates, in ``range(p)``."""

    @abstractmethod
    def rows(self, data: bytes, rows: int, columns: int) -> list[list[Element[Residue]]]:
        """The elements of a packed matrix."""

    def coordinates(self, a: Raw) -> Coordinates[Residue]:
        return tuple(ground_of(self.field).values_of(self.integers(a)))

    @abstractmethod
    def frobenius(self, a: Raw, times: int) -> Raw:
        """`a` to the power ``p^times``."""

    def _reduced(self, exponent: int) -> int:
        """It stays positive, so that 0 stays 0."""
        return (exponent - 1) % (self.order - 1) + 1


class CoreArithmetic(FiniteArithmetic[bytes]):
    def add(self, a: bytes, b: bytes) -> bytes:
        return self.kernels.add(a, b)

    def subtract(self, a: bytes, b: bytes) -> bytes:
        return self.kernels.subtract(a, b)

    def negate(self, a: bytes) -> bytes:
        return self.kernels.negate(a)

    def multiply(self, a: bytes, b: bytes) -> bytes:
        return self.kernels.multiply(a, b)

    def invert(self, a: bytes) -> bytes:
        return self.kernels.invert(a)

    def entry(self, a: bytes) -> bytes:
        return a

    def element(self, entry: bytes) -> Element[Residue]:
        return self.field.wrap(entry)

    def to_flint(self, a: bytes) -> FlintScalar:
        return self.flat.from_integers(self.layout.coordinates(a))

    def from_flint(self, a: FlintScalar) -> bytes:
        return self.layout.entry(self.flat.integers(a))

    def integers(self, a: bytes) -> list[int]:
        return self.layout.coordinates(a)

    def from_coordinates(self, coordinates: Sequence[SupportsInt]) -> bytes:
        if not any(coordinates[1:]):
            return int(coordinates[0]).to_bytes(self.layout.size, "little")
        return self.layout.entry(list(map(int, coordinates)))

    def rows(self, data: bytes, rows: int, columns: int) -> list[list[Element[Residue]]]:
        field = self.field
        return self.kernels.entries(data, rows, columns, field.ground.element_class, field)

    def is_zero(self, a: bytes) -> bool:
        return not any(a)

    def power(self, a: bytes, exponent: int) -> bytes:
        exponent = self._reduced(exponent)
        if exponent >> 16 and not self.steps and not self.flat.is_word:  # GMP's is the quicker.
            return self.from_flint(self.to_flint(a) ** exponent)
        return self.kernels.power(a, exponent.to_bytes(exponent.bit_length() + 7 >> 3, "little"))

    def frobenius(self, a: bytes, times: int) -> bytes:
        return self.kernels.frobenius(a, times % self.flat.degree)


class FlintArithmetic(FiniteArithmetic[FlintScalar]):
    add: Callable[..., FlintScalar] = staticmethod(operator.add)
    subtract: Callable[..., FlintScalar] = staticmethod(operator.sub)
    negate: Callable[..., FlintScalar] = staticmethod(operator.neg)
    multiply: Callable[..., FlintScalar] = staticmethod(operator.mul)
    invert: Callable[..., FlintScalar] = staticmethod(operator.invert)

    def entry(self, a: FlintScalar) -> bytes:
        return self.layout.entry(self.flat.integers(a))

    def element(self, entry: bytes) -> Element[Residue]:
        return self.field.wrap(self.flat.from_integers(self.layout.coordinates(entry)))

    def to_flint(self, a: FlintScalar) -> FlintScalar:
        return a

    from_flint = to_flint

    def integers(self, a: FlintScalar) -> list[int]:
        return self.flat.integers(a)

    def from_coordinates(self, coordinates: Sequence[SupportsInt]) -> FlintScalar:
        return self.flat.from_integers(coordinates)

    def rows(self, data: bytes, rows: int, columns: int) -> list[list[Element[Residue]]]:
        found = list(map(self.field.wrap, self.flat.scalars(data, rows, columns)))
        return [found[i * columns : (i + 1) * columns] for i in range(rows)]

    def is_zero(self, a: FlintScalar) -> bool:
        return self.flat.is_zero(a)

    def power(self, a: FlintScalar, exponent: int) -> FlintScalar:
        return a ** self._reduced(exponent)

    def frobenius(self, a: FlintScalar, times: int) -> FlintScalar:
        return self.flat.frobenius(a, times)


def arithmetic_for(field: Field[Residue]) -> Arithmetic[Residue, object]:
    prime, steps = field.characteristic, [step.step_degree for step in field.steps]
    in_core = is_compiled_for(prime, steps) and (prime == 2 or field.degree <= _CORE_UP_TO_DEGREE)
    arithmetic = CoreArithmetic(field) if in_core else FlintArithmetic(field)
    vars(field)["scalars"] = arithmetic.kernels if in_core else arithmetic
    return cast("Arithmetic[Residue, object]", arithmetic)


def arithmetic_of(field: Field) -> FiniteArithmetic[object]:
    return field.arithmetic  # type: ignore[return-value]  # A cast would cost a call.


def ground_of(field: Field) -> PrimeField:
    return cast("PrimeField", field.ground)


def to_flint(a: Element) -> FlintScalar:
    return arithmetic_of(a.field).to_flint(a.raw)


def from_flint(field: Field[V], a: FlintScalar) -> Element[V]:
    return field.wrap(arithmetic_of(field).from_flint(a))
