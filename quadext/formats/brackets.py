"""Matrices in brackets: nested lists, PARI and MATLAB, one bracket a row, and LaTeX."""

from __future__ import annotations

import re

from quadext import limits
from quadext.errors import ParseError
from quadext.expressions.tree import MINUS_ONE, ONE, Expr, Number, Power, Product
from quadext.formats import functions
from quadext.formats.cells import comma_in_doubt, empty_cell
from quadext.formats.environments import read_environment
from quadext.formats.grammar import CLOSING, Parser
from quadext.formats.latex_tokens import scan
from quadext.formats.rows import Options, Rows, check_size, without_entries
from quadext.formats.source import Place, option

_TUPLE_OF_TUPLES = re.compile(r"\(\s*[(\[]")
_COMMA_BEFORE_ROW = re.compile(r",\s*+[\[{]")
_TRANSPOSE = re.compile(r"\.T\b|\^\{? ?(?:T|\\top|\\mathsf\{T\}|\\mathrm\{T\}) ?\}?(?!\w)")
_WORD = re.compile("[A-Za-z]{3}")
_GENERATORS = ("zeros", "ones", "eye", "IdentityMatrix", "matid")
_NEUTRAL_RINGS = ("ZZ", "QQ", "SR", "AA", "QQbar")


def read_bracketed(text: str, place: Place, start: int, options: Options) -> Rows:
    """The matrix from `start` on. Commas and spaces together can be read in two ways."""
    if options.delimiter is not None:
        return _Reader(text, place, start, options, options.delimiter == " ").read()
    spaced = _Reader(text, place, start, options, spaces_separate=True)
    by_spaces = _attempt(spaced)
    if spaced.first_space is None or not (spaced.commas_in_rows or spaced.commas_between_rows):
        return _result(by_spaces)
    by_commas = _attempt(_Reader(text, place, start, options, spaces_separate=False))
    if isinstance(by_spaces, ParseError) or (spaced.nested and spaced.commas_in_rows):
        return _result(by_commas)
    if isinstance(by_commas, Rows):
        raise place.error(
            "This space could separate two entries, as in MATLAB, or lie inside one. Choose with "
            f"{option('delimiter', 'space')} or {option('delimiter', ',')}.",
            spaced.first_space,
        )
    if spaced.comma_between_digits is not None and options.decimal is None:
        raise comma_in_doubt(place, spaced.comma_between_digits)
    return by_spaces


def _attempt(reader: _Reader) -> Rows | ParseError:
    try:
        return reader.read()
    except ParseError as error:
        return error


def _result(attempt: Rows | ParseError) -> Rows:
    if isinstance(attempt, ParseError):
        raise attempt
    return attempt


