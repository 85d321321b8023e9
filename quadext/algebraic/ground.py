"""Q, the ground of every number field."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, cast

from flint import fmpq

from quadext.algebraic import adjoining, arithmetic, factoring, storage
from quadext.algebraic.block import RationalBlock
from quadext.algebraic.element import NumberElement
from quadext.algebraic.embeddings import is_principal_root
from quadext.algebraic.lattices import multiquadratic_lattice
from quadext.expressions import tree
from quadext.expressions.json_trees import rational_from
from quadext.fields.arithmetic import CoordinateArithmetic
from quadext.fields.contracts import Coordinates, Offers
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.ground import Ground, Tuning
from quadext.fields.monomials import root_expression
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.fields.powers import Extent
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subfields import FieldMap, Subfield
from quadext.fields.subtowers import subtower, used_coordinates
from quadext.native import kernels

if TYPE_CHECKING:
    import sympy

    from quadext.algebraic.reading.evaluator import NumberEvaluator


class Rationals(Ground[fmpq, Coordinates[fmpq]]):
    element_class = NumberElement
    is_embedded = True

    @property
    def key(self) -> int:
        return 0

    def __reduce__(self) -> str:
        return "QQ"

    def value_of(self, number: fmpq) -> fmpq:
        return number

    def random_values(self, generator: random.Random, count: int) -> list[fmpq]:
        return [fmpq(k) for k in generator.choices(range(-99, 100), k=count)]

    def block(self, rows: int, columns: int, values: Sequence[fmpq]) -> RationalBlock:
        return RationalBlock.from_values(rows, columns, values)

    def zero_block(self, rows: int, columns: int) -> RationalBlock:
        return RationalBlock.zeros(rows, columns)

    def rows_of(self, X: RawMatrix[fmpq]) -> list[list[Element[fmpq]]]:
        return kernels.entries(X.blocks, NumberElement, X.field)  # type: ignore[arg-type]

    def extents(self, values: Iterable[fmpq]) -> tuple[list[Extent], list[Extent]]:
        nonzero = list(filter(None, values))
        above, below = [v.p for v in nonzero], {v.q for v in nonzero}
        return [Extent(n.bit_length()) for n in above], [Extent(n.bit_length()) for n in below]

    def expression_of(self, value: fmpq) -> tree.Expr:
        return tree.Number(value)

    def encode(self, value: fmpq) -> str:
        return str(value)

    def decode(self, data: object) -> fmpq:
        return rational_from(data)

    def description(self) -> dict[str, object]:
        return {"kind": "rationals"}

    def approximation(self, step: Extension[fmpq], digits: int) -> tuple[str, str] | None:
        return storage.approximation(step, digits)

    def label(self, style: str) -> str:
        return r"\mathbb{Q}" if style == "latex" else "Q"

    def arithmetic_for(self, field: Field[fmpq]) -> CoordinateArithmetic[fmpq]:
        return arithmetic.arithmetic_for(field)

    def evaluator(self, field: Field[fmpq]) -> NumberEvaluator:
        from quadext.algebraic.reading.evaluator import NumberEvaluator  # For a quick start.

        return NumberEvaluator(field)

    def tuning(self) -> Tuning:
        from quadext.algebraic import methods  # The kernels are slow to load.

        return methods

    def shortcuts_for(self, field: Field[fmpq]) -> Offers:
        from quadext.algebraic.shortcuts import shortcuts_for  # For a quick start.

        return shortcuts_for(field)

    def square_root(self, a: Element[fmpq]) -> Element[fmpq] | None:
        return factoring.principal_sqrt(a)

    def factor(self, polynomial: Polynomial[fmpq]) -> list[Polynomial[fmpq]]:
        return factoring.factor(polynomial)

    def locate(self, step: Extension, polynomial: Polynomial[fmpq]) -> Element[fmpq] | None:
        field, wanted = polynomial[-1].field, cast("Element[fmpq]", step.gen)
        # A step that both towers have is found with no factoring.
        for own in field.steps:
            if own.step_degree == step.step_degree > 2 and adjoining.same_number(own.gen, wanted):
                return field(own.gen)
        return adjoining.root_in_field(polynomial, wanted)

    def join(self, first: Field, second: Field) -> Field[fmpq] | None:
        return _compositum(first, second) if first.ground == second.ground else None

    def lattice(self, field: Field[fmpq]) -> list[Subfield] | None:
        return multiquadratic_lattice(field)

    def complex_conjugate(self, X: RawMatrix[fmpq]) -> RawMatrix[fmpq]:
        used = subtower(X.field, used_coordinates([X]))
        X = used.lower(X) if used else X
        return X.mapped(_conjugation(X.field)) if X.field.steps else X

    def find(self, a: Element, field: Field[fmpq]) -> Element[fmpq] | None:
        number = a.field.ground.as_number(a)
        if number is None or a.field.ground != self:
            return None if number is None or number not in field else field(number)
        polynomial = adjoining.polynomial_over(field, number)
        if field.degree % (len(polynomial) - 1):
            return None
        return adjoining.root_in_field(polynomial, number)

    def radical(self, step: Extension[fmpq]) -> tree.Expr | None:
        if not is_principal_root(step):
            return None
        return root_expression((-step.polynomial_terms[0]).expression(), step.step_degree)

    def write_sympy(
        self, field: Field[fmpq], entries: Sequence[Coordinates[fmpq]], form: str
    ) -> list[sympy.Expr]:
        from quadext.algebraic.sympy_forms import expressions  # It loads SymPy.

        return expressions(field, entries)


@lru_cache(maxsize=256)
@unobserved()
def _compositum(first: Field[fmpq], second: Field[fmpq]) -> Field[fmpq]:
    numbers = QQ.evaluator(first)
    numbers.include(second)
    return numbers.field


@lru_cache(maxsize=256)
def _conjugation(field: Field[fmpq]) -> FieldMap[fmpq]:
    numbers = QQ.evaluator(field)
    images = list(map(numbers.conjugate, field.gens))
    return FieldMap(field, numbers.field, list(map(numbers.field, images)))


QQ = Rationals()
