"""Function fields that are built by hand: steps, counts, mixing, storage and limits."""

import json
import math
import pickle
import random
import subprocess
import sys

import pytest
import sympy
from sympy import I, Matrix, cos, exp, pi, sin, sqrt

import quadext as qx
from quadext.fields import polynomials
from quadext.formats.json_nodes import Node
from quadext.symbolic.storage import ground_from
from tests.symbolic.points import f, g, p, t, x, y

Qx = qx.FunctionField(qx.QQ, "x")
F2 = qx.FunctionField(qx.GF(2), "t")
LARGE = qx.FunctionField(qx.GF(2**127 - 1), "t")
F3 = qx.FunctionField(qx.GF(3), "s t")


@pytest.mark.parametrize(
    "F",
    [
        Qx.adjoin_sqrt(-1),
        Qx.adjoin_sqrt(-1).adjoin_sqrt("x"),
        F2.extend("w^2 + t"),
        F2.extend("w^2 + w + t"),
        qx.Tower(F2, ["u^2 + t", "w^2 + w + u"]),
    ],
    ids=repr,
)
def test_the_papers_counts(F):
    draw, m = random.Random(1), F.height
    cubics = [F(f"{next(iter(F.ground.variables))}^{k}") for k in range(6)]
    X = sum((c * qx.Matrix.random(F, 2, 2, seed=draw) for c in cubics), qx.Matrix.zeros(F, 2))
    with qx.count_operations() as inverting:
        inverse = X.inv()
    with qx.count_operations() as multiplying:
        product = X @ inverse
    assert product == qx.Matrix.identity(F, 2)
    assert (inverting.multiplications, inverting.inversions) == (3 * (3**m - 2**m), 2**m)
    assert multiplying.multiplications == 3**m


@pytest.mark.parametrize(
    ("F", "polynomial"),
    [
        (Qx, "w^2 - 4x^2"),
        (Qx.adjoin_sqrt("x"), "w^2 - x^3"),
        (Qx.adjoin_sqrt(-1), "w^4 + x^2"),
        (Qx.extend("u^3 - x"), "w^3 - x^2"),
        (F2, "w^2 + t^2 + 1"),
        (F2, "w^2 + w + t^2 + t"),
        (F2.extend("u^2 + t"), "w^2 + t^3 + t + 1"),
        (F2.extend("u^2 + t"), "w^2 + w + t + u"),
        (F2.extend("u^2 + u + t"), "w^2 + w + t^2"),
        (F3.extend("u^3 - s"), "w^3 - s*t^3"),
    ],
)
def test_a_reducible_step_is_refused(F, polynomial):
    with pytest.raises(qx.NotAFieldError):
        F.extend(polynomial)


@pytest.mark.parametrize(
    ("F", "irreducible"),
    [
        (Qx.adjoin_sqrt("x"), ["w^3 - x", "w^2 + x", "w - sqrt(x)"]),
        (F2.extend("u^2 + t"), ["w^2 + u", "w^2 + w + t", "w + u", "w^2 + w + 1"]),
        (LARGE.adjoin_sqrt("t"), ["w^2 - 3t - 1", "w^2 - 3t - 2", "w - sqrt(t)"]),
        (F3.extend("u^3 - s"), ["w^3 - t", "w^2 - u", "w - u"]),
    ],
)
def test_factors(F, irreducible):
    factors = [F.extend(g).polynomial_terms if "^" in g else None for g in irreducible]
    factors = [g or [-F.gen, F.one] for g in factors]
    product = factors[0]
    for factor in *factors[1:], factors[2], factors[1]:
        product = polynomials.multiply(product, factor)
    found = F.ground.factor(product)
    assert len(found) == len(factors) and all(factor in found for factor in factors)


def test_factors_modulo_a_large_prime():
    with pytest.raises(qx.NotAFieldError, match="root"):
        LARGE.extend("(w - 3t)*(w - 5t + 1)*(w - 7t^2)")
    a = LARGE("1/((t - 3)*(t - 4))")
    assert LARGE(str(a)) == a


def test_a_root_of_an_exponential_reads_back():
    a = qx.Matrix([["sqrt(sqrt(E))"]])[0, 0]
    assert a.field(str(a)) == a == a.field("exp(1/4)")


def test_a_step_over_a_function():
    F = qx.field_of("cos(t)", "pi").extend("w^3 + w - pi*cos(t)")
    X = qx.Matrix([["w", 1], ["pi*cos(t)", "w^2 + 1"]], F)
    assert X.rank() == 1 and (X + X.T).rank() == 2


def test_fields_mix():
    K = qx.FunctionField(qx.MultiquadraticField(2, -1), "x y")
    root = qx.MultiquadraticField(-2).gen
    assert K(root) == K("sqrt(2)*I") and hash(K(root)) == hash(root) and hash(K(3)) == hash(3)
    a = Qx("1/(x + 2)")
    assert K("y") * a == K("y/(x + 2)") and hash(K(a)) == hash(a)
    assert F2("t") + qx.GF(2).one == F2("t + 1")
    assert qx.FunctionField(qx.GF(4), "t").degree == 2
    with pytest.raises(qx.FieldMismatchError):
        a + F2("t")
    with pytest.raises(qx.UnsupportedEntryError, match="names are x"):
        Qx("y")


