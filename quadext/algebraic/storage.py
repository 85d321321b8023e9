"""Which complex number a generator is: written out for other readers, and checked on loading."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import acb, arb, fmpq

from quadext.algebraic.element import NumberElement
from quadext.expressions import balls
from quadext.expressions.patterns import regex
from quadext.fields.extension import Extension

if TYPE_CHECKING:
    from quadext.formats.json_nodes import Node

_DECIMAL = regex(r"-?[0-9]{1,60}(?:\.[0-9]{1,60})?(?:e[-+]?[0-9]{1,12})?")
_AGREEING_DIGITS = 12
_QUICK_DEGREE = 64


def _enclosure(step: Extension[fmpq], digits: int) -> acb:
    generator = step.gen
    assert isinstance(generator, NumberElement)
    return generator.enclosure(digits + 5)


def approximation(step: Extension[fmpq], digits: int) -> tuple[str, str] | None:
    if any(s.step_degree > 2 and s.degree > _QUICK_DEGREE for s in step.steps):
        return None
    z = _enclosure(step, digits)
    with balls.working_precision(4 * digits + 64):
        negligible = abs(z) / arb(10) ** digits
        real, imaginary = (
            "0" if abs(part) < negligible else part.mid().str(digits, radius=False)
            for part in (z.real, z.imag)
        )
    return real, imaginary


def check_approximation(step: Extension[fmpq], node: Node) -> None:
    """The index alone decides which root is meant. A value that contradicts it shows damage."""
    parts = [part.text() for part in node.items(2)]
    if not all(map(_DECIMAL.fullmatch, parts)):
        node.fail('must be two decimals, as in ["1.4142135623730950488", "0"]')
    z = _enclosure(step, _AGREEING_DIGITS + 8)
    with balls.working_precision(128):
        agrees = abs(z - acb(*map(arb, parts))) < abs(z) / arb(10) ** _AGREEING_DIGITS
    if not agrees:
        node.fail(f"is not near root {step.root} of the polynomial")
