import re

import numpy as np
import pytest
import sympy as sp

import quadext as qx
from quadext.textbook import products
from tests.catalogue import FIELDS

K = qx.MultiquadraticField(2, 3, 5)
X8 = qx.Matrix.random(K, 2, seed=1)
SMALL = [[1, "sqrt(2)"], ["sqrt(3)", 2]]


def values(worked):
    return {step.name: step.value.to_sympy() for step in worked.steps}


def same(M, N):
    return (M - N).applyfunc(lambda entry: sp.radsimp(sp.expand(entry))).expand().is_zero_matrix


def test_each_step_of_an_inverse_agrees_with_sympy():
    A, B = sp.Matrix([[1, sp.sqrt(2)], [0, 2]]), sp.Matrix([[0, 0], [1, 0]])
    found = values(qx.explain(A + sp.sqrt(3) * B))
    N = A - 3 * B * A.inv() * B
    wanted = {"A⁻¹": A.inv(), "W": A.inv() * B, "N": N, "S": N.inv(), "T": A.inv() * B * N.inv()}
    wanted["X⁻¹"] = (A + sp.sqrt(3) * B).inv()
    assert list(found) == list(wanted)
    assert all(same(found[name], wanted[name]) for name in wanted)


def test_each_step_of_a_product_agrees_with_sympy():
    A, B, C, D = (sp.randMatrix(2, 2, seed=seed) for seed in range(4))
    X, Y = A + sp.I * B, C + sp.I * D
    found = values(qx.explain(X, Y))
    assert found == {"M1": (A - B) * (C + D), "M2": A * D, "M3": B * C, "XY": (X * Y).expand()}


def test_the_running_count():
    counts = [(s.counts.multiplications, s.counts.inversions) for s in qx.explain(X8).steps]
    assert counts == [(15, 4), (24, 4), (33, 4), (48, 8), (57, 8), (57, 8)]
    assert qx.explain(X8, over=K.base).counts.multiplications == 3


@pytest.mark.parametrize("label", FIELDS)
def test_results_and_counts_are_those_of_the_algorithm_over_every_field(label):
    F = FIELDS[label]()
    if F.degree > 16:
        pytest.skip("The smaller fields of its kind take the same paths.")
    X = qx.Matrix.random(F, 2 if F.degree < 3 or F.order else 1, seed=3)
    with qx.count_operations() as ops:
        try:
            inverse = X.inv()
        except qx.SingularMatrixError:
            inverse = None
    worked = qx.explain(X, depth=2)
    assert worked.result == inverse
    assert repr(worked.counts) == repr(ops)
    product = qx.explain(X, X.T, depth=2)
    assert product.result == X @ X.T
    for explanation in worked, product:
        assert "Cost." in str(explanation)
        assert explanation.markdown().isascii()


def test_the_steps_come_from_the_real_algorithm(monkeypatch):
    def transposing(k, log, X, Y):
        return log("Q", "X", X.transposed())

    monkeypatch.setattr(products, "karatsuba", transposing)
    X = qx.Matrix.random(qx.QQ.extend("a^3 - 2"), 2, seed=1)
    assert [(step.name, step.value) for step in qx.explain(X, X).steps] == [("Q", X.T)]


def test_depth_chooses_how_far_down():
    texts = [str(qx.explain(X8, depth=depth)) for depth in (0, 1, 2, 3, 99, None)]
    assert [text.count("Split.") for text in texts] == [0, 1, 6, 25, 25, 25]
    assert "Step 1.4.6." in texts[3] and "Step 1.4.6." not in texts[2]
    assert all("57 multiplications, 8 inversions" in text for text in texts)


def test_a_fallback_says_why():
    worked = qx.explain([[1, 0], [0, "I"]])
    assert [(f.name, f.part.rank()) for f in worked.fallbacks] == [("A", 1), ("B", 1)]
    assert "A is singular (rank 1 of 2), so start from B." in str(worked)
    assert "Invert Z = zX = A′ + ξB′ instead, with z = 1 + i." in str(worked)
    assert [step.name for step in worked.steps][-2:] == ["Z⁻¹", "X⁻¹"]
    assert worked.result == qx.Matrix([[1, 0], [0, "-I"]])
    assert "A is zero, so start from B." in str(qx.explain([["I"]]))


