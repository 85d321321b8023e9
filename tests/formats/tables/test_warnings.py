"""Text with a usual reading and a likely other one is read with a warning that says how to choose.

Any warning that a test does not expect is an error, so each plain `parse` asserts silence.
"""

import io
import warnings
from fractions import Fraction as Q

import numpy as np
import pytest
import sympy

import quadext as qx

PLAIN = [[1, 2], [3, 4]]
BITS = [[1, 0, 1, 1], [0, 1, 1, 0]]


def read(text, field=None, **options):
    return qx.parse(text, field, **options).tolist()


def warned(pattern, text, field=None, **options):
    with pytest.warns(qx.AmbiguousInputWarning, match=pattern) as caught:
        rows = read(text, field, **options)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert "\n" not in str(caught[0].message)
    return rows


def saved(values, **options):
    file = io.StringIO()
    np.savetxt(file, values, **options)
    return file.getvalue()


def check_switch(name, text, other, field=None, **options):
    """The warning names both settings, keeps the reading of False, and is silenced by either."""
    pattern = rf"{name}=True \(--.*{name}=False \(--no-"
    usual = warned(pattern, text, field, **options)
    assert read(text, field, **options, **{name: False}) == usual
    assert read(text, field, **options, **{name: True}) == qx.Matrix(other, field).tolist()


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "rows",
    [
        PLAIN,
        [[1, 0], [0, 1]],
        [[1, 2, 3], [4, 5, 6]],
        [[1, 2], [3, 4], [5, 6]],
        [[0, 5, 6], [1, 7, 8]],
        [["x", "y"], ["z", "x"]],
        [[1.0, 2.5]],
        [[2.0], [3.0]],
    ],
)
def test_the_header_that_pandas_writes(rows, separator):
    text = pytest.importorskip("pandas").DataFrame(rows).to_csv(index=False, sep=separator)
    check_switch("header", text, [[str(entry) for entry in row] for row in rows])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("# ==== [m]\n0,1\n1,2\n3,4", PLAIN),
        ("2020,2021\n1,2\n3,4", PLAIN),
        ('"10","20"\n1,2\n3,4', PLAIN),
        ("10,20\n1.0,2.0\n3.0,4.0", PLAIN),
        (" 0  1\n 1  2\n 3  4", PLAIN),
        (" 0  1  2\n 3  1  4\n 1  5  9", [[3, 1, 4], [1, 5, 9]]),
        ("0,1\n1,0\n0,1\n1,1", [[1, 0], [0, 1], [1, 1]]),
        ("| 0 | 1 |\n|--:|--:|\n| 1 | 2 |\n| 3 | 4 |", PLAIN),
        ("2 2\n1 2\n3 4", PLAIN),
        ("1,2,3\n5,0,0\n0,6,0\n0,0,7", [[5, 0, 0], [0, 6, 0], [0, 0, 7]]),
    ],
)
def test_other_headers_of_numbers(text, rows):
    check_switch("header", text, rows)


def test_a_blank_corner_is_not_taken_for_zero():
    check_switch("header", ",0,1\n0,1,\n1,3,4", [[1, 0], [3, 4]], empty=0)
    with pytest.raises(qx.ParseError, match="header=True"):
        read(",10,20\n7,1,2\n9,3,4")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('"1" 1 2\n"2" 3 4', {}),
        ("2020;1;2\n2021;3;4", {}),
        ("id,0,1\n0,1,2\n1,3,4", {"header": True}),
        ("id,a,b\n17,1,2\n12,3,4", {"header": True}),
        ("10 20\n7 1 2\n9 3 4", {"header": True}),
    ],
)
def test_an_index(text, options):
    check_switch("row_names", text, PLAIN, **options)


@pytest.mark.parametrize("rows", [[[5, 6], [7, 8]], [[9, 2], [3, 4], [5, 6]]])
def test_the_index_that_pandas_writes(rows):
    text = pytest.importorskip("pandas").DataFrame(rows).to_csv(header=False)
    with pytest.warns(qx.AmbiguousInputWarning, match="row_names=True"):
        qx.parse(text)
    assert read(text, row_names=True) == rows


