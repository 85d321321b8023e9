"""`to_text` in every style reads back equal and without a warning, or else it is refused."""

import pytest
import sympy
from hypothesis import given, settings, strategies as st
from sympy import Dummy, E, Function, I, Rational, Symbol, exp, sin, sqrt

import quadext as qx
from quadext.expressions.printing import STYLES
from tests.expressions import entries
from tests.expressions.entries import f, x, y

PLAIN = [*map(Symbol, entries.ODD_NAMES), *entries.CONSTANTS, *entries.ROOTS]
CALLS = [
    *(Function(name)(x) for name in entries.FUNCTION_NAMES),
    *entries.DERIVATIVES,
    Function("x")(y + 1),
    Function("a b")(2),
]
every_style = pytest.mark.parametrize("style", STYLES)


def reads_back(X, style):
    text, expected = X.to_text(style), X.to_sympy()
    assert (qx.parse(text).to_sympy() - expected).expand().is_zero_matrix, text
    assert qx.parse(text, X.field) == X, text


@every_style
def test_each_name_and_constant(style):
    for entry in PLAIN + (CALLS if style != "pari" else []):
        reads_back(qx.Matrix([[entry, y / 2]]), style)


@pytest.mark.parametrize("style", ["pretty", "sympy", "latex", "mathematica"])
def test_each_function(style):
    refused = set()
    for call in entries.every_function():
        try:
            reads_back(qx.Matrix([[call]]), style)
        except qx.UnsupportedEntryError as error:
            assert "no way to write" in str(error)
            refused.add(call.func.__name__)
    assert len(refused) < (25 if style == "mathematica" else 4 if style == "sympy" else 1), refused


LOOKALIKES = [*sympy.symbols("e d c b R V j n w L E I i x"), E, I, sympy.pi, sympy.EulerGamma]
FURTHER = [exp(x), sqrt(2), sqrt(y), sin(y), Symbol("e") ** y, f(I), Symbol("θ_a"), *CALLS[7:13]]


def matrices(leaves):
    numbers = st.sampled_from([1, 1, -1, 2, Rational(1, 2), Rational(-3, 7)])
    factor = st.builds(pow, st.sampled_from(leaves), st.sampled_from([1, 1, 1, 2, -1]))
    term = st.builds(
        lambda c, factors: c * sympy.Mul(*factors), numbers, st.lists(factor, max_size=3)
    )
    entry = st.lists(term, min_size=1, max_size=2).map(sum)
    return st.lists(entry, min_size=1, max_size=3).map(lambda row: qx.Matrix([row]))


@every_style
@settings(max_examples=40)
@given(data=st.data())
def test_random_matrices(style, data):
    reads_back(data.draw(matrices(LOOKALIKES + (FURTHER if style != "pari" else []))), style)


@pytest.mark.parametrize("style", ["pretty", "sympy", "latex", "mathematica"])
def test_the_symbol_e_beside_eulers_number(style):
    e = Symbol("e")
    for row in [e**y * E], [e**y, E], [e, E], [e**y, 2 * E, I * x]:
        reads_back(qx.Matrix([row]), style)


@every_style
def test_a_negative_root_beside_i_is_read_in_a_field_that_has_only_their_product(style):
    reads_back(qx.Matrix([[-sqrt(2) * I * y, -3 * sqrt(2) * I / y]]), style)


def test_sympy_reads_each_entry():
    for entry in [*PLAIN, *CALLS, *entries.DECLARED, *entries.every_function()]:
        X = qx.Matrix([[entry, Rational(1, 3), 2 ** Rational(1, 3)]])
        try:
            assert sympy.sympify(X.to_text("sympy")).expand() == X.to_sympy().expand()
        except qx.UnsupportedEntryError:
            assert not hasattr(sympy, entry.func.__name__)


@settings(max_examples=40)
@given(matrices(LOOKALIKES + FURTHER + entries.DECLARED))
def test_sympy_reads_random_matrices(X):
    M = X.to_sympy()
    assert (sympy.sympify(X.to_text("sympy")) - M).expand().is_zero_matrix
    reads_back(X, "sympy")


@pytest.mark.parametrize("style", ["pretty", "latex", "mathematica"])
def test_the_field_restores_assumptions(style):
    X = qx.Matrix([[*entries.DECLARED, sin(Symbol("t", real=True))]])
    assert qx.parse(X.to_text(style), X.field) == X


@pytest.mark.parametrize(
    "pair",
    [
        (x, Symbol("x", positive=True)),
        (Dummy("u"), Dummy("u")),
        (x, Dummy("x")),
        (f(x), Function("f", real=True)(x)),
        (Symbol("B[1]"), sympy.IndexedBase("B")[1]),
    ],
    ids=str,
)
def test_two_things_of_one_name_are_told_apart_or_refused(pair):
    X = qx.Matrix([pair, [1, 1]])
    for style in "pretty", "sympy":
        reads_back(X, style)
        assert qx.rank(X.to_text(style)) == 2
    for style in "latex", "mathematica", "pari":
        with pytest.raises(qx.UnsupportedEntryError, match="no way to write"):
            X.to_text(style)


