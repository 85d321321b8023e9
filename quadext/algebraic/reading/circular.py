"""Circular functions of a rational combination of π and arcs, such as ``cos(atan(1/2)/2)``.

SymPy itself writes the real and imaginary parts of a complex root in that form.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from quadext.algebraic import embeddings
from quadext.errors import DivisionByZeroError
from quadext.expressions import tree
from quadext.expressions.tree import Call, Expr, Product, Sum
from quadext.fields.angles import Pair, added, quotient
from quadext.fields.arithmetic import repeated_product
from quadext.fields.element import Element
from quadext.fields.reading.evaluator import quoted

if TYPE_CHECKING:
    from quadext.algebraic.reading.evaluator import NumberEvaluator


_ARCS = {"atan": 1, "acot": 1, "asin": 1, "acos": 1, "arg": 1, "atan2": 2}
"""With the number of arguments. Each has its values in (−π, π]."""


def evaluate(numbers: NumberEvaluator, node: Call) -> Element[fmpq]:
    """One of `QUOTIENTS`, or exp."""
    terms = _combination(numbers, node.arguments[0])
    if terms and node.name == "exp":
        terms = {angle: a / numbers.rational_sqrt(fmpq(-1)) for angle, a in terms.items()}
    if terms is None or any(any(a.values[1:]) for a in terms.values()):
        raise numbers.unsupported(node)
    multiple = terms.pop(tree.PI, numbers.ground.zero).values[0]
    angles, point = numbers.angles, None
    for arc, a in terms.items():
        assert isinstance(arc, Call)
        point = added(
            point or (angles.cos(multiple), angles.sin(multiple)),
            _multiplied(numbers, _arc(numbers, arc), a.values[0]),
        )
    if node.name == "exp":
        return _on_circle(numbers, point) if point else angles.exp(multiple)
    return quotient(
        node, node.name, lambda k: point[k] if point else (angles.cos, angles.sin)[k](multiple)
    )


def _is_angle(node: Expr) -> bool:
    return node == tree.PI or (
        isinstance(node, Call) and _ARCS.get(node.name) == len(node.arguments)
    )


def _combination(numbers: NumberEvaluator, node: Expr) -> dict[Expr, Element[fmpq]] | None:
    """The algebraic coefficient of π and of each arc, if `node` is plainly their sum."""
    if _is_angle(node):
        return {node: numbers.ground.one}
    with_angles = [c for c in tree.children(node) if any(map(_is_angle, tree.walk([c])))]
    if not with_angles:
        return None if numbers.evaluate(node) else {}
    if isinstance(node, Sum):
        total: dict[Expr, Element[fmpq]] = {}
        for term in node.terms:
            if (found := _combination(numbers, term)) is None:
                return None
            total |= {angle: a + total.get(angle, 0) for angle, a in found.items()}
        return total
    if not isinstance(node, Product) or len(with_angles) > 1:
        return None
    inner = _combination(numbers, with_angles[0])
    others = [numbers.evaluate(factor) for factor in node.factors if factor is not with_angles[0]]
    return inner and {angle: numbers.multiplied([a, *others]) for angle, a in inner.items()}


def _arc(numbers: NumberEvaluator, node: Call) -> Pair[fmpq]:
    values = [numbers.evaluate(argument) for argument in node.arguments]
    a = values[0]
    if node.name == "arg":
        x, y = (numbers.complex_part(name, a) for name in ("re", "im"))
    elif not all(map(embeddings.is_real, values)):
        raise numbers.unsupported(node)
    elif node.name in ("asin", "acos"):
        if embeddings.sign(1 - a * a) < 0:
            raise numbers.unsupported(node)
        other = numbers.root(1 - a * a, 2)
        return (other, a) if node.name == "asin" else (a, other)
    elif node.name == "acot":
        x, y = (numbers.ground.one, 1 / a) if a else (a, numbers.ground.one)
    else:
        x, y = values[1] if node.name == "atan2" else numbers.ground.one, a
    if not x and not y:
        raise DivisionByZeroError(f"{quoted(node)} is the angle of 0, which has none.")
    length = numbers.root((x * x + y * y).narrowed(), 2)
    return x / length, y / length


def _on_circle(numbers: NumberEvaluator, point: Pair[fmpq]) -> Element[fmpq]:
    return point[0] + numbers.rational_sqrt(fmpq(-1)) * point[1]


def _multiplied(numbers: NumberEvaluator, point: Pair[fmpq], factor: fmpq) -> Pair[fmpq]:
    """The point at `factor` times an angle in (−π, π]. Halving needs only real square roots."""
    (cosine, sine), divisor = point, int(factor.q)
    while divisor % 2 == 0:
        cosine, divisor = numbers.root(((1 + cosine) / 2).narrowed(), 2), divisor // 2
        sine = sine / (2 * cosine) if cosine else numbers.ground.one
    if divisor > 1:
        z = numbers.principal_root(_on_circle(numbers, (cosine, sine)), divisor)
        cosine, sine = (z + 1 / z) / 2, (z - 1 / z) / (2 * numbers.rational_sqrt(fmpq(-1)))
    numbers.check_power(cosine, int(factor.p))
    if not factor:
        return numbers.ground.one, numbers.ground.zero
    return repeated_product((cosine, sine if factor > 0 else -sine), abs(int(factor.p)), added)
