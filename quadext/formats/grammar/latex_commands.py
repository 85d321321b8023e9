r"""The part of the grammar for LaTeX's commands with arguments: ``\frac``, ``\sqrt``, ``\cos``."""

from __future__ import annotations

from typing import TYPE_CHECKING

from quadext.expressions.patterns import regex
from quadext.expressions.tree import MINUS_ONE, Call, Expr, Power, Symbol, number
from quadext.formats.grammar import call_or_product, derivatives, latex_tokens, literals, operators
from quadext.formats.grammar.call_or_product import Role
from quadext.formats.grammar.tokens import bare

if TYPE_CHECKING:
    from quadext.formats.grammar.parser import Parser

_BRACE = regex(r"\\.|[{}]")
_SPECIAL_LETTERS = {("Gamma", 1): "gamma", ("Gamma", 2): "uppergamma"} | {
    ("zeta", count): "zeta" for count in (1, 2)
}
_LONE_NAME = regex(rf"\{{\\left\((?:{latex_tokens.NAME})\\right\)\}}")


def read_name(parser: Parser, symbol: Symbol, start: int) -> Expr:
    """A name whose token has just been passed, with its arguments if it is a function."""
    tokens, name = parser.tokens, symbol.name
    exponent = None
    if tokens.kind == "^" and _is_braced_call(tokens.text, _after_group(tokens.text, tokens.end)):
        exponent = _exponent(parser)
    if exponent or (not tokens.after_space and _is_braced_call(tokens.text, tokens.start)):
        call = parser.users_call(name, _braced_arguments(parser), start)
        return Power(call, exponent) if exponent else call
    if tokens.kind != "(" or tokens.word.endswith("{"):
        return symbol
    bracket, is_apart = tokens.start, tokens.after_space
    arguments = parser.arguments()
    if not is_apart and (special := _SPECIAL_LETTERS.get((name, len(arguments)))):
        return Call(special, arguments)
    if len(arguments) != 1:
        role = Role.FUNCTION
    elif is_apart and (tokens.kind == "^" or not call_or_product.is_unknown(arguments[0])):
        role = Role.FACTOR
    else:
        role = call_or_product.role(name, arguments[0], tokens.place.whole, is_latex=True)
    if role == Role.FUNCTION:
        return parser.users_call(name, arguments, start)
    tokens.put_back(arguments[0], bracket, is_apart)
    return bare(name, may_be_function=role == Role.DOUBTFUL_FACTOR)


def _after_group(text: str, start: int) -> int:
    """Where the braces that open at `start` end, or `start` if none do."""
    depth = 0
    for brace in _BRACE.finditer(text, start) if text.startswith("{", start) else ():
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return brace.end()
    return start


def _is_braced_call(text: str, start: int) -> bool:
    r"""SymPy writes ``f{\left(x + 1 \right)}``. Others put such braces round a mere factor."""
    return text.startswith(r"{\left(", start) and (
        text.endswith(r" \right)}", start, _after_group(text, start))
        or _LONE_NAME.match(text, start) is not None
    )


def _braced_arguments(parser: Parser) -> tuple[Expr, ...]:
    closing = parser.open()
    arguments = parser.arguments()
    parser.close(closing)
    return arguments


def _exponent(parser: Parser) -> Expr | None:
    exponent = _argument(parser) if parser.tokens.take("^") else None
    if exponent == MINUS_ONE:
        raise parser.tokens.error(
            "A function to the power -1 could be its inverse or its reciprocal."
        )
    return exponent


def _derivative(parser: Parser, written: str) -> Expr:
    tokens = parser.tokens
    total, orders = latex_tokens.differentials(written)
    if total != sum(count for _, count in orders):
        raise tokens.error("The orders above and below the line of this derivative differ.")
    function = parser.power()
    if tokens.kind in ("*", "/") or (parser.at_operand() and tokens.kind != "derivative"):
        raise tokens.error("It is unclear where the derivative ends. Add brackets.")
    assert isinstance(tokens, latex_tokens.LatexTokens)
    variables = [(bare(tokens.name(name)), count) for name, count in orders]
    if not derivatives.depends_on(function, variables):
        raise tokens.error(derivatives.NEEDS_VARIABLES)
    return derivatives.derivative(function, variables)


def read_command(parser: Parser, kind: str, word: str) -> Expr:
    """The node of a command whose own token has just been passed."""
    tokens = parser.tokens
    if kind == "frac":
        return operators.quotient(_argument(parser), _argument(parser))
    if kind == "overline":
        return Call("conjugate", (_argument(parser),))
    if kind == "sqrt":
        index = parser.bracketed() if tokens.kind == "[" else number(2)
        return operators.root(_argument(parser), index)
    if kind == "derivative":
        return _derivative(parser, word)
    exponent, start, place = _exponent(parser), tokens.start, tokens.here()
    if kind == "function":
        call = parser.call(word)
    elif tokens.kind == "(":
        call = operators.checked(word, parser.arguments(), place)
    elif _is_braced_call(tokens.text, start) or (word == "CRootOf" and tokens.kind == "{"):
        call = operators.checked(word, _braced_arguments(parser), place)
    elif tokens.kind == "{":
        call = operators.checked(word, [parser.bracketed()], place)
    else:
        call = operators.checked(word, [parser.power()], place)
        if tokens.kind == "/" or (parser.at_operand() and tokens.kind != "operator"):
            raise tokens.error("It is unclear where the function's argument ends. Add brackets.")
    result: Expr = call
    if call.name == "Derivative" and call.source is None:
        orders = [(variable, 1) for variable in call.arguments[1:]]
        if not derivatives.depends_on(call.arguments[0], orders):
            raise tokens.error(derivatives.NEEDS_VARIABLES, start)
        result = derivatives.derivative(call.arguments[0], orders)
    return result if exponent is None else Power(result, exponent)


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
    return parser.lone_atom()
