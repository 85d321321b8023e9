"""The floor of some work: its multiply-adds, at the rate that one core reaches on nothing else.

A long integer counts as digits of 24 bits, and long products as schoolbook ones. Residues,
embeddings, carries, gcds and Python's objects count as nothing.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks.harness import Job, MissingPeer
from quadext.native import backend, kernels
from quadext.native.residues import PRIME_BITS


def peak():
    """Multiply-adds in a second."""
    if shutil.which("cc") is None:
        raise MissingPeer("cc")
    wide = ["-mavx2", "-mfma", "-DVECTOR_BYTES=32"]
    flags = ["-O2", "-ffp-contract=fast", *(wide if backend() == "avx2" else ["-DVECTOR_BYTES=16"])]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "peak")
        subprocess.run(
            ["cc", *flags, Path(__file__).with_name("peak.c"), "-o", program], check=True
        )
        return float(subprocess.check_output([program]).split()[0])


def _images(splitting, A, each):
    return len(splitting.primes) * len(A.coordinates) * each


def _elimination(system, n):
    return n**3 / 3 + n * system.rows * (system.columns - n)


def _digits(array):
    return sum(a.bit_length() for a in kernels.unpack(array)) / PRIME_BITS


def _combination(weights, rows):
    digits = list(map(_digits, rows))
    lengths = (a.bit_length() / PRIME_BITS for a in kernels.unpack(weights))
    return sum(length * digits[k % len(rows)] for k, length in enumerate(lengths))


MULTIPLY_ADDS = {
    "product_images": lambda s, A, B: _images(s, A, A.rows * A.columns * B.columns),
    "inverse_images": lambda s, A, _: _images(s, A, A.rows**3),
    "characteristic_images": lambda s, A, _: _images(s, A, A.rows**3),
    "solution_images": lambda s, A, n, _: _images(s, A, _elimination(A, n)),
    "lift": lambda primes, A, n, steps: len(primes) * n * n * (n + 2 * steps * (A.columns - n)),
    "remainders": lambda arrays, primes, _: sum(array.size for array in arrays) * len(primes),
    "combine": _combination,
}


def floor(job):
    """A job that reports the floor of this one as its time."""
    counts = []

    def counted(count, kernel):
        return lambda *given: counts.append(count(*given)) or kernel(*given)

    for name, count in MULTIPLY_ADDS.items():  # The process ends with the job.
        setattr(kernels, name, counted(count, getattr(kernels, name)))
    job.run()
    seconds = sum(counts) / peak()
    return Job(lambda: seconds, lambda _: None, seconds=float)
