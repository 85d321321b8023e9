"""The functions that take any library's matrix, and answer in the same kind.

A SymPy matrix gives SymPy results, and a matrix with a modulus keeps its type. All else gives a
`Matrix`. With ``field=``, the entries are read in that field, which must hold them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.expressions.symbols import is_sympy
from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar, require_field
from quadext.fields.reading import entries
from quadext.fields.reading.entries import Table
from quadext.inputs import tables
from quadext.inputs.adapters.base import Answers, SymPyAnswers
from quadext.inputs.equations import refuse_equations, warn_of_equations
from quadext.inputs.operands import Operands
from quadext.keywords import checked
from quadext.linalg import block_diagonal
from quadext.linalg.structure import Component
from quadext.matrix import Matrix, MatrixLike
from quadext.scheduling import Scheduling


def _answers(form: str, operands: Operands) -> Answers:
    if not isinstance(form, str) or form not in ("short", "rationalized"):
        raise ArgumentError(f"form must be 'short' or 'rationalized', not {brief(form)}.")
    if form == "short":
        return operands.answers
    if not isinstance(operands.answers, SymPyAnswers):
        raise ArgumentError(
            "form='rationalized' is for SymPy matrices. A Matrix gives that form by parts() and "
            "coordinates(), or by rationalize(X.to_sympy())."
        )
    return SymPyAnswers(operands.answers.like, "rationalized")


def _blocks(operands: Operands, square: bool) -> tuple[Table, Sequence[Component]] | None:
    """A SymPy matrix with its independent blocks, if they are worth taking apart."""
    (table,) = operands.sources
    if operands.field is not None or not is_sympy(operands.values[0]):
        return None
    if not isinstance(table, Table) or (square and table.shape[0] != table.shape[1]):
        return None
    if not isinstance(operands.answers, SymPyAnswers):
        return None
    parts = block_diagonal.independent_blocks(table)
    return None if parts is None else (table, parts)


def _system(X: MatrixLike, B: MatrixLike, field: Field | None) -> Operands:
    refuse_equations(X)
    operands = Operands(X, B, field=field)
    operands.check_labels(0)
    warn_of_equations(operands)
    return operands


@checked
def inv(
    X: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    form: str = "short",
    **how: Unpack[Scheduling],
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
    operands = Operands(X, field=field)
    answers = _answers(form, operands)
    if (blocks := _blocks(operands, square=True)) is None:
        return answers.matrix(operands.matrices[0].inv(method, **how))
    assert isinstance(answers, SymPyAnswers)
    cells = block_diagonal.inverse_entries(*blocks, method, how, answers.matrix)
    return answers.from_entries(blocks[0].shape, cells)


@checked
def det(
    X: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    form: str = "short",
    **how: Unpack[Scheduling],
) -> Any:
    """The determinant."""
    operands = Operands(X, field=field)
    answers = _answers(form, operands)
    if (blocks := _blocks(operands, square=True)) is None:
        return answers.scalars([operands.matrices[0].det(method, **how)])[0]
    return answers.scalars([block_diagonal.det(*blocks, method, how)[0, 0]])[0]


@checked
def rank(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> int:
    """The rank. No zero goes unrecognised, because zero has one form in a field.

    >>> rank([["1 + sqrt(2)", 1], [1, "sqrt(2) - 1"]])
    1
    """
    operands = Operands(X, field=field)
    if (blocks := _blocks(operands, square=False)) is None:
        return operands.matrices[0].rank(method, **how)
    return block_diagonal.rank(*blocks, method, how)


@checked
def matmul(
    X: MatrixLike,
    Y: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    **how: Unpack[Scheduling],
) -> Any:
    """The matrix product."""
    operands = Operands(X, Y, field=field)
    operands.check_labels(1)
    left, right = operands.matrices
    return operands.answers.column(left.matmul(right, method, **how), Y)


@checked
def solve(
    X: MatrixLike,
    B: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    form: str = "short",
    **how: Unpack[Scheduling],
) -> Any:
    """The one `Y` with ``X·Y = B``. There may be more equations than unknowns."""
    operands = _system(X, B, field)
    answers, (system, sides) = _answers(form, operands), operands.matrices
    return answers.column(system.solve(sides, method, **how), B)


@checked
def solve_general(
    X: MatrixLike,
    B: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    **how: Unpack[Scheduling],
) -> tuple[Any, list[Any]]:
    """One solution of ``X·Y = B``, and a basis of the null space."""
    operands = _system(X, B, field)
    answers, (system, sides) = operands.answers, operands.matrices
    solution, basis = system.solve_general(sides, method, **how)
    return answers.column(solution, B), [answers.matrix(column) for column in basis]


@checked
def rref(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> tuple[Any, tuple[int, ...]]:
    """The reduced row echelon form, and the columns of its pivots."""
    operands = Operands(X, field=field)
    reduced, pivots = operands.matrices[0].rref(method, **how)
    return operands.answers.matrix(reduced), pivots


@checked
def nullspace(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> list[Any]:
    """A basis of the null space, as a list of columns."""
    operands = Operands(X, field=field)
    return list(map(operands.answers.matrix, operands.matrices[0].nullspace(method, **how)))


@checked
def charpoly(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> list[Any]:
    """The coefficients of ``det(xI − X)``, leading one first."""
    operands = Operands(X, field=field)
    return operands.answers.scalars(operands.matrices[0].charpoly(method, **how))


@checked
def adjugate(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> Any:
    """The transposed matrix of cofactors, also of a singular matrix."""
    operands = Operands(X, field=field)
    return operands.answers.matrix(operands.matrices[0].adjugate(method, **how))


@checked
def rationalize(expr: Scalar, *, field: Field | None = None) -> Any:
    """The canonical form of an expression, or of each entry of a matrix. Zero comes back as 0.

    >>> from sympy import sqrt
    >>> rationalize(1 / (1 + sqrt(2))), rationalize(sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3))
    (-1 + sqrt(2), 0)
    """
    if isinstance(expr, Element | Matrix) and field is None:
        return expr
    source = tables.scalar_or_matrix(expr, None if field is None else require_field(field))
    operands = Operands(expr, field=field, sources=[source])
    (X,), answers = operands.matrices, operands.answers
    if isinstance(answers, SymPyAnswers):
        answers = SymPyAnswers(expr, "rationalized")
    if not isinstance(source, Table) or source.is_matrix:
        return answers.matrix(X)
    if not X.field.characteristic and not isinstance(expr, Element):
        answers = SymPyAnswers(expr, "rationalized")
    return answers.scalars([X[0, 0]])[0]


@checked
def field_of(*exprs: Scalar, field: Field | None = None) -> Field:
    """A field that holds every expression, element and matrix given, and `field` too.

    >>> field_of("sqrt(6)", "sqrt(2)/3", "cos(pi/6)")
    Q(√2, √3)
    """
    start = None if field is None else require_field(field)
    sources = [tables.scalar_or_matrix(expr, start) for expr in exprs or [0]]
    return entries.discover(list(map(tables.as_table, sources)), start)[0].field


def parse(text: str | bytes, field: Field | None = None, **options: Any) -> Matrix:
    """The matrix that `text` spells, in the notation of Python, Mathematica, PARI, LaTeX or CSV.

    `options` settle what could be read in two ways: `decimal`, `header`, `row_names`, `empty`,
    `skip_empty`, `delimiter`, `hexadecimal`, `packed`, `rounded`, `matrix`, `symbols`, `encoding`.

    >>> parse("{{1, Sqrt[2]}, {I, 0.5}}")
    [1   √2]
    [i  1/2]
    """
    table = tables.parse_table(text, None if field is None else require_field(field), **options)
    return Matrix(table, field)
