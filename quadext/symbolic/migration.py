"""Fields as version 0.1 stored them, where that differs from today's."""

from __future__ import annotations

from collections.abc import Callable

from quadext.expressions import tree
from quadext.expressions.symbols import is_typed
from quadext.expressions.tree import Expr, Symbol
from quadext.fields.extension import Extension, shared_extension
from quadext.fields.field import Field
from quadext.symbolic.closed_forms import closed_form


def spelled_out(step: Extension, ground_for: Callable[[int, tuple[Expr, ...]], Field]) -> Extension:
    """With the generator's value for its letter inside a variable, as in ``exp(a)``.

    A letter there would turn into an unknown in any field that lacks the step.
    """
    form = closed_form(step)

    def change(node: Expr) -> Expr:
        is_letter = isinstance(node, Symbol) and node.name == step.name and is_typed(node)
        return (form or node) if is_letter else node

    generators = tuple(map(tree.rewriter(change), step.ground.generators))
    if generators == step.ground.generators:
        return step
    field: Field = ground_for(step.characteristic, generators)
    for each in step.steps:
        field = step = shared_extension(field, *each.key[1:])
    return step