@pytest.mark.filterwarnings("ignore:The . from text has no assumptions")
@pytest.mark.parametrize("style", ["pretty", "sympy"])
def test_a_name_from_text_beside_its_namesake(style):
    for text, other in ("x", Symbol("x", positive=True)), ("f(x)", Function("f", real=True)(x)):
        X = qx.Matrix.hstack(qx.parse(f"[{text}]"), qx.Matrix([[other]]))
        for part in X, X[:, :1], X[:, 1:]:
            assert qx.parse(part.to_text(style), X.field) == part
        assert [X.field(str(a)) for a in X.tolist()[0]] == X.tolist()[0]
        assert "True" in X._repr_latex_() and "True" in repr(X.field)


@every_style
def test_each_letter(style):
    for name in entries.LETTERS:
        reads_back(qx.Matrix([[Symbol(name), y]]), style)
        if style != "pari":
            reads_back(qx.Matrix([[Function(name)(x), Function(name)(x + 1)]]), style)


def test_sympy_reads_each_letter_as_a_symbol_or_a_function():
    for name in entries.LETTERS:
        for entry in Symbol(name), Function(name)(x):
            assert sympy.sympify(qx.Matrix([[entry]]).to_text("sympy"))[0] == entry


def test_a_display_tells_two_symbols_of_one_name_apart():
    X = qx.Matrix([[x, Symbol("x", positive=True)]])
    assert "positive" in repr(X) and "positive" in X._repr_latex_()


@pytest.mark.parametrize("entry", [sqrt(x), f(x), f(1), sin(x), 2**x, x.conjugate(), sympy.erf(1)])
def test_what_gp_would_reject_or_change_is_refused(entry):
    with pytest.raises(qx.UnsupportedEntryError, match="PARI has no way"):
        qx.Matrix([[entry]]).to_text("pari")


@pytest.mark.parametrize("style", ["pretty", "sympy", "latex", "mathematica"])
def test_a_letter_beside_the_function_of_its_name(style):
    for name in "gamma", "zeta":
        known, own = getattr(sympy, name)(x), Function(name)(x)
        for other in Symbol(name), own, Function("alpha")(x), Function("O")(x**2):
            reads_back(qx.Matrix([[known, other]]), style)
    for name in "a", "gamma", "N", "rate":
        reads_back(qx.Matrix([[Function(name)(x), Symbol(name)]]), style)


@every_style
@pytest.mark.parametrize("name", "i I e E pi j N gamma Catalan θ_a ξ2".split())
def test_a_generator_of_any_name(style, name):
    over_symbols = qx.field_of(x, I)
    bases = [(qx.QQ, -1), (qx.QQ, 2), (qx.field_of(I), 2), (qx.GF(7), -1), (qx.GF(7), 3)]
    for base, square in [*bases, (over_symbols, 2)]:
        K = qx.QuadraticExtension(base, -square, name=name)
        for row in [K.gen, 1 + 2 * K.gen, base.random(3)], [base.random(3)]:
            X = qx.Matrix([row], K)
            assert qx.parse(X.to_text(style), K) == X, (K, X.to_text(style))


@every_style
@pytest.mark.parametrize("name", ["i", "I", "E", "e"])
def test_a_constant_in_a_field_with_a_variable_of_its_name(style, name):
    variable = qx.FunctionField(qx.QQ, name).indeterminates[0]
    for K in qx.field_of(variable, I, E), qx.field_of(Symbol(name), I, E):
        for entry in I, E, Symbol(name):
            X = qx.Matrix([[entry]], K)
            assert qx.parse(X.to_text(style), K) == X, (K, X.to_text(style))


def test_a_generator_named_i_is_the_unit_of_other_systems():
    X = qx.Matrix([[qx.Tower(qx.QQ, ["i^2 + 1"]).gen]])
    assert [X.to_text("pretty"), X.to_text("sympy")] == ["[i]", "Matrix([[I]])"]


def test_mathematicas_own_names():
    row = [sympy.gamma(x), sympy.erf(x), sympy.asinh(x), sympy.atan2(y, x), f(x).diff(x)]
    texts = [qx.Matrix([[entry]]).to_text("mathematica")[2:-2] for entry in row + entries.ROOTS[:1]]
    assert texts == [
        *["Gamma[x]", "Erf[x]", "ArcSinh[x]", "ArcTan[x, y]", "D[f[x], x]"],
        "Root[Function[x, x^3 - x - 1], 1]",
    ]
