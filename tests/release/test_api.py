"""A call that the release took is still taken, and means the same."""

import inspect
from inspect import Parameter
from pathlib import Path

import pytest

from tests.release.public_names import parameters, public_names

LINES = (Path(__file__).parent / "api.txt").read_text(encoding="utf-8").splitlines()


def breaks(old, new):
    """How some call that fits the parameters `old` would fail with `new`, or change its meaning."""
    later = {p.name: (k, p) for k, p in enumerate(new)}
    for place, p in enumerate(old):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            if p.kind not in {q.kind for q in new}:
                yield f"{p} is gone"
        elif p.name not in later:
            yield f"{p} is gone"
        else:
            new_place, q = later[p.name]
            if p.kind != p.KEYWORD_ONLY and (new_place, q.kind) != (place, p.kind):
                yield f"{p} has moved"
            if p.default is not p.empty and q.default != p.default:
                yield f"{p} has another default"
    for q in new:
        is_needed = q.default is q.empty and q.kind not in (q.VAR_POSITIONAL, q.VAR_KEYWORD)
        if is_needed and q.name not in {p.name for p in old}:
            yield f"{q} is now needed"


def written(text):
    return list(inspect.signature(eval(f"lambda {text}: None")).parameters.values())


def test_every_released_name_keeps_its_signature():
    today, faults = public_names(), []
    for line in LINES:
        name, bracket, rest = line.partition("(")
        if name not in today:
            faults.append(f"{name} is gone")
        elif bracket:
            listed = parameters(today[name]) or []
            faults += [f"{name}: {fault}" for fault in breaks(written(rest[:-1]), listed)]
    assert len(LINES) > 600 and not faults


@pytest.mark.parametrize(
    "changed",
    ["b, a=1, *, c=2", "a, *, b=1, c=2", "a, b=0, *, c=2", "a, b=1", "a, b=1, *, c=2, d"],
)
def test_a_break_is_noticed(changed):
    old = written("a, b=1, *, c=2")
    assert list(breaks(old, written(changed)))
    assert not list(breaks(old, [*old, Parameter("d", Parameter.KEYWORD_ONLY, default=0)]))
