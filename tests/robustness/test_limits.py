"""Each limit stops its input, can be moved, and stands above real use."""

import io
import sys
from pathlib import Path

import pytest

import quadext as qx
from quadext import limits
from quadext.formats.files import read_stream
from tests.robustness.oversized import CASES, PRIMES


@pytest.mark.parametrize("case", CASES)
def test_oversized_input_names_its_limit(case):
    limit, attempt = CASES[case]
    with pytest.raises(qx.LimitError, match=rf"quadext\.limits\.{limit}\b"):
        attempt()


@pytest.mark.parametrize(
    ("limit", "text", "needed"),
    [
        ("tower_degree", "sqrt(2) + sqrt(3) + sqrt(5)", 8),
        ("root_degree", "2^(1/5)", 5),
        ("nesting_depth", "1 + ((((2))))", 4),
        ("exponent", "2^-30", 30),
        ("matrix_coordinates", "[1, 2, I]", 6),
        ("file_bytes", "1 2 3", 5),
    ],
)
def test_a_limit_can_be_moved_and_is_exact(monkeypatch, limit, text, needed):
    expected = qx.parse(text)
    monkeypatch.setattr(limits, limit, needed)
    assert qx.parse(text) == expected
    monkeypatch.setattr(limits, limit, needed - 1)
    with pytest.raises(qx.LimitError, match=limit):
        qx.parse(text)


def test_real_use_is_within_the_limits():
    assert qx.field_of("+".join(f"sqrt({p})" for p in PRIMES[:10])).degree == 1024
    assert qx.QQ("(" * 100 + "1" + ")" * 100) == 1
    assert qx.QQ("-" * 10_001 + "1") == -1
    assert qx.QQ("+".join(["1"] * 10_000)) == 10_000
    assert qx.QQ("sqrt(2^1000000)/2^499999") == 2
    assert qx.field_of("2^(1/3) + 3^(1/3) + 5^(1/3) + 7^(1/3)").degree == 81
    assert qx.GF(2**8)("x^(10^30)") == qx.GF(2**8).gen ** (10**30 % 255)


def test_a_depth_that_python_cannot_reach_is_a_limit_too(monkeypatch):
    depth = sys.getrecursionlimit()
    monkeypatch.setattr(limits, "nesting_depth", 10 * depth)
    with pytest.raises(qx.LimitError, match="setrecursionlimit"):
        qx.QQ("(" * depth + "1" + ")" * depth)


def test_a_large_file_is_refused_unread(tmp_path):
    path = tmp_path / "sparse.json"
    with path.open("wb") as file:
        file.truncate(limits.file_bytes + 1)
    with pytest.raises(qx.LimitError, match="size of the file"):
        qx.load(path)


def test_an_endless_pipe_is_cut_off(monkeypatch):
    class Endless(io.RawIOBase):
        def read(self, size):
            return b"1" * size

    monkeypatch.setattr(limits, "file_bytes", 5_000_000)
    with pytest.raises(qx.LimitError, match="file_bytes"):
        read_stream(Endless())


@pytest.mark.parametrize("limit", limits.NAMES)
def test_the_manual_states_each_limit(limit):
    manual = (Path(__file__).parents[2] / "docs/limits.md").read_text(encoding="utf-8")
    assert f"| `{limit}` | {getattr(limits, limit):,} |" in manual


@pytest.mark.parametrize("polynomial", ["*".join(["#^200"] * 30), "#^100000"])
def test_the_degree_inside_a_root_object_is_bounded(polynomial):
    with pytest.raises(qx.LimitError, match="tower_degree"):
        qx.Matrix([[f"Root[{polynomial}-#-1&,1]"]])


def test_a_root_object_may_have_long_coefficients():
    assert qx.Matrix([["Root[#^2-2^22000&,2]"]]) == qx.Matrix([[2**11000]])


def test_an_exponent_inside_an_exponent_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "exponent", 10)
    with pytest.raises(qx.LimitError, match="An exponent is 20"):
        qx.GF(7)("3^(2^20)")
