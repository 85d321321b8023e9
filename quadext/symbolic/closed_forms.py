"""The generators of a tower as expressions in roots and functions."""

from functools import lru_cache

from flint import fmpq

from quadext.algebraic.embeddings import as_indexed_root
from quadext.expressions import tree
from quadext.expressions.tree import Call, Expr, Number, Power
from quadext.fields.extension import Extension
from quadext.fields.observer import unobserved
from quadext.fields.step_symbols import portable, step_of, with_steps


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
    number = step.ground.number_step(step)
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
