"""No argument ends the process or shows an internal traceback."""

import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings, strategies as st

import quadext as qx
from quadext import limits
from tests.robustness import bad_arguments

HUGE = 10**12
NEEDS = {"numeric": "scipy", "plot": "matplotlib"}


@pytest.mark.parametrize("group", bad_arguments.GROUPS)
def test_every_wrong_argument_gets_one_of_our_errors(group, tmp_path):
    pytest.importorskip(NEEDS.get(group, "quadext"))
    root = str(Path(qx.__file__).parents[1])
    done = subprocess.run(
        [sys.executable, bad_arguments.__file__, group],
        capture_output=True,
        encoding="utf-8",
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": root, "PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1"},
        timeout=600,
    )
    lines = done.stdout.splitlines()
    assert done.returncode == 0, (lines[-3:], done.stderr)
    assert len(lines) > 100
    assert [line for line in lines if line.startswith("FAILED")] == []


def test_an_unknown_keyword_names_the_valid_ones():
    with pytest.raises(qx.ArgumentError, match=r"det has no .*mean 'field'.*method, field, form"):
        qx.det([[1]], feild=qx.QQ)
    with pytest.raises(qx.ArgumentError, match="given as field="):
        qx.det([[1]], qx.GF(5))


@pytest.mark.parametrize("field", [qx.QQ, qx.GF(9), qx.FunctionField(qx.QQ, "t")], ids=str)
@pytest.mark.parametrize(
    "name",
    "inv inv_den adjugate det rank rref nullspace charpoly matmul solve solve_general".split(),
)
def test_each_operation_lists_methods_that_it_takes(field, name):
    X = qx.Matrix([[2, 1], [1, 1]], field)
    operands = [X] * (name in ("matmul", "solve", "solve_general"))
    first, *others = (getattr(X, name)(*operands, method=method) for method in X.methods(name))
    assert others
    assert all(other == first for other in others)


@pytest.mark.parametrize("name", ["transpose", "__class__", "completed", None])
def test_methods_of_an_unknown_operation(name):
    with pytest.raises(qx.ArgumentError, match="'adjugate', 'solve'"):
        qx.Matrix([[1]]).methods(name)


def entry(text):
    """The first of a row, so that the others can enlarge its field."""
    return qx.parse(f"[[{text}]]")[0, 0]


GROWING_ELEMENTS = ["2", "1/2", "1 + sqrt(2)", "(3 + 4*I)/5", "2^(1/3)", "2, x", "1 + I, x", "x"]
GROWING_ELEMENTS += ["x + 1", "sqrt(x)", "1/sin(x)"]
GROWING_MATRICES = [
    "[[1, 1], [1, 0]]",
    "[[1/2, 1/2], [1/3, 2/3]]",
    "[[3/5, -4/5], [4/5, 3/5]]",
    "[[1, sqrt(2)], [I, 1]]",
    "[[2, x], [0, 1]]",
    "[[x, 0], [0, 1]]",
    "[[a, b], [c, d]]",
    "[[cos(t), -sin(t)], [sin(t), cos(t)]]",
]


@pytest.mark.parametrize("exponent", [HUGE, -HUGE, 10**400], ids=["10^12", "-10^12", "10^400"])
@pytest.mark.parametrize("text", GROWING_ELEMENTS + GROWING_MATRICES)
def test_a_power_too_large_to_hold_is_refused(text, exponent):
    base = qx.parse(text) if text in GROWING_MATRICES else entry(text)
    with pytest.raises(qx.LimitError, match="power"):
        base**exponent
    with pytest.raises(qx.LimitError, match="power"), qx.count_operations():
        base**exponent


def test_degrees_grow_over_a_finite_ground_too():
    F = qx.FunctionField(qx.GF(5), "t")
    with pytest.raises(qx.LimitError, match="degree of the power"):
        qx.Matrix([["t", 1], [1, 0]], F) ** HUGE
    X = qx.Matrix([[1, "t"], [0, 2]], F)
    assert X ** (HUGE + 1) == X


@pytest.mark.parametrize(
    ("text", "order"),
    [("-1", 2), ("(1 + I)/sqrt(2)", 8), ("exp(2*pi*I/7)", 7), ("I, x", 4), ("-1, x", 2)],
)
def test_a_root_of_unity_takes_any_exponent(text, order):
    a = entry(text)
    for exponent in HUGE + 1, -HUGE - 3, 10**100 + 5:
        assert a**exponent == a ** (exponent % order)


@pytest.mark.parametrize("corner", ["1", "sqrt(2)/7", "10^500", "x", "sqrt(x)/(y + 1)"])
def test_a_unipotent_matrix_takes_any_exponent(corner):
    N = qx.parse(f"[[0, {corner}, 1/3], [0, 0, {corner}], [0, 0, 0]]")
    one = qx.Matrix.identity(N.field, 3)
    for n in HUGE, -HUGE:
        assert (one + N) ** n == one + n * N + n * (n - 1) // 2 * N * N
    assert (N**HUGE).is_zero()


@settings(max_examples=20)
@given(st.permutations(range(5)), st.integers(0, 99), st.integers(0, 2000))
def test_finite_order_is_allowed_in_any_basis(images, seed, digits):
    P = qx.Matrix([[int(j == k) for j in range(5)] for k in images])
    S = qx.Matrix.random(qx.QQ, 5, seed=seed) + Fraction(7**digits + 500, 3) * P
    X = S @ P @ S.inv()
    assert S @ P**7 @ S.inv() == X ** (60 * HUGE + 7)


def test_a_finite_field_takes_any_exponent():
    F = qx.GF(3, 5)
    assert F.gen ** (242 * HUGE + 1) == F.gen
    assert qx.Matrix([[F.gen, 0], [1, 1]]) ** (242 * HUGE) == qx.Matrix.identity(F, 2)


def test_the_limit_on_powers_follows_the_size_of_the_result(monkeypatch):
    X = qx.Matrix([[1, 1], [1, 0]])
    expected = X**100_000
    size = sum(int(a).bit_length() for row in expected for a in row)
    monkeypatch.setattr(limits, "power_bits", size + size // 10)
    assert expected == X**100_000
    monkeypatch.setattr(limits, "power_bits", size - size // 10)
    with pytest.raises(qx.LimitError, match="power_bits higher"):
        X**100_000


def test_no_setting_lets_a_size_end_the_process(monkeypatch):
    for name in limits.NAMES:
        monkeypatch.setattr(limits, name, float("inf"))
    a = entry("1 + sqrt(2)")
    for attempt in a.evalf, a.enclosure, a.__round__, a.__pow__:
        with pytest.raises(qx.LimitError, match="FLINT can take"):
            attempt(HUGE)
