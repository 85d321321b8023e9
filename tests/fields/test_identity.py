"""Where two fields meet, a generator or a symbol is what it is, and not what it is called."""

import pickle

import pytest
import sympy
from hypothesis import given, settings, strategies as st
from sympy import (
    CRootOf,
    Dummy,
    Function,
    I,
    IndexedBase,
    Matrix,
    MatrixSymbol,
    Mod,
    Rational,
    Symbol,
    cbrt,
    cos,
    evaluate,
    exp,
    log,
    pi,
    sin,
    sqrt,
    srepr,
    tan,
)
from sympy.matrices.expressions.matexpr import MatrixElement

import quadext as qx
from quadext.storage import dumps, loads
from tests.symbolic.oracle import agree, value_at

Q = qx.Matrix
x, t, z = sympy.symbols("x t z")
positive_x, dummy_x = Symbol("x", positive=True), Dummy("x")
xi1, xi2, letter_a = Symbol("ξ1"), Symbol("ξ2"), Symbol("a")
c0, c1, c2 = (CRootOf(z**3 - z - 1, k) for k in range(3))
omega = (-1 + sqrt(3) * I) / 2


def generator(polynomial, base=qx.QQ, **options):
    return lambda: base.extend(polynomial, **options).gen


def entry(expr):
    return lambda: Q([[expr]])[0, 0], expr


RATIONAL_FUNCTIONS = qx.FunctionField(qx.QQ, "t")
NAMESAKES = [
    *map(entry, [sqrt(2), sqrt(-3), sqrt(1 + sqrt(2)), cbrt(2), cos(pi / 7), c0, c1, c2, I]),
    *map(entry, [x + c0, x + c1, x, positive_x, dummy_x, xi1 + sqrt(2), xi2 * c1, letter_a]),
    *map(entry, [sqrt(x), sqrt(-x), sqrt(x + 1), cbrt(x), sqrt(positive_x), sqrt(t)]),
    *map(entry, [exp(x), exp(x / 2), exp(I * t), cos(t), sin(t), sin(2 * t), tan(t / 2), pi]),
    *map(entry, [log(2 * positive_x), log(2), Function("f")(x), Function("f")(positive_x)]),
    *map(entry, [Symbol("I"), Symbol("E"), Symbol("pi")]),
    (generator("a^2 - 2"), sqrt(2)),
    (generator("a^2 - 2", root=1), -sqrt(2)),
    (generator("a^2 - 3"), sqrt(3)),
    (generator("a^2 + a + 1"), omega),
    (generator("a^3 - 2"), cbrt(2)),
    (generator("x^2 - 5"), sqrt(5)),
    (generator("I^2 - 2"), sqrt(2)),
    (generator("ξ2^2 - 7"), sqrt(7)),
    (generator("a^2 - t", RATIONAL_FUNCTIONS), sqrt(t)),
    (generator("a^2 + t", RATIONAL_FUNCTIONS), sqrt(-t)),
    (generator("x^2 + x + t", RATIONAL_FUNCTIONS), (sqrt(1 - 4 * t) - 1) / 2),
]
POINT = {
    x: -2 + I / 3,
    t: Rational(-5, 4) - I,
    positive_x: Rational(7, 5),
    dummy_x: 3 * I,
    **{Symbol(name): Rational(k, 7) for k, name in enumerate(["ξ1", "ξ2", "a", "I", "E", "pi"], 9)},
}


def assert_is(element, expr):
    value_at(expr, POINT)  # `agree` passes where there is no value.
    assert agree(element.to_sympy(), expr, POINT)


@settings(max_examples=80)
@given(st.sampled_from(NAMESAKES), st.sampled_from(NAMESAKES))
def test_elements_of_two_fields_mix(first, second):
    (a, left), (b, right) = ((make(), expr) for make, expr in (first, second))
    total = a + 2 * b
    assert_is(total, left + 2 * right)
    assert_is(a * (b + 1), left * (right + 1))
    assert total - 2 * b == a and hash(total - 2 * b) == hash(a)
    assert (a == b) == (b == a) == agree(left, right, POINT)
    assert a != b or hash(a) == hash(b)
    for row in Q([[a]]).hstack(Q([[b]])), Q([[a, b]]):
        for copy in row, loads(dumps(row)), pickle.loads(pickle.dumps(row)):
            assert copy == row and copy.tolist() == [[a, b]]
            assert_is(copy[0, 0], left)
            assert_is(copy[0, 1], right)


