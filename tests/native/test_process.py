"""The core inside a process: its settings, threads, signals, forks and memory."""

import os
import platform
import subprocess
import sys
import textwrap
import threading
from pathlib import Path

import pytest

import quadext as qx
from quadext import native, scheduling
from tests.native.inputs import matrix, splitting

compiled = pytest.mark.skipif(not native.is_compiled(), reason="needs the compiled core")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run(code, **settings):
    script = "import quadext as qx\n" + textwrap.dedent(code)
    environment = {k: v for k, v in os.environ.items() if not k.startswith("QUADEXT")}
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=environment | {"OPENBLAS_NUM_THREADS": "1"} | settings,
        cwd=Path(__file__).parents[2],
        capture_output=True,
        encoding="utf-8",
        timeout=200,
    )
    return done.returncode, done.stdout.strip(), done.stderr


EVERYTHING = """
    import hashlib
    digest = hashlib.sha256()
    for F in qx.QQ, qx.MultiquadraticField(-1, 2), qx.Tower(qx.QQ, ["a^2 - 3", "t^7 - a*t/2 - 1"]):
        for n in 2, 5 if F.degree > 4 else 13:
            X = qx.Matrix.random(F, n, seed=n) / 6
            for method in "auto", "modular":
                found = [getattr(X, name)(method) for name in ("inv", "inv_den", "det", "charpoly")]
                found += [X.matmul(X, method), X[1:, :].nullspace(method), X[0, 0] / X[1, 1]]
                digest.update(f"{found[0]} {found[0].tolist()} {found}".encode())
    for F in qx.GF(2), qx.GF(3**8), *map(qx.named_field, ["aes", "binius64", "qm31", "bn254-fp2"]):
        X = qx.Matrix.random(F, 20, seed=4)
        found = [X.det(), X.charpoly(), X[:5, :6].singular_minor(), (X @ X).to_bytes()]
        digest.update(f"{found} {X[3:, :].rref()[0]} {X.adjugate()} {X[0, 0] ** 99}".encode())
    print(qx.backend(), digest.hexdigest())
"""


def test_every_back_end_can_be_forced_and_gives_the_same():
    found = [run(EVERYTHING, QUADEXT_BACKEND=name)[1].split() for name in native.backends()]
    assert [name for name, _ in found] == native.backends()
    assert len({digest for _, digest in found}) == 1


def test_the_version_names_the_back_end():
    code = "from quadext.cli import main; raise SystemExit(main(['--version']))"
    assert run(code)[:2] == (0, f"quadext {qx.__version__} ({native.backends()[0]})")
    assert run(code, QUADEXT_BACKEND=" NumPy")[1].endswith("(numpy)")
    status, _, complaint = run(code, QUADEXT_BACKEND="sse")
    assert status == 2 and complaint.startswith("quadext: QUADEXT_BACKEND is 'sse'")


@pytest.mark.parametrize(
    ("module", "warning"),
    [
        (None, ""),
        ("INTERFACE = 0", "is from another version"),
        ("raise ImportError('python-flint has changed')", "python-flint has changed"),
    ],
)
def test_the_twins_run_where_the_core_is_missing_or_unfit(module, warning, tmp_path):
    (tmp_path / "_quadext.py").write_text(module or "raise ModuleNotFoundError")
    code = f"""
        import sys
        from importlib.machinery import PathFinder
        sys.path.insert(0, {str(tmp_path)!r})
        sys.meta_path.insert(0, PathFinder)
        print(qx.backend(), qx.det([[1, "sqrt(2)"], ["sqrt(2)", 3]]))
    """
    _, printed, complaint = run(code)
    assert printed == "numpy 1" and warning in complaint and bool(complaint) == bool(warning)
    assert "need a C++ compiler" in run(code, QUADEXT_BACKEND="portable")[2]


@pytest.mark.parametrize("setting", ["0", "-1", "two", "1.5", "9" * 5000])
def test_a_wrong_number_of_threads(setting, monkeypatch):
    monkeypatch.setenv("QUADEXT_NUM_THREADS", setting)
    with pytest.raises(qx.ArgumentError, match="QUADEXT_NUM_THREADS must be 1 or more"):
        qx.Matrix.random(qx.MultiquadraticField(-1), 50, seed=1).inv()


@on_linux
def test_the_cap_on_threads(monkeypatch):
    cores = len(os.sched_getaffinity(0))
    for setting, expected in ("", cores), ("1", 1), ("100000", cores):
        monkeypatch.setenv("QUADEXT_NUM_THREADS", setting)
        assert scheduling.threads() == expected


@on_linux
@pytest.mark.parametrize("allowed", [1, 3])
def test_a_kernel_leaves_the_gil_and_takes_the_threads_that_it_may(core, allowed, monkeypatch):
    """With so long a switch interval, this thread runs only while the other has left the GIL."""
    monkeypatch.setattr(scheduling, "threads", lambda: allowed)
    arguments, seen = (splitting(qx.QQ, 48), matrix(1, 300, 300), True), []
    before, interval = set(os.listdir("/proc/self/task")), sys.getswitchinterval()
    caller = threading.Thread(target=core.inverse_images, args=arguments)
    sys.setswitchinterval(100)
    try:
        caller.start()
        while caller.is_alive():
            seen.append(len(set(os.listdir("/proc/self/task")) - before))
    finally:
        sys.setswitchinterval(interval)
    assert max(seen) == allowed and len(seen) > 20


