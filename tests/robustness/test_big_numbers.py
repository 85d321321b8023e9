"""Numbers of 100,000 digits, while Python's own limit on int and str stays where it is."""

import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from flint import fmpz

import quadext as qx
from quadext.cli import main
from quadext.expressions.printing import STYLES

BIG = 7**118_400
DIGITS = str(fmpz(BIG))


@pytest.fixture(autouse=True)
def pythons_limit_is_in_force(monkeypatch):
    assert len(DIGITS) > 100_000 > sys.get_int_max_str_digits() > 0
    monkeypatch.delattr(sys, "set_int_max_str_digits")


def matrices():
    K = qx.MultiquadraticField(2)
    t = qx.FunctionField(qx.QQ, "t")("t")
    return {
        "rational": qx.Matrix([[Fraction(BIG, 3), Fraction(-1, BIG)]]),
        "quadratic": qx.Matrix([[BIG * K.gen + 1, K.gen / BIG]]),
        "radicand": qx.Matrix([[qx.MultiquadraticField(BIG + 2).gen]]),
        "symbolic": qx.Matrix([[(BIG * t + 1) / (t + 2)]]),
    }


@pytest.fixture(scope="module", params=["rational", "quadratic", "radicand", "symbolic"])
def X(request):
    return matrices()[request.param]


@pytest.mark.parametrize("style", STYLES)
def test_print_and_parse(X, style):
    assert qx.parse(X.to_text(style), X.field) == X


def test_short_forms_are_short(X):
    for shown in X, X[0, 0], X.field:
        assert len(repr(shown)) < 1000 and len(shown._repr_latex_()) < 1000


def test_save_pickle_and_hash(X, tmp_path):
    qx.save(X, tmp_path / "big.json")
    assert {qx.load(tmp_path / "big.json"), pickle.loads(pickle.dumps(X))} == {X}


def test_every_way_in_and_out():
    for value in BIG, DIGITS, hex(BIG), f"{DIGITS}.0", Decimal(DIGITS), sympy.Integer(BIG):
        entry = qx.Matrix([[value]])[0, 0]
        assert int(entry) == entry.as_fraction() == BIG and str(entry) == DIGITS
    M = sympy.Matrix([[1, BIG * sympy.sqrt(2)], [0, 1]])
    assert qx.inv(M)[0, 1] == -BIG * sympy.sqrt(2)
    assert qx.GF(5)(DIGITS) == BIG % 5


def test_the_command(tmp_path, capsys):
    (tmp_path / "big.csv").write_text(f"{DIGITS},1\n0,-1\n")
    assert main(["det", str(tmp_path / "big.csv")]) == 0
    assert capsys.readouterr().out == f"-{DIGITS}\n"


K = qx.MultiquadraticField(2)
MISTAKES = {
    "reducible": lambda: qx.QuadraticExtension(qx.QQ, -BIG),
    "not a square": lambda: K(BIG * 3).sqrt(),
    "not in the field": lambda: qx.QQ(BIG * K.gen),
    "zero divisor": lambda: K(f"1/({DIGITS} - {DIGITS})"),
    "exponent": lambda: K(f"2^{DIGITS}"),
    "index": lambda: K(f"2^(1/{DIGITS})"),
    "fractional power": lambda: K.gen ** Fraction(1, BIG),
    "fractional matrix power": lambda: qx.Matrix([[1]]) ** Fraction(1, BIG),
    "order": lambda: qx.GF(BIG),
    "digits": lambda: qx.GF(4).from_int(BIG),
    "denominator": lambda: qx.GF(7)(Fraction(1, BIG)),
    "size": lambda: qx.Matrix.zeros(K, BIG),
    "negative size": lambda: qx.Matrix.zeros(K, -BIG),
    "height": lambda: qx.RootTower(2, BIG),
    "root": lambda: qx.QQ.extend("a^3 - 2", root=BIG),
    "field": lambda: qx.Matrix([[1]], BIG),
    "method": lambda: qx.Matrix([[1]]).inv(BIG),
    "style": lambda: qx.Matrix([[1]]).to_text(BIG),
    "option": lambda: qx.parse("1", header=BIG),
    "mark": lambda: qx.parse("1", decimal=BIG),
    "path": lambda: qx.load(BIG),
    "declared size": lambda: qx.parse(f"zeros({DIGITS})"),
    "unsupported": lambda: qx.Matrix([[sympy.Eq(sympy.Symbol("x"), BIG)]]),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_an_error_about_a_big_number_is_ours_and_is_short(mistake):
    with pytest.raises(qx.QuadextError) as caught:
        MISTAKES[mistake]()
    assert len(str(caught.value)) < 1000
