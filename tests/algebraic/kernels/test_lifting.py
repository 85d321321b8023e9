"""Dixon's lifting over Q, against FLINT."""

from unittest.mock import Mock

import pytest

import quadext as qx
from quadext.algebraic.kernels.modular import lifting
from quadext.algebraic.kernels.modular.guesses import Sides
from quadext.algebraic.kernels.orders import order_of
from quadext.native import is_compiled, kernels
from quadext.native.limbs import IntegerMatrix
from tests.algebraic.kernels.modular_tools import split_primes

pytestmark = pytest.mark.skipif(not is_compiled(), reason="the twins leave this to FLINT")

N = 31


@pytest.fixture
def lifts(monkeypatch):
    monkeypatch.setattr(lifting, "_FROM_UNKNOWNS", 2)
    monkeypatch.setattr(lifting, "_DETERMINANT_FROM", 2)
    monkeypatch.setattr(lifting, "_UNKNOWNS_FOR_EACH_SIDE", 1)
    found, solve = [], lifting.solve
    monkeypatch.setattr(lifting, "solve", lambda *given: found.append(solve(*given)) or found[-1])
    return found


def drawn(rows, columns, seed=1):
    return qx.Matrix.random(qx.QQ, rows, columns, seed)


def diagonal(entries):
    return qx.Matrix([[a * (i == j) for j in range(len(entries))] for i, a in enumerate(entries)])


@pytest.mark.parametrize("operation", ["det", "solve"])
def test_auto_lifts_a_large_system(operation, monkeypatch):
    monkeypatch.setattr(kernels, "lift", lift := Mock(wraps=kernels.lift))
    X, others = drawn(200, 200), [drawn(200, 1, 2)] * (operation == "solve")
    assert getattr(X, operation)(*others) == getattr(X, operation)(*others, method="regular")
    assert lift.call_count == 1


@pytest.mark.parametrize("sides", [1, 4])
def test_systems(lifts, sides):
    X, B = drawn(N, N), drawn(N, sides, 2) * 2**40
    assert X.solve(B, "modular") == X.solve(B, "regular")
    assert (X / 7).solve(B / 3, "modular") == X.solve(B, "regular") * 7 / 3
    assert len(lifts) == 2 and all(lifts)


def test_entries_with_unrelated_denominators_whose_sum_is_zero(lifts):
    below = [p for p in split_primes(qx.QQ, 60)[44:] for _ in (0, 1)]
    X, b = diagonal([a // 4 for a in below]), qx.Matrix([1, -1] * 16)
    assert X.solve(b, "modular") == X.solve(b, "regular") and len(lifts) == 1


def test_further_rows(lifts):
    X = drawn(N + 5, N) @ drawn(N, N + 2, 2)
    assert X.nullspace("modular") == X.nullspace("regular") and X.rank("modular") == N
    assert lifts and all(lifts)


def test_a_further_row_that_fails():
    system = IntegerMatrix([kernels.pack([1, 0, 3, 0, 1, 4, 1, 1, 8])], 3, 3)
    assert lifting.solve(Sides(order_of(qx.QQ), system, 2), 10) is False


def test_determinants(lifts):
    X, p = drawn(N, N), split_primes(qx.QQ, 1)[0]
    swapped, singular = (
        X[::-1, :] @ diagonal([0] + [1] * (N - 1)),
        drawn(N, N - 1) @ drawn(N - 1, N),
    )
    for Y in X, -X, 6 * X, X @ X, diagonal([1] * N), diagonal([*range(1, N + 1)]):
        assert Y.det("modular") == Y.det("regular") and lifts[-1]
    for Y in swapped, singular, diagonal([1, p, 1])[::-1, :], diagonal([1, p, 1]):
        assert Y.det("modular") == Y.det("regular")


def test_long_entries_are_not_lifted(lifts):
    for X, b in (drawn(N, N) * 2**18, drawn(N, 1)), (drawn(N, N), drawn(N, 1) * 2**46):
        assert X.solve(b, "modular") == X.solve(b, "regular")
    assert not lifts
