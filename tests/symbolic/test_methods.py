"""The tuned methods against each other and SymPy, and the forms that results take."""

import random
import runpy
from pathlib import Path

import pytest
import sympy
from sympy import I, Matrix, cos, sin, sqrt, symbols
from sympy.polys.matrices import DomainMatrix

import quadext as qx
from tests.symbolic.points import p, t, x, y

TUNED = ["bareiss", "minors", "berkowitz"]
FIELDS = [
    qx.FunctionField(qx.QQ, "x y"),
    qx.field_of("I", "sqrt(1/x)"),
    qx.FunctionField(qx.QQ.extend("a^3 - a/2 - 1"), "x"),
    qx.FunctionField(qx.GF(2), "x").extend("w^2 + x"),
]


def sparse(F, rows, columns, draw):
    pool = [0, 0, 0, 1, -1, F("x"), F("1/(x + 1)"), F.gen, F.gen + F("x")]
    return qx.Matrix([draw.choices(pool, k=columns) for _ in range(rows)], F)


@pytest.mark.parametrize("F", FIELDS, ids=repr)
@pytest.mark.parametrize("seed", range(4))
def test_larger_sparse_matrices_against_elimination(F, seed):
    draw = random.Random(seed)
    X = sparse(F, 5, 5, draw)
    wide = sparse(F, 4, 3, draw) @ sparse(F, 3, 6, draw)
    determinant, echelon = X.det("elimination"), wide.rref("elimination")
    inverse = X.inv("elimination") if determinant else None
    assert wide.rank() == len(echelon[1]) and X.charpoly()[-1] == -determinant
    for method in TUNED:
        assert X.det(method) == determinant and wide.rref(method) == echelon
        assert inverse is None or X.inv(method) == inverse


def test_against_sympy():
    X = qx.Matrix.random(FIELDS[0], 4, 4, seed=1).to_sympy()
    theirs = DomainMatrix.from_Matrix(X).to_field()
    assert DomainMatrix.from_Matrix(qx.inv(X)).convert_to(theirs.domain) == theirs.inv()
    assert qx.charpoly(X) == [theirs.domain.to_sympy(c).expand() for c in theirs.charpoly()]


def test_an_unlucky_point_changes_nothing():
    F = qx.FunctionField(qx.GF(2), "t")
    X = qx.Matrix([["t^2 + t", 1, 0], [0, 0, 1]], F)
    assert X.rref() == X.rref("elimination") and X.rref()[1] == (0, 2)
    assert qx.Matrix([[1, 0], [0, "t^2 + t"]], F).rank() == 2


def test_a_long_band():
    size = 40
    X = qx.Matrix([[{0: "x", 1: "I"}.get(abs(i - j), 0) for j in range(size)] for i in range(size)])
    assert X.det().to_sympy() == sympy.fibonacci(size + 1, x)


@pytest.mark.parametrize(
    "fraction",
    [
        1 / (x + I * y),
        (x + I) / (x - I),
        y / (1 + sqrt(2) * x + I * y),
        1 / (1 + sqrt(x)),
        1 / sqrt(x**2 + y**2),
        x / (sin(t) + cos(t)),
        1 / (x + 2 ** sympy.Rational(1, 3)),
        x / (y + 1) ** 4,
        (x + y) ** 5 / (x - 1),
        1 / (1 + x ** sympy.Rational(1, 30)),
        1 / (1 + I * x),
        1 / (x + 10**30 * I * y + 7**40),
    ],
    ids=str,
)
def test_a_short_fraction_stays_short(fraction):
    assert qx.det(Matrix([[fraction]])) == fraction
    assert qx.inv(Matrix([[1 / fraction]]))[0] == fraction


def test_a_common_factor_over_the_number_field_cancels():
    a, b = x + I * y + sqrt(2), x - 3 * I * y
    X = Matrix([[sympy.expand(a * b), a], [0, a]])
    assert qx.inv(X)[1, 1] == 1 / a and qx.solve(X, Matrix([a, 0]))[0] == 1 / b


def test_a_nodal_matrix_keeps_its_impedances():
    a, b, c = 1 + I * x, 2 + I * y, x + I * t
    Y = Matrix([[1 / a + 1 / b, -1 / b], [-1 / b, 1 / b + 1 / c]])
    above, below = sympy.fraction(qx.inv(Y)[0, 1])
    assert (unit := sympy.cancel(below / (a + b + c))).is_number
    assert sympy.expand(above - unit * a * c) == 0
    assert sympy.cancel(qx.det(Y) * a * b * c / (a + b + c)) == 1


def test_common_factors_do_not_pile_up():
    for entry in "1/(x + I)", "1/(x + sqrt(y))":
        X = Y = qx.Matrix([[entry, 1], [2, "y"]])
        for _ in range(12):
            Y = (Y.inv() @ X @ X.inv()).inv()
        assert Y == X and len(str(Y)) < 2 * len(str(X))


def test_real_and_imaginary_parts_apart():
    R, L, w = symbols("R L omega", positive=True)
    size = R**2 + w**2 * L**2
    Z = Matrix([[R + I * w * L]])
    assert qx.inv(Z, form="rationalized")[0] == R / size - I * w * L / size
    assert qx.rationalize(qx.inv(Z)) == qx.inv(Z, form="rationalized")
    assert qx.det(Z.inv(), form="rationalized") == qx.rationalize(1 / Z[0])
    assert qx.rationalize(1 / (1 + sqrt(p))) == (sqrt(p) - 1) / (p - 1)
    assert qx.rationalize(1 / (p + sqrt(-3))) == p / (p**2 + 3) - sqrt(3) * I / (p**2 + 3)
    for arguments in (Z, "apart"), ([["x"]], "rationalized"):
        with pytest.raises(qx.ArgumentError):
            qx.inv(arguments[0], form=arguments[1])


def test_rearranged_coordinates_forget_their_quotient():
    X = qx.Matrix([["x + I"]]).inv()
    real, imaginary = X.parts()
    swapped = qx.Matrix.from_parts(X.field, [imaginary, real])
    assert real.to_sympy()[0] == x / (x**2 + 1)
    assert sympy.cancel(swapped.to_sympy()[0] - (I * x - 1) / (x**2 + 1)) == 0
    other = qx.Matrix.from_parts(X.field.ground.adjoin_sqrt(2), X.parts())
    assert other.to_sympy()[0] == (x - sqrt(2)) / (x**2 + 1)


def test_independent_blocks_with_symbols():
    X = sympy.diag(sqrt(x), x**2 + I, sin(t) ** 2, sqrt(y + 1))
    assert qx.inv(X) == sympy.diag(*(1 / a for a in X.diagonal()))
    assert qx.det(X) == sympy.expand(X.det())


@pytest.mark.parametrize(("name", "line"), [("ac_circuit", "resonance"), ("robot_arm", "singular")])
def test_examples_run(name, line, capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / f"{name}.py"), run_name="__main__")
    assert line in capsys.readouterr().out