@pytest.mark.parametrize("header", [None, True])
@pytest.mark.parametrize(
    ("rows", "index", "columns"),
    [
        (PLAIN, None, ["mass", "spring"]),
        ([[1, -20], [3, 4], [500, 6]], [7, 3, 5], ["Net unit price", "Tax"]),
        ([[5, 6, 7]], ["r"], ["col0", "col1", "col2"]),
        (PLAIN, ["x", "y"], ["Mass", "Spring"]),
        ([[5], [6]], None, ["Load"]),
    ],
)
def test_the_index_under_the_names_that_pandas_prints(rows, index, columns, header):
    text = str(pytest.importorskip("pandas").DataFrame(rows, index, columns))
    assert read(text, header=header) == rows
    assert len(read(text, header=header, row_names=False)[0]) == len(columns) + 1


@pytest.mark.parametrize(
    "text",
    [
        *["1,2\n0.5,1.0", "5\n1.0\n2.0", "2,2\n1,3\n4,5", "1,100\n2,250", "1,2,3\n4,5,6\n,,"],
        *["x,y\n1,2\nx,y", "a,b\na,b\n1,2", "[[100], [110], [101]]", "A =\n0 1\n2 3\n4 6"],
        *["0.333 0.271 0.396\n0.118 0.529 0.353", str(np.array([[1234.56, 0.07]]))],
        *["# name: K\n# type: symmetric matrix\n1 2\n2 1", "# name: K\n# type: matrix\n1 2\n2 1"],
        sympy.pretty(sympy.Matrix([[0, 1], [2, 3], [4, 6]]), use_unicode=True),
        *["0,1\n1,0", "0 1\n-1 0", "0,1\n2,3", "0\n1\n2", "0,1,2", "0,1,1\n1,0,1", "0 1\n1 0\n1 1"],
        *["0,1,2\n1,0,3\n2,3,0", "0,1,2\n3,4,5\n6,7,8", "0,1,2\n2,0,1\n1,2,0", "0, 1\n5, 6\n7, 8"],
        *["1,2\n3,4\n5,6", "1,2\n2,4\n3,6", "1,2,3\n4,5,6\n7,8,9\n1,0,1", "[0,1\n5,6\n7,8]"],
        *[
            "1,2\n\n3,4\n\n5,6",
            "1,2,3\n\n4,5,6\n7,8,10",
            "# a\n1,2,3\n# b\n4,5,6",
            "a b\n\nc d\n\ne f",
        ],
        *[
            "Title\n\n1 2\n3 4\n5 6",
            "Beam Stiffness Matrix\n1 2\n3 4",
            "Run 7, final, good\n1,2\n3,4",
        ],
        *["1,2,\n3,4,\n,,", "1\nx\n2", "1,2\nx,y\n3,4", "1/2 *\n\n[1 2; 3 4]", "[1 2\n3 4\n\n5 6]"],
        *["10\n11", "100\n1000", "1000\n1000", "100 101\n110 111", "01 02\n10 12", "12\n34"],
        *["a1 a2\nb1 b2", "2a 3b\n4c 5d", "1e10 2000", "1.234 2\n3 4", "1,10\n2,20\n3,30"],
        *["0.125 0.1", "0.001 1.234", "1234567.89", "1.000001 0.999999", "0.0009765625 1.5e-3"],
        "# 0.33333333\n[[1, 2]] # 0.66666667",
        saved([[1, 0.125], [1234567, -2.5]]),
        saved([[0.1, 0.25], [123.456, 7]], fmt="%f"),
        str(sympy.Matrix([[0.1, 0.5]])),
    ],
)
def test_ordinary_text_gets_no_warning(text):
    with warnings.catch_warnings(record=True, action="always") as caught:
        qx.parse(text)
    assert not caught


