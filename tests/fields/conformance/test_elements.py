"""What every field's elements must satisfy."""

import math
import pickle

import pytest
from hypothesis import given, settings, strategies as st

import quadext as qx
from tests.strategies import elements

few = settings(max_examples=12)


@few
@given(data=st.data())
def test_field_axioms(F, data):
    a, b, c = (data.draw(elements(F)) for _ in range(3))
    assert (a + b) + c == a + (b + c) and a + b == b + a
    assert (a * b) * c == a * (b * c) and a * b == b * a
    assert a * (b + c) == a * b + a * c
    assert a + F.zero == a == a * F.one
    assert a - b == a + -b and not a - a
    assert 3 * a == a + a + a and a**3 == a * a * a
    if a:
        assert a * (1 / a) == 1 and b / a * a == b and a**-2 * a * a == 1
    else:
        with pytest.raises(ZeroDivisionError):
            b / a


def test_each_generator_is_a_root_of_its_polynomial(F):
    assert F.degree == math.prod(step.step_degree for step in F.steps) == len(F.basis())
    for step, generator in zip(F.steps, F.gens, strict=True):
        assert sum(c * generator**k for k, c in enumerate(reversed(step.polynomial))) == 0


@few
@given(data=st.data())
def test_coordinates_text_and_pickles_round_trip(F, data):
    a = data.draw(elements(F))
    assert F.from_coordinates(a.coordinates()) == a
    assert sum(c * b for c, b in zip(a.coordinates(), F.basis(), strict=True)) == a
    for copy in F(str(a)), pickle.loads(pickle.dumps(a)), a.narrowed():
        assert copy == a and hash(copy) == hash(a)


@few
@given(data=st.data())
def test_norm_trace_and_conjugate(F, data):
    a, b = data.draw(elements(F)), data.draw(elements(F))
    assert (a * b).norm() == a.norm() * b.norm()
    assert (a + b).trace() == a.trace() + b.trace()
    assert a.norm().field == (F.base or F)
    if F.steps and F.step_degree == 2:
        assert a * a.conjugate() == a.norm() and a + a.conjugate() == a.trace()
        assert (a * b).conjugate() == a.conjugate() * b.conjugate()


@settings(max_examples=5)
@given(data=st.data())
def test_minimal_polynomial_vanishes(F, data):
    a = data.draw(elements(F))
    for over in {F.ground, F.base or F}:
        coefficients = a.minimal_polynomial(over)
        value = F.zero
        for coefficient in coefficients:
            value = value * a + coefficient
        assert value == 0 and coefficients[0] == 1
        assert (F.degree // over.degree) % (len(coefficients) - 1) == 0


@few
@given(data=st.data())
def test_square_roots(F, data):
    a = data.draw(elements(F))
    assert (a * a).is_square() and (a * a).sqrt() in (a, -a)
    if a.is_square():
        assert a.sqrt() ** 2 == a
    else:
        with pytest.raises(qx.NotASquareError):
            a.sqrt()


def test_a_field_is_hashable_picklable_and_immutable(F):
    copy = pickle.loads(pickle.dumps(F))
    assert copy == F and hash(copy) == hash(F)
    assert F.random(5) == F.random(5)
    with pytest.raises(AttributeError):
        F.degree = 1
