"""Lists of rows and entries: nested, with semicolons as in PARI and MATLAB, or one to a row."""

from quadext import limits
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr
from quadext.formats.grammar import operators
from quadext.formats.grammar.latex_tokens import scan
from quadext.formats.grammar.parser import CLOSING, Parser
from quadext.formats.rows import Options, Rows, without_entries
from quadext.formats.source import Place

_COMMA_BEFORE_ROW = regex(r",\s*+[\[{]")


class ListReader:
    """It notes which separators it met, because commas and spaces can be read in two ways."""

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

    def read_list(self) -> tuple[Rows, bool]:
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
                row.append(self.options.empty_cell(tokens.here()))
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

    def _dimension(self) -> int:
        tokens = self.tokens
        size = tokens.tree
        if not (tokens.is_numeral and operators.is_integer(size)):
            raise tokens.unexpected("a list of rows, or the number of rows or columns")
        limits.check("matrix_coordinates", int(size.value.p), "The length of one side")
        tokens.advance()
        return int(size.value.p)
