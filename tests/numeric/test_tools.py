"""Multiplication, residuals, the gallery and the cost model."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.linalg import cond
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from quadext import numeric
from quadext.numeric import gallery, gauss


@pytest.mark.parametrize("right", [(4, 6), (4, 1), (4,), (4, 0)])
def test_matmul_is_exact_on_small_integers(right):
    random = np.random.default_rng(0)
    X, Y = (random.integers(-99, 99, (*shape, 2)) @ [1, 1j] for shape in ((3, 4), right))
    for left in (X, X.real):
        assert_array_equal(numeric.matmul(left, Y), left @ Y, strict=True)


def test_matmul_takes_three_real_products(monkeypatch):
    kinds = []
    monkeypatch.setattr(gauss, "product", lambda X, Y: kinds.append(X.dtype.kind) or X @ Y)
    X = gallery.uniform(5, seed=0)
    assert_allclose(numeric.matmul(X, X), X @ X)
    assert kinds == ["f"] * 3


def test_matmul_overflow_raises():
    with pytest.raises(numeric.NotFiniteError, match="overflows"):
        numeric.matmul([[1e200j]], [[1e200]])


def test_residuals_tell_left_from_right_in_the_papers_norm():
    X, Y = np.diag([1, 4]), np.array([[1, 0.5 + 0.5j], [0, 0.25]])
    assert numeric.residuals(X, Y) == (2 / 4, 0.5 / 4)
    assert numeric.residuals(X, 0 * Y) == (np.inf, np.inf)


@pytest.mark.parametrize("n", [2, 12])
@pytest.mark.parametrize("condition", [1, 10, 1e6])
def test_gallery_has_the_conditions_it_promises(n, condition):
    wanted, one = approx(condition, rel=1e-6), approx(1, rel=1e-6)
    assert cond(gallery.with_condition(n, condition, seed=0)) == wanted
    X = gallery.positive_definite(n, condition, seed=0)
    assert cond(X) == wanted and np.linalg.eigvalsh(X)[0] > 0
    X = gallery.with_conditioned_parts(n, condition, seed=0)
    assert (cond(X.real), cond(X.imag)) == (wanted, wanted)
    X = gallery.with_ill_conditioned_real_part(n, condition, seed=0)
    assert (cond(X), cond(X.real)) == (one, wanted)
    X = gallery.with_well_conditioned_parts(n, condition, seed=0)
    A, B = X.real, X.imag
    assert (cond(X), cond(A), cond(A + B @ np.linalg.solve(A, B))) == (wanted, one, one)
    assert condition == 1 or cond(B) == one


@pytest.mark.parametrize(
    ("operation", "method", "thirds"),
    [
        ("inv", "paper-frobenius", 28),
        ("inv", "paper-lu", 32),
        ("inv", "lu", 24),
        ("inv_hpd", "paper-frobenius", 23),
        ("inv_hpd", "paper-cholesky", 28),
    ],
)
def test_flops_are_the_published_ones(operation, method, thirds):
    assert numeric.flops(operation, method, 10) == Fraction(thirds * 1000, 3)


def test_threshold_on_flop_counts():
    paper = numeric.Threshold(multiplication=2, inversion=8 / 3, division=8 / 3)
    assert (paper.ratio, paper.bound, paper.frobenius_wins) == (approx(4 / 3), approx(10 / 9), True)
    assert not paper._replace(inversion=2).frobenius_wins


@pytest.mark.parametrize("inversion", ["getri", "gesv"])
def test_threshold_keeps_the_best_time_of_each_operation(monkeypatch, inversion):
    ticks = iter(np.cumsum([0, 5, 0, 2, 0, 9, 0, 4, 0, 3, 0, 7]).tolist())
    clock = type("Clock", (), {"perf_counter": staticmethod(lambda: next(ticks))})
    monkeypatch.setattr(numeric.cost, "time", clock)
    assert numeric.measure_threshold(8, inversion=inversion, repeats=2) == (4, 2, 7)
