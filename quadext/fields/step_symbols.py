"""Generators in a tree by what they are, and not by their letters.

A letter means something in one field alone. A tree that leaves its field has each letter
replaced by a *step symbol*, whose source is the step itself.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.tree import Expr, Symbol
from quadext.fields.monomials import generator_expression, is_lettered

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field


class _StepSymbol(Symbol):
    __slots__ = ()
    source: Extension


def step_symbol(step: Extension) -> Symbol:
    return _StepSymbol(step.letter, step.ground.number_step(step) or step)


def step_of(node: Expr) -> Extension | None:
    return node.source if isinstance(node, _StepSymbol) else None


def letter_replacer(field: Field, value: Callable[[Extension], Expr]) -> Callable[[Expr], Expr]:
    """For the trees that `field` itself writes: puts `value` in place of each step's letter."""
    plain = {Symbol(s.letter): s for s in field.steps if s.letter not in CONSTANTS}
    steps = plain | {generator_expression(s): s for s in field.steps if is_lettered(s)}
    return tree.rewriter(lambda n: value(steps[n]) if isinstance(n, Symbol) and n in steps else n)


def with_steps(expr: Expr, field: Field) -> Expr:
    """A tree that `field` wrote, so that it means the same anywhere."""
    return letter_replacer(field, step_symbol)(expr) if field.steps else expr


def portable(a: Element) -> Expr:
    return with_steps(a.expression(), a.field)
