"""The shared list of small inputs that break other systems. Those with symbols are elsewhere."""

import json
from pathlib import Path

import pytest
import sympy

import quadext as qx

PATH = Path(__file__).parents[3] / "shared" / "data" / "cases.json"
CASES = json.loads(PATH.read_text()) if PATH.exists() else []


@pytest.mark.parametrize(
    "case",
    [case for case in CASES if not sympy.sympify(case["input"]).free_symbols],
    ids=lambda case: case["kind"],
)
def test_case(case):
    function, given = getattr(qx, case["function"]), sympy.sympify(case["input"])
    if case["expected"].endswith("Error"):
        with pytest.raises(getattr(qx, case["expected"])):
            function(given)
    else:
        assert function(given) == sympy.sympify(case["expected"])
