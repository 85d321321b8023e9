"""The short way in for small matrices, and matrices with a few huge entries."""

import tracemalloc
from unittest.mock import Mock

import pytest

import quadext as qx
from quadext.linalg import chooser
from quadext.native import is_compiled
from tests.catalogue.algebraic import FIELDS

K = qx.MultiquadraticField(2)


@pytest.mark.skipif(not is_compiled(), reason="the twins have no short way")
@pytest.mark.parametrize("name", FIELDS)
def test_a_small_matrix_chooses_no_method(name, monkeypatch):
    X = qx.Matrix.random(FIELDS[name](), 2, seed=1) / 6
    calls = [(name, []) for name in ("inv", "inv_den", "det", "charpoly", "rank")]
    calls += [("solve", [X[:, :1]]), ("matmul", [X.T])]
    slow = {"matmul": "schoolbook"}
    expected = [getattr(X, name)(*rest, slow.get(name, "elimination")) for name, rest in calls]
    monkeypatch.setattr(chooser, "_run", Mock(side_effect=AssertionError))
    assert [getattr(X, name)(*rest) for name, rest in calls] == expected


def test_what_the_short_way_declines_still_gets_its_answer_or_its_error():
    X, wide = qx.Matrix([[1, "sqrt(2)"], ["sqrt(2)", 2]]), qx.Matrix([[1, 2, 3], [4, 5, 6]], K)
    assert (X.rank(), X.det(), wide.rank()) == (1, 0, 2)
    for call in X.inv, X.inv_den, lambda: X.solve(X):
        with pytest.raises(qx.SingularMatrixError, match="rank is 1"):
            call()
    for call in (
        wide.inv,
        wide.det,
        wide.charpoly,
        lambda: wide @ X,
        lambda: wide[:, :2].solve(wide.T),
    ):
        with pytest.raises(qx.ShapeError):
            call()
    assert qx.Matrix([[1, 1]]) @ X == qx.Matrix([["1 + sqrt(2)", "2 + sqrt(2)"]])
    assert qx.Matrix.zeros(K, 0).inv().shape == (0, 0) and (wide[:, :0] @ X[:0, :]).is_zero()


def test_one_huge_entry_pads_no_other():
    n, huge = 60, 3**630_000  # A million bits.
    rows = qx.Matrix.random(K, n, seed=1).tolist()
    small = qx.Matrix(rows)
    rows[7][9] += huge
    X, corner = (
        qx.Matrix(rows),
        qx.Matrix([[int((i, j) == (7, 9)) for j in range(n)] for i in range(n)]),
    )
    tracemalloc.start()
    try:
        results = X.T, X + X, -X, X[5:, :], X.vstack(X), X * K.gen, X @ small, small @ X
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < n * n * 125_000 / 3
    assert results[-2] == small @ small + (corner @ small) * huge
    assert results[-1] == small @ small + (small @ corner) * huge
    assert (X @ X)[7, 9] == sum(X[7, k] * X[k, 9] for k in range(n))
