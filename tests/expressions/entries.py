"""Entries of every kind that quadext takes from SymPy."""

import itertools
import string

import sympy
from sympy import Dummy, Function, Symbol

from quadext.expressions.names import GREEK

x, y, z, w = sympy.symbols("x y z w")
f = Function("f")


def every_function(arguments=(x, y, z, w)):
    """Each of SymPy's functions that stays as it is, with each number of arguments."""
    classes = {F for F in vars(sympy.functions).values() if isinstance(F, sympy.FunctionClass)}
    # These take any arguments in SymPy 1.14, by an oversight, or are not expressions.
    skipped = ("carmichael", "exp_polar", "lerchphi", "Piecewise", "hyper", "meijerg", "Max", "Min")
    found = [sympy.lerchphi(*arguments[:3])]
    for F, count in itertools.product(sorted(classes, key=str), range(1, 5)):
        if F.__name__ not in skipped and count in F.nargs:
            try:
                call = F(*arguments[:count])
            except (TypeError, ValueError, AttributeError):
                continue
            found += [call] * (call.func is F and all(a.is_Atom for a in call.args))
    return found


ODD_NAMES = [
    *"θ_a x₁ x² a<b a>b x' a_b_c k_B R_load α_β ξ1 xi ξ_a".split(),
    *"é ñu ą ẋ ω0 Δx ℏ сила 変 a&b 50% $x".split(),
    *["a b", 'a"b', "a\\b", "{", "#", "x^~", "a|b", "`", "[U+0041]", "B[1]", "1", "a\nb"],
    *"E I i e pi Pi π N S O C D Q gamma beta lambda Catalan EulerGamma Euler sin rate if".split(),
]
LETTERS = [*string.ascii_letters, *GREEK, "E1", "S1", "I_1"]
FUNCTION_NAMES = "sqrt root digamma Derivative CRootOf special gamma_".split()
FUNCTION_NAMES += (
    "f N S I E i pi D C gamma beta Gamma sin erf Sech cotanh diff sum foo f_1 θ".split()
)

DECLARED = [
    Symbol("p", positive=True),
    Symbol("m", integer=True, nonnegative=True),
    Function("g", real=True)(x),
    Dummy("u"),
    sympy.IndexedBase("B", real=True)[1, x + 1],
    sympy.MatrixSymbol("M", 2, 2)[0, 1],
]
"""Only the sympy style carries all of what these are."""

CONSTANTS = [sympy.E, sympy.I, sympy.pi, sympy.EulerGamma, sympy.Catalan, sympy.GoldenRatio]
DERIVATIVES = [f(x).diff(x), f(x).diff(x, 2), f(x, y).diff(y, x, x), Function("N")(x).diff(x)]
ROOTS = [sympy.CRootOf(x**3 - x - 1, k) for k in range(3)] + [sympy.CRootOf(x**3 - 3 * x + 1, 1)]
