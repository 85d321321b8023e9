"""Every kernel against plain elimination, at sizes that reach its panels and its retries."""

import random

import pytest

import quadext as qx

GOLDILOCKS = 2**64 - 2**32 + 1

CASES = {
    "GF(2)": (lambda: qx.GF(2), 60),
    "GF(3)": (lambda: qx.GF(3), 60),
    "GF(251)": (lambda: qx.GF(251), 40),
    "GF(2^31 - 1)": (lambda: qx.GF(2**31 - 1), 40),
    "GF(2^64 - 59)": (lambda: qx.GF(2**64 - 59), 40),
    "GF(2^127 - 1)": (lambda: qx.GF(2**127 - 1), 12),
    "GF(4)": (lambda: qx.GF(4), 20),
    "GF(2^7)": (lambda: qx.GF(2, 7), 14),
    "canright": (lambda: qx.named_field("canright"), 14),
    "GF(2^13)": (lambda: qx.GF(2, 13), 12),
    "GF(2^21)": (lambda: qx.GF(2, 21), 10),
    "binius32": (lambda: qx.named_field("binius32"), 10),
    "GF(2^35)": (lambda: qx.GF(2, 35), 10),
    "binius128": (lambda: qx.named_field("binius128"), 4),
    "GF(9)": (lambda: qx.GF(9), 30),
    "GF(3^7)": (lambda: qx.GF(3, 7), 16),
    "GF(p^33)": (lambda: qx.GF(GOLDILOCKS, 33), 6),
    "qm31": (lambda: qx.named_field("qm31"), 16),
    "babybear4": (lambda: qx.named_field("babybear4"), 16),
    "Goldilocks^3": (lambda: qx.GF(GOLDILOCKS, 3), 16),
    "bn254-fp2": (lambda: qx.named_field("bn254-fp2"), 26),
    "GF((2^89 - 1)^3)": (lambda: qx.GF(2**89 - 1, 3), 14),
    "bls12-381-fp12": (lambda: qx.named_field("bls12-381-fp12"), 7),
}


def shapes_of_trouble(F, n):
    """Dense, of low rank with gaps between its pivots, and with no pivot where one is expected."""
    generator = random.Random(n)
    dense = qx.Matrix.random(F, n, n, seed=generator)
    yield dense
    low = dense[:, : n // 2] @ qx.Matrix.random(F, n // 2, n, seed=generator)
    yield low[:, sorted(generator.choices(range(n), k=n))]
    order = generator.sample(range(n), n)
    rows = [[F.zero] * n for _ in range(n)]
    for i, j in enumerate(order):
        rows[i][generator.randrange(j, n)] = F.random(generator)
        rows[i][j] = F.random(generator) or F.one
    yield qx.Matrix(rows, F)


def tuned(F):
    """Descent makes 3^m calls, so the tall towers leave it to the low ones."""
    return ["auto", "arrays"] + ["descent"] * (F.height < 4)


@pytest.mark.parametrize("label", CASES)
def test_kernels_agree_with_elimination(label):
    build, n = CASES[label]
    F = build()
    for X in shapes_of_trouble(F, n):
        determinant = X.det(method="elimination")
        assert {X.det(method=method) for method in tuned(F)} == {determinant}
        if determinant:
            inverse = X.inv(method="elimination")
            assert X.inv_den(method="arrays") == (determinant * inverse, determinant)
            assert all(X.inv(method=method) == inverse for method in tuned(F))
        else:
            for method in tuned(F):
                with pytest.raises(qx.SingularMatrixError):
                    X.inv(method=method)
        for part in X[: n // 2, :], X[:, : n - 3]:
            reduced, pivots = part.rref(method="elimination")
            for method in tuned(F):
                assert part.rref(method=method) == (reduced, pivots), method
            assert part.rank(method="arrays") == len(pivots)
        corner = X[:14, :14]
        assert corner.charpoly(method="arrays") == corner.charpoly(method="elimination")


@pytest.mark.parametrize("label", CASES)
def test_products_agree_with_the_definition(label):
    F = CASES[label][0]()
    for m, n, p in (7, 8, 9), (17, 3, 2), (1, 9, 1):
        X, Y = qx.Matrix.random(F, m, n, seed=1), qx.Matrix.random(F, n, p, seed=2)
        columns = Y.T.tolist()
        expected = [[sum(map(lambda a, b: a * b, r, c)) for c in columns] for r in X.tolist()]
        assert X.matmul(Y, method="arrays").tolist() == expected
        assert {X.matmul(Y, method=method) for method in tuned(F)} == {qx.Matrix(expected, F)}


@pytest.mark.parametrize("label", ["GF(3)", "GF(2^31 - 1)", "GF(2^64 - 59)", "canright", "qm31"])
def test_a_large_inverse_multiplies_back(label):
    F, n = CASES[label][0](), 270
    lower = qx.Matrix.random(F, n, n, seed=3)
    X = next(X for X in (lower + k * lower.T @ lower for k in map(F.random, range(50))) if X.det())
    assert X.matmul(X.inv(), method="gauss") == qx.Matrix.identity(F, n)


@pytest.mark.parametrize("label", ["GF(2)", "GF(4)", "GF(9)", "qm31"])
def test_charpoly_of_a_matrix_with_repeated_blocks(label):
    F = CASES[label][0]()
    block = qx.Matrix.random(F, 3, 3, seed=1)
    P = next(P for s in range(99) if (P := qx.Matrix.random(F, 15, 15, seed=s)).det())
    X = P @ qx.Matrix.identity(F, 5).kron(block) @ P.inv()
    assert X.charpoly(method="arrays") == X.charpoly(method="elimination")


# The primes on either side of each change of float type, of limbs, and of word size.
EDGES = [2, 3, 7, 251, 257, 2**24 - 3, 2**24 + 43, 2**31 - 1, 2**31 + 11, 2**32 + 15]
EDGES += [2**44 - 17, 2**44 + 7, 2**63 - 25, 2**63 + 29, GOLDILOCKS, 2**64 - 59]


@pytest.mark.parametrize("p", EDGES)
def test_sums_and_multiples_do_not_overflow(p):
    F, values = qx.GF(p), [0, 1, p // 2, p - 2, p - 1]
    X = qx.Matrix([values] * 5, F)
    assert (X + X.T).tolist() == [[(a + b) % p for a in values] for b in values]
    assert (X - X.T).tolist() == [[(a - b) % p for a in values] for b in values]
    assert ((p - 2) * -X).tolist() == [[2 * a % p for a in values]] * 5
