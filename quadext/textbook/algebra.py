"""All that Gauss and Frobenius know about matrices over the field below."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix


class Algebra(ABC):
    """The operations on matrices over one field that cost something.

    Negation and adding a multiple of I are free in the paper's model, so they are not here.
    """

    field: Field

    @abstractmethod
    def add(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix: ...

    @abstractmethod
    def subtract(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix: ...

    @abstractmethod
    def scale(self, factor: Element, X: RawMatrix) -> RawMatrix: ...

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

    def fallback(self, field: Field, top: Field, reason: str) -> None:
        """An inversion over `field` has left the paper's path."""


class Log:
    """Passes the steps of one level of a tower to the watchers."""

    def __init__(self, field: Field, top: Field, watchers: Sequence[Watcher]) -> None:
        self.field, self.top, self.watchers = field, top, watchers

    def __call__(self, name: str, formula: str, value: RawMatrix) -> RawMatrix:
        for watcher in self.watchers:
            watcher.step(self.field, name, formula, value)
        return value

    def fallback(self, reason: str) -> None:
        for watcher in self.watchers:
            watcher.fallback(self.field, self.top, reason)
