"""A new operation is one function, and a tuned version of it is one entry in a ground's table."""

import math
from itertools import permutations
from types import SimpleNamespace

import pytest

import quadext as qx
from examples.new_ground import Eleven
from quadext.linalg import chooser
from quadext.matrix import Matrix
from quadext.scheduling import report


@pytest.fixture
def permanent(monkeypatch):
    monkeypatch.setattr(chooser, "_RESTS_ON", dict(chooser._RESTS_ON))

    @chooser.operation(square="A permanent")
    def permanent(method, X):
        rows = Matrix(X).tolist()
        report(1, 1)
        orders = permutations(range(len(rows)))
        return sum(math.prod(row[j] for row, j in zip(rows, p, strict=True)) for p in orders)

    return permanent


class Tuned(Eleven):
    def __init__(self):
        super().__init__()
        vars(self).update(calls=[], key=object())

    def of_two_rows(self, auto, X):
        self.calls.append(X.shape)
        return auto.det(X) + 2 * math.prod(X.elements()[1:3]) if X.shape == (2, 2) else None

    def tuning(self):
        methods = {"two rows": {"permanent": self.of_two_rows}}
        return SimpleNamespace(METHODS=methods, choose=lambda *_: "elimination")


@pytest.mark.parametrize("F", [qx.QQ, qx.GF(101), qx.FunctionField(qx.QQ, "x"), Eleven()], ids=str)
def test_one_function_serves_every_field(permanent, F):
    X, heard = Matrix([[1, 2], [3, 4]], F), []
    assert permanent(X.raw, progress=lambda *counts: heard.append(counts)) == 10
    assert heard == [(1, 1)] and X.methods("permanent") == ["auto"]
    with pytest.raises(qx.ShapeError, match="A permanent needs a square matrix"):
        permanent(X[:1, :].raw)
    with pytest.raises(qx.ArgumentError, match="must be one of 'auto', not 'two rows'"):
        permanent(X.raw, method="two rows")


@pytest.mark.parametrize("method", ["auto", "two rows"])
def test_one_entry_tunes_it_and_may_decline(permanent, method):
    F = Tuned()
    X, ones = Matrix([[1, 2], [3, 4]], F), Matrix([[1] * 3] * 3, F)
    assert X.methods("permanent") == ["auto", "two rows"] and "two rows" not in X.methods("det")
    assert (permanent(X.raw, method=method), permanent(ones.raw, method=method)) == (10, 6)
    with qx.count_operations():
        assert permanent(X.raw, method=method) == 10
    assert F.calls == [(2, 2), (3, 3)]