class _Reader:
    def __init__(
        self, text: str, place: Place, start: int, options: Options, spaces_separate: bool
    ) -> None:
        self.tokens = scan(text, place, start)
        self.parser = Parser(self.tokens)
        self.options = options
        self.spaces_separate = spaces_separate
        self.nested = self.commas_in_rows = self.commas_between_rows = False
        self.first_space: int | None = None
        self.comma_between_digits: int | None = None

    def read(self) -> Rows:
        tokens, parser = self.tokens, self.parser
        scales = self._leading_factor()
        rows = self._matrix()
        parser.spaces_separate = parser.lines_separate = False
        if suffix := _TRANSPOSE.match(tokens.text, tokens.start):
            tokens.end = suffix.end()
        if suffix or tokens.kind in ("~", "'"):
            rows = self._transposed(rows)
        while tokens.kind in ("*", "/"):
            divides = tokens.kind == "/"
            tokens.advance()
            if divides and tokens.take("/"):
                if tokens.word != "MatrixForm":
                    raise tokens.unexpected("MatrixForm")
                tokens.advance()
            else:
                factor = parser.signed()
                scales.append(Power(factor, MINUS_ONE) if divides else factor)
        if tokens.kind in (";", ",", "."):
            tokens.advance()
        tokens.expect("stop", "the end of the text after the matrix")
        if not scales:
            return rows
        scale = Product(tuple(scales)) if len(scales) > 1 else scales[0]
        return Rows(([Product((scale, entry)) for entry in row] for row in rows), rows.columns)

    def _at_matrix(self) -> bool:
        tokens = self.tokens
        if tokens.latex:
            return tokens.kind == "begin" or (tokens.kind == "[" and "\\begin" not in tokens.text)
        return tokens.kind in ("[", "{", "matrix")

    def _leading_factor(self) -> list[Expr]:
        tokens = self.tokens
        if self._at_matrix() or _TUPLE_OF_TUPLES.match(tokens.text, tokens.start):
            return []
        sign = MINUS_ONE if tokens.take("-") else ONE
        factors: list[Expr] = [] if sign == ONE else [sign]
        if not self._at_matrix():
            if tokens.latex and _WORD.match(tokens.text, tokens.start):
                raise tokens.error(
                    "Remove the words before the matrix, or put them on a line above."
                )
            self.parser.before_matrix = True
            factors.append(self.parser.term())
            self.parser.before_matrix = False
            # LaTeX and Mathematica multiply without a sign. Elsewhere a name may be a title.
            signed = tokens.text[tokens.previous_end - 1] in "*·×⋅∙∗"
            if not (tokens.latex or signed or tokens.kind == "{"):
                raise tokens.unexpected("a * between the factor and the matrix")
        return factors

    def _matrix(self) -> Rows:
        tokens = self.tokens
        if tokens.kind == "begin":
            return read_environment(self.parser, self.options)
        if tokens.kind == "matrix":
            return self._constructor()
        if tokens.kind not in CLOSING:
            raise tokens.unexpected("a matrix")
        return self._list()[0]

    def _list(self) -> tuple[Rows, bool]:
        """The rows in a bracket, and whether it held a plain list with no rows marked."""
        tokens = self.tokens
        opening = tokens.kind
        tokens.advance()
        rows = Rows()
        if tokens.kind in ("[", "{") or (tokens.kind == "(" and self._at_tuple(opening)):
            self._nested_rows(rows, CLOSING[opening])
            return rows, False
        self._flat_rows(rows, opening)
        if opening == "[" and not rows and tokens.take("("):
            height = self._dimension()
            tokens.expect("*", "×")
            rows = without_entries(height, self._dimension(), tokens.here())
            tokens.expect(")")
        if len(rows) == 1:
            self._further_rows(rows, opening)
        return rows, len(rows) == 1

    def _further_rows(self, rows: Rows, opening: str) -> None:
        """Rows that each have their own brackets, and no pair round them all."""
        tokens = self.tokens
        while True:
            if _COMMA_BEFORE_ROW.match(tokens.text, tokens.start):
                tokens.advance()
            elif tokens.kind != opening or not tokens.after_line_end:
                return
            height, place = len(rows), tokens.here()
            tokens.expect(opening)
            self._flat_rows(rows, opening)
            if len(rows) != height + 1:
                raise place.error("Each of these brackets must hold one row.")

    def _at_tuple(self, outer: str) -> bool:
        """Whether the round bracket holds a row, and not the first part of an entry."""
        if outer == "(":
            return True
        ahead = type(self.tokens)(self.tokens.text, self.tokens.place, self.tokens.end)
        depth = 1
        while depth and ahead.kind != "stop" and not (depth == 1 and ahead.kind == ","):
            depth += (ahead.kind in CLOSING) - (ahead.kind in CLOSING.values())
            limits.check("nesting_depth", depth, "The depth of nesting")
            ahead.advance()
        return depth == 1 and ahead.kind == ","

    def _nested_rows(self, rows: Rows, closing: str) -> None:
        tokens = self.tokens
        self.nested = True
        self.parser.lines_separate = False
        while not tokens.take(closing):
            opening, place = tokens.kind, tokens.here()
            if opening not in CLOSING:
                raise tokens.unexpected(f"a row in brackets or {closing!r}")
            tokens.advance()
            rows.add(self._entries(opening), place)
            tokens.expect(CLOSING[opening], f"',' or {CLOSING[opening]!r}")
            if tokens.take(","):
                self.commas_between_rows = True
            else:
                tokens.take(";")

    def _flat_rows(self, rows: Rows, opening: str) -> None:
        tokens = self.tokens
        closing = CLOSING[opening]
        self.parser.lines_separate = opening == "["
        while not tokens.take(closing):
            if not tokens.take(";"):
                place = tokens.here()
                row = self._entries(opening)
                ended = self.parser.lines_separate and tokens.after_line_end
                if tokens.kind not in (";", closing) and not (ended and tokens.kind != "stop"):
                    raise tokens.unexpected(f"',', ';' or {closing!r}")
                rows.add(row, place)

    def _entries(self, opening: str) -> list[Expr]:
        """The entries up to the end of the row."""
        tokens, parser = self.tokens, self.parser
        # In Mathematica a space multiplies, and a string is a name.
        parser.spaces_separate = self.spaces_separate and opening != "{"
        row: list[Expr] = []
        while tokens.kind not in (CLOSING[opening], ";"):
            if tokens.kind in ("[", "{") and not tokens.latex:
                self._refuse_third_level()
            if tokens.kind == ",":
                row.append(empty_cell(self.options, tokens.here()))
            elif self.options.hexadecimal:
                row.append(parser.hexadecimal())
            elif tokens.kind == "string" and opening != "{":
                row.append(parser.quoted_expression())
            else:
                row.append(parser.sum())
            if tokens.kind == ",":
                self.commas_in_rows = True
                around = tokens.text[tokens.start - 1 : tokens.end + 1 : 2]
                if self.comma_between_digits is None and around.isdecimal():
                    self.comma_between_digits = tokens.start
                tokens.advance()
            elif (
                not (parser.spaces_separate and tokens.after_space)
                or (parser.lines_separate and tokens.after_line_end)
                or tokens.kind in (";", "stop", *CLOSING.values())
            ):
                break
            elif self.first_space is None:
                self.first_space = tokens.previous_end
        return row

    def _refuse_third_level(self) -> None:
        tokens = self.tokens
        error = tokens.error("A matrix has rows and entries, but this entry is another list.")
        while tokens.kind in CLOSING:
            self.parser.descend()
            tokens.advance()
        raise error

    def _constructor(self) -> Rows:
        """``Matrix(…)`` and its kin in SymPy, NumPy, Sage, Maxima, PARI and Mathematica."""
        tokens = self.tokens
        word = tokens.word
        self.parser.descend()
        tokens.advance()
        closing = CLOSING[tokens.kind]
        tokens.advance()
        if tokens.kind == "word" and tokens.word in _NEUTRAL_RINGS:
            tokens.advance()
            tokens.expect(",")
        if word == "ConstantArray":
            rows = self._constant_array()
        elif word in _GENERATORS:
            tokens.take("(")
            height = self._dimension()
            width = self._dimension() if tokens.take(",") else height
            rows = without_entries(height, width, tokens.here())
        elif tokens.kind == "matrix":
            rows = self._constructor()
        elif tokens.kind in CLOSING:
            rows = self._listed(word)
        elif word == "Mat":
            rows = Rows([[self.parser.sum()]])
        else:
            rows = self._shaped()
        if tokens.take(",") and tokens.word == "dtype":
            for kind in ("word", "=", "word"):
                tokens.expect(kind, "the name of a type")
        tokens.expect(closing)
        return rows

    def _listed(self, word: str) -> Rows:
        tokens = self.tokens
        rows, flat = self._list()
        if flat and word.endswith("Matrix"):  # SymPy makes a column of a plain list.
            rows = Rows([entry] for entry in rows[0])
        elif word == "Mat" and tokens.kind == "~":
            rows = self._transposed(rows)
        return rows

    def _shaped(self) -> Rows:
        tokens = self.tokens
        height = self._dimension()
        tokens.expect(",")
        width = self._dimension()
        check_size(height, width)
        place = tokens.here()
        listed = self._list()[0] if tokens.take(",") and tokens.kind in CLOSING else []
        entries = [entry for row in listed for entry in row]
        if not entries:
            return without_entries(height, width, tokens.here())
        if len(entries) != height * width:
            raise place.error(
                f"A {height}×{width} matrix has {height * width} entries, not {len(entries)}."
            )
        return Rows(entries[first : first + width] for first in range(0, len(entries), width))

    def _constant_array(self) -> Rows:
        tokens = self.tokens
        self.parser.sum()
        tokens.expect(",")
        tokens.expect("{")
        height = self._dimension()
        tokens.expect(",")
        rows = without_entries(height, self._dimension(), tokens.here())
        tokens.expect("}")
        return rows

    def _dimension(self) -> int:
        tokens = self.tokens
        size = tokens.tree
        if not (tokens.is_numeral and isinstance(size, Number) and functions.is_integer(size)):
            raise tokens.unexpected("a list of rows, or the number of rows or columns")
        limits.check("matrix_coordinates", int(size.value.p), "The length of one side")
        tokens.advance()
        return int(size.value.p)

    def _transposed(self, rows: Rows) -> Rows:
        tokens = self.tokens
        if tokens.kind == "'" and not all(isinstance(e, Number) for row in rows for e in row):
            raise tokens.error("MATLAB's ' also conjugates. Write .' for the plain transpose.")
        tokens.advance()
        if not rows:
            return without_entries(rows.columns, 0, tokens.here())
        return Rows(map(list, zip(*rows, strict=True)), len(rows))
