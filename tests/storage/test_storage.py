"""Saved files: the old ones still load, new ones come back equal, and damaged ones are refused."""

import base64
import json
import os
import pickle
import subprocess
import sys

import pytest
import sympy

import quadext as qx
from quadext.storage import dumps, loads
from tests.catalogue import FIELDS
from tests.storage.fixtures import (
    EXPECTED,
    EXPLANATIONS,
    FOLDER,
    RESULTS,
    STORABLE,
    classes,
    samples,
)


@pytest.mark.parametrize("name", EXPECTED)
def test_version_1_files_load(name):
    loaded, expected = qx.load(FOLDER / f"{name}.json"), EXPECTED[name]()
    assert type(loaded) is type(expected) and loaded == expected


@pytest.mark.parametrize("name", EXPECTED)
def test_version_1_pickles_load(name):
    loaded, expected = pickle.loads((FOLDER / f"{name}.pickle").read_bytes()), EXPECTED[name]()
    assert type(loaded) is type(expected) and loaded == expected
    assert hash(loaded) == hash(expected) and loads(dumps(loaded)) == expected


EVERY_FIELD = json.loads((FOLDER / "every_field.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("label", EVERY_FIELD)
def test_version_1_of_every_kind_of_field_element_and_matrix(label):
    for name, expected in samples(FIELDS[label]()).items():
        stored = EVERY_FIELD[label][name]
        for loaded in loads(stored["file"]), pickle.loads(base64.b64decode(stored["pickle"])):
            assert type(loaded) is type(expected) and loaded == expected
            assert hash(loaded) == hash(expected) and str(loaded) == str(expected)


@pytest.mark.parametrize("name", RESULTS)
def test_version_1_pickles_of_other_results(name):
    loaded, expected = pickle.loads((FOLDER / "results.pickle").read_bytes())[name], RESULTS[name]()
    assert type(loaded) is type(expected) and str(loaded) == str(expected)


@pytest.mark.parametrize("name", EXPLANATIONS)
def test_version_1_pickles_of_explanations(name):
    loaded = pickle.loads((FOLDER / "explanations.pickle").read_bytes())[name]
    assert str(loaded) == str(EXPLANATIONS[name]())


def test_version_1_pickles_of_functions_and_classes():
    names, stored = pickle.loads((FOLDER / "names.pickle").read_bytes())
    assert names == {name: getattr(qx, name) for name in names} and stored == classes()


def test_a_pickle_opens_before_anything_else_is_imported():
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).shape)"
    for name in "aes", "constants_as_names", "multiquadratic":
        data = (FOLDER / f"{name}.pickle").read_bytes()
        shown = subprocess.check_output([sys.executable, "-c", program], input=data, timeout=60)
        assert shown.decode().strip() == str(EXPECTED[name]().shape)


def test_variables_that_were_stored_as_independent_still_open():
    name = FOLDER / "dependent_conjugates"
    X = qx.load(name.with_suffix(".json"))
    assert X == pickle.loads(name.with_suffix(".pickle").read_bytes()) == loads(dumps(X))
    assert X.tolist() == [[X.field(f"conjugate({z})") for z in ("x + y", "x", "y")]]
    with pytest.raises(qx.UnsupportedEntryError, match="not proved"):
        1 / (X[0, 0] - X[0, 1] - X[0, 2])


@pytest.mark.parametrize("label", STORABLE)
def test_every_field_comes_back_as_itself(label, tmp_path):
    F = FIELDS[label]()
    for value in qx.Matrix.random(F, 2, 3, seed=1) / (F.random(2) or 1), F.random(3), F:
        qx.save(value, tmp_path / "saved.json")
        loaded = qx.load(tmp_path / "saved.json")
        assert loaded == value and getattr(loaded, "field", loaded) == F


def test_a_ground_from_outside_is_not_saved_as_another():
    with pytest.raises(qx.ArgumentError, match="pickle"):
        dumps(FIELDS["a new ground"]())


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_shapes_without_entries(shape):
    assert loads(dumps(qx.Matrix.zeros(qx.QQ, *shape))).shape == shape


@pytest.mark.parametrize("root", range(3))
def test_the_embedding_is_kept(root):
    K = qx.QQ.extend("a^3 - 2", root=root)
    assert complex(loads(dumps(K.gen))) == complex(K.gen)
    real, imaginary = json.loads(dumps(K))["field"]["steps"][0]["near"]
    assert complex(float(real), float(imaginary)) == pytest.approx(complex(K.gen), rel=1e-15)
    assert loads(dumps(qx.FunctionField(K, "t"))).root == root


def test_sympy_symbols_keep_their_assumptions():
    p, f = sympy.Symbol("p", positive=True), sympy.Function("f")
    M = sympy.Matrix([[sympy.sqrt(p), f(p), sympy.CRootOf(p**3 - p - 1, 0)]])
    assert loads(dumps(M)).to_sympy() == qx.Matrix(M).to_sympy()


def test_a_reader_that_holds_numbers_as_doubles_loses_nothing():
    X = qx.Matrix([[2**521 - 2, 3**300]], qx.GF(2**521 - 1))
    rewritten = json.dumps(json.loads(dumps(X), parse_int=float), sort_keys=True)
    assert loads(rewritten) == X
    assert loads(("\ufeff" + rewritten).encode("utf-16-le")) == X


def damaged(name, path, value):
    document = place = json.loads((FOLDER / f"{name}.json").read_text())
    *above, last = (int(key) if key.isdecimal() else key for key in path.split())
    for key in above:
        place = place[key]
    if value is ...:
        del place[last]
    else:
        place[last] = value
    return json.dumps(document)


EXP_X, EXP_2X = ({"call": "exp", "arguments": [x]} for x in ("x", {"sum": ["x", "x"]}))


