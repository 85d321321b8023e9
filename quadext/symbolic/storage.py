"""Rational functions and their generators as plain data, and back with every check."""

from __future__ import annotations

import re
from typing import Any

from flint import fmpz

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.errors import ParseError, UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import Letter, is_arbitrary
from quadext.expressions.sympy_objects import is_reserved
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.symbolic.rational_functions import RationalFunction, reduced
from quadext.symbolic.rings import Context, Poly, from_terms

_TERM = re.compile(r"-?[0-9]+( [0-9]{1,18})*")


def encode(value: RationalFunction) -> tuple[str, str]:
    """Each side as its terms, with commas between: a coefficient and then each exponent."""
    above, below = (
        ",".join(" ".join(map(str, (c, *exponents))) for exponents, c in f.terms())
        for f in (value.above, value.below)
    )
    return above, below


def decode(data: Any, context: Context) -> RationalFunction:
    if not isinstance(data, list | tuple) or [type(side) for side in data] != [str, str]:
        raise ParseError(f"A rational function must be a pair of texts, not {data!r:.60}.")
    above, below = (_polynomial(side, context) for side in data)
    if not below:
        raise ParseError("The denominator of a rational function is zero.")
    return reduced(above, below)


def _polynomial(text: str, context: Context) -> Poly:
    terms: dict[tuple[int, ...], fmpz] = {}
    for term in text.split(",") if text else ():
        coefficient, *powers = term.split(" ")
        if not _TERM.fullmatch(term) or len(powers) != context.nvars():
            raise ParseError(
                f"A term must be a coefficient and {context.nvars()} exponents, not {term!r:.60}."
            )
        if not from_terms(context, {(0,) * context.nvars(): fmpz(coefficient)}):
            raise ParseError(f"The coefficient of the term {term!r:.60} is zero.")
        exponents = tuple(map(int, powers))
        limits.check("exponent", max(exponents), "An exponent")
        terms[exponents] = terms.get(exponents, fmpz(0)) + fmpz(coefficient)
    return from_terms(context, terms)


def describe(prime: int, generators: tuple[Expr, ...]) -> dict[str, Any]:
    return {"characteristic": str(fmpz(prime)), "variables": list(map(tree_data, generators))}


def tree_data(node: Expr) -> Any:
    if isinstance(node, Number):
        return {"number": str(node.value)}
    if isinstance(node, Symbol):
        return node.name if node.source is None else {"symbol": node.name, **_origin(node)}
    parts = list(map(tree_data, tree.children(node)))
    if not isinstance(node, Call):
        return {type(node).__name__.lower(): parts}
    data: dict[str, Any] = {"call": node.name, "arguments": parts}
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


def _is_described(node: Call, data: dict[str, Any]) -> bool:
    try:
        return bool(_source(node.name, data) == node.source)
    except ParseError:
        return False


def _origin(node: Symbol) -> dict[str, Any]:
    source: Any = node.source
    if isinstance(source, Letter) or is_constant(node):
        return {"origin": "letter" if isinstance(source, Letter) else "constant"}
    if type(source).__name__ not in ("Symbol", "Dummy"):
        raise UnsupportedEntryError(
            f"{node.name} is SymPy's {type(source).__name__}, which cannot be saved. "
            "Put a Symbol in its place, or use pickle."
        )
    data: dict[str, Any] = {
        "origin": "sympy",
        "assumptions": dict(sorted(source.assumptions0.items())),
    }
    return data | ({"dummy": str(source.dummy_index)} if source.is_Dummy else {})


def read(data: Any) -> tuple[int, tuple[Expr, ...]]:
    """The inverse of `describe`. The characteristic is not yet known to be prime."""
    match data:
        case {"characteristic": str(digits), "variables": list(variables)} if variables:
            if digits.isascii() and digits.isdecimal():
                return int(fmpz(digits)), tuple(map(_variable, variables))
    raise ParseError(f"A function field needs a characteristic and variables, not {data!r:.80}.")


def _variable(data: Any) -> Expr:
    node = tree_from(data)
    if isinstance(node, Number | Sum | Product):
        raise ParseError(f"A variable must be a symbol, a call or a power: {data!r:.80}.")
    return node


def tree_from(data: Any, depth: int = 0) -> Expr:
    limits.check("nesting_depth", depth // 3, "The nesting of a variable")

    def nodes(parts: list[Any]) -> tuple[Expr, ...]:
        return tuple(tree_from(part, depth + 1) for part in parts)

    match data:
        case str(name) if name:
            return Symbol(name)
        case {"number": number}:
            return Number(QQ.decode(number))
        case {"sum": list(parts)} if parts:
            return Sum(nodes(parts))
        case {"product": list(parts)} if parts:
            return Product(nodes(parts))
        case {"power": [base, exponent]}:
            return Power(*nodes([base, exponent]))
        case {"symbol": str(name), "origin": "letter"} if name:
            return Symbol(name, Letter(name))
        case {"symbol": str(name), "origin": str()}:
            return Symbol(name, _source(name, data))
        case {"call": str(name), "arguments": list(parts)} if name:
            return Call(name, nodes(parts), _source(name, data) if "origin" in data else None)
    raise ParseError(f"{data!r:.80} does not describe a variable.")


def _source(name: str, data: dict[str, Any]) -> Any:
    """SymPy's own object, built by its constructor or looked up among its functions."""
    import sympy

    facts, origin = data.get("assumptions", {}), data["origin"]
    try:
        if not all(type(value) is bool and fact in _facts() for fact, value in facts.items()):
            raise ValueError("An assumption must be one of SymPy's, and true or false.")
        if "call" in data and origin == "arbitrary":
            is_marked = is_reserved(name)
            return sympy.Function(name.removesuffix("_") if is_marked else name, **facts)
        if "symbol" in data and origin == "sympy":
            if "dummy" in data:
                return sympy.Dummy(name, dummy_index=int(data["dummy"]), **facts)
            return sympy.Symbol(name, **facts)
    except (AttributeError, TypeError, ValueError) as error:
        raise ParseError(f"The variable {name!r:.40} is badly described. {error}") from None
    found = vars(sympy).get(name)
    if found is sympy.Derivative and "call" in data:
        return found
    if isinstance(found, sympy.FunctionClass if "call" in data else sympy.NumberSymbol):
        return found
    raise ParseError(f"SymPy has no function or constant named {name!r:.40}.")


def _facts() -> frozenset[str]:
    from sympy.core.assumptions import _assume_defined

    return frozenset(_assume_defined)
