"""What each file in version1/ holds. Those files stand for users' files: never write them anew."""

from pathlib import Path

from sympy import Symbol, sqrt

import quadext as qx
from tests.catalogue import FIELDS

FOLDER = Path(__file__).parent / "version1"
STORABLE = [label for label in FIELDS if label != "a new ground"]


def _function_field(base, variables, polynomial):
    return qx.FunctionField(base, variables).extend(polynomial)


EXPECTED = {
    "rationals": lambda: qx.Matrix([["1/3", -2], [10**30, 0]]),
    "empty": lambda: qx.Matrix.zeros(qx.MultiquadraticField(2), 0, 3),
    "multiquadratic": lambda: qx.Matrix([[1, "sqrt(2)"], ["sqrt(6)/5", "1 - sqrt(3)"]]),
    "nested_roots": lambda: qx.Matrix([["sqrt(2 + sqrt(2))", "I"]]),
    "general_quadratic": lambda: qx.Matrix(
        [["w", "1/w"]], qx.QuadraticExtension(qx.QQ, 1, beta=1, name="w")
    ),
    "complex_cube_root": lambda: qx.Matrix([["a", "a^2/2"]], qx.QQ.extend("a^3 - 2", root=2)),
    "cosine": lambda: qx.Matrix([["cos(pi/7)", "cos(2*pi/7)"]]),
    "indexed_root": lambda: qx.Matrix([["CRootOf(x^3 - x - 1, 1)"]]),
    "prime_field": lambda: qx.Matrix([[-1, "1/2"]], qx.GF(2**127 - 1)),
    "aes": lambda: qx.Matrix.from_ints(qx.named_field("aes"), [[0x53], [0xCA]]),
    "finite_tower": lambda: qx.Matrix(
        [["u*v", "v^3"]], qx.Tower(qx.GF(7), ["u^2 + 1", "v^3 - (1 + u)"])
    ),
    "rational_functions": lambda: qx.Matrix([["(s + 1)/(2*t)", "s^2 - t"]]),
    "function_tower": lambda: qx.Matrix(
        [["w/t", "w^2"]], _function_field(qx.GF(2), "t", "w^2 + w + t")
    ),
    "angle": lambda: qx.Matrix([["cos(t)", "-sin(t)"], ["sin(t)", "sqrt(2)*exp(x)"]]),
    "letter_in_a_variable": lambda: qx.Matrix(
        [[qx.QQ.extend("a^3 - 2", root=2).gen, "exp(a)", "sin(a*t)"]]
    ),
    "constants_as_names": lambda: qx.Matrix(
        [["E*I + pi"]], qx.FunctionField(qx.QQ.extend("pi^2 - 3"), "E I")
    ),
    "two_indexed_roots": lambda: qx.Matrix([[f"CRootOf(x^3 - x - 1, {k})" for k in (0, 1)]]),
    "assumptions": lambda: qx.Matrix([[sqrt(Symbol("p", positive=True)), Symbol("x"), "f(x)"]]),
    "element": lambda: qx.MultiquadraticField(5)("(1 + sqrt(5))/2"),
    "field": lambda: qx.RootTower(2, 2),
}


def samples(F):
    """What every_field.json has of each field of the catalogue, as a saved file and as a pickle."""
    a, b = F.random(1), F.random(2)
    X = qx.Matrix([[a, F.gen, 0], [1, b, a * b]], F)
    # With symbols, a quotient is held as it was found until it is stored.
    quotient = qx.Matrix([[F.gen + a or 1]], F).inv()
    return {"field": F, "element": a, "matrix": X, "inverse": quotient}


def _raised(call, *arguments):
    try:
        call(*arguments)
    except qx.QuadextError as error:
        return error


def _counted(X):
    with qx.count_operations() as counts:
        X.inv()
    return counts


_K = qx.MultiquadraticField(2)
_X = qx.Matrix([[1, "sqrt(2)"], [3, 4]])

RESULTS = {
    "isomorphism": lambda: qx.isomorphism(qx.named_field("aes"), qx.named_field("canright")),
    "counts": lambda: _counted(_X),
    "expected counts": lambda: qx.expected_counts(2),
    "explanation": lambda: qx.explain(_X),
    "equation": lambda: qx.teaching.equation("X", _X),
    "singular": lambda: _raised(qx.inv, [[0]]),
    "reducible": lambda: _raised(_K.extend, "y^2 - 2"),
    "not algebraic": lambda: _raised(qx.QQ, "x"),
}
"""The other results that could be pickled. results.pickle has them under these keys."""

EXPLANATIONS = {
    "singular": lambda: qx.explain([["1 + sqrt(2)", "2 + 2*sqrt(2)"], [1, 2]]),
    "singular, two levels": lambda: qx.explain([["sqrt(2) + sqrt(3)", 0], [1, 0]], depth=2),
    "a part is singular": lambda: qx.explain([["sqrt(2)", 0], [0, "sqrt(3)"]], depth=2),
    "shifted": lambda: qx.explain([["sqrt(2)", 0], [0, 1]]),
    "product": lambda: qx.explain(_X, _X),
}
"""An explanation is pickled as its record, so explanations.pickle has each turn that one takes."""


def classes():
    fields = qx.QQ, _K, qx.GF(3), qx.field_of("x").ground
    return [type(value) for F in fields for value in (F, F.one)]
