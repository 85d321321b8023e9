"""Discrete logarithms, against a plain search and against PARI."""

import math
import random

import pytest
from flint import fmpz

import quadext as qx
from quadext import limits


@pytest.mark.parametrize("order", [2, 3, 4, 17, 27, 49, 64, 73])
def test_every_pair_in_a_small_field(order):
    F = qx.GF(order)
    units = [F.from_int(n) for n in range(1, order)]
    for base in units:
        least = {base**k: k for k in reversed(range(order))}
        for a in units:
            if a in least:
                assert a.log(base) == least[a]
            else:
                with pytest.raises(qx.ArgumentError, match="is not a power of"):
                    a.log(base)
    assert all(qx.primitive_element(F) ** qx.discrete_log(a) == a for a in units)


@pytest.mark.parametrize(
    "name", ["m31", "babybear", "goldilocks", "cm31", "binius64", "aes", "bls12-381-fr"]
)
def test_named_fields_with_a_smooth_group(name):
    F = qx.named_field(name)
    exponent = random.Random(name).randrange(F.order - 1)
    assert (qx.primitive_element(F) ** exponent).log() == exponent


@pytest.mark.parametrize("p", [1009, 65537, 2**31 - 1, 2**61 - 1, 10**12 + 39])
def test_pari_agrees(p):
    pari = pytest.importorskip("cypari").pari
    F, root = qx.GF(p), pari(p).znprimroot()
    for n in 2, 3, p - 1, p // 3:
        assert F(n).log(int(root)) == int(pari.znlog(n, root))


@pytest.mark.parametrize("name", ["bn254-fr", "bls12-381-fp12"])
def test_only_the_order_of_the_base_has_to_be_smooth(name):
    F = qx.named_field(name)
    order = {"bn254-fr": 2**28, "bls12-381-fp12": 2**4 * 3**3}[name]
    base = F.random(1) ** ((F.order - 1) // order)
    exponent = 123456789 % base.multiplicative_order() if F.degree == 1 else 5
    assert (base**exponent).log(base) == exponent
    for other in None, F.random(1):
        with pytest.raises(qx.LimitError, match="logarithm_bits"):
            F.random(2).log(other)


def test_a_long_prime_whose_group_is_smooth():
    draw = random.Random(1)
    small = [n for _ in range(900) if fmpz(n := draw.getrandbits(26)).is_prime()]
    candidates = (2 * math.prod(draw.choices(small, k=25)) + 1 for _ in range(10**5))
    F = qx.GF(next(p for p in candidates if fmpz(p).is_probable_prime()))
    assert F.order.bit_length() > 550 and F(3) ** (F(3) ** 10**150).log(3) == F(3) ** 10**150


def test_the_limit_can_be_moved(monkeypatch):
    F = qx.GF(2039)  # 2·1019 + 1
    monkeypatch.setattr(limits, "logarithm_bits", 9)
    assert F(-1).log(-1) == 1
    with pytest.raises(qx.LimitError, match="a prime of the order is 10"):
        F(16).log(4)
    monkeypatch.setattr(limits, "logarithm_bits", 10)
    assert F(16).log(4) == 2


def test_operands():
    F = qx.named_field("qm31")
    i = F.base.gen
    assert F(-1).log(i) == F.ground(-1).log(F(i)) == F(-1).log("i") == 2
    for a, base in (F.zero, 2), (F.one, 0), (F.zero, None):
        with pytest.raises(qx.DivisionByZeroError, match="Zero has no logarithm"):
            a.log(base)
    with pytest.raises(qx.FieldMismatchError, match="two readings"):
        qx.GF(256).one.log(3)
    with pytest.raises(qx.FieldMismatchError):
        F.one.log(qx.GF(5)(2))
    with pytest.raises(qx.ArgumentError, match="finite field"):
        qx.discrete_log(qx.QQ(8), 2)