def test_a_field_grows_to_hold_a_right_hand_side():
    X = qx.Matrix(Matrix([[exp(x), sqrt(p)], [0, 1]]))
    assert X.solve(Matrix([exp(x / 2), sqrt(3) * y]))[1].to_sympy() == sqrt(3) * y
    W = Qx.extend("w^3 + w + x")
    assert qx.Matrix([["w"]], W).solve(["y*w^2"])[0] == qx.field_of(W.gen, "y")("y*w")
    T = qx.Matrix([["u"]], F2.extend("u^2 + u + t"))
    assert str(T.solve(["s*u"])[0]) == "s"
    both = qx.field_of(qx.Matrix([["sqrt(x)"]]), qx.Matrix([["I*sin(y) + cos(y)"]]))
    assert both.degree == 8


def test_a_variable_may_take_a_constants_name():
    F = qx.FunctionField(qx.QQ, "E I")
    assert F("E*I^2").to_sympy() == sympy.Symbol("E") * sympy.Symbol("I") ** 2
    assert F(str(F("E/I"))) == F("E/I")


def test_named_steps_go_to_sympy():
    assert Qx.extend("w^2 + w + x").gen.to_sympy() == (sqrt(1 - 4 * x) - 1) / 2
    assert F2.extend("w^2 + t").gen.to_sympy() == sympy.Symbol("w")
    omega = qx.FunctionField(qx.QuadraticExtension(qx.QQ, 1, beta=1), "x")
    assert (omega.gen * omega("x")).to_sympy() == -x / 2 + sqrt(3) * I * x / 2


@pytest.mark.parametrize("variables", ["", "x x", "2x", "sin", [3], None, [x + 1]])
def test_bad_variables(variables):
    with pytest.raises(qx.ArgumentError):
        qx.FunctionField(qx.QQ, variables)


IMPOSSIBLE = {"odd": True, "even": True}
MIXED = Matrix([[sin(t) + sqrt(p) * I, f(t).diff(t)], [cos(t) * g(t), pi + sympy.Dummy("u")]])


def test_pickles_cross_processes():
    X = qx.Matrix([[1, "x"], ["I", "sqrt(y)"]]).inv()
    work = "X, Y, F = load(stdin.buffer); dump((X.inv(), Y.det(), F), stdout.buffer)"
    command = [sys.executable, "-c", f"from pickle import *; from sys import *; {work}"]
    sent = pickle.dumps((X, qx.Matrix(MIXED), F2.extend("w^2 + t")))
    done = subprocess.run(command, input=sent, capture_output=True, check=True, timeout=120)
    inverse, determinant, F = pickle.loads(done.stdout)
    assert inverse == X.inv() and F2.extend("w^2 + t") == F
    assert determinant.to_sympy() == MIXED.det().expand()


def test_grounds_are_described_as_json():
    for F in Qx, F3, qx.FunctionField(qx.QQ, "E"), qx.field_of(MIXED, sympy.EulerGamma, 2**x):
        assert ground_from(Node(json.loads(json.dumps(F.ground.description())))) == F.ground


@pytest.mark.parametrize(
    "change",
    [
        {"characteristic": "4"},
        {"characteristic": "1"},
        {"characteristic": 2},
        {"variables": []},
        {"variables": ["x", "x"]},
        {"variables": [{"sum": []}]},
        {"variables": [{"number": "2"}]},
        {"variables": [{"sum": ["x", "y"]}]},
        {"variables": [{"call": "sympify", "arguments": ["x"], "origin": "sympy"}]},
        {"variables": [{"symbol": "x", "origin": "sympy", "assumptions": {"cls": True}}]},
        {"variables": [{"symbol": "x", "origin": "sympy", "assumptions": IMPOSSIBLE}]},
    ],
    ids=str,
)  # fmt: skip
def test_a_bad_description_is_refused(change):
    with pytest.raises(qx.ParseError):
        ground_from(Node(Qx.description() | change))


@pytest.mark.parametrize(
    "data", [["1 0"], ["1 0", ""], ["1", "1 0"], ["0 1", "1 0"], ["x", "1 0"], [1, 2], "ab"]
)
def test_a_bad_value_is_refused(data):
    with pytest.raises(qx.ParseError):
        Qx.decode(data)


@pytest.mark.parametrize(
    "text",
    [
        "(x + y + z)^100000",
        "(x + I*y + sqrt(z))^100000",
        "(x^1000000)^1000000",
        "(1 + sqrt(x))^999999",
        "(x + 1)^999999",
        "*".join(f"(1 + x{k})" for k in range(60)),
        "+".join(f"1/(1 + x{k})" for k in range(60)),
        "(x^99999 - 1)*(y^99999 - 1)/((x - 1)*(y - 1))",
        "x^(1/1000003)",
        "(sin(t) + cos(t) + x)^100000",
        "+".join(f"sqrt(x{k})" for k in range(40)),
    ],
    ids=lambda text: text[:30],
)
def test_huge_input_meets_a_limit(text):
    with pytest.raises(qx.LimitError):
        qx.Matrix([[text]])


def test_a_huge_power_of_a_matrix_meets_a_limit():
    with pytest.raises(qx.LimitError):
        qx.Matrix([["x + y + z"]]) ** 100000


@pytest.mark.parametrize("method", ["bareiss", "minors", "berkowitz"])
def test_a_huge_result_meets_a_limit(method, monkeypatch):
    monkeypatch.setattr(qx.limits, "polynomial_terms", 200_000)
    X = qx.Matrix([[f"a{i}_{j}" for j in range(12)] for i in range(12)])
    assert X.rank() == 12 and math.factorial(12) > qx.limits.polynomial_terms
    with pytest.raises(qx.LimitError):
        X.det(method=method)
