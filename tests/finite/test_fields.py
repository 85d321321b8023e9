"""Building fields, and what their elements do."""

import itertools
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
import sympy

import quadext as qx
from quadext import GF, named_field

M31 = 2**31 - 1


def everything(F):
    return list(map(F.from_int, range(F.order)))


def test_each_way_to_ask_gives_one_field():
    x = sympy.Symbol("x")
    moduli = [0x11B, "0x11b", [1, 0, 0, 0, 1, 1, 0, 1, 1], x**8 + x**4 + x**3 + x + 1]
    assert {GF(2, 8, m) for m in moduli} == {GF(256, modulus=0x11B), GF(2, modulus=0x11B)}
    assert GF(2, 8, 0x11B) == named_field("aes") != GF(256) == GF(2, 8, 0x11D)
    assert GF(3, 2, "2*t^2 + 2") == GF(3).extend("t^2 + 1") == GF(9, 1, [1, 0, 1], name="t")
    assert GF(M31**6).degree == 6 and GF(7, modulus="x + 4") == GF(7)


@pytest.mark.parametrize("p", [110_017, M31, 2**127 - 1])
def test_default_moduli_beyond_the_conway_table_are_irreducible(p):
    for k in range(2, 17):
        assert GF(p, k) == GF(p, k, GF(p, k).polynomial)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((0,), qx.NotAFieldError, "0 is neither"),
        ((-8,), qx.NotAFieldError, "-8 is neither"),
        ((36,), qx.NotAFieldError, "2 divides it"),
        ((3215031751, 2), qx.NotAFieldError, "neither"),
        ((M31 * (2**61 - 1), 2, "x^2 + 1"), qx.NotAFieldError, "neither"),
        ((4, 2), qx.NotAFieldError, r"GF\(2, 4\)"),
        ((2, 8, "x^8 + 1"), qx.NotAFieldError, "root 1"),
        ((2, 4, "x^4 + x^2 + 1"), qx.NotAFieldError, r"factor x\^2 \+ x \+ 1"),
        ((3, 2, "3*x^2 + x + 1"), qx.ArgumentError, "degree 2"),
        ((3, 2, 0), qx.ArgumentError, "degree 2"),
        ((2.0,), qx.ArgumentError, "integer"),
        ((2, 0), qx.ArgumentError, "1 or more"),
        ((2, 10**100), qx.LimitError, "finite_degree"),
        ((2, 1, "x^4000 + x + 1"), qx.LimitError, "finite_degree"),
        ((2**4423 - 1,), qx.LimitError, "prime_bits"),
        ((2**127 - 1, 1000), qx.LimitError, "order_bits"),
        ((M31, 1021), qx.LimitError, "modulus="),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_fields_are_refused(arguments, error, words):
    with pytest.raises(error, match=words):
        GF(*arguments)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 16, 27])
def test_cheap_tau_gives_a_field_for_every_beta(q):
    F = GF(q)
    for beta in everything(F)[q % 2 == 0 :]:
        tau = qx.cheap_tau(F, beta)
        assert all(a * a + beta * a + tau for a in everything(F))


def test_characteristic_two_explains_the_refused_form():
    for refused in (lambda: qx.QuadraticExtension(GF(4), "x")), (lambda: qx.cheap_tau(GF(4), 0)):
        with pytest.raises(qx.NotAFieldError, match=r"characteristic 2.*beta=1"):
            refused()


def test_quadratic_towers():
    assert qx.quadratic_tower(GF(M31), 2, names="i, u") == named_field("qm31")
    assert qx.quadratic_tower(GF(8), 0) == GF(8)
    with pytest.raises(qx.LimitError):
        qx.quadratic_tower(GF(2), 10**9)
    with pytest.raises(qx.ArgumentError, match="finite field"):
        qx.quadratic_tower(qx.QQ, 1)
    with pytest.raises(qx.ArgumentError, match="2 names"):
        qx.quadratic_tower(GF(3), 2, names=["a"])


