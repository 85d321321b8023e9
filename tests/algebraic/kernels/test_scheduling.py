"""The primes on an executor, with reports of progress."""

import multiprocessing
import os
import pickle
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import quadext as qx


@pytest.fixture
def X(small_batches):
    return qx.Matrix.random(qx.MultiquadraticField(2, 3), 12, seed=1) ** 12


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


@pytest.mark.parametrize("operation", ["inv", "inv_den", "det", "charpoly", "rref", "matmul"])
def test_threads(X, operation):
    X = X[:11, :] if operation == "rref" else X
    operands, reports = [X] * (operation == "matmul"), []
    with Counting(2) as executor:
        result = getattr(X, operation)(
            *operands, "modular", executor=executor, progress=lambda *pair: reports.append(pair)
        )
    assert result == getattr(X, operation)(*operands, method="regular")
    assert executor.submitted == len(reports) > 1
    assert reports == sorted(reports) and reports[-1][0] == reports[-1][1]


def test_processes_with_steps_that_do_not_split():
    X = qx.Matrix.random(qx.QQ.extend("t^7 - t - 1"), 5, seed=1)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        assert qx.inv(X, "modular", executor=executor) == X.inv(method="regular")


class Weighing(ProcessPoolExecutor):
    def submit(self, *arguments):
        self.sizes.append(len(pickle.dumps(arguments)))
        return super().submit(*arguments)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_worker_gets_the_matrix_once(workers, small_batches):
    X = qx.Matrix.random(qx.MultiquadraticField(-1), 100, seed=1) * 2**20
    size, reports = sum(len(block.numerators) for block in X.raw.blocks), []
    with Weighing(workers, multiprocessing.get_context("spawn")) as executor:
        for Y in X, X.T + X:  # The second job must not be answered from the first one's matrix.
            executor.sizes = []
            assert Y.det(executor=executor, progress=lambda *pair: reports.append(pair)) == Y.det()
            carried = sum(each > size / 2 for each in executor.sizes)
            # Nothing says which worker takes a task, so with two a delivery can go astray.
            assert len(executor.sizes) > 100 and 1 <= carried <= (1 if workers == 1 else 12)


def test_a_dask_cluster_that_loses_a_worker(X):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        workers, stopped_at = list(client.run(os.getpid).values()), []

        def stop_one(done, total):
            if not stopped_at:
                os.kill(workers[0], signal.SIGKILL)
                stopped_at.append(done / total)

        inverse = X.inv(executor=client.get_executor(), progress=stop_one)
        assert workers[0] not in client.run(os.getpid).values()
    assert stopped_at[0] < 0.2 and inverse == X.inv()


def test_an_error_in_the_callback_ends_the_work(X):
    def cancel(done, total):
        raise KeyboardInterrupt

    with ThreadPoolExecutor(2) as executor, pytest.raises(KeyboardInterrupt):
        X.inv(executor=executor, progress=cancel)
    assert X.inv() @ X == qx.Matrix.identity(X.field, 12)


@pytest.mark.parametrize("argument", ["executor", "progress"])
def test_wrong_arguments(X, argument):
    with pytest.raises(qx.ArgumentError, match=argument):
        X.inv(**{argument: 4})
