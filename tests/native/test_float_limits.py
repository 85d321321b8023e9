"""The twins over finite fields, on the largest values that floats and packed integers must hold."""

import random

import numpy as np
import pytest
from flint import fmpz

import quadext as qx
from quadext.native import twins
from quadext.native.twins.finite.blas_products import residues_modulo
from tests.native.finite_inputs import described


def assert_constant_product(a, b, rows, inner):
    X, Y = qx.Matrix([[a] * inner] * rows), qx.Matrix([[b] * rows] * inner)
    found = twins.finite_field(*described(a.field)).product(
        X.raw.data, rows, inner, Y.raw.data, rows
    )
    assert found == qx.Matrix([[a * b * inner] * rows] * rows).raw.data


def lengths(span):
    """Odd ones, so that the sums are odd: up to the span, and on to where a float must round."""
    return [span - 1 | 1, span + 1 | 1, span + span // 20 + 2 | 1, 3 * span // 2 | 1, 2 * span + 3]


@pytest.mark.parametrize(
    "p", [5, 7, 61, 251, 2**20 - 3, 2**24 - 3, 2**24 + 43, 2**28 - 57, 2**31 - 1]
)
def test_the_longest_sums_of_residues_that_are_not_quite_reduced(p):
    k = residues_modulo(p)
    a = p // 2 + 1 | 1
    # Where a factor is cut in two, its low limb is the one to be large.
    b = a if p < 2**24 else (a >> 16 << 16) - 2**15 - 1
    for inner in lengths(k.span):
        left, right = np.full((1, inner), b, k.dtype), np.full((inner, 1), a, k.dtype)
        for A, B in (left, right), (np.tile(right.T, (2, 1)), left.T):
            found = k.product(A, B, np.full((1, 1), a - 1, k.dtype))
            assert abs(found).max() <= p // 2 + 2
            assert set(k.integers(found).flat) == {(inner * a * b + a - 1) % p}
    largest_sum = k.span * a * (2**15 if p > 2**24 else a)
    assert 0.6 < largest_sum / 2 ** (np.finfo(k.dtype).nmant + 1) < 1 or p < 8


@pytest.mark.parametrize("p", [2, 3, 5, 7, 11, 251])
def test_reducing_the_largest_sums_in_single_precision(p):
    k, sums = residues_modulo(p), np.arange(2**24 - 20_000, 2**24 - 2 * p - 12)
    for signed in sums, -sums:
        found = k.product(signed.astype(np.float32)[:, None], np.ones((1, 1), np.float32))
        assert abs(found).max() <= p // 2 + 2
        assert np.array_equal(k.integers(found).ravel(), signed % p)


@pytest.mark.parametrize("p", [2**40 - 87, 2**44 - 17, 2**63 - 25, 2**64 - 59])
def test_the_longest_sums_of_full_limbs(p):
    k = residues_modulo(p)
    # All limbs are odd, and as large as they can be in a residue.
    top = k.bits * (k.count - 1)
    a = ((p >> top) - 1 | 1) - 2 << top | (1 << top) - 1
    for inner in lengths(k.span):
        A, addend = np.full((3, inner), a, np.uint64), np.full((3, 3), p - 1, np.uint64)
        assert set(k.product(A, A.T, addend).ravel().tolist()) == {(inner * a * a - 1) % p}


@pytest.mark.parametrize("p", [61, 251, 65521, 2**18 - 5, 2**20 - 3])
def test_multiplication_matrices_are_reduced_before_a_sum_would_round(p):
    """With θ² near (p/2)(θ + 1), an entry of the matrix of pθ/2 is near p²/4."""
    h = p // 2 - 1 | 1
    c = next(c for c in range(h, 0, -2) if fmpz(h * h + 4 * c).jacobi(p) == -1)
    F = qx.QuadraticExtension(qx.GF(p), -c, beta=-h)
    first_to_round = 2 ** (24 if p < 256 else 53) // h**3 + 1
    for inner in first_to_round // 4, first_to_round + 2, 2 * first_to_round:
        assert_constant_product(h * F.gen, h * F.gen, 1, inner | 1)


@pytest.mark.parametrize(("p", "d"), [(2**89 - 1, 2), (2**89 - 1, 3), (2**64 + 13, 5)])
@pytest.mark.parametrize("inner", [6, 7, 32, 43])
def test_packed_coefficients_do_not_run_into_each_other(p, d, inner):
    a = qx.GF(p, d).from_coordinates([p - 1] * d)
    assert_constant_product(a, a, 6, inner)


# The primes on either side of each change of float type, of limbs, and of word size.
EDGES = [2, 3, 7, 251, 257, 2**24 - 3, 2**24 + 43, 2**31 - 1, 2**31 + 11, 2**32 + 15]
EDGES += [2**44 - 17, 2**44 + 7, 2**63 - 25, 2**63 + 29, 2**64 - 2**32 + 1, 2**64 - 59]


@pytest.mark.parametrize("p", EDGES)
def test_the_longest_and_largest_dot_products_are_exact(p):
    k, generator = residues_modulo(p), random.Random(p)
    # The last two make a low limb as large as it can be.
    extremes = [p // 2, p // 2 + 1, p - 1, ((p // 2 >> 16 << 16) - 2**15 + 1) % p]
    extremes.append(((p >> 44 << 44) - 1) % p)
    for inner in min(k.span, 20_000), min(2 * k.span + 1, 20_000):
        A = [[e] * inner for e in extremes] + [[generator.randrange(p) for _ in range(inner)]]
        exact = np.array(A, object)
        left = k.from_integers(np.array(A, np.uint64))
        product = k.integers(k.product(left, left.T, left[:, :6]))
        assert product.tolist() == ((exact @ exact.T + exact[:, :6]) % p).tolist()


@pytest.mark.parametrize("p", EDGES)
def test_results_at_zero_and_at_half_of_p_keep_their_sign(p):
    k, generator = residues_modulo(p), random.Random(p)
    row = [(c + e) % p for c in (0, p // 4, p // 2, -p // 4) for e in range(-2, 3)]
    A, B = (
        np.array([[generator.randrange(p) for _ in range(20)] for _ in range(20)], object)
        for _ in range(2)
    )
    wanted = np.array([row] * 20, object)
    arrays = (k.from_integers(M.astype(np.uint64)) for M in (A, B, (wanted - A @ B) % p))
    assert k.integers(k.product(*arrays)).tolist() == wanted.tolist()
