"""An inverse's entries are in lowest terms, though most of the denominator is never tried."""

import random
from fractions import Fraction

import pytest

import quadext as qx
from quadext.algebraic.kernels import integral, lowest_terms
from quadext.native import kernels
from tests.catalogue.algebraic import FIELDS


@pytest.fixture(autouse=True)
def always(monkeypatch):
    monkeypatch.setattr(lowest_terms, "_FROM_BITS", 0)
    monkeypatch.setattr(lowest_terms, "_FROM_SIDE", 0)
    monkeypatch.setattr(integral, "_may_shorten", lambda *_: False)


def spared(Y):
    """Whether some factor was ruled out. Each claim is held against plain gcds."""
    for numerators, denominator, _, suspect in Y.raw.blocks:
        for a in kernels.unpack(numerators):
            assert not a or a.gcd(denominator) == a.gcd(suspect or denominator)
    assert all(c.p.gcd(c.q) == 1 for row in Y.tolist() for a in row for c in a.values)
    return any(block.suspect not in (None, block.denominator) for block in Y.raw.blocks)


@pytest.mark.parametrize("name", FIELDS)
def test_tiny_entries_whose_determinants_have_many_small_primes(name):
    F, draw, count = FIELDS[name](), random.Random(1), 0
    for trial in range(120):
        n, below = draw.randint(2, 4), [1] if trial % 3 else [1, 1, 5, 7]
        parts = [
            [
                [Fraction(draw.randint(-4, 4), draw.choice(below)) for _ in range(n)]
                for _ in range(n)
            ]
            for _ in range(F.degree)
        ]
        X = qx.Matrix.from_coordinates(F, parts)
        if X.det():
            Y = X.inv(draw.choice(["modular", "regular"]))
            count += spared(Y)
            spared(Y.T[1:, ::-1])
    assert count >= 10


@pytest.mark.parametrize("factor", ["7", "3 + 2*I", "(2 + I)^2", "1009*(2 + I)"])
def test_a_determinant_with_a_rational_or_a_repeated_factor(factor):
    """Modulo 7, which stays prime, the coordinates of the adjugate are not of rank 1."""
    F = qx.MultiquadraticField(-1)
    middle = qx.Matrix(
        [[factor if i == j == 2 else int(i == j) for j in range(5)] for i in range(5)], F
    )
    for seed in range(30):
        left, right = (qx.Matrix.random(F, 5, seed=2 * seed + k) for k in (0, 1))
        spared((left @ middle @ right).inv("modular"))
        spared((left @ middle @ right @ middle @ left).inv("modular"))