@pytest.mark.parametrize(
    "text",
    [
        "1011\n0110",
        "# A code\n1011\r\n0110\r\n",
        "[1011]\n[0110]",
        "G = [1011; 0110]",
        'Matrix(["1011", "0110"])',
        r"\begin{pmatrix} 1011 \\ 0110 \end{pmatrix}",
    ],
)
def test_rows_of_bits(text):
    assert read(text, qx.GF(2)) == BITS
    assert read(text, qx.GF(2), packed=False) == [[1], [0]]
    check_switch("packed", text, BITS)


@pytest.mark.parametrize(
    ("text", "order", "rows"),
    [
        ("1011", 2, BITS[:1]),
        ("10 11\n01 10", 2, BITS),
        ("100 1\n110 0", 2, [[1, 0, 0, 1], [1, 1, 0, 0]]),
        ("12\n21", 3, [[1, 2], [2, 1]]),
        ("123\n456", 7, [[1, 2, 3], [4, 5, 6]]),
        ("1011\n1101", None, [[1, 0, 1, 1], [1, 1, 0, 1]]),
        ("047\n129", None, [[0, 4, 7], [1, 2, 9]]),
    ],
)
def test_digits_that_could_be_entries(text, order, rows):
    check_switch("packed", text, rows, order and qx.GF(order))


def test_a_list_of_integers_is_not_cut_into_bits_unasked():
    assert warned("packed=True", "[[10], [11]]", qx.GF(2)) == [[0], [1]]


def test_digits_through_every_door():
    F = qx.GF(3)
    X = qx.Matrix([[0, 1], [2, 1]], F)
    assert qx.Matrix("01\n21", F) == qx.Matrix.from_ints(F, "01\n21") == X
    assert qx.GF(2)("1011") == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1011\n011", "Line 2.*3 entries"), ("1011\n-110", "digits alone"), ("[10, 01]", "one row")],
)
def test_what_cannot_be_cut_into_digits(text, cause):
    with pytest.raises(qx.ParseError, match=cause):
        read(text, packed=True)


FLOATS = np.array([[1 / 3, 0.1], [-(0.5**0.5), 100 / 3]])
MEANT = [["1/3", "1/10"], ["-sqrt(2)/2", "100/3"]]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (saved(FLOATS), MEANT),
        (saved(FLOATS, fmt="%f"), MEANT),
        (saved(FLOATS, fmt="%.15g", delimiter=";").replace(".", ","), MEANT),
        (saved(FLOATS * 1j), [[f"{entry}*I" for entry in row] for row in MEANT]),
        (saved(FLOATS[:1], fmt="%.2e"), MEANT[:1]),
        (str(FLOATS), MEANT),
        (repr(FLOATS), MEANT),
        (str(FLOATS.tolist()), MEANT),
        (str(np.array([[1 + 1j / 3, 1 / 3]])), [["1 + I/3", "1/3"]]),
        (sympy.latex(sympy.Matrix(FLOATS)), MEANT),
        (saved([[0.1, 123.456]]), [["0.1", "123.456"]]),
        ("A =\n\n    0.3333    0.1000\n   -0.7071   33.3333\n", MEANT),
        ("0.30000000000000004 4.999999999999999", [["3/10", 5]]),
        ("0.333 0.866 3.1416 33.3333%", [["1/3", "sqrt(3)/2", "pi", "1/3"]]),
        ("[2*0.33333333x]", [["2*x/3"]]),
        ("{{Root[#1^2 - 2 &, 2], 0.33333333}}", [["sqrt(2)", "1/3"]]),
    ],
)
def test_rounded_decimals(text, rows):
    check_switch("rounded", text, rows)


@pytest.mark.parametrize(
    "text", ["0.5488135", "1.23457E+11", "6.123233995736766e-17", "    0.8147    0.9134"]
)
def test_a_rounded_decimal_near_nothing_simple(text):
    exact = [[Q(word) for word in text.split()]]
    assert warned("looks rounded.*rounded=False", text) == read(text, rounded=False) == exact
    with pytest.raises(qx.ParseError, match="not a simple fraction"):
        read(text, rounded=True)


