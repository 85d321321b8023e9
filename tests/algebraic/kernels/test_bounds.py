"""Each bound on the size of an answer, on an input that reaches it.

A bound is the true size plus one bit for rounding, so `assert_tight` fails if it moves either way.
The answers are checked too, on inputs where a bound that lacks a term gives too few primes.
"""

import math
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from flint import fmpz_mpoly_ctx

import quadext as qx
from quadext.algebraic.kernels import integral
from quadext.algebraic.kernels.modular import bounds, guesses, images
from quadext.algebraic.kernels.orders import order_of
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix
from tests.algebraic.kernels.modular_tools import split_primes, unlucky
from tests.catalogue.algebraic import FIELDS

MARGIN = 1
ROOT_2, GAUSSIAN = qx.MultiquadraticField(2), qx.MultiquadraticField(-1)
CUBIC = qx.QQ.extend("t^3 - 2")
H2 = qx.Matrix([[1, 1], [1, -1]])
H4 = H2.kron(H2)


def diagonal(entries, F=None):
    size = range(len(entries))
    return qx.Matrix([[entries[i] if i == j else 0 for j in size] for i in size], F)


def norm(a):
    """log₂ of the norm that the bounds are stated in."""
    order = order_of(a.field)
    coordinates = [value / scale for value, scale in zip(a.values, order.scales, strict=True)]
    assert all(c.q == 1 for c in coordinates)
    terms = zip(coordinates, order.log_weights, strict=True)
    return np.logaddexp2.reduce([math.log2(abs(int(c))) + w for c, w in terms if c])


def sized(X):
    cleared = integral.clear(X.raw)
    return cleared.integers, bounds.entry_sizes(cleared.integers, cleared.order), cleared.order


def minors(X, side):
    return bounds.minors(*sized(X)[1:], side)


def square_minors(X):
    return bounds.square_minors(*sized(X)[::2])


def largest_minor(X):
    sides = range(1, min(X.shape) + 1)
    places = (product(*(combinations(range(n), k) for n in X.shape)) for k in sides)
    found = (X[list(rows), list(columns)] for each in places for rows, columns in each)
    return max(norm(det) for part in found if (det := part.det(method="elimination")))


def assert_tight(bound, size, slack=0.001):
    assert size - 1e-5 <= bound - MARGIN <= size + slack


@pytest.fixture
def used(monkeypatch):
    """The bounds that the operations ask for."""
    found, start = [], images.Images.__init__

    def recording(self, order, bound, seconds):
        found.append(bound)
        start(self, order, bound, seconds)

    monkeypatch.setattr(images.Images, "__init__", recording)
    return found


@pytest.mark.parametrize("name", FIELDS)
def test_the_norm_of_a_product_is_at_most_the_product_of_the_norms(name):
    F = FIELDS[name]()
    order = order_of(F)
    basis = [b * scale for b, scale in zip(F.basis(), order.scales, strict=True)]
    assert min(map(norm, basis)) == 0
    assert all(norm(a * b) <= norm(a) + norm(b) + 1e-12 for a, b in product(basis, repeat=2))
    for step in F.steps:
        eta, d = basis[step.base.degree], step.step_degree
        assert 1e-7 < norm(eta) - norm(eta**d) / d < 0.0011


@pytest.mark.parametrize(
    ("polynomial", "scale"),
    [("t^2 - 3/4", 2), ("t^2 - 1/8", 8), ("t^2 + t/3 - 1/9", 3), ("t^3 - t/8 - 1/27", 24)],
)
def test_the_scale_that_makes_a_generator_integral(polynomial, scale):
    F = qx.QQ.extend(polynomial)
    order, eta = order_of(F), scale * F.gen
    assert order.scales[1] == scale
    lower = (c * eta**k for k, terms in enumerate(order.polynomials[0]) for _, c in terms)
    assert eta**F.degree + sum(lower) == 0


@pytest.mark.parametrize("radicand_bits", [2, 390, 410, 1000, 1790, 1810, 2100])
@pytest.mark.parametrize("N", [1, 2**63 - 1, 2**63 + 1, 2**1100])
def test_sizes_past_the_range_of_floats(radicand_bits, N):
    F = qx.MultiquadraticField(2**radicand_bits + 1)
    entries = [F(-N), N * F.gen, 1 - N * F.gen, N - F.gen]
    _, sizes, _ = sized(qx.Matrix([[*entries, 0]], F))
    # A zero coordinate counts as 2⁻¹⁰⁰⁰, which shows only beside the longest radicand.
    floor, true = radicand_bits / 2 - 999, np.array([*map(norm, entries), -math.inf])
    assert all(true - 1e-9 <= sizes[0]) and all(sizes[0] <= np.logaddexp2(true, floor) + 1e-9)
    X = N * F.gen * H2
    assert_tight(square_minors(X), norm(X.det(method="elimination")), 0.8)


