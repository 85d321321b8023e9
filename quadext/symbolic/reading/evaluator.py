"""The value of an expression in a function field whose variables are settled."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from quadext.algebraic.ground import QQ
from quadext.algebraic.reading.evaluator import NumberEvaluator
from quadext.errors import FieldMismatchError
from quadext.expressions.symbols import assumes
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.arithmetic import sum_in_pairs
from quadext.fields.element import Element
from quadext.fields.extension import Extension, extension
from quadext.fields.monomials import is_lettered
from quadext.fields.reading.evaluator import Evaluator, NotAlgebraicError, quoted
from quadext.fields.step_symbols import portable, step_of, with_steps
from quadext.fields.subfields import embedding, is_level
from quadext.symbolic import quotients, rings
from quadext.symbolic.aliases import Function, Tower
from quadext.symbolic.closed_forms import closed_form
from quadext.symbolic.constants import constants_of
from quadext.symbolic.rational_functions import RationalFunction
from quadext.symbolic.reading import signs
from quadext.symbolic.reading.expanded_forms import E, is_builtin
from quadext.symbolic.reading.exponentials import Exponentials, recognise
from quadext.symbolic.reading.interpretation import Logarithms, Reading
from quadext.symbolic.reading.roots import Roots

if TYPE_CHECKING:
    from quadext.symbolic.ground import FunctionGround


class MoreNumbers(Exception):
    """An algebraic number is missing. Numbers go below every other step, so the tower restarts."""


class MoreVariables(Exception):
    """Something is an element of the field at most points, but not at all. It gets a variable."""

    def __init__(self, node: Expr) -> None:
        self.node = node


class FunctionEvaluator(Evaluator[RationalFunction]):
    """Given `numbers`, it may add steps. What it cannot hold raises `NotAlgebraicError`."""

    ground: FunctionGround

    def __init__(self, field: Tower, numbers: NumberEvaluator | None = None) -> None:
        super().__init__(field)
        self.may_grow = numbers is not None
        self.numbers = numbers or NumberEvaluator(constants_of(field).numbers)
        self._generators = [with_steps(g, field) for g in self.ground.generators]
        self.reading = Reading(self._generators)
        self.forms, self.key = self.reading.forms, self.reading.key
        self.resolved = self.reading.resolved
        self._symbols: dict[Symbol, Function] = {}

    @cached_property
    def roots(self) -> Roots:
        return Roots(self)

    @cached_property
    def _variables(self) -> dict[Hashable, Function]:
        keys = map(self.key, self._generators)
        return dict(zip(keys, self.ground.indeterminates, strict=True))

    @cached_property
    def _exponentials(self) -> Exponentials:
        return Exponentials(self, self._generators)

    @cached_property
    def _logarithms(self) -> Logarithms:
        return Logarithms(self.reading, self._generators)

    def variable(self, node: Expr) -> Function:
        if (found := self._variables.get(self.key(node))) is None:
            raise self.unsupported(node)
        return found

    def opaque(self, node: Expr) -> Function:
        """The variable for what has no one value in the field, such as ``sign(k)`` for k ≥ 0."""
        if self.may_grow and self.key(node) not in self._variables:
            raise MoreVariables(self.resolved(node))
        return self.variable(node)

    def lifted(self, number: Element) -> Function:
        constants = constants_of(self.field)
        try:
            return constants.lift(constants.numbers(number))
        except FieldMismatchError:
            if self.may_grow:
                raise MoreNumbers from None
            raise NotAlgebraicError(f"{number!r} does not lie in {self.field}.") from None

    def imaginary_unit(self) -> Function:
        return self.lifted(self.numbers.rational_sqrt(fmpq(-1)))

    def absorb(self, a: Element) -> Function:
        if a.field.characteristic != self.ground.prime:
            return self.field(a)
        if a.field.ground == QQ:
            return self.lifted(self.numbers.absorb(a) if self.may_grow else a)
        return self.carried(a) if embedding(a.field, self.field) is None else self.field(a)

    def carried(self, a: Element) -> Function:
        """An element of another field, by way of what its variables and generators stand for."""
        return self.evaluate(portable(a))

    def generator(self, step: Extension) -> Function:
        """That of a step of any field. A step that this field lacks is put on top, by its name."""
        if is_level(step, self.field) or step.ground == QQ:
            return super().generator(step)
        terms = list(map(self.absorb, step.polynomial_terms))
        terms = list(map(self.field, terms))
        values = [c.values for c in terms]
        for own in self.field.steps:
            has_terms = [self.field(c).values for c in own.polynomial_terms] == values
            if has_terms and _is_same_root(own, step):
                return own.gen
        form, is_free = closed_form(step), step.name not in self.field.names
        if self.may_grow and (form or is_free) and self._is_irreducible(terms):
            roots = self.roots
            self.field = extension(self.field, terms[:-1], step.name if is_free else None)
            roots.note(self.field)
            return self.field.gen
        if form is not None:
            return self.evaluate(form)
        if not self.may_grow:
            raise self.unsupported(Symbol(step.letter))
        if not is_free:
            raise FieldMismatchError(
                f"{step.letter} is one thing in {step} and another in {self.field}. "
                "Give one of the two another name."
            )
        raise FieldMismatchError(
            f"The polynomial of {step.letter} in {step} has factors over {self.field}, and "
            f"nothing says which of them {step.letter} is a root of. Build one field with both."
        )

    def _is_irreducible(self, f: list[Function]) -> bool:
        return len(self.ground.factor(f)[0]) == len(f)

    def evaluate(self, node: Expr) -> Function:
        if isinstance(node, Number):
            return self.number(node)
        if isinstance(node, Symbol):
            if node not in self._symbols:
                self._symbols[node] = self._as_number(node) or self.symbol(node)
            return self._symbols[node]
        number = self._as_number(node)
        return super().evaluate(node) if number is None else number

    def _as_number(self, node: Expr) -> Function | None:
        if self.ground.prime or not self.reading.is_numeric(node):
            return None
        try:
            number = self.numbers.evaluate(node)
        except NotAlgebraicError:
            return None
        return self.lifted(number)

    def product(self, node: Product) -> Function:
        factors = map(self.evaluate, self.reading.factors(node))
        return self.multiplied(sorted(factors, key=lambda a: a.field.degree))

    def multiplied(self, factors: Sequence[Function]) -> Function:
        if any(map(quotients.is_pending, factors)):
            return quotients.product(factors)
        if len(factors) > 2:
            longest = [max(a.values, key=lambda v: len(v.above) + len(v.below)) for a in factors]
            rings.check_product([value.above for value in longest])
            rings.check_product([value.below for value in longest])
        return super().multiplied(factors)

    def sum(self, node: Sum) -> Function:
        terms = sorted(map(self.evaluate, node.terms), key=lambda term: term.field.degree)
        if any(map(quotients.is_pending, terms)):
            return quotients.total(terms)
        rings.checked_denominators(value.below for term in terms for value in term.values)
        return sum_in_pairs(terms)

    def symbol(self, node: Symbol) -> Function:
        if (step := step_of(node)) is not None:
            return self.generator(step)
        if assumes(node, "zero"):
            return self.ground.zero
        return self.transcendental(node) if node == E else self.variable(node)

    def power(self, node: Power) -> Function:
        if node.base == E:
            return self.transcendental(node)
        exponent = node.exponent.value if isinstance(node.exponent, Number) else fmpq(0)
        if exponent < 0 and self.evaluate(node.base):
            # A denominator is kept as it was written, which is shorter than its norm.
            return quotients.reciprocal(self.evaluate(Power(node.base, Number(-exponent))))
        return super().power(node)

    def root(self, base: Function, index: int, node: Power) -> Function:
        return self.roots.principal(base, index, node, node.base)

    def algebraic_exponent(self, node: Expr) -> fmpq | None:
        return self.numbers.algebraic_exponent(node)

    def transcendental_power(self, node: Power) -> Function:
        return self.transcendental(node)

    def call(self, node: Call) -> Function:
        if self.ground.prime:
            raise self.unsupported(node)
        is_stored = is_builtin(node, "conjugate") and self.key(node) in self._variables
        if not is_stored and (other := self.reading.rewritten(node)) is not None:
            return self.evaluate(other)
        if self.reading.is_real_size(node):
            a = self.evaluate(node.arguments[0])
            size = a and self.roots.absolute(a, node)
            if node.name == "Abs" or not a:
                return size
            return self.opaque(node) if self._may_vanish(a, node.arguments[0]) else size / a
        is_combined = is_builtin(node, "log") and self.key(node) not in self._variables
        if is_combined and (combination := self._logarithms.combination(node)) is not None:
            return self.evaluate(combination)
        return self.transcendental(node)

    def _may_vanish(self, a: Function, written: Expr) -> bool:
        return signs.may_vanish(self.resolved(written)) and signs.may_vanish(self.roots.factored(a))

    def transcendental(self, node: Expr) -> Function:
        exponential = None if self.ground.prime else recognise(node, self.forms)
        return self._exponentials.value(exponential) if exponential else self.variable(node)

    def unsupported(self, node: Expr) -> NotAlgebraicError:
        steps = [step.letter for step in self.field.steps if is_lettered(step)]
        names = ", ".join([*self.ground.variables, *steps])
        is_namesake = isinstance(node, Symbol) and node.name in self.ground.variables
        reason = "namesake has other assumptions" if is_namesake else f"names are {names}"
        return NotAlgebraicError(
            f"{quoted(node)} does not lie in {self.field}, whose {reason}. "
            "field_of finds a field that holds it."
        )


def _is_same_root(first: Extension, second: Extension) -> bool:
    """For two steps with one polynomial. Where no formula picks the root, the name must."""
    if closed_form(first) is None:
        return first.name == second.name or first.letter == second.letter
    return not isinstance(first.meaning, Call) and not isinstance(second.meaning, Call)
