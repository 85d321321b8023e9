"""What an adapter says about one library's objects, and how results go back to that library."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell

if TYPE_CHECKING:
    import sympy


class Grid(NamedTuple):
    """Entries that are not yet read, row by row."""

    shape: tuple[int, int]
    values: Sequence[object]


class Terms(NamedTuple):
    """A polynomial, as the coefficient for each tuple of exponents."""

    coefficients: Mapping[tuple[int, ...], object]
    field: Field
    letters: Sequence[str] | None = None
    """None for a polynomial in one variable that has no name."""


class Reader(Protocol):
    """What an adapter may ask of the `CellReader` that called it."""

    def scalar(self, value: object) -> Cell | None: ...
    def expression(self, value: sympy.Basic) -> Cell: ...


class Answers(ABC):
    """How results are written as one library's objects."""

    field: Field | None = None
    """The field of all the entries, for a kind of matrix that has one."""

    @abstractmethod
    def holds(self, X: RawMatrix) -> bool:
        """Whether this kind has room for the entries of `X`, and for their modulus."""

    @abstractmethod
    def matrix(self, X: RawMatrix) -> object: ...

    @abstractmethod
    def scalars(self, values: Sequence[Element]) -> Sequence[object]: ...

    def column(self, X: RawMatrix, like: object) -> object:
        """A result whose shape follows the operand `like`, which may be a flat vector."""
        return self.matrix(X)


def as_row(values: Sequence[Element]) -> RawMatrix:
    return RawMatrix.from_elements(values[0].field, 1, len(values), values)


class SymPyAnswers(Answers):
    """A SymPy matrix of the class of `like`, or a plain one if that is of another sort."""

    def __init__(self, like: object, form: str = "short") -> None:
        self.like, self.form = like, form

    def holds(self, X: RawMatrix) -> bool:
        return not X.field.characteristic

    def matrix(self, X: RawMatrix) -> sympy.MatrixBase:
        return self.from_entries(X.shape, X.field.sympy_forms(X.values(), self.form))

    def from_entries(self, shape: tuple[int, int], entries: list[sympy.Expr]) -> sympy.MatrixBase:
        import sympy

        kind = type(self.like) if isinstance(self.like, sympy.MatrixBase) else sympy.Matrix
        return kind(*shape, entries)

    def scalars(self, values: Sequence[Element]) -> list[sympy.Expr]:
        return [a.field.sympy_forms([a.values], self.form)[0] for a in values]


class Adapter:
    """Each method gives None for a value that is not of the sort that it asks about."""

    def scalar(self, value: object, reader: Reader) -> Cell | None:
        """For all but the plain rationals, which need no adapter."""
        return None

    def polynomial(self, value: object) -> Terms | None:
        return None

    def without_modulus(self, value: object, field: Field) -> object:
        """Any other polynomial as a plain entry, once `field` is known to share its modulus."""
        return value

    def items(self, value: object) -> Iterable[object] | None:
        """The entries of a vector, or the rows of a list of rows."""
        return None

    def matrix(self, value: object) -> Grid | RawMatrix | None:
        """A value with two dimensions of its own. Its size is checked before it is listed."""
        return None

    def labels(self, value: object, axis: int) -> list[object] | None:
        """The names of the rows (0) or the columns (1)."""
        return None

    def answers(self, value: object) -> Answers | None:
        """None where the results are quadext's own."""
        return None

    def objection(self, value: object) -> str | None:
        """Why a value is no entry, where its type's name does not say so."""
        return None


MISSING = "The entry is missing (None, NaN, NA or masked). Fill it in: it is not taken for 0."


def inexact(value: object) -> str:
    return (
        f"{value} is a floating-point number, and quadext is exact. Write it as a "
        'Fraction or as text, such as "0.1" or "1 + 2i", or use quadext.numeric.'
    )


def type_name(value: object) -> str:
    """The name for a refusal, such as ``set`` or ``flint.arb``."""
    kind = type(value)
    library = str(kind.__module__).partition(".")[0]
    return kind.__name__ if library in ("builtins", "__main__") else f"{library}.{kind.__name__}"
