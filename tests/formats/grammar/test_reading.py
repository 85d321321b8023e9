"""Text that decides its own reading is read so in silence. Other text warns, and says how."""

import pytest
import sympy
from sympy import Derivative, E, Function, I, Matrix, Rational, Symbol, exp, pi

import quadext as qx

a, b, c, d, e, n, t, w, x, y, A, L, R, V = sympy.symbols("a b c d e n t w x y A L R V")
f, own_E, own_I = Function("f"), Symbol("E"), Symbol("I")


def same(X, entries):
    """Equal in SymPy once both are in quadext's form, so no printer or parser is trusted."""
    return (X.to_sympy() - qx.Matrix([entries]).to_sympy()).expand().is_zero_matrix


def calls(names, argument=t):
    return [Function(name)(argument) for name in names.split()]


CLEAR = {
    "[1.0000 E-5, 2.5000 E7, 0.E-38, -1.5 E-3*I]": [
        Rational(1, 10**5),
        25 * 10**6,
        0,
        -3 * I / 2000,
    ],
    "[1.0000 E-5 2]": [Rational(1, 10**5), 2],
    "[e^(x + 1), e]": [exp(x + 1), E],
    "[e^2, 1/e, e^(i*x)]": [exp(2), 1 / E, exp(I * x)],
    "[e, e^2]": [e, e**2],
    "[d, e, c, b, exp(t)]": [d, e, c, b, exp(t)],
    "[S(t), I(t), E(t)]": calls("S I E"),
    "[N(t), x(t), i(t), pi(t), beta(t), γ(t)]": calls("N x i pi beta γ"),
    "[gamma(x), beta(x, y), gamma(x, t)]": [
        sympy.gamma(x),
        sympy.beta(x, y),
        Function("gamma")(x, t),
    ],
    "[S(1)/2, S(3), S('1/3'), S(pi)]": [Rational(1, 2), 3, Rational(1, 3), pi],
    "[S(t), S(0), S(1)/2]": [*calls("S"), *calls("S", 0), Rational(1, 2)],
    "[I(t), I(0), I(t - 1)]": [Function("I")(k) for k in (t, 0, t - 1)],
    "[x(t + 1)^2, 1/x(t)]": [Function("x")(t + 1) ** 2, 1 / Function("x")(t)],
    "[I(1 + x), a(b + c), n(n + 1), pi(R^2)]": [I * (1 + x), a * (b + c), n * (n + 1), pi * R**2],
    "[1 + I, E^x, exp(I*t), R + I*w*L]": [1 + I, exp(x), exp(I * t), R + I * w * L],
    "[x + I*y, 1/(I*w*c), I*R, I^2]": [x + I * y, 1 / (I * w * c), I * R, -1],
    "[E, pi, x, E + 1]": [E, pi, x, E + 1],
    "[exp(t + 1), E]": [exp(t + 1), E],
    '[Symbol("E")*Symbol("I"), exp(1)*sqrt(-1)]': [own_E * own_I, E * I],
    "[EulerGamma, Euler, Catalan]": [sympy.EulerGamma, sympy.EulerGamma, sympy.Catalan],
    "[TribonacciConstant]": [sympy.TribonacciConstant],
    "[Symbol('Catalan'), Catalan]": [Symbol("Catalan"), sympy.Catalan],
    "[Symbol('x', positive=True), x]": [Symbol("x", positive=True), x],
    "[Function('f', real=True)(x), f(x)]": [Function("f", real=True)(x), f(x)],
    "[Function('sin')(x), sin(x)]": [Function("sin")(x), sympy.sin(x)],
    "[Derivative(f(x, y), y, (x, 2)), Derivative(f(x), x, 2)]": [
        f(x, y).diff(x, 2, y),
        f(x).diff(x, 2),
    ],
    "{{D[f[x], {x, 2}], Derivative[0, 1][f][x, y]}}": [f(x).diff(x, 2), Derivative(f(x, y), y)],
    "{{Sech[x], ArcTan[x, y], Log[2, x], Gamma[a, x], ProductLog[-1, x], PolyGamma[x]}}": [
        sympy.sech(x),
        sympy.atan2(y, x),
        sympy.log(x, 2),
        sympy.uppergamma(a, x),
        sympy.LambertW(x, -1),
        sympy.digamma(x),
    ],
    "{{f''[x], f'[x] + f'[y]}}": [f(x).diff(x, 2), f(x).diff(x) + f(y).diff(y)],
    "[exp(sqrt(-1)*x) - exp(I*x), f(exp(1)) - f(E)]": [0, 0],
    "[diff(f(x), x, 2)]": [f(x).diff(x, 2)],
    "{{Root[-1 - #1 + #1^3 & , 1, 0]}}": [sympy.CRootOf(x**3 - x - 1, 0)],
    "[cotanh(x), incgam(a, x), lambertw(x)]": [
        sympy.coth(x),
        sympy.uppergamma(a, x),
        sympy.LambertW(x),
    ],
    r"f(x) & f(x + 1) & y(t) & y(0) & a(b + c) & \Gamma(x + 1)": [
        f(x),
        f(x + 1),
        *calls("y"),
        *calls("y", 0),
        a * (b + c),
        sympy.gamma(x + 1),
    ],
    r"\frac{d^2}{dx^2} f(x) & \mathrm{erf}(x) & \mathbf{0} & \phi - \varphi": [
        f(x).diff(x, 2),
        sympy.erf(x),
        0,
        Symbol("phi") - Symbol("varphi"),
    ],
    r"a d - b c & x{\left(x+1\right)}^{2} & a\left(\frac{b}{c}\right)^2 & \frac x{(y)}": [
        a * d - b * c,
        x * (x + 1) ** 2,
        a * b**2 / c**2,
        x / y,
    ],
}