@pytest.mark.parametrize(
    ("text", "header", "zeros"),
    [
        ("a,b,c\n1,2,\n3,4,", True, [[1, 2, 0], [3, 4, 0]]),
        ("c\ta\tb\n\t1\t2\n\t3\t4", True, [[0, 1, 2], [0, 3, 4]]),
        (",a,b,c\nr,1,2,\ns,3,4,", True, [[1, 2, 0], [3, 4, 0]]),
        ("a,b,c\n1,2\n3,4", True, None),
        ("a b c\n1 2\n3 4", True, None),
        ("Col 1,Col 2,Col c\n1,2\n3,4", None, None),
        ("mass  spring  c\n1     2\n3     4", None, None),
    ],
)
def test_a_column_with_a_name_and_no_values(text, header, zeros):
    assert warned("c' has no values.*skip_empty=True", text, header=header) == PLAIN
    assert read(text, header=header, skip_empty=True) == PLAIN
    if zeros:
        assert read(text, header=header, empty=0) == zeros


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b,c\n1,,2\n3,,4", {"header": True}, "'b' has no values"),
        ("r,1,2\ns,,\nt,3,4", {"row_names": True}, "name and no entries"),
        ("r 1 2\nt 3 4\ns", {"row_names": True}, "name and no entries"),
    ],
)
def test_a_gap_among_the_values(text, options, cause):
    with pytest.raises(qx.ParseError, match=f"{cause}.*skip_empty=True"):
        read(text, **options)
    assert read(text, **options, skip_empty=True) == PLAIN


@pytest.mark.parametrize(
    ("text", "options"),
    [("1,2,3\n,,\n4,5,6", {}), ("Top,,,\nMid,1,2,3\nLow,4,5,6", {"row_names": True})],
)
def test_a_row_with_no_values(text, options):
    rows = warned("no values.*skip_empty=True", text, **options)
    assert rows == read(text, **options, skip_empty=True) == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize(
    ("text", "with_comma"),
    [
        ("1,5\n2,25", [[Q(3, 2)], [Q(9, 4)]]),
        ("-0,3\n1,2", [[Q(-3, 10)], [Q(6, 5)]]),
        ("3,1234\n2,718", [[Q("3.1234")], [Q("2.718")]]),
        ("2.500\t12\n3\t1.234", [[2500, 12], [3, 1234]]),
    ],
)
def test_marks_that_the_digits_speak_against(text, with_comma):
    assert warned('decimal=","', text) == read(text, decimal=".")
    assert read(text, decimal=",", rounded=False) == with_comma


@pytest.mark.parametrize(
    ("text", "rows"), [("1b 2f\nff 10", [[27, 47], [255, 16]]), ("[c6, 63]", [[198, 99]])]
)
def test_hexadecimal_with_no_leading_zero(text, rows):
    check_switch("hexadecimal", text, rows)


def test_words_that_could_be_entries():
    assert warned("skipped as a title", "Vin Vout\n0 Vin 1\n1 2 3") == read("0 Vin 1; 1 2 3")
    assert warned("skipped as a title", "Vin 1/2x 3\n1 2 3\n4 5 6") == read("1 2 3; 4 5 6")
    assert warned("could hold entries", "Results\nx,1\n1,2\n3,4", header=True) == PLAIN
    assert len(warned("could be a remark", "1 2\n3 4\nEnd table")) == 3


def test_a_dash_is_no_entry():
    with pytest.raises(qx.ParseError, match="'-' marks an error or a missing value"):
        read("1,-\n3,4")


def test_text_that_is_refused_gets_no_warning_too():
    with pytest.raises(qx.ParseError, match="dollar"):
        read("0,1\n0.33333333,2\n3,$")


def test_an_unknown_option_names_the_valid_ones():
    with pytest.raises(qx.ArgumentError, match=r"parse has no keyword 'heder'.*skip_empty.*matrix"):
        read("1", heder=True)


@pytest.mark.parametrize("text", ["[[E*I, 1]]", "E*I,1"])
def test_symbols(text):
    E, I = sympy.symbols("E I")
    assert qx.parse(text, symbols="E I").to_sympy() == sympy.Matrix([[E * I, 1]])