def test_an_invertible_part_is_never_called_singular():
    F = qx.MultiquadraticField(2, 3)
    worked = qx.explain(qx.Matrix([[1, "sqrt(3)"], ["sqrt(3)", "sqrt(2)"]], F), depth=2)
    assert worked.fallbacks[0].part.det() != 0
    assert "A is invertible, but only by a fallback of its own" in str(worked)
    assert "Step 1.1: stop." in str(worked)


def test_a_fallback_below_the_depth_is_still_told():
    X = qx.Matrix([["sqrt(2)"]], qx.MultiquadraticField(2, 3))
    worked = qx.explain(X)
    assert not worked.fallbacks and worked.counts.fallbacks == 2
    assert str(worked).count("This took 1 fallback further down") == 2
    assert len(qx.explain(X, depth=2).fallbacks) == 2


@pytest.mark.parametrize("prime", [2, 3])
def test_the_story_adds_up_where_fallbacks_are_common(prime):
    F, seen = qx.quadratic_tower(qx.GF(prime), 2), set()
    for seed in range(30):
        X = qx.Matrix.random(F, 1 + seed % 3, seed=seed)
        worked = qx.explain(X, depth=None)
        text = str(worked)
        running = [tuple(map(int, c)) for c in re.findall(r"count: (\d+) \w+, (\d+)", text)]
        assert running == sorted(running)
        assert text.count(": fallback.") == worked.counts.fallbacks
        assert (worked.result is None) == (X.det() == 0) == ("No inverse." in text)
        seen |= set(re.findall(r"is zero|is singular|is invertible|: stop", text))
    assert len(seen) == 4


def test_the_last_resort_over_a_small_field():
    F4 = qx.QuadraticExtension(qx.GF(2), 1, beta=1, name="w")
    X = qx.Matrix([[1, 0, 0], [0, "w", 0], [0, 0, "1 + w"]], F4)
    worked = qx.explain(X)
    assert [step.name for step in worked.steps] == ["R", "R⁻¹", "X⁻¹"]
    assert worked.result @ X == qx.Matrix.identity(F4, 3)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([[1, "I"], ["I", -1]], "N is zero"),
        ([[1, "I"], [0, 0]], "R is singular (rank 2 of 4)"),
        ([[1, 2], [2, 4]], "nothing to split"),
    ],
)
def test_a_singular_matrix_is_explained(rows, reason):
    worked = qx.explain(rows)
    assert worked.result is None
    assert reason in str(worked) and "its rank is 1, not 2" in str(worked)


@pytest.mark.parametrize(
    "X", [SMALL, "{{1, Sqrt[2]}, {Sqrt[3], 2}}", sp.Matrix(SMALL), np.array([[1, 2], [3, 4]]), []]
)
def test_it_takes_what_inv_takes(X):
    worked = qx.explain(X)
    assert worked.result == qx.Matrix(X).inv()
    assert str(worked).startswith("The inverse of a")


def test_an_open_counter_sees_the_work_but_not_the_telling():
    with qx.count_operations() as ops:
        str(qx.explain(X8))
    assert (ops.multiplications, ops.inversions, ops.scalar.multiplications) == (57, 8, 0)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ([[[1, 2]]], {}, qx.ShapeError, "square"),
        ([[[1, 2]], [[1, 2]]], {}, qx.ShapeError, "needs 2 rows"),
        ([SMALL], {"depth": -1}, qx.ArgumentError, "depth"),
        ([SMALL], {"depth": "all"}, qx.ArgumentError, "depth"),
        ([SMALL, 2], {}, qx.ArgumentError, "depth=2"),
        ([SMALL], {"over": qx.MultiquadraticField(7)}, qx.ArgumentError, "field of the tower"),
        ([[[0.5]]], {}, qx.UnsupportedEntryError, "floating-point"),
    ],
)
def test_bad_input(arguments, options, error, words):
    with pytest.raises(error, match=words):
        qx.explain(*arguments, **options)
