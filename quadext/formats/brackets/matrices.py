"""Matrices in brackets, with what stands round them: constructors, factors and transposes."""

from __future__ import annotations

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.expressions.tree import MINUS_ONE, ONE, Expr, Number, Power, Product
from quadext.formats.brackets.latex_environments import read_environment
from quadext.formats.brackets.lists import ListReader
from quadext.formats.grammar.parser import CLOSING
from quadext.formats.numerals.decimal_marks import comma_in_doubt
from quadext.formats.rows import Options, Rows, check_size, without_entries
from quadext.formats.source import Place, option

_TUPLE_OF_TUPLES = regex(r"\(\s*[(\[]")
_TRANSPOSE = regex(r"\.T\b|\^\{? ?(?:T|\\top|\\mathsf\{T\}|\\mathrm\{T\}) ?\}?(?!\w)")
_WORD = regex("[A-Za-z]{3}")
_GENERATORS = ("zeros", "ones", "eye", "IdentityMatrix", "matid")
_NEUTRAL_RINGS = ("ZZ", "QQ", "SR", "AA", "QQbar")


def read_bracketed(text: str, place: Place, start: int, options: Options) -> Rows:
    """The matrix from `start` on. Commas and spaces together can be read in two ways."""
    if options.delimiter is not None:
        return _Reader(text, place, start, options, options.delimiter == " ").read()
    spaced = _Reader(text, place, start, options, spaces_separate=True)
    chosen = _attempt(spaced)
    if spaced.first_space is not None and (spaced.commas_in_rows or spaced.commas_between_rows):
        by_commas = _attempt(_Reader(text, place, start, options, spaces_separate=False))
        if isinstance(chosen, ParseError) or (spaced.nested and spaced.commas_in_rows):
            chosen = by_commas
        elif isinstance(by_commas, Rows):
            raise place.error(
                "This space could separate two entries, as in MATLAB, or lie inside one. Choose "
                f"with {option('delimiter', 'space')} or {option('delimiter', ',')}.",
                spaced.first_space,
            )
        elif spaced.comma_between_digits is not None and options.decimal is None:
            raise comma_in_doubt(place, spaced.comma_between_digits)
    if isinstance(chosen, ParseError):
        raise chosen
    return chosen


def _attempt(reader: _Reader) -> Rows | ParseError:
    try:
        return reader.read()
    except ParseError as error:
        return error


class _Reader(ListReader):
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
        return self.read_list()[0]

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
            rows, flat = self.read_list()
            if flat and word.endswith("Matrix"):  # SymPy makes a column of a plain list.
                rows = Rows([entry] for entry in rows[0])
            elif word == "Mat" and tokens.kind == "~":
                rows = self._transposed(rows)
        elif word == "Mat":
            rows = Rows([[self.parser.sum()]])
        else:
            rows = self._shaped()
        if tokens.take(",") and tokens.word == "dtype":
            for kind in ("word", "=", "word"):
                tokens.expect(kind, "the name of a type")
        tokens.expect(closing)
        return rows

    def _shaped(self) -> Rows:
        tokens = self.tokens
        height = self._dimension()
        tokens.expect(",")
        width = self._dimension()
        check_size(height, width)
        place = tokens.here()
        listed = self.read_list()[0] if tokens.take(",") and tokens.kind in CLOSING else []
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

    def _transposed(self, rows: Rows) -> Rows:
        tokens = self.tokens
        if tokens.kind == "'" and not all(isinstance(e, Number) for row in rows for e in row):
            raise tokens.error("MATLAB's ' also conjugates. Write .' for the plain transpose.")
        tokens.advance()
        if not rows:
            return without_entries(rows.columns, 0, tokens.here())
        return Rows(map(list, zip(*rows, strict=True)), len(rows))
