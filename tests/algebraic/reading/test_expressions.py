"""`rationalize` against 100 digits of mpmath, which shares no code with its ball arithmetic."""

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings, strategies as st
from sympy import Abs, CRootOf, GoldenRatio, I, Rational, conjugate, cos, exp, im, pi, re, sin, sqrt

import quadext as qx

x = sympy.Symbol("x")
LEAVES = {"2": 2, "3": 3, "(-5)": -5, "(1/2)": 0.5, "(-3/4)": -0.75, "1": 1, "I": 1j}
UNARY = {"sqrt": mpmath.sqrt, "1/": lambda z: 1 / z, "-": lambda z: -z}
PARTS = {"conjugate": mpmath.conj, "re": mpmath.re, "im": mpmath.im, "Abs": abs}
BINARY = {"+": mpmath.fadd, "-": mpmath.fsub, "*": mpmath.fmul}

programs = st.recursive(
    st.sampled_from(sorted(LEAVES)),
    lambda inner: st.one_of(
        st.tuples(st.just("sqrt"), inner),
        st.tuples(st.just("sqrt"), st.tuples(st.sampled_from("+-"), inner, inner)),
        st.tuples(st.sampled_from([*UNARY, *PARTS]), inner),
        st.tuples(st.sampled_from(sorted(BINARY)), inner, inner),
    ),
    max_leaves=7,
)


def text_and_value(program):
    if isinstance(program, str):
        return program, mpmath.mpc(LEAVES[program])
    name, *operands = program
    texts, values = zip(*map(text_and_value, operands), strict=True)
    if len(operands) == 2:
        text, value = f"({name.join(texts)})", BINARY[name](*values)
    else:
        assume(name != "1/" or values[0])
        text, value = f"({name}({texts[0]}))", (UNARY | PARTS)[name](values[0])
    # Rounding noise must not move a number off the cut along the negative real axis.
    return text, mpmath.mpc(mpmath.chop(value, 1e-130))


def assert_close(expr, value):
    found = mpmath.mpc(*(mpmath.mpf(part) for part in sympy.N(expr, 120).as_real_imag()))
    assert abs(found - value) <= 1e-100 * max(1, abs(value))


def assert_rationalised(expr):
    powers = expr.atoms(sympy.Pow)
    assert all(power.exp > 0 for power in powers), expr


@settings(max_examples=250)
@given(programs)
def test_random_nested_expressions(program):
    with mpmath.workdps(150):
        text, value = text_and_value(program)
        assume(text.count("sqrt") + 2 * sum(map(text.count, PARTS)) <= 6)
        result = qx.rationalize(text)
        assert_close(result, value)
        assert_rationalised(result)
        assert (result == 0) == (value == 0)
        assert_close(qx.rationalize(result), value)


@pytest.mark.parametrize(
    "expr",
    [
        *(f(2 * pi * k / n) for f in (cos, sin) for k, n in [(1, 17), (3, 17), (7, 15), (5, 64)]),
        *(cos(pi * k / n) for k, n in [(1, 7), (4, 9), (1, 11), (5, 21), (1, 34)]),
        sympy.tan(3 * pi / 16),
        1 / sin(pi / 7),
        exp(2 * pi * I / 5) + exp(-I * pi / 12),
        1 / (2 + exp(2 * pi * I / 7)),
        1 / (GoldenRatio + sqrt(2)),
        1 / (1 + 2 ** Rational(1, 8) + 3 ** Rational(3, 4)),
        (-4) ** Rational(1, 4) + (-8) ** Rational(1, 3),
        1 / sqrt(1 + 2 ** Rational(1, 3)),
        (1 + I) ** Rational(2, 3),
        1 / (CRootOf(x**3 - x - 1, 0) + sqrt(2)),
        re(sqrt(-3 + I)) + im((1 + 2 * I) ** Rational(1, 4)),
        sin(pi / 3 - 3 * sympy.acos(Rational(-1, 3)) / 2) + sympy.tan(sympy.acot(-2) / 2),
        exp(I * sympy.asin(Rational(3, 5)) / 3),
        sqrt(sqrt(2) - 3) * conjugate(sqrt(1 + I)),
        Abs(sqrt(2) + exp(I * pi / 3)) + re(sqrt(I + 2)) * im(1 / (sqrt(3) + I)),
    ],
    ids=str,
)
def test_named_numbers(expr):
    with mpmath.workdps(150):
        value = mpmath.mpc(*(mpmath.mpf(part) for part in sympy.N(expr, 120).as_real_imag()))
        result = qx.rationalize(expr)
        assert_close(result, value)
        assert_rationalised(result)


@pytest.mark.parametrize(
    "zero",
    [
        "sqrt(7 + 4*sqrt(3)) - 2 - sqrt(3)",
        "sqrt(-(1 + I)*(1 - I)) - I*sqrt(2)",
        "sqrt(exp(I*pi/3) + exp(-I*pi/3) - 2) - I",
        "sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2)",
        "(sqrt(5) + 2)^(1/3) - (sqrt(5) - 2)^(1/3) - 1",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "cos(pi/9)*cos(2*pi/9)*cos(4*pi/9) - 1/8",
        "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)",
        "sin(4*atan(1/5) - atan(1/239) - pi/4)",
        "sin(atan2(0, -2)/2) - 1 + cos(arg(-I))",
        "GoldenRatio - 2*cos(pi/5)",
        "(2^(1/3) - 1)^(1/3) - (1/9)^(1/3) + (2/9)^(1/3) - (4/9)^(1/3)",
        "sqrt(17) - 1 + sqrt(34 - 2*sqrt(17)) - 16*cos(2*pi/17)"
        " + 2*sqrt(17 + 3*sqrt(17) - sqrt(34 - 2*sqrt(17)) - 2*sqrt(34 + 2*sqrt(17)))",
    ],
)
def test_hidden_zeros(zero):
    assert qx.rationalize(zero) == 0
    assert qx.rank([[zero, 0], [1, 1]]) == 1
    with pytest.raises(qx.DivisionByZeroError):
        qx.rationalize(f"1/({zero})")


@pytest.mark.parametrize("index", range(5))
def test_indexed_roots_follow_sympys_order(index):
    root = CRootOf(x**5 - x - 1, index)
    assert complex(qx.field_of(root)(root)) == pytest.approx(complex(root.eval_approx(15)))
    assert qx.rationalize(1 / root) == root**4 - 1


def test_denesting_uses_the_smallest_radicands():
    assert repr(qx.field_of("sqrt(3 + sqrt(5))")) == "Q(√5, √2)"