@pytest.mark.parametrize("text", CLEAR)
def test_clear_text_is_read_without_a_warning(text):
    assert same(qx.parse(text), CLEAR[text])


def test_the_ranks_that_a_wrong_reading_changed():
    for M, rank in ([[f(x), x], [f(y), y]], 2), ([[exp(x + 1), E], [exp(x), 1]], 1):
        assert qx.rank(sympy.latex(Matrix(M))) == qx.rank(str(Matrix(M))) == rank


@pytest.mark.parametrize(
    ("text", "letters"),
    [
        ("[[E*I, 0], [0, E*I]]", "E I"),
        ("[E*A/L]", "E"),
        ("[12*E*I/L^3]", "E I"),
        ("[E/(1 - nu^2)]", "E"),
        ("[E - V, t]", "E"),
        ("[V - I*R]", "I"),
        ("[I^2*Z]", "I"),
        ("[M*y/I]", "I"),
        ("[beta*S*I]", "I"),
        ("[I_1 + I_2 - I]", "I"),
        ("[i + j]", "i"),
        ("[x(i), x(i + 1)]", "i"),
        ("[(-1)^i]", "i"),
        ("[n - i]", "i"),
        ("[a, b, c; d, e, f; g, h, i]", "i"),
        (r"\begin{pmatrix} \frac{E I}{L^3} \end{pmatrix}", "E I"),
    ],
)
def test_a_constant_that_may_be_a_symbol(text, letters):
    with pytest.warns(qx.AmbiguousInputWarning, match=f'symbols="{letters}"') as caught:
        guessed = qx.parse(text).to_sympy()
    assert len(caught) == 1
    assert guessed == qx.parse(text, symbols="").to_sympy()
    chosen = qx.parse(text, symbols=letters).to_sympy()
    assert chosen == qx.parse(text, symbols=letters.split()).to_sympy()
    assert chosen.free_symbols - guessed.free_symbols == set(map(Symbol, letters.split()))


def test_symbols_leaves_alone_what_is_spelled_out():
    X = qx.parse("[E*I, 2j, exp(1), pi, e^x, gamma(t)]", symbols="E, I, pi e gamma")
    assert same(X, [own_E * own_I, 2 * I, E, Symbol("pi"), e**x, *calls("gamma")])


@pytest.mark.parametrize("symbols", [3, [1], b"E"])
def test_symbols_must_be_names(symbols):
    with pytest.raises(qx.ArgumentError, match="symbols"):
        qx.parse("[1]", symbols=symbols)


@pytest.mark.parametrize("text", [r"e^{2} & \frac{1}{2}", "[e^2, exp(1)/exp(1)/2]"])
def test_an_e_that_may_be_eulers(text):
    with pytest.warns(qx.AmbiguousInputWarning, match="e was read as a symbol"):
        assert qx.parse(text).to_sympy()[0] == e**2
    assert qx.parse(text, symbols="e").to_sympy()[0] == e**2
    assert qx.parse(text, symbols="").to_sympy()[0] == exp(2)


