"""JSON that is not trusted: each value is asked for by its type, and knows its own place."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import NamedTuple, NoReturn, TypeVar

from flint import fmpz

from quadext import limits
from quadext.errors import LimitError, ParseError, QuadextError
from quadext.expressions.patterns import regex
from quadext.formats.source import Place, shown

T = TypeVar("T")

_EXACT_DIGITS = 15
"""Readers that hold every number as a double keep this many digits."""

_NOT_A_BRACKET = regex(r'(?:"(?:[^"\\]++|\\.)*+"?|[^\[\]{}"]++)++')
_SMALL_INTEGER = regex(rf"(-?[0-9]{{1,{_EXACT_DIGITS}}})(?:\.0+)?")


def parse_json(text: str) -> Node:
    # Python's reader recurses in C. One bracket of an expression takes up to six here.
    levels = accumulate(1 if c in "[{" else -1 for c in _NOT_A_BRACKET.sub("", text))
    limits.check("nesting_depth", max(levels, default=0) // 6, "The depth of nesting")
    try:
        value = json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=_small_integer,
            parse_float=_small_integer,
            parse_constant=_small_integer,
        )
    except json.JSONDecodeError as error:
        ends = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "it ends too soon" if ends else error.msg[0].lower() + error.msg[1:]
        raise Place(text).error(f"The file is not valid JSON: {cause}.", error.pos) from None
    return Node(value)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise ParseError(f"The file gives {shown(key)} twice in one object.")
        members[key] = value
    return members


class _Refused(NamedTuple):
    """A number that no member takes. It is kept until its place, or a newer version, is known."""

    written: str


def _small_integer(written: str) -> int | _Refused:
    match = _SMALL_INTEGER.fullmatch(written)
    return _Refused(written) if match is None else int(match[1])


class Node:
    __slots__ = ("key", "parent", "value")

    def __init__(self, value: object, parent: Node | None = None, key: str | int = "") -> None:
        self.value, self.parent, self.key = value, parent, key

    def path(self) -> str:
        if self.parent is None:
            return ""
        step = f"[{self.key}]" if isinstance(self.key, int) else f".{self.key}"
        return (self.parent.path() + step).lstrip(".")

    def fail(self, message: str) -> NoReturn:
        raise ParseError(f"In the saved file, {self.path() or 'the top level'} {message}.")

    def _needs(self, wanted: str) -> NoReturn:
        value = self.value
        if isinstance(value, _Refused):
            found = f"the number {shown(value.written)[1:-1]}"
        elif isinstance(value, list | dict):
            found = f"a list of {len(value)}" if isinstance(value, list) else "an object"
        else:
            found = shown(value) if isinstance(value, str) else json.dumps(value)
        self.fail(f"must be {wanted}, not {found}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name this place in any error from the block."""
        try:
            yield
        except QuadextError as error:
            if not isinstance(error, LimitError) and not str(error).startswith("In the saved"):
                error.args = (f"In the saved file, at {self.path()}: {error}",)
            raise

    def _members(self) -> dict[str, object]:
        if not isinstance(self.value, dict):
            self._needs("an object")
        return self.value

    def __contains__(self, key: str) -> bool:
        return key in self._members()

    def __getitem__(self, key: str) -> Node:
        if key not in self:
            self.fail(f'lacks "{key}"')
        return Node(self._members()[key], self, key)

    def allow(self, *keys: str) -> None:
        """Refuse any other member: it might change the meaning of the rest."""
        if unknown := [key for key in self._members() if key not in keys]:
            self.fail(f"has the unknown member {shown(unknown[0])}")

    def items(self, length: int | None = None) -> list[Node]:
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            self._needs("a list" if length is None else f"a list of {length}")
        return [Node(item, self, index) for index, item in enumerate(self.value)]

    def integer(self, least: int = 0) -> int:
        if type(self.value) is not int or self.value < least:
            self._needs(f"an integer from {least} on, of at most {_EXACT_DIGITS} digits")
        return self.value

    def text(self) -> str:
        if not isinstance(self.value, str):
            self._needs("text")
        return self.value

    def decimal(self) -> int:
        """A whole number of any length, written as text."""
        if not (self.text().isascii() and self.text().isdecimal()):
            self.fail("must be decimal digits")
        return int(fmpz(self.text()))

    def one_of(self, *choices: str) -> str:
        if self.value not in choices:
            self._needs(" or ".join(f'"{choice}"' for choice in choices))
        return self.text()

    def decoded(self, decode: Callable[[object], T], length: int) -> tuple[T, ...]:
        """A list of so many values, such as the coordinates of an element."""
        if isinstance(self.value, list) and len(self.value) == length:
            try:
                return tuple(map(decode, self.value))
            except ParseError:
                pass  # The slow way below finds the place.
        values = []
        for item in self.items(length):
            if not isinstance(item.value, str | list):
                item._needs("text, which keeps every digit")
            with item.blamed():
                values.append(decode(item.value))
        return tuple(values)
