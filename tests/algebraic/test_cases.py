"""Small inputs of the kinds that break other systems. Those with symbols are elsewhere."""

import pytest
from sympy import sympify

import quadext as qx

ANSWERS = [
    ("a zero that is not visible", qx.rank, "Matrix([[1+sqrt(2), 1], [1, sqrt(2)-1]])", "1"),
    ("dependent roots", qx.rank, "Matrix([[sqrt(6), sqrt(10)], [sqrt(15), 5]])", "1"),
    (
        "a nested root that is already in the field",
        qx.rationalize,
        "sqrt(5+2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "0",
    ),
    ("the principal branch", qx.rationalize, "sqrt(3-2*sqrt(2))", "sqrt(2) - 1"),
    ("the principal branch", qx.rationalize, "sqrt(-3-4*I)", "1 - 2*I"),
    ("the principal branch", qx.rationalize, "sqrt(1-sqrt(2))*sqrt(-1-sqrt(2))", "-1"),
    (
        "several roots in a denominator",
        qx.rationalize,
        "1/(sqrt(2)+sqrt(3)+sqrt(5))",
        "sqrt(2)/4 + sqrt(3)/6 - sqrt(30)/12",
    ),
    ("neither part is invertible", qx.inv, "Matrix([[1, 0], [0, I]])", "Matrix([[1, 0], [0, -I]])"),
    (
        "zero leading minors",
        qx.inv,
        "Matrix([[0, 0, sqrt(2)], [0, I, 0], [sqrt(3), 0, 0]])",
        "Matrix([[0, 0, sqrt(3)/3], [0, -I, 0], [sqrt(2)/2, 0, 0]])",
    ),
    (
        "a root of unity",
        qx.inv,
        "Matrix([[1, 0], [0, exp(I*pi/4)]])",
        "Matrix([[1, 0], [0, sqrt(2)/2 - sqrt(2)*I/2]])",
    ),
    (
        "a constructible cosine",
        qx.rationalize,
        "16*cos(pi/32)**4 - 16*cos(pi/32)**2 + 2 - 2*cos(pi/8)",
        "0",
    ),
    ("a cube root", qx.rationalize, "1/(2**(1/3) - 1)", "1 + 2**(1/3) + 2**(2/3)"),
    (
        "a rectangular matrix",
        qx.rank,
        "Matrix([[1, sqrt(2), sqrt(3)], [sqrt(2), 2, sqrt(6)], [I, 0, 1],"
        " [1+I, sqrt(2), 1+sqrt(3)]])",
        "2",
    ),
]
REFUSALS = [
    (
        "a zero that is not visible",
        qx.inv,
        "Matrix([[1+sqrt(3)*I, 2], [2, 1-sqrt(3)*I]])",
        qx.SingularMatrixError,
    ),
    ("an inexact entry", qx.inv, "Matrix([[0.1, 1], [1, sqrt(2)]])", qx.UnsupportedEntryError),
]


@pytest.mark.parametrize("case", ANSWERS, ids=lambda case: case[0])
def test_answer(case):
    _, function, given, expected = case
    assert function(sympify(given)) == sympify(expected)


@pytest.mark.parametrize("case", REFUSALS, ids=lambda case: case[0])
def test_refusal(case):
    _, function, given, error = case
    with pytest.raises(error):
        function(sympify(given))
