"""Checks on what a saved file says that its generators and variables stand for.

Results are printed in those terms, so a false claim would show false results.
"""

from __future__ import annotations

from collections.abc import Sequence

from quadext.discovery import entries
from quadext.discovery.functions.forms import is_builtin
from quadext.errors import ParseError
from quadext.expressions.tree import Call, Expr, Number, Power, Symbol, walk
from quadext.fields.element import Element
from quadext.fields.extension import Extension, extension
from quadext.fields.field import Field
from quadext.fields.functions import ground_from_data
from quadext.fields.functions.closed_forms import with_steps
from quadext.fields.functions.constants import number_step
from quadext.fields.functions.ground import FunctionGround
from quadext.fields.functions.storage import tree_from
from quadext.fields.functions.symbols import is_free
from quadext.formats.grammar.operations import malformed
from quadext.formats.storage.nodes import Node


def _values(trees: Sequence[Expr], start: Field | None = None) -> list[Element]:
    for node in walk(trees):
        if isinstance(node, Call) and (complaint := malformed(node)):
            raise ParseError(complaint)
    return entries.discover([entries.Table.of_scalars(trees)], start, is_bound=True)[0].elements()


def interpreted(plain: Extension, root: int, node: Node) -> Extension:
    """The step with its choice of root, and with any meaning that `node` gives it."""
    with node.blamed():
        (number_step(plain) or plain).ground.check_root(plain.step_degree, root)
        meaning = tree_from(node["meaning"].value) if "meaning" in node else None
    step = extension(plain.base, plain.polynomial_terms[:-1], plain.name, root, meaning)
    if meaning is not None:
        _check_meaning(step, node["meaning"])
    return step


def _check_meaning(step: Extension, node: Node) -> None:
    assert step.meaning is not None
    with node.blamed():
        if (number := number_step(step)) is not None:
            is_true = _values([step.meaning]) == [number.gen]
        elif step.ground.is_finite:
            is_true = False
        else:
            (value,) = _values([with_steps(step.meaning, step.base)], step.base)
            terms = enumerate(step.polynomial_terms)
            is_true = not sum(value.field(c) * value**k for k, c in terms)
    if not is_true:
        node.fail("is not the value of the generator")


def _roots(variables: Sequence[Expr]) -> int:
    """A root is a variable only where no step would do."""
    exponents = (v.exponent for v in variables if isinstance(v, Power) and v.base != Symbol("E"))
    return sum(isinstance(exponent, Number) for exponent in exponents)


def function_ground(node: Node) -> FunctionGround:
    """With variables that are independent, since exp(x) beside exp(2x) would hide a zero."""
    with node.blamed():
        ground = ground_from_data(node.value)
    # Old files have conjugate(x + y) beside conjugate(x), and a zero that this hides is refused.
    generators = [g for g in ground.generators if not is_builtin(g, "conjugate")]
    if not all(isinstance(g, Symbol) and is_free(g) for g in generators):
        with node["variables"].blamed():
            found = _values(generators)[0].field
        variables = found.ground.generators
        if len(variables) < len(generators) or _roots(variables) < _roots(generators):
            node["variables"].fail("must be algebraically independent")
    return ground
