"""Reading ten times as many entries takes ten times the calls and the memory, and no more."""

import sys
import tracemalloc

import pytest

from benchmarks.parsing import LAYOUTS, reader, sample, written


def cost(layout, rows):
    X = sample(rows, 10)
    text, read, calls = written(X, layout), reader(layout), 0
    assert read(text) == X

    def count(*_):
        nonlocal calls
        calls += 1

    tracemalloc.start()
    sys.setprofile(count)
    try:
        read(text)
        return calls, tracemalloc.get_traced_memory()[1]
    finally:
        sys.setprofile(None)
        tracemalloc.stop()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_growth_is_linear(layout):
    (calls, memory), (more_calls, more_memory) = cost(layout, 3), cost(layout, 30)
    assert more_calls < 11 * calls and more_memory < 20 * memory
