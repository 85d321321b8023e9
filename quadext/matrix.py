"""The public matrix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias, Unpack, overload

from quadext.arguments import brief
from quadext.errors import ArgumentError, LimitError, QuadextError
from quadext.fields import display
from quadext.fields.complex_parts import complex_part
from quadext.fields.descriptors import predicate
from quadext.fields.element import Element, refuse_sympify_modulo_p
from quadext.fields.field import Field, Scalar, Seed, require_digits, require_field
from quadext.fields.raw_matrix import MatrixHolder, RawMatrix
from quadext.inputs.digits import digits_to_matrix
from quadext.inputs.operands import read_beside, read_matrix
from quadext.keywords import checked_methods
from quadext.linalg import assembly, builders, codes, operations, restriction, systems
from quadext.linalg.chooser import method_names
from quadext.linalg.indexing import indexed
from quadext.scheduling import Scheduling

if TYPE_CHECKING:
    import galois
    import numpy as np
    import sympy
    from numpy.typing import DTypeLike, NDArray

MatrixLike: TypeAlias = object
"""A `Matrix`, a list of rows, a flat list for a column, text, or a SymPy, NumPy or galois one."""


@checked_methods(but="inv inv_den det charpoly rank")  # Their operations check the keywords.
class Matrix(MatrixHolder):
    """An immutable matrix over an exact field, which is found from the entries unless given.

    >>> X = Matrix([[1, "sqrt(2)"], ["sqrt(2)", 3]])
    >>> X.field, X.det()
    (Q(√2), 1)
    >>> X.inv()
    [  3  -√2]
    [-√2    1]
    """

    __slots__ = ()
    __array_ufunc__ = None

    def __init__(self, rows: MatrixLike, field: Field | None = None) -> None:
        raw = rows if isinstance(rows, RawMatrix) and field is None else read_matrix(rows, field)
        self._raw = raw.field.ground.stored(raw)

    @classmethod
    def identity(cls, field: Field, n: int) -> Matrix:
        return cls(RawMatrix.identity(field, assembly.checked_shape(field, n, n)[0]))

    @classmethod
    def zeros(cls, field: Field, rows: int, columns: int | None = None) -> Matrix:
        return cls(RawMatrix.zeros(field, *assembly.checked_shape(field, rows, columns)))

    @classmethod
    def random(
        cls, field: Field, rows: int, columns: int | None = None, seed: Seed = None
    ) -> Matrix:
        """Entries as `Field.random` draws them."""
        return cls(
            assembly.random_matrix(field, assembly.checked_shape(field, rows, columns), seed)
        )

    @classmethod
    def from_coordinates(cls, field: Field, matrices: Iterable[MatrixLike]) -> Matrix:
        """``Σ C·ξ^α`` from its `field.degree` coordinate matrices over the ground."""
        return cls(assembly.from_parts(field, require_field(field).ground, matrices))

    @classmethod
    def from_parts(cls, field: Field, parts: Iterable[MatrixLike]) -> Matrix:
        """``A + ξB + …`` from matrices over the field one step down."""
        return cls(assembly.from_parts(field, require_field(field).base or field, parts))

    @classmethod
    def from_ints(cls, field: Field, rows: MatrixLike) -> Matrix:
        """Over a finite field, with each integer read as base-p digits, as by `Field.from_int`."""
        return cls(digits_to_matrix(rows, require_field(field)))

    @classmethod
    def from_bytes(
        cls,
        field: Field,
        data: bytes,
        rows: int,
        columns: int | None = None,
        byteorder: str = "big",
    ) -> Matrix:
        """Over a finite field, the inverse of `to_bytes`. By default the data fills the rows.

        >>> import quadext as qx
        >>> Matrix.from_bytes(qx.GF(2**8), b"abcdef", 2).to_ints()
        [[97, 98, 99], [100, 101, 102]]
        """
        digits = require_digits(require_field(field), "from_bytes")
        return cls(digits.matrix_from_bytes(field, data, rows, columns, byteorder))

    @classmethod
    def from_subfield(
        cls, field: Field, matrix: MatrixLike, subfield: Field | None = None, entry: str = "block"
    ) -> Matrix:
        """The inverse of `to_subfield`. The subfield is the matrix's own, or else the ground."""
        return cls(restriction.from_subfield(field, matrix, subfield, entry))

    @classmethod
    def cauchy(cls, field: Field, xs: MatrixLike, ys: MatrixLike) -> Matrix:
        """The entries ``1/(x − y)``. It is MDS if no point comes twice.

        >>> import quadext as qx
        >>> Matrix.cauchy(qx.GF(7), [1, 2], [3, 4, 5])
        [3  2  5]
        [6  3  2]
        """
        return cls(builders.cauchy(field, xs, ys))

    @classmethod
    def vandermonde(cls, field: Field, points: MatrixLike, columns: int | None = None) -> Matrix:
        """A row ``1, x, x², …`` for each point. By default it is square."""
        return cls(builders.vandermonde(field, points, columns))

    @classmethod
    def circulant(cls, field: Field, row: MatrixLike) -> Matrix:
        """From its first row. Each next one is moved a place to the right, and wraps round."""
        return cls(builders.circulant(field, row))

    @classmethod
    def toeplitz(cls, field: Field, column: MatrixLike, row: MatrixLike = None) -> Matrix:
        """Constant on each diagonal, from its first column and first row. By default, symmetric."""
        return cls(builders.toeplitz(field, column, row))

    @classmethod
    def hankel(cls, field: Field, column: MatrixLike, row: MatrixLike = None) -> Matrix:
        """Constant on each antidiagonal, from its first column and last row, by default zeros."""
        return cls(builders.hankel(field, column, row))

    @classmethod
    def companion(cls, field: Field, polynomial: object) -> Matrix:
        """The product with x modulo a polynomial, given as for `Field.extend`, on columns.

        >>> import quadext as qx
        >>> Matrix.companion(qx.QQ, "x^2 - 3*x + 2")
        [0  -2]
        [1   3]
        """
        return cls(builders.companion(field, polynomial))

    @property
    def field(self) -> Field:
        return self._raw.field

    @property
    def shape(self) -> tuple[int, int]:
        return self._raw.shape

    @property
    def T(self) -> Matrix:
        return _of(self._raw.transposed())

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
        return Matrix(complex_part("conjugate", self._raw))

    @property
    def real(self) -> Matrix:
        """The real part of each entry."""
        return Matrix(complex_part("re", self._raw))

    @property
    def imag(self) -> Matrix:
        """The imaginary part of each entry."""
        return Matrix(complex_part("im", self._raw))

    def parts(self) -> tuple[Matrix, ...]:
        """``(A, B)`` over `field.base` with ``X = A + ξB``. A step of degree d has d parts."""
        if not self.field.steps:
            raise ArgumentError(f"{self.field} is a ground field, so its matrices have no parts.")
        return tuple(map(Matrix, self._raw.parts()))

    def coordinates(self) -> list[Matrix]:
        """The `field.degree` coordinate matrices over the ground."""
        return [Matrix(RawMatrix(self.field.ground, (block,))) for block in self._raw.blocks]

    def tolist(self) -> list[list[Element]]:
        return self._raw.field.ground.rows_of(self._raw)

    def to_ints(self) -> list[list[int]]:
        """Over a finite field, the integers that `from_ints` reads."""
        return require_digits(self.field, "to_ints").to_rows(self._raw)

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[np.integer | np.object_]:
        """Over a finite field, `to_ints` as an array, by default of the least type that will do."""
        return require_digits(self.field, "to_numpy").to_integers(self._raw, dtype)

    def to_bytes(self, byteorder: str = "big") -> bytes:
        """Over a finite field, each entry's `to_bytes`, row by row.

        Over GF(2) eight entries share a byte, the first in its highest bit for "big", and each row
        begins a new byte.
        """
        return require_digits(self.field, "to_bytes").matrix_to_bytes(self._raw, byteorder)

    def to_subfield(self, subfield: Field | None = None, entry: str = "block") -> Matrix:
        """Over a subfield, by default the ground, with each entry spread over several.

        An entry becomes the "block" by which it multiplies columns of coordinates, so that sums
        and products are kept, or just its coordinates, as a "column" or a "row".

        >>> Matrix([["1 + 3*sqrt(2)"]]).to_subfield()
        [1  6]
        [3  1]
        """
        return Matrix(restriction.to_subfield(self._raw, subfield, entry))

    def to_sympy(self) -> sympy.Matrix:
        import sympy

        return sympy.Matrix(*self.shape, self.field.sympy_forms(self._raw.values()))

    def _sympy_(self) -> sympy.Matrix:
        refuse_sympify_modulo_p(self.field)
        return self.to_sympy()

    def _latex(self, printer: sympy.printing.Printer) -> str:
        """For `sympy.latex`."""
        if self.field.characteristic:
            return self.to_text("latex")
        return str(printer._print(self.to_sympy()))

    def __array__(
        self, dtype: DTypeLike | None = None, copy: bool | None = None
    ) -> NDArray[np.generic]:
        """For `np.array`: SymPy's numbers, which NumPy conjugates rightly, or elements modulo p."""
        from quadext.inputs.adapters.numpy_arrays import to_array  # It loads NumPy.

        return to_array(self._raw, dtype, copy)

    def to_galois(self) -> galois.FieldArray:
        from quadext.inputs.adapters.galois_arrays import to_galois  # It loads NumPy.

        return to_galois(self._raw)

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
            value = self._operand([[value]]).elements()[0]
        elif isinstance(value, tuple) or getattr(value, "shape", None):
            raise ArgumentError(
                f"'in' looks for an entry, or for a row given as a list, not for {brief(value)}."
            )
        return value in self._raw.elements()

    @overload
    def __getitem__(self, key: tuple[SupportsIndex, SupportsIndex]) -> Element: ...

    @overload
    def __getitem__(self, key: slice | tuple[slice, object] | tuple[object, slice]) -> Matrix: ...

    @overload
    def __getitem__(self, key: object) -> Element | Matrix: ...

    def __getitem__(self, key: object) -> Element | Matrix:
        """``X[i, j]`` is an entry; slices, lists and masks give a submatrix.

        One index picks from the entries of a single row or column, or else from the rows.
        """
        part = indexed(self._raw, key)
        return Matrix(part) if isinstance(part, RawMatrix) else part

    def __eq__(self, other: object) -> bool:
        """By value, also against another library's matrix."""
        if isinstance(other, Matrix):
            return operations.equal(self._raw, other._raw)
        shape = getattr(other, "shape", None)
        if not isinstance(shape, Iterable) or len(tuple(shape)) != 2:
            return NotImplemented
        return tuple(shape) == self.shape and self._equals_foreign(other)

    def _equals_foreign(self, other: object) -> bool:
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

    def __reduce__(self) -> tuple[object, ...]:
        if self.field.ground.digits:
            return packed_from, (self.field, self.shape, self.to_bytes("little"))
        encode = self.field.ground.encode
        blocks = [list(map(encode, block.values())) for block in self._raw.blocks]
        return matrix_from, (self.field, self.shape, blocks)

    @predicate
    def is_zero(self) -> bool:
        """Whether every entry is zero. ``if X.is_zero:`` works too."""
        return self.field.ground.is_zero_matrix(self._raw)

    def _operand(self, other: MatrixLike) -> RawMatrix:
        """Another matrix. Plain entries are read in this field, or in one above it."""
        return read_beside(other, self.field)

    def __add__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        return _of(operations.add(self._raw, other._raw))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other if isinstance(other, Matrix) else NotImplemented

    def __neg__(self) -> Matrix:
        return _of(-self._raw)

    def __pos__(self) -> Matrix:
        return self

    def __matmul__(self, other: Matrix) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented
        return _of(operations.matmul.run(self._raw, "auto", {}, other._raw))

    def __mul__(self, other: Scalar) -> Matrix:
        """Times a scalar, or the matrix product, as in SymPy."""
        return self @ other if isinstance(other, Matrix) else self.__rmul__(other)

    def __rmul__(self, other: Scalar) -> Matrix:
        factor = self.field.operand(other)
        return NotImplemented if factor is None else Matrix(operations.scale(factor, self._raw))

    def __truediv__(self, other: Scalar) -> Matrix:
        divisor = self.field.operand(other)
        return NotImplemented if divisor is None else self * divisor.inverse()

    def __pow__(self, exponent: int) -> Matrix:
        return _of(operations.power(self._raw, exponent))

    def methods(self, operation: str = "inv") -> list[str]:
        """The names that ``method=`` takes for this operation over this field."""
        return method_names(operation, self.field)

    def matmul(self, other: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The product, by "auto", "gauss", "schoolbook" or a tuned method."""
        return _of(operations.matmul.run(self._raw, method, how, self._operand(other)))

    def inv(self, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The inverse, by "auto", "frobenius", "elimination" or a tuned method."""
        return _of(operations.inv.run(self._raw, method, how))

    def inv_den(self, method: str = "auto", **how: Unpack[Scheduling]) -> tuple[Matrix, Element]:
        """The adjugate and the determinant of an invertible matrix, in one pass."""
        adjugate, determinant = operations.inv_den.run(self._raw, method, how)
        return _of(adjugate), determinant

    def adjugate(self, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The transposed matrix of cofactors, also of a singular matrix."""
        return _of(systems.adjugate.run(self._raw, method, how))

    def det(self, method: str = "auto", **how: Unpack[Scheduling]) -> Element:
        return operations.det.run(self._raw, method, how)

    def charpoly(self, method: str = "auto", **how: Unpack[Scheduling]) -> list[Element]:
        """The coefficients of ``det(xI − X)``, leading one first."""
        return operations.charpoly.run(self._raw, method, how)

    def rank(self, method: str = "auto", **how: Unpack[Scheduling]) -> int:
        return operations.rank.run(self._raw, method, how)

    def rref(
        self, method: str = "auto", **how: Unpack[Scheduling]
    ) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""
        reduced, pivots = operations.rref.run(self._raw, method, how)
        return Matrix(reduced), pivots

    def systematic_form(
        self, method: str = "auto", **how: Unpack[Scheduling]
    ) -> tuple[Matrix, tuple[int, ...]]:
        """``[I | A]`` with the row space of ``X[:, order]``, and that order of the columns.

        It has as many rows as the rank. No column moves unless it has to.

        >>> Matrix([[1, 2, 0], [2, 4, 1]]).systematic_form()
        ([1  0  2]
        [0  1  0], (0, 2, 1))
        """
        form, order = codes.systematic_form.run(self._raw, method, how)
        return Matrix(form), order

    def singular_minor(self) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
        """The rows and columns of a smallest singular square submatrix, or None if it is MDS.

        >>> Matrix([[1, 2, 3], [1, 5, 3]]).singular_minor()
        ((0, 1), (0, 2))
        """
        return codes.singular_minor(self._raw)

    @predicate
    def is_mds(self) -> bool:
        """Whether no square submatrix is singular. `singular_minor` names one that is."""
        return codes.singular_minor(self._raw) is None

    def nullspace(self, method: str = "auto", **how: Unpack[Scheduling]) -> list[Matrix]:
        """A basis of the null space, as a list of columns."""
        return [*map(Matrix, assembly.columns(systems.nullspace.run(self._raw, method, how)))]

    def solve(self, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]) -> Matrix:
        """The one `Y` with ``X @ Y == B``. There may be more equations than unknowns."""
        return _of(systems.solve.run(self._raw, method, how, self._operand(B)))

    def solve_general(
        self, B: MatrixLike, method: str = "auto", **how: Unpack[Scheduling]
    ) -> tuple[Matrix, list[Matrix]]:
        """One solution of ``X @ Y == B``, and a basis of the null space."""
        solution, basis = systems.solve_general.run(self._raw, method, how, self._operand(B))
        return Matrix(solution), [*map(Matrix, assembly.columns(basis))]

    def trace(self) -> Element:
        return operations.trace(self._raw)

    def vstack(self, *others: MatrixLike) -> Matrix:
        """This matrix with the others under it."""
        return Matrix(assembly.stacked([self._raw, *map(self._operand, others)], sideways=False))

    def hstack(self, *others: MatrixLike) -> Matrix:
        """This matrix with the others to its right."""
        return Matrix(assembly.stacked([self._raw, *map(self._operand, others)], sideways=True))

    def kron(self, other: MatrixLike) -> Matrix:
        """The Kronecker product."""
        return _of(operations.kronecker(self._raw, self._operand(other)))

    def __str__(self) -> str:
        return display.full_text(self._raw)

    def __repr__(self) -> str:
        return display.short_text(self._raw)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {display.short_text(self._raw, 'latex')}$"


def _of(raw: RawMatrix) -> Matrix:
    """Without the constructor's checks, which would be a tenth of a small inverse."""
    X = object.__new__(Matrix)
    X._raw = raw
    return X


def matrix_from(field: Field, shape: tuple[int, int], blocks: list[list[object]]) -> Matrix:
    """From each coordinate matrix's encoded entries. Pickles name this function."""
    ground = field.ground
    decoded = (list(map(ground.decode, entries)) for entries in blocks)
    return Matrix(RawMatrix(field, tuple(ground.block(*shape, values) for values in decoded)))


def packed_from(field: Field, shape: tuple[int, int], data: bytes) -> Matrix:
    """Pickles of matrices over finite fields name this function."""
    return Matrix.from_bytes(field, data, *shape, "little")
