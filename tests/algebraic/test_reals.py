import math
from decimal import Context
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, strategies as st

import quadext as qx

K = qx.MultiquadraticField(2, 3)
ROOT_2, ROOT_3 = K.gens


def test_values_that_agree_to_500_digits():
    below = Fraction(math.isqrt(2 * 10**1200), 10**600)
    above = below + Fraction(1, 10**600)
    assert below < ROOT_2 < above and not below >= ROOT_2
    assert (ROOT_2 - above).sign() == -1 and abs(ROOT_2 - above) == above - ROOT_2
    nearly_integer = (1 + ROOT_2) ** 1400
    integer = nearly_integer + (1 - ROOT_2) ** 1400
    assert math.floor(nearly_integer) == integer - 1 and math.ceil(nearly_integer) == integer
    assert round(nearly_integer) == integer and int(-nearly_integer) == 1 - integer
    assert float((ROOT_2 - 1) ** 700 * (10**268)) == float(
        sympy.N((sympy.sqrt(2) - 1) ** 700 * 10**268, 40)
    )


@given(st.integers(2, 10**6), st.integers(1, 300))
def test_digits_are_correctly_rounded(radicand, digits):
    root = qx.QQ.adjoin_sqrt(radicand)(radicand).sqrt()
    assert root.evalf(digits) == Context(prec=digits).sqrt(radicand)
    assert float(root) == math.sqrt(radicand)


def test_only_real_fields_are_ordered():
    i = qx.MultiquadraticField(-1).gen
    for attempt in lambda: i < 1, i.sign, lambda: float(i):
        with pytest.raises(TypeError):
            attempt()
    assert complex(1 + i) == 1 + 1j


def test_the_embedding_follows_the_chosen_root():
    values = [float(qx.QQ.extend("t^3 - 3*t + 1", root=k).gen) for k in range(3)]
    assert values == pytest.approx([2 * math.cos(2 * math.pi * k / 9) for k in (1, 2, 4)])


@pytest.mark.parametrize("text", ["sqrt(2) + sqrt(3)/2", "sqrt(1 + I)", "2^(1/3) + sqrt(5)", "7/2"])
def test_minimal_polynomials_agree_with_sympy(text):
    expected = sympy.minimal_polynomial(sympy.sympify(text), polys=True).monic().all_coeffs()
    assert qx.field_of(text)(text).minimal_polynomial() == expected


def test_norm_and_trace_down_to_any_subfield():
    a = 1 + ROOT_2 + 2 * ROOT_3
    fixing_root_6 = 1 - ROOT_2 - 2 * ROOT_3
    L = qx.MultiquadraticField(6)
    assert a.norm(L) == a * fixing_root_6 and a.trace(L) == 2 and a.norm(L).field == L
    assert a.norm(qx.QQ) == math.prod(a.conjugates()) and a.trace(qx.QQ) == sum(a.conjugates())
    assert len(set(a.conjugates())) == 4
    with pytest.raises(qx.FieldMismatchError, match="not a subfield"):
        a.norm(qx.MultiquadraticField(5))
