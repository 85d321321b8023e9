"""Matrices as other systems print them and people type them, against values built without text."""

from fractions import Fraction as Q

import pytest
import sympy
from sympy import I, Rational, sqrt

import quadext as qx
from quadext.formats.reader import parse_rows

SAMPLE = sympy.Matrix([[1, sqrt(2)], [-I, Rational(1, 2)]])
PLAIN = [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    "text",
    [
        "[[1, sqrt(2)], [-I, 1/2]]",
        "[[1, 2**(1/2)], [-1j, 0.5],]",
        "M = sp.Matrix([[S(1), sp.sqrt(2)], [-sp.I, Rational(1, 2)]])",
        "Matrix(2, 2, [1, sqrt(2), -I, Fraction('1/2')])",
        "Matrix([[1, -I], [sqrt(2), 1/2]]).T",
        "np.array([[1., np.sqrt(2)], [0.-1.j, .5]], dtype=complex)",
        '[["1", "sqrt(2)"], ["-I", "1/2"]]',
        "((1, sqrt(2)), (-I, 1/2))",
        "{{1, Sqrt[2]}, {-I, 1/2}}",
        r"Out[3]= {{1, Power[2, 1/2]}, (* row 2 *) {-\[ImaginaryI], 5*^-1}} // MatrixForm",
        "1/2 {{2, 2 Sqrt[2]}, {-2 I, 1}}",
        "%1 = [1, sqrt(2); -I, 1/2]",
        "[1, -I; sqrt(2), 1/2]~",
        "A = [1 sqrt(2); -1i 0.5];",
        "[1 sqrt(2)  ; % the first row\n -i 1 / 2]",
        "[1 sqrt(2)\n -i 1/2]",
        "matrix([1, sqrt(2)], [-I, 1/2])",
        r"\begin{pmatrix} 1 & \sqrt{2} \\ -i & \frac{1}{2} \end{pmatrix}",
        r"$$A = \begin{bmatrix} 1 & \sqrt2 \\[2pt] -\mathrm{i} & \tfrac12 \\ \end{bmatrix}$$",
        r"\frac{1}{2}\left(\begin{array}{rr} 2 & 2\sqrt{2} \\ -2i & 1 \end{array}\right)",
        r"\begin{pmatrix} 1 & e^{-i\pi/2} \\ \sqrt[4]{4} & 2^{-1} \end{pmatrix}^{T}",
        "1 & \\sqrt{2} \\\\\n-i & \\frac{1}{2}",
        "1,sqrt(2)\n-I,1/2",
        '"1","=SQRT(2)"\n"\'-i","50%"',
        "1;√2\n−i;0,5",
        "1\t√2\n-i\t½\n",
        "  1   √2\n -i   5.0D-01",
        "1 √2; -i 1/2",
        "# A comment\n\nA sample matrix\n\n1, 2^(1/2)  # another\n\n-i, 1/2\n",
        "sep=|\n1|√2\n-i|1/2",
        "| 1 | √2 |\n|---|:--:|\n| -i | 1/2 |",
        "⎡1   √2 ⎤\n⎢       ⎥\n⎣-ⅈ  1/2⎦",
        "(1 √2)\n(-i 1/2)",
        "```python\n[[1, √2], [-i, 0x1/2]]\n```",
        str(SAMPLE),
        sympy.srepr(SAMPLE),
        sympy.latex(SAMPLE),
        sympy.mathematica_code(SAMPLE),
        sympy.octave_code(SAMPLE),
        sympy.pretty(SAMPLE, use_unicode=True),
    ],
)
def test_one_matrix_in_every_notation(text):
    assert qx.parse(text).to_sympy() == SAMPLE


