"""The kernels modulo primes, against their twins and against FLINT."""

import math

import numpy as np
import pytest
from flint import fmpz_mat, nmod_mat

import quadext as qx
from quadext.native import twins
from quadext.native.limbs import IntegerMatrix
from quadext.native.residues import INCONSISTENT, LONGEST_SUM, LUCKY, MOST_PRIMES, UNLUCKY
from quadext.native.twins import pack, unpack
from tests.native.inputs import (
    FIELDS,
    assert_same_images,
    integer_matrix,
    matrix,
    primes,
    skewed,
    splitting,
    uniform,
)

P = int(primes(1)[0])
HALF = P // 2 - 1 | 1
"""A residue of the largest size. It is odd, since a float holds even numbers for longer."""


def agree(core, kernel, split, *operands):
    found = getattr(core, kernel)(split, *operands)
    assert_same_images(found, getattr(twins, kernel)(split, *operands), split.primes)
    return found


def all_agree(core, split, A):
    agree(core, "product_images", split, A, A)
    agree(core, "characteristic_images", split, A, pack([1] * A.rows))
    agree(core, "solution_images", split, A, A.rows, True)
    return agree(core, "inverse_images", split, A, True)


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize(("n", "count"), [(1, 1), (2, 2), (3, 7), (5, 4), (8, 3), (9, 5), (17, 1)])
def test_every_kind_of_ring(core, name, n, count):
    F = FIELDS[name]()
    split, A = splitting(F, count), matrix(F.degree, n, n)
    assert (split.upper is None) == ("split" not in name)
    assert set(all_agree(core, split, A)[2]) == {LUCKY}
    agree(core, "inverse_images", split, A, False)
    agree(core, "characteristic_images", split, A, pack(range(1, n + 1)))
    agree(core, "product_images", split, matrix(F.degree, 2, n), matrix(F.degree, n, 7))
    for times_determinant in False, True:
        agree(core, "solution_images", split, matrix(F.degree, n, n + 3), n, times_determinant)


@pytest.mark.parametrize("rows", [1, 2, 3, 4, 5, 7, 8, 9, 17, 25, 73, 97])
def test_products_of_sizes_that_fill_no_tile(core, rows):
    for terms, columns in [(1, 1), (2, 2), (3, 3), (50, 4), (7, 5), (121, 7), (9, 11), (61, 35)]:
        agree(
            core,
            "product_images",
            splitting(qx.QQ, 3),
            matrix(1, rows, terms, 30),
            matrix(1, terms, columns, 30),
        )


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize(("n", "count"), [(43, 13), (67, 2), (261, 1)])
def test_large_sizes_against_flint(core, n, count):
    split, A, system = splitting(qx.QQ, count), matrix(1, n, n), matrix(1, n, n + 2)
    inverse, scalars, _ = core.inverse_images(split, A, False)
    polynomial = core.characteristic_images(split, A, pack([1] * n))[0]
    solution = core.solution_images(split, system, n, False)[0]
    for k, p in enumerate(split.primes.tolist()):
        M, wide = (nmod_mat(fmpz_mat(*X[1:], unpack(X.coordinates[0])), p) for X in (A, system))
        assert M.inv().entries() == inverse[k, 0].tolist() and M.det() == int(scalars[k, 0, 0])
        assert M.charpoly().coeffs() == polynomial[k, 0].tolist()
        assert [a for row in wide.rref()[0].tolist() for a in row[n:]] == solution[k, 0].tolist()


@pytest.mark.parametrize(
    "length", [LONGEST_SUM - 1, LONGEST_SUM, LONGEST_SUM + 1, 129, 2 * LONGEST_SUM, 1201]
)
@pytest.mark.parametrize("rows", [1, 13])
def test_the_longest_sums_of_the_largest_residues(kernels, length, rows):
    A, B = integer_matrix([[HALF] * length] * rows), integer_matrix([[HALF, -HALF] * 3] * length)
    found = kernels.product_images(splitting(qx.QQ, 1), A, B)[0][0, 0].tolist()
    assert [a % P for a in found] == [sign * length * HALF**2 % P for sign in (1, -1)] * 3 * rows
    assert max(map(abs, found)) <= P // 2 + 2