def test_a_sum_of_logarithms_keeps_its_small_terms():
    logs = np.array([[5000.0, 4970, -1000], [3, 3, 4]])
    expected = [5000 + math.log2(1 + 2**-30), 5]
    assert bounds.log_sum(logs, 1) == pytest.approx(expected, abs=1e-11, rel=0)


SCALED = diagonal([3, 2**20, 1, 2**40 - 1]) @ H4
WITH_A_ZERO_LINE = diagonal([5, 0, 2**30])


@pytest.mark.parametrize("X", [H4, SCALED, SCALED.T, SCALED * 2**40, WITH_A_ZERO_LINE])
def test_hadamards_bound_by_rows_and_by_columns(X):
    assert_tight(minors(X, X.shape[0]), largest_minor(X))
    assert_tight(square_minors(X), largest_minor(X))


def test_small_minors_are_bounded_by_the_longest_lines():
    X = diagonal([2**10, 2**40, 1, 2**20])
    for side, size in enumerate([40, 60, 70, 70], 1):
        assert_tight(minors(X, side), size)


def test_a_determinant_whose_norm_is_past_hadamards_bound():
    """Its six terms lie on six basis elements. So none cancel, and 6N³ is more than (√3·N)³."""
    F, N = qx.MultiquadraticField(2, 3, 5, 7), 10**6
    a, b, c, d = (round(N / float(root)) * root for root in F.gens)
    X = qx.Matrix([[N, N, N], [N, a, b], [N, c, d]])
    _, sizes, order = sized(X)
    size = norm(X.det(method="elimination"))
    assert size > 3 * math.log2(math.sqrt(3) * N) + 0.2
    assert minors(X, 3) - MARGIN >= size
    assert bounds.characteristic(sizes, np.zeros(3), order) - MARGIN >= size


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_the_growth_is_the_root_of_the_number_of_terms_before_reduction(name, n):
    F = FIELDS[name]()
    ring = fmpz_mpoly_ctx.get(("x", F.height))
    powers = product(*(range(step.step_degree) for step in F.steps))
    growth = math.log2(len(ring.from_dict(dict.fromkeys(powers, 1)) ** n)) / 2
    X = qx.Matrix.identity(F, n)
    _, sizes, order = sized(X)
    assert_tight(minors(X, n), growth)
    assert_tight(bounds.characteristic(sizes, np.zeros(n), order), n + growth)