@pytest.mark.parametrize(
    "text",
    [
        "[[1 2]\n [3 4]]",
        "[1 2]\n[3 4]",
        "[1, 2],\n[3, 4]",
        "{1, 2}\n{3, 4}",
        "(1, 2; 3, 4)",
        "|1 2|\n|3 4|",
        "A =\n\n   1   2\n   3   4\n",
        "2×2 Matrix{Int64}:\n 1  2\n 3  4",
        "> m\n     [,1] [,2]\n[1,]    1    2\n[2,]    3    4",
        "2x2 matrix\n1,2\n3,4",
        "2024 results\n1,2\n3,4",
        "Table 1: results,,\n,,\n,1,2\n,3,4\n,,",
        "1,2,\n3,4,\n",
        "% exported\n1 2\n3 4",
        "１，２\n３，４",
        "\x1b[32m1 2\x1b[0m\n3 4",
        "1\u00a0,\u200b2\n3,4\x1a",
    ],
)
def test_layout_is_not_content(text):
    assert qx.parse(text).tolist() == PLAIN


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2√3", 2 * sqrt(3)),
        ("√2√3", sqrt(6)),
        ("√3/2", sqrt(3) / 2),
        ("√2i", sqrt(2) * I),
        ("3i", 3 * I),
        ("−2^2", -4),
        ("2^3^2", 512),
        ("2**-1", Rational(1, 2)),
        ("2³", 8),
        ("1 - 2 - 3", -4),
        ("12/2/3", 2),
        ("SQRT(8)", 2 * sqrt(2)),
        ("sqrt2", sqrt(2)),
        ("0.1", Rational(1, 10)),
        ("1.5e-3", Rational(3, 2000)),
        ("1e500/1e499", 10),
        ("0xFF", 255),
        ("16^^ff", 255),
        ("1_000", 1000),
        ("2½", Rational(5, 2)),
        ("2(1 + I)(1 - I)", 4),
        ("Surd[-8, 3]", -2),
        ("COS(PI()/3)", Rational(1, 2)),
        ("cos(45°) + Sin[45 Degree]", sqrt(2)),
        ("e^(i*pi)", -1),
        (r"\frac{1}{\sqrt{2}}\cos\left(\frac{\pi}{4}\right)", Rational(1, 2)),
    ],
)
def test_entries(text, value):
    assert qx.Matrix([[text]]).to_sympy()[0, 0] == value


def test_the_letter_e_is_a_symbol_unless_its_power_has_a_name():
    e = sympy.Symbol("e")
    assert qx.parse("[[e, e^2]]").to_sympy() == sympy.Matrix([[e, e**2]])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("[1 -2]", [[1, -2]]),
        ("[1 - 2]", [[-1]]),
        ("1 -2 + 3", [[1, 1]]),
        ("[1, 2, 3]", [[1, 2, 3]]),
        ("Matrix([1, 2, 3])", [[1], [2], [3]]),
        ("1.234,5;2\n3;4", [[Q(2469, 2), 2], [3, 4]]),
        ('"1,234.5",2\n3,4', [[Q(2469, 2), 2], [3, 4]]),
        ("1\u202f234,5;2\n3;4", [[Q(2469, 2), 2], [3, 4]]),
    ],
)
def test_separators(text, rows):
    assert qx.parse(text).tolist() == rows


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n", "\u2028"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_endings(encoding, ending):
    text = f"# Größe{ending}1,√2{ending}−i,1/2{ending}"
    assert qx.parse(text.encode(encoding)).to_sympy() == SAMPLE


def test_windows_1252():
    text = "Matrice de départ\r\n1;2×sqrt(2)÷2\r\n–i;½\r\n"
    assert qx.parse(text.encode("cp1252")).to_sympy() == SAMPLE


def test_one_grammar_serves_fields_polynomials_and_matrices():
    K = qx.Tower(qx.QQ, ["u² − 2", r"v^{2} - \frac{u}{2}"])
    u, v = K.gens
    assert 2 * v * v == u and u * u == 2
    assert K("2u·v") == K(r"2 u \cdot v") == qx.parse("{{2 u v}}", K)[0, 0] == 2 * u * v


@pytest.mark.parametrize("text", ["__import__('os').mkdir({})", "open({}, 'w')", "S('open({})')"])
def test_text_is_never_run(text, tmp_path):
    with pytest.raises(qx.QuadextError):
        qx.Matrix([[text.format(repr(str(tmp_path / "made")))]], qx.QQ)
    assert not list(tmp_path.iterdir())


def test_equal_cells_share_one_tree():
    [[first, second]] = parse_rows("1+sqrt(2), 1+sqrt(2)")
    assert first is second
