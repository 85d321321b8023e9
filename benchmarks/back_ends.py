"""The same work on each back end that can run here."""

from functools import partial

from benchmarks import peers
from benchmarks.harness import Job, Row
from benchmarks.number_fields import dense, roots
from quadext import native


def row(work, matrix, run, elements):
    def job(name):
        vars(native.kernels).update(vars(native.load(name)))  # The process ends with the job.
        X = matrix()
        return Job(lambda: run(X), lambda found: peers.our_fingerprint(elements(found)))

    fastest, *others = native.backends()
    return Row(work, partial(job, fastest), {f"`{name}`": partial(job, name) for name in others})


ROWS = [
    row(
        "back ends: `inv`, (m, n) = (2, 30)",
        dense(roots(2, 3), 30),
        lambda X: X.inv().tolist(),
        peers.flat,
    ),
    row(
        "back ends: `inv_den`, Q(i), n = 100",
        dense(roots(-1), 100),
        lambda X: X.inv_den(),
        lambda found: peers.flat(found[0].tolist()),
    ),
    row(
        "back ends: `inv`, n = 2, Q(√2)", dense(roots(2), 2), lambda X: X.inv().tolist(), peers.flat
    ),
]