@compiled
@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize(
    "call",
    [
        "kernels.characteristic_images(PRIMES, matrix(1, 400, 400), pack([1] * 400))",
        "kernels.solution_images(PRIMES, matrix(1, 600, 600), 600, False)",
        "kernels.combine(pack([3**99_000] * 999), [pack([5**99_000] * 999)] * 999)",
    ],
)
def test_ctrl_c_stops_a_kernel_that_would_run_for_minutes(call, threads):
    name, arguments = call.split("(", 1)
    code = f"""
        import os, signal, threading
        from quadext.native import kernels
        from quadext.native.twins import pack
        from tests.native.inputs import matrix, splitting
        PRIMES = splitting(qx.QQ, 40_000)
        arguments = ({arguments}
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        signal.alarm(60)
        try:
            {name}(*arguments)
        except KeyboardInterrupt:
            X = qx.Matrix.random(qx.QQ, 60, seed=1)
            print(X @ X.inv() == qx.Matrix.identity(qx.QQ, 60))
    """
    assert run(code, QUADEXT_NUM_THREADS=threads) == (0, "True", "")


@compiled
@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize("call", ["X.inv()", "X @ X", "X.charpoly()", "cauchy.is_mds()"])
def test_ctrl_c_stops_long_work_over_a_finite_field(call, threads):
    code = f"""
        import os, random, signal, threading
        F = qx.GF(2**1024)
        X = qx.Matrix.from_bytes(F, random.Random(1).randbytes(128 * 900**2), 900)
        cauchy = qx.Matrix.cauchy(F, X[0, :16], X[1, :16])
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        signal.alarm(20)
        try:
            {call}
        except KeyboardInterrupt:
            print(X[:9, :9].rank())
    """
    assert run(code, QUADEXT_NUM_THREADS=threads) == (0, "9", "")


@compiled
@on_linux
def test_a_system_of_19968_bits_is_solved_within_a_gigabyte_and_a_larger_one_raises():
    code = """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        F, n = qx.GF(2), 19_968
        X, x = qx.Matrix.random(F, n + 30, n, seed=1), qx.Matrix.random(F, n, 1, seed=2)
        print(X.solve(b := X @ x) == x)
        X = qx.Matrix.zeros(F, 3 * n)
        try:
            X.rank()
        except MemoryError:
            print(b.rank())
    """
    assert run(code, QUADEXT_NUM_THREADS="2") == (0, "True\n1", "")


def test_an_exit_while_daemon_threads_are_in_kernels():
    code = """
        import threading, time
        X = qx.Matrix.random(qx.MultiquadraticField(-1), 60, seed=1)
        X.inv_den()
        def work():
            while True:
                X.inv_den()
        for _ in range(3):
            threading.Thread(target=work, daemon=True).start()
        time.sleep(0.2)
    """
    assert run(code) == (0, "", "")


@on_linux
def test_a_call_after_a_fork_in_the_middle_of_another():
    code = """
        import os, signal, threading, time, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        F = qx.MultiquadraticField(2, 3, 5, 7, 11)
        X = qx.Matrix.random(F, 12, seed=1)
        expected = X.det()
        other = threading.Thread(target=(X * 2**3000).det)  # Long in the search for primes.
        other.start()
        time.sleep(0.05)
        if not (child := os.fork()):
            signal.alarm(100)
            os._exit(int((X * 2**90).det() != expected * 2**1080))
        print(os.waitpid(child, 0)[1])
    """
    assert run(code)[:2] == (0, "0")


@compiled
@on_linux
@pytest.mark.parametrize(
    "work",
    [
        "X.inv()",
        "X @ (X * 2**9000)",
        "X * 2**9_000_000",
        "(X / 3**20_000).tolist()",
        "qx.Matrix([[long]], F).inv()",
        "long * long",
    ],
)
def test_a_failed_allocation_raises(work):
    code = f"""
        import resource
        F = qx.MultiquadraticField(-1)
        X = qx.Matrix.random(F, 400, seed=1)
        X[:60, :60].inv()
        long = F.from_coordinates([(1 << 120_000_000) + 1, (1 << 120_000_000) // 7])
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 90_000_000,) * 2)
        try:
            {work}
        except MemoryError:
            print(X[:30, :30].rank())
    """
    assert run(code) == (0, "30", "")


@compiled
@on_linux
@pytest.mark.skipif(platform.machine() != "x86_64", reason="the mode's number is x86's")
def test_another_rounding_mode_changes_nothing():
    code = """
        import ctypes
        from quadext.native import kernels
        from tests.native.inputs import matrix, splitting
        split, A = splitting(qx.QQ, 5), matrix(1, 130, 130)
        def work():
            return kernels.remainders([kernels.inverse_images(split, A, True)[0]], split.primes, 1)
        expected, upward, libm = work(), 0x800, ctypes.CDLL("libm.so.6")
        libm.fesetround(upward)
        print(work() == expected, libm.fegetround() == upward)
    """
    assert run(code)[1] == "True True"
