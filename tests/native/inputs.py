"""Operands for the kernels, skewed to the edges of words and of residues."""

import random

import numpy as np

import quadext as qx
from quadext.algebraic.kernels.modular.primes import supply_of
from quadext.algebraic.kernels.orders import order_of
from quadext.native.limbs import IntegerMatrix
from quadext.native.twins import pack

EDGES = [0, 1, 2, 3, 23, 24, 50, 51, 52, 53, 61, 62, 63, 64, 65, 127, 128, 129, 191, 192, 193, 400]

FIELDS = {
    "Q": lambda: qx.QQ,
    "gaussian": lambda: qx.MultiquadraticField(-1),
    "scaled": lambda: qx.Tower(qx.QQ, ["a^2 + a/3 - 5/4", "b^2 - a*b/2 - 7"]),
    "mixed": lambda: qx.Tower(qx.QQ, ["a^2 + 3", "b^3 - 2", "c^2 - 5"]),
    "unsplit": lambda: qx.QQ.extend("t^7 - t - 1"),
    "half split": lambda: qx.Tower(qx.QQ, ["u^2 + 2", "t^7 - u*t - 1"]),
}


def skewed(count, seed=0, lengths=EDGES):
    draw = random.Random(seed)

    def one():
        bits = draw.choice(lengths)
        return draw.choice([1, -1]) * draw.choice([2**bits, 2**bits - 1, draw.getrandbits(bits)])

    return [one() for _ in range(count)]


def uniform(count, bits, seed=0):
    draw = random.Random(seed)
    return [draw.randrange(-(2**bits), 2**bits) for _ in range(count)]


def matrix(degree, rows, columns, bits=8, seed=0):
    parts = [pack(uniform(rows * columns, bits, seed + k)) for k in range(degree)]
    return IntegerMatrix(parts, rows, columns)


def integer_matrix(rows, degree=1):
    values = [int(a) for row in rows for a in row]
    zeros = [pack([0] * len(values))] * (degree - 1)
    return IntegerMatrix([pack(values), *zeros], len(rows), len(rows[0]))


def splitting(field, count):
    """Past the few primes at which even a field with rare ones may split."""
    supply, start = supply_of(order_of(field)), 8 * (field.degree > 1)
    supply.batch(0, 1e9, start + 1)
    return supply.batch(start, 1e9, count)[0]


def primes(count):
    return splitting(qx.QQ, count).primes


def assert_same_images(found, expected, moduli):
    """Residues may differ by a multiple of the prime, and mean nothing at an unlucky one."""
    assert found[2].tolist() == expected[2].tolist()
    lucky = expected[2] == 1
    column = moduli[lucky].astype(np.int64)[:, None, None]
    for ours, theirs in zip(found[:2], expected[:2], strict=True):
        assert ours.shape == theirs.shape and ours.dtype == theirs.dtype == np.int32
        assert np.array_equal(ours[lucky] % column, theirs[lucky] % column)
        assert np.all(abs(ours[lucky]) <= column // 2 + 2)
