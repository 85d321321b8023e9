"""What a ground, a block and a method must offer. All else is written once, on top of these."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Protocol, TypeAlias

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.field import Field
    from quadext.fields.raw_matrix import RawMatrix


class Method(Protocol):
    """The operations that all linear algebra rests on. A method may offer any of them.

    Operands share one field and have no empty side. A singular matrix gives None.
    """

    def matmul(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix: ...

    def inv(self, X: RawMatrix) -> RawMatrix | None: ...

    def inv_den(self, X: RawMatrix) -> tuple[RawMatrix, Element] | None:
        """The adjugate and the determinant."""

    def det(self, X: RawMatrix) -> Element: ...

    def rref(self, X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""

    def rank(self, X: RawMatrix) -> int: ...

    def charpoly(self, X: RawMatrix) -> list[Element]:
        """Its coefficients, leading one first."""


BASIC_OPERATIONS = tuple(name for name in vars(Method) if not name.startswith("_"))

Offers: TypeAlias = Mapping[str, Callable[..., object]]
"""What one method offers: a function under the name of each operation."""


class Tuning(Protocol):
    """A ground's table of methods. The module `methods` of each kind is one."""

    @property
    def METHODS(self) -> Mapping[str, Offers]: ...

    def choose(self, operation: str, *matrices: RawMatrix) -> str:
        """The method that ``"auto"`` stands for, in one of the `BASIC_OPERATIONS`."""


class Digits(Protocol):
    """Elements as integers, whose base-p digits are their coordinates."""

    def from_int(self, field: Field, number: int) -> Element: ...

    def from_bytes(self, field: Field, data: bytes, byteorder: str) -> Element: ...

    def from_plain_rows(self, field: Field, rows: object) -> RawMatrix | None:
        """A whole matrix at once, or None if some entry needs a closer look."""

    def to_rows(self, X: RawMatrix) -> list[list[int]]: ...
