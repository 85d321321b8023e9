"""Circular and hyperbolic functions from a cosine and a sine, in any field."""

from collections.abc import Callable
from typing import TypeAlias

from quadext.errors import DivisionByZeroError
from quadext.expressions.tree import Expr
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.reading.evaluator import quoted

Pair: TypeAlias = tuple[Element[V], Element[V]]
"""A cosine and a sine, or the hyperbolic two. For a tangent, any multiple of them will do."""


QUOTIENTS = {
    "cos": (0, None),
    "sin": (1, None),
    "sec": (None, 0),
    "csc": (None, 1),
    "tan": (1, 0),
    "cot": (0, 1),
}
"""Which of the pair stands above the line, and which below."""


def added(a: Pair[V], b: Pair[V], is_circular: bool = True) -> Pair[V]:
    """The pair at the sum of two angles."""
    sines = a[1] * b[1]
    return a[0] * b[0] + (-sines if is_circular else sines), a[1] * b[0] + a[0] * b[1]


def quotient(node: Expr, name: str, member: Callable[[int], Element[V]]) -> Element[V]:
    """The function `name`, which `node` calls. `member` gives the cosine at 0 and the sine at 1."""
    above, below = QUOTIENTS[name]
    if below is None:
        return member(above or 0)
    numerator = 1 if above is None else member(above)
    if not (denominator := member(below)):
        raise DivisionByZeroError(f"Division by zero: {quoted(node)} is infinite.")
    return numerator / denominator
