"""The bottom of a tower: `GroundContract`, and the plain way to do all that a ground may tune."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Generic, Protocol, cast

from flint import fmpq

from quadext import limits
from quadext.arguments import brief
from quadext.errors import ArgumentError, FieldMismatchError, NoComplexPartError
from quadext.expressions.printing import render
from quadext.expressions.tree import Expr
from quadext.fields import doorway, polynomials
from quadext.fields.arithmetic import Arithmetic, CoordinateArithmetic
from quadext.fields.contracts import Block, Coordinates, GroundContract, Offers, Raw_co, V, Value
from quadext.fields.element import SHOWN_DIGITS, Element
from quadext.fields.extension import Extension, checked_extension
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression
from quadext.fields.powers import Extent
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.evaluator import Evaluator
from quadext.fields.subfields import FieldMap, Subfield, embedding, move
from quadext.fields.value_block import ValueBlock

if TYPE_CHECKING:
    import random

    import numpy as np
    import sympy
    from numpy.typing import DTypeLike, NDArray

    from quadext.fields.polynomials import Polynomial
    from quadext.fields.reading.entries import Cell


class Tuning(Protocol):
    """A ground's table of methods. The module `methods` of each kind is one."""

    @property
    def METHODS(self) -> Mapping[str, Offers]: ...

    def choose(self, operation: str, *matrices: RawMatrix) -> str:
        """The method that ``"auto"`` stands for, in one of the `BASIC_OPERATIONS`."""


class Digits(Protocol[V]):
    """Elements as integers, whose base-p digits are their coordinates, and as bytes."""

    def from_int(self, field: Field[V], number: int) -> Element[V]: ...

    def from_bytes(self, field: Field[V], data: bytes, byteorder: str) -> Element[V]: ...

    def read_whole(self, field: Field[V], rows: object, as_digits: bool) -> RawMatrix[V] | None:
        """A whole matrix at once, or None if some entry needs a closer look."""

    def to_rows(self, X: RawMatrix[V]) -> list[list[int]]: ...

    def to_integers(
        self, X: RawMatrix[V], dtype: DTypeLike | None = None
    ) -> NDArray[np.integer | np.object_]: ...

    def matrix_from_bytes(
        self, field: Field[V], data: bytes, rows: int, columns: int | None, byteorder: str
    ) -> RawMatrix[V]: ...

    def matrix_to_bytes(self, X: RawMatrix[V], byteorder: str) -> bytes: ...


