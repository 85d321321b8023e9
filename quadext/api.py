"""The functions that take any library's matrix, and answer in the same kind.

A SymPy matrix gives SymPy results and a galois array gives galois ones. A `Matrix`, nested
lists, text or an integer NumPy array gives a `Matrix`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

from quadext import convert
from quadext.discovery import entries
from quadext.discovery.entries import Table
from quadext.fields.element import Element, is_sympy
from quadext.fields.field import Field, Scalar
from quadext.interop import sympy_blocks
from quadext.interop.operands import SymPyAnswers, answers_for, read
from quadext.matrix import Matrix, MatrixLike, Scheduling
from quadext.methods.structure import Component


def _blocks(X: MatrixLike, square: bool) -> tuple[Any, Sequence[Component] | None]:
    """A SymPy matrix as a table, with its independent blocks if they are worth taking apart."""
    if not is_sympy(X):
        return X, None
    table = convert.to_table(X)
    fits = not square or table.shape[0] == table.shape[1]
    return table, sympy_blocks.independent_blocks(table) if fits else None


def inv(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Any:
    """The exact inverse, with no radical in a denominator.

    >>> from sympy import I, Matrix, sqrt
    >>> inv(Matrix([[1, sqrt(2)], [sqrt(2), I]]))
    Matrix([
    [              1/5 - 2*I/5, 2*sqrt(2)/5 + sqrt(2)*I/5],
    [2*sqrt(2)/5 + sqrt(2)*I/5,                -2/5 - I/5]])
    """
    answers = answers_for(X)
    operand, parts = _blocks(X, square=True)

    def inverse(block: Any) -> Any:
        return answers.matrix(read(block)[0].inv(method, **how))

    if parts is None:
        return inverse(operand)
    assert isinstance(answers, SymPyAnswers)
    cells = sympy_blocks.inverse_entries(operand, parts, inverse, lambda b: read(b)[0].rank())
    return answers.from_entries(operand.shape, cells)


def det(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Any:
    """The determinant."""
    answers = answers_for(X)
    operand, parts = _blocks(X, square=True)

    def determinant(block: Any) -> Any:
        return answers.scalars([read(block)[0].det(method, **how)])[0]

    if parts is None:
        return determinant(operand)
    return rationalize(sympy_blocks.det(operand, parts, determinant))


def rank(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> int:
    """The rank. No zero goes unrecognised, because zero has one form in a field.

    >>> rank([["1 + sqrt(2)", 1], [1, "sqrt(2) - 1"]])
    1
    """
    operand, parts = _blocks(X, square=False)

    def of_block(block: Any) -> int:
        return read(block)[0].rank(method, **how)

    return of_block(operand) if parts is None else sympy_blocks.rank(operand, parts, of_block)


def matmul(X: MatrixLike, Y: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Any:
    """The matrix product."""
    left, right = read(X, Y)
    return answers_for(X, Y).column(left.matmul(right, method, **how), Y)


def solve(X: MatrixLike, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Any:
    """The one `Y` with ``X·Y = B``. There may be more equations than unknowns."""
    system, sides = read(X, B)
    return answers_for(X, B).column(system.solve(sides, method, **how), B)


def solve_general(
    X: MatrixLike, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]
) -> tuple[Any, list[Any]]:
    """One solution of ``X·Y = B``, and a basis of the null space."""
    answers, (system, sides) = answers_for(X, B), read(X, B)
    solution, basis = system.solve_general(sides, method, **how)
    return answers.column(solution, B), [answers.matrix(column) for column in basis]


def rref(
    X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]
) -> tuple[Any, tuple[int, ...]]:
    """The reduced row echelon form, and the columns of its pivots."""
    reduced, pivots = read(X)[0].rref(method, **how)
    return answers_for(X).matrix(reduced), pivots


def nullspace(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> list[Any]:
    """A basis of the null space, as a list of columns."""
    return list(map(answers_for(X).matrix, read(X)[0].nullspace(method, **how)))


def charpoly(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> list[Any]:
    """The coefficients of ``det(xI − X)``, leading one first."""
    return answers_for(X).scalars(read(X)[0].charpoly(method, **how))


def adjugate(X: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Any:
    """The transposed matrix of cofactors, also of a singular matrix."""
    return answers_for(X).matrix(read(X)[0].adjugate(method, **how))


def _is_matrix(value: Any) -> bool:
    return isinstance(value, list | tuple) or bool(getattr(value, "shape", ()))


def _table(value: Any) -> Table:
    return convert.to_table(value) if _is_matrix(value) else convert.to_scalars([value])


def rationalize(expr: Scalar) -> Any:
    """The canonical form of an expression, or of each entry of a matrix. Zero comes back as 0.

    >>> from sympy import sqrt
    >>> rationalize(1 / (1 + sqrt(2))), rationalize(sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3))
    (-1 + sqrt(2), 0)
    """
    if isinstance(expr, Element | Matrix):
        return expr
    (X,) = read(_table(expr))
    return answers_for(expr).matrix(X) if _is_matrix(expr) else X[0, 0].to_sympy()


def field_of(*exprs: Scalar) -> Field:
    """A field that holds every expression, element and matrix given.

    >>> field_of("sqrt(6)", "sqrt(2)/3", "cos(pi/6)")
    Q(√2, √3)
    """
    return entries.discover([*map(_table, exprs or [0])])[0].field


def parse(text: str | bytes, field: Field | None = None, **options: Any) -> Matrix:
    """The matrix that `text` spells, in the notation of Python, Mathematica, PARI, LaTeX or CSV.

    `options` settle what could be read in two ways: `decimal`, `header`, `empty`, `delimiter`
    and `encoding`.

    >>> parse("{{1, Sqrt[2]}, {I, 0.5}}")
    [1   √2]
    [i  1/2]
    """
    return Matrix(convert.parse_table(text, **options), field)
