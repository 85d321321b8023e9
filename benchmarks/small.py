"""Small matrices and single elements, where the cost of a call is most of the time."""

import operator

import quadext as qx
from benchmarks import peers
from benchmarks.harness import Job, Row
from benchmarks.number_fields import dense, inverse_row, roots


def scalar_product():
    def operands():
        return [qx.Matrix.random(roots(2, 3, 5)(), 1, seed=seed) for seed in (1, 2)]

    def ours():
        a, b = (X[0, 0] for X in operands())
        return Job(lambda: a * b, lambda c: peers.our_fingerprint([c]))

    def pari():
        return peers.pari_job(operands(), lambda A, B: (operator.mul, A[0, 0], B[0, 0]), "c -> [c]")

    return Row("one product of elements of Q(√2, √3, √5)", ours, {"PARI": pari})


ROWS = [
    inverse_row("`inv`, n = 2, Q(√2)", dense(roots(2), 2), is_large=False),
    inverse_row("`inv`, n = 4, Q(√2)", dense(roots(2), 4), is_large=False),
    scalar_product(),
]
