"""A field from its description: a base, then any steps, as in ``GF(7); u^2 + 1``."""

import os
import re
from itertools import takewhile

from flint import fmpq

from quadext import storage
from quadext.algebraic.ground import QQ
from quadext.errors import ArgumentError, located, warn
from quadext.expressions import names
from quadext.expressions.patterns import regex
from quadext.expressions.tree import HALF, Power, Symbol
from quadext.fields.construction import Tower
from quadext.fields.field import Field
from quadext.fields.reading.entries import Table
from quadext.formats.grammar.parser import parse_expression
from quadext.formats.source import shown
from quadext.formats.tables.lines_and_cells import Line, pieces
from quadext.inputs.discovery import discover

_RATIONALS = regex(r"(?:QQ|Q|ℚ)(?=$|\s*[(\[])")
_FINITE = regex(r"(?:GF|F|𝔽)(?:(?=\s*\()|_?([0-9]+(?:\^[0-9]+)?))", re.IGNORECASE)
_NAMED = regex(r"[A-Za-z][\w-]*")
_KEYWORD = regex(r"\s*(?:modulus|k)\s*=")
_INTEGER = regex(r"(?:0[xX][0-9a-fA-F]++|[-+*^()0-9\s])++")
_FORMS = (
    'Write it as "GF(2^8)", "Q(sqrt(2), I)", "GF(7); u^2 + 1", a name from "quadext fields", '
    "or a saved file."
)


def read_field(text: str) -> Field:
    """The field that the text, or the file of that name, describes.

    >>> read_field("Q(sqrt(2)); u^3 - sqrt(2)").degree
    6
    """
    with located(lambda: f"The field {shown(text)}"):
        if os.path.isfile(text) or text.endswith(".json"):
            saved = storage.load(text)
            return saved if isinstance(saved, Field) else saved.field
        return _tower([part for piece in _parts(text, ";") for part in _parts(piece, ",")])


def _parts(text: str, separator: str) -> list[str]:
    return [part.text.strip() for part in pieces(Line(text, 0), separator) if part.text.strip()]


def _tower(parts: list[str]) -> Field:
    if not parts:
        raise ArgumentError(f"It is empty. {_FORMS}")
    base = _base(parts[0])
    return Tower(QQ, parts) if base is None else Tower(base, parts[1:])


def _base(text: str) -> Field | None:
    """The field that a tower starts from, or None if the text is its first polynomial."""
    if match := _RATIONALS.match(text):
        return _with_brackets(QQ, text[match.end() :])
    if match := _FINITE.match(text):
        inside, rest = (match[1], text[match.end() :]) if match[1] else _group(text[match.end() :])
        return _with_brackets(_finite(_parts(inside, ",")), rest)
    if _NAMED.fullmatch(text):
        from quadext.finite.named import named_field  # Each kind loads only when it is named.

        return named_field(text)
    if not re.search(r"[\^²³*]", text):
        raise ArgumentError(f"It is not a field or a polynomial. {_FORMS}")
    return None


def _group(text: str) -> tuple[str, str]:
    """What stands in the bracket that opens the text, and what follows it."""
    text, depth = text.lstrip(), 0
    for index, character in enumerate(text):
        depth += (character in "([") - (character in ")]")
        if not depth and index:
            return text[1:index], text[index + 1 :].lstrip()
        if depth <= 0:
            break
    raise ArgumentError(f"{shown(text)} should be a list in brackets. {_FORMS}")


def _finite(arguments: list[str]) -> Field:
    """``GF(q)`` or ``GF(p, k)``, then any modulus, or a tower's polynomials as it prints them."""
    from quadext.finite.construction import GF

    arguments = [_KEYWORD.sub("", argument).strip(" \"'") for argument in arguments]
    sizes = list(takewhile(_INTEGER.fullmatch, arguments))
    if len(sizes) > 1 and sizes[-1].lower().startswith("0x"):  # A modulus, by its digits.
        sizes.pop()
    moduli = arguments[len(sizes) :]
    numbers = [QQ(size).values[0] for size in sizes]
    if not 1 <= len(numbers) <= 2 or any(n.q != 1 for n in numbers):
        raise ArgumentError("GF takes an order, or a prime and a degree, and then any modulus.")
    order, degree = (int(n.p) for n in [*numbers, fmpq(1)][:2])
    if len(moduli) < 2:
        return GF(order, degree, moduli[0] if moduli else None)
    plain = GF(order, degree)
    tower = Tower(plain.ground, moduli)
    if plain.degree not in (1, tower.degree):
        raise ArgumentError(f"The steps have degree {tower.degree} in all, not {plain.degree}.")
    return tower


def _with_brackets(field: Field, rest: str) -> Field:
    """The field with each ``(sqrt(2), t)`` or ``[u]/(u^2 + 1)`` that follows its name."""
    while rest:
        inside, rest = _group(rest)
        if rest.startswith("/"):
            polynomial, rest = _group(rest[1:])
            field = field.extend(polynomial)
            if field.steps[-1].letter != inside.strip():
                raise ArgumentError(f"{shown(polynomial)} is not a polynomial in {shown(inside)}.")
        else:
            field = _adjoined(field, _parts(inside, ","))
    return field


def _adjoined(field: Field, generators: list[str]) -> Field:
    trees = [*map(parse_expression, generators)]
    symbols = [t.name for t in trees if isinstance(t, Symbol) and t.name not in names.CONSTANTS]
    if "E" in generators and (symbols or "I" in generators):
        warn(
            "In the field, E is read as Euler's number, and any I as the imaginary unit, but "
            'symbols may be meant. Write Symbol("E") for a symbol, or exp(1) for the constant.'
        )
    if symbols:
        from quadext.symbolic.construction import FunctionField

        field = FunctionField(field, " ".join(symbols))
    for tree in trees:
        if field.order and isinstance(tree, Power) and tree.exponent == HALF:
            field = field.adjoin_sqrt(tree.base)
        else:
            field = discover([Table.of_scalars([tree])], field)[0].field
    return field
