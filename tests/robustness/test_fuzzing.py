"""What the fuzzers found, and their seeds, which keep the targets in working order."""

import pytest

import quadext as qx
from fuzz import entries, loader, parser
from quadext.storage import loads
from tests.storage.fixtures import FOLDER


@pytest.mark.parametrize("target", [parser, entries, loader])
def test_the_seeds_pass(target):
    assert target.SEEDS
    for seed in target.SEEDS:
        target.check(seed)


def test_points_that_group_thousands_between_spaces():
    assert qx.parse("3.233.233 1").tolist() == [[3_233_233, 1]]


@pytest.mark.parametrize("text", ["| |", "[,1]\n[1,] "])
def test_a_frame_round_nothing(text):
    with pytest.raises(qx.ParseError, match="no matrix"):
        qx.parse(text, empty=0)


@pytest.mark.parametrize("side", ['["1 0", "2 1"]', '["2 0", "1 1"]'])
def test_a_coefficient_that_is_zero_in_the_characteristic(side):
    text = (FOLDER / "function_tower.json").read_text()
    with pytest.raises(qx.ParseError, match=r"entries\[0\]\[0\]\[1\]"):
        loads(text.replace('["1 0", "1 1"]', side))


def test_a_root_of_a_root_of_e_is_read_back():
    entry = qx.Matrix([["sqrt(sqrt(E))"]])[0, 0]
    assert entry.field(str(entry)) == entry


@pytest.mark.parametrize("coefficient", [-1, 2**64 + 1])
def test_a_coefficient_outside_a_machine_word(coefficient):
    text = (FOLDER / "function_tower.json").read_text()
    assert loads(text.replace('["1 0", "1 1"]', f'["{coefficient} 0", "1 1"]')) == loads(text)


def test_a_known_function_with_the_wrong_number_of_arguments():
    saved = (FOLDER / "angle.json").read_text().replace('"arguments": ["x"]', '"arguments": []')
    with pytest.raises(qx.ParseError, match="exp takes 1 argument, not 0"):
        loads(saved)
    for text in 'Function("exp")()', '"exp"[]', r"\exp(1, 2)":
        with pytest.raises(qx.ParseError, match="exp takes 1 argument"):
            qx.Matrix([[text]])


@pytest.mark.parametrize("root", ["Root[5 &, 1]", "polrootsreal(5)[1]"])
def test_a_root_of_a_polynomial_without_its_unknown(root):
    with pytest.raises(qx.ParseError, match="not constant"):
        qx.parse(f"{{{{{root}}}}}")
