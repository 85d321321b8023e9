"""Rational functions over Q or GF(p), as the ground of a tower."""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, SupportsInt, cast

from flint import fmpq, fmpz

from quadext.algebraic.embeddings import is_principal_root
from quadext.algebraic.ground import QQ
from quadext.errors import DivisionByZeroError, LimitError, QuadextError
from quadext.expressions.json_trees import tree_data
from quadext.expressions.printing import render, render_each
from quadext.expressions.symbols import identity, is_typed
from quadext.expressions.tree import Call, Expr, Symbol, rewriter
from quadext.fields.contracts import Value
from quadext.fields.element import Element
from quadext.fields.extension import Extension, shared_extension
from quadext.fields.field import Field
from quadext.fields.ground import Ground, Tuning
from quadext.fields.monomials import root_expression
from quadext.fields.observer import unobserved
from quadext.fields.powers import Extent
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.binding import warn_of_namesakes
from quadext.fields.reading.entries import Cell, Table, in_grown_field
from quadext.fields.reading.evaluator import Evaluator
from quadext.fields.step_symbols import portable
from quadext.limits import bounded_depth
from quadext.symbolic import factoring, rational_functions, rings
from quadext.symbolic.aliases import Function, FunctionMatrix, Step, Tower, Values
from quadext.symbolic.block import FunctionBlock
from quadext.symbolic.closed_forms import closed_form
from quadext.symbolic.constants import constants_of
from quadext.symbolic.element import FunctionArithmetic, FunctionElement
from quadext.symbolic.rational_functions import RationalFunction
from quadext.symbolic.reading import planning
from quadext.symbolic.reading.evaluator import FunctionEvaluator
from quadext.symbolic.rings import Poly
from quadext.symbolic.zero_proofs import refuse_hidden_zeros

if TYPE_CHECKING:
    import sympy