@pytest.mark.parametrize(
    ("name", "path", "value", "cause"),
    [
        ("rationals", "format", "other", "not a file that quadext saved"),
        ("rationals", "version", True, "version must be an integer"),
        ("rationals", "type", "tensor", 'type must be "matrix" or'),
        ("rationals", "transposed", True, "unknown member 'transposed'"),
        ("rationals", "shape", ..., 'lacks "shape"'),
        ("rationals", "shape", [3, 2], "entries must be a list of 3, not a list of 2"),
        ("rationals", "shape", [2, -2], r"shape\[1\] must be an integer"),
        ("rationals", "entries 1 1", ..., r"entries\[1\] must be a list of 2"),
        ("rationals", "entries 1 0 0", 1e30, r"entries\[1\]\[0\]\[0\] must be text"),
        ("rationals", "entries 0 1 0", "1/0", r"at entries\[0\]\[1\]\[0\]: A rational"),
        ("multiquadratic", "entries 0 0", ["1", "0"], "must be a list of 4"),
        ("multiquadratic", "field steps 1 polynomial 0", ["-8", "0"], "reducible"),
        ("multiquadratic", "field steps 0 polynomial 2", ["2"], "coefficient 1"),
        ("multiquadratic", "field steps 0 root", 1, "not near root 1"),
        ("multiquadratic", "field steps 0 root", 2, "root must be from 0 to 1"),
        ("multiquadratic", "field steps 0 root", ..., 'lacks "root"'),
        ("multiquadratic", "field steps 0 near", ["nan", "0"], "two decimals"),
        ("cosine", "field steps 0 meaning call", "sin", "not the value of the generator"),
        ("angle", "field steps 1 meaning call", "tan", "not the value of the generator"),
        ("angle", "field ground variables", [EXP_X, EXP_2X], "independent"),
        ("angle", "field ground variables 0", {"number": "2"}, "variable"),
        ("prime_field", "field ground characteristic", str(2**127 + 1), "3 divides it"),
        ("prime_field", "field ground characteristic", "49", "not a power"),
        ("prime_field", "field ground characteristic", "7", "from 0 to p − 1"),
        ("finite_tower", "field steps 1 name", "u", "already has a generator"),
        ("finite_tower", "field steps 1 root", 1, "Only a number field"),
        ("rational_functions", "entries 0 0 0 1", "", "denominator"),
    ],
)
def test_damage_is_refused_by_its_place(name, path, value, cause):
    with pytest.raises(qx.QuadextError, match=cause):
        loads(damaged(name, path, value))


def test_a_newer_version_is_refused_by_name_whatever_else_it_holds():
    with pytest.raises(qx.ParseError, match=r"format version 2.*up to version 1"):
        loads('{"format": "quadext", "version": 2, "blocks": [1.5, 1e999]}')


def test_a_file_cut_short_anywhere_is_refused():
    text = dumps(qx.Matrix([[1, "sqrt(2)"]]))
    for length in range(len(text)):
        with pytest.raises(qx.ParseError):
            loads(text[:length])


def test_a_repeated_member_is_refused():
    with pytest.raises(qx.ParseError, match="'shape' twice"):
        loads(dumps(qx.Matrix([[1]])).replace('"shape"', '"shape": [0, 0], "shape"'))


@pytest.mark.parametrize("failing", ["fsync", "replace"])
@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_save_leaves_the_old_file_and_nothing_else(
    tmp_path, monkeypatch, failing, failure
):
    def fail(*_):
        raise failure

    path = tmp_path / "saved.json"
    qx.save([[1]], path)
    monkeypatch.setattr(os, failing, fail)
    with pytest.raises(type(failure)):
        qx.save([[2]], path)
    assert qx.load(path).tolist() == [[1]] and list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    target, link = tmp_path / "target.json", tmp_path / "link.json"
    target.touch(0o600)
    link.symlink_to(target)
    qx.save([[3]], link)
    assert link.is_symlink() and qx.load(target).tolist() == [[3]]
    assert target.stat().st_mode & 0o777 == 0o600


def test_file_errors_are_both_kinds(tmp_path):
    missing = tmp_path / "no" / "file.json"
    for attempt in lambda: qx.load(missing), lambda: qx.save([[1]], missing):
        with pytest.raises(FileNotFoundError, match=r"file\.json") as caught:
            attempt()
        assert isinstance(caught.value, qx.QuadextError)
    with pytest.raises(qx.QuadextError, match="directory"):
        qx.save([[1]], tmp_path)
    with pytest.raises(qx.ArgumentError, match="comes first"):
        qx.save(missing, qx.Matrix([[1]]))
    with pytest.raises(qx.ArgumentError, match="name of a file"):
        qx.load(0)


def test_pickles_work_in_another_process():
    matrices = [qx.Matrix.random(build(), 1, 1, seed=5) for build in FIELDS.values()]
    program = (
        "import pickle, sys; Xs = pickle.load(sys.stdin.buffer); "
        "pickle.dump([{X.field: (X @ X, X[0, 0] + 1)} for X in Xs], sys.stdout.buffer)"
    )
    child = subprocess.run(
        [sys.executable, "-c", program],
        input=pickle.dumps(matrices),
        env={**os.environ, "PYTHONHASHSEED": "12345"},
        stdout=subprocess.PIPE,
        check=True,
        timeout=120,
    )
    for X, results in zip(matrices, pickle.loads(child.stdout), strict=True):
        assert results[X.field] == (X @ X, X[0, 0] + 1)


def test_the_released_path_of_the_module_is_the_module():
    program = (
        "import quadext.formats.storage as old, quadext as qx; from quadext.formats import storage;"
        "print(old is storage is qx.formats.storage is qx.storage, old.save is qx.save)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"True True\n"
