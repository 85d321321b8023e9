"""The node that each operator and function stands for."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from quadext.errors import ParseError
from quadext.expressions import names
from quadext.expressions.tree import (
    IMAGINARY_UNIT,
    MINUS_ONE,
    Call,
    Expr,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    number,
)
from quadext.formats.source import shown

_ARGUMENT_COUNTS = {
    **dict.fromkeys(("sqrt", "cbrt", "real_cbrt", "number", *names.FUNCTIONS), (1,)),
    **dict.fromkeys(("root", "real_root", "power", "complex", "subscript", "CRootOf"), (2,)),
    **dict.fromkeys(("quotient", "log"), (1, 2)),
}


def is_integer(node: Expr) -> bool:
    return isinstance(node, Number) and not node.digits and node.value.q == 1


def negated(node: Expr) -> Expr:
    if isinstance(node, Number) and not node.digits:
        return Number(-node.value)
    if not isinstance(node, Product):
        return Product((MINUS_ONE, node))
    first, *rest = node.factors
    if isinstance(first, Number) and not first.digits:
        return Product((Number(-first.value), *rest))
    return Product((MINUS_ONE, first, *rest))


def fraction(above: Expr, below: Expr) -> Number | None:
    """The quotient as a literal, if it is in lowest terms: 7/7 must still fail in GF(7)."""
    if not (isinstance(above, Number) and isinstance(below, Number)):
        return None
    if not (is_integer(above) and is_integer(below)) or not below.value:
        return None
    value = above.value / below.value
    return Number(value) if value.q == below.value else None


def quotient(above: Expr, below: Expr) -> Expr:
    return fraction(above, below) or Product((above, Power(below, MINUS_ONE)))


def root(radicand: Expr, index: Expr) -> Expr:
    return Power(radicand, quotient(number(1), index))


def _wrong_count(written: str, meaning: str, given: int) -> str | None:
    counts = _ARGUMENT_COUNTS.get(meaning)
    if given and (not counts or given in counts):
        return None
    needed = " or ".join(map(str, counts)) if counts else "1 or more"
    return f"{written} takes {needed} argument{'' if counts == (1,) else 's'}, not {given}."


def malformed(call: Call) -> str | None:
    """The complaint, if a call names a known function with the wrong number of arguments."""
    is_known = names.read_function(call.name) == call.name
    return _wrong_count(call.name, call.name, len(call.arguments)) if is_known else None


def applied(written: str, arguments: Sequence[Expr], fail: Callable[[str], ParseError]) -> Expr:
    """The node for a function as some system spells it. An unknown one keeps its name."""
    meaning = names.CONSTRUCTORS.get(written.lower()) or names.read_function(written)
    if meaning is None:
        call = Call(written, tuple(arguments))
        if names.is_unknown_number(call):
            raise fail(
                f"{shown(written)} is not a function that quadext knows. A square root is "
                'sqrt(2), and an arbitrary function is f(2) or Function("name")(2).'
            )
        return call
    if meaning == "residue":
        raise fail(
            f"{written} is not read. Write the plain entries, and name their field with "
            "field=GF(7) (--field 'GF(7)')."
        )
    if complaint := _wrong_count(written, meaning, len(arguments)):
        raise fail(complaint)
    first, last = arguments[0], arguments[-1]
    match meaning:
        case "sqrt" | "cbrt":
            return root(first, number(2 if meaning == "sqrt" else 3))
        case "root":
            return root(first, last)
        case "real_cbrt" | "real_root":
            return _real_root(first, number(3) if meaning == "real_cbrt" else last, fail)
        case "power":
            return Power(first, last)
        case "quotient" | "number":
            return quotient(first, last) if len(arguments) == 2 else first
        case "complex":
            return Sum((first, Product((last, IMAGINARY_UNIT))))
        case "sum" | "product":
            return (Sum if meaning == "sum" else Product)(tuple(arguments))
        case "subscript":
            if isinstance(first, Symbol) and isinstance(last, Number) and is_integer(last):
                return Symbol(f"{first.name}_{last.value}")
            raise fail(f"{written} takes a name and an integer.")
        case "log" if len(arguments) == 2:
            # Mathematica puts the base first.
            value, base = (last, first) if written == "Log" else (first, last)
            return Call("log", (value, base))
    return Call(meaning, tuple(arguments))


def _real_root(radicand: Expr, index: Expr, fail: Callable[[str], ParseError]) -> Expr:
    if isinstance(radicand, Number) and isinstance(index, Number) and is_integer(index):
        if radicand.value >= 0:
            return root(radicand, index)
        if index.value.p % 2:
            return negated(root(negated(radicand), index))
    raise fail(
        "A real root is read only of a rational number that has one. "
        "Write x^(1/n) for the principal root."
    )
