"""``python -m benchmarks.scale`` measures how time and peak memory grow with n and with m.

Each row is a new process. Memory is resident memory above what the imports and a first small
inversion take. The size of a result is that of the binary digits of its numerators.
"""

import ctypes
import math
import multiprocessing
import os
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import quadext as qx

PRIMES = (2, 3, 5, 7, 11, 13, 17)
ROWS = [
    *(((-1,), n) for n in (40, 100, 200, 400)),
    ((2,), 200),
    *((PRIMES[:m], 16) for m in range(1, 8)),
]


def resident(kind):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(kind)) * 1024


def measure(radicands, n):
    field = qx.MultiquadraticField(*radicands)
    qx.Matrix.random(field, 2, seed=1).inv(method="modular")
    before = resident("VmRSS")
    X = qx.Matrix.random(field, n, seed=1)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # Resets the peak.
    reports, start = [], time.perf_counter()
    inverse = X.inv(method="modular", progress=lambda done, total: reports.append(done))
    seconds, peak = time.perf_counter() - start, resident("VmHWM") - before
    blocks = (block.numerators.entries() for block in inverse.raw.blocks)
    size = sum(math.ceil(entry.bit_length() / 8) for block in blocks for entry in block)
    vector = qx.Matrix.random(field, n, 1, seed=2)
    assert X.matmul(inverse.matmul(vector, "gauss"), "gauss") == vector
    start = time.perf_counter()
    X.inv_den(method="modular")
    adjugate_seconds = time.perf_counter() - start
    work = reports[-1] * field.degree * n**3
    cells = [
        repr(field) if field.height == 1 else f"m = {field.height}",
        n,
        reports[-1],
        f"{adjugate_seconds:.3g}",
        f"{adjugate_seconds / work * 1e9:.2f}",
        f"{seconds:.3g}",
        f"{size / 1e6:.3g}",
        f"{peak / 1e6:.3g}",
        f"{peak / size:.1f}",
    ]
    return "| " + " | ".join(map(str, cells)) + " |"


def main():
    heads = ["field", "n", "primes", "`inv_den`, s", "ns / (primes · degree · n³)"]
    heads += ["`inv`, s", "result, MB", "peak, MB", "peak / result"]
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for row in ROWS:
            print(pool.apply_async(measure, row).get(600), flush=True)


if __name__ == "__main__":
    main()
