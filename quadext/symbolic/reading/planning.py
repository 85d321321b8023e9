"""The variables and the steps that some entries need."""

import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.algebraic.reading.evaluator import NumberEvaluator
from quadext.errors import FieldMismatchError, QuadextError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.printing import render
from quadext.expressions.symbols import assumes, indexing_of, is_free
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Symbol
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression, is_lettered
from quadext.fields.reading.entries import Cell
from quadext.fields.reading.evaluator import NotAlgebraicError, quoted
from quadext.fields.step_symbols import step_of, step_symbol, with_steps
from quadext.symbolic.aliases import Tower
from quadext.symbolic.constants import with_numbers
from quadext.symbolic.reading.evaluator import FunctionEvaluator, MoreNumbers, MoreVariables
from quadext.symbolic.reading.expanded_forms import HALF_TURN, E, is_builtin
from quadext.symbolic.reading.exponentials import Exponential, choose_variables, recognise
from quadext.symbolic.reading.interpretation import Logarithms, Reading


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
            if step_of(node) or assumes(node, "zero"):
                return ()
        elif isinstance(node, Power):
            if node.base != E and (self.numbers.rational(node.exponent) is not None):
                return (node.base,)
        elif isinstance(node, Call):
            if (other := reading.rewritten(node)) is not None:
                return (other,)
            if reading.is_real_size(node):
                return node.arguments
        else:
            return reading.factors(node) if isinstance(node, Product) else tree.children(node)
        node = reading.resolved(node)
        if step := next(filter(None, map(step_of, tree.walk([node]))), None):
            raise UnsupportedEntryError(
                f"{quoted(node)} has no one value, since nothing says which root of its "
                f"polynomial {step.letter} is."
            )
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


def planned(
    cells: Sequence[Cell], start: Field, ground_for: Callable[[int, tuple[Expr, ...]], Tower]
) -> FunctionEvaluator:
    """An evaluator whose field holds `start` and every cell, on a ground from `ground_for`."""
    prime = start.characteristic
    fields = list(dict.fromkeys([start, *(c.field for c in cells if isinstance(c, Element))]))
    if other := next((f for f in fields if f.characteristic != prime), None):
        raise FieldMismatchError(f"No field holds both {start} and {other}.")
    kept = [with_steps(g, field) for field in fields for g in field.ground.generators]
    steps = dict.fromkeys(s for f in fields for s in f.steps if not f.ground.number_step(s))
    generators = list(map(_portable_generator, steps))
    numbers = _numbers_of(fields)
    trees = [*kept, *generators, *(cell for cell in cells if not isinstance(cell, Element))]
    survey = _Survey(Reading(trees), numbers)
    with suppress(QuadextError):
        numbers.prepare([] if prime else trees)
    for node in trees:
        survey.visit(node)
    variables = survey.variables(list(map(survey.reading.resolved, kept))) or (tree.PI,)
    limits.check("polynomial_terms", len(variables) ** 2, "The number of symbols, squared,")
    if prime and (function := next((v for v in variables if not is_free(v)), None)):
        raise UnsupportedEntryError(f"{quoted(function)} has no meaning over GF({prime}).")
    _refuse_doubtful_indices(variables)
    while True:
        ground = ground_for(prime, variables)
        evaluator = FunctionEvaluator(with_numbers(ground, QQ if prime else numbers.field), numbers)
        try:
            for node in *generators, *kept:
                evaluator.evaluate(node)
            # An error is left for the caller's own pass, which knows the place of each entry.
            with suppress(QuadextError):
                for cell in cells:
                    if isinstance(cell, Element):
                        evaluator.absorb(cell)
                    else:
                        evaluator.evaluate(cell)
        except MoreNumbers:
            continue
        except MoreVariables as missing:
            variables = (*variables, missing.node)
        else:
            return evaluator


def _portable_generator(step: Extension) -> Expr:
    """A step with a letter is copied as it is, and any other is found from what it stands for."""
    if is_lettered(step) or step.characteristic:
        return step_symbol(step)
    return with_steps(generator_expression(step), step.base)


def _numbers_of(fields: Sequence[Field]) -> NumberEvaluator:
    """An evaluator that holds the number field inside each of the fields."""
    steps = (filter(None, map(f.ground.number_step, reversed(f.steps))) for f in fields)
    first, *others = (next(top_down, QQ) for top_down in steps)
    numbers = NumberEvaluator(first)
    for field in others:
        numbers.include(field)
    return numbers


def _refuse_doubtful_indices(variables: Sequence[Expr]) -> None:
    """``A[i]`` and ``A[j]`` are two unknowns, but ``A[Mod(i, 2)]`` is ``A[0]`` or ``A[1]``."""
    nodes = {node for node in tree.walk(variables) if isinstance(node, Symbol)}
    items = [(node, indexing) for node in nodes if (indexing := indexing_of(node))]
    for node, (base, is_polynomial) in items:
        if not is_polynomial and sum(other == base for _, (other, _) in items) > 1:
            raise UnsupportedEntryError(
                f"{node.name} may be the same as another item of {base}, since its index is not a "
                "polynomial. Put a symbol in place of the index."
            )
