"""LaTeX's matrix environments."""

from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr
from quadext.formats.grammar.parser import CLOSING, Parser
from quadext.formats.rows import Options, Rows, without_entries
from quadext.formats.source import shown

_ENVIRONMENTS = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "smallmatrix", "psmallmatrix", "array")
_COLUMN_LAYOUT = regex(r"\s*(?:\{[lcr| ]*\}|\[[lcr]\])")
_LATEX_SHAPE = regex(r"_\{([0-9]{1,18}) \\times ([0-9]{1,18})\}")


def read_environment(parser: Parser, options: Options) -> Rows:
    r"""The matrix from the current ``\begin`` to its ``\end``, and any brackets round them."""
    tokens = parser.tokens
    outside, _, braced = tokens.word.partition("\\begin")
    name = braced[1:-1]
    if name.removesuffix("*") not in _ENVIRONMENTS:
        meaning = "a determinant or a norm" if name.lower() == "vmatrix" else "not a matrix"
        raise tokens.error(f"{shown(name)} is {meaning}. Use pmatrix or bmatrix.")
    has_layout = name == "array" or name.endswith("*")
    if has_layout and (layout := _COLUMN_LAYOUT.match(tokens.text, tokens.end)):
        tokens.end = layout.end()
    tokens.advance()
    rows = Rows()
    while tokens.kind != "end":
        place = tokens.here()
        row = [_entry(parser, options)]
        while tokens.take("&"):
            row.append(_entry(parser, options))
        if tokens.kind != "end":
            tokens.expect("\\\\", rf"&, \\ or \end{braced}")
        rows.add(row, place)
    if tokens.word != rf"\end{braced}":
        raise tokens.unexpected(rf"\end{braced}")
    if not rows and (shape := _LATEX_SHAPE.match(tokens.text, tokens.end)):
        rows = without_entries(int(shape[1]), int(shape[2]), tokens.here())
        tokens.end = shape.end()
    tokens.advance()
    if outside:
        tokens.expect(CLOSING[outside.rstrip()[-1]])
    return rows


def _entry(parser: Parser, options: Options) -> Expr:
    if parser.tokens.kind in ("&", "\\\\", "end"):
        return options.empty_cell(parser.tokens.here())
    return parser.hexadecimal() if options.hexadecimal else parser.sum()
