"""Every method against plain elimination and the definitions, over every field."""

import itertools
import math
import pickle

import pytest
from hypothesis import given, settings, strategies as st

import quadext as qx
from tests.strategies import any_matrices, elements, matrices, sizes, square_matrices

few = settings(max_examples=12)


def leibniz(X):
    rows = X.tolist()
    total = X.field.zero
    for order in itertools.permutations(range(len(rows))):
        swaps = sum(a > b for a, b in itertools.combinations(order, 2))
        total += math.prod(
            (row[j] for row, j in zip(rows, order, strict=True)), start=(-1) ** swaps
        )
    return total


@few
@given(data=st.data())
def test_products(F, data):
    m, n, p = (data.draw(sizes(F)) for _ in range(3))
    X, Y = data.draw(matrices(F, m, n)), data.draw(matrices(F, n, p))
    x, y = X.tolist(), Y.tolist()
    expected = [[sum(x[i][k] * y[k][j] for k in range(n)) for j in range(p)] for i in range(m)]
    for method in X.methods("matmul"):
        product = X.matmul(Y, method=method)
        assert product.shape == (m, p) and product.tolist() == expected, method


@settings(max_examples=20)
@given(data=st.data())
def test_inverses_and_determinants(F, data):
    X = data.draw(square_matrices(F))
    identity, determinant = qx.Matrix.identity(F, X.shape[0]), leibniz(X)
    for method in X.methods("det"):
        assert X.det(method=method) == determinant, method
    if not determinant:
        for operation in "inv", "inv_den":
            for method in X.methods(operation):
                with pytest.raises(qx.SingularMatrixError):
                    getattr(X, operation)(method=method)
        return
    inverse = X.inv(method="elimination")
    assert X.matmul(inverse, method="schoolbook") == identity
    for method in X.methods("inv"):
        assert X.inv(method=method) == inverse, method
    for method in X.methods("inv_den"):
        assert X.inv_den(method=method) == (determinant * inverse, determinant), method


@settings(max_examples=8)
@given(data=st.data())
def test_adjugate_and_characteristic_polynomial(F, data):
    X = data.draw(square_matrices(F))
    n, identity = X.shape[0], qx.Matrix.identity(F, X.shape[0])
    others = [[k for k in range(n) if k != skipped] for skipped in range(n)]
    cofactors = [
        [(-1) ** (i + j) * leibniz(X[others[j], others[i]]) for j in range(n)] for i in range(n)
    ]
    assert X.adjugate().tolist() == cofactors
    coefficients, point = X.charpoly(method="elimination"), data.draw(elements(F))
    value = F.zero
    for coefficient in coefficients:
        value = value * point + coefficient
    assert len(coefficients) == n + 1 and value == leibniz(point * identity - X)
    for method in X.methods("charpoly"):
        assert X.charpoly(method=method) == coefficients, method


@few
@given(data=st.data())
def test_echelon_form_rank_and_null_space(F, data):
    X = data.draw(any_matrices(F))
    reduced, pivots = X.rref(method="elimination")
    rank = len(pivots)
    assert X[:, list(pivots)] @ reduced[:rank, :] == X and reduced[rank:, :].is_zero()
    for method in X.methods("rref"):
        assert X.rref(method=method) == (reduced, pivots), method
    for method in X.methods("rank"):
        assert X.rank(method=method) == rank == X.T.rank(method=method), method
    basis = X.nullspace()
    assert len(basis) == X.shape[1] - rank and all((X @ v).is_zero() for v in basis)


@few
@given(data=st.data())
def test_systems(F, data):
    X = data.draw(any_matrices(F))
    Y = data.draw(matrices(F, X.shape[1], 2))
    solution, basis = X.solve_general(X @ Y)
    assert X @ solution == X @ Y and basis == X.nullspace()
    if basis:
        with pytest.raises(qx.SingularMatrixError, match="solve_general"):
            X.solve(X @ Y)
    else:
        assert X.solve(X @ Y) == Y
    B = data.draw(matrices(F, X.shape[0], 1))
    if X.hstack(B).rank() > X.rank():
        with pytest.raises(qx.InconsistentSystemError):
            X.solve(B)


@few
@given(data=st.data())
def test_forms_and_linear_operations(F, data):
    X, a = data.draw(any_matrices(F)), data.draw(elements(F))
    assert qx.Matrix.from_coordinates(F, X.coordinates()) == X == X.T.T
    assert pickle.loads(pickle.dumps(X)) == X
    assert (a * X - X).tolist() == [[a * x - x for x in row] for row in X.tolist()]
    if F.steps:
        zero = qx.Matrix.zeros(F, *X.shape)
        assert sum((F.gen**k * part for k, part in enumerate(X.parts())), zero) == X


@settings(max_examples=5)
@given(data=st.data())
def test_counting_changes_no_result(F, data):
    X, a = data.draw(square_matrices(F)), data.draw(elements(F))

    def work():
        return X @ X + a * X, a * a - a, a and 1 / a

    with qx.count_operations() as ops:
        counted = work()
    assert counted == work() and ops.scalar.multiplications > 0
