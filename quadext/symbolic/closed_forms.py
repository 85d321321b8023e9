"""Generators in a tree by what they are, and not by their letters.

A letter means something in one field alone. A tree that leaves its field has each letter
replaced by a *step symbol*, whose source is the step itself.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from flint import fmpq

from quadext.algebraic.embeddings import as_indexed_root
from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.tree import Call, Expr, Number, Power, Symbol
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression, is_lettered
from quadext.fields.observer import unobserved
from quadext.symbolic.constants import number_step


def step_symbol(step: Extension) -> Symbol:
    return Symbol(step.letter, number_step(step) or step)


def step_of(node: Expr) -> Extension | None:
    source = node.source if isinstance(node, Symbol) else None
    return source if isinstance(source, Extension) else None


def letter_replacer(field: Field, value: Callable[[Extension], Expr]) -> Callable[[Expr], Expr]:
    """For the trees that `field` itself writes: puts `value` in place of each step's letter."""
    steps = {Symbol(s.letter): s for s in field.steps if s.letter not in CONSTANTS}
    steps |= {shown: s for s in field.steps if isinstance(shown := _letter(s), Symbol)}
    return tree.rewriter(lambda n: value(steps[n]) if isinstance(n, Symbol) and n in steps else n)


def _letter(step: Extension) -> Expr | None:
    return generator_expression(step) if is_lettered(step) else None


def with_steps(expr: Expr, field: Field) -> Expr:
    """A tree that `field` wrote, so that it means the same anywhere."""
    return letter_replacer(field, step_symbol)(expr) if field.steps else expr


def portable(a: Element) -> Expr:
    return with_steps(a.expression(), a.field)


def closed(expr: Expr) -> Expr:
    """With its closed form for each step symbol that has one."""
    return tree.rewriter(lambda node: ((s := step_of(node)) and closed_form(s)) or node)(expr)


@lru_cache(maxsize=1024)
@unobserved()
def closed_form(step: Extension) -> Expr | None:
    """The generator in roots and functions, where something says which root it is.

    Nothing does in characteristic p, or for a polynomial such as ``w³ + w + x``.
    """
    if step.characteristic:
        return None
    number = number_step(step)
    step = number or step
    is_root = step.meaning is None or not isinstance(step.meaning, Call)
    written = (step.ground.radical(step) if is_root else None) or step.meaning
    if written is not None:
        return closed(with_steps(written, step.base))
    if step.step_degree > 2:
        return None if number is None else as_indexed_root(number.gen)
    root = Power(closed(portable(step.discriminant)), tree.HALF)
    share = Number(fmpq(-1 if step.root else 1, 2))
    return tree.add([tree.multiply([share, root]), closed(portable(-step.beta / 2))])
