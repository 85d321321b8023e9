"""Fuzz the grammar: ``python -m fuzz parser -max_total_time=600``.

Only a `QuadextError` may escape, and whatever is read must print as text that can be read again.
The first three bytes of an input choose the options and the style.
"""

import warnings
from contextlib import suppress

import quadext as qx
from quadext.expressions.printing import STYLES, render_rows
from quadext.formats.grammar.parser import parse_expression
from quadext.formats.reader import parse_rows

TEXTS = [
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
    "⎡1  √2⎤\n⎢     ⎥\n⎣3  4 ⎦",
    "| a | b |\n|---|---|\n| 1 | e^(i*pi/4) |",
    "     [,1] [,2]\n[1,]    1    2",
    ",0,1\n0,0e,1b\n1,3,1.5D+03",
    "% note\n(1, 2),\n(3, 4)",
    "1 & \\frac{1}{2} \\\\\n3 & 4",
    "[sqrt(5 + 2*sqrt(6)), cos(pi/7), CRootOf(x^3 - x - 1, 0), Abs(1 + I), (-8)^(1/3)].T",
    "[[S(t), I(t), E*I], [Derivative(f(x), (x, 2)), 1.0000 E-5, EulerGamma]]",
    "{{Sech[x], Derivative[1][f][x]}, {Root[#1^3 - #1 - 1 &, 1], Gamma[x]}}",
    r"\begin{matrix} f{\left(x \right)} & e^{x + 1} \\ "
    r"\frac{d}{d x} f{\left(x \right)} & \operatorname{erf}{\left(e \right)} \end{matrix}",
    "0,1\n3.333333333333333148e-01,0.7071\n1.0,33.333%",
    "   mass  spring\n0     1       2\n1     3       4",
    "a,b,c\n1,2,\n,,\n3,4,",
    "1011\n0110\n\n# B\n1100\n0011",
    "A = [1 2; 3 4]; B = [5; 6]",
    "# name: A\n# type: sparse complex matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 2 (0,1)\n",
    "# name: P\n# type: permutation matrix\n# size: 2\n# orient: c\n2\n1\n"
    "# name: B\n# type: int8 matrix\n# ndims: 2\n 1 2\n 3\n 4\n",
]
SEEDS = [bytes([0, index, 0]) + text.encode() for index, text in enumerate(TEXTS)]


def check(data):
    if len(data) >= 3:
        with warnings.catch_warnings(action="ignore", category=qx.QuadextWarning):
            _check(*data[:3], data[3:])


def _check(first, second, third, body):
    options = {
        "decimal": (None, None, ".", ",")[first & 3],
        "header": (None, None, True, False)[first >> 2 & 3],
        "empty": (None, "0")[first >> 4 & 1],
        "delimiter": (None, None, None, None, ",", ";", "\t", " ")[first >> 5],
        "row_names": (None, None, True, False)[second >> 5 & 3],
        "hexadecimal": second >= 224 or None,
        "packed": (None, None, None, True)[third & 3],
        "rounded": (None, True)[third >> 2 & 1],
        "skip_empty": (None, None, True, False)[third >> 3 & 3],
        "matrix": (None, None, None, None, 1, 2, "B", "all")[third >> 5],
        "field": qx.GF(2) if third & 3 == 2 else None,
    }
    with suppress(qx.QuadextError):
        parse_expression(body.decode(errors="replace"))
    try:
        rows = parse_rows(body, **options)
    except qx.QuadextError:
        return
    assert all(len(row) == rows.columns for row in rows)
    if len(rows) > 1000:
        return
    with suppress(qx.LimitError):
        style = list(STYLES)[second % len(STYLES)]
        again = parse_rows(render_rows(rows, style, columns=rows.columns))
        assert (len(again), again.columns) == (len(rows), rows.columns)