class Ground(Field[V], GroundContract[V], Generic[V, Raw_co]):
    """The bottom of a tower. It decides how everything above it is stored and factored."""

    base = None
    degree = 1
    steps = ()

    element_class: type[Element[V]] = Element
    is_finite: ClassVar[bool] = False

    is_embedded: ClassVar[bool] = False
    """Whether its towers lie in the complex numbers, so that each step says which root it is."""
    prime: int = 0
    """The characteristic."""

    generators: tuple[Expr, ...] = ()
    """What each variable stands for: a symbol, or an expression such as ``exp(x/2)``."""

    digits: Digits[V] | None = None
    """How the elements of its towers are written as integers and bytes, if they can be."""

    def __init__(self) -> None:
        vars(self)["ground"] = self

    @cached_property
    def zero_value(self) -> V:
        return self.value_of(fmpq(0))

    @cached_property
    def one_value(self) -> V:
        return self.value_of(fmpq(1))

    @property
    def variables(self) -> Mapping[str, V]:
        """The names that the ground itself gives a meaning to."""
        return {}

    def block(self, rows: int, columns: int, values: Sequence[V]) -> Block[V]:
        """The matrix with these entries, row by row."""
        return ValueBlock(self, (rows, columns), values)

    def extents(self, values: Iterable[V]) -> tuple[list[Extent], list[Extent]]:
        """Those of the numerators, and of the distinct denominators. They bound a power."""
        return [], []

    def zero_block(self, rows: int, columns: int) -> Block[V]:
        return self.block(rows, columns, [self.zero_value] * (rows * columns))

    def identity_block(self, size: int) -> Block[V]:
        values = [self.zero_value] * (size * size)
        values[:: size + 1] = [self.one_value] * size
        return self.block(size, size, values)

    def stored(self, X: RawMatrix[V]) -> RawMatrix[V]:
        """The matrix as it is best kept. A ground that packs it also overrides the next six."""
        return X

    def check_size(self, field: Field[V], rows: int, columns: int) -> None:
        limits.check_size(rows, columns, field.degree)

    def zero_matrix(self, field: Field[V], rows: int, columns: int) -> RawMatrix[V]:
        return RawMatrix(field, (self.zero_block(rows, columns),) * field.degree)

    def identity_matrix(self, field: Field[V], size: int) -> RawMatrix[V]:
        return RawMatrix(self, (self.identity_block(size),)).moved(field)

    def matrix_of(
        self, field: Field[V], rows: int, columns: int, entries: Iterable[Element]
    ) -> RawMatrix[V]:
        return RawMatrix.from_values(field, rows, columns, [move(a, field).values for a in entries])

    def random_matrix(
        self, field: Field[V], rows: int, columns: int, generator: random.Random
    ) -> RawMatrix[V]:
        draws = (self.random_values(generator, rows * columns) for _ in range(field.degree))
        return RawMatrix(field, tuple(self.block(rows, columns, values) for values in draws))

    def rows_of(self, X: RawMatrix[V]) -> list[list[Element[V]]]:
        (rows, columns), entries = X.shape, list(map(X.field.element, X.values()))
        return [entries[i * columns : (i + 1) * columns] for i in range(rows)]

    def arithmetic_for(self, field: Field[V]) -> Arithmetic[V, Raw_co]:
        return cast("Arithmetic[V, Raw_co]", CoordinateArithmetic(field))

    def evaluator(self, field: Field[V]) -> Evaluator[V]:
        """The reader of trees in a tower. The plain one knows numbers, names and arithmetic."""
        return Evaluator(field)

    def wider(self, cells: Sequence[Cell], start: Field) -> Evaluator:
        """The reader for a field that holds `start`, and the symbols that it lacks."""
        return doorway.opened().with_symbols(cells, start)

    def tuning(self) -> Tuning | None:
        """The tuned methods. Without any, ``"auto"`` is Gauss's product and plain elimination."""
        return None

    def shortcuts_for(self, field: Field[V]) -> Offers:
        """What ``"auto"`` tries first, on unchecked operands. Each gives None to decline."""
        return {}

    def splits_blocks(self, field: Field[V]) -> bool:
        """Whether ``"auto"`` looks for independent blocks. In a low degree it does not pay."""
        return field.degree >= 8

    def check_literal(self, field: Field[V], number: fmpq) -> None:
        """Refuse a number whose meaning as an element of `field` is in doubt."""

    def check_root(self, step_degree: int, root: int) -> None:
        if not self.is_embedded and (not isinstance(root, Hashable) or root != 0):
            raise FieldMismatchError(f"Only a number field tells roots apart, not one on {self}.")
        if self.is_embedded and (type(root) is not int or not 0 <= root < step_degree):
            raise ArgumentError(f"root must be from 0 to {step_degree - 1}, not {brief(root)}.")

    def new_step(
        self, base: Field[V], polynomial: Polynomial[V], name: str | None, root: int, *, prove: bool
    ) -> Extension[V]:
        """For `Field`, which lies below its own subclass `Extension`."""
        return checked_extension(base, polynomial, name, root, prove=prove)

    def migrated(self, step: Extension[V]) -> Extension[V]:
        """A step from an old file or pickle, whose name is also a symbol of its ground."""
        return step

    def value_map(self, source: Field) -> Callable[[Value], V] | None:
        """How the values of another ground lie in this one, if they do."""
        return (lambda value: cast(V, value)) if source == self else None

    def locate(self, step: Extension, polynomial: Polynomial[V]) -> Element[V] | None:
        """The generator of `step` in another tower, over which its polynomial is `polynomial`.

        None if it is not there, or if nothing says which root it would be.
        """
        return None

    def find(self, a: Element, field: Field[V]) -> Element[V] | None:
        """`a` in `field`, a tower on this ground that does not hold all of the field of `a`."""
        return None

    def subfield_map(self, source: Field[V], target: Field[V]) -> FieldMap[V] | None:
        """One fixed way in which a tower on this ground lies in another, if there is any."""
        return embedding(source, target)

    def join(self, first: Field, second: Field) -> Field | None:
        """A field that holds both, of which one is a tower on this ground, if it can be built."""
        return None

    def lattice(self, field: Field[V]) -> list[Subfield] | None:
        """All the subfields of a tower, by increasing degree, if they can be listed."""
        return None

    def as_number(self, a: Element[V]) -> Element[fmpq] | None:
        """An element of a tower on this ground as one of a number field, if it is a number."""
        return cast("Element[fmpq]", a) if self.is_embedded else None

    def number_step(self, step: Extension[V]) -> Extension[fmpq] | None:
        """The same for a step."""
        return cast("Extension[fmpq]", step) if self.is_embedded else None

    def has_closed_form(self, step: Extension[V]) -> bool:
        """Whether SymPy can write the generator in another way than as its letter."""
        return self.is_embedded

    def complex_conjugate(self, X: RawMatrix[V]) -> RawMatrix:
        """Of each entry, over a field that may be larger."""
        raise NoComplexPartError(
            f"{X.field} does not lie in the complex numbers, so it has no complex conjugation. "
            "Its automorphisms are conjugate() and, if it is finite, frobenius()."
        )

    def is_zero_matrix(self, X: RawMatrix[V]) -> bool:
        """It raises where coordinates that are not zero may hide a zero."""
        return X.is_zero()

    def are_equal(self, X: RawMatrix[V], Y: RawMatrix[V]) -> bool:
        """For one field and shape. It raises where `is_zero_matrix` would for X − Y."""
        return X.equals(Y)

    def radical(self, step: Extension[V]) -> Expr | None:
        """The generator of `step` as a closed expression, where its polynomial gives one."""
        return None

    def write_sympy(
        self, field: Field[V], entries: Sequence[Coordinates[V]], form: str
    ) -> list[sympy.Expr]:
        """For `Field.sympy_forms`. The plain way is by each element's tree."""
        from quadext.expressions.to_sympy import from_tree  # It loads SymPy.

        names = frozenset(step.letter for step in field.steps)
        return [from_tree(field.element(values).expression(), names) for values in entries]

    def describe(self, field: Field[V], style: str) -> str:
        """The name of a tower on this ground."""
        names = [
            render(generator_expression(step), style, max_digits=SHOWN_DIGITS)
            for step in field.steps
        ]
        opening, closing = (r"\left(", r"\right)") if style == "latex" else "()"
        return self.label(style) + (opening + ", ".join(names) + closing if names else "")

    def step_expression(self, step: Extension[V], letter: str) -> Expr:
        """The polynomial of a step, as a lesson shows it."""
        return polynomials.expression(step.polynomial_terms, letter)

    def approximation(self, step: Extension[V], digits: int) -> tuple[str, str] | None:
        """The generator's real and imaginary parts as decimals, where they are quickly had."""
        return None

    def description(self) -> dict[str, object]:
        """The ground in a saved file. `storage` lists how each "kind" is read back."""
        raise ArgumentError(
            f"{type(self).__name__} is a ground that the file format does not have. Use pickle."
        )
