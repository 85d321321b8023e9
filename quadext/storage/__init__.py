"""Matrices, elements and fields as JSON. docs/storage.md describes the format."""

import json
import sys
from collections.abc import Sequence
from typing import TypeAlias

from quadext import formats
from quadext.errors import ArgumentError, ParseError
from quadext.expressions.patterns import regex
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.formats.files import FileName, read_file, write_file
from quadext.formats.json_nodes import Node, parse_json
from quadext.formats.rows import check_sides
from quadext.formats.source import read_text
from quadext.keywords import checked
from quadext.limits import bounded_depth, check_size
from quadext.matrix import Matrix
from quadext.storage.fields import coordinates, field_data, field_from, step_data

__all__ = ["VERSION", "dumps", "field_data", "is_saved", "load", "loads", "save"]

# Once `save` has been used, `qx.formats.storage` needs no import of its own.
vars(formats)["storage"] = sys.modules[__name__]

VERSION = 1

Stored: TypeAlias = Matrix | Element | Field

_CONTENTS = {"matrix": ("shape", "entries"), "element": ("value",), "field": ()}
_OPENS_OBJECT = regex(r'\s*(?:```\w*\s*)?\{\s*"\w+"\s*:')


@checked
def save(value: object, path: FileName) -> None:
    """Write a matrix or an element with its field, or a field alone.

    The file is replaced in one step, so a failure leaves the old one. A SymPy matrix or nested
    lists are stored as the `Matrix` that they make.
    """
    write_file(path, dumps(value) + "\n")


@checked
def load(path: FileName) -> Stored:
    """The `Matrix`, `Element` or `Field` that `save` wrote. Nothing in the file is trusted."""
    return loads(read_file(path))


def dumps(value: object) -> str:
    """The text that `save` writes.

    >>> import quadext as qx
    >>> X = qx.Matrix([["1/2", "sqrt(2)"]])
    >>> json.loads(dumps(X))["entries"]
    [[['1/2', '0'], ['0', '1']]]
    >>> loads(dumps(X)) == X
    True
    """
    if isinstance(value, str | bytes) or hasattr(value, "__fspath__"):
        raise ArgumentError("The matrix to save comes first, then the path. For text, use parse.")
    if not isinstance(value, Stored):
        value = Matrix(value)
    field = value if isinstance(value, Field) else value.field
    kind = "field" if value is field else "matrix" if isinstance(value, Matrix) else "element"
    ground, encode = json.dumps(field.ground.description()), field.ground.encode
    steps = _one_to_a_line([*map(step_data, field.steps)], "    ")
    members = {
        "format": '"quadext"',
        "version": str(VERSION),
        "type": f'"{kind}"',
        "field": f'{{\n    "ground": {ground},\n    "steps": {steps}\n  }}',
    }
    if isinstance(value, Matrix):
        (height, width), cells = value.shape, [[*map(encode, v)] for v in value.raw.values()]
        rows = [cells[i * width : (i + 1) * width] for i in range(height)]
        members |= {"shape": json.dumps(value.shape), "entries": _one_to_a_line(rows, "  ")}
    elif isinstance(value, Element):
        members["value"] = json.dumps([*map(encode, value.values)])
    return "{\n" + ",\n".join(f'  "{key}": {text}' for key, text in members.items()) + "\n}"


def _one_to_a_line(items: Sequence[object], indent: str) -> str:
    lines = ",\n".join(f"{indent}  {json.dumps(item)}" for item in items)
    return f"[\n{lines}\n{indent}]" if items else "[]"


def is_saved(source: str | bytes) -> bool:
    """Whether the text opens as a JSON object does, which no typed matrix can."""
    head = source[:256]
    text = head if isinstance(head, str) else head.replace(b"\0", b"").decode("ascii", "ignore")
    return _OPENS_OBJECT.match(text.lstrip("\ufeff")) is not None


def loads(source: str | bytes) -> Stored:
    """What the text of a saved file holds."""
    text, guessed = read_text(source)
    if not text.lstrip().startswith("{") or text.lstrip().startswith("{{"):
        raise _not_saved()
    if guessed:
        raise ParseError("A saved file is in UTF-8 or UTF-16, and this one is in neither.")
    with bounded_depth():
        return _stored(parse_json(text))


def _not_saved() -> ParseError:
    return ParseError(
        'This is not a file that quadext saved, which is a JSON object with "format": "quadext". '
        "A matrix that was typed or exported is read by quadext.parse."
    )


def _stored(document: Node) -> Stored:
    if "format" not in document or document["format"].value != "quadext":
        raise _not_saved()
    # A later version may have other members, so this comes before any complaint about them.
    version = document["version"].integer(least=1)
    if version > VERSION:
        raise ParseError(
            f"The file has format version {version}, and this quadext reads up to version "
            f"{VERSION}. Upgrade quadext to read it."
        )
    kind = document["type"].one_of(*_CONTENTS)
    document.allow("format", "version", "type", "field", *_CONTENTS[kind])
    if kind == "matrix":
        return _matrix(document)
    field = field_from(document["field"])
    return field if kind == "field" else field.element(coordinates(document["value"], field))


def _matrix(document: Node) -> Matrix:
    height, width = (side.integer() for side in document["shape"].items(2))
    check_size(height, width)
    if not height * width:
        check_sides(height, width)
    rows = document["entries"].items(height)
    field = field_from(document["field"])
    check_size(height, width, field.degree)
    entries = [coordinates(entry, field) for row in rows for entry in row.items(width)]
    return Matrix(RawMatrix.from_values(field, height, width, entries))
