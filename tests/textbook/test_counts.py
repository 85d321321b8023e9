"""The paper's theorem, on counts of real calls."""

import threading

import pytest

import quadext as qx

PRIMES = [2, 3, 5, 7, 11]


def second_form(m):
    F = qx.QQ
    for p in PRIMES[:m]:
        F = qx.QuadraticExtension(F, p, beta=1)
    return F


def nested(m, betas):
    F = qx.QQ
    for level in range(m):
        F = qx.QuadraticExtension(F, -2 - 3 * F.gen, beta=betas[level % len(betas)])
    return F


TOWERS = {
    "first form": lambda m: qx.MultiquadraticField(*PRIMES[:m]),
    "second form": second_form,
    "root tower": lambda m: qx.RootTower(2, m),
    "nested": lambda m: nested(m, [0]),
    "nested in mixed forms": lambda m: nested(m, [1, 0, "2/3"]),
}


def counts(work, over=None):
    with qx.count_operations(over) as ops:
        work()
    return ops


@pytest.mark.parametrize("m", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("name", TOWERS)
def test_the_theorem(name, m):
    F = TOWERS[name](m)
    X, Y = qx.Matrix.random(F, 2, seed=1), qx.Matrix.random(F, 2, seed=2)
    with qx.count_operations() as product:
        Z = X @ Y
    with qx.count_operations() as inverse:
        W = X.inv()
    assert F.height == m and X.matmul(Y, "regular") == Z and X.inv("modular") == W
    assert (product.multiplications, product.inversions) == (3**m, 0)
    assert (inverse.multiplications, inverse.inversions) == (3 * (3**m - 2**m), 2**m)
    assert inverse.fallbacks == 0
    assert counts(lambda: X.matmul(Y, method="schoolbook")).multiplications == 4**m
    expected = qx.expected_counts(m)
    assert expected.product_multiplications == product.multiplications
    assert expected.multiplications == inverse.multiplications
    assert expected.inversions == inverse.inversions


@pytest.mark.parametrize("beta", [0, 1])
@pytest.mark.parametrize("base", [qx.QQ, qx.MultiquadraticField(2)])
def test_algorithms_1_and_2_take_one_addition(base, beta):
    X = qx.Matrix.random(qx.QuadraticExtension(base, 5, beta), 3, seed=1)
    ops = counts(X.inv, over=base)
    assert (ops.additions, ops.multiplications, ops.inversions) == (1, 3, 2)


@pytest.mark.parametrize(
    "diagonal", [["I", "2*I"], [1, "I"], [1, "I", "1 + I"], [1, "I", "1 + I", "1 - I"]]
)
def test_fallbacks_show(diagonal):
    X = qx.Matrix(
        [[a if i == j else 0 for j in range(len(diagonal))] for i, a in enumerate(diagonal)]
    )
    with qx.count_operations() as ops:
        inverse = X.inv()
    assert inverse == X.inv(method="elimination")
    assert ops.fallbacks > 0 and (ops.inversions > 2 or 1 not in diagonal)


@pytest.mark.parametrize("m", [2, 3, 4, 5])
def test_retries_do_not_multiply_up_a_tower(m):
    F = TOWERS["first form"](m)
    v = qx.Matrix.random(F, 2, 1, seed=1)
    with qx.count_operations() as ops, pytest.raises(qx.SingularMatrixError):
        (v @ v.T).inv()
    basis = qx.Matrix([[a if a == b else 0 for a in F.gens] for b in F.gens])
    assert max(ops.inversions, counts(basis.inv).inversions) <= 8 * 2**m


def test_counters_nest_and_count_at_any_level():
    F = qx.MultiquadraticField(2, 3, 5)
    X = qx.Matrix.random(F, 2, seed=1)
    with qx.count_operations() as outer:
        X @ X
        inner = counts(X.inv, over=F.base)
    assert (inner.multiplications, inner.inversions) == (3, 2)
    assert (outer.multiplications, outer.inversions) == (27 + 57, 8)
    X @ X
    assert outer.multiplications == 84


def test_a_counter_belongs_to_its_thread():
    X = qx.Matrix.random(qx.MultiquadraticField(2), 2, seed=1)
    with qx.count_operations() as ops:
        other = threading.Thread(target=X.inv)
        other.start()
        other.join()
        X @ X
    assert (ops.multiplications, ops.inversions) == (3, 0)


def test_scalars_are_counted_apart():
    F = qx.MultiquadraticField(2, 3)
    a, b = F.random(1), F.random(2)
    ops = counts(lambda: a * b)
    assert (ops.scalar.multiplications, ops.multiplications) == (9, 0)
