"""The MDS test against every determinant, and systematic forms."""

import random
from itertools import combinations

import pytest
import sympy

import quadext as qx
from quadext import limits
from quadext.linalg.codes import singular_minor_within


def singular_minors(X):
    """The smallest ones."""
    for size in range(1, min(X.shape) + 1):
        choices = [list(combinations(range(length), size)) for length in X.shape]
        if found := [
            (r, c) for r in choices[0] for c in choices[1] if not X[r, c].det("elimination")
        ]:
            return found
    return []


@pytest.mark.parametrize(
    ("order", "shape", "sizes"),
    [
        (2, (2, 2), {1, 2}),
        (16, (3, 3), {0, 2}),
        (31, (3, 5), {0, 2, 3}),
        (81, (4, 4), {0, 2, 3}),
        (256, (5, 5), {0, 2, 3, 4}),
        (257, (6, 4), {0, 2, 3, 4}),
    ],
)
def test_the_first_smallest_minor_is_named(order, shape, sizes):
    F, draw, seen = qx.GF(order), random.Random(1), set()
    for trial in range(40):
        X = qx.Matrix.random(F, *shape, seed=draw)
        X = qx.Matrix([[a or F.one for a in row] for row in X]) if trial % 8 else X
        first = min(
            singular_minors(X), key=lambda minor: list(zip(*minor, strict=True)), default=None
        )
        assert X.singular_minor() == first and X.is_mds() == (first is None)
        assert singular_minor_within.generic(None, X.raw, 9) == tuple(map(list, first or ()))
        seen.add(len(first[0]) if first else 0)
    assert seen >= sizes


@pytest.mark.parametrize("name", ["aes", "babybear", "qm31", "bn254-fr", "binius128"])
def test_a_cauchy_matrix_until_its_largest_minor_is_spoiled(name):
    F = qx.named_field(name)
    points = [F.from_int(n) if F.order == 256 else F.random(n) for n in range(12)]
    X = qx.Matrix.cauchy(F, points[:6], points[6:])
    assert X.is_mds and X.inv().is_mds()
    rows = X.tolist()
    rows[5][5] -= X.det() / X[:5, :5].det()
    spoiled = qx.Matrix(rows)
    assert not spoiled.is_mds and not spoiled[spoiled.singular_minor()].det()
    assert F.order == 256 or spoiled.singular_minor() == (tuple(range(6)),) * 2


def test_other_kinds_of_matrix():
    x = sympy.Symbol("x")
    assert qx.is_mds(sympy.Matrix([[1, x], [x, 1]])) and qx.is_mds([[1, 2], [3, 1]])
    assert qx.singular_minor([[1, 2], [3, 1]], field=qx.GF(5)) == ((0, 1), (0, 1))
    assert qx.singular_minor([[2, 1, "sqrt(2)"], [3, "sqrt(2)", 2]]) == ((0, 1), (1, 2))
    assert qx.Matrix.zeros(qx.GF(2), 0, 3).is_mds()


def test_too_many_minors_are_refused_unless_a_small_one_fails(monkeypatch):
    F = qx.GF(65537)
    assert len(qx.Matrix.vandermonde(F, range(1, 41)).singular_minor()[0]) == 2
    assert qx.Matrix.identity(F, 3000).singular_minor() == ((0,), (1,))
    X = qx.Matrix.cauchy(F, range(4), range(4, 8))
    monkeypatch.setattr(limits, "minors", 69)
    assert X.is_mds()
    monkeypatch.setattr(limits, "minors", 68)
    with pytest.raises(qx.LimitError, match="number of minors of the matrix is 69"):
        X.is_mds()


@pytest.mark.parametrize("field", [qx.GF(2), qx.GF(9), qx.MultiquadraticField(2)], ids=str)
def test_systematic_form(field):
    G = qx.Matrix.random(field, 4, 12, seed=2)
    X = G.vstack(G[0, :] + G[1, :])[:, [0, 0, *range(1, 12)]]
    form, order = X.systematic_form()
    assert sorted(order) == list(range(13)) and order[:4] == X.rref()[1] and 1 not in order[:4]
    assert form[:, :4] == qx.Matrix.identity(field, 4)
    assert X[:, order[:4]] @ form == X[:, order]
    assert form.systematic_form(method="elimination") == (form, tuple(range(13)))
    assert qx.Matrix.zeros(field, 2, 3).systematic_form() == (
        qx.Matrix.zeros(field, 0, 3),
        (0, 1, 2),
    )


def test_a_systematic_form_comes_in_the_type_that_was_given():
    assert qx.systematic_form(sympy.Matrix([[0, 2, 4]])) == (sympy.Matrix([[1, 0, 2]]), (1, 0, 2))