def test_a_pivot_that_is_zero_after_the_longest_sum(kernels):
    """The matrix is LU modulo P, with `HALF` off the diagonals, and the last pivot is 0."""
    n = 2 * LONGEST_SUM + 24
    i, j = np.indices((n, n))
    X = integer_matrix((np.minimum(i, j) * HALF**2 + np.where(i == j, i < n - 1, HALF)) % P)
    assert kernels.pivots(X, P, [1]) == ([*range(n - 1)], [*range(n - 1)])
    assert kernels.inverse_images(splitting(qx.QQ, 2), X, True)[2].tolist() == [UNLUCKY, LUCKY]


def test_residues_of_long_integers(kernels):
    values, split = [*skewed(500), 2**9000 - 1, 1 - 2**9001], splitting(qx.QQ, 5)
    for some in values, [a for a in values if a.bit_length() <= 51]:
        found = kernels.product_images(split, integer_matrix([[1]]), integer_matrix([some]))[0]
        for p, residues in zip(split.primes.tolist(), found[:, 0].tolist(), strict=True):
            assert [r % p for r in residues] == [a % p for a in some]


@pytest.mark.parametrize("name", ["Q", "gaussian", "unsplit"])
@pytest.mark.parametrize("lane", range(6))
@pytest.mark.parametrize("place", [0, 4, 11])
def test_a_pivot_that_vanishes_for_one_prime_alone(core, name, lane, place):
    F, n = FIELDS[name](), 12
    split = splitting(F, 6)
    lower, upper = (
        np.tril(np.reshape(uniform(n * n, 4, seed), (n, n)), -1) + np.eye(n, dtype=int)
        for seed in (1, 2)
    )
    lower[place, place] = split.primes[lane]
    statuses = all_agree(core, split, integer_matrix(lower @ upper.T, F.degree))[2]
    assert statuses.tolist() == [UNLUCKY if k == lane else LUCKY for k in range(6)]


@pytest.mark.parametrize("name", ["Q", "gaussian", "unsplit"])
def test_characteristic_polynomials_where_each_lane_lacks_other_pivots(core, name):
    F, n = FIELDS[name](), 7
    split, draw = splitting(F, 5), np.random.default_rng(1)
    for zeros in 0, 3, 9, 30, 1000:
        entries = draw.choice([1, -2, *split.primes.tolist(), *[0] * zeros], (n, n))
        found = agree(
            core, "characteristic_images", split, integer_matrix(entries, F.degree), pack([1] * n)
        )
        assert set(found[2]) == {LUCKY}
    below = pack([1] * (n - 1) + [3 * int(split.primes[2])])
    statuses = agree(core, "characteristic_images", split, matrix(F.degree, n, n), below)[2]
    assert statuses.tolist() == [LUCKY, LUCKY, UNLUCKY, LUCKY, LUCKY]


@pytest.mark.parametrize("name", ["Q", "unsplit"])
def test_a_further_row_that_holds_for_one_prime_alone(core, name):
    F = FIELDS[name]()
    split = splitting(F, 3)
    system = integer_matrix([[1, 2, 3], [4, 5, 6], [5, 7, 9 + split.primes[1]]], F.degree)
    statuses = agree(core, "solution_images", split, system, 2, True)[2]
    assert statuses.tolist() == [INCONSISTENT, LUCKY, INCONSISTENT]


