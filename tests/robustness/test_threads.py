"""Threads that share fields and their caches, each with a counter of its own."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import ctx

import quadext as qx
from quadext.storage import dumps, loads

THREADS = 6


def together(work):
    """`work` of each thread's number, with the threads started at once and switched often."""
    barrier, interval = threading.Barrier(THREADS), sys.getswitchinterval()

    def started(number):
        barrier.wait()
        return work(number)

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(started, range(THREADS)))
    finally:
        sys.setswitchinterval(interval)


# No other test builds these, so their caches are filled while the threads run.
@pytest.mark.parametrize(
    ("build", "size"),
    [
        (lambda: qx.MultiquadraticField(1009, -1013), 6),
        (lambda: qx.Tower(qx.QQ, ["a^3 - 1019", "b^2 + b + a"]), 3),
        (lambda: qx.quadratic_tower(qx.GF(1021), 2), 8),
        (lambda: qx.GF(2, 13, name="shared"), 8),
        (lambda: qx.FunctionField(qx.QQ, "shared").adjoin_sqrt("shared + 1"), 2),
    ],
)
def test_a_shared_field(build, size):
    F = build()

    def work(seed):
        X = qx.Matrix.random(F, size, seed=seed)
        return X, X.inv(), X.det(), qx.parse(str(X), build()), loads(dumps(X))

    for X, inverse, determinant, parsed, loaded in together(work):
        assert X.matmul(inverse, "schoolbook") == qx.Matrix.identity(F, size)
        assert determinant == X.det("elimination")
        assert parsed == loaded == X


def test_each_counter_sees_only_its_own_thread():
    F = qx.MultiquadraticField(1031, 1033)

    def work(number):
        X = qx.Matrix.random(F, 3, seed=number)
        if number == 0:  # This thread counts nothing, and must add to nobody's counts.
            return [X.inv("frobenius") for _ in range(10)]
        with qx.count_operations() as counts:
            for _ in range(number):
                X.inv()
        return counts.multiplications, counts.inversions

    assert together(work)[1:] == [(15 * k, 4 * k) for k in range(1, THREADS)]


def test_threads_at_different_precisions():
    K, precision = qx.QQ.extend("a^3 - 1039"), ctx.prec
    digits = together(lambda number: [K.gen.evalf(10 + 90 * number + k) for k in range(5)])
    for value in (value for values in digits for value in values):
        _, mantissa, exponent = value.as_tuple()
        whole = int("".join(map(str, mantissa)))
        assert (2 * whole - 1) ** 3 < 8 * 1039 * 1000**-exponent < (2 * whole + 1) ** 3
    assert ctx.prec == precision
