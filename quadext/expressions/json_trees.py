"""Trees as plain data for a saved file, and back with every check."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, cast

from flint import fmpq, fmpz

from quadext import limits
from quadext.errors import ParseError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import Letter, is_arbitrary
from quadext.expressions.sympy_objects import is_assumption, is_reserved
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol

if TYPE_CHECKING:
    import sympy

_FRACTION = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


def rational_from(data: object) -> fmpq:
    match = _FRACTION.fullmatch(data) if isinstance(data, str) else None
    if match is None:
        raise ParseError(f'A rational must be text such as "-3/4", not {data!r:.60}.')
    return fmpq(fmpz(match[1]), fmpz(match[2] or 1))


def tree_data(node: Expr) -> object:
    if isinstance(node, Number):
        return {"number": str(node.value)}
    if isinstance(node, Symbol):
        return node.name if node.source is None else {"symbol": node.name, **_origin(node)}
    parts = list(map(tree_data, tree.children(node)))
    if not isinstance(node, Call):
        return {type(node).__name__.lower(): parts}
    data: dict[str, object] = {"call": node.name, "arguments": parts}
    if node.source is not None:
        data["origin"] = "sympy"
        if node.name != "Derivative" and is_arbitrary(node):
            facts = vars(node.source)["_kwargs"]
            data |= {"origin": "arbitrary", "assumptions": dict(sorted(facts.items()))}
        if not _is_described(node, data):
            raise UnsupportedEntryError(
                f"The function {node.name} is a class of your own, which cannot be saved. "
                "Put a Function in its place, or use pickle."
            )
    return data


def _is_described(node: Call, data: dict[str, object]) -> bool:
    try:
        return bool(_source(node.name, data) == node.source)
    except ParseError:
        return False


def _origin(node: Symbol) -> Mapping[str, object]:
    source: sympy.Symbol = node.source
    if isinstance(source, Letter) or is_constant(node):
        return {"origin": "letter" if isinstance(source, Letter) else "constant"}
    if type(source).__name__ not in ("Symbol", "Dummy"):
        raise UnsupportedEntryError(
            f"{node.name} is SymPy's {type(source).__name__}, which cannot be saved. "
            "Put a Symbol in its place, or use pickle."
        )
    data = {"origin": "sympy", "assumptions": dict(sorted(source.assumptions0.items()))}
    return {**data, "dummy": str(source.dummy_index)} if source.is_Dummy else data


def tree_from(data: object, depth: int = 0) -> Expr:
    limits.check("nesting_depth", depth // 3, "The nesting of a variable")

    def nodes(parts: list[object]) -> tuple[Expr, ...]:
        return tuple(tree_from(part, depth + 1) for part in parts)

    item = cast("Mapping[str, object]", data)  # Wherever a case below takes it for one.
    match data:
        case str(name) if name:
            return Symbol(name)
        case {"number": number}:
            return Number(rational_from(number))
        case {"sum": list(parts)} if parts:
            return Sum(nodes(parts))
        case {"product": list(parts)} if parts:
            return Product(nodes(parts))
        case {"power": [base, exponent]}:
            return Power(*nodes([base, exponent]))
        case {"symbol": str(name), "origin": "letter"} if name:
            return Symbol(name, Letter(name))
        case {"symbol": str(name), "origin": str()}:
            return Symbol(name, _source(name, item))
        case {"call": str(name), "arguments": list(parts)} if name:
            return Call(name, nodes(parts), _source(name, item) if "origin" in item else None)
    raise ParseError(f"{data!r:.80} does not describe a variable.")


def _source(name: str, data: Mapping[str, object]) -> sympy.Basic | sympy.FunctionClass:
    """SymPy's own object, built by its constructor or looked up among its functions."""
    import sympy

    facts, origin = cast("dict[str, bool]", data.get("assumptions", {})), data["origin"]
    try:
        if not all(type(value) is bool and is_assumption(fact) for fact, value in facts.items()):
            raise ValueError("An assumption must be one of SymPy's, and true or false.")
        if "call" in data and origin == "arbitrary":
            is_marked = is_reserved(name)
            return sympy.Function(name.removesuffix("_") if is_marked else name, **facts)
        if "symbol" in data and origin == "sympy":
            if "dummy" in data:
                return sympy.Dummy(name, dummy_index=int(cast(str, data["dummy"])), **facts)
            return sympy.Symbol(name, **facts)
    except (AttributeError, TypeError, ValueError) as error:
        raise ParseError(f"The variable {name!r:.40} is badly described. {error}") from None
    found = vars(sympy).get(name)
    if found is sympy.Derivative and "call" in data:
        return found
    if isinstance(found, sympy.FunctionClass if "call" in data else sympy.NumberSymbol):
        return found
    raise ParseError(f"SymPy has no function or constant named {name!r:.40}.")
