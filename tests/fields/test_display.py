import re
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st

import quadext as qx
from quadext.fields import display
from quadext.fields.element import Element

K = qx.MultiquadraticField(2, 3, 5)


def widest(text):
    return max(map(len, text.split("\n")))


def test_a_common_denominator_is_pulled_out():
    X = qx.inv([[1, "sqrt(2)"], ["sqrt(3)", "I"]])
    assert repr(X) == str(X) == "1/7 ·\n[  1 - √6·i  2√3 + √2·i]\n[3√2 + √3·i     -√6 - i]"
    assert X._repr_latex_().startswith(r"$\displaystyle \frac{1}{7} \begin{pmatrix} 1 - \sqrt{6} i")
    assert "1/7 *" not in X.to_text("sympy")


def test_unrelated_denominators_stay_where_they_are():
    X = qx.Matrix([["1/101", "1/103"], ["1/107", "1/109"]])
    assert repr(X) == "[1/101  1/103]\n[1/107  1/109]"
    assert repr(qx.Matrix([["1/2", 1]])) == "[1/2  1]"


def test_a_polynomial_denominator_is_pulled_out():
    F = qx.FunctionField(qx.QQ, "a b c d")
    X = qx.Matrix([["a", "b"], ["c", "d"]], F).inv()
    assert repr(X) == "1/(a·d - b·c) ·\n[ d  -b]\n[-c   a]"
    assert qx.parse(str(X), F) == X


@pytest.mark.parametrize("style", ["pretty", "latex"])
@settings(max_examples=25)
@given(st.lists(st.fractions(max_denominator=12), min_size=8, max_size=8), st.integers(1, 10**9))
def test_pulling_out_keeps_the_value(style, numbers, divisor):
    F = qx.MultiquadraticField(-3)
    entries = [F.from_coordinates(numbers[k : k + 2]) for k in range(0, 8, 2)]
    X = qx.Matrix([entries[:2], entries[2:]]) / divisor
    assert qx.parse(X.to_text(style), F) == X


@settings(max_examples=40)
@given(
    st.integers(0, 3), st.integers(1, 25), st.integers(1, 25), st.integers(0, 300), st.booleans()
)
def test_every_matrix_fits_a_terminal(height, rows, columns, digits, is_divided):
    X = qx.Matrix.random(K.levels[height], rows, columns, seed=digits) * 7**digits
    text = repr(X / 11**digits if is_divided else X)
    assert widest(text) <= 100
    assert text.count("\n") < 70
    assert text.endswith(f"({rows}×{columns})") == ("⋮" in text or "⋯" in text)


def test_wrapping_comes_before_leaving_out():
    X = qx.Matrix.random(K, 4, seed=1)
    text = repr(X)
    assert text.startswith("⎡") and "…" not in text
    columns = [re.split(r"(?<=\S) {2,}", line[1:-1].strip()) for line in text.split("\n")[:4]]
    assert [K(" ".join(cell)) for cell in zip(*columns, strict=True)] == X.tolist()[0]


def test_what_is_left_out_is_counted_truly():
    number = 3**1000
    head, count, tail = re.fullmatch(
        r"\[(\d+)…\[(\d+) digits\]…(\d+)\]", repr(qx.Matrix([[number]]))
    ).groups()
    assert re.fullmatch(rf"{head}\d{{{count}}}{tail}", str(number))
    F = qx.MultiquadraticField(2, 3, 5, 7, 11, 13, 17, 19)
    text = repr(qx.Matrix([[F.from_coordinates([1] * 256)]]))
    assert text.count("+") + int(re.search(r"\[(\d+) terms\]", text)[1]) == 256


def test_the_corners_of_a_large_matrix_are_its_own():
    X = qx.Matrix([[1000 * i + j for j in range(200)] for i in range(200)])
    lines = [line.strip("[]").split() for line in repr(X).split("\n")]
    assert lines[0] == ["0", "1", "2", "⋯", "197", "198", "199"]
    assert lines[3] == [*"⋮⋮⋮⋱⋮⋮⋮"]
    assert lines[-2][-1] == "199199"
    assert X._repr_latex_().endswith(r"_{200 \times 200}$")


def test_showing_a_large_matrix_reads_only_a_few_entries(monkeypatch):
    X = qx.Matrix.random(qx.MultiquadraticField(2), 200, seed=1)
    read, expression = [], Element.expression
    monkeypatch.setattr(Element, "expression", lambda a: read.append(a) or expression(a))
    repr(X)
    assert 0 < len(read) < 50


def test_numbers_past_pythons_digit_limit_show():
    X = qx.Matrix([[1, 2], [3, 5]]) * Fraction(1, 7) * qx.QQ(10) ** 100_000
    assert widest(repr(X)) <= 100 and len(X._repr_latex_()) < 600


def test_empty_matrices_show_their_shape():
    assert repr(qx.Matrix.zeros(K, 0, 3)) == "[](0×3)"


def test_an_element_is_typeset_over_one_denominator():
    assert r"\frac{1 + \sqrt{5}}{2}" in K("(1 + sqrt(5))/2")._repr_latex_()


def test_counts_read_as_words_and_as_a_table():
    F = qx.MultiquadraticField(2)
    with qx.count_operations() as ops:
        qx.Matrix.random(F, 2, seed=1).inv()
    assert repr(ops) == "3 multiplications, 2 inversions, 1 addition, 1 scaling"
    assert r"\text{matrices} & 3 & 2 & 1 & 1 & 0" in ops._repr_latex_()
    with qx.count_operations() as ops:
        F.gen * F.gen
    assert repr(ops).startswith("scalars: 3 multiplications, 0 inversions")
    assert r"\text{Frobenius inverse} & 57 & 8" in qx.expected_counts(3)._repr_latex_()


def test_a_long_root_gets_a_letter_that_means_it():
    X = qx.Matrix([["sin(2*pi/17)"]])
    matrix, *legend = repr(X).split("\nwhere ")
    assert qx.parse(matrix, X.field) == X
    sides = [line.split(" = ") for line in legend]
    assert [letter for letter, _ in sides] == ["ξ3", "ξ4"]
    assert all(X.field(letter) == X.field(meaning) for letter, meaning in sides)
    assert r"\xi_{3}, \xi_{4}\right)" in display.field_latex(X.field)
    assert "where" not in repr(qx.Matrix.identity(X.field, 2)) + str(X)