@pytest.mark.parametrize("signs", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_each_embedding_may_be_the_worst(signs):
    F = qx.MultiquadraticField(2, 1009)
    x, y = (sign * root for sign, root in zip(signs, F.gens, strict=True))
    X = diagonal([(10 + 7 * x) * (30 + y)] * 12)
    determinant = X[0, 0] ** 12
    assert_tight(square_minors(X), norm(determinant))
    assert X.det(method="modular") == determinant


def test_an_imaginary_root_is_measured_in_the_complex_plane():
    F = qx.MultiquadraticField(-3)
    X = diagonal([1 + F.gen] * 6)
    assert X[0, 0] ** 6 == 64
    assert_tight(square_minors(X), 6)


def test_gaussian_integers_that_would_vanish_if_i_were_real():
    a = 2**40 * (1 + GAUSSIAN.gen)
    X = diagonal([a, a.conjugate()] * 2)
    assert X.det(method="modular") == 2**162
    assert_tight(square_minors(X), 162)


def test_entries_as_small_as_the_allowance_for_cancellation():
    near = math.isqrt(2**101)
    a = near + (2 * near >> 36) - 2**50 * ROOT_2.gen
    X, determinant = diagonal([a, a.conjugate()] * 6), (a * a.conjugate()) ** 6
    assert X.det(method="modular") == determinant
    assert_tight(square_minors(X), norm(determinant), 6.001)


def test_entries_that_cancel_in_floats():
    """In floats `a` is 0 in one embedding and `b` in the other, where each is truly about 950."""
    near = int(2**62 * math.sqrt(2)) + 511
    a, b = near - 2**62 * ROOT_2.gen, near + 2**62 * ROOT_2.gen
    assert float(near) == 2**62 * math.sqrt(2) and a > 900
    X, determinant = diagonal([a, b] * 6), (a * b) ** 6
    assert X.det(method="modular") == determinant
    assert X.inv_den(method="modular") == (diagonal([b, a] * 6) * (a * b) ** 5, determinant)
    assert square_minors(X) - MARGIN >= norm(determinant)


@pytest.mark.parametrize("F", [qx.QQ, GAUSSIAN, CUBIC])
@pytest.mark.parametrize(("above", "below"), [(1, 1), (1000, 999), (7, 1), (2, 7)])
def test_the_binomial_coefficients_of_a_characteristic_polynomial(F, above, below, used):
    n, c = 48, Fraction(above, below)
    found = (-c * qx.Matrix.identity(F, n)).charpoly(method="modular")
    assert found == [math.comb(n, k) * c**k for k in range(n + 1)]
    # The bound is on the sum of the coefficients, and in an extension it also has the growth.
    growth = math.log2(n * (F.degree - 1) + 1) / 2
    assert_tight(*used, math.log2(sum(found).as_fraction() * below**n) + growth)


def test_a_characteristic_polynomial_with_a_long_last_coefficient(used):
    X = diagonal([2**50, 2**20, 2**70, 2**30]) @ H4
    found = X.charpoly(method="modular")
    assert found == X.charpoly(method="elimination")
    assert_tight(*used, norm(found[-1]))


@pytest.mark.parametrize(
    "rows", [[["1/2", 1], [1, 1]], [[2**80, 2**40], ["1/3", 1]], [[2**63, 0], [0, "1/3"]]]
)
def test_a_characteristic_polynomial_whose_rows_have_factors(rows):
    (a, b), (c, d) = (X := qx.Matrix(rows)).tolist()
    assert X.charpoly(method="modular") == [1, -a - d, a * d - b * c]


@pytest.mark.parametrize("F", [qx.QQ, ROOT_2, CUBIC])
def test_a_product_in_which_nothing_cancels(F, used):
    a = 2**30 * F.basis()[-1] + 2**30
    X, Y = qx.Matrix([[1] * 7, [a] * 7, [-a] * 7], F), qx.Matrix([[1, 3 * a, 0]] * 7, F)
    found = X.matmul(Y, method="modular")
    assert found == X.matmul(Y, method="schoolbook")
    assert_tight(*used, norm(found[1, 1]))


def test_a_product_with_zero_still_takes_a_prime(used):
    assert H2.matmul(0 * H2, method="modular") == 0 * H2
    assert_tight(*used, 0)


@pytest.mark.parametrize("operation", ["det", "inv_den"])
def test_a_square_matrix_is_given_the_bound_on_its_minors(operation, used):
    getattr(SCALED, operation)(method="modular")
    assert_tight(*used, largest_minor(SCALED))


def test_a_system_is_bounded_by_its_longest_right_side(used):
    A, B = diagonal([2**30, 2**30]), qx.Matrix([[0, 2**90, 1], [1, 0, 0]])
    assert A.solve(B, method="modular") == B / 2**30
    assert_tight(*used, largest_minor(A.hstack(B)))


def test_a_further_row_adds_one_to_the_order_of_the_minors(used):
    X = 2**30 * H4[:, :3]
    X = X.hstack(X[:, :1]).vstack(qx.Matrix.zeros(qx.QQ, 1, 4))
    assert X.rank(method="modular") == 3
    assert_tight(*used, 4 * 31)


@pytest.mark.parametrize(("rows", "side"), [(2, 2), (3, 3), (6, 3)])
def test_the_growth_of_a_system_is_that_of_its_largest_minor(rows, side, used):
    A = qx.Matrix.identity(ROOT_2, rows)[:, :2]
    assert A.solve(A[:, :1], method="modular") == qx.Matrix([1, 0])
    # The first row of [A | b] has length √2, and each column has length 1.
    assert_tight(*used, math.log2(side + 1) / 2)


@pytest.mark.parametrize("F", [qx.QQ, GAUSSIAN, CUBIC])
def test_a_rank_that_the_primes_hide_in_the_last_line(F):
    X = qx.Matrix([[1, 1, 1, 1], [1, 1, 1, 1 + unlucky(F, 4)]], F)
    assert X.rank(method="modular") == X.T.rank(method="modular") == 2


@pytest.mark.parametrize("F", [qx.QQ, GAUSSIAN, CUBIC])
@pytest.mark.parametrize("count", [4, 7])
@pytest.mark.parametrize("is_small", [False, True])
def test_a_residual_that_is_the_product_of_the_primes(F, count, is_small, request):
    """The determinant is twice as long as any entry, and each of its primes says that it is 0."""
    if is_small:
        request.getfixturevalue("small_batches")
    z = unlucky(F, count)
    a = math.isqrt(z) + 1
    X = qx.Matrix([[a, 1], [a * a - z, a]], F)
    assert X.rank(method="modular") == 2 and X.det(method="modular") == z
    assert X.inv_den(method="modular") == (qx.Matrix([[a, -1], [z - a * a, a]], F), z)
    assert X.rref(method="modular") == (qx.Matrix.identity(F, 2), (0, 1))
    with pytest.raises(qx.InconsistentSystemError):
        X[:, :1].solve(X[:, 1:], method="modular")


@pytest.mark.parametrize("count", [1, 2, 5])
def test_answers_on_either_side_of_what_the_primes_can_tell_apart(count):
    M = math.prod(split_primes(qx.QQ, count))
    for x in (sign * (M // k + step) for sign in (1, -1) for k in (1, 2, 4, 8) for step in (0, 1)):
        X = qx.Matrix([[x]])
        assert X.det(method="modular") == x and X.charpoly(method="modular") == [1, -x]
        assert X.matmul(X / x, method="modular") == X == (X / x).solve(X, method="modular")


@pytest.mark.parametrize("count", [1, 3, 40])
@pytest.mark.parametrize("skipped", [0, 2])
def test_the_modulus_is_just_past_four_times_the_bound(count, skipped):
    order = order_of(qx.QQ)
    primes = split_primes(qx.QQ, skipped + count + 1)
    entry = IntegerMatrix([kernels.pack([math.prod(primes[:skipped])])], 1, 1)
    reach = math.log2(math.prod(primes[skipped:-1])) - 2
    for bound, expected in (reach - 0.01, primes[skipped:-1]), (reach + 0.01, primes[skipped:]):
        gathered = images.Images(order, bound, 1)
        gathered.collect("inverse_images", entry, True)
        assert gathered.primes().tolist() == expected


@pytest.mark.usefixtures("small_batches")
def test_progress_counts_up_to_the_primes_that_the_bound_needs():
    reports = []
    (2**100 * H2).det(method="modular", progress=lambda *report: reports.append(report))
    assert reports == [(done, 9) for done in range(1, 10)]


@pytest.mark.parametrize("count", [2, 4, 8, 16])
@pytest.mark.usefixtures("small_batches")
def test_a_short_guess_that_is_off_by_the_modulus(count):
    one = 1 + unlucky(qx.QQ, count)
    assert diagonal([one] * 3).inv(method="modular") == diagonal([Fraction(1, one)] * 3)
    B = qx.Matrix([[1, 1], [1, one]])
    assert diagonal([1, 1]).solve(B, method="modular") == B
    assert diagonal([1, one]).solve(qx.Matrix([1, 1]), method="modular")[1, 0] == Fraction(1, one)


@pytest.mark.usefixtures("small_batches")
def test_a_short_guess_that_is_wrong_only_by_the_size_of_a_root():
    """Modulo the first primes, the root is its own inverse."""
    F = qx.MultiquadraticField(1 + math.prod(split_primes(qx.QQ, 8)))
    assert diagonal([F.gen] * 6).inv(method="modular") == diagonal([1 / F.gen] * 6)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("b", [1, 3 * 2**61, 2**200])
def test_a_guess_is_proved_only_by_a_modulus_past_its_residual(sign, b):
    """Here nothing cancels in AN − dB, whichever of its two terms is the longer."""
    n, d = sign * (2**50 - 1), 2**20
    A, N = qx.Matrix([[2**30] * 3], ROOT_2), qx.Matrix([[n * ROOT_2.gen, 0]] * 3)
    sides = (A @ N)[0, 0], ROOT_2(d * b)
    numerators, (system, _, order) = sized(N)[0].coordinates, sized(A.hstack([[1, b]]))
    longer = max(norm(sides[0]) + MARGIN, norm(sides[1]))
    for spare, is_proved in (1.99, False), (2.01, True):
        assert longer + spare > norm(sides[0] - sides[1])
        assert guesses.Sides(order, system, 3).proves(numerators, d, longer + spare) == is_proved


def test_a_guess_at_an_inverse_is_measured_against_the_identity():
    A, _, order = sized(H2)
    sides, zero = guesses.Sides(order, A, 2), [kernels.pack([0] * 4)]
    assert sides.proves(zero, 2**70, 72.01) and not sides.proves(zero, 2**70, 71.99)
