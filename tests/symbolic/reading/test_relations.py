"""Relations that are seen, signs that are left open, and relations that are hidden."""

import pytest
import sympy
from flint import acb, arb, fmpq
from sympy import (
    Abs,
    Derivative,
    E,
    Function,
    I,
    IndexedBase,
    Matrix,
    Rational,
    Symbol,
    acos,
    asin,
    atan,
    conjugate,
    cos,
    cosh,
    cot,
    erf,
    erfc,
    exp,
    floor,
    gamma,
    im,
    log,
    pi,
    re,
    sign,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
)  # fmt: skip

import quadext as qx
from quadext.symbolic.sample_points import FUNCTIONS
from tests.symbolic.points import f, g, m, n, p, q, r, s, t, x, y

A = IndexedBase("A")
third = Rational(1, 3)

EQUAL = [
    ((sqrt(x) + 1) * (sqrt(x) - 1), x - 1),
    ((x**third + 1) * (x ** (2 * third) - x**third + 1), x + 1),
    ((sqrt(x) + x**third) ** 2, x + 2 * x ** Rational(5, 6) + x ** (2 * third)),
    (sqrt(p**2 + 2 * p * q + q**2), p + q),
    (sqrt(m**2 - 2 * m + 1), 1 - m),
    (sqrt(p * q + p), sqrt(p) * sqrt(q + 1)),
    (sqrt(p * x + p), sqrt(p) * sqrt(x + 1)),
    (sqrt(2 * x + 2), sqrt(2) * sqrt(x + 1)),
    (sqrt(m - 1), I * sqrt(1 - m)),
    (sqrt(r**4 + 2 * r**2 + 1), r**2 + 1),
    (sqrt(p + 2 * sqrt(p) + 1), sqrt(p) + 1),
    (sqrt(pi**2 - 8 * pi + 16), 4 - pi),
    ((m**3 - 3 * m**2 + 3 * m - 1) ** third, (1 - m) * (1 + sqrt(3) * I) / 2),
    (sin(x + y), sin(x) * cos(y) + cos(x) * sin(y)),
    (cos(3 * t), 4 * cos(t) ** 3 - 3 * cos(t)),
    (sin(x * (t + 1)), sin(x * t) * cos(x) + cos(x * t) * sin(x)),
    (cos(t + 2 * pi / 3) + cos(t - 2 * pi / 3), -cos(t)),
    (tan(t / 2), sin(t) / (1 + cos(t))),
    (tan(x + y), (tan(x) + tan(y)) / (1 - tan(x) * tan(y))),
    (cot(2 * t), (cot(t) ** 2 - 1) / (2 * cot(t))),
    (sin(1) ** 2 + cos(1) ** 2, 1),
    (cosh(x) ** 2, 1 + sinh(x) ** 2),
    (sinh(2 * x), 2 * sinh(x) * cosh(x)),
    (tanh(x), (exp(2 * x) - 1) / (exp(2 * x) + 1)),
    (exp(I * t), cos(t) + I * sin(t)),
    (exp(-x + I * t), exp(-x) * (cos(t) + I * sin(t))),
    ((exp(x / 2) + 1) * (exp(x / 2) - 1), exp(x) - 1),
    (exp(x + 1), E * exp(x)),
    (6**x, 2**x * 3**x),
    ((2**x + 1) ** 2, 4**x + 2 ** (x + 1) + 1),
    (x ** (y + 1), x * x**y),
    (cosh(log(x)), (x + 1 / x) / 2),
    (log(12), 2 * log(2) + log(3)),
    (log(2 * p * x), log(2) + log(p) + log(x)),
    (log(m), log(-m) + I * pi),
    (f((x + 1) ** 2), f(x**2 + 2 * x + 1)),
    (Derivative(sin(x), x), cos(x)),
    (Derivative(f(x, y), y, x), Derivative(f(x, y), x, y)),
    (A[(n + 1) ** 2], A[n**2 + 2 * n + 1]),
    (Symbol("z", zero=True), 0),
    (sqrt(g(t) ** 2 + 2 * g(t) + 1), g(t) + 1),
]

DIFFERENT = [
    (x, Symbol("x", positive=True)),
    (sympy.Dummy("u"), sympy.Dummy("u")),
    (Symbol("E"), E),
    (Symbol("I") ** 2, -1),
    (Symbol("pi"), pi),
    (Function("cos")(t) ** 2 + sin(t) ** 2, 1),
    (Function("exp")(2 * x), exp(x) ** 2),
    (f(t), Function("f", real=True)(t)),
    (f(x), f(y)),
    (f(t).diff(t), f(t)),
    (x, conjugate(x)),
    (x * conjugate(x), x**2),
    (pi, Rational(355, 113)),
    (exp(pi * sqrt(163)), 640320**3 + 744),
    (atan(x + Rational(1, 10**200)), atan(x)),
    (exp(exp(exp(r))), exp(r)),
    (sqrt(x * y), sqrt(x)),
    (cos(1000 * t), cos(t)),
]

HIDDEN = [
    (atan(Rational(1, 2)) + atan(third), pi / 4),
    (asin(x) + acos(x), pi / 2),
    (gamma(x + 1), x * gamma(x)),
    (erf(x) + erfc(x), 1),
    (log(x**2), 2 * log(x)),
    (log(exp(x)), x),
    (atan(r) + atan(1 / r), pi / 2),
    (re(x) + I * im(x), x),
    (f(asin(x) + acos(x)), f(pi / 2)),
    (exp(x / (x + 1)) * exp(1 / (x + 1)), E),
    (((-1) ** n + 1) * ((-1) ** n - 1), 0),
    (cos(100 * t) ** 2 * cos(t), (1 - sin(100 * t) ** 2) * cos(t) + asin(x) + acos(x) - pi / 2),
    (sqrt(gamma(p + 1) / (p * gamma(p))), 1),
]


