"""What users of Python, NumPy and SymPy write by habit gives what they expect, or raises."""

import inspect
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import CRootOf, I, Matrix, Symbol, atan, cbrt, conjugate, exp, pi, sqrt

import quadext as qx

Q = qx.Matrix
X = Q([[1, 2], [3, 4]])
ROOT = qx.MultiquadraticField(2).gen
x, r = Symbol("x"), Symbol("r", real=True)


@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda m: list(map(sympy.sympify, m))])
def test_a_mask_picks_where_it_is_true(kind):
    mask = kind([False, True])
    assert X[mask, :] == Q([[3, 4]]) and X[:, mask] == Q([[2], [4]])
    assert X[kind([False, False]), :].shape == (0, 2)
    assert X[[0, 1], :] == X


@pytest.mark.parametrize("key", [[True], [True, False, True], [True, 0], True, np.True_])
def test_a_mask_must_cover_its_side(key):
    with pytest.raises(IndexError, match="mask"):
        X[key, :]


@pytest.mark.parametrize("key", [0.0, "0", None, [[0, 1]], np.array(X) > 2, {0: 1}])
def test_what_is_no_index_is_refused(key):
    with pytest.raises(qx.ArgumentError, match="picked by"):
        X[key]


def test_in_looks_for_an_entry_or_a_row():
    assert 2 in X and Fraction(4, 2) in X and 2.0 in X and [3, 4] in X
    assert 5 not in X and ROOT not in X and [1, 3] not in X
    assert all(value in Q([["sqrt(2)"]]) for value in (ROOT, sqrt(2), "sqrt(8)/2"))
    with pytest.raises(qx.ArgumentError, match="looks for"):
        _ = X in X


def test_an_array_holds_sympys_numbers():
    Y = Q([["sqrt(2)", "1 + I", x]])
    assert np.array(Y).shape == (1, 3) and np.array(Y).tolist() == [[sqrt(2), 1 + I, x]]
    assert sympy.expand(np.vdot(Y[:, :2], Y[:, :2])) == 4
    assert np.array(Q.zeros(qx.QQ, 0, 3)).shape == (0, 3)


def test_an_array_of_machine_numbers():
    assert np.array(X, dtype=np.int64).tolist() == [[1, 2], [3, 4]]
    assert np.array(Q([["sqrt(2) + I"]]), dtype=complex)[0, 0] == 2**0.5 + 1j
    for entry, dtype in ("1/2", int), ("I", float), ("x", complex):
        with pytest.raises(qx.QuadextError):
            np.array(Q([[entry]]), dtype=dtype)


def test_an_array_keeps_the_modulus():
    array = np.array(Q([[3, 4]], qx.GF(5)))
    assert (array @ array.T).tolist() == [[qx.GF(5)(0)]]


def test_numpy_is_warned_off_the_conjugate_of_a_step():
    with pytest.warns(qx.AmbiguousInputWarning, match="complex_conjugate"):
        np.vdot([ROOT], [ROOT])
    i = qx.MultiquadraticField(-1).gen
    assert np.vdot([i], [i]) == 1
    assert ROOT.conjugate() == -ROOT


def test_sympy_typesets_matrices_and_elements():
    assert sympy.latex(X) == sympy.latex(Matrix([[1, 2], [3, 4]]))
    assert sympy.latex(X, mat_delim="(").startswith(r"\left(")
    assert sympy.latex([ROOT]) == sympy.latex([sqrt(2)])
    assert r"\begin" in sympy.latex(Q([[1, 2]], qx.GF(5)))


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        ("is_zero", X - X, X),
        ("is_rational", ROOT * ROOT, ROOT),
        ("is_real", ROOT, qx.MultiquadraticField(-1).gen),
        ("is_square", ROOT * ROOT, ROOT),
        ("is_square", qx.GF(7)(2), qx.GF(7)(3)),
    ],
)
def test_a_predicate_is_right_whether_it_is_called_or_not(name, yes, no):
    assert getattr(yes, name) and not getattr(no, name)
    assert getattr(yes, name)() is True and getattr(no, name)() is False
    assert getattr(type(yes), name)(yes) is True