class FunctionGround(Ground[RationalFunction, Values]):
    """Build one with `FunctionField`, or let the entries of a matrix find it."""

    element_class = FunctionElement

    def __init__(self, prime: int, generators: tuple[Expr, ...]) -> None:
        super().__init__()
        vars(self).update(prime=prime, generators=generators)

    @property
    def key(self) -> Hashable:
        return self.prime, self.generators

    def __reduce__(self) -> tuple[object, ...]:
        return shared_ground, self.key

    @cached_property
    def context(self) -> rings.Context:
        return rings.context(self.prime, len(self.generators))

    @cached_property
    def indeterminates(self) -> tuple[Function, ...]:
        """The variables, as elements."""
        one = self.context.constant(1)
        return tuple(self.element((RationalFunction(x, one),)) for x in self.context.gens())

    @cached_property
    def variables(self) -> Mapping[str, RationalFunction]:
        names = (g.name if isinstance(g, Symbol) else render(g, "sympy") for g in self.generators)
        return {name: x.values[0] for name, x in zip(names, self.indeterminates, strict=True)}

    @cached_property
    def _symbols(self) -> dict[Hashable, Function]:
        pairs = zip(self.generators, self.indeterminates, strict=True)
        return {identity(g): x for g, x in pairs if isinstance(g, Symbol)}

    def value_of(self, number: fmpq) -> RationalFunction:
        constant = self.context.constant
        if not self.prime:
            return RationalFunction(constant(number.p), constant(number.q))
        if not number.q % self.prime:
            raise DivisionByZeroError(f"{number} has no value in {self}: {number.q} is 0 there.")
        residue = int(number.p) * pow(int(number.q), -1, self.prime) % self.prime
        return RationalFunction(constant(residue), constant(1))

    def random_values(self, generator: random.Random, count: int) -> list[RationalFunction]:
        """Polynomials of degree 1, with coefficients from −9 to 9 or anywhere in GF(p)."""
        one = self.context.constant(1)
        low, high = (0, self.prime) if self.prime else (-9, 10)
        terms, zero = (one, *self.context.gens()), self.context.constant(0)
        draws = ([x * generator.randrange(low, high) for x in terms] for _ in range(count))
        return [RationalFunction(sum(draw, zero), one) for draw in draws]

    def block(self, rows: int, columns: int, values: Sequence[RationalFunction]) -> FunctionBlock:
        return FunctionBlock(self, (rows, columns), values)

    def extents(self, values: Iterable[RationalFunction]) -> tuple[list[Extent], list[Extent]]:
        def extent(f: Poly) -> Extent:
            bits = self.prime.bit_length() or max(c.bit_length() for c in f.coeffs())
            return Extent(bits, len(f), int(f.total_degree()))

        nonzero = list(filter(None, values))
        below = rings.without_repeats(v.below for v in nonzero)
        return [extent(v.above) for v in nonzero], [extent(f) for f in below]

    def arithmetic_for(self, field: Tower) -> FunctionArithmetic:
        return FunctionArithmetic(field)

    def evaluator(self, field: Tower) -> FunctionEvaluator:
        return FunctionEvaluator(field)

    def tuning(self) -> Tuning:
        from quadext.symbolic import methods  # The kernels are slow to load.

        return methods

    def expression_of(self, value: RationalFunction) -> Expr:
        return self.element((value,)).expression()

    def encode(self, value: RationalFunction) -> tuple[str, str]:
        return rational_functions.encode(value)

    def decode(self, data: object) -> RationalFunction:
        return rational_functions.decode(data, self.context)

    def description(self) -> dict[str, object]:
        prime, variables = str(fmpz(self.prime)), list(map(tree_data, self.generators))
        return {"kind": "functions", "characteristic": prime, "variables": variables}

    def label(self, style: str) -> str:
        names = ", ".join(render_each(self.generators, style))
        if style == "latex":
            base = rf"\mathbb{{F}}_{{{self.prime}}}" if self.prime else QQ.label(style)
            return rf"{base}\left({names}\right)"
        return f"GF({self.prime})({names})" if self.prime else f"Q({names})"

    def square_root(self, a: Function) -> Function | None:
        constants = constants_of(a.field)
        number = constants.lower(a)
        if number is not None and (root := QQ.square_root(number)) is not None:
            return a.field(constants.lift(root))
        return factoring.any_sqrt(a)

    def factor(self, polynomial: list[Function]) -> list[list[Function]]:
        return factoring.factor(polynomial)

    def radical(self, step: Step) -> Expr | None:
        if (number := self.number_step(step)) is not None and not is_principal_root(number):
            return None
        constant, *middle, _ = step.polynomial_terms
        # Printers would merge the roots of two residues under one sign, which is true only in C.
        if any(middle) or (self.prime and all(v.is_constant() for v in constant.values)):
            return None
        return root_expression((-constant).expression(), step.step_degree)

    def write_sympy(self, field: Tower, entries: Sequence[Values], form: str) -> list[sympy.Expr]:
        from quadext.symbolic.sympy_forms import expressions, rationalized

        return (expressions if form == "short" else rationalized)(field, entries)

    def value_map(self, source: Field) -> Callable[[Value], RationalFunction] | None:
        if source == self or source.characteristic != self.prime:
            return super().value_map(source)
        on_values: object = self._from_integer if self.prime else self.value_of
        if isinstance(source, FunctionGround):
            on_values = self._substitution(source)
        # Each takes the values of `source`, whose type the contract does not follow.
        return cast("Callable[[Value], RationalFunction] | None", on_values)

    def _from_integer(self, value: SupportsInt) -> RationalFunction:
        return self.value_of(fmpq(int(value)))

    def _substitution(self, source: FunctionGround) -> Callable[[RationalFunction], Value] | None:
        images = [
            self._symbols.get(identity(g)) if isinstance(g, Symbol) else self.find(x, self)
            for g, x in zip(source.generators, source.indeterminates, strict=True)
        ]
        values = [image.values[0] for image in images if image is not None]
        if len(values) < len(images):
            return None

        def substituted(f: Poly) -> RationalFunction:
            if all(value.below.is_one() for value in values):
                above = f.compose(*(value.above for value in values), ctx=self.context)
                return RationalFunction(above, self.one_value.above)
            total = self.zero_value
            for exponents, c in f.terms():
                term = self._from_integer(c)
                for value, exponent in zip(values, exponents, strict=True):
                    term *= value ** int(exponent)
                total += term
            return total

        return lambda value: substituted(value.above) / substituted(value.below)

    def locate(self, step: Extension, polynomial: list[Function]) -> Function | None:
        return self.find(step.gen, polynomial[-1].field)

    @unobserved()
    def find(self, a: Element, field: Tower) -> Function | None:
        if a.field.characteristic != self.prime:
            return None
        if (number := a.field.ground.as_number(a)) is not None:
            constants = constants_of(field)
            is_there = number in constants.numbers
            return field(constants.lift(constants.numbers(number))) if is_there else None
        try:
            with bounded_depth():
                return field(FunctionEvaluator(field).carried(a))
        except LimitError:
            raise
        except QuadextError:
            return None

    def join(self, first: Field, second: Field) -> Field:
        field = _joined(first, second)
        warn_of_namesakes(field, [first, second])
        return field

    def wider(self, cells: Sequence[Cell], start: Field) -> Evaluator:
        return evaluator_for(cells, start)

    def complex_conjugate(self, X: FunctionMatrix) -> RawMatrix:
        if self.prime:
            return super().complex_conjugate(X)
        table = Table(X.shape, [Call("conjugate", (portable(a),)) for a in X.elements()])
        return in_grown_field([table], X.field, evaluator_for, is_bound=True)[0]

    def number_step(self, step: Step) -> Extension[fmpq] | None:
        constants = constants_of(step)
        return constants.numbers.steps[-1] if step.base.height in constants.levels else None

    def has_closed_form(self, step: Step) -> bool:
        return closed_form(step) is not None

    def migrated(self, step: Step) -> Step:
        """With the generator's value for its letter, which version 0.1 kept in ``exp(a)``.

        A letter there would turn into an unknown in any field that lacks the step.
        """
        form = closed_form(step)

        def change(node: Expr) -> Expr:
            is_letter = isinstance(node, Symbol) and node.name == step.name and is_typed(node)
            return (form or node) if is_letter else node

        generators = tuple(map(rewriter(change), self.generators))
        if generators == self.generators:
            return step
        field: Tower = shared_ground(self.prime, generators)
        for each in step.steps:
            field = step = shared_extension(field, *each.key[1:])
        return step

    def as_number(self, a: Function) -> Element[fmpq] | None:
        return constants_of(a.field).lower(a)

    def is_zero_matrix(self, X: FunctionMatrix) -> bool:
        if not (is_zero := X.is_zero()):
            refuse_hidden_zeros(X.elements())
        return is_zero

    def are_equal(self, X: FunctionMatrix, Y: FunctionMatrix) -> bool:
        return X.equals(Y) or self.is_zero_matrix(X - Y)


@lru_cache(maxsize=1024)
def shared_ground(prime: int, generators: tuple[Expr, ...]) -> FunctionGround:
    """Grounds built alike are one object. Pickles name this function."""
    return FunctionGround(prime, generators)


def evaluator_for(cells: Sequence[Cell], start: Field) -> Evaluator:
    """An evaluator whose field has symbols, and holds `start` and every cell."""
    return cast(Evaluator, planning.planned(cells, start, shared_ground))


@lru_cache(maxsize=256)
@unobserved()
def _joined(first: Field, second: Field) -> Field:
    with bounded_depth():
        return evaluator_for([second.one], first).field
