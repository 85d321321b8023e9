"""``python -m benchmarks.finite_methods [OPERATION ...]``: how far "auto" is from the best method.

Each cell is the time of "auto" over that of the fastest method, which is named where it wins by
more than half. A method that has fallen far behind is not run at larger sizes.
"""

import os
import sys
import time
from functools import partial
from itertools import count

SIZES = [2, 3, 4, 6, 10, 20, 40, 100, 200]
OPERATIONS = ["inv", "matmul", "det", "rref", "charpoly"]
LONGEST_SECONDS = 0.1
"""A row ends once the best method takes this long."""


def seconds(work):
    times = []
    while not times or (sum(times) < 0.004 and len(times) < 50):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def cells(qx, field, operation):
    methods = qx.Matrix.identity(field, 1).methods(operation)
    for size in SIZES:
        X = next(X for seed in count() if (X := qx.Matrix.random(field, size, seed=seed)).det())
        X = X.hstack(X[:, [0]] * field.gen) if operation == "rref" else X
        work = partial(getattr(X, operation), *([X] if operation == "matmul" else []))
        rounds = [{m: seconds(partial(work, method=m)) for m in methods} for _ in range(2)]
        times = {m: min(each[m] for each in rounds) for m in methods}
        fastest = min(times, key=times.get)
        ratio = times["auto"] / times[fastest]
        yield f"{ratio:.1f}" + (f" {fastest}" if ratio > 1.5 else "")
        if times[fastest] > LONGEST_SECONDS:
            return
        methods = [m for m in methods if m == "auto" or times[m] < max(4 * times[fastest], 0.02)]


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import quadext as qx

    fields = {f"GF({p}^{k})": qx.GF(p, k) for p, k in [(2, 1), (2**31 - 1, 1), (3, 2), (3, 8)]}
    names = ["aes", "binius128", "cm31", "qm31", "babybear4", "goldilocks2"]
    fields |= {name: qx.named_field(name) for name in [*names, "bn254-fp2", "bn254-fp12"]}
    print("| work | " + " | ".join(f"n = {size}" for size in SIZES) + " |")
    print("|---" * (len(SIZES) + 1) + "|")
    for operation in sys.argv[1:] or OPERATIONS:
        for name, field in fields.items():
            row = " | ".join(cells(qx, field, operation))
            print(f"| `{operation}`, {name} | {row} |", flush=True)


if __name__ == "__main__":
    main()
