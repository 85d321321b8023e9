"""``python -m benchmarks.scale`` measures how time and peak memory grow with n and with m.

Each row is a new process. Memory is resident memory above what the imports and a first small
inversion take. The size of a result is that of the words of its numerators.
"""

import ctypes
import multiprocessing
import os
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["QUADEXT_NUM_THREADS"] = "1"

import quadext as qx
from quadext.native import limbs

OPERATIONS = "inv_den", "inv"
PRIMES = (2, 3, 5, 7, 11, 13, 17)
ROWS = [
    *(((-1,), n) for n in (40, 100, 200, 400)),
    ((2,), 200),
    *((PRIMES[:m], 16) for m in range(1, 8)),
]


def resident(kind):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(kind)) * 1024


def measure(radicands, n, operation):
    """The seconds, the primes, the bytes of the result and the peak."""
    field = qx.MultiquadraticField(*radicands)
    qx.Matrix.random(field, 2, seed=1).inv(method="modular")
    ctypes.CDLL(None).malloc_trim(0)
    before = resident("VmRSS")
    X = qx.Matrix.random(field, n, seed=1)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    reports, start = [], time.perf_counter()
    found = getattr(X, operation)(method="modular", progress=lambda done, _: reports.append(done))
    seconds, peak = time.perf_counter() - start, resident("VmHWM") - before
    Y, divisor = found if operation == "inv_den" else (found, 1)
    vector = qx.Matrix.random(field, n, 1, seed=2)
    assert X.matmul(Y.matmul(vector, "gauss"), "gauss") == vector * divisor
    return seconds, reports[-1], 8 * sum(limbs.words(b.numerators) for b in Y.raw.blocks), peak


def main():
    heads = ["field", "n", "primes"]
    for operation in OPERATIONS:
        heads += [f"`{operation}`, s", "result, MB", "peak / result"]
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for radicands, n in ROWS:
            field = qx.MultiquadraticField(*radicands)
            runs = [pool.apply_async(measure, (radicands, n, name)).get(600) for name in OPERATIONS]
            cells = [repr(field) if field.height == 1 else f"m = {field.height}", n, runs[0][1]]
            for seconds, _, size, peak in runs:
                cells += [f"{seconds:.3g}", f"{size / 1e6:.3g}", f"{peak / size:.1f}"]
            print("| " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main()
