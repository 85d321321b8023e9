"""Fuzz the grammar: ``python fuzz/parser.py -max_total_time=600`` after ``pip install atheris``.

Only a `QuadextError` may escape, and whatever is read must print as text that can be read again.
The first two bytes of an input choose the options and the style. Arguments go to libFuzzer.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["quadext.formats", "quadext.expressions"]):
    from quadext.errors import LimitError, QuadextError
    from quadext.expressions.printing import STYLES, render_rows
    from quadext.formats.grammar import parse_expression
    from quadext.formats.tables import parse_rows

SEEDS = [
    "Matrix([[1, sqrt(2)], [Rational('1/2'), Symbol('x')**-2]])",
    "np.array([[1.5e-3, 2j], [0x1b, Function('f')(x + 1)]], dtype=object)",
    r'Out[1]= {{Sqrt[2] \[Xi], 16^^ff}, {Subscript[R, 1], Log[2, "a"]}} // MatrixForm',
    "A = [1 -2; x(y + 1) root(2, 3)]';",
    """Mat([varlower("ab", 'x), xi1_]~)/3""",
    r"\frac12 \left(\begin{array}{cc} \sqrt[3]{x_{1}} & \cos^2\left(\pi\right) \\ "
    r"\text{a\_b} & \left|\mathord{\omega}{}_{2}\right| \end{array}\right)",
    r"$\begin{pmatrix}\end{pmatrix}_{0 \times 3}$",
    "1/(1 + √2) ·\n[2√3  x²]\n[ 1½  −3i]",
    'Title here\n;a;b\nr;"1,5";=SQRT(2) # note\ns;1.234,5;50%\n',
    "sep=,\n1,2,\n3,,\n",
    "1 + x\t2\n3\t4",
    "1 2; 3 4",
    "matrix(QQ, 2, 1, [1, 2])",
    "ConstantArray[0, {0, 3}]",
    "((1, 2), (3, 4))",
    "[](2×0)",
]


def test_one_input(data):
    if len(data) < 2:
        return
    choice, style, body = data[0], list(STYLES)[data[1] % len(STYLES)], data[2:]
    options = {
        "decimal": (None, None, ".", ",")[choice & 3],
        "header": (None, None, True, False)[choice >> 2 & 3],
        "empty": (None, "0")[choice >> 4 & 1],
        "delimiter": (None, None, None, None, ",", ";", "\t", " ")[choice >> 5],
    }
    try:
        parse_expression(body.decode(errors="replace"))
    except QuadextError:
        pass
    try:
        rows = parse_rows(body, **options)
    except QuadextError:
        return
    assert all(len(row) == rows.columns for row in rows)
    if len(rows) > 1000:
        return
    try:
        again = parse_rows(render_rows(rows, style, columns=rows.columns))
    except LimitError:
        return
    assert (len(again), again.columns) == (len(rows), rows.columns)


def main():
    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(SEEDS):
            Path(corpus, str(index)).write_bytes(bytes([0, index]) + seed.encode())
        atheris.Setup([*sys.argv, "-timeout=5", corpus], test_one_input)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
