"""Text with two readings is refused by naming an option, and bad text by pointing at the fault."""

from fractions import Fraction as Q

import pytest

import quadext as qx

PLAIN = [[1, 2], [3, 4]]


def symbolic(*rows):
    return qx.Matrix(list(rows)).tolist()


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ("1,5 2,5\n3,5 4,5", "decimal", {",": [[Q(3, 2), Q(5, 2)], [Q(7, 2), Q(9, 2)]]}),
        ("1.234;2", "decimal", {",": [[1234, 2]], ".": [[Q(617, 500), 2]]}),
        ("1,234\t2", "decimal", {",": [[Q(617, 500), 2]], ".": [[1234, 2]]}),
        ("1,05\n2,50", "decimal", {",": [[Q(21, 20)], [Q(5, 2)]], ".": [[1, 5], [2, 50]]}),
        ("[1,5 2; 3 4,5]", "decimal", {",": [[Q(3, 2), 2], [3, Q(9, 2)]]}),
        ("a,b\n1,2\n3,4", "header", {True: PLAIN, False: symbolic(["a", "b"], *PLAIN)}),
        ("2x2 matrix\n1 2\n3 4", "header", {True: PLAIN}),
        (",0,1\n0,1,2\n1,3,4", "header", {True: PLAIN}),
        ('"","V1","V2"\n"1",1,2\n"2",3,4', "header", {True: PLAIN}),
        ("   a  b\n0  1  2\n1  3  4", "header", {True: PLAIN}),
        (",left,right\ntop,1,2\nbottom,3,4", "header", {True: PLAIN}),
        ("| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |", "header", {True: PLAIN}),
        ("p,1,2\nq,3,4", "row_names", {True: PLAIN, False: symbolic(["p", 1, 2], ["q", 3, 4])}),
        ("1,,2\n3,4,5", "empty", {0: [[1, 0, 2], [3, 4, 5]], "7": [[1, 7, 2], [3, 4, 5]]}),
        (r"\begin{pmatrix} 1 & \\ & 2 \end{pmatrix}", "empty", {"0": [[1, 0], [0, 2]]}),
        ("[1 -2, 3]", "delimiter", {"space": [[1, -2, 3]], ",": [[-1, 3]]}),
        ("1 000\n2 500", "delimiter", {"space": [[1, 0], [2, 500]]}),
        ("0e 10\nff 1b", "hexadecimal", {True: [[14, 16], [255, 27]]}),
        ("[0d, 1e5; 0x10, 0b1]", "hexadecimal", {True: [[13, 0x1E5], [16, 0xB1]]}),
        ("√4,1".encode("mac-roman"), "encoding", {"mac-roman": [[2, 1]]}),
    ],
)
def test_the_error_names_the_option_that_settles_it(text, option, readings):
    flag = "hex" if option == "hexadecimal" else option.replace("_", "-")
    with pytest.raises(qx.ParseError, match=rf"{option}=.*\(--{flag}"):
        qx.parse(text)
    for value, rows in readings.items():
        assert qx.parse(text, **{option: value}).tolist() == rows


def test_a_first_row_whose_symbols_recur_is_no_heading():
    assert qx.parse("x,y\n1,x").tolist() == symbolic(["x", "y"], [1, "x"])


