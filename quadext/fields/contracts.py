"""What a ground, a block and a method must offer. All else is written once, on top of these."""

from __future__ import annotations

import random
from abc import abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Protocol, Self, TypeAlias, TypeVar

from flint import fmpq

from quadext.expressions.tree import Expr

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.polynomials import Polynomial
    from quadext.fields.raw_matrix import RawMatrix


class Value(Protocol):
    """A scalar of a ground. It is false exactly when it is zero, and has ``==``."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


# The type of a ground's values: `Element[fmpq]` is a number, and a bare `Element` is any at all.
if TYPE_CHECKING:
    import typing_extensions as typing

    V = typing.TypeVar("V", bound=Value, default=Value)
    V_co = typing.TypeVar("V_co", bound=Value, default=Value, covariant=True)
    Raw = typing.TypeVar("Raw", default=object)
    Raw_co = typing.TypeVar("Raw_co", default=object, covariant=True)
else:  # A default needs Python 3.13.
    V, V_co, Raw, Raw_co = map(TypeVar, ["V", "V_co", "Raw", "Raw_co"])

Coordinates: TypeAlias = tuple[V, ...]


class GroundContract(Protocol[V]):
    """All that a new `Ground` must fill in."""

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """What tells it from the other grounds of its class."""

    @abstractmethod
    def value_of(self, number: fmpq) -> V:
        """The image of a rational. Raises `DivisionByZeroError` if it has none."""

    @abstractmethod
    def random_values(self, generator: random.Random, count: int) -> list[V]: ...

    @abstractmethod
    def expression_of(self, value: V) -> Expr: ...

    @abstractmethod
    def encode(self, value: V) -> Hashable:
        """The value as hashable plain data (strings and tuples), equal for equal values."""

    @abstractmethod
    def decode(self, data: object) -> V:
        """The inverse of `encode`. It takes lists for tuples, and raises `ParseError`."""

    @abstractmethod
    def label(self, style: str) -> str:
        """The ground's own name, in the style "pretty" or "latex"."""

    @abstractmethod
    def square_root(self, a: Element[V]) -> Element[V] | None:
        """A square root of `a` in its own field, a tower on this ground, if there is one."""

    @abstractmethod
    def factor(self, polynomial: Polynomial[V]) -> list[Polynomial[V]]:
        """The distinct monic irreducible factors of a monic polynomial over a tower."""


class Block(Protocol[V]):
    """An immutable matrix over a ground field. Callers check shapes; empty ones must work."""

    __slots__ = ()
    shape: tuple[int, int]

    @abstractmethod
    def values(self) -> list[V]:
        """The entries, row by row."""

    @abstractmethod
    def is_zero(self) -> bool: ...

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def __neg__(self) -> Self: ...

    @abstractmethod
    def __matmul__(self, other: Self) -> Self: ...

    @abstractmethod
    def scaled(self, factor: V) -> Self: ...

    @abstractmethod
    def inverse(self) -> Self | None:
        """The inverse, or None if there is none."""

    @abstractmethod
    def transposed(self) -> Self: ...

    @abstractmethod
    def select(self, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """The submatrix on these indices. Its cost must follow its size, not this block's."""

    @abstractmethod
    def stacked(self, below: Sequence[Self]) -> Self:
        """This block with the others under it."""

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def equals(self, other: Self) -> bool:
        return (self - other).is_zero()

    def support(self) -> list[bool]:
        """Which entries are not zero, row by row."""
        return [bool(value) for value in self.values()]

    @classmethod
    def combine(cls, weights: Sequence[Sequence[V]], blocks: Sequence[Self]) -> list[Self]:
        """One linear combination of `blocks` for each row of `weights`."""
        combinations = []
        for row in weights:
            terms = [block.scaled(w) for w, block in zip(row, blocks, strict=True) if w]
            combinations.append(sum(terms[1:], terms[0]) if terms else blocks[0].scaled(row[0]))
        return combinations


class Method(Protocol[V]):
    """The operations that all linear algebra rests on. A method may offer any of them.

    Operands share one field and have no empty side. A singular matrix gives None.
    """

    def matmul(self, X: RawMatrix[V], Y: RawMatrix[V]) -> RawMatrix[V]: ...

    def inv(self, X: RawMatrix[V]) -> RawMatrix[V] | None: ...

    def inv_den(self, X: RawMatrix[V]) -> tuple[RawMatrix[V], Element[V]] | None:
        """The adjugate and the determinant."""

    def det(self, X: RawMatrix[V]) -> Element[V]: ...

    def rref(self, X: RawMatrix[V]) -> tuple[RawMatrix[V], tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""

    def rank(self, X: RawMatrix[V]) -> int: ...

    def charpoly(self, X: RawMatrix[V]) -> list[Element[V]]:
        """Its coefficients, leading one first."""


BASIC_OPERATIONS = tuple(name for name in vars(Method) if not name.startswith("_"))

Offers: TypeAlias = Mapping[str, Callable[..., object]]
"""What one method offers: a function under the name of each operation."""
