"""The modular path on the input that is hard for it, held against methods that use no primes."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpz

import quadext as qx
from quadext.algebraic.kernels import integral
from quadext.algebraic.kernels.modular import bounds, images, primes, remainders
from quadext.algebraic.kernels.orders import order_of
from quadext.native import kernels
from quadext.native.residues import LONGEST_SUM, MOST_PRIMES
from tests.algebraic.kernels.modular_tools import split_primes, unlucky
from tests.catalogue.algebraic import FIELDS

RARE_PRIMES = {
    "deeply nested": lambda: qx.Tower(
        qx.QQ, ["a^2 - 11", "b^2 - 5 - a", "c^2 - 3 - b", "d^2 + d - 2 - c/3"]
    ),
    "degree 7": lambda: qx.QQ.extend("t^7 - t - 1"),
    "quadratic on degree 7": lambda: qx.Tower(qx.QQ, ["t^7 - t/2 - 1", "s^2 - t"]),
    "degree 7 on quadratic": lambda: qx.Tower(qx.QQ, ["u^2 + 2", "t^7 - u*t - 1"]),
}
GAUSSIAN = qx.MultiquadraticField(-1)


def drawn(F, rows, columns, coordinate):
    def part():
        return [[coordinate() for _ in range(columns)] for _ in range(rows)]

    return qx.Matrix.from_coordinates(F, [part() for _ in range(F.degree)])


def assert_inverts(X):
    identity = qx.Matrix.identity(X.field, X.shape[0])
    adjugate, det = X.inv_den(method="modular")
    assert X.matmul(adjugate, method="gauss") == det * identity
    assert X.matmul(X.inv(method="modular"), method="gauss") == identity
    assert det == X.det(method="modular") == X.det(method="regular")


def primes_used(work):
    reports = []
    work(progress=lambda done, total: reports.append(done))
    return reports[-1]


@pytest.mark.parametrize("name", FIELDS)
def test_sizes_past_one_leaf(name):
    F = FIELDS[name]()
    X, B = qx.Matrix.random(F, 11, seed=1), qx.Matrix.random(F, 11, 2, seed=2)
    assert_inverts(X)
    assert X.solve(X.matmul(B, method="gauss"), method="modular") == B
    assert X.charpoly(method="modular") == X.charpoly(method="regular")


@pytest.mark.parametrize("name", RARE_PRIMES)
def test_steps_that_do_not_split(name):
    F = RARE_PRIMES[name]()
    X = qx.Matrix.random(F, 5, seed=1)
    assert_inverts(X)
    assert_inverts(qx.Matrix([[0, F.gen, 1], [F.gen, 0, F.gens[0]], [1, F.gen, 0]], F))
    assert X.charpoly(method="modular") == X.charpoly(method="regular")
    low = X[:, :2].matmul(X[:2, :], method="modular")
    assert low == X[:, :2].matmul(X[:2, :], method="gauss")
    assert low.rref(method="modular") == low.rref(method="elimination")
    assert len(primes.supply_of(order_of(F)).found[-1].degrees) < F.height


@pytest.mark.parametrize("steps", [["t^7 - t/P - 1"], ["u^2 - 3", "t^7 - u*t/P - 1"]])
def test_a_step_that_does_not_split_and_has_a_prime_in_its_denominators(steps):
    P = split_primes(qx.Tower(qx.QQ, steps[:-1]), 1)[0]
    F, draw = qx.Tower(qx.QQ, [step.replace("P", str(P)) for step in steps]), random.Random(1)
    X = qx.Matrix([[draw.randint(1, 9) + P * F.gen for _ in range(6)] for _ in range(6)])
    assert X.matmul(X, method="modular") == X.matmul(X, method="gauss")
    assert X.charpoly() == X.charpoly(method="modular") == X.charpoly(method="regular")
    assert split_primes(F, 1)[0] == P


def test_more_embeddings_than_are_looked_for(monkeypatch):
    monkeypatch.setattr(primes, "MOST_EMBEDDINGS", 2)
    F = qx.MultiquadraticField(101, 103, -107)
    assert_inverts(qx.Matrix.random(F, 4, seed=1))
    assert primes.supply_of(order_of(F)).depth == 1


@pytest.mark.parametrize("bits", [21, 22, 23, 52, 53, 62, 63, 64, 65, 3000, 9000])
def test_long_coordinates(bits):
    draw = random.Random(bits)
    edges = [2**bits, -(2**bits), 2**bits - 1, 1 - 2**bits]
    X = drawn(GAUSSIAN, 3, 3, lambda: draw.choice([*edges, draw.getrandbits(bits)]))
    assert_inverts(X)
    assert X.matmul(X, method="modular") == X.matmul(X, method="schoolbook")


def test_unrelated_denominators():
    draw, F = random.Random(1), FIELDS["fractional beta"]()
    X = drawn(F, 6, 6, lambda: Fraction(draw.randint(-99, 99), draw.randint(1, 999)))
    assert_inverts(X)
    assert X.charpoly(method="modular") == X.charpoly(method="elimination")
    assert X[:4, :].rref(method="modular") == X[:4, :].rref(method="elimination")


def test_a_200_digit_radicand():
    assert_inverts(
        qx.Matrix.random(qx.MultiquadraticField(10**199 + 153, -(7**700 + 4)), 4, seed=1)
    )


def test_sums_longer_than_a_float_holds():
    F, p = qx.QQ, split_primes(qx.QQ, 1)[0]
    row = qx.Matrix([[p // 2] * 1601], F)
    assert row.matmul(row.T, method="modular")[0, 0] == 1601 * (p // 2) ** 2


@pytest.mark.parametrize("F", [qx.QQ, GAUSSIAN, RARE_PRIMES["degree 7"]()])
def test_entries_that_vanish_modulo_the_split_primes(F):
    z, a = unlucky(F, 12), F.gen + 2
    for rows in [[z, a], [1, 3]], [[z, 0], [0, a]], [[1, a], [1, a + z]], [[z * a]]:
        assert_inverts(qx.Matrix(rows, F))
        assert qx.Matrix(rows, F).rank(method="modular") == len(rows)
    for rows in [[z, 1, a]], [[1, 1, 1], [1, 1 + z, a]], [[1, 2, 3], [2, 4, 6 + z], [3, 6, 9]]:
        X = qx.Matrix(rows, F)
        assert X.rref(method="modular") == X.rref(method="elimination")
    X = qx.Matrix([[F.one / z, 1], [a, 2]], F)
    assert X.charpoly(method="modular") == X.charpoly(method="elimination")


def test_zero_leading_minors_deep_inside():
    F = qx.MultiquadraticField(2, 3)
    rows = qx.Matrix.random(F, 12, seed=1).tolist()
    rows[9][:10] = [F.gen * a for a in rows[3][:10]]
    assert_inverts(qx.Matrix(rows))
    rows[9] = [F.gen * a for a in rows[3]]
    with pytest.raises(qx.SingularMatrixError, match="rank is 11"):
        qx.Matrix(rows).inv(method="modular")
    assert qx.Matrix(rows).det(method="modular") == 0


def test_a_matrix_that_meets_hadamards_bound():
    H = qx.Matrix([[1, 1], [1, -1]])
    X = (2**40 - 1) * H.kron(H).kron(H).kron(H)
    assert X.det(method="modular") == (2**40 - 1) ** 16 * 16**8


@pytest.mark.parametrize("name", FIELDS)
def test_the_bound_holds_for_every_coordinate(name):
    F, draw = FIELDS[name](), random.Random(1)
    for n in 1, 2, 3, 4:
        X = integral.clear(drawn(F, n, n, lambda: draw.choice([0, 0, 1000, -1000])).raw)
        sizes = bounds.entry_sizes(X.integers, X.order)
        bound = min(bounds.minors(sizes, X.order, n), bounds.square_minors(X.integers, X.order))
        lists = (np.array(kernels.unpack(c), object).reshape(n, n) for c in X.integers.coordinates)
        parts = [qx.Matrix(c.tolist()) * s for c, s in zip(lists, X.order.scales, strict=True)]
        det = qx.Matrix.from_coordinates(F, parts).det(method="elimination")
        for value, scale in zip(det.values, X.order.scales, strict=True):
            assert (value / scale).q == 1 and abs(int((value / scale).p)) <= 2**bound


def test_units_that_nearly_vanish_in_one_embedding():
    F = qx.MultiquadraticField(2, -1)
    unit = (1 + F.gens[0]) ** 45
    assert_inverts(qx.Matrix([[unit, 1 / unit, 1], [1 / unit, unit * F.gen, 0], [1, 0, 1 / unit]]))


def test_a_short_answer_ends_the_work_early(small_batches):
    F, n = qx.MultiquadraticField(2), 24
    v = qx.Matrix.random(F, n, 1, seed=1)
    reflection = qx.Matrix.identity(F, n) - 2 * (v @ v.T) / (v.T @ v)[0, 0]
    assert reflection.inv(method="modular") == reflection
    early = primes_used(lambda **how: reflection.inv(method="modular", **how))
    assert 4 * early < primes_used(lambda **how: reflection.inv_den(method="modular", **how))


def test_a_guess_that_misses_part_of_the_denominator(small_batches):
    n, factor = 20, 2**70 + 1
    X = qx.Matrix(
        [[factor * (i == j) * (1009 if i == 7 else 1) for j in range(n)] for i in range(n)]
    )
    assert X.inv(method="modular") @ X == qx.Matrix.identity(qx.QQ, n)


def test_a_short_guess_that_is_wrong(small_batches):
    z = unlucky(qx.QQ, 40)
    X = qx.Matrix([[1 + z, z, 0], [0, 1, z], [z, 0, 1]])
    assert X.inv(method="modular") == X.inv(method="elimination")


def test_an_answer_longer_than_the_primes(monkeypatch):
    monkeypatch.setattr(images, "MOST_BITS", 10)
    assert_inverts(qx.Matrix.random(GAUSSIAN, 3, seed=1))


def test_the_primes_lie_between_their_limits_and_suffice():
    every = list(primes._descending())
    assert every == sorted(set(every), reverse=True) and every[-1] > 2**16
    largest = every[0] // 2 + 2
    assert LONGEST_SUM * largest**2 + largest < 2**53 - 2**24
    assert all(fmpz(p).is_prime() for p in every[:20_000] + every[-20_000:])
    assert np.log2(every).sum() > images.MOST_BITS


@pytest.mark.parametrize("count", [1, MOST_PRIMES, MOST_PRIMES + 1, 700, 2100])
def test_remainders_at_the_ends_of_their_range(count):
    chosen = split_primes(qx.QQ, count)
    largest = math.prod(chosen) // 4
    numbers = [0, 1, -1, largest, -largest, largest // 3**count]
    residues = np.array(
        [[[(5 * k + p // 2) % p - p // 2] for k in numbers] for p in chosen], np.int32
    )
    arrays = np.split(residues, [count // 5, count // 2, count // 2 + 1])
    found = remainders.integers(arrays, np.array(chosen, np.int32), 5)
    assert [kernels.unpack(row)[0] for row in found] == numbers and not arrays


@pytest.mark.parametrize(
    "steps",
    [
        ["a^2 - 2", "b^2 - 3/5", "c^2 + 1", "d^2 + 3*d - 1/2", "e^2 - 7/3"],
        ["a^3 - 2", "b^2 - a", "c^2 + 1", "d^2 + d - 1"],
        ["a^2 - 2", "b^2 - 3", "c^2 + 1", "d^2 - 7", "e^2 - 17", "f^2 + 3*f - 1/2", "g^2 - 13/4"],
    ],
)
def test_dividing_by_the_determinant_in_a_high_degree(steps):
    assert_inverts(qx.Matrix.random(qx.Tower(qx.QQ, steps), 2, seed=1) * Fraction(7, 3))
