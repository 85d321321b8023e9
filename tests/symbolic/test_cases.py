"""Small inputs with symbols, of the kinds that break other systems."""

import pytest
from sympy import sympify

import quadext as qx

ANSWERS = [
    (
        "symbols with I",
        qx.inv,
        "Matrix([[R + I*w*L, I*w*M], [I*w*M, R]])",
        "Matrix([[R, -I*w*M], [-I*w*M, R + I*w*L]])/(R**2 + I*w*L*R + w**2*M**2)",
    ),
    ("a root of a symbol", qx.rank, "Matrix([[1 + sqrt(x), x - 1], [1, sqrt(x) - 1]])", "1"),
    ("dependent functions", qx.rank, "Matrix([[1 + cos(t), sin(t)], [sin(t), 1 - cos(t)]])", "1"),
    ("dependent functions", qx.rank, "Matrix([[exp(x), 1], [exp(3*x), exp(2*x)]])", "1"),
]
REFUSALS = [
    (
        "a root whose sign is unknown",
        qx.rationalize,
        "1/(y - sqrt(y**2))",
        qx.UnsupportedEntryError,
    ),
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