def test_roots_of_one_polynomial_stay_apart():
    assert (Q([[x + c0]]) - Q([[c1]])).to_sympy() == Matrix([[x + c0 - c1]])
    assert (Q([[x + c0]]) - Q([[x + c1]])).to_sympy() == Matrix([[c0 - c1]])
    assert Q([[x + c0]]) + Q([[c1]]) + Q([[c2]]) == Q([[x]])
    assert len({Q([[x + c]]) for c in (c0, c1, c2, c0)}) == 3


def test_a_sine_is_not_the_principal_root():
    X, Y = Q([[cos(t), sin(t)]]), Q([[cos(t), sqrt(1 - cos(t) ** 2)]])
    assert X != Y
    for mix in X.__sub__, X.vstack:
        with pytest.raises(qx.UnsupportedEntryError, match="or its negative"):
            mix(Y)


@pytest.mark.parametrize("name", ["ξ1", "ξ2", "x0", "_x", "I", "E", "pi"])
@pytest.mark.parametrize("root", [sqrt(2), c0, sqrt(t), I])
def test_no_name_collides_with_ours(name, root):
    s = Symbol(name)
    assert qx.det(Matrix([[s, 1], [1, root]])) == root * s - 1


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (Symbol("exp(x)"), exp(x)),
        (Symbol("sqrt(2)"), sqrt(2)),
        (Symbol("EulerGamma"), sympy.EulerGamma),
        (Symbol(""), x),
        (Dummy("x"), dummy_x),
        (Function("exp")(x), exp(x)),
        (Function("sqrt")(x), sqrt(x)),
        (Function("f", real=True)(x), Function("f")(x)),
        (Function("Derivative")(Function("f")(x), x), Function("f")(x).diff(x)),
    ],
)
def test_things_that_print_alike_stay_apart(theirs, ours):
    X = Matrix([[theirs, ours], [1, 1]])
    assert qx.det(X) == theirs - ours
    assert loads(dumps(Q(X))).to_sympy() == X


def test_generators_with_no_formula_are_refused_where_they_clash():
    a, b = (RATIONAL_FUNCTIONS.extend(f"w^3 + w + {k}*t").gen for k in (1, 2))
    assert a != b
    with pytest.raises(qx.FieldMismatchError, match="another name"):
        a - b


def test_finite_fields_with_one_letter_stay_apart():
    a, b = (qx.Tower(qx.GF(3), [f]).gen for f in ("u^2 + 1", "u^2 + u + 2"))
    s = qx.FunctionField(a.field, "s")("s")
    for first in a, a + s:
        assert first != b
        with pytest.raises(qx.FieldMismatchError):
            first - b


def test_text_that_meets_a_symbol_with_assumptions():
    assert Q([["x"]]) == Q([[x]]) != Q([[positive_x]])
    assert Q([[positive_x, "x + 1"]]).to_sympy() == Matrix([[positive_x, positive_x + 1]])
    with pytest.warns(qx.AmbiguousInputWarning, match="another unknown"):
        assert not (Q([["x"]]) - Q([[positive_x]])).is_zero()
    with pytest.raises(qx.UnsupportedEntryError, match="2 different things"):
        Q([[positive_x, dummy_x, "x"]])


def test_a_symbol_that_is_named_like_a_generator_gets_a_warning():
    a = qx.QQ.extend("a^2 - 2").gen
    with pytest.warns(qx.AmbiguousInputWarning, match="read as the generator"):
        assert Q([[a, letter_a]]).tolist() == [[a, a]]


A, B = MatrixSymbol("A", 2, 2), MatrixSymbol("B", 2, 2)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (MatrixElement(A.T, 0, 1), A[1, 0]),
        (MatrixElement(A + B, 0, 1), A[0, 1] + B[0, 1]),
        (MatrixElement(A * B, 0, 1), A[0, 0] * B[0, 1] + A[0, 1] * B[1, 1]),
        (MatrixElement(A.I, 0, 1), -A[0, 1] / A.as_explicit().det()),
        (IndexedBase("v")[(z + 1) ** 2], IndexedBase("v")[z**2 + 2 * z + 1]),
    ],
)
def test_two_spellings_of_one_item(first, second):
    assert qx.rank(Matrix([[first, second], [1, 1]])) == 1


def test_items_that_may_be_one_are_refused():
    v, k = IndexedBase("v"), Symbol("k", integer=True)
    with pytest.raises(qx.UnsupportedEntryError, match="may be the same"):
        qx.rank(Matrix([[v[Mod(k, 2)], v[0]], [1, 1]]))


@pytest.mark.parametrize("make", [lambda: sqrt(37), lambda: sqrt(41) * t, lambda: sqrt(43 + t)])
def test_no_cache_keeps_what_was_built_unevaluated(make):
    expr = make()
    X = Matrix([[expr]])
    with evaluate(False):
        inside = qx.det(X)
    assert srepr(qx.det(X)) == srepr(inside) == srepr(expr)
