"""The paper's algorithms over finite fields: their counts, and small fields that defeat them."""

import itertools

import pytest

import quadext as qx


@pytest.mark.parametrize("m", range(1, 6))
@pytest.mark.parametrize(
    ("order", "beta"), [(2**31 - 1, 0), (2**31 - 1, 1), (2**89 - 1, 0), (2**89 - 1, 1)]
)
def test_the_counts_are_the_papers(order, beta, m):
    F = qx.quadratic_tower(qx.GF(order), m, beta)
    X, Y = (qx.Matrix.random(F, 2, seed=seed) for seed in (1, 2))
    with qx.count_operations() as product:
        Z = X @ Y
    with qx.count_operations() as ops:
        inverse = X.inv()
    assert (product.multiplications, product.inversions) == (3**m, 0)
    assert (ops.multiplications, ops.inversions, ops.fallbacks) == (3 * (3**m - 2**m), 2**m, 0)
    assert inverse @ Z == Y


@pytest.mark.parametrize("m", [1, 2])
def test_the_counts_in_characteristic_two(m):
    """Over a base so large that no part is singular."""
    F = qx.quadratic_tower(qx.GF(2, 9), m)
    X = qx.Matrix.random(F, 2, seed=1)
    with qx.count_operations() as ops:
        inverse = X.inv()
    assert (ops.multiplications, ops.inversions, ops.fallbacks) == (3 * (3**m - 2**m), 2**m, 0)
    assert inverse == X.inv(method="elimination")


@pytest.mark.parametrize("m", range(1, 6))
def test_the_product_count_in_the_binius_tower(m):
    F = qx.named_field("binius32").levels[m]
    X = qx.Matrix.random(F, 2, seed=1)
    with qx.count_operations() as ops:
        square = X @ X
    assert ops.multiplications == 3**m and square == X @ X


@pytest.mark.parametrize(
    ("name", "products"), [("bn254-fp2", 3), ("bn254-fp6", 18), ("bls12-381-fp12", 54), ("qm31", 9)]
)
def test_scalar_products_in_the_prime_field(name, products):
    F = qx.named_field(name)
    a, b = F.random(1), F.random(2)
    with qx.count_operations(over=F.ground) as ops:
        c = a * b
    assert ops.scalar.multiplications == products and c == a * b


def test_every_two_by_two_matrix_over_gf4():
    F, invertible = qx.GF(4), 0
    for a, b, c, d in itertools.product(map(F.from_int, range(4)), repeat=4):
        X, determinant = qx.Matrix([[a, b], [c, d]]), a * d - b * c
        invertible += bool(determinant)
        for method in X.methods("inv"):
            if determinant:
                assert X.inv(method=method) == qx.Matrix([[d, -b], [-c, a]]) / determinant
            else:
                with pytest.raises(qx.SingularMatrixError):
                    X.inv(method=method)
    assert invertible == 180


def test_the_matrix_whose_every_shift_is_singular():
    X = qx.Matrix.from_ints(qx.GF(4), [[1, 0, 0], [0, 2, 0], [0, 0, 3]])
    with qx.count_operations() as ops:
        inverse = X.inv()
    assert inverse == X @ X and ops.fallbacks == 3


@pytest.mark.parametrize(("p", "m"), [(2, 2), (2, 5), (3, 2), (3, 4)])
def test_retries_do_not_multiply_up_a_tower(p, m):
    F = qx.quadratic_tower(qx.GF(p), m)
    for seed in range(3):
        X = qx.Matrix.random(F, 4, seed=seed)
        X = X[[0, 1, 2, 2], :] if seed == 2 else X
        with qx.count_operations() as ops:
            try:
                inverse = X.inv()
            except qx.SingularMatrixError:
                inverse = None
        assert inverse == (X.inv(method="elimination") if X.det() else None)
        # At each step, four tries of at most the paper's count for the field below, and one more.
        assert ops.inversions <= 4 * (2**m - 1) + 1


def test_the_last_resort_stays_small_in_a_field_of_high_degree():
    X = qx.Matrix.random(qx.GF(2, 127), 9, seed=1)
    with qx.count_operations() as ops:
        inverse = X.inv()
    assert inverse == X.inv() and (ops.inversions, ops.fallbacks) == (0, 1)
    with pytest.raises(qx.SingularMatrixError):
        X[[0] * 9, :].inv(method="frobenius")
