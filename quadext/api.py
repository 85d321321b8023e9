"""The functions that take any library's matrix, and answer in the same kind.

A SymPy matrix gives SymPy results, and a matrix with a modulus keeps its type. All else gives a
`Matrix`. With ``field=``, the entries are read in that field, which must hold them.
"""

from collections.abc import Callable
from typing import Any, Protocol, Unpack

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.expressions.symbols import is_sympy
from quadext.fields.element import Element
from quadext.fields.field import Field, Scalar, require_field
from quadext.fields.reading.entries import Table
from quadext.inputs import tables
from quadext.inputs.adapters.base import SymPyAnswers
from quadext.inputs.discovery import discover
from quadext.inputs.equations import refuse_equations, warn_of_equations
from quadext.inputs.operands import Operands
from quadext.keywords import checked
from quadext.linalg.block_diagonal import Blocks, independent_blocks
from quadext.matrix import Matrix, MatrixLike
from quadext.scheduling import Scheduling, scheduled


class _Call(Operands):
    """The way of one call: its operands go down as matrices, and its result is written back."""

    def __init__(self, *values: MatrixLike, field: Field | None, form: str = "short") -> None:
        super().__init__(*values, field=field)
        if not isinstance(form, str) or form not in ("short", "rationalized"):
            raise ArgumentError(f"form must be 'short' or 'rationalized', not {brief(form)}.")
        if isinstance(self.answers, SymPyAnswers):
            self.answers.form = form
        elif form != "short":
            raise ArgumentError(
                "form='rationalized' is for SymPy matrices. A Matrix gives that form by parts() "
                "and coordinates(), or by rationalize(X.to_sympy())."
            )

    @property
    def first(self) -> Matrix:
        return Matrix(self.matrices[0])

    @property
    def second(self) -> Matrix:
        return Matrix(self.matrices[1])

    def blocks(self, *, square: bool) -> Blocks | None:
        """The independent blocks of a SymPy matrix, if they are worth taking apart."""
        (table,) = self.sources
        if self.field is not None or not is_sympy(self.values[0]) or not isinstance(table, Table):
            return None
        fits = not square or table.shape[0] == table.shape[1]
        return (
            independent_blocks(table) if fits and isinstance(self.answers, SymPyAnswers) else None
        )

    def written(self, result: object, like: MatrixLike = None) -> object:
        """With each matrix and element in the caller's type. A column is flat if `like` is."""
        if self.answers is None:
            return result
        if isinstance(result, Matrix):
            return self.answers.column(result.raw, like)
        if isinstance(result, Element):
            return self.answers.scalars([result])[0]
        if isinstance(result, list) and result and isinstance(result[0], Element):
            return list(self.answers.scalars(result))
        if isinstance(result, list | tuple):
            return type(result)(map(self.written, result))
        return result


def _system(X: MatrixLike, B: MatrixLike, field: Field | None, form: str = "short") -> _Call:
    refuse_equations(X)
    call = _Call(X, B, field=field, form=form)
    call.check_labels(0)
    warn_of_equations(call)
    return call


class _Function(Protocol):
    def __call__(
        self,
        X: MatrixLike,
        method: str = "auto",
        *,
        field: Field | None = None,
        **how: Unpack[Scheduling],
    ) -> Any: ...


def _function(member: Callable[..., object]) -> _Function:
    """The function for a method of `Matrix` that takes no other operand."""

    def function(
        X: MatrixLike,
        method: str = "auto",
        *,
        field: Field | None = None,
        **how: Unpack[Scheduling],
    ) -> object:
        call = _Call(X, field=field)
        return call.written(member(call.first, method, **how))

    function.__name__ = function.__qualname__ = member.__name__
    function.__doc__ = member.__doc__
    return checked(function)


adjugate = _function(Matrix.adjugate)
charpoly = _function(Matrix.charpoly)
nullspace = _function(Matrix.nullspace)
rref = _function(Matrix.rref)
systematic_form = _function(Matrix.systematic_form)


@checked
def singular_minor(
    X: MatrixLike, *, field: Field | None = None
) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """The rows and columns of a smallest singular square submatrix, or None if `X` is MDS."""
    return Matrix(X, field).singular_minor()


@checked
def is_mds(X: MatrixLike, *, field: Field | None = None) -> bool:
    """Whether no square submatrix is singular. `singular_minor` names one that is."""
    return singular_minor(X, field=field) is None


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
    call = _Call(X, field=field, form=form)
    if (blocks := call.blocks(square=True)) is None:
        return call.written(call.first.inv(method, **how))
    with scheduled(**how):
        entries = blocks.inverse_entries(method, form)
    return SymPyAnswers(X).from_entries(blocks.table.shape, entries)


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
    call = _Call(X, field=field, form=form)
    with scheduled(**how):
        return call.written((call.blocks(square=True) or call.first).det(method))


@checked
def rank(
    X: MatrixLike, method: str = "auto", *, field: Field | None = None, **how: Unpack[Scheduling]
) -> int:
    """The rank. No zero goes unrecognised, because zero has one form in a field.

    >>> rank([["1 + sqrt(2)", 1], [1, "sqrt(2) - 1"]])
    1
    """
    call = _Call(X, field=field)
    with scheduled(**how):
        return (call.blocks(square=False) or call.first).rank(method)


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
    call = _Call(X, Y, field=field)
    call.check_labels(1)
    return call.written(call.first.matmul(call.second, method, **how), Y)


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
    call = _system(X, B, field, form)
    return call.written(call.first.solve(call.second, method, **how), B)


@checked
def solve_general(
    X: MatrixLike,
    B: MatrixLike,
    method: str = "auto",
    *,
    field: Field | None = None,
    **how: Unpack[Scheduling],
) -> tuple[Any, Any]:
    """One solution of ``X·Y = B``, and a basis of the null space."""
    call = _system(X, B, field)
    solution, basis = call.first.solve_general(call.second, method, **how)
    return call.written(solution, B), call.written(basis)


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
    is_scalar = isinstance(source, Table) and not source.is_matrix
    is_plain = is_scalar and not X.field.characteristic and not isinstance(expr, Element)
    if is_plain or isinstance(answers, SymPyAnswers):
        answers = SymPyAnswers(expr, "rationalized")
    if is_scalar:
        return (answers.scalars(X.elements()) if answers else X.elements())[0]
    return answers.matrix(X) if answers else Matrix(X)


@checked
def field_of(*exprs: Scalar, field: Field | None = None) -> Field:
    """A field that holds every expression, element and matrix given, and `field` too.

    >>> field_of("sqrt(6)", "sqrt(2)/3", "cos(pi/6)")
    Q(√2, √3)
    """
    start = None if field is None else require_field(field)
    sources = [tables.scalar_or_matrix(expr, start) for expr in exprs or [0]]
    return discover(list(map(tables.as_table, sources)), start)[0].field


def parse(text: str | bytes, field: Field | None = None, **options: object) -> Matrix:
    """The matrix that `text` spells, in the notation of Python, Mathematica, PARI, LaTeX or CSV.

    `options` settle what could be read in two ways: `decimal`, `header`, `row_names`, `empty`,
    `skip_empty`, `delimiter`, `hexadecimal`, `packed`, `rounded`, `matrix`, `symbols`, `encoding`.

    >>> parse("{{1, Sqrt[2]}, {I, 0.5}}")
    [1   √2]
    [i  1/2]
    """
    table = tables.parse_table(text, None if field is None else require_field(field), **options)
    return Matrix(table, field)
