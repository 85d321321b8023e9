"""Reading matrices of any kind into one field, and answering in the kind that came."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from quadext import convert
from quadext.discovery import entries
from quadext.fields.element import Element, is_sympy
from quadext.matrix import Matrix


class Answers:
    """Results as quadext's own objects. Subclasses give another library's."""

    def matrix(self, X: Matrix) -> Any:
        return X

    def column(self, X: Matrix, like: Any) -> Any:
        """A result whose shape follows the operand `like`, which may be a flat vector."""
        return self.matrix(X)

    def scalars(self, values: Sequence[Element]) -> list[Any]:
        return list(values)


class SymPyAnswers(Answers):
    def __init__(self, like: Any) -> None:
        import sympy

        self.kind = type(like) if isinstance(like, sympy.MatrixBase) else sympy.Matrix

    def matrix(self, X: Matrix) -> Any:
        from quadext.interop import sympy_out

        return self.from_entries(X.shape, sympy_out.expressions(X.field, X.raw.values()))

    def from_entries(self, shape: tuple[int, int], entries: list[Any]) -> Any:
        from quadext.interop import sympy_out

        return sympy_out.matrix(shape, entries, self.kind)

    def scalars(self, values: Sequence[Element]) -> list[Any]:
        return [value.to_sympy() for value in values]


class GaloisAnswers(Answers):
    def __init__(self, like: Any) -> None:
        self.kind = type(like)

    def matrix(self, X: Matrix) -> Any:
        from quadext.interop import galois_arrays

        return galois_arrays.write(X.raw, self.kind)

    def column(self, X: Matrix, like: Any) -> Any:
        array = self.matrix(X)
        return array.reshape(-1) if getattr(like, "ndim", 2) == 1 else array

    def scalars(self, values: Sequence[Element]) -> list[Any]:
        return list(self.matrix(Matrix([list(values)]))[0])


def answers_for(*operands: Any) -> Answers:
    """The first operand that is a library's own matrix decides."""
    for operand in operands:
        if isinstance(operand, Matrix):
            break
        if is_sympy(operand):
            return SymPyAnswers(operand)
        if convert.is_galois(operand):
            return GaloisAnswers(operand)
    return Answers()


def read(*operands: Any) -> list[Matrix]:
    """The operands as matrices whose fields mix."""
    known = {
        k: Matrix(operand)
        for k, operand in enumerate(operands)
        if isinstance(operand, Matrix) or convert.is_galois(operand)
    }
    reader = convert.CellReader()
    tables = {
        k: convert.to_table(operand, reader) for k, operand in enumerate(operands) if k not in known
    }
    if tables:
        start = next((X.field for X in known.values()), None)
        found = entries.discover(list(tables.values()), start)
        known.update(zip(tables, map(Matrix, found), strict=True))
    return [known[k] for k in range(len(operands))]
