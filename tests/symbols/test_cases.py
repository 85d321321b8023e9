"""The shared cases that hold symbols."""

import json
from pathlib import Path

import pytest
import sympy

import quadext as qx

SOURCE = Path(__file__).parents[3] / "shared" / "data" / "cases.json"
CASES = json.loads(SOURCE.read_text()) if SOURCE.exists() else []


@pytest.mark.parametrize(
    "case", [c for c in CASES if sympy.sympify(c["input"]).free_symbols], ids=lambda c: c["kind"]
)
def test_case(case):
    function, argument = getattr(qx, case["function"]), sympy.sympify(case["input"])
    if case["expected"].endswith("Error"):
        with pytest.raises(getattr(qx, case["expected"])):
            function(argument)
    else:
        assert function(argument) == sympy.sympify(case["expected"])
