"""Large matrices over finite fields, and arrays in and out."""

import subprocess
import sys
from functools import partial

import flint
import numpy as np

import quadext as qx
from benchmarks import finite_peers as peers
from benchmarks.finite_peers import EVEN, ODD, TOWER, digested
from benchmarks.harness import Job, Row


def matrix_row(operation, label, n, names, kind="dense"):
    def job(setup):
        return lambda: digested(setup(peers.matrix(label, n, kind), operation))

    work = f"`{operation}`, {label}, n = {n}" + f", {kind}" * (kind != "dense")
    return Row(work, job(peers.ours), {name: job(peers.PEERS[name]) for name in names})


def reading(read, listed):
    array = np.random.default_rng(1).integers(0, 2, (1000, 1000))
    return digested(Job(lambda: read(array), listed))


def erasure_coding(multiply):
    import galois

    GF = galois.GF(2**8)
    A, B = GF.Random((4, 10), seed=1), GF.Random((10, 10**6), seed=2)
    multiply(A, B[:, :3])
    return Job(lambda: multiply(A, B), lambda C: (type(C) is GF, C.shape, C.tobytes()))


ROWS = [
    *(matrix_row("inv", F, 200, TOWER) for F in ["CM31", "QM31", "Goldilocks²", "BabyBear⁴"]),
    matrix_row("inv", "BLS12-381 Fp2", 100, TOWER),
    matrix_row("inv", "BN254 Fr", 100, ["PARI", "`fmpz_mod_mat`"]),
    matrix_row("inv", "binius128", 100, ["PARI"]),
    matrix_row("inv", "GF(3⁸)", 200, [*ODD, "galois"]),
    matrix_row("inv", "GF(2⁸)", 200, EVEN),
    matrix_row("inv", "GF(2⁸)", 1000, ["M4RIE"]),
    matrix_row("inv", "GF(2¹⁶)", 200, EVEN),
    matrix_row("inv", "GF(2)", 4000, ["M4RI"]),
    matrix_row("rank", "GF(2)", 4000, ["M4RI"]),
    matrix_row("matmul", "GF(2)", 4000, ["M4RI"]),
    matrix_row("matmul", "QM31", 200, TOWER),
    matrix_row("matmul", "GF(2⁸)", 200, EVEN),
    matrix_row("det", "Goldilocks²", 200, ODD),
    matrix_row("det", "BLS12-381 Fp2", 100, ODD),
    matrix_row("charpoly", "QM31", 100, ODD),
    *(matrix_row("charpoly", F, 1000, ["`nmod_mat`"]) for F in ["GF(2)", "BabyBear", "Goldilocks"]),
    *(
        matrix_row("charpoly", F, 1000, ["`nmod_mat`"], kind)
        for F in ["BabyBear", "Goldilocks"]
        for kind in ["identity", "upper triangular", "lower triangular"]
    ),
    Row(
        "a 1000×1000 NumPy array into GF(2)",
        partial(reading, lambda array: qx.Matrix(array, qx.GF(2)), peers.integers),
        {
            "`nmod_mat`": partial(
                reading,
                lambda array: flint.nmod_mat(array.tolist(), 2),
                lambda M: list(map(int, M.entries())),
            )
        },
    ),
    Row(
        "4×10 times 10×10⁶ over GF(2⁸), galois arrays in and out",
        partial(erasure_coding, qx.matmul),
        {"galois": partial(erasure_coding, np.matmul)},
    ),
]

_LARGE_SYSTEM = """
import itertools, time
import quadext as qx

F, n = qx.GF(2), 19_968
X = next(X for s in itertools.count() if (X := qx.Matrix.random(F, n, seed=s)).rank() == n)
x = qx.Matrix.random(F, n, 1, seed=1)
b, start = X @ x, time.perf_counter()
assert X.solve(b) == x
seconds = time.perf_counter() - start
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(f"{seconds:.2g} s, in a process that peaks at {int(peak) * 1024 / 1e6:.0f} MB")
"""


def summarise():
    found = subprocess.check_output([sys.executable, "-c", _LARGE_SYSTEM], text=True)
    return f"A 19,968×19,968 system over GF(2) is solved in {found.strip()}."