@pytest.mark.parametrize(
    ("text", "line", "character", "cause"),
    [
        ("[[1, 2],\n [3, 4 +]]", 2, "]]", "Expected a number"),
        ("[[1, 2],\n [3]]", 2, "[3", "has 1 entry, but the first has 2"),
        ("1,2\r\n\r\n3,4,5", 3, "3", "has 3 entries"),
        ('1,2\n3,"4 $"', 2, "$", "dollar sign"),
        ("1,NaN", 1, "NaN", "missing"),
        ("1,#DIV/0!", 1, "#", "error"),
        ("1;02-Jan", 1, "02", "date"),
        ("1,(2.5)", 1, "(", "negative"),
        ("1,2.5-", 1, "2", "minus sign at the end"),
        ("1,2\n3,4\nTotal,6", 3, "Total", "totals"),
        ("1,2,checked\n3,4,checked", 1, "checked", "remarks"),
        ("[[1/2x]]", 1, "x", "above or below the line"),
        ("[[√x²]]", 1, "²", "inside or outside the root"),
        ("[[2j, j]]", 1, "j,", "imaginary"),
        ("[[sqrt 2]]", 1, "sqrt", "in brackets"),
        ("1;WURZEL(2)", 1, "W", "not a function"),
        ("{{Binomial[4, 2]}}", 1, "B", "not a function"),
        ("[Mod(1, 7), 2]", 1, "Mod", "--field"),
        ("[1 I; 2 3]'", 1, "'", "conjugates"),
        ("[[1, 2, ..., 9]]", 1, "...", "shortened"),
        ("[[[1]]]", 1, "[1", "another list"),
        ("[1 2]\n[3 4; 5 6]", 2, "[", "one row"),
        ("[1 2; 3 4]\n[5 6; 7 8]", 2, "[", "end of the text"),
        (r"\begin{vmatrix} 1 \end{vmatrix}", 1, r"\begin", "determinant"),
        (r"\begin{pmatrix} 1\frac12 \end{pmatrix}", 1, r"\frac", "mixed number"),
        (r"\begin{pmatrix} \input{f} \end{pmatrix}", 1, r"\input", "not supported"),
        ("⎡ 2   ⎤\n⎢x   1⎥\n⎢     ⎥\n⎣1   2⎦", 2, "x", "several lines"),
        ("⎡ 2   ⎤\n⎣x   1⎦", 2, "x", "several lines"),
        ("     [,1]\n[1,]    1\n     [,2]\n[1,]    2", 3, " ", "panels"),
        ("%%MatrixMarket matrix coordinate\n2 2 1\n1 1 5", 1, "%", "Matrix Market"),
    ],
)
def test_an_error_has_its_line_its_column_and_a_caret(text, line, character, cause):
    with pytest.raises(qx.ParseError, match=cause) as caught:
        qx.parse(text)
    message, excerpt, caret = str(caught.value).split("\n")
    column = text.splitlines()[line - 1].index(character) + 1
    assert message.startswith(f"Line {line}, column {column}: ")
    assert caret.strip() == "^" and excerpt[len(caret) - 1 :].startswith(character)


def test_an_error_in_a_long_line_is_short_and_has_no_control_characters():
    with pytest.raises(qx.ParseError) as caught:
        qx.parse("[" + "1, " * 5000 + "\x1b[2J" + ", 1" * 5000 + "]")
    assert len(str(caught.value)) < 300 and "\x1b" not in str(caught.value)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("", "no matrix"),
        ("# only a comment\n", "no matrix"),
        (b"PK\x03\x04rest", "xlsx"),
        (b"\xff\xfe1\x00\x00\xd8", "not valid utf-16"),
    ],
)
def test_what_is_not_a_matrix(source, cause):
    with pytest.raises(qx.ParseError, match=cause):
        qx.parse(source)


@pytest.mark.parametrize(
    "options",
    [{"decimal": ";"}, {"header": "yes"}, {"empty": 0.0}, {"delimiter": "x"}, {"encoding": "zlib"}],
)
def test_bad_options(options):
    with pytest.raises(qx.ArgumentError, match=next(iter(options))):
        qx.parse(b"1 2", **options)


def test_digits_from_text():
    F = qx.GF(2**8)
    assert qx.Matrix.from_ints(F, "3 0x10").tolist() == [[F.gen + 1, F.gen**4]]
    with pytest.raises(qx.UnsupportedEntryError, match=r"column 2.*hexadecimal"):
        qx.Matrix.from_ints(F, "3 1/2")
