"""The modular method's floats and words, on the largest values that they are to hold exactly.

The values are odd, since a float rounds no sum of multiples of a power of two so soon.
"""

import math
import random

import numpy as np
import pytest
from flint import fmpz

import quadext as qx
from quadext.algebraic.kernels.arrays import integer_array
from quadext.algebraic.kernels.modular import images, primes, rank_profile
from quadext.algebraic.kernels.modular.float_residues import LONGEST_SUM, Limbs, Moduli
from quadext.algebraic.kernels.modular.remainders import Remainders
from tests.algebraic.kernels.modular_tools import split_primes

LARGEST = 2**22 + 16
(P,) = split_primes(qx.QQ, 1)
HALF = P // 2 - 1 | 1
SMALLEST_PRIME = primes._segment(primes._SEGMENTS - 1)[-1]


def test_the_primes_lie_between_their_limits_and_suffice():
    every = list(primes._descending())
    assert every == sorted(set(every), reverse=True)
    assert every[0] == P and P // 2 + 2 <= LARGEST and every[-1] > 2**16
    assert all(fmpz(p).is_prime() for p in every[:20_000] + every[-20_000:])
    assert np.log2(every).sum() > images.MOST_BITS


@pytest.mark.parametrize("length", [LONGEST_SUM - 1, LONGEST_SUM, 501, 513, 1001, 1013, 1601])
def test_the_longest_sums_of_the_largest_residues(length):
    moduli, a = Moduli([P]), LARGEST - 1
    row = np.full((1, 1, length), float(a))
    total = moduli.product(row, row.swapaxes(1, 2)) + a
    assert (int(moduli.reduce(total).item()) - length * a * a - a) % P == 0
    X = qx.Matrix([[HALF] * length])
    assert X.matmul(X.T, method="modular")[0, 0] == length * HALF**2


@pytest.mark.parametrize("p", [P, SMALLEST_PRIME])
def test_reducing_the_largest_sums_halfway_between_multiples(p):
    top = (LONGEST_SUM * LARGEST**2 + LARGEST) // p
    values = [
        s * (k * p + p // 2 + e) for s in (1, -1) for k in range(top - 99, top) for e in (0, 1)
    ]
    found = Moduli([p]).reduce(np.array([values], np.float64))[0]
    assert max(abs(found)) <= p // 2 + 2
    assert [int(r) % p for r in found] == [x % p for x in values]


def test_a_pivot_that_is_zero_after_the_longest_sum():
    """The matrix is LU modulo P, with `HALF` off the diagonals, and the last pivot is 0."""
    n = 524
    i, j = np.indices((n, n))
    X = (np.minimum(i, j) * HALF**2 + np.where(i == j, i < n - 1, HALF)) % P
    rows, columns = rank_profile._pivots(Moduli([P]).reduce(X.astype(np.float64)), P)
    assert rows == columns == list(range(n - 1))


@pytest.mark.parametrize("bits", [22, 23, 24, 25, 32, 63, 64, 16 * LONGEST_SUM + 17])
@pytest.mark.parametrize("sign", [1, -1])
def test_integers_become_residues_no_larger_than_the_sums_allow(bits, sign):
    for values in [sign * (2**bits - 1), 0, -sign], [sign * 2**bits]:
        found = Limbs(integer_array(values)).residues(Moduli([P]))[0]
        assert max(abs(found)) <= LARGEST
        assert [int(r) % P for r in found] == [x % P for x in values]


@pytest.mark.parametrize("count", [1, 255, 256, 257, 2100])
def test_remainders_with_the_largest_limbs_and_quotients(count):
    chosen, draw = split_primes(qx.QQ, count), random.Random(count)
    M = math.prod(chosen)
    # Each column's sum of r/p is near an integer, as it is for an answer below M/4.
    columns = [[p // 2 for p in chosen[1:]], [-(p // 2) for p in chosen[1:]]]
    columns.append([draw.randrange(p) - p // 2 for p in chosen[1:]])
    for column in columns:
        rest = sum(r / p for r, p in zip(column, chosen[1:], strict=True))
        column.insert(0, round((round(rest - 0.2) + 0.2 - rest) * P))
    cofactors = [fmpz(M) // p for p in chosen]
    sums = [sum(r * c for r, c in zip(column, cofactors, strict=True)) % M for column in columns]
    assert Remainders(chosen).integers(np.array(columns, np.float32).T).tolist() == sums
