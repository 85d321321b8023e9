"""Derivatives, as SymPy, Mathematica and LaTeX write them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from quadext import limits
from quadext.expressions import names, special_functions
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Power, Symbol, walk
from quadext.formats.grammar import call_or_product, operators

if TYPE_CHECKING:
    from quadext.formats.grammar.parser import Parser

NEEDS_VARIABLES = "A derivative needs a function, and then variables that it holds."
_COUNTED = regex(rf"[({{]\s*{names.NAME}\s*,|Tuple\(")


def derivative(function: Expr, orders: Sequence[tuple[Expr, int]]) -> Expr:
    """The tree that SymPy's own object gives, with the variables in the function's order."""
    limits.check("nesting_depth", sum(n for _, n in orders), "The order of a derivative")
    variables = [variable for variable, count in orders for _ in range(count)]
    if isinstance(function, Call) and function.name == "Derivative" and not function.source:
        function, *earlier = function.arguments
        variables += earlier
    if isinstance(function, Call) and all(v in function.arguments for v in variables):
        variables.sort(key=function.arguments.index)
    return Call("Derivative", (function, *variables)) if variables else function


def depends_on(function: Expr, orders: Sequence[tuple[Expr, int]]) -> bool:
    inside = {node for node in walk([function]) if isinstance(node, Symbol) and node != function}
    return bool(orders) and inside >= {variable for variable, _ in orders}


def read_derivative(parser: Parser, word: str) -> Expr | None:
    """The node, if the word that has just been passed starts a derivative."""
    tokens = parser.tokens
    start, is_square = tokens.start, tokens.kind == "["
    if word == "Derivative" and is_square:
        return _of_head(parser)
    if word not in (("D",) if is_square else ("Derivative", "diff")):
        return None
    closing = parser.open()
    function = parser.sum()
    orders: list[tuple[Expr, int]] = []
    while tokens.take(","):
        orders.append(_counted(parser))
    parser.close(closing)
    if not is_square and len(orders) > 1 and operators.is_integer(orders[-1][0]):
        orders[-2:] = [(orders[-2][0], _order(parser, orders[-1][0]))]
    if depends_on(function, orders):
        return derivative(function, orders)
    is_index = not any(isinstance(node, Call | Power) for node in walk([function]))
    if word == "Derivative" or (is_square and not is_index) or any(n != 1 for _, n in orders):
        raise tokens.error(NEEDS_VARIABLES, start)
    # Such as an entry of a matrix that is named D.
    return Call(word, (function, *(argument for argument, _ in orders)))


def read_primed(parser: Parser, word: str, start: int) -> Expr:
    """``f''[x]`` or ``f'(x)``, whose name and primes have just been passed."""
    name, arguments = word.rstrip("'"), parser.arguments()
    is_known = names.read_function(name) or special_functions.is_listed(name)
    if is_known or len(arguments) != 1 or not call_or_product.is_unknown(arguments[0]):
        raise parser.tokens.error("A prime needs your own function, at one symbol: f'(x).", start)
    function = parser.users_call(name, arguments, start)
    return derivative(function, [(arguments[0], len(word) - len(name))])


def _counted(parser: Parser) -> tuple[Expr, int]:
    """A variable, alone or with its order, as in ``(x, 2)``."""
    tokens = parser.tokens
    if not _COUNTED.match(tokens.text, tokens.start):
        return parser.sum(), 1
    tokens.take("word")
    pair = parser.arguments()
    if len(pair) != 2:
        raise tokens.error("A variable and its order must be a pair, as in (x, 2).")
    return pair[0], _order(parser, pair[1])


def _order(parser: Parser, node: Expr) -> int:
    if not (operators.is_integer(node) and node.value >= 0):
        raise parser.tokens.error("The order of a derivative must be a natural number.")
    return int(node.value.p)


def _of_head(parser: Parser) -> Expr:
    """Mathematica's ``Derivative[2, 1][f][x, y]``."""
    tokens = parser.tokens
    start, counts = tokens.start, [_order(parser, node) for node in parser.arguments()]
    head = parser.bracketed() if tokens.kind == "[" else None
    if isinstance(head, Symbol) and tokens.kind == "[":
        function = parser.call(head.name)
        variables = function.arguments
        if len(set(filter(call_or_product.is_unknown, variables))) == len(variables) == len(counts):
            return derivative(function, list(zip(variables, counts, strict=True)))
    raise tokens.error("Only a derivative such as Derivative[1][f][x], at symbols, is read.", start)
