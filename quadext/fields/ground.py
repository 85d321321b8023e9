"""The contract that a new ground field fills in. Towers, matrices and counts then follow."""

from __future__ import annotations

import random
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from flint import fmpq

from quadext.arguments import brief
from quadext.errors import ArgumentError, FieldMismatchError, NoComplexPartError
from quadext.expressions.printing import render
from quadext.expressions.tree import Expr
from quadext.fields import doorway, polynomials
from quadext.fields.arithmetic import Arithmetic, CoordinateArithmetic
from quadext.fields.block import Block, Coordinates, Value
from quadext.fields.contracts import Digits, Tuning
from quadext.fields.element import SHOWN_DIGITS, Element
from quadext.fields.extension import checked_extension
from quadext.fields.field import Field
from quadext.fields.invariants import multiplication_rows
from quadext.fields.monomials import generator_expression
from quadext.fields.powers import Extent
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell
from quadext.fields.reading.evaluator import Evaluator
from quadext.fields.subfields import Subfield
from quadext.fields.value_block import ValueBlock

if TYPE_CHECKING:
    from quadext.fields.extension import Extension
    from quadext.fields.polynomials import Polynomial


class Ground(Field):
    """The bottom of a tower. It decides how everything above it is stored and factored."""

    base = None
    degree = 1
    steps = ()

    element_class: ClassVar[type[Element]] = Element
    is_finite: ClassVar[bool] = False

    is_embedded: ClassVar[bool] = False
    """Whether its towers lie in the complex numbers, so that each step says which root it is."""
    prime: int = 0
    """The characteristic."""

    generators: tuple[Expr, ...] = ()
    """What each variable stands for: a symbol, or an expression such as ``exp(x/2)``."""

    digits: ClassVar[Digits | None] = None
    """How the elements of its towers are written as integers and bytes, if they can be."""

    def __init__(self) -> None:
        vars(self)["ground"] = self

    @abstractmethod
    def value_of(self, number: fmpq) -> Value:
        """The image of a rational. Raises `DivisionByZeroError` if it has none."""

    @abstractmethod
    def random_values(self, generator: random.Random, count: int) -> list[Value]: ...

    @abstractmethod
    def expression_of(self, value: Value) -> Expr: ...

    @abstractmethod
    def encode(self, value: Value) -> Any:
        """The value as hashable plain data (strings and tuples), equal for equal values."""

    @abstractmethod
    def decode(self, data: Any) -> Value:
        """The inverse of `encode`. It takes lists for tuples, and raises `ParseError`."""

    @abstractmethod
    def label(self, style: str) -> str:
        """The ground's own name, in the style "pretty" or "latex"."""

    @abstractmethod
    def square_root(self, a: Element) -> Element | None:
        """A square root of `a` in its own field, a tower on this ground, if there is one."""

    @abstractmethod
    def factor(self, polynomial: Polynomial) -> list[Polynomial]:
        """The distinct monic irreducible factors of a monic polynomial over a tower."""

    @cached_property
    def zero_value(self) -> Value:
        return self.value_of(fmpq(0))

    @cached_property
    def one_value(self) -> Value:
        return self.value_of(fmpq(1))

    @property
    def variables(self) -> Mapping[str, Value]:
        """The names that the ground itself gives a meaning to."""
        return {}

    def block(self, rows: int, columns: int, values: Sequence[Value]) -> Block:
        """The matrix with these entries, row by row."""
        return ValueBlock(self, (rows, columns), values)

    def length_of(self, value: Value) -> int:
        """How long a value is, so that the shortest can be the pivot."""
        return 0

    def extents(self, values: Iterable[Value]) -> tuple[list[Extent], list[Extent]]:
        """Those of the numerators, and of the distinct denominators. They bound a power."""
        return [], []

    def zero_block(self, rows: int, columns: int) -> Block:
        return self.block(rows, columns, [self.zero_value] * (rows * columns))

    def identity_block(self, size: int) -> Block:
        values = [self.zero_value] * (size * size)
        values[:: size + 1] = [self.one_value] * size
        return self.block(size, size, values)

    def block_scaler(self, factor: Element) -> Callable[[Sequence[Block]], Sequence[Block]]:
        """The map that multiplies the coordinate matrices over the field of `factor` by it."""
        weights = list(zip(*multiplication_rows(factor), strict=True))
        return lambda blocks: blocks[0].combine(weights, blocks)

    def arithmetic_for(self, field: Field) -> Arithmetic:
        return CoordinateArithmetic(field)

    def evaluator(self, field: Field) -> Evaluator:
        """The reader of trees in a tower. The plain one knows numbers, names and arithmetic."""
        return Evaluator(field)

    def wider(self, cells: Sequence[Cell], start: Field) -> Evaluator:
        """The reader for a field that holds `start`, and the symbols that it lacks."""
        return doorway.opened().with_symbols(cells, start)

    def tuning(self) -> Tuning | None:
        """The tuned methods. Without any, ``"auto"`` is Gauss's product and plain elimination."""
        return None

    def check_literal(self, field: Field, number: fmpq) -> None:
        """Refuse a number whose meaning as an element of `field` is in doubt."""

    def check_root(self, step_degree: int, root: int) -> None:
        if not self.is_embedded and (not isinstance(root, Hashable) or root != 0):
            raise FieldMismatchError(f"Only a number field tells roots apart, not one on {self}.")
        if self.is_embedded and (type(root) is not int or not 0 <= root < step_degree):
            raise ArgumentError(f"root must be from 0 to {step_degree - 1}, not {brief(root)}.")

    def new_step(
        self, base: Field, polynomial: Polynomial, name: str | None, root: int, *, prove: bool
    ) -> Extension:
        """For `Field`, which lies below its own subclass `Extension`."""
        return checked_extension(base, polynomial, name, root, prove=prove)

    def migrated(self, step: Extension) -> Extension:
        """A step from an old file or pickle, whose name is also a symbol of its ground."""
        return step

    def value_map(self, source: Ground) -> Callable[[Value], Value] | None:
        """How the values of another ground lie in this one, if they do."""
        return (lambda value: value) if source == self else None

    def locate(self, step: Extension, polynomial: Polynomial) -> Element | None:
        """The generator of `step` in another tower, over which its polynomial is `polynomial`.

        None if it is not there, or if nothing says which root it would be.
        """
        return None

    def find(self, a: Element, field: Field) -> Element | None:
        """`a` in `field`, a tower on this ground that does not hold all of the field of `a`."""
        return None

    def join(self, first: Field, second: Field) -> Field | None:
        """A field that holds both, of which one is a tower on this ground, if it can be built."""
        return None

    def lattice(self, field: Field) -> list[Subfield] | None:
        """All the subfields of a tower, by increasing degree, if they can be listed."""
        return None

    def as_number(self, a: Element) -> Element | None:
        """An element of a tower on this ground as one of a number field, if it is a number."""
        return a if self.is_embedded else None

    def number_step(self, step: Extension) -> Extension | None:
        """The same for a step."""
        return step if self.is_embedded else None

    def has_closed_form(self, step: Extension) -> bool:
        """Whether SymPy can write the generator in another way than as its letter."""
        return self.is_embedded

    def complex_conjugate(self, X: RawMatrix) -> RawMatrix:
        """Of each entry, over a field that may be larger."""
        raise NoComplexPartError(
            f"{X.field} does not lie in the complex numbers, so it has no complex conjugation. "
            "Its automorphisms are conjugate() and, if it is finite, frobenius()."
        )

    def refuse_hidden_zeros(self, X: RawMatrix) -> None:
        """Raise if all the entries seem to be zero, although some coordinate is not."""

    def radical(self, step: Extension) -> Expr | None:
        """The generator of `step` as a closed expression, where its polynomial gives one."""
        return None

    def sympy_forms(self, field: Field, entries: Sequence[Coordinates], form: str) -> list[Any]:
        """These elements of a tower as SymPy expressions, in the "short" or "rationalized" form."""
        from quadext.expressions.to_sympy import from_tree

        names = frozenset(step.letter for step in field.steps)
        return [from_tree(field.element(values).expression(), names) for values in entries]

    def describe(self, field: Field, style: str) -> str:
        """The name of a tower on this ground."""
        names = [
            render(generator_expression(step), style, max_digits=SHOWN_DIGITS)
            for step in field.steps
        ]
        opening, closing = (r"\left(", r"\right)") if style == "latex" else "()"
        return self.label(style) + (opening + ", ".join(names) + closing if names else "")

    def step_expression(self, step: Extension, letter: str) -> Expr:
        """The polynomial of a step, as a lesson shows it."""
        return polynomials.expression(step.polynomial_terms, letter)

    def approximation(self, step: Extension, digits: int) -> tuple[str, str] | None:
        """The generator's real and imaginary parts as decimals, where they are quickly had."""
        return None

    def description(self) -> dict[str, object]:
        """The ground in a saved file. `storage` lists how each "kind" is read back."""
        raise ArgumentError(
            f"{type(self).__name__} is a ground that the file format does not have. Use pickle."
        )
