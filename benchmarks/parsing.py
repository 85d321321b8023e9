"""Reading, printing and storing matrices, how that grows, and how soon each limit stops input."""

import csv
import io
import pickle
import random
import time
import tracemalloc
from fractions import Fraction

import quadext as qx
from benchmarks.harness import Job, Row, measure, show_time
from quadext.storage import dumps, loads
from tests.robustness.oversized import CASES

SIDE = 100
LAYOUTS = ("csv", "sympy", "latex", "mathematica", "pari", "pretty", "json")


def sample(rows, columns, radicands=(2, 3)):
    return qx.Matrix.random(qx.MultiquadraticField(radicands), rows, columns, seed=1)


def written(X, layout):
    if layout == "csv":
        return "\n".join(",".join(map(str, row)) for row in X)
    return dumps(X) if layout == "json" else X.to_text(layout)


def reader(layout):
    return loads if layout == "json" else qx.parse


def decimals():
    rng = random.Random(1)
    rows = ([f"{rng.uniform(-99, 99):.4f}" for _ in range(SIDE)] for _ in range(SIDE))
    return "\n".join(map(",".join, rows))


def job(make, run, matrix):
    """`run` on what `make` gives. `matrix` turns the result into one that can be compared."""

    def setup():
        given = make()
        return Job(lambda: run(given), lambda result: dumps(qx.Matrix(matrix(result))))

    return setup


def same(value):
    return value


def sympify(text):
    import sympy

    return sympy.sympify(text)


def fractions(text):
    return [[Fraction(cell) for cell in row] for row in csv.reader(io.StringIO(text))]


def radicals(side):
    return written(sample(side, side), "sympy")


ROWS = [
    Row(
        "parse 40×40 in √2, √3",
        job(lambda: radicals(40), qx.parse, same),
        {"sympify": job(lambda: radicals(40), sympify, same)},
    ),
    Row(
        f"parse {SIDE}×{SIDE} decimals from CSV",
        job(decimals, qx.parse, same),
        {"csv and Fraction": job(decimals, fractions, same)},
    ),
    Row(
        "print 40×40 in √2, √3",
        job(lambda: sample(40, 40), lambda X: X.to_text("sympy"), same),
        {"SymPy's str": job(lambda: sample(40, 40).to_sympy(), str, same)},
    ),
    Row(
        "save and load 40×40 in √2, √3",
        job(lambda: sample(40, 40), lambda X: loads(dumps(X)), same),
        {
            "pickle of SymPy's matrix": job(
                lambda: sample(40, 40).to_sympy(), lambda M: pickle.loads(pickle.dumps(M)), same
            )
        },
    ),
]


def cost_of_reading(layout, rows):
    """The processor's seconds, and the peak of the memory that Python allocates."""

    def setup():
        X = sample(rows, SIDE, [2])
        text, read = written(X, layout), reader(layout)

        def run():
            start = time.process_time()
            return read(text), time.process_time() - start

        def peak(result):
            assert result[0] == X
            tracemalloc.start()
            read(text)
            return tracemalloc.get_traced_memory()[1]

        return Job(run, peak, seconds=lambda result: result[1])

    timing = measure(setup, 600)
    return timing.best, timing.answer


def growth():
    yield "| layout | 10,000 entries | 100,000 entries | time | memory |\n|---|---|---|---|---|"
    for layout in "csv", "sympy", "json":
        small, large = (cost_of_reading(layout, rows) for rows in (SIDE, 10 * SIDE))
        costs = (f"{show_time(seconds)}, {size / 1e6:.0f} MB" for seconds, size in (small, large))
        ratios = (f"{after / before:.1f}×" for before, after in zip(small, large, strict=True))
        yield "| " + " | ".join([layout, *costs, *ratios]) + " |"


def seconds_to_refuse(attempt):
    def run():
        start = time.process_time()
        try:
            attempt()
        except qx.LimitError:
            return time.process_time() - start
        raise AssertionError("No limit stopped this input.")

    return measure(lambda: Job(run, lambda _: None, seconds=same)).first


def refusals():
    yield "| input | limit | refused after |\n|---|---|---|"
    for name, (limit, attempt) in CASES.items():
        yield f"| {name} | `{limit}` | {show_time(seconds_to_refuse(attempt))} |"


def summarise():
    return "\n".join([*growth(), "", *refusals()])