@pytest.mark.parametrize(
    ("text", "cause", "entries"),
    [
        ("[u(t - 1)]", "may be a function", [Symbol("u") * (t - 1)]),
        ("[I(0)]", "may be a function", [0]),
        (r"y(0) + \pi", "may be a function", [pi]),
        (r"f(x + 1) + \pi", "may be a function", [Symbol("f") * (x + 1) + pi]),
        (r"ad & \frac{ad}{2}", "one name", [Symbol("ad"), a * d / 2]),
        (r"ab & a \\", "one name", [Symbol("ab"), a]),
        (r"f^{2}(x) & \pi", "may be a function", [Symbol("f") ** 2 * x, pi]),
        ("[a(b), a]", "stands alone", [Function("a")(b), a]),
        ("[beta(t), gamma(t)]", "Euler's gamma", [*calls("beta"), sympy.gamma(t)]),
        (r"\frac{dy}{dx} & 1", "derivative", [y / x, 1]),
        (r"\frac{watt}{2} & 1", "one name", [w * a * t**2 / 2, 1]),
        ("[xi(t), zeta(t)]", "Riemann's", [*calls("xi"), sympy.zeta(t)]),
        ("[gamma(1 - x), gamma]", "stands alone", [sympy.gamma(1 - x), Symbol("gamma")]),
        ("[1 + O(x^2)]", "error term", [1 + Function("O")(x**2)]),
        ("{{StruveH[0, x]}}", "Mathematica's", [Function("StruveH")(0, x)]),
        ("[ln(e)]", "Euler's number", [sympy.log(e)]),
        (r"\mathbf{x} + x", "bold", [2 * x]),
        ("[0.5 E1]", "one number", [Rational(1, 2), Symbol("E1")]),
    ],
)
def test_other_text_with_two_readings(text, cause, entries):
    with pytest.warns(qx.AmbiguousInputWarning, match=cause):
        assert same(qx.parse(text), entries)


def test_the_entries_of_a_list_are_read_together():
    assert qx.rank([["e^(x + 1)", "e"], ["e^x", 1]]) == 1
    assert same(qx.Matrix([["R + I*x", "1/(I*c)", "x/(2*I)"]]), [R + I * x, -I / c, -I * x / 2])
    with pytest.warns(qx.AmbiguousInputWarning, match="imaginary unit") as caught:
        qx.Matrix([list("abc"), list("def"), list("ghi")])
    assert len(caught) == 1


def test_a_field_settles_its_own_names():
    for F in qx.FunctionField(qx.QQ, "E I L"), qx.field_of(own_E, own_I, L):
        modulus, moment, length = F.indeterminates
        assert F("E*I/L^3") == qx.parse("[E*I/L^3]", F)[0, 0] == modulus * moment / length**3
    K = qx.Tower(qx.FunctionField(qx.QQ, "t"), ["i^2 + 1", "j^2 - t"])
    assert K("i(t)^2 + j") == K.gens[0] * K("t") ** 2 + K.gens[1]
    assert qx.field_of(exp(x), E)("e") == E
    assert qx.field_of(e**x)("e^x").to_sympy() == e**x


def test_a_field_that_must_grow_settles_nothing():
    with pytest.warns(qx.AmbiguousInputWarning, match="symbols"):
        qx.Matrix([[1]]).solve("[E*I]")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x' + y'", "prime"),
        ("f'(2x)", "one symbol"),
        ("gamma()", "argument"),
        ("D[f[x], y]", "variables that it holds"),
        (r"\operatorname{Derivative}(f(x), 1)", "variables that it holds"),
        ("coth x", "in brackets"),
        ("besselj(x)", "does not take 1 argument"),
        ("BesselJ[x]", "these arguments"),
        ("Root[#^3 - # - 1 &, 2]", "real root"),
        ("Root[{#^2 + 1 &, N[(1 + 0*I)/10^0, 15]}]", "does not tell"),
        ("Derivative(f(x), (x, n))", "natural number"),
        ("Derivative[1][f][2 x]", "at symbols"),
        (r"\frac{d}{dx} f(x) g(x)", "where the derivative ends"),
        ("Symbol('x', cls=True)", "assumption"),
        ("Symbol('x', commutative=False)", "not an element"),
        ("Symbol('x', positive=True, negative=True)", "cannot make"),
        ("Dummy('x')", "dummy_index"),
        ("IndexedBase('B')[9^9^9]", "sums and products"),
    ],
)
def test_refusals_name_their_cause(text, cause):
    with pytest.raises(qx.ParseError, match=cause):
        qx.Matrix([[text]])
