import math
import pickle
from fractions import Fraction
from itertools import product

import pytest

import quadext as qx


def test_dependent_radicands_add_no_step():
    assert qx.MultiquadraticField(2, 3, 6).degree == 4
    assert qx.MultiquadraticField(6, 10, 15, 4, "1/6", -1, -24).degree == 8


def test_long_radicands_need_no_factoring():
    p, q, r = 10**99 + 289, 10**100 + 267, 10**101 + 3
    K = qx.MultiquadraticField(p * q, q * r, p * r, p * q * r * r)
    assert K.degree == 4 and K(p * r).sqrt() ** 2 == p * r and not K(p).is_square()


@pytest.mark.parametrize(
    ("build", "square"),
    [
        (lambda: qx.QuadraticExtension(qx.MultiquadraticField(2, 3), -6), 6),
        (lambda: qx.QuadraticExtension(qx.QQ, "-9/4"), Fraction(9, 4)),
        (lambda: qx.RootTower(-4, 2), "2*I"),
    ],
)
def test_a_reducible_polynomial_gives_its_root(build, square):
    with pytest.raises(qx.NotAFieldError, match="has the root") as caught:
        build()
    root = caught.value.root
    assert root * root == root.field(square)


def test_a_reducible_polynomial_without_a_root():
    with pytest.raises(qx.NotAFieldError, match="has the factor"):
        qx.MultiquadraticField(2).extend("t^4 + 1")


def test_fields_built_alike_are_equal():
    K = qx.MultiquadraticField(2, 3)
    again = qx.QuadraticExtension(qx.QQ.adjoin_sqrt(2), -3)
    assert K == again == pickle.loads(pickle.dumps(K)) and hash(K) == hash(again)
    assert qx.MultiquadraticField(3, 2) != K
    with pytest.raises(AttributeError):
        K.degree = 2


def test_subfields_mix_freely():
    K, L = qx.MultiquadraticField(2, 3), qx.MultiquadraticField(6)
    assert (L.gen * K.gens[0]).field == K and L.gen == K.gens[0] * K.gens[1]
    assert hash(L.gen) == hash(K(L.gen)) and hash(K("3/4")) == hash(Fraction(3, 4))
    X, Y = qx.Matrix.random(L, 2, seed=1), qx.Matrix.random(K, 2, seed=2)
    assert qx.Matrix(X, K) @ Y == X @ Y
    assert (L.gen + qx.MultiquadraticField(5).gen).field == qx.MultiquadraticField(6, 5)


def test_coordinates_run_lowest_step_first():
    K = qx.MultiquadraticField(2, 3)
    assert K("1 + 2*sqrt(2) + 3*sqrt(3) + 4*sqrt(6)").coordinates() == [1, 2, 3, 4]


def test_square_roots():
    K = qx.MultiquadraticField(2, -1)
    assert K("I").sqrt() == K("(1 + I)/sqrt(2)")
    with pytest.raises(qx.NotASquareError, match="adjoin_sqrt"):
        K(3).sqrt()


def test_a_constant_function_is_a_number():
    F = qx.FunctionField(qx.QQ, "t")
    assert qx.QQ(F("(3*t + 3)/(2*t + 2)")) == Fraction(3, 2) and F("t") not in qx.QQ


@pytest.mark.parametrize(
    ("radicand", "index"),
    [*product(["I", "-I"], [2, 4]), *product(["3*I", "I/5", "1 + 2*I", "-3", "-1/3"], [2, 3, 4])],
)
def test_roots_of_complex_numbers_print_as_what_they_are(radicand, index):
    K = qx.QQ.adjoin_sqrt(-1)
    steps = (K.extend([1, *[0] * (index - 1), -K(radicand)], root=k) for k in range(index))
    for F in steps:
        for b in F.basis():
            assert F(str(b)) == b and complex(b.to_sympy()) == pytest.approx(complex(b))


def test_a_root_of_i_is_not_printed_as_i():
    F = qx.RootTower(-1, 3)
    assert [str(b) for b in F.basis()[:4]] == ["1", "i", "√i", "√i·i"]
    assert [qx.Matrix([[str(b)]])[0, 0] for b in F.basis()] == F.basis()
    L = qx.field_of("atan(x)", field=F.base)
    assert qx.rank([[L.gens[1] - L.gens[0], 0], [0, L("atan(x)") * (L.gens[1] - L.gens[0])]]) == 2


@pytest.mark.parametrize("rounding", [math.floor, math.ceil, round])
def test_rounding_names_the_number_that_is_not_real(rounding):
    with pytest.raises(qx.FieldMismatchError, match="real number, and i is not one"):
        rounding(qx.MultiquadraticField(-1).gen)