@pytest.mark.parametrize(("a", "b"), EQUAL, ids=str)
def test_a_relation_is_seen(a, b):
    X = Matrix([[a, b], [1, 1]])
    assert qx.rank(X) == 1 and qx.det(X) == 0 and qx.rationalize(a - b) == 0
    with pytest.raises(qx.SingularMatrixError):
        qx.inv(X)


@pytest.mark.parametrize(("a", "b"), DIFFERENT, ids=str)
def test_no_relation_is_made_up(a, b):
    X = Matrix([[a, b], [1, 1]])
    assert qx.rank(X) == 2
    assert sympy.expand(qx.det(X) - a + b) == 0


@pytest.mark.parametrize(("a", "b"), HIDDEN, ids=str)
def test_a_hidden_relation_is_refused(a, b):
    X = Matrix([[a, b], [1, 1]])
    for function in qx.rank, qx.inv:
        with pytest.raises(qx.UnsupportedEntryError, match="not proved"):
            function(X)


@pytest.mark.parametrize("text", ["atan(1/2) + atan(1/3) - pi/4", "I*(atan(1) - pi/4)"])
def test_every_method_refuses_a_hidden_zero(text):
    X = qx.Matrix([[1, "x"], ["y", f"x*y + {text}"]])
    for operation in "inv", "inv_den", "rank", "rref", "nullspace", "det":
        for method in X.methods(operation):
            with pytest.raises(qx.UnsupportedEntryError):
                getattr(X, operation)(method=method)
    zero = X.field(text)
    attempts = [
        lambda: X.solve([1, 0]),
        lambda: qx.solve([[1], [1]], [0, text]),
        lambda: 1 / zero,
        lambda: bool(zero),
        lambda: zero == 0,
        lambda: qx.rationalize(text),
        lambda: qx.Matrix([[f"1/({text})"]]),
    ]
    for attempt in attempts:
        with pytest.raises(qx.UnsupportedEntryError):
            attempt()
    with qx.count_operations(), pytest.raises(qx.UnsupportedEntryError):
        X.inv()


def test_a_hidden_relation_that_does_not_matter_is_no_obstacle():
    X = Matrix([[gamma(x + 1), x * gamma(x)], [0, 1]])
    assert qx.inv(X) == Matrix([[1 / gamma(x + 1), -x * gamma(x) / gamma(x + 1)], [0, 1]])


@pytest.mark.parametrize("name", ["floor(x)", "log10(x)", "arcsinh(x)", "diff(sin(x), x)"])
def test_a_function_with_no_generic_value_is_never_a_pivot(name):
    with pytest.raises(qx.UnsupportedEntryError, match="no generic value"):
        qx.rank([[name]])
    assert qx.det(Matrix([[floor(x), 1], [1, 1]])) == floor(x) - 1


@pytest.mark.parametrize("text", ["zeta(1/2 + 10^30*I)", "exp(exp(exp(exp(exp(10)))))"])
def test_a_value_out_of_reach_is_refused(text):
    with pytest.raises(qx.UnsupportedEntryError, match="too large"):
        qx.rank([[text, 1], [1, "x"]])


@pytest.mark.parametrize(
    "expr",
    [
        sqrt(x**2),
        sqrt(r**2),
        sign(r),
        sqrt(x * y) + sqrt(x) + sqrt(y),
        sqrt(r * s) + sqrt(r) + sqrt(s),
        sqrt(1 / x) + sqrt(x),
        sqrt(-x) + I * sqrt(x),
        (x**3) ** third,
        sqrt(p**2 - 2 * p + 1),
        Abs(p - q),
        sqrt(exp(x)) + exp(x / 2),
        sqrt(1 - cos(t) ** 2) + sin(t),
    ],
    ids=str,
)
def test_an_open_sign_is_refused_with_advice(expr):
    with pytest.raises(qx.UnsupportedEntryError, match=r"leave open.*positive=True"):
        qx.rationalize(expr)


def test_results_keep_the_functions_that_went_in():
    rotation = Matrix([[cos(x + y), -sin(x + y)], [sin(x + y), cos(x + y)]])
    boost = Matrix([[cosh(t), sinh(t)], [sinh(t), cosh(t)]])
    assert qx.inv(rotation) == rotation.T and qx.inv(boost) == boost.subs(t, -t)
    for a in tan(t), sin(t) ** 2, exp(-x), log(10), 2**x, cos(t + pi / 7), sqrt((x + 1) ** 2 + y):
        assert qx.det(Matrix([[a]])) == a
    assert qx.field_of(exp(x), exp(2 * x), exp(x / 2)).variables.keys() == {"exp(x/2)"}
    assert qx.field_of(sin(t), cos(2 * t), sin(t + x), cos(x)).degree == 4


@pytest.mark.parametrize(("name", "count"), FUNCTIONS)
def test_balls_follow_sympys_branches(name, count):
    half = Rational(1, 2)
    for z in (
        7 * half / 3,
        -5 * half,
        half / 3,
        -half / 3,
        5 * half * I,
        -5 * half * I,
        I / 3 - half,
    ):
        arguments = [third, z][-count:]
        expected = complex(getattr(sympy, name)(*arguments, evaluate=False).doit().evalf(20))
        parts = (a.as_real_imag() for a in arguments)
        ball = acb(FUNCTIONS[name, count](*(acb(*(arb(fmpq(c.p, c.q)) for c in a)) for a in parts)))
        assert not ball.is_finite() or complex(ball) == pytest.approx(expected), z
