"""``python -m benchmarks.choices`` holds "auto" against every method, on a grid.

A series runs through the sizes. Methods that win only on small matrices leave it once they are 4×
behind, and it ends when its best method passes `--longest` seconds.
"""

import argparse
import contextlib
import json
import os
import random
import signal
import time
from functools import partial
from itertools import count, product

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["QUADEXT_NUM_THREADS"] = "1"

import quadext as qx

FIELDS = {
    "Q": lambda: qx.QQ,
    "Q(i)": lambda: qx.MultiquadraticField(-1),
    "Q(2^(1/3))": lambda: qx.QQ.extend("t^3 - 2"),
    "Q(√2, √3)": lambda: qx.MultiquadraticField(2, 3),
    "Q(2^(1/8))": lambda: qx.RootTower(2, 3),
    "five roots": lambda: qx.MultiquadraticField(2, 3, 5, 7, 11),
}
FINITE_FIELDS = {
    **{f"GF({p}^{k})": partial(qx.GF, p, k) for p, k in [(2, 1), (2**31 - 1, 1), (3, 2), (3, 8)]},
    **{
        name: partial(qx.named_field, name)
        for name in "aes binius128 cm31 qm31 babybear4 goldilocks2 bn254-fp2 bn254-fp12".split()
    },
}
SIZES = [2, 3, 4, 6, 9, 14, 24, 50, 100, 200, 400]
BITS = [8, 100, 2000]
OPERATIONS = ["inv", "inv_den", "det", "solve", "rank", "charpoly", "matmul"]
FOR_LARGE_SIZES = ["auto", "modular", "arrays", "descent"]


def matrix(field, rows, columns, bits):
    if field.order:
        drawn = (qx.Matrix.random(field, rows, columns, seed) for seed in count())
        return next(X for X in drawn if X.rank() == columns)
    draw = random.Random(rows * columns).getrandbits

    def part():
        return [[draw(bits) - (1 << bits - 1) for _ in range(columns)] for _ in range(rows)]

    return qx.Matrix.from_coordinates(field, [part() for _ in range(field.degree)])


def _too_slow(number, frame):
    raise TimeoutError


def timed(work, method, limit):
    signal.setitimer(signal.ITIMER_REAL, limit)
    start = time.process_time()
    with contextlib.suppress(TimeoutError):
        work(method)
        signal.setitimer(signal.ITIMER_REAL, 0)
    return time.process_time() - start


def best_times(work, methods):
    """The methods take turns, so that a slow spell of the machine falls on all of them."""
    times, spent = {}, dict.fromkeys(methods, 0.0)
    for turn in range(15):
        for method in methods:
            if spent[method] < (0.01 if turn > 2 else 0.5):
                elapsed = timed(work, method, 0.2 + 5 * times.get("auto", 60))
                spent[method] += elapsed
                times[method] = min(times.get(method, elapsed), elapsed)
    return times


def series(field, operation, bits, longest):
    methods = qx.Matrix.identity(field, 1).methods(operation)
    for n in SIZES:
        X = matrix(field, n, n, bits)
        others = {"solve": [matrix(field, n, 1, bits)], "matmul": [X.T]}.get(operation, [])
        times = best_times(lambda m, X=X, o=others: getattr(X, operation)(*o, method=m), methods)
        yield n, times
        best = min(seconds for method, seconds in times.items() if method != "auto")
        if best > longest:
            return
        # Over Q, these two are FLINT's own routines, which change their method with the size.
        kept = FOR_LARGE_SIZES + ["regular", "gauss"] * (field == qx.QQ and times["auto"] < 1)
        methods = [m for m in methods if m in kept or times[m] <= 4 * best]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--finite", action="store_true", help="finite fields, not number fields")
    parser.add_argument("--operations", nargs="+", choices=OPERATIONS, default=OPERATIONS)
    parser.add_argument("--longest", type=float, default=0.1, metavar="SECONDS")
    parser.add_argument("--log", default=os.devnull, help="a file for every time, as JSON lines")
    arguments, ratios = parser.parse_args(), []
    fields, lengths = (FINITE_FIELDS, [0]) if arguments.finite else (FIELDS, BITS)
    signal.signal(signal.SIGALRM, _too_slow)
    with open(arguments.log, "w") as log:
        for name, operation, bits in product(fields, arguments.operations, lengths):
            field = fields[name]()
            for n, times in series(field, operation, bits, arguments.longest):
                print(json.dumps([name, operation, bits, n, times]), file=log, flush=True)
                auto, best = times["auto"], min(set(times) - {"auto"}, key=times.get)
                ratios.append(auto / times[best])
                if ratios[-1] > 1.5:
                    where = f"{operation} over {name}, n = {n}" + f", {bits} bits" * bool(bits)
                    print(f"{where}: {ratios[-1]:.2f}× the {times[best]:.2g} s of {best}")
    within = sum(ratio <= 1.5 for ratio in ratios)
    print(f"{within} of {len(ratios)} are within 1.5×, and the worst is {max(ratios):.2f}×.")


if __name__ == "__main__":
    main()
