"""The kernels on arrays of limbs, against their twins and against Python's integers."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpz

import quadext as qx
from quadext import native
from quadext.algebraic.element import NumberElement
from quadext.native import limbs, twins
from quadext.native.twins import pack
from tests.native.inputs import skewed, uniform

VALUES = skewed(600)
PACKED = pack(VALUES)


def test_every_twin_has_its_kernel(core):
    names = {name for name, value in vars(twins).items() if callable(value)}
    assert names == {name for name, value in vars(core).items() if callable(value)}
    assert native.backends()[-2:] == ["portable", "numpy"]


def test_the_format(kernels):
    words = [10, 12, 12, 17, 18, 5, 0, 1, 2**64 - 1]
    packed = kernels.pack([5, 0, -(2**64), fmpz(2**64 - 1)])
    assert packed == np.array(words, "<u8").tobytes()
    assert (limbs.count(packed), limbs.words(packed), limbs.lengths(packed)) == (4, 4, [1, 0, 2, 1])
    assert kernels.pack([0] * 7) == limbs.zeros(7) and kernels.pack([]) == limbs.zeros(0)


def test_there_and_back(kernels):
    assert kernels.pack(VALUES) == kernels.pack(list(map(fmpz, VALUES))) == PACKED
    found = kernels.unpack(PACKED)
    assert found == VALUES and {type(a) for a in found} == {fmpz}
    assert [hash(a) for a in found] == [hash(fmpz(a)) for a in VALUES]


@pytest.mark.parametrize("length", [0, 1, 2, 30])
def test_the_longest(kernels, length):
    for seed in range(40):
        values = skewed(length, seed)
        assert kernels.longest(pack(values)) == max(map(int.bit_length, values), default=0)


def test_floats(kernels):
    values, exponents = kernels.floats([PACKED, pack(VALUES[::-1])])
    assert np.array_equal(values[0], values[1, ::-1])
    assert np.array_equal(exponents, twins.floats([PACKED, pack(VALUES[::-1])])[1])
    for a, value, exponent in zip(VALUES, values[0], exponents[0], strict=True):
        assert abs(Fraction(value) * 2 ** int(exponent) - a) <= Fraction(abs(a), 2**52)


def test_taking_and_joining(kernels):
    found = kernels.take(PACKED, [590, 0, 0], range(9, -1, -3))
    assert found == pack(VALUES[i + j] for i in (590, 0, 0) for j in (9, 6, 3, 0))
    assert kernels.take(PACKED, [], [1]) == kernels.take(PACKED, [1], []) == pack([])
    assert kernels.concatenate([found, pack([]), PACKED]) == pack([*twins.unpack(found), *VALUES])


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize(
    ("count", "length", "repeat"), [(0, 1, 1), (600, 1, 1), (600, 20, 30), (30_001, 97, 1)]
)
def test_products_and_exact_quotients(kernels, count, length, repeat):
    values, factors = skewed(count), [a or -1 for a in skewed(length, 1)]
    products = kernels.multiply(pack(values), pack(factors), repeat)
    assert products == pack(a * factors[k // repeat % length] for k, a in enumerate(values))
    assert kernels.divide(products, pack(factors), repeat) == pack(values)


@pytest.mark.parametrize("repeat", [1, 20])
def test_gcds(core, repeat):
    for seed in range(20):
        arrays = [
            twins.multiply(pack(skewed(400, seed + k)), pack(skewed(20, seed)), repeat)
            for k in (1, 2)
        ]
        for initial in limbs.zeros(20), pack(skewed(20, seed + 3)), pack([2**70]), pack([-1]):
            assert core.gcds(arrays, initial, repeat) == twins.gcds(arrays, initial, repeat)


@pytest.mark.parametrize("modulus", [1, 2, 7, 2**64, 2**64 + 1, 3**100])
def test_centred_remainders(kernels, modulus):
    values = [*VALUES, *(sign * (modulus // 2 + k) for sign in (1, -1) for k in (-1, 0, 1))]
    found = kernels.unpack(kernels.centre(pack(values), modulus))
    assert all(
        (r - a) % modulus == 0 and -modulus < 2 * r <= modulus
        for r, a in zip(found, values, strict=True)
    )


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize(
    ("sums", "terms", "count"),
    [(1, 1, 0), (0, 2, 5), (1, 2, 1), (3, 4, 61), (8, 8, 701), (2, 40, 25)],
)
@pytest.mark.parametrize(("left", "right"), [(1, 1), (52, 52), (200, 70), (1400, 210), (5, 900)])
def test_combinations(core, sums, terms, count, left, right):
    for draw in uniform, lambda count, bits, seed: skewed(count, seed, [0, bits // 2, bits]):
        weights = pack(draw(sums * terms, left, 0))
        rows = [pack(draw(count, right, seed)) for seed in range(terms)]
        assert core.combine(weights, rows) == twins.combine(weights, rows)


@pytest.mark.parametrize("terms", [3, 7, 31, 32, 127, 128])
@pytest.mark.parametrize("bits", range(20, 25))
def test_combinations_in_which_every_digit_is_at_its_largest(core, terms, bits):
    weight = sum(2 ** (bits * k) * (2 ** (bits - 1) - 1) for k in range(12))
    for sign in 1, -1:
        entry = sign * (2 ** (4 * bits) - 1)
        found = core.combine(pack([weight] * terms * 4), [pack([entry, -entry] * 60)] * terms)
        assert found == [pack([terms * weight * entry, -terms * weight * entry] * 60)] * 4


SMALL_PRIMES = math.prod([3, 5, 7, 11, 13, 17, 19, 23])
DENOMINATORS = {
    "one": 1,
    "a word": 2**62 - 2,
    "a full word": 2**64 - 1,
    "twos": 2**200,
    "smooth": 2**67 * SMALL_PRIMES**9,
    "all ones": 2**640 - 1,
    "a prime": 2**521 - 1,
    "past Montgomery": 12 * (2**4423 - 1) * (2**1279 - 1),
}


@pytest.mark.usefixtures("threads")
@pytest.mark.parametrize("name", DENOMINATORS)
@pytest.mark.parametrize("count", [1, 3, 400])
def test_lowest_terms(core, name, count):
    denominator = DENOMINATORS[name]
    bits = denominator.bit_length()
    for planted in [], [0], [3 * denominator], [(2**1279 - 1) * 9], [2**bits - 1] * 9:
        for values in uniform(count, bits), skewed(count), uniform(count, 3 * bits):
            block = pack(values + planted), fmpz(denominator), (1, count + len(planted)), None
            expected = [(a.p, a.q) for a in twins.fractions(block)]
            assert [(a.p, a.q) for a in core.fractions(block)] == expected


def test_lowest_terms_with_a_suspect(core):
    prime = 2**521 - 1
    block = (
        pack([6**k * 11 - 11 * (k == 0) for k in range(90)]),
        fmpz(6**40 * prime),
        (9, 10),
        fmpz(6**40),
    )
    assert [(a.p, a.q) for a in core.fractions(block)] == [
        (a.p, a.q) for a in twins.fractions(block)
    ]


def test_fractions_over_one_denominator(kernels):
    values = [fmpq(a, abs(b) or 1) for a, b in zip(skewed(40), skewed(40, 1), strict=True)]
    numerators, denominator = kernels.pack_fractions(values)
    assert denominator == math.lcm(*(int(a.q) for a in values))
    assert numerators == pack((a * denominator).p for a in values)
    assert kernels.fractions((numerators, denominator, (5, 8), None)) == values


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (1, 1), (20, 30)])
def test_whole_entries(kernels, shape):
    F, count = qx.MultiquadraticField(2), math.prod(shape)
    first, second = skewed(count), skewed(count, 1)
    blocks = (pack(first), fmpz(6), shape, None), (pack(second), fmpz(6**99), shape, None)
    rows = kernels.entries(blocks, NumberElement, F)
    assert list(map(len, rows)) == [shape[1]] * shape[0]
    expected = [
        (NumberElement, F, (fmpq(a, 6), fmpq(b, 6**99))) for a, b in zip(first, second, strict=True)
    ]
    assert [(type(a), a.field, a.raw) for row in rows for a in row] == expected