def test_a_tower_whose_top_generator_does_not_generate_it():
    F = qx.Tower(GF(2), ["a^2 + a + 1", "b^3 + b + 1"])
    a, b = F.gens
    assert (a * b * b).integers() == [0, 0, 0, 0, 0, 1] and (b**3, a * a) == (b + 1, a + 1)
    assert len({(a + b) ** k for k in range(63)}) == (a + b).multiplicative_order()


def test_integers_with_two_readings_are_refused():
    F = GF(9)
    for refused in (lambda: F(5)), (lambda: F("3")), (lambda: qx.Matrix([[1, 8]], F)):
        with pytest.raises(qx.FieldMismatchError, match=r"two readings.*from_int"):
            refused()
    assert (F(2), F(9), F(-5), 5 * F.one, F(Fraction(1, 2))) == (2, 0, 1, 2, 2)
    assert F("0x5") == F.from_int(5) == -F("-0x5") == 2 + F.gen
    for number in -1, 9:
        with pytest.raises(qx.FieldMismatchError, match="0 to 8"):
            F.from_int(number)
    with pytest.raises(qx.DivisionByZeroError):
        F(Fraction(1, 3))


@pytest.mark.parametrize("name", qx.named_fields())
def test_integers_bytes_roots_and_frobenius(name):
    F = named_field(name)
    a, p = F.random(1), F.characteristic
    assert int(a) == sum(int(c) * p**k for k, c in enumerate(a.coordinates()))
    assert F.from_int(int(a)) == a == F.from_bytes(a.to_bytes()) == F(f"{a:#x}")
    assert a.to_bytes("little") == a.to_bytes("big")[::-1]
    assert a.frobenius() == a**p and a.frobenius(3) == a ** (p**3)
    assert a.frobenius(-1).frobenius() == a == a.frobenius(F.degree * 10**30)
    for level in F.ground, F.base or F:
        b = F(level.random(2))
        assert b.sqrt() ** 2 == b if b.is_square() else b ** (F.order // 2) == -1


def test_byte_layouts():
    assert named_field("cm31")("1 + 2i").to_bytes().hex() == "0000000200000001"
    assert GF(2, 12).from_int(0xABC).to_bytes("little") == b"\xbc\x0a"
    for F, data, words in [
        (GF(2, 12), b"\x1a\xbc", "12 bits"),
        (GF(251, 2), b"\xfb\x00", "Coordinate 1"),
        (GF(251, 2), b"\x00", "2 bytes"),
        (GF(251), "a", "needs bytes"),
    ]:
        with pytest.raises(qx.QuadextError, match=words):
            F.from_bytes(data)


@pytest.mark.parametrize(
    "F", [GF(2), GF(17), GF(16), GF(27), qx.quadratic_tower(GF(3), 2)], ids=str
)
def test_squares_and_orders_by_exhaustion(F):
    roots = {}
    for a in everything(F):
        roots.setdefault(a * a, a)
    for a in everything(F):
        assert a.is_square() == (a in roots) and (a not in roots or a.sqrt() == roots[a])
    orders = [next(k for k in itertools.count(1) if a**k == 1) for a in everything(F)[1:]]
    assert [a.multiplicative_order() for a in everything(F)[1:]] == orders
    assert int(qx.primitive_element(F)) == 1 + orders.index(F.order - 1)


def test_a_hard_factorisation_is_refused_and_nothing_else_needs_it():
    F = named_field("bls12-381-fp2")
    with pytest.raises(qx.LimitError, match="factoring_bits"):
        qx.primitive_element(F)
    assert F.gen ** (4 * 10**100_000 + 1) == F.gen and F.zero ** (F.order - 1) == 0


@pytest.mark.parametrize("F", [GF(2), GF(2**127 - 1), GF(8), named_field("qm31")], ids=str)
def test_matrix_powers_by_the_characteristic_polynomial(F):
    for X in qx.Matrix.zeros(F, 2), qx.Matrix.random(F, 1, seed=2), qx.Matrix.random(F, 4, seed=1):
        expected = X
        for _ in range(70):
            expected = expected @ expected
        assert expected @ X == X ** (2**70 + 1)


def test_roots_in_text():
    assert named_field("bn254-fp2")(sympy.I + 1) == named_field("bn254-fp2")("1 + u")
    assert GF(7)("sqrt(2)") == 3 and GF(5)("2^(1/3)") == 3 and GF(8)("x^(2^300)") == GF(8).gen
    with pytest.raises(qx.NotASquareError):
        GF(7)("sqrt(3)")
    with pytest.raises(qx.UnsupportedEntryError, match="3 such roots"):
        GF(7)("6^(1/3)")


def test_batch_inverse():
    F = named_field("qm31")
    elements = [F.ground(5), F.random(1), F.base.gen, F.random(2)]
    with qx.count_operations(over=F) as ops:
        inverses = qx.batch_inverse(elements)
    assert inverses == [1 / a for a in elements] and qx.batch_inverse([]) == []
    assert (ops.scalar.inversions, ops.scalar.multiplications) == (1, 9)
    with pytest.raises(qx.DivisionByZeroError, match="Item 1"):
        qx.batch_inverse([F.one, F.zero])
    with pytest.raises(qx.ArgumentError, match="Item 0"):
        qx.batch_inverse([3])


@pytest.mark.parametrize("name", ["canright", "binius64", "qm31", "babybear4", "bn254-fp6"])
def test_isomorphisms_keep_the_structure(name):
    F = named_field(name)
    flat = GF(F.characteristic, F.degree)
    phi, a, b = qx.isomorphism(F, flat), F.random(1), F.random(2)
    assert phi(a * b + a) == phi(a) * phi(b) + phi(a) and phi(1) == 1
    assert phi.inverse() == qx.isomorphism(flat, F) and phi.inverse()(phi(a)) == a
    assert phi.matrix @ qx.Matrix(a.coordinates()) == qx.Matrix(phi(a).coordinates())
    assert phi(qx.Matrix([[a, b]])) == qx.Matrix([[phi(a), phi(b)]])
    assert pickle.loads(pickle.dumps(phi)) == phi == qx.isomorphism(F, flat, phi.images)


def test_all_isomorphisms_and_bad_ones():
    aes, tower = named_field("aes"), named_field("canright")
    found = {qx.isomorphism(aes, tower, frobenius=k).images[0] for k in range(8)}
    assert found == {a for a in everything(tower) if a**8 + a**4 + a**3 + a + 1 == 0}
    with pytest.raises(qx.FieldMismatchError, match="not a root"):
        qx.isomorphism(aes, tower, ["Y"])
    with pytest.raises(qx.FieldMismatchError, match="one order"):
        qx.isomorphism(aes, GF(16))
    with pytest.raises(qx.FieldMismatchError):
        aes.gen * GF(256).gen


def test_pickles_cross_processes_and_galois_stays_unimported():
    names = ["binius16", "goldilocks2", "bls12-381-fp6"]
    matrices = [qx.Matrix.random(named_field(name), 3, seed=1) for name in names]
    code = (
        "import pickle, sys; matrices = pickle.load(sys.stdin.buffer);"
        "results = [(X.field, X.inv(), X.det()) for X in matrices];"
        "pickle.dump((results, 'galois' in sys.modules), sys.stdout.buffer)"
    )
    output = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(matrices))
    assert pickle.loads(output) == ([(X.field, X.inv(), X.det()) for X in matrices], False)


@pytest.mark.parametrize("q", [2**5, 2**17, 11**3])
def test_threads_share_a_field_from_its_first_use(q):
    F = qx.quadratic_tower(GF(q), 1, names=["threaded"])

    def work(seed):
        X = qx.Matrix.random(F, 10, seed=seed)
        return X.rref(), X @ X, X.det().frobenius(seed)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            results = list(pool.map(work, range(8), timeout=60))
    finally:
        sys.setswitchinterval(interval)
    assert results == list(map(work, range(8)))


def test_a_matrix_power_with_a_hundred_thousand_digits():
    shift = qx.Matrix([[0, 1, 0], [0, 0, 1], [1, 1, 0]], GF(2))
    assert shift ** (7 * 10**100_000 + 2) == shift @ shift


def test_is_square_is_the_truth_with_or_without_a_call():
    for a in map(qx.GF(7), range(7)):
        assert bool(a.is_square) is a.is_square() is (int(a) in (0, 1, 2, 4))
