"""One matrix over a finite field, in the form that each peer is fastest on.

The peers know no towers, so they get the same matrix in the flat field of that order, or over
GF(p). That conversion, and galois's compilation, are outside their time. Every entry is compared.
"""

import hashlib
import itertools
import operator
import re
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import flint
import numpy as np

import quadext as qx
from benchmarks import flint_scripts
from benchmarks.harness import Job, MissingPeer

FIELDS = {
    "BabyBear": "babybear",
    "Goldilocks": "goldilocks",
    "BN254 Fr": "bn254-fr",
    "CM31": "cm31",
    "QM31": "qm31",
    "Goldilocks²": "goldilocks2",
    "BabyBear⁴": "babybear4",
    "BLS12-381 Fp2": "bls12-381-fp2",
    "binius128": "binius128",
    "GF(2)": 2,
    "GF(2⁸)": 2**8,
    "GF(2¹⁶)": 2**16,
    "GF(3⁸)": 3**8,
}


def field(label):
    name = FIELDS[label]
    return qx.named_field(name) if isinstance(name, str) else qx.GF(name)


def matrix(label, n, kind="dense"):
    """The first seeded matrix that has an inverse, or the identity, or a triangle of it."""
    F = field(label)
    if kind == "identity":
        return qx.Matrix.identity(F, n)
    matrices = (qx.Matrix.random(F, n, seed=seed) for seed in itertools.count(1))
    X = next(X for X in matrices if X.det())
    triangle = {"upper triangular": np.triu, "lower triangular": np.tril}.get(kind)
    return qx.Matrix.from_ints(F, triangle(X.to_numpy())) if triangle else X


def flat(X):
    F = X.field
    return X if F.height < 2 else qx.isomorphism(F, qx.GF(F.characteristic, F.degree))(X)


def integers(result):
    if isinstance(result, int):
        return [result]
    X = result if isinstance(result, qx.Matrix) else qx.Matrix([result])
    return flat(X).to_numpy().ravel().tolist()


def digested(job):
    """So that millions of entries need not travel between processes."""
    answer = job.answer
    job.answer = lambda result: hashlib.sha256(str(answer(result)).encode()).hexdigest()
    return job


def operands(X, operation):
    """The operation "vector" is the product with a column, and "scalar" that of two entries."""
    column = qx.Matrix.random(X.field, X.shape[0], 1, seed=99)
    return {"matmul": [X, X], "vector": [X, column], "scalar": [X[:1, :1], column[:1, :]]}.get(
        operation, [X]
    )


def ours(X, operation):
    given = operands(X, operation)
    if operation == "scalar":
        return Job(partial(operator.mul, *(M[0, 0] for M in given)), integers)
    return Job(partial(operator.matmul, *given) if given[1:] else getattr(X, operation), integers)


def pari(X, operation):
    """Through its operators and methods, which is its quickest way from Python."""
    from cypari import pari

    pari.allocatemem(1 << 30, 1 << 32, silent=True)
    F = flat(X).field
    p = F.characteristic
    if F.steps:
        g = pari(f"ffgen(Mod(1, {p}) * Pol({list(map(int, F.polynomial))}, t), t)")
        entry = pari(f"(k, g) -> subst(Pol(digits(k, {p})), 'x, g) * g^0")
        number = pari(f"(a, g) -> fromdigits(Vec((a * g^0).pol), {p})")
    else:
        g, entry, number = pari(f"Mod(1, {p})"), operator.mul, pari("(a, g) -> lift(a * g)")
    M, *others = (
        pari.matrix(*Y.shape, [entry(k, g) for k in integers(Y)]) for Y in operands(X, operation)
    )
    if operation == "scalar":
        work = partial(operator.mul, M[0, 0], others[0][0, 0])
    elif others:
        work = partial(operator.mul, M, others[0][0] if operation == "vector" else others[0])
    elif operation == "charpoly":  # By the Hessenberg form. The default is far slower.
        work = partial(pari("M -> Vec(charpoly(M, , 2))"), M)
    else:
        work = {"inv": partial(pow, M, pari(-1)), "det": M.matdet, "rank": M.matrank}[operation]
    listed = pari('R -> if(type(R) == "t_MAT", concat(vector(#R~, i, R[i,])), Vec([R], 1))')
    lists = pari('R -> type(R) == "t_VEC" || type(R) == "t_COL"')
    if operation == "rank":
        return Job(work, lambda rank: [int(rank)])
    return Job(work, lambda R: [int(number(a, g)) for a in (R if lists(R) else listed(R))])


def galois(X, operation):
    work = {"inv": np.linalg.inv, "matmul": lambda A: A @ A}[operation]
    array = X.to_galois()
    work(type(array).Identity(3))
    return Job(lambda: work(array), lambda result: result.ravel().tolist())


def m4ri(X, operation):
    if (compiler := shutil.which("cc")) is None:
        raise MissingPeer("a C compiler")
    source, entries = Path(__file__).with_name("m4ri_peer.c"), X.to_numpy(np.uint16).tobytes()
    modulus = int("".join(map(str, X.field.polynomial)), 2) if X.field.steps else 2

    def run():
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "peer")
            command = [compiler, "-O2", source, "-o", program, "-lm4rie", "-lm4ri", "-lm"]
            built = subprocess.run(command, capture_output=True, text=True)
            if built.returncode and re.search(r"m4rie?\.h.*(No such file|not found)", built.stderr):
                raise MissingPeer("libm4rie-dev with libm4ri-dev")
            built.check_returncode()
            arguments = [operation, str(modulus), str(X.shape[0])]
            return subprocess.check_output([program, *arguments], input=entries)

    return Job(
        run,
        lambda output: np.frombuffer(output[8:], np.uint16).tolist(),
        lambda output: np.frombuffer(output[:8])[0],
    )


def native_flint(X, operation):
    """Over GF(p), its own matrices."""
    p = X.field.characteristic
    kind, modulus = (
        (flint.nmod_mat, p) if p < 2**64 else (flint.fmpz_mod_mat, flint.fmpz_mod_ctx(p))
    )
    listed = {"charpoly": lambda f: f.coeffs()[::-1], "det": lambda a: [a], "inv": kind.entries}
    work = getattr(kind(X.to_ints(), modulus), operation)
    return Job(work, lambda result: list(map(int, listed[operation](result))))


def script(X, operation):
    return flint_scripts.over_finite_field(X, operation, integers)


def frobenius(X, operation):
    if X.field != qx.named_field("babybear4"):
        return flint_scripts.frobenius(X, operation, integers)
    # Its one step is x⁴ − 11, and the formulas need square roots.
    there = qx.isomorphism(X.field, qx.Tower(X.field.ground, ["u^2 - 11", "v^2 - u"]))
    back = there.inverse()
    return flint_scripts.frobenius(there(X), operation, lambda a: integers(back(qx.Matrix([a]))))


PEERS = {
    "PARI": pari,
    "python-flint": script,
    "Frobenius on python-flint": frobenius,
    "`nmod_mat`": native_flint,
    "`fmpz_mod_mat`": native_flint,
    "galois": galois,
    "M4RIE": m4ri,
    "M4RI": m4ri,
}
ODD, EVEN = ["PARI", "python-flint"], ["PARI", "galois", "M4RIE"]
TOWER = [*ODD, "Frobenius on python-flint"]
