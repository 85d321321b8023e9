"""All that Gauss and Frobenius know about matrices over the field below."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix


class Algebra(ABC):
    """The operations on matrices over one field that cost something.

    Negation and adding a multiple of I are free in the paper's model, so they are not here.
    """

    field: Field

    def add(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return X + Y

    def subtract(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return X - Y

    def scale(self, factor: Element, X: RawMatrix) -> RawMatrix:
        return X.scaled(factor)

    @abstractmethod
    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix: ...

    @abstractmethod
    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        """The inverse. None proves `X` singular only if `thorough`, which allows fallbacks."""


class Watcher:
    """Sees the algorithms as they run. The counter is one; a recorder of steps is another."""

    def wrap(self, algebra: Algebra, top: Field) -> Algebra:
        """The algebra to use in place of `algebra`, during an operation over `top`."""
        return algebra

    def step(self, field: Field, name: str, formula: str, value: RawMatrix) -> None:
        """An algorithm over `field` has found ``name = formula``."""

    def fallback(self, field: Field, top: Field, name: str, part: RawMatrix, plan: str) -> None:
        """An inversion over `field` could not invert `part`, and leaves the paper's path."""

    def shift(self, field: Field, z: Element, Z: RawMatrix) -> None:
        """An inversion over `field` turns from `X` to ``Z = zX``."""


_OF_SHIFTED = str.maketrans({"X": "Z", "A": "A′", "B": "B′"})


class Log(NamedTuple):
    """Passes the steps of one level of a tower to the watchers."""

    field: Field
    top: Field
    watchers: Sequence[Watcher]
    is_shifted: bool = False

    def __call__(self, name: str, formula: str, value: RawMatrix) -> RawMatrix:
        for watcher in self.watchers:
            watcher.step(self.field, self._spelled(name), self._spelled(formula), value)
        return value

    def failed(self, name: str, part: RawMatrix, plan: str) -> None:
        """The part called `name` could not be inverted, and `plan` says what comes next."""
        for watcher in self.watchers:
            watcher.fallback(self.field, self.top, self._spelled(name), part, plan)

    def shifted(self, z: Element, Z: RawMatrix) -> Log:
        """The log for inverting ``Z = zX``, in which the letters X, A and B become Z, A′ and B′."""
        for watcher in self.watchers:
            watcher.shift(self.field, z, Z)
        return self._replace(is_shifted=True)

    def _spelled(self, formula: str) -> str:
        return formula.translate(_OF_SHIFTED) if self.is_shifted else formula