def test_equality_is_by_value():
    assert X == Matrix([[1, 2], [3, 4]]) == X and Matrix([[1, 2], [3, 5]]) != X
    assert np.array([[1, 2], [3, 4]]) == X and np.eye(2) != X
    half, i = qx.QQ("1/2"), qx.MultiquadraticField(-1).gen
    assert half == 0.5 and qx.QQ("1/10") != 0.1 and ROOT != 2**0.5 and sqrt(2) == ROOT
    assert {0.5, 1j} == {half, i}


def test_an_integer_that_galois_would_read_as_digits():
    F = qx.named_field("aes")
    with pytest.warns(qx.AmbiguousInputWarning, match="from_int"):
        assert F.from_int(0x53) != 0x53
    assert F.one + F.one == 2 and F.gen != 3 and qx.GF(7)(3) == 10


def test_a_hidden_zero_is_not_called_nonzero():
    Y = Q([[4 * atan(sympy.S.Half) + 4 * atan(sympy.S.One / 3)]])
    for ask in (Y - Q([[pi]])).is_zero, lambda: Q([[pi]]) == Y:
        with pytest.raises(qx.UnsupportedEntryError, match="not proved"):
            ask()
    assert Q([[2 * pi]]) != Y


@pytest.mark.parametrize(
    "z",
    [sqrt(2) + 3 * I, sqrt(-3), sqrt(1 - sqrt(2)), sqrt(1 + I), cbrt(2), exp(2 * pi * I / 5)],
)
def test_complex_parts_of_numbers(z):
    a, near = Q([[z]])[0, 0], complex(z)
    assert complex(a.complex_conjugate()) == pytest.approx(near.conjugate())
    assert (float(a.real), float(a.imag)) == pytest.approx((near.real, near.imag))
    assert a.real + I * a.imag == a and a.complex_conjugate().complex_conjugate() == a


def test_a_conjugate_may_leave_the_field():
    c = [CRootOf(x**3 - x - 1, k) for k in range(3)]
    assert Q([[c[1]]]).H.to_sympy() == Matrix([[c[2]]])
    assert Q([[ROOT]]).H.field == ROOT.field


def test_complex_parts_of_matrices():
    Y = Q([[1 + I * r, x], [sqrt(2), exp(I * r)]])
    assert Y.H.to_sympy() == Matrix([[1 - I * r, sqrt(2)], [conjugate(x), exp(-I * r)]])
    assert Y.real + I * Y.imag == Y == Y.H.H and (Y @ Y.H).H == Y @ Y.H
    assert Y.imag[0, 0] == r


def test_a_finite_field_has_no_complex_conjugation():
    Y = Q.identity(qx.GF(9), 2)
    for ask in Y.complex_conjugate, lambda: Y.H, lambda: Y[0, 0].real, lambda: Y.imag:
        with pytest.raises(qx.FieldMismatchError, match="frobenius"):
            ask()


def test_real_numbers_are_ordered_in_any_field():
    K = qx.MultiquadraticField(-1, 2)
    assert K("sqrt(2)") < qx.MultiquadraticField(3).gen < 2
    with pytest.raises(qx.FieldMismatchError, match="real number"):
        _ = K("I") < K("1 + I")


@pytest.mark.parametrize(
    "ask",
    [lambda: ROOT.evalf(10**12), lambda: ROOT.enclosure(2**40), lambda: round(ROOT, -(10**12))],
)
def test_a_precision_is_checked_before_flint_sees_it(ask):
    with pytest.raises(qx.LimitError, match="precision_bits"):
        ask()


@pytest.mark.parametrize("call", [qx.det, qx.inv, qx.rank])
def test_a_method_is_for_the_blocks_that_have_it(call):
    D = sympy.diag(sqrt(2), sqrt(3), sqrt(x), sqrt(x + 1))
    assert call(D, method="bareiss") == call(D, method="modular") == call(D)
    with pytest.raises(qx.ArgumentError, match="must be one of"):
        call(D, method="magic")


def test_a_finite_field_has_no_complex_parts_and_hasattr_says_so():
    a = qx.GF(4).gen
    assert not any(hasattr(x, name) for x in (a, qx.Matrix([[a]])) for name in ("real", "imag"))
    assert dict(inspect.getmembers(a))["field"] == a.field
    with pytest.raises(qx.FieldMismatchError, match="no complex conjugation"):
        _ = a.real
