"""Texts that hold several matrices, and the files that Octave saves."""

import shutil
import subprocess

import pytest
import sympy

import quadext as qx

A, B = [[1, 2], [3, 4]], [[5, 6], [7, 8]]
PRINTED_BY_R = "     [,1] [,2]\n[1,]    {}    {}\n[2,]    {}    {}\n"


def saved(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


OCTAVE_A = saved("A", "matrix", "# rows: 2\n# columns: 2\n 1 2\n 3 4")
OCTAVE_B = saved("B", "matrix", "# rows: 2\n# columns: 2\n 5 6\n 7 8")


def read(text, **options):
    return qx.parse(text, **options).tolist()


def check_choices(text, name, **options):
    assert read(text, matrix=1, **options) == A
    assert read(text, matrix=2, **options) == read(text, matrix=name or "2", **options) == B


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("# Created by Octave\n" + OCTAVE_A + OCTAVE_B, "B"),
        (saved("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 2") + OCTAVE_A + OCTAVE_B, "B"),
        ("A =\n\n   1   2\n   3   4\n\nB =\n\n   5   6\n   7   8\n", "B"),
        ("A = [1 2; 3 4]; B = [5 6; 7 8];", "B"),
        ("A = np.array([[1, 2],\n  [3, 4]])\nB = 2*Matrix([[5/2, 7/2], [3, 4]]).T", "B"),
        ("%1 = \n[1 2]\n\n[3 4]\n\n%2 = \n[5 6]\n\n[7 8]\n", "%2"),
        ("[[1 2]\n [3 4]]\n[[5 6]\n [7 8]]", None),
        ("{{1, 2}, {3, 4}} {{5, 6}, {7, 8}}", None),
        ("A\n1,2\n3,4\nB\n5,6\n7,8", "B"),
        ("Matrix A:\n1 2\n3 4\nMatrix B:\n5 6\n7 8", "Matrix B"),
        (
            "$A\n" + PRINTED_BY_R.format(1, 2, 3, 4) + "\n$B\n" + PRINTED_BY_R.format(5, 6, 7, 8),
            "B",
        ),
        (PRINTED_BY_R.format(1, 2, 3, 4) + PRINTED_BY_R.format(5, 6, 7, 8), None),
        ("\n".join(sympy.pretty(sympy.Matrix(X), use_unicode=True) for X in (A, B)), None),
        (
            r"\[ A = {}, \quad B = {} \]".format(*(sympy.latex(sympy.Matrix(X)) for X in (A, B))),
            "B",
        ),
        ("${}$\n${}$".format(*(qx.Matrix(X).to_text("latex") for X in (A, B))), None),
    ],
)
def test_several_are_refused_by_name(text, name):
    with pytest.raises(qx.ParseError, match=rf"2 matrices.*{name or 2}'? \(2×2\).*--matrix"):
        read(text)
    check_choices(text, name)


@pytest.mark.parametrize(
    ("text", "name", "header"),
    [
        ("1 2\n3 4\n\n5 6\n7 8", None, None),
        ("1,2\n3,4\n,\n5,6\n7,8", None, None),
        ("\n[1 2]\n\n[3 4]\n\n\n[5 6]\n\n[7 8]\n", None, None),
        ("# A\n1 2\n3 4\n# B\n5 6\n7 8", "B", None),
        ("a,b\n1,2\n3,4\na,b\n5,6\n7,8", None, True),
        ("Matrix A\n1 2\n3 4\nMatrix B\n5 6\n7 8", "Matrix B", True),
    ],
)
def test_blocks_of_one_width_are_stacked_with_a_warning(text, name, header):
    with pytest.warns(qx.AmbiguousInputWarning, match='2 matrices.*matrix="all"'):
        rows = read(text, header=header)
    assert rows[:2] + rows[-2:] == A + B and rows == read(text, matrix="all", header=header)
    check_choices(text, name, header=header)


@pytest.mark.parametrize("choice", ["C", 0, 4, "A"])
def test_a_wrong_choice_lists_the_right_ones(choice):
    with pytest.raises(qx.ArgumentError, match=r"'A' \(2×2\), 'B' \(2×2\), 'A'"):
        read(OCTAVE_A + OCTAVE_B + OCTAVE_A, matrix=choice)


def test_an_error_in_the_chosen_one_keeps_its_place():
    with pytest.raises(qx.ParseError, match="Line 2, column 18"):
        read("\nA = [1]; B = [5 6$]", matrix="B")


@pytest.mark.parametrize(
    ("kind", "body", "rows"),
    [
        ("diagonal matrix", "# rows: 2\n# columns: 3\n5\n6", "5 0 0; 0 6 0"),
        ("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1", "0 0 1; 1 0 0; 0 1 0"),
        ("sparse matrix", "# nnz: 2\n# rows: 2\n# columns: 3\n2 1 7\n1 3 8", "0 0 8; 7 0 0"),
        ("int8 matrix", "# ndims: 2\n 2 2\n 1\n 3\n 2\n 4", "1 2; 3 4"),
        ("complex matrix", "# rows: 1\n# columns: 2\n (1,2) (0,-1)", "1+2i -i"),
        ("scalar", "5", "5"),
    ],
)
def test_what_octave_does_not_list_row_by_row(kind, body, rows):
    note = saved("note", "sq_string", "# elements: 1\n# length: 2\nhi")
    assert read(note + saved("X", kind, body)) == read(rows)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OCTAVE_A.replace(" 3 4", ""), "should list 4 numbers"),
        (saved("X", "double_range", "# base, limit, increment\n1 7 2"), "range"),
        (saved("X", "matrix", "# ndims: 3\n 1 1 2\n 1\n 2"), "dimensions"),
        (saved("X", "sparse matrix", "# nnz: 1\n# rows: 1\n# columns: 1\n0 1 5"), "between 1 and"),
        (saved("X", "sparse matrix", "# nnz: 0\n# rows: 9999\n# columns: 9999"), "must be listed"),
        (" Columns 1 through 4\n1 2 3 4\n Columns 5 through 8\n5 6 7 8", "panels"),
        ("A =\n   1.0e+03 *\n\n    1.0000    0.0020", "scaled"),
        (saved("s", "string", "# elements: 1\n# length: 3\n123"), "a string"),
        (b"MATLAB 5.0 MAT-file", "binary MATLAB"),
    ],
)
def test_what_would_be_misread_as_rows(text, cause):
    with pytest.raises(qx.ParseError, match=cause):
        read(text)


@pytest.mark.skipif(shutil.which("octave-cli") is None, reason="needs Octave")
def test_against_octave():
    values = ["[1 2 3; 4 5 6]", "int8([1 2 3; 4 5 6])", "sparse([0 2i; 3 0; 0 1])", "diag([1i 2])"]
    values += ["eye(3)(:, [2 3 1])", "eye(3)([2 3 1], :)", "[1 2; 3 0] > 1", "single([1 0.5])"]
    script = "".join(
        f"x{k} = {v}; y{k} = mat2str(full(double(x{k})));" for k, v in enumerate(values)
    )
    script += "save('-', 'x*'); " + "".join(f"disp(['@' y{k}]);" for k in range(len(values)))
    done = subprocess.run(["octave-cli", "--eval", script], capture_output=True, timeout=60)
    file, *listed = done.stdout.decode().rsplit("\n@", len(values))
    assert [read(file, matrix=f"x{k}") for k in range(len(values))] == [*map(read, listed)]
