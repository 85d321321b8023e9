"""The public matrix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, Unpack

from quadext import convert
from quadext.arguments import as_rational, brief, require_count, require_integer
from quadext.errors import ArgumentError, FieldMismatchError, LimitError, QuadextError, ShapeError
from quadext.fields import display
from quadext.fields.descriptors import predicate
from quadext.fields.element import Element, refuse_sympify_modulo_p
from quadext.fields.field import Field, Scalar, Seed, generator_from, require_field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, in_one_field
from quadext.fields.subfields import enclosing_field
from quadext.keywords import checked_methods
from quadext.limits import check_size
from quadext.linalg import indexing, operations
from quadext.linalg.chooser import method_names, run
from quadext.scheduling import Progress, scheduled

if TYPE_CHECKING:
    from concurrent.futures import Executor

MatrixLike: TypeAlias = Any
"""A `Matrix`, a list of rows, a flat list for a column, text, or a SymPy, NumPy or galois one."""


class Scheduling(TypedDict, total=False):
    """Where a modular method runs its primes, and a function to call with (done, total)."""

    executor: Executor | None
    progress: Progress | None


@checked_methods()
class Matrix:
    """An immutable matrix over an exact field, which is found from the entries unless given.

    >>> X = Matrix([[1, "sqrt(2)"], ["sqrt(2)", 3]])
    >>> X.field, X.det()
    (Q(√2), 1)
    >>> X.inv()
    [  3  -√2]
    [-√2    1]
    """

    __slots__ = ("_raw",)
    __array_ufunc__ = None
    _raw: RawMatrix

    def __init__(self, rows: MatrixLike, field: Field | None = None) -> None:
        if field is not None:
            require_field(field)
        if isinstance(rows, Matrix):
            rows = rows._raw
        if isinstance(rows, RawMatrix):
            self._raw = rows if field is None else rows.moved(field)
        else:
            self._raw = convert.to_matrix(rows, field)

    @classmethod
    def identity(cls, field: Field, n: int) -> Matrix:
        return cls(RawMatrix.identity(field, _checked_shape(field, n, n)[0]))

    @classmethod
    def zeros(cls, field: Field, rows: int, columns: int | None = None) -> Matrix:
        return cls(RawMatrix.zeros(field, *_checked_shape(field, rows, columns)))

    @classmethod
    def random(
        cls, field: Field, rows: int, columns: int | None = None, seed: Seed = None
    ) -> Matrix:
        """Entries as `Field.random` draws them."""
        rows, columns = _checked_shape(field, rows, columns)
        ground, generator = field.ground, generator_from(seed)
        draws = (ground.random_values(generator, rows * columns) for _ in range(field.degree))
        return cls(RawMatrix(field, tuple(ground.block(rows, columns, v) for v in draws)))

    @classmethod
    def from_coordinates(cls, field: Field, matrices: Iterable[MatrixLike]) -> Matrix:
        """``Σ C·ξ^α`` from its `field.degree` coordinate matrices over the ground."""
        return cls._joined(field, require_field(field).ground, matrices)

    @classmethod
    def from_parts(cls, field: Field, parts: Iterable[MatrixLike]) -> Matrix:
        """``A + ξB + …`` from matrices over the field one step down."""
        return cls._joined(field, require_field(field).base or field, parts)

    @classmethod
    def _joined(cls, field: Field, lower: Field, matrices: Iterable[MatrixLike]) -> Matrix:
        if not isinstance(matrices, Iterable):
            raise ShapeError(f"The matrices must come in a list, not as {brief(matrices)}.")
        needed = field.degree // lower.degree
        parts = [cls(part, lower)._raw for part in islice(matrices, needed + 1)]
        if len(parts) != needed:
            count = "more" if len(parts) > needed else len(parts)
            raise ShapeError(f"{field} needs {needed} matrices over {lower}, not {count}.")
        check_size(*parts[0].shape, field.degree)
        if len(sizes := sorted({operations.size_text(part) for part in parts})) > 1:
            raise ShapeError(f"The matrices need one shape, but these are {', '.join(sizes)}.")
        return cls(RawMatrix.from_parts(field, parts))

    @classmethod
    def from_ints(cls, field: Field, rows: MatrixLike) -> Matrix:
        """Over a finite field, with each integer read as base-p digits, as by `Field.from_int`."""
        return cls(convert.digits_to_matrix(rows, require_field(field)))

    @property
    def raw(self) -> RawMatrix:
        """The storage, for the layers above this one."""
        return self._raw

    @property
    def field(self) -> Field:
        return self._raw.field

    @property
    def shape(self) -> tuple[int, int]:
        return self._raw.shape

    @property
    def T(self) -> Matrix:
        return Matrix(self._raw.transposed())

    @property
    def H(self) -> Matrix:
        """The conjugate transpose.

        >>> Matrix([["sqrt(2)", "1 + I"]]).H
        [   √2]
        [1 - i]
        """
        return self.complex_conjugate().T

    def complex_conjugate(self) -> Matrix:
        """The complex conjugate of each entry, over this field or over a larger one."""
        return Matrix(convert.complex_part("conjugate", self._raw))

    @property
    def real(self) -> Matrix:
        """The real part of each entry."""
        return Matrix(convert.complex_part("re", self._raw))

    @property
    def imag(self) -> Matrix:
        """The imaginary part of each entry."""
        return Matrix(convert.complex_part("im", self._raw))

    def parts(self) -> tuple[Matrix, ...]:
        """``(A, B)`` over `field.base` with ``X = A + ξB``. A step of degree d has d parts."""
        if not self.field.steps:
            raise ArgumentError(f"{self.field} is a ground field, so its matrices have no parts.")
        return tuple(map(Matrix, self._raw.parts()))

    def coordinates(self) -> list[Matrix]:
        """The `field.degree` coordinate matrices over the ground."""
        return [Matrix(RawMatrix(self.field.ground, (block,))) for block in self._raw.blocks]

    def tolist(self) -> list[list[Element]]:
        (rows, columns), entries = self.shape, self._raw.elements()
        return [entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def to_ints(self) -> list[list[int]]:
        """Over a finite field, the integers that `from_ints` reads."""
        if not self.field.ground.is_finite:
            raise FieldMismatchError(f"to_ints needs a finite field, and {self.field} is not one.")
        from quadext.finite.digits import to_integers

        rows: list[list[int]] = to_integers(self._raw).tolist()
        return rows

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Matrix(*self.shape, display.to_sympy(self.field, self._raw.values()))

    def _sympy_(self) -> Any:
        refuse_sympify_modulo_p(self.field)
        return self.to_sympy()

    def _latex(self, printer: Any) -> str:
        """For `sympy.latex`."""
        if self.field.characteristic:
            return self.to_text("latex")
        return str(printer._print(self.to_sympy()))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """For `np.array`: SymPy's numbers, which NumPy conjugates rightly, or elements modulo p."""
        return convert.matrix_to_numpy(self._raw, dtype, copy)

    def to_galois(self) -> Any:
        return convert.matrix_to_galois(self._raw)

    def to_text(self, style: str = "pretty") -> str:
        """Every entry in full, as "pretty", "sympy", "latex", "mathematica" or "pari"."""
        return display.full_text(self._raw, style)

    def __iter__(self) -> Iterator[list[Element]]:
        return iter(self.tolist())

    def __contains__(self, value: object) -> bool:
        """Whether an entry equals `value`, or a row does if `value` is a list."""
        if isinstance(value, list):
            return value in self.tolist()
        if isinstance(value, str):
            value = convert.to_operand([[value]], self.field).elements()[0]
        elif isinstance(value, tuple) or getattr(value, "shape", None):
            raise ArgumentError(
                f"'in' looks for an entry, or for a row given as a list, not for {brief(value)}."
            )
        return value in self._raw.elements()

    def __getitem__(self, key: Any) -> Any:
        """``X[i, j]`` is an entry; slices, lists and masks give a submatrix.

        One index picks from the entries of a single row or column, or else from the rows.
        """
        if not isinstance(key, tuple):
            rows, columns = self.shape
            key = (key, 0) if columns == 1 else (0, key) if rows == 1 else (key, slice(None))
        if len(key) != 2:
            raise IndexError(f"A matrix takes a row and a column, not {len(key)} indices.")
        picked = list(map(indexing.picked, key, self.shape))
        check_size(len(picked[0]), len(picked[1]), self.field.degree)
        part = self._raw.select(*picked)
        return part.elements()[0] if all(map(indexing.is_single, key)) else Matrix(part)

    def __eq__(self, other: Any) -> bool:
        """By value, also against another library's matrix."""
        if not isinstance(other, Matrix):
            return self._equals_foreign(other) if _is_foreign_matrix(other) else NotImplemented
        if self.shape != other.shape:
            return False
        if (field := enclosing_field(self.field, other.field)) is None:
            return self.tolist() == other.tolist()
        X, Y = self._raw.moved(field), other._raw.moved(field)
        return X.equals(Y) or (bool(field.ground.generators) and _is_zero(X - Y))

    def _equals_foreign(self, other: Any) -> bool:
        if tuple(other.shape) != self.shape:
            return False
        try:
            X = Matrix(self._operand(other))
        except LimitError:
            raise
        except QuadextError:  # Floats are refused as entries, and still compare.
            return hasattr(other, "tolist") and self.tolist() == other.tolist()
        return self == X

    def __hash__(self) -> int:
        rows, columns = self.shape
        return hash((rows, columns, *self[:2, :2]._raw.elements()))

    def __reduce__(self) -> tuple[Any, ...]:
        encode = self.field.ground.encode
        blocks = [list(map(encode, block.values())) for block in self._raw.blocks]
        return matrix_from, (self.field, self.shape, blocks)

    @predicate
    def is_zero(self) -> bool:
        """Whether every entry is zero. ``if X.is_zero:`` works too."""
        return _is_zero(self._raw)

    def _operand(self, other: MatrixLike) -> RawMatrix:
        """Another matrix. Plain entries are read in this field, or in one above it."""
        return other._raw if isinstance(other, Matrix) else convert.to_operand(other, self.field)

    def _scalar(self, value: object) -> Element | None:
        if isinstance(value, Element):
            return value
        if (rational := as_rational(value)) is not None:
            return self.field.from_rational(rational)
        return convert.to_scalar(value, self.field)

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        return Matrix(operations.add(self._raw, other._raw))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other if isinstance(other, Matrix) else NotImplemented

    def __neg__(self) -> Matrix:
        return Matrix(-self._raw)

    def __pos__(self) -> Matrix:
        return self

    def __matmul__(self, other: Matrix) -> Matrix:
        return self.matmul(other) if isinstance(other, Matrix) else NotImplemented

    def __mul__(self, other: Matrix | Scalar) -> Matrix:
        """Times a scalar, or the matrix product, as in SymPy."""
        return self.matmul(other) if isinstance(other, Matrix) else self.__rmul__(other)

    def __rmul__(self, other: Scalar) -> Matrix:
        factor = self._scalar(other)
        return NotImplemented if factor is None else Matrix(operations.scale(factor, self._raw))

    def __truediv__(self, other: Scalar) -> Matrix:
        divisor = self._scalar(other)
        return NotImplemented if divisor is None else self * divisor.inverse()

    def __pow__(self, exponent: int) -> Matrix:
        return Matrix(
            operations.power(self._raw, require_integer(exponent, "The power of a matrix"))
        )

    def methods(self, operation: str = "inv") -> list[str]:
        """The names that ``method=`` takes for this operation over this field."""
        return method_names(operation, self.field)

    def matmul(self, other: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The product, by "auto", "gauss", "schoolbook" or a tuned method."""
        with scheduled(**how):
            return Matrix(operations.matmul(self._raw, self._operand(other), method))

    def inv(self, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The inverse, by "auto", "frobenius", "elimination" or a tuned method."""
        with scheduled(**how):
            return Matrix(operations.inv(self._raw, method))

    def inv_den(self, method: str = "auto", **how: Unpack[Scheduling]) -> tuple[Matrix, Element]:
        """The adjugate and the determinant of an invertible matrix, in one pass."""
        with scheduled(**how):
            adjugate, determinant = operations.inv_den(self._raw, method)
        return Matrix(adjugate), determinant

    def adjugate(self, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The transposed matrix of cofactors, also of a singular matrix."""
        with scheduled(**how):
            return Matrix(operations.adjugate(self._raw, method))

    def det(self, method: str = "auto", **how: Unpack[Scheduling]) -> Element:
        with scheduled(**how):
            determinant: Element = run("det", method, operations.square(self._raw, "det"))
        return determinant

    def charpoly(self, method: str = "auto", **how: Unpack[Scheduling]) -> list[Element]:
        """The coefficients of ``det(xI − X)``, leading one first."""
        with scheduled(**how):
            return list(run("charpoly", method, operations.square(self._raw, "charpoly")))

    def rank(self, method: str = "auto", **how: Unpack[Scheduling]) -> int:
        with scheduled(**how):
            return int(run("rank", method, self._raw))

    def rref(
        self, method: str = "auto", **how: Unpack[Scheduling]
    ) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""
        with scheduled(**how):
            reduced, pivots = run("rref", method, self._raw)
        return Matrix(reduced), pivots

    def nullspace(self, method: str = "auto", **how: Unpack[Scheduling]) -> list[Matrix]:
        """A basis of the null space, as a list of columns."""
        with scheduled(**how):
            return _columns(operations.null_basis(self._raw, method))

    def solve(self, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The one `Y` with ``X @ Y == B``. There may be more equations than unknowns."""
        with scheduled(**how):
            return Matrix(operations.solve(self._raw, self._operand(B), method))

    def solve_general(
        self, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]
    ) -> tuple[Matrix, list[Matrix]]:
        """One solution of ``X @ Y == B``, and a basis of the null space."""
        with scheduled(**how):
            solution, basis = operations.solve_general(self._raw, self._operand(B), method)
        return Matrix(solution), _columns(basis)

    @unobserved()
    def trace(self) -> Element:
        size = operations.square(self._raw, "A trace").shape[0]
        return sum((self[i, i] for i in range(size)), self.field.zero)

    def vstack(self, *others: MatrixLike) -> Matrix:
        """This matrix with the others under it."""
        return Matrix(RawMatrix.stacked(*self._aligned(others, 1)))

    def hstack(self, *others: MatrixLike) -> Matrix:
        """This matrix with the others to its right."""
        return Matrix(RawMatrix.beside(*self._aligned(others, 0)))

    def _aligned(self, others: Sequence[MatrixLike], side: int) -> list[RawMatrix]:
        matrices = in_one_field(self._raw, *map(self._operand, others))
        shape = matrices[0].shape[side], sum(X.shape[1 - side] for X in matrices)
        check_size(*shape, matrices[0].field.degree)
        if len({X.shape[side] for X in matrices}) > 1:
            sizes = ", ".join(map(operations.size_text, matrices))
            raise ShapeError(
                f"Stacking needs as many {('rows', 'columns')[side]} in each: {sizes}."
            )
        return matrices

    def kron(self, other: MatrixLike) -> Matrix:
        """The Kronecker product."""
        return Matrix(operations.kronecker(self._raw, self._operand(other)))

    def __str__(self) -> str:
        return display.full_text(self._raw)

    def __repr__(self) -> str:
        return display.short_text(self._raw)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {display.short_text(self._raw, 'latex')}$"


def matrix_from(field: Field, shape: tuple[int, int], blocks: list[list[Any]]) -> Matrix:
    """From each coordinate matrix's encoded entries. Pickles name this function."""
    ground = field.ground
    decoded = (list(map(ground.decode, entries)) for entries in blocks)
    return Matrix(RawMatrix(field, tuple(ground.block(*shape, values) for values in decoded)))


def _checked_shape(field: Field, rows: int, columns: int | None) -> tuple[int, int]:
    rows = require_count(rows, "The number of rows")
    columns = rows if columns is None else require_count(columns, "The number of columns")
    check_size(rows, columns, require_field(field).degree)
    return rows, columns


def _is_foreign_matrix(value: object) -> bool:
    shape = getattr(value, "shape", None)
    return isinstance(shape, Iterable) and len(tuple(shape)) == 2


def _is_zero(X: RawMatrix) -> bool:
    if X.is_zero():
        return True
    if X.field.ground.generators:
        X.field.ground.refuse_hidden_zeros(X.elements())
    return False


def _columns(X: RawMatrix) -> list[Matrix]:
    return [Matrix(X.select(range(X.shape[0]), [j])) for j in range(X.shape[1])]
