"""Expression trees as nested lists, such as ``["power", "2", "1/3"]``."""

from __future__ import annotations

from typing import Any

from quadext import limits
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol, children
from quadext.fields.numbers.rationals import QQ
from quadext.formats.storage.nodes import Node

_HEADS = {Sum: "sum", Product: "product", Power: "power"}


def tree_data(node: Expr) -> Any:
    if isinstance(node, Number):
        return QQ.encode(node.value)
    if isinstance(node, Symbol):
        return ["symbol" if node.source is None else "sympy symbol", node.name]
    head = ["call", node.name] if isinstance(node, Call) else [_HEADS[type(node)]]
    return [*head, *map(tree_data, children(node))]


def tree_from(node: Node, depth: int = 0) -> Expr:
    limits.check("nesting_depth", depth // 3, "The depth of nesting")
    if isinstance(node.value, str):
        with node.blamed():
            return Number(QQ.decode(node.value))
    items = node.items()
    if len(items) < 2:
        node.fail("must be a rational, or a list of a kind and its parts")
    head = items[0].one_of("symbol", "sympy symbol", "call", *_HEADS.values())
    if head.endswith("symbol"):
        name = node.items(2)[1].text()
        if head == "symbol":
            return Symbol(name)
        import sympy

        return Symbol(name, sympy.Symbol(name))
    if head == "power":
        return Power(*(tree_from(item, depth + 1) for item in node.items(3)[1:]))
    parts = tuple(tree_from(item, depth + 1) for item in items[2 if head == "call" else 1 :])
    if head == "call":
        return Call(items[1].text(), parts)
    return Sum(parts) if head == "sum" else Product(parts)
