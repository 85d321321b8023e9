"""From the operands on the command line to matrices over one field."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from itertools import zip_longest

from quadext import storage
from quadext.cli.field_option import read_field
from quadext.cli.messages import named
from quadext.errors import ArgumentError, FileError
from quadext.expressions.names import CONSTANTS, read_function, split_letter
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Symbol
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import in_one_field
from quadext.fields.reading.entries import Table
from quadext.formats.files import read_file, read_stream
from quadext.formats.reader import single_expression
from quadext.formats.source import shown
from quadext.inputs.discovery import discover
from quadext.inputs.tables import as_table, parse_table, to_source
from quadext.matrix import Matrix

_ENTRY_OPTIONS = ("decimal", "encoding", "rounded", "symbols")
_TABLE_OPTIONS = ("header", "row_names", "empty", "skip_empty", "delimiter", "packed")
# Like data.csv, and unlike 2.e3 or [[1, 2]].T.
_HAS_SUFFIX = regex(r"(?![^A-Za-z]*\.[eEij]\d*$)[^\n\[{*^]*\.[A-Za-z]\w*")
_SPELLS_MATRIX = regex(r"[\[{(,;\n]|^[-+−\d\s./√^*]+$")
_SPELLS_PATH = regex(r"\.{0,2}/|~")
_LISTED_WORDS = 8

Operand = Table | Matrix


def standard_input(operands: Sequence[str]) -> bytes | None:
    """What was piped or typed, if an operand asks for it."""
    if "-" not in operands:
        return None
    if sys.stdin is None:
        raise ArgumentError("Standard input is closed. Name a file, or give the matrix in quotes.")
    if sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        print(f"Type or paste the matrix, then press {end} on a new line.", file=sys.stderr)
    try:
        return read_stream(sys.stdin.buffer)
    except OSError as error:
        raise FileError(error.errno, f"Cannot read standard input: {error.strerror}.") from None


def matrices(options: Namespace) -> list[Matrix]:
    """Every operand, over the field that was asked for or else the one that they need."""
    field = chosen_field(options)
    return in_common_field(operands(options, field), field, options)


def chosen_field(options: Namespace) -> Field | None:
    return None if options.field is None else read_field(options.field)


def operands(options: Namespace, field: Field | None, expressions: bool = False) -> list[Operand]:
    """Each operand as it was read. With `expressions`, one may be a single entry."""
    found = []
    for index, (operand, choice) in enumerate(zip_longest(options.operands, options.matrix)):
        source = _source(operand, options, expressions)
        with named(_label(options.operands, index)):
            found.append(_read(source, choice, field, options, expressions))
    return found


def in_common_field(
    found: Sequence[Operand], field: Field | None, options: Namespace
) -> list[Matrix]:
    saved = [X for X in found if isinstance(X, Matrix)]
    if field is None and len(saved) == len(found):
        return [*map(Matrix, in_one_field(*(X.raw for X in saved)))]
    if field is None and saved and saved[0].field.order:
        field = in_one_field(*(X.raw for X in saved))[0].field
    if (options.digits or options.hex) and (field is None or not field.ground.digits):
        raise ArgumentError('--digits and --hex need a finite field, as in --field "GF(2^8)".')
    if field is None:
        return _discovered(found, saved[0].field if saved else None, options)
    result = []
    for index, X in enumerate(found):
        with named(_label(options.operands, index)):
            digits = options.digits and isinstance(X, Table)
            result.append(Matrix.from_ints(field, X) if digits else Matrix(X, field))
    return result


def _discovered(found: Sequence[Operand], start: Field | None, options: Namespace) -> list[Matrix]:
    with named(_label(options.operands, 0) if len(found) == 1 else None):
        tables = [as_table(to_source(X)) for X in found]
        result = [Matrix(X) for X in discover(tables, start)]
    # A stray word, or a function that is misspelt, would otherwise pass unnoticed.
    ground = result[0].field.ground
    words = [n for n, x in ground.variables.items() if _is_surprising(ground.expression_of(x))]
    if words and start is None:
        listed = ", ".join(map(shown, words[:_LISTED_WORDS])) + " ..." * (
            len(words) > _LISTED_WORDS
        )
        options.notes.append(f"Read as symbols: {listed}")
    return result


def _is_surprising(variable: Expr) -> bool:
    if isinstance(variable, Symbol):
        return not split_letter(variable.name) and variable.name not in CONSTANTS
    return isinstance(variable, Call) and not read_function(variable.name)


def _source(operand: str, options: Namespace, expressions: bool) -> str | bytes:
    if operand == "-":
        piped: bytes = options.piped
        return piped
    if os.path.lexists(operand) or _HAS_SUFFIX.fullmatch(operand) or _SPELLS_PATH.match(operand):
        return read_file(operand)
    if expressions or _SPELLS_MATRIX.search(operand):
        return operand
    raise ArgumentError(
        f"There is no file named {shown(operand)}. To give the matrix itself, put it in "
        'brackets, as in "[[1, 2], [3, 4]]".'
    )


def _read(
    source: str | bytes,
    choice: str | None,
    field: Field | None,
    options: Namespace,
    expressions: bool,
) -> Operand:
    if storage.is_saved(source):
        saved = storage.loads(source)
        if isinstance(saved, Element) and expressions:
            return Table.of_scalars([saved])
        if not isinstance(saved, Matrix):
            kind = "an element" if isinstance(saved, Element) else "a field, for --field"
            raise ArgumentError(f"A matrix is needed, but this is {kind}.")
        return saved
    reading = {name: getattr(options, name) for name in _ENTRY_OPTIONS}
    reading.update(field=field, hexadecimal=options.hex)
    if expressions and options.delimiter is None and not options.packed and choice is None:
        expression = single_expression(source, **reading)
        if expression is not None:
            return Table.of_scalars([expression])
    reading.update({name: getattr(options, name) for name in _TABLE_OPTIONS})
    return parse_table(source, matrix=choice, **reading)


def _label(names: Sequence[str], index: int) -> str | None:
    name = names[index]
    if name == "-":
        return "standard input"
    if os.path.lexists(name):
        return name if name.isprintable() else repr(name)
    return f"matrix {index + 1}" if len(names) > 1 else None
