"""The variables and the steps that some entries need."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress

from quadext import limits
from quadext.discovery.evaluation import quoted
from quadext.discovery.functions.evaluator import FunctionEvaluator, MoreNumbers
from quadext.discovery.functions.exponentials import Exponential, choose_variables, recognise
from quadext.discovery.functions.forms import HALF_TURN, E, is_builtin
from quadext.discovery.functions.reading import Logarithms, Reading, rewritten
from quadext.discovery.numbers import NotAlgebraicError, NumberEvaluator, rational_value
from quadext.errors import FieldMismatchError, QuadextError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.printing import render
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Symbol
from quadext.fields.element import Element
from quadext.fields.extension import Extension, checked_extension
from quadext.fields.field import Field
from quadext.fields.functions.constants import constants_of, with_numbers
from quadext.fields.functions.ground import FunctionGround, shared_ground
from quadext.fields.functions.symbols import assumes, is_free
from quadext.fields.monomials import generator_expression
from quadext.fields.numbers.rationals import QQ


class _Survey:
    """Everything in some expressions that is not built from other things by arithmetic."""

    def __init__(self, reading: Reading, numbers: NumberEvaluator) -> None:
        self.reading, self.numbers = reading, numbers
        self.others: dict[Hashable, Expr] = {}
        self.logarithms: list[Call] = []
        self.exponentials: list[Exponential] = []
        self._seen: dict[int, Expr] = {}

    def visit(self, node: Expr) -> None:
        if isinstance(node, Number) or id(node) in self._seen:
            return
        self._seen[id(node)] = node
        if self.reading.is_numeric(node):
            try:
                self.numbers.evaluate(node)
            except NotAlgebraicError:
                pass
            except QuadextError:
                return  # The evaluator meets it again, where the entry's place is known.
            else:
                return
        for part in self._parts(node):
            self.visit(part)

    def _parts(self, node: Expr) -> Sequence[Expr]:
        """What the value of `node` is worked out from. It notes a node that needs a variable."""
        reading = self.reading
        if isinstance(node, Symbol):
            if node.name in reading.letters or assumes(node, "zero"):
                return ()
        elif isinstance(node, Power):
            is_exp = isinstance(node.base, Symbol) and reading.resolve(node.base) == E
            is_plain = isinstance(node.exponent, Number)
            if not is_exp and (is_plain or rational_value(node.exponent) is not None):
                return (node.base,)
        elif isinstance(node, Call):
            if (other := rewritten(node)) is not None:
                return (other,)
            if reading.is_real_size(node):
                return node.arguments
        else:
            return reading.factors(node) if isinstance(node, Product) else node.terms  # type: ignore[union-attr]
        node = reading.resolved(node)
        if isinstance(node, Call) and is_builtin(node, "log"):
            self.logarithms.append(node)
        elif (exponential := recognise(node, reading.forms)) is not None:
            self.exponentials.append(exponential)
            return [reading.forms.logarithms[m[0][0]] for m in exponential.offset if m != HALF_TURN]
        else:
            self.others.setdefault(reading.key(node), node)
        return ()

    def variables(self, kept: Sequence[Expr]) -> tuple[Expr, ...]:
        forms = self.reading.forms

        def simplicity(node: Call) -> tuple[object, ...]:
            form = forms.of(node)
            return node not in kept, len(form), sum(map(abs, form.values())), render(node)

        logarithms = Logarithms(self.reading, sorted(self.logarithms, key=simplicity))
        if any(HALF_TURN in forms.of(node) for node in self.logarithms):
            self.visit(tree.PI)
        return (
            *sorted(self.others.values(), key=_alphabetical),
            *logarithms.variables,
            *choose_variables(self.exponentials, forms, kept),
        )


def _alphabetical(node: Expr) -> tuple[object, ...]:
    """Constants, symbols and then functions, with R2 before R10."""
    text = node.name if isinstance(node, Symbol) else render(node, "sympy")
    words = [(len(w), w) if w.isdecimal() else (0, w) for w in re.split("([0-9]+)", text)]
    facts = getattr(getattr(node, "source", None), "assumptions0", None)
    tie = sorted(facts.items()) if isinstance(facts, dict) else []
    return not isinstance(node, Symbol), is_free(node), words, tie


def evaluator_for(cells: Sequence[Expr | Element], start: Field) -> FunctionEvaluator:
    """An evaluator whose field holds `start` and every cell."""
    prime = start.characteristic
    fields = list(dict.fromkeys([start, *(c.field for c in cells if isinstance(c, Element))]))
    if other := next((f for f in fields if f.characteristic != prime), None):
        raise FieldMismatchError(f"No field holds both {start} and {other}.")
    towers = [field for field in fields if field.ground != QQ]
    grounds = [f.ground for f in towers if isinstance(f.ground, FunctionGround)]
    kept = [generator for ground in grounds for generator in ground.generators]
    steps = list(dict.fromkeys(step for field in towers for step in _function_steps(field)))
    named = [step for step in steps if generator_expression(step) == Symbol(step.letter)]
    numbers = _numbers_of(fields)
    trees = [*kept, *(generator_expression(step) for step in steps if step not in named)]
    trees += [cell for cell in cells if not isinstance(cell, Element)]
    letters = {step.letter for step in named} | {s.name for s in numbers.field.steps if s.name}
    survey = _Survey(Reading(trees, letters), numbers)
    with suppress(QuadextError):
        numbers.prepare([] if prime else trees)
    for node in trees:
        survey.visit(node)
    variables = survey.variables(kept) or (tree.PI,)
    limits.check("polynomial_terms", len(variables) ** 2, "The number of symbols, squared,")
    if prime and (function := next((v for v in variables if not is_free(v)), None)):
        raise UnsupportedEntryError(f"{quoted(function)} has no meaning over GF({prime}).")
    ground = shared_ground(prime, variables)
    while True:
        evaluator = FunctionEvaluator(with_numbers(ground, QQ if prime else numbers.field), numbers)
        with suppress(MoreNumbers):
            for step in steps:
                _rebuild(evaluator, step, step in named)
            # An error is left for the caller's own pass, which knows the place of each entry.
            with suppress(QuadextError):
                for cell in cells:
                    (evaluator.absorb if isinstance(cell, Element) else evaluator.evaluate)(cell)  # type: ignore[arg-type]
            return evaluator


def _function_steps(field: Field) -> list[Extension]:
    numbers = () if field.characteristic else constants_of(field).levels
    return [step for level, step in enumerate(field.steps) if level not in numbers]


def _numbers_of(fields: Sequence[Field]) -> NumberEvaluator:
    if fields[0].characteristic:
        return NumberEvaluator(QQ)
    first, *others = (f if f.ground == QQ else constants_of(f).numbers for f in fields)
    numbers = NumberEvaluator(first)
    for field in others:
        for generator in field.gens:
            numbers.absorb(generator)
    return numbers


def _rebuild(evaluator: FunctionEvaluator, step: Extension, is_named: bool) -> None:
    """Put a step of another tower on top of this one, unless it is there."""
    if not is_named and not step.characteristic:
        evaluator.evaluate(generator_expression(step))
    elif step.gen not in evaluator.field:
        terms = [evaluator.field(evaluator.evaluate(c.expression())) for c in step.polynomial_terms]
        evaluator.extend(
            checked_extension(evaluator.field, terms, step.letter if is_named else None)
        )