@pytest.mark.parametrize("shape", [(1, 1), (1, 40), (40, 1), (33, 35), (70, 31)])
@pytest.mark.parametrize("density", [0, 0.04, 0.3, 1])
def test_pivots(core, shape, density):
    draw = np.random.default_rng(2)
    left, right = (
        draw.integers(-9, 9, size) * (draw.random(size) < density)
        for size in [(shape[0], 20), (20, shape[1])]
    )
    X = IntegerMatrix([pack((left @ right).ravel()), pack(skewed(math.prod(shape)))], *shape)
    for basis in [1, 0], [1, P - 1], [P - 5, P]:
        assert core.pivots(X, P, basis) == twins.pivots(X, P, basis)


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize("count", [1, 2, 3, 6, 7, 14, 15, 30, 31, 62, 63, 126, 127, MOST_PRIMES])
@pytest.mark.parametrize("entries", [1, 13, 300])
def test_remainders(kernels, count, entries):
    chosen = primes(count)
    M = math.prod(chosen.tolist())
    values = [
        M // 4,
        -(M // 4),
        0,
        1,
        -1,
        *(a % (M // 2) - M // 4 for a in uniform(2 * entries, M.bit_length())),
    ]
    values = (
        (values + [a for a in skewed(entries) if 4 * abs(a) < M])[-2 * entries :]
        if entries == 300
        else values[: 2 * entries]
    )
    residues = np.array(
        [[(7 * a + p // 2) % p - p // 2 for a in values] for p in chosen.tolist()], np.int32
    )
    arrays = np.split(residues.reshape(count, 2, entries), [count // 3])
    assert kernels.remainders(arrays, chosen, 7) == [pack(values[:entries]), pack(values[entries:])]


@pytest.mark.parametrize("count", [2, 30, 62, 126, MOST_PRIMES])
def test_remainders_with_the_largest_multiples(kernels, count):
    """Each multiple of M/p is as large as it can be, with the sign of one of its digits, or not."""
    chosen = primes(count).tolist()
    M = math.prod(chosen)
    signs = [
        [1] * count,
        [-1] * count,
        *([1 - 2 * (M // p >> bit & 1) for p in chosen] for bit in range(19, 28)),
    ]
    sums = [
        sum(s * (p // 2 - p // 8 * (p == P)) * (M // p) for s, p in zip(row, chosen, strict=True))
        for row in signs
    ]
    values = [(a + M // 2) % M - M // 2 for a in sums]
    residues = np.array([[[(a + p // 2) % p - p // 2 for a in values]] for p in chosen], np.int32)
    assert kernels.remainders([residues], primes(count), 1) == [pack(values)]


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize(
    ("n", "sides", "steps", "count"), [(1, 1, 1, 1), (3, 2, 2, 3), (9, 1, 7, 5), (70, 3, 8, 9)]
)
def test_lifting(core, n, sides, steps, count):
    edge = (2**28 - 1) // n
    A = np.reshape([edge if a > 0 else a for a in uniform(n * n, 9)], (n, n)) - np.eye(n, dtype=int)
    B = np.reshape([2**51 - 1, *uniform(n * sides - 1, 50)], (n, sides))
    system = integer_matrix(np.hstack([A, B]))
    solutions, statuses = core.lift(primes(count), system, n, steps)
    assert solutions == twins.lift(primes(count), system, n, steps)[0] and set(statuses) == {LUCKY}
    for p, solution in zip(primes(count).tolist(), solutions, strict=True):
        residual = fmpz_mat(A.tolist()) * fmpz_mat(n, sides, unpack(solution)) - fmpz_mat(
            B.tolist()
        )
        assert not any(a % p**steps for a in residual.entries())


def test_lifting_that_fails_for_some_primes(kernels):
    first, second, _ = primes(3).tolist()
    system = integer_matrix([[first, 0, 0], [0, 1, 5], [0, 2, 10 + second**2]])
    assert kernels.lift(primes(3), system, 2, 2)[1].tolist() == [UNLUCKY, LUCKY, INCONSISTENT]
    assert kernels.lift(primes(3), system, 2, 3)[1].tolist() == [
        UNLUCKY,
        INCONSISTENT,
        INCONSISTENT,
    ]
