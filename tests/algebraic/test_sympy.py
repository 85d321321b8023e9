"""SymPy matrices in, and SymPy's own canonical form out."""

import random
import subprocess
import sys

import numpy as np
import pytest
import sympy
from sympy import I, ImmutableMatrix, Matrix, Rational, sqrt

import quadext as qx


def dense(n, terms, seed=1):
    draw = random.Random(seed).randint
    return Matrix(n, n, lambda i, j: sum(Rational(draw(-3, 3), draw(1, 2)) * t for t in terms))


@pytest.mark.parametrize(
    "terms",
    [
        [1, sqrt(2), sqrt(3), sqrt(5)],
        [1, I, sqrt(6), I * sqrt(10)],
        [sqrt(-3), sqrt(12), 1 / (1 + sqrt(2))],
        [1, sqrt(2 + sqrt(2))],
        [1, 2 ** Rational(1, 4), I],
    ],
    ids=str,
)
def test_inverses_are_canonical(terms):
    M = dense(3, terms)
    inverse = qx.inv(M)
    assert (M.applyfunc(sympy.radsimp) * inverse).expand() == sympy.eye(3)
    assert (
        inverse
        == inverse.expand()
        == sympy.sympify(sympy.srepr(inverse))
        == sympy.sympify(str(inverse))
    )
    assert qx.matmul(M, inverse) == sympy.eye(3)
    assert qx.det(M) == M.applyfunc(sympy.radsimp).det(method="berkowitz").expand()


def test_nothing_is_simplified_or_expanded(monkeypatch):
    M = Matrix([[(1 + sqrt(2)) ** -3, I], [sqrt(3) * (2 - I), 1 / (sqrt(2) + sqrt(3))]])
    for name in "expand", "simplify":
        monkeypatch.setattr(sympy.Expr, name, None)
        monkeypatch.setattr(sympy, name, None)
    assert qx.matmul(qx.inv(M), M) == sympy.eye(2)


def test_answers_come_in_the_kind_and_shapes_that_went_in():
    M = Matrix([[1, sqrt(2), 3], [sqrt(2), 2, 1]])
    assert qx.rref(M) == (Matrix([[1, sqrt(2), 0], [0, 0, 1]]), (0, 2))
    assert qx.nullspace(M) == [Matrix([-sqrt(2), 1, 0])]
    assert qx.charpoly(M[:, :2]) == [1, -3, 0]
    assert qx.solve(M[:, 1:], Matrix([3, 1])) == Matrix([0, 1])
    assert qx.solve_general(M, Matrix([3, 1])) == (Matrix([0, 0, 1]), [Matrix([-sqrt(2), 1, 0])])
    assert qx.adjugate(M[:, :2]) == M[:, :2].adjugate()
    assert type(qx.inv(ImmutableMatrix(M[:, 1:]))) is ImmutableMatrix
    assert qx.inv(sympy.zeros(0, 0)) == sympy.zeros(0, 0) and qx.det(sympy.zeros(0, 0)) == 1
    for rows in [[1, 2], [3, 4]], np.array([[1, 2], [3, 4]]):
        assert qx.inv(rows) == qx.Matrix([[-2, 1], ["3/2", "-1/2"]])


@pytest.mark.parametrize(
    ("entry", "shown"), [(sqrt(2) + 0.25, "0.25"), (sympy.oo, "oo"), (sympy.nan, "nan")]
)
def test_an_unsupported_entry_is_named_with_its_place(entry, shown):
    with pytest.raises(qx.UnsupportedEntryError, match=f"row 2, column 1.*{shown}"):
        qx.inv(Matrix([[1, 2], [entry, 3]]))


def test_independent_blocks_never_meet_in_one_field(monkeypatch):
    monkeypatch.setattr(qx.limits, "tower_degree", 16)
    roots = [sqrt(p) for p in sympy.primerange(100)]
    M = sympy.diag(*(Matrix([[1, r], [r, 1 + r]]) for r in roots))[::-1, :]
    assert (qx.inv(M) * M).expand() == sympy.eye(50) and qx.rank(M) == 50


def test_systems_without_one_solution():
    M = Matrix([[1, sqrt(2)], [sqrt(2), 2]])
    with pytest.raises(qx.InconsistentSystemError):
        qx.solve(M, Matrix([1, 1]))
    with pytest.raises(qx.SingularMatrixError, match=r"rank is 1.*solve_general"):
        qx.solve(M, Matrix([1, sqrt(2)]))


def test_importing_leaves_the_heavy_libraries_alone():
    program = (
        "import sys, quadext; quadext.inv([[1, 'sqrt(2)'], [3, 4]]);"
        "print(*{'sympy', 'galois', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"


def test_sympy_never_turns_an_element_into_a_float():
    X = qx.Matrix([["sqrt(2)", 1], [0, "1/3"]])
    M, a = X.to_sympy(), X[0, 0]
    assert sympy.sympify(a) == sqrt(2) and Rational(1, 2) * a == sqrt(2) / 2
    assert Matrix(X.tolist()) == Matrix(X) == M and sympy.sqrt(a) == 2 ** Rational(1, 4)
    assert X * M == M * X == M @ X == M * M and M * a == M * sqrt(2)


def test_sympy_never_drops_a_modulus():
    a = qx.GF(7)(5)
    assert (sympy.Integer(3) * a).field == a.field
    for attempt in lambda: sympy.sympify(a), lambda: Matrix([[a]]):
        with pytest.raises(sympy.SympifyError, match="to_sympy"):
            attempt()


def test_the_root_of_a_negative_number_shows_its_i():
    assert qx.rationalize(sqrt(sqrt(2) - 3)) == I * sqrt(3 - sqrt(2))
