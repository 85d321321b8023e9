"""The part of the grammar for SymPy's constructors that take a string, as ``Symbol('x')`` does."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from quadext.errors import ParseError
from quadext.expressions import names, sympy_objects
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Power, Symbol, walk
from quadext.formats.grammar.tokens import named

if TYPE_CHECKING:
    from quadext.formats.grammar.parser import Parser

_DUMMY_INDEX = regex(r"(Integer\()?([0-9]{1,99})(?(1)\)\.p)")
_NAMING = ("symbol", "function", "Dummy", "IndexedBase", "MatrixSymbol")
_NOT_IN_A_FIELD = (("commutative", "False"), ("finite", "False"), ("infinite", "True"))


def read_constructor(parser: Parser, word: str) -> Expr | None:
    """The node, if the word that has just been passed is such a constructor."""
    tokens = parser.tokens
    meaning = "number" if word == "S" else names.CONSTRUCTORS.get(word.lower(), word)
    if meaning in ("number", "quotient") and tokens.text.startswith(("'", '"'), tokens.end):
        closing = parser.open()
        value = parser.quoted_expression()
        parser.close(closing)
        return value
    if meaning not in _NAMING:
        return None
    start, closing, name = tokens.start, parser.open(), tokens.word
    tokens.expect("string", "a name in quotes")
    sides = [_index(parser) for _ in range(2 * (meaning == "MatrixSymbol")) if tokens.take(",")]
    keywords = _keywords(parser)
    parser.close(closing)
    if meaning == "symbol" and not keywords:
        return named(name)
    if meaning == "Dummy" and "dummy_index" not in keywords:
        raise tokens.error("A Dummy needs its dummy_index, as srepr writes it.", start)
    import sympy  # Slow to import, and needed only here.

    if meaning == "function" and tokens.kind != "(":
        raise tokens.unexpected("the function's arguments")
    arguments = parser.arguments() if meaning == "function" else ()
    indices = _indices(parser) if meaning in ("IndexedBase", "MatrixSymbol") else []
    try:
        symbol = sympy.Dummy if meaning == "Dummy" else sympy.Symbol
        source = symbol(name, **keywords)
        if meaning == "function":
            return parser.users_call(name, arguments, start, keywords)
        if meaning == "IndexedBase":
            source = sympy.IndexedBase(source)[tuple(indices)]
        elif meaning == "MatrixSymbol":
            source = sympy.MatrixSymbol(name, *sides)[tuple(indices)]
    except ParseError:
        raise
    except (ValueError, TypeError, IndexError) as error:
        raise tokens.error(f"SymPy cannot make this {word}: {error!s:.100}", start) from None
    return Symbol(str(source) if indices else name, source)


def _keywords(parser: Parser) -> dict[str, Any]:
    """Assumptions such as ``positive=True``, and a Dummy's index, as SymPy takes them."""
    tokens = parser.tokens
    found: dict[str, Any] = {}
    while tokens.take(","):
        key, start = tokens.word, tokens.start
        tokens.expect("word", "an assumption, such as positive=True")
        tokens.expect("=")
        if key == "dummy_index" and (index := _DUMMY_INDEX.match(tokens.text, tokens.start)):
            found[key], tokens.end = int(index[2]), index.end()
        elif not sympy_objects.is_assumption(key) or tokens.word not in ("True", "False"):
            raise tokens.error("An assumption must be one of SymPy's, and True or False.", start)
        elif (key, tokens.word) in _NOT_IN_A_FIELD:
            raise tokens.error("A symbol with this assumption is not an element of a field.", start)
        else:
            found[key] = tokens.word == "True"
        tokens.advance()
    return found


def _indices(parser: Parser) -> list[object]:
    if parser.tokens.kind != "[":
        raise parser.tokens.unexpected("indices in square brackets")
    closing, found = parser.open(), [_index(parser)]
    while parser.tokens.take(","):
        found.append(_index(parser))
    parser.close(closing)
    return found


def _index(parser: Parser) -> object:
    start, node = parser.tokens.start, parser.sum()
    if any(isinstance(part, Power | Call) for part in walk([node])):
        raise parser.tokens.error("An index may hold only sums and products.", start)
    return sympy_objects.polynomial(node)
