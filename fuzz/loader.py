"""Fuzz `load`: ``python -m fuzz loader -max_total_time=600``.

Only a `QuadextError` may escape, and whatever loads must print, save and load again as itself.
Most changes to bytes only break the JSON, so some inputs are a list of edits to a valid file.
"""

import json
from contextlib import suppress
from pathlib import Path

import quadext as qx
from quadext.storage import dumps, loads

FIXTURES = sorted((Path(__file__).parent.parent / "tests/storage/version1").glob("*.json"))
DOCUMENTS = [path.read_bytes() for path in FIXTURES]
EDITS = b"\x01"
SEEDS = [*DOCUMENTS, *(EDITS + bytes([k, 0, 9, 3, 0, 20, 200]) for k in range(len(DOCUMENTS)))]

_VALUES = [
    *[None, True, 0, 1, 2, 3, -1, 10**14, 10**30, 0.5, [], {}, [[]], ["0"], ["0", "0"], ["1", "1"]],
    *["", "0", "1", "-1", "2", "4", "1/0", "1/2", "x", "I", "pi", "E", "\ud800", "1e999999999999"],
    *["matrix", "element", "field", "prime", "functions", "rationals", "sympy", "arbitrary"],
    *[
        "cos",
        "exp",
        "log",
        "CRootOf",
        "1 0",
        "1 0 0",
        "1 150,1 0",
        {"number": "0"},
        {"number": "2"},
    ],
]


def _places(value):
    """Each container in the document, with each of its keys."""
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        yield value, key
        yield from _places(value[key])


def _edited(script):
    """The first byte picks a file. Each further three pick a place, and what happens there."""
    document = json.loads(DOCUMENTS[script[0] % len(DOCUMENTS)])
    for start in range(1, min(len(script), 20) - 2, 3):
        high, low, action = script[start : start + 3]
        if not (places := list(_places(document))):
            break
        container, key = places[(256 * high + low) % len(places)]
        if action < len(_VALUES):
            container[key] = json.loads(json.dumps(_VALUES[action]))
        elif action < 80:
            del container[key]
        elif action < 100 and type(container) is list:
            container.insert(key, json.loads(json.dumps(container[key])))
        else:
            source, name = places[(256 * high + low + action - 178) % len(places)]
            container[key] = json.loads(json.dumps(source[name]))
    return json.dumps(document)


def check(data):
    source = _edited(data[1:]) if data.startswith(EDITS) and len(data) > 1 else data
    try:
        value = loads(source)
    except qx.QuadextError:
        return
    with suppress(qx.LimitError):
        assert repr(value)
        assert loads(dumps(value)) == value
