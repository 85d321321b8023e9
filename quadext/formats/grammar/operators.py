"""The node that each operator and function stands for."""

from collections.abc import Sequence
from typing import TypeGuard

from quadext.expressions import names, special_functions, sympy_objects
from quadext.expressions.special_functions import MATHEMATICA, PARI, SYMPY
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
    rewriter,
)
from quadext.formats.grammar.tokens import Written
from quadext.formats.source import Place, shown

_ARGUMENT_COUNTS = {
    **dict.fromkeys(("sqrt", "cbrt", "real_cbrt", "number", *names.FUNCTIONS), (1,)),
    **dict.fromkeys(("root", "real_root", "power", "complex", "subscript", "CRootOf"), (2,)),
    **dict.fromkeys(("quotient", "log"), (1, 2)),
}
# They differ only where the last argument is negative, and SymPy prints its own functions so.
_NEAR_SYNONYMS = {("Zeta", 2): "HurwitzZeta", ("LerchPhi", 3): "HurwitzLerchPhi"}
_COUNTS = ("binomial", "factorial", "factorial2", "subfactorial")


def is_integer(node: Expr) -> TypeGuard[Number]:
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


def _as_written(node: Expr) -> Expr:
    is_open = isinstance(node, Symbol) and isinstance(node.source, Written)
    return Symbol(node.name) if isinstance(node, Symbol) and is_open else node


def checked(name: str, arguments: Sequence[Expr], place: Place) -> Call:
    """A call under SymPy's name. With other arguments than SymPy's, a letter is the user's own."""
    call, count = Call(name, tuple(arguments)), len(arguments)
    if complaint := malformed(call) if count else _wrong_count(name, name, 0):
        raise place.error(complaint)
    if name == "CRootOf":  # Its letter is its own, whatever that means in the rest of the text.
        return Call(name, tuple(map(rewriter(_as_written), call.arguments)))
    if names.read_function(name) or (known := sympy_objects.sympy_function(name)) is None:
        return call
    if count in known.nargs and (name, count) != ("beta", 1):
        return call
    if len(name) <= 2 or names.split_letter(name):
        return sympy_objects.users_call(name, call.arguments)
    raise place.error(f"{name} does not take {count} argument{'' if count == 1 else 's'}.")


def _special(written: str, arguments: Sequence[Expr], is_square: bool, place: Place) -> Call | None:
    """A function of Mathematica's, if the brackets are square, or else of PARI's."""
    system = MATHEMATICA if is_square else PARI
    written = _NEAR_SYNONYMS.get((written, len(arguments)), written) if is_square else written
    if call := special_functions.translated(written, arguments, system, SYMPY):
        # These would stand for an integer without being equal to it.
        if is_square and call.name in _COUNTS and all(map(is_integer, arguments)):
            raise place.error(
                f"{written} is not a function that quadext works out. Write its value."
            )
        return call
    is_listed = written in special_functions.names_in(system)
    if is_square and is_listed and not names.read_function(written):
        raise place.error(f"{written} is not read with these arguments.")
    return None


def applied(written: str, arguments: Sequence[Expr], is_square: bool, place: Place) -> Expr:
    """The node for a function as some system spells it. An unknown one keeps its name."""
    if special := _special(written, arguments, is_square, place):
        return special
    meaning = names.CONSTRUCTORS.get(written.lower()) or names.read_function(written)
    if is_square and written in ("Hold", "HoldForm"):
        meaning = "number"
    if meaning is None:
        if names.is_unknown_number(Call(written, tuple(arguments))):
            raise place.error(
                f"{shown(written)} is not a function that quadext knows. A square root is "
                'sqrt(2), and an arbitrary function is f(2) or Function("name")(2).'
            )
        return checked(written, arguments, place)
    if meaning == "residue":
        raise place.error(
            f"{written} is not read. Write the plain entries, and name their field with "
            "field=GF(7) (--field 'GF(7)')."
        )
    if complaint := _wrong_count(written, meaning, len(arguments)):
        raise place.error(complaint)
    first, last = arguments[0], arguments[-1]
    match meaning:
        case "sqrt" | "cbrt":
            return root(first, number(2 if meaning == "sqrt" else 3))
        case "root":
            return root(first, last)
        case "real_cbrt" | "real_root":
            return _real_root(first, number(3) if meaning == "real_cbrt" else last, place)
        case "power":
            return Power(first, last)
        case "quotient" | "number":
            return quotient(first, last) if len(arguments) == 2 else first
        case "complex":
            return Sum((first, Product((last, IMAGINARY_UNIT))))
        case "sum" | "product":
            return (Sum if meaning == "sum" else Product)(tuple(arguments))
        case "subscript":
            if isinstance(first, Symbol) and is_integer(last):
                return Symbol(f"{first.name}_{last.value}")
            raise place.error(f"{written} takes a name and an integer.")
        case "log" if len(arguments) == 2:
            # Mathematica puts the base first.
            value, base = (last, first) if written == "Log" else (first, last)
            return Call("log", (value, base))
    return checked(meaning, arguments, place)


def _real_root(radicand: Expr, index: Expr, place: Place) -> Expr:
    if isinstance(radicand, Number) and is_integer(index):
        if radicand.value >= 0:
            return root(radicand, index)
        if index.value.p % 2:
            return negated(root(negated(radicand), index))
    raise place.error(
        "A real root is read only of a rational number that has one. "
        "Write x^(1/n) for the principal root."
    )
