"""What SymPy's printers give is read as the same value, or else with a warning or a refusal."""

import warnings

import pytest
import sympy
from sympy import E, Function, I, Matrix, Symbol, cos, exp, log, sin, sqrt

import quadext as qx
from tests.expressions.entries import DERIVATIVES, ROOTS, every_function, f, x, y

NAMED = [Function(name)(x) for name in "foo foo_1 f_a theta_1 gamma beta Gamma S I E xi".split()]
SYMBOLS = sympy.symbols("x_1 x_ab R_load alpha alpha_beta xi xi_1 θ varphi phi hbar ell lambda")
MUST_READ = [
    *NAMED,
    *DERIVATIVES,
    *SYMBOLS,
    ROOTS[1],
    f(x + 1) ** 2 * f(x, y),
    f(2) / f(-x) + f(f(x)) ** y,
    y * f(x).diff(x) ** 2 + f(x).diff(x) * f(y).diff(y) * sin(y),
    sin(x) ** 2 * cos(x + y) / sympy.asin(x) ** 2,
    log(x, 2) + log(y) ** 2,
    sympy.conjugate(f(x)) ** 2 + sympy.re(x) * abs(y),
    sympy.atan2(y, x) ** 2 + sympy.coth(x) + sympy.gamma(x + 1) + sympy.zeta(x),
    sympy.Mul(Symbol("f"), x + 1) + sympy.Mul(I, x + 1) + sqrt(x) / 2**y,
    exp(x + 1) + E,
]
MAY_WARN = [
    *sympy.symbols("ab rate E I xbar xdot xprime x_a_b"),
    E,
    exp(-2),
    sympy.besselj(0, x + 1),
    sympy.gamma(x) ** 2,
    sympy.LambertW(x) ** 2,
    sympy.IndexedBase("B")[1],
]
# SymPy prints these just as it prints a symbol with an index.
LIKE_SYMBOLS = {"bell", "bernoulli", "catalan", "euler", "fibonacci", "genocchi", "lucas"}
LIKE_SYMBOLS |= {"stieltjes", "tribonacci", "LeviCivita"}


def reads_equal(printer, entry):
    M = Matrix([[entry, 1]])
    difference = qx.parse(printer(M)).to_sympy() - qx.Matrix(M).to_sympy()
    return difference.expand().is_zero_matrix


def is_never_misread(printer, entry):
    with warnings.catch_warnings():
        warnings.simplefilter("error", qx.AmbiguousInputWarning)
        try:
            return reads_equal(printer, entry)
        except (qx.AmbiguousInputWarning, qx.ParseError):
            return True


@pytest.mark.parametrize("entry", MUST_READ, ids=str)
def test_latex(entry):
    assert reads_equal(sympy.latex, entry)


def test_no_latex_is_misread():
    calls = [c for c in every_function() if len(c.args) > 1 or c.func.__name__ not in LIKE_SYMBOLS]
    entries = [call for call in calls if call.func is not sympy.bell] + MAY_WARN
    assert [entry for entry in entries if not is_never_misread(sympy.latex, entry)] == []


@pytest.mark.parametrize("printer", [str, sympy.srepr])
def test_python(printer):
    entries = [*every_function(), *DERIVATIVES, *ROOTS[:1], Function("beta")(x), sympy.Catalan]
    assert [entry for entry in entries if not reads_equal(printer, entry)] == []


def test_mathematica():
    """SymPy's printer is a second source for the names and the orders of arguments."""
    compared = 0
    for entry in [*every_function(), *DERIVATIVES[:3]]:
        try:
            text = sympy.mathematica_code(entry)
        except (NotImplementedError, TypeError, ValueError, AttributeError):
            continue
        # It prints EllipticE for elliptic_f, and rewrites what it has no name for.
        if text.count("[") == 1 and text[0].isupper() and entry.func is not sympy.elliptic_f:
            assert qx.Matrix([[text]]).to_sympy() == qx.Matrix([[entry]]).to_sympy(), text
            compared += 1
    assert compared > 90
    assert reads_equal(sympy.mathematica_code, DERIVATIVES[2])
