"""Tables with something drawn round their rows: bars, tall brackets, or R's labels.

Only the drawing is cut off, so that every entry keeps its line and column.
"""

import re
from itertools import accumulate, pairwise

from quadext.expressions.patterns import regex
from quadext.formats.source import Place
from quadext.formats.tables import headers
from quadext.formats.tables.lines_and_cells import Line, has_separator, pieces, significant_lines

_TALL = "⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠"
_TALL_ROW = regex(rf"\s*+[{_TALL[:6]}](.*)[{_TALL[6:]}]\s*")
_BARRED_ROW = regex(r"\s*+[|│](.*)[|│]\s*")
_ROUND_ROW = regex(r"\s*+\((.*)\),?\s*")
_RULE = regex(r"[-:|+=\s]*")
_R_COLUMNS = regex(r"(?:\s*+\[,[0-9]+\])++\s*")
_R_ROW = regex(r"\s*+\[([0-9]+),\]")
_R_MATRIX = regex(r"^ *+\[,1\]", re.MULTILINE)
_MATLAB_LAYOUT = regex(
    r"^ *+(?:Columns? (?!1 )[0-9]++ (?:through|and) [0-9]++:?$|Column (?!1\b)[0-9]++:?$"
    r"|1\.0++e[-+][0-9]++ ++\* *+\n(?=\s*+-?[0-9]))",
    re.MULTILINE,
)
_LATEX_ROW_END = "\\\\"


def refuse_unread_layouts(text: str) -> None:
    """Layouts whose lines would pass for titles and rows, though they mean something else."""
    if text.startswith("%%MatrixMarket"):
        raise Place(text).error(
            "Matrix Market files are not read. Write the matrix out row by row."
        )
    if found := _MATLAB_LAYOUT.search(text):
        raise Place(text).error(
            "This display is scaled, or cut into panels. Write the matrix with mat2str.",
            found.start(),
        )


def is_printed_by_r(text: str) -> bool:
    return "[,1]" in text and _R_MATRIX.search(text) is not None


def table_lines(text: str) -> tuple[list[Line], str | None]:
    """The lines of the table without any frame, and the delimiter if the frame implies one."""
    lines = list(significant_lines(text))
    if is_printed_by_r(text):
        return _without_r_labels(lines, Place(text)), " "
    if lines and (has_separator(lines[-1], "&") or lines[0].text.rstrip().endswith(_LATEX_ROW_END)):
        # The inside of a LaTeX matrix, copied without its environment.
        return list(significant_lines(text.replace(_LATEX_ROW_END, " \n"))), "&"
    titles = 0
    while titles < len(lines) - 1 and headers.reads_like_title(lines[titles].text):
        titles += 1
    top, body = lines[:titles], lines[titles:]
    if inside := _inside(body, _TALL_ROW):
        return top + _one_line_rows(inside, Place(text)), " "
    unruled = [line for line in body if "--" not in line.text or not _RULE.fullmatch(line.text)]
    if inside := _inside(unruled, _BARRED_ROW):
        return top + inside, "|" if has_separator(inside[-1], "|") else None
    inside = _inside(body, _ROUND_ROW)
    if inside and all(map(_is_balanced, inside)) and any(map(_has_cells, inside)):
        return top + inside, None
    return lines, None


def _inside(lines: list[Line], frame: re.Pattern[str]) -> list[Line]:
    """What the frame holds on each line, or nothing unless every line has it."""
    inside = []
    for line in lines:
        match = frame.fullmatch(line.text)
        if match is None:
            return []
        inside.append(Line(match[1], line.offset + match.start(1)))
    return inside


def _is_balanced(line: Line) -> bool:
    """False for the inside of ``(a + b) (c + d)``, whose outer brackets are not a pair."""
    steps = (1 if bracket == "(" else -1 for bracket in re.findall("[()]", line.text))
    return all(depth >= 0 for depth in accumulate(steps))


def _has_cells(line: Line) -> bool:
    return any(len(pieces(line, delimiter)) > 1 for delimiter in ",; ")


def _one_line_rows(lines: list[Line], whole: Place) -> list[Line]:
    """SymPy's pprint leaves a blank line between rows, and stacks fractions and powers."""
    has_gaps = any(line.text.isspace() for line in lines)
    for above, line in pairwise(lines):
        stacked = has_gaps and not above.text.isspace() and not line.text.isspace()
        if stacked or "─" in line.text or _holds_only_exponents(above, line):
            raise whole.error(
                "This matrix is drawn with entries that take several lines. "
                "Print it with print or str, and not with pprint.",
                line.offset,
            )
    return [line for line in lines if line.text.strip()]


def _holds_only_exponents(above: Line, line: Line) -> bool:
    """Whether no character stands over another, as with the 2 of a drawn x²."""
    columns = zip(above.text, line.text, strict=False)
    filled = bool(above.text.strip() and line.text.strip())
    return filled and all(a.isspace() or b.isspace() for a, b in columns)


def _without_r_labels(lines: list[Line], whole: Place) -> list[Line]:
    """R numbers the rows and columns, and prints a wide matrix in several panels."""
    rows: list[Line] = []
    for text, offset in lines:
        if _R_COLUMNS.fullmatch(text):
            if rows:
                raise whole.error(
                    "R has cut this matrix into panels. Save it with write.csv.", offset
                )
        elif label := _R_ROW.match(text):
            rows.append(Line(text[label.end() :], offset + label.end()))
        elif rows or not (text.startswith(">") or headers.reads_like_title(text)):
            raise whole.error("A row label such as [1,] is missing.", offset)
    return rows
