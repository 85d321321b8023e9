r"""The part of the grammar for LaTeX's commands with arguments: ``\frac``, ``\sqrt``, ``\cos``."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quadext.expressions.tree import MINUS_ONE, Call, Expr, Power, number
from quadext.formats import functions, literals

if TYPE_CHECKING:
    from quadext.formats.grammar import Parser


def read_command(parser: Parser, kind: str, word: str) -> Expr:
    """The node of a command whose own token has just been passed."""
    tokens = parser.tokens
    if kind == "frac":
        return functions.quotient(_argument(parser), _argument(parser))
    if kind == "overline":
        return Call("conjugate", (_argument(parser),))
    if kind == "sqrt":
        index = parser.bracketed() if tokens.kind == "[" else number(2)
        return functions.root(_argument(parser), index)
    exponent = _argument(parser) if tokens.take("^") else None
    if exponent == MINUS_ONE:
        raise tokens.error("A function to the power -1 could be its inverse or its reciprocal.")
    if tokens.kind == "(":
        call = parser.call(word)
    elif tokens.kind == "{":
        call = Call(word, (parser.bracketed(),))
    else:
        call = Call(word, (parser.power(),))
        if tokens.kind == "/" or (parser.at_operand() and tokens.kind != "operator"):
            raise tokens.error("It is unclear where the function's argument ends. Add brackets.")
    return call if exponent is None else Power(call, exponent)


def _argument(parser: Parser) -> Expr:
    r"""A group, or one token. Of a number that is one digit, as in ``\frac12``."""
    tokens = parser.tokens
    if tokens.kind == "{":
        return parser.bracketed()
    if tokens.is_numeral and tokens.word[0] in "0123456789":
        digit = literals.integer(tokens.word[0])
        tokens.end = tokens.start + 1
        tokens.advance()
        return digit
    return parser.atom()
