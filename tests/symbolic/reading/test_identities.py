"""No identity is used outside its domain: at zero, on a branch cut or off the real line."""

from itertools import product

import pytest
import sympy
from hypothesis import assume, example, given, settings, strategies as st
from sympy import (
    Abs,
    Function,
    I,
    Matrix,
    Rational,
    Symbol,
    cbrt,
    conjugate,
    cos,
    cosh,
    diag,
    exp,
    im,
    log,
    pi,
    re,
    sign,
    sin,
    sinh,
    sqrt,
    tan,
)

import quadext as qx
from tests.symbolic.oracle import agree, value_at

POSITIVE = [Rational(1, 3), Rational(1), Rational(7, 2)]
NEGATIVE = [-v for v in POSITIVE]
ZERO = [Rational(0)]
IMAGINARY = [I / 2, -4 * I, 4 * I]
COMPLEX = [1 + I, -2 + I / 3, -1 - 4 * I]

VALUES = {
    (x := Symbol("x")): ZERO + POSITIVE[1:] + NEGATIVE + IMAGINARY + COMPLEX,
    (z := Symbol("z", complex=True, zero=False)): NEGATIVE + IMAGINARY + COMPLEX,
    (p := Symbol("p", positive=True)): POSITIVE,
    (k := Symbol("k", nonnegative=True)): ZERO + POSITIVE,
    (m := Symbol("m", negative=True)): NEGATIVE,
    (h := Symbol("h", nonpositive=True)): ZERO + NEGATIVE,
    (r := Symbol("r", real=True)): ZERO + POSITIVE + NEGATIVE,
    (u := Symbol("u", nonzero=True)): POSITIVE + NEGATIVE,
    (w := Symbol("w", imaginary=True)): IMAGINARY,
    (n := Symbol("n", integer=True)): list(map(Rational, [0, 1, -1, 2, -3])),
    Symbol("j", odd=True): list(map(Rational, [1, -1, 3])),
    Symbol("o", zero=True): ZERO,
}
NUMBERS = [1, -1, 2, Rational(-1, 2), I, -I, sqrt(2), 1 + I, pi, I * pi, sqrt(-3)]
UNARY = [
    *(sqrt, cbrt, Abs, sign, conjugate, re, im, exp, log, sin, cos, tan, sinh, cosh, Function("f")),
    lambda a: -a,
    lambda a: 1 / a,
    lambda a: a**2,
    lambda a: a ** Rational(3, 2),
    lambda a: sqrt(a**2),
    lambda a: sqrt(-a),
    lambda a: sqrt(sympy.expand(a**2)),
    lambda a: cbrt(sympy.expand(a**3)),
    lambda a: sqrt(a) * sqrt(1 / a),
    lambda a: log(a**2) + log(-a),
    lambda a: log(exp(a)),
    lambda a: exp(a / 2) + sqrt(exp(a)),
    lambda a: sign(a) * (sign(a) + 1),
    lambda a: Abs(a) * (Abs(a) + a),
]
BINARY = [
    lambda a, b: a + b,
    lambda a, b: a - b,
    lambda a, b: a * b,
    lambda a, b: a / b,
    lambda a, b: a**b,
    lambda a, b: sqrt(a * b) + sqrt(a) * sqrt(b),
    lambda a, b: log(a * b) - log(a) + log(b),
    lambda a, b: (a * b) ** x + a**x,
    lambda a, b: (a**2) ** b + a**b,
]


@st.composite
def expressions(draw):
    leaves = draw(st.lists(st.sampled_from(list(VALUES)), min_size=1, max_size=2))
    numbers = st.sampled_from(list(map(sympy.sympify, NUMBERS)))

    def grown(depth):
        if not depth:
            return draw(st.sampled_from(leaves) | st.sampled_from(leaves) | numbers)
        if draw(st.booleans()):
            return draw(st.sampled_from(UNARY))(grown(depth - 1))
        return draw(st.sampled_from(BINARY))(grown(depth - 1), grown(draw(st.integers(0, 1))))

    expr = grown(draw(st.integers(1, 3)))
    assume(not expr.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.AccumBounds))
    assume(not expr.has(sympy.Piecewise) and sympy.count_ops(expr) < 30)
    return expr


def points(expr):
    symbols = sorted(expr.free_symbols, key=str)
    every = [dict(zip(symbols, v, strict=True)) for v in product(*map(VALUES.get, symbols))]
    return every[:: 1 + len(every) // 40]


def assert_same_everywhere(given, found):
    for point in points(given):
        assert agree(given, found, point), f"{given} became {found}, which differs at {point}"


def answer(function, *arguments):
    try:
        return function(*arguments)
    except (qx.UnsupportedEntryError, qx.DivisionByZeroError, qx.LimitError):
        assume(False)


@settings(max_examples=150)
@given(expressions())
@example(sqrt((k - I) ** 2))
@example(sign(k))
@example(sign(h) + sign(k + p))
@example(sqrt((h + I) ** 2))
def test_reading_keeps_the_value(expr):
    assert_same_everywhere(expr, answer(qx.rationalize, expr))


@settings(max_examples=60)
@given(expressions(), expressions())
@example(sign(w), sign(w))
@example(sign(z), sign(z))
@example(sign(exp(x)), sign(exp(x)))
def test_a_determinant_keeps_the_value(a, b):
    found = answer(qx.det, Matrix([[a, 1], [a, b]]))
    written = sympy.Add(sympy.Mul(a, b, evaluate=False), -a, evaluate=False)
    assert_same_everywhere(written, found)


@settings(max_examples=60)
@given(expressions(), st.sampled_from([conjugate, re, im]))
@example(sqrt(x), conjugate)
@example(log(h), im)
@example(cbrt(m), re)
def test_complex_parts_keep_the_value(expr, part):
    def computed():
        a = qx.Matrix([[expr]])[0, 0]
        return (
            a.complex_conjugate() if part is conjugate else a.real if part is re else a.imag
        ).to_sympy()

    assert_same_everywhere(part(expr, evaluate=False), answer(computed))


def test_the_oracle_sees_a_wrong_branch():
    assert not agree(sqrt((k - I) ** 2), k - I, {k: Rational(0)})
    assert not agree(sign(k), Rational(1), {k: Rational(0)})


@pytest.mark.parametrize(
    ("expr", "short"),
    [
        (sqrt((p - I) ** 2), p - I),
        (sqrt((k + I) ** 2), k + I),
        (sqrt(k**2 + 2 * k * p + p**2), k + p),
        (sqrt(h**2 - 2 * h + 1), 1 - h),
        (sign(p**2 - 2 * p * m + m**2), 1),
        (sqrt(2 * p) - sqrt(2) * sqrt(p), 0),
        (log(6 * p) - log(2) - log(3 * p), 0),
        (sign(k), sign(k)),
        (sqrt((k - I) ** 2), sqrt((k - I) ** 2)),
    ],
)
def test_an_identity_is_used_just_where_it_is_proved(expr, short):
    assert qx.rationalize(expr) == short


def test_a_complex_sign_is_not_one_or_minus_one():
    assert qx.det(diag(sign(w), sign(w))) == -1
    assert qx.det(diag(sign(w), sign(w), sqrt(2), sqrt(3), sqrt(5))) == -sqrt(30)
    square = qx.det(diag(sign(exp(x)), sign(exp(x))))
    assert value_at(square, {x: 1 + I * pi / 2}) + 1 == pytest.approx(0)
