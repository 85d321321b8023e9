"""What the printers and the grammar need to know of SymPy's own objects.

SymPy is slow to import, so each function here imports it only when it has to.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from quadext.expressions import names
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Symbol, children

if TYPE_CHECKING:
    import sympy


def is_from_sympy(kind: object) -> bool:
    """Whether SymPy itself defines the class."""
    return str(getattr(kind, "__module__", "")).startswith("sympy.")


def is_undefined(function: object) -> bool:
    """Whether it was made by ``Function(name)``."""
    return type(function).__name__ == "UndefinedFunction"


def is_users(call: Call) -> bool:
    """Whether the function is the user's own, whatever its name."""
    if call.source is None:
        return call.name not in ("Derivative", "CRootOf") and not is_sympy_function(call.name)
    return is_undefined(call.source) or not is_from_sympy(call.source)


def own_name(call: Call) -> str:
    """The name that the user gave. In a tree, a user's ``gamma`` is ``gamma_``."""
    return str(getattr(call.source, "__name__", call.name))


def sympy_function(name: str) -> sympy.FunctionClass | None:
    """SymPy's class of this name, or None."""
    if names.split_letter(name) and name not in ("beta", "gamma", "zeta"):
        return None
    import sympy

    found = vars(sympy.functions).get(name)
    return found if isinstance(found, type) else None


def is_sympy_function(name: str) -> bool:
    return name in names.FUNCTIONS or sympy_function(name) is not None


def is_exported(name: str) -> bool:
    """Whether ``from sympy import *`` brings the function."""
    if name in names.FUNCTIONS or name == "CRootOf":
        return True
    import sympy

    return name in sympy.__all__


@cache
def is_taken(name: str) -> bool:
    """Whether text such as ``log10(x)`` or ``floor(x)`` may well mean a known function."""
    import numpy
    import sympy

    modules = (sympy.functions, sympy, numpy, math) if len(name) > 2 else (sympy.functions,)
    spellings = name, name.lower(), name.lower().replace("arc", "a", 1)
    is_known = any(callable(vars(module).get(word)) for module in modules for word in spellings)
    return is_known or name.lower() in ("sgn", "lg", "cosec", "ctg", "tg")


def is_reserved(name: str) -> bool:
    """Whether a call under this name is SymPy's function. A user's namesake gets a ``_``."""
    import sympy

    name = name.rstrip("_")
    return hasattr(sympy.functions, name) or name in ("CRootOf", "Derivative")


def is_misleading(call: Call) -> bool:
    """Whether a function that is the user's own would not be taken for that by its bare name."""
    name = own_name(call)
    return call.source is not None and (is_taken(name) or is_reserved(name))


def users_call(
    name: str, arguments: tuple[Expr, ...], facts: Mapping[str, bool] | None = None
) -> Call:
    """The node of a user's own function, as SymPy's ``Function(name)`` would give it."""
    if not (facts or is_taken(name) or is_reserved(name)):
        return Call(name, arguments)
    mark = "_" if is_reserved(name) else ""
    return Call(name + mark, arguments, undefined_function(name, **facts or {}))


def undefined_function(name: str, /, **facts: bool) -> sympy.FunctionClass:
    import sympy

    return sympy.Function(name, **facts)


def is_assumption(word: str) -> bool:
    from sympy.core.assumptions import _assume_defined

    return word in _assume_defined


def function_facts(call: Call) -> dict[str, bool]:
    facts = getattr(call.source, "_kwargs", None)
    return dict(_fewest_facts(**facts)) if facts else {}


@lru_cache(maxsize=1024)
def declaration(source: sympy.Expr) -> str | None:
    """The Python that makes exactly this SymPy symbol or index, if the grammar can read it."""
    kind = type(source).__name__
    if kind in ("Symbol", "Dummy"):
        # sympify makes an Integer of a bare index, and so another Dummy.
        index = {"dummy_index": f"Integer({source.dummy_index}).p"} if kind == "Dummy" else {}
        return constructor(kind, source.name, _fewest_facts(**source.assumptions0) | index)
    if source.is_Rational:
        return str(source) if source.is_Integer else None
    if kind in ("Indexed", "MatrixElement"):
        whole, *indices = source.args
        head, parts = _head(whole), list(map(declaration, indices))
        return f"{head}[{', '.join(map(str, parts))}]" if head and all(parts) else None
    parts = list(map(declaration, source.args))
    return (
        f"{kind}({', '.join(map(str, parts))})" if kind in ("Add", "Mul") and all(parts) else None
    )


def _head(whole: sympy.Expr) -> str | None:
    kind = type(whole).__name__
    if kind == "IndexedBase" and whole.shape is None and type(whole.label).__name__ == "Symbol":
        return constructor(kind, whole.name, _fewest_facts(**whole.label.assumptions0))
    if kind == "MatrixSymbol" and all(sides := list(map(declaration, whole.shape))):
        return f"{constructor(kind, whole.name, {})[:-1]}, {sides[0]}, {sides[1]})"
    return None


def constructor(kind: str, name: str, keywords: Mapping[str, object], mark: str = "'") -> str:
    settings = "".join(f", {key}={value}" for key, value in keywords.items())
    return f"{kind}({names.quote(name, mark)}{settings})"


@cache
def _fewest_facts(**facts: bool) -> dict[str, bool]:
    """Enough of the assumptions to imply the others."""
    import sympy

    implied = sympy.Symbol("x", **facts).assumptions0
    for fact in sorted(facts, key=lambda fact: (facts[fact], -len(fact), fact)):
        others = {key: value for key, value in facts.items() if key != fact}
        if sympy.Symbol("x", **others).assumptions0 == implied:
            facts = others
    return dict(sorted(facts.items()))


def polynomial(node: Expr) -> sympy.Expr:
    """Sums, products and powers of numbers and names in SymPy. A call raises `ValueError`."""
    import sympy

    if isinstance(node, Number):
        return sympy.Rational(int(node.value.p), int(node.value.q))
    if isinstance(node, Symbol):
        return node.source if isinstance(node.source, sympy.Expr) else sympy.Symbol(node.name)
    if isinstance(node, Call):
        raise ValueError(f"{node.name} is not a polynomial.")
    build = sympy.Pow if isinstance(node, Power) else sympy.Add
    return (sympy.Mul if isinstance(node, Product) else build)(*map(polynomial, children(node)))
