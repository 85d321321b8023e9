"""Fuzz the way from text to elements: ``python -m fuzz entries -max_total_time=600``.

Only a `QuadextError` may escape, and an element must be read back from its own text.
An input is a list of choices among the words below, since most changes to text only break it.
"""

from contextlib import suppress
from functools import cache

import quadext as qx

LEAVES = "0 1 -1 2 3 4 -8 1/2 7 0x1b 0.1 I pi E x y u pi/3 pi/4 pi/7 I*pi GoldenRatio".split()
FORMS = [
    *["({})+({})", "({})-({})", "({})*({})", "({})/({})", "({})^({})", "root({},{})"],
    *["sqrt({})", "sqrt({})", "cbrt({})", "({})^2", "1/({})", "({})^(-3/2)", "-({})"],
    *[f"{name}({{}})" for name in "cos sin tan exp log Abs conjugate re im sign acos f".split()],
    "CRootOf(x^3-x-({}),{})",
]
SEEDS = [bytes([k, 128 + k, 134, 3, 4, 5, 14]) for k in range(len(FORMS))]


@cache
def _fields():
    towers = [qx.Tower(qx.QQ, ["u^2 + 1", "y^2 - u - 1"]), qx.FunctionField(qx.GF(3), "x y")]
    return [None] * 4 + [qx.GF(7), qx.GF(2**8), *towers]


def _text(choices, depth=0):
    choice = next(choices, 1)
    if choice < 128 or depth == 4:
        return LEAVES[choice % len(LEAVES)]
    form = FORMS[(choice - 128) % len(FORMS)]
    return form.format(*(_text(choices, depth + 1) for _ in range(form.count("{}"))))


def check(data):
    choices = iter(data[:16])
    field = _fields()[next(choices, 0) % len(_fields())]
    try:
        entry = qx.Matrix([[_text(choices)]], field)[0, 0]
    except qx.QuadextError:
        return
    with suppress(qx.LimitError):
        assert entry.field(str(entry)) == entry
