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
from quadext.errors import ArgumentError
from quadext.fields.element import Element, is_sympy
from quadext.fields.field import Field, Scalar
from quadext.interop import sympy_blocks
from quadext.interop.operands import Answers, SymPyAnswers, answers_for, read
from quadext.matrix import Matrix, MatrixLike, Scheduling
from quadext.methods.structure import Component


class _RationalizedAnswers(SymPyAnswers):
    """With symbols too, no root and no `I` in a denominator."""

    def matrix(self, X: Matrix) -> Any:
        if X.field.ground.kind != "functions":
            return super().matrix(X)
        from quadext.interop import sympy_functions

        return self.from_entries(X.shape, sympy_functions.rationalized(X.field, X.raw.values()))

    def scalars(self, values: Sequence[Element]) -> list[Any]:
        return [self.matrix(Matrix([[value]], value.field))[0] for value in values]


def _answers(form: str, *operands: Any) -> Answers:
    answers = answers_for(*operands)
    if form == "short":
        return answers
    if form != "rationalized":
        raise ArgumentError(f"form must be 'short' or 'rationalized', not {form!r}.")
    if not isinstance(answers, SymPyAnswers):
        raise ArgumentError(
            "form='rationalized' is for SymPy matrices. A Matrix gives that form by parts() and "
            "coordinates(), or by rationalize(X.to_sympy())."
        )
    return _RationalizedAnswers(next(filter(is_sympy, operands)))


def _blocks(X: MatrixLike, square: bool) -> tuple[Any, Sequence[Component] | None]:
    """A SymPy matrix as a table, with its independent blocks if they are worth taking apart."""
    if not is_sympy(X):
        return X, None
    table = convert.to_table(X)
    fits = not square or table.shape[0] == table.shape[1]
    return table, sympy_blocks.independent_blocks(table) if fits else None


def inv(
    X: MatrixLike, method: str = "auto", *, form: str = "short", **how: Unpack[Scheduling]
) -> Any:
    """The exact inverse. Where the entries are numbers, no radical is left in a denominator.

    With symbols, each entry is one short fraction. ``form="rationalized"`` gives it as
    ``a + I·b`` instead, with no root and no `I` in a denominator. `det` and `solve` take it too.

    >>> from sympy import I, Matrix, sqrt
    >>> inv(Matrix([[1, sqrt(2)], [sqrt(2), I]]))
    Matrix([
    [              1/5 - 2*I/5, 2*sqrt(2)/5 + sqrt(2)*I/5],
    [2*sqrt(2)/5 + sqrt(2)*I/5,                -2/5 - I/5]])
    """
    answers = _answers(form, X)
    operand, parts = _blocks(X, square=True)

    def inverse(block: Any) -> Any:
        return answers.matrix(read(block)[0].inv(method, **how))

    if parts is None:
        return inverse(operand)
    assert isinstance(answers, SymPyAnswers)
    cells = sympy_blocks.inverse_entries(operand, parts, inverse, lambda b: read(b)[0].rank())
    return answers.from_entries(operand.shape, cells)


def det(
    X: MatrixLike, method: str = "auto", *, form: str = "short", **how: Unpack[Scheduling]
) -> Any:
    """The determinant."""
    answers = _answers(form, X)
    operand, parts = _blocks(X, square=True)

    def determinant(block: Any) -> Any:
        return answers.scalars([read(block)[0].det(method, **how)])[0]

    if parts is None:
        return determinant(operand)
    (product,) = read(_table(sympy_blocks.det(operand, parts, determinant)))
    return answers.scalars([product[0, 0]])[0]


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


def solve(
    X: MatrixLike,
    B: MatrixLike,
    method: str = "auto",
    *,
    form: str = "short",
    **how: Unpack[Scheduling],
) -> Any:
    """The one `Y` with ``X·Y = B``. There may be more equations than unknowns."""
    answers, (system, sides) = _answers(form, X, B), read(X, B)
    return answers.column(system.solve(sides, method, **how), B)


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
    if is_sympy(value) and getattr(value, "is_commutative", False):
        return False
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
    if not _is_matrix(expr):
        return _RationalizedAnswers(expr).matrix(X)[0]
    return (_RationalizedAnswers(expr) if is_sympy(expr) else answers_for(expr)).matrix(X)


def field_of(*exprs: Scalar) -> Field:
    """A field that holds every expression, element and matrix given.

    >>> field_of("sqrt(6)", "sqrt(2)/3", "cos(pi/6)")
    Q(√2, √3)
    """
    return entries.discover([*map(_table, exprs or [0])])[0].field


def parse(text: str | bytes, field: Field | None = None, **options: Any) -> Matrix:
    """The matrix that `text` spells, in the notation of Python, Mathematica, PARI, LaTeX or CSV.

    `options` settle what could be read in two ways: `decimal`, `header`, `row_names`, `empty`,
    `delimiter`, `hexadecimal` and `encoding`.

    >>> parse("{{1, Sqrt[2]}, {I, 0.5}}")
    [1   √2]
    [i  1/2]
    """
    return Matrix(convert.parse_table(text, **options), field)
