"""Where two fields meet: a field that holds both, and the elements of one in the other."""

from __future__ import annotations

from functools import lru_cache

from quadext.algebraic.ground import QQ
from quadext.algebraic.reading.evaluator import NumberEvaluator
from quadext.errors import LimitError, QuadextError
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.reading.binding import warn_of_namesakes
from quadext.limits import bounded_depth
from quadext.symbolic.reading.evaluator import FunctionEvaluator
from quadext.symbolic.reading.planning import evaluator_for


def joined(first: Field, second: Field) -> Field:
    """For two number fields, or two of one characteristic of which one has symbols."""
    field = _joined(first, second)
    warn_of_namesakes(field, [first, second])
    return field


@lru_cache(maxsize=256)
@unobserved()
def _joined(first: Field, second: Field) -> Field:
    if first.ground == second.ground == QQ:
        numbers = NumberEvaluator(first)
        numbers.include(second)
        return numbers.field
    with bounded_depth():
        return evaluator_for([second.one], first).field


@unobserved()
def find(a: Element, field: Field) -> Element | None:
    """`a` in a field with symbols, if it is proved to lie there."""
    try:
        with bounded_depth():
            return field(FunctionEvaluator(field).carried(a))
    except LimitError:
        raise
    except QuadextError:
        return None
