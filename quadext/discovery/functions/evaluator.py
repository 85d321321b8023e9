"""The value of an expression in a function field whose variables are settled."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import cast

from flint import fmpq

from quadext.discovery.evaluation import Evaluator, quoted
from quadext.discovery.functions.exponentials import Exponentials, recognise
from quadext.discovery.functions.forms import E, is_builtin
from quadext.discovery.functions.reading import Logarithms, Reading, rewritten
from quadext.discovery.functions.roots import Roots
from quadext.discovery.numbers import NotAlgebraicError, NumberEvaluator
from quadext.errors import FieldMismatchError
from quadext.expressions import tree
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.functions import quotients, rings
from quadext.fields.functions.constants import constants_of
from quadext.fields.functions.ground import FunctionGround
from quadext.fields.functions.symbols import assumes
from quadext.fields.monomials import generator_expression
from quadext.fields.numbers.rationals import QQ


class MoreNumbers(Exception):
    """An algebraic number is missing. Numbers go below every other step, so the tower restarts."""


class FunctionEvaluator(Evaluator):
    """Given `numbers`, it may add steps. What it cannot hold raises `NotAlgebraicError`."""

    def __init__(self, field: Field, numbers: NumberEvaluator | None = None) -> None:
        super().__init__(field)
        self.ground = cast(FunctionGround, field.ground)
        self.may_grow = numbers is not None
        self.numbers = numbers or NumberEvaluator(constants_of(field).numbers)
        self.letters = {step.letter: step.gen for step in field.steps}
        self.reading = Reading(self.ground.generators, self.letters)
        self.forms, self.key = self.reading.forms, self.reading.key
        self.resolved = self.reading.resolved
        for generator, x in zip(self.ground.generators, self.ground.indeterminates, strict=True):
            # The t of cos(t) has no value here, but it is not free to name a new step.
            inner = (node for node in tree.walk([generator]) if isinstance(node, Symbol))
            self.names.update({node.name: x for node in inner if node.name not in self.names})
        self._symbols: dict[Symbol, Element] = {}

    @cached_property
    def roots(self) -> Roots:
        return Roots(self)

    @cached_property
    def _variables(self) -> dict[Hashable, Element]:
        keys = map(self.key, self.ground.generators)
        return dict(zip(keys, self.ground.indeterminates, strict=True))

    @cached_property
    def _exponentials(self) -> Exponentials:
        return Exponentials(self, self.ground.generators)

    @cached_property
    def _logarithms(self) -> Logarithms:
        return Logarithms(self.reading, self.ground.generators)

    def extend(self, step: Extension) -> None:
        self.field, self.letters[step.letter] = step, step.gen
        self.roots.note(step)

    def variable(self, node: Expr) -> Element:
        if (found := self._variables.get(self.key(node))) is None:
            raise self.unsupported(node)
        return found

    def lifted(self, number: Element) -> Element:
        constants = constants_of(self.field)
        try:
            return constants.lift(constants.numbers(number))
        except FieldMismatchError:
            if self.may_grow:
                raise MoreNumbers from None
            raise NotAlgebraicError(f"{number!r} does not lie in {self.field}.") from None

    def imaginary_unit(self) -> Element:
        return self.lifted(self.numbers.rational_sqrt(fmpq(-1)))

    def absorb(self, a: Element) -> Element:
        if a.field.ground == QQ and not self.ground.prime:
            return self.lifted(self.numbers.absorb(a))
        try:
            return self.field(a)
        except FieldMismatchError as error:
            if self.may_grow or a.field.characteristic != self.ground.prime:
                raise
            raise NotAlgebraicError(str(error)) from None

    def evaluate(self, node: Expr) -> Element:
        if isinstance(node, Number):
            return self.number(node)
        if isinstance(node, Symbol):
            if node not in self._symbols:
                self._symbols[node] = self._as_number(node) or self.symbol(node)
            return self._symbols[node]
        number = self._as_number(node)
        return super().evaluate(node) if number is None else number

    def _as_number(self, node: Expr) -> Element | None:
        if self.ground.prime or not self.reading.is_numeric(node):
            return None
        try:
            number = self.numbers.evaluate(node)
        except NotAlgebraicError:
            return None
        return self.lifted(number)

    def product(self, node: Product) -> Element:
        factors = sorted(
            map(self.evaluate, self.reading.factors(node)), key=lambda a: a.field.degree
        )
        return self.multiplied(factors)

    def multiplied(self, factors: Sequence[Element]) -> Element:
        if any(map(quotients.is_pending, factors)):
            return quotients.product(factors)
        if len(factors) > 2:
            longest = [max(a.values, key=lambda v: len(v.above) + len(v.below)) for a in factors]
            rings.check_product([value.above for value in longest])
            rings.check_product([value.below for value in longest])
        return super().multiplied(factors)

    def sum(self, node: Sum) -> Element:
        terms = sorted(map(self.evaluate, node.terms), key=lambda term: term.field.degree)
        if any(map(quotients.is_pending, terms)):
            return quotients.total(terms)
        rings.checked_denominators(value.below for term in terms for value in term.values)
        # In pairs, so that a long polynomial is not copied once for each of its terms.
        while len(terms) > 1:
            terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
        return terms[0]

    def symbol(self, node: Symbol) -> Element:
        if node.name in self.letters:
            return self.letters[node.name]
        if assumes(node, "zero"):
            return self.ground.zero
        symbol = self.reading.resolve(node)
        return self.transcendental(symbol) if symbol == E else self.variable(symbol)

    def power(self, node: Power) -> Element:
        if isinstance(node.base, Symbol) and self.reading.resolve(node.base) == E:
            return self.transcendental(node)
        exponent = node.exponent.value if isinstance(node.exponent, Number) else fmpq(0)
        if exponent < 0 and self.evaluate(node.base):
            # A denominator is kept as it was written, which is shorter than its norm.
            return quotients.reciprocal(self.evaluate(Power(node.base, Number(-exponent))))
        return super().power(node)

    def root(self, base: Element, index: int, node: Power) -> Element:
        return self.roots.principal(base, index, node, node.base)

    def transcendental_power(self, node: Power) -> Element:
        return self.transcendental(node)

    def call(self, node: Call) -> Element:
        if self.ground.prime:
            raise self.unsupported(node)
        if (other := rewritten(node)) is not None:
            return self.evaluate(other)
        if self.reading.is_real_size(node):
            a = self.evaluate(node.arguments[0])
            size = a and self.roots.absolute(a, node)
            return size / a if a and node.name == "sign" else size
        is_combined = is_builtin(node, "log") and self.key(node) not in self._variables
        if is_combined and (combination := self._logarithms.combination(node)) is not None:
            return self.evaluate(combination)
        return self.transcendental(node)

    def transcendental(self, node: Expr) -> Element:
        exponential = None if self.ground.prime else recognise(node, self.forms)
        return self._exponentials.value(exponential) if exponential else self.variable(node)

    def unsupported(self, node: Expr) -> NotAlgebraicError:
        steps = [s.letter for s in self.field.steps if generator_expression(s) == Symbol(s.letter)]
        names = ", ".join([*self.ground.variables, *steps])
        return NotAlgebraicError(
            f"{quoted(node)} does not lie in {self.field}, whose names are {names}. "
            "field_of finds a field that holds it."
        )
