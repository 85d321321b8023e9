"""Small matrices and single elements over finite fields, where a call is most of the time."""

import compileall
import importlib.util
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import flint

import quadext as qx
from benchmarks import finite_peers as peers
from benchmarks.harness import Job, MissingPeer, Row
from benchmarks.peers import gp

REPEATS = 100


def repeated(work, answer):
    """One scalar operation is too short for the clock."""

    def run():
        start = time.perf_counter()
        for _ in range(REPEATS):
            result = work()
        return result, (time.perf_counter() - start) / REPEATS

    return Job(run, lambda timed: answer(timed[0]), lambda timed: timed[1])


def small_row(work, operation, label, n, names):
    def job(setup):
        def build():
            one = setup(peers.matrix(label, n), operation)
            return one if one.seconds else repeated(one.run, one.answer)

        return build

    return Row(work, job(peers.ours), {name: job(peers.PEERS[name]) for name in names})


def fp12_operands():
    """Two elements of the tower, and the map to py_ecc's basis, the powers of w."""
    F = qx.named_field("bls12-381-fp12")
    powers_of_w = F.ground.extend("w^12 - 2*w^6 + 2")
    to_flat = qx.isomorphism(powers_of_w, F, [F.gen]).inverse()
    return F.random(1), F.random(2), lambda a: to_flat(a).integers()


def our_scalar(operation):
    a, b, coefficients = fp12_operands()
    return repeated({"product": lambda: a * b, "inverse": a.inverse}[operation], coefficients)


def py_ecc_scalar(operation):
    from py_ecc.fields import optimized_bls12_381_FQ12 as FQ12

    *operands, coefficients = fp12_operands()
    a, b = (FQ12(coefficients(x)) for x in operands)
    work = {"product": lambda: a * b, "inverse": a.inv}[operation]
    return repeated(work, lambda c: list(map(int, c.coeffs)))


def flint_scalar(operation):
    *operands, coefficients = fp12_operands()
    ring = flint.fmpz_mod_poly_ctx(operands[0].field.characteristic)
    field = flint.fq_default_ctx(modulus=ring([2, 0, 0, 0, 0, 0, -2, 0, 0, 0, 0, 0, 1]))
    a, b = (field(coefficients(x)) for x in operands)
    work = {"product": lambda: a * b, "inverse": a.inverse}[operation]
    return repeated(work, lambda c: list(map(int, c.to_list())))


def pari_scalar(operation):
    from cypari import pari

    *operands, coefficients = fp12_operands()
    w = pari(f"ffgen(Mod(1, {operands[0].field.characteristic}) * (w^12 - 2*w^6 + 2), w)")
    a, b = (pari(f"w -> subst(Polrev({coefficients(x)}), 'x, w)")(w) for x in operands)
    work = {"product": lambda: a * b, "inverse": lambda: ~a}[operation]
    return repeated(work, lambda c: list(map(int, pari("c -> Vecrev(c.pol)")(c))))


_ROWS = "[[2, 3, 1, 1], [1, 2, 3, 1], [1, 1, 2, 3], [3, 1, 1, 2]]"
_FROM_COLD = {
    "quadext": f"X = quadext.Matrix.from_ints(quadext.GF(2**8), {_ROWS}).inv()",
    "galois": f"import numpy; X = numpy.linalg.inv(galois.GF(2**8)({_ROWS}))",
}


def new_process(package):
    if (found := importlib.util.find_spec(package)) is None:
        raise MissingPeer(package)
    # As pip does when it installs a package. A checkout may have no bytecode yet.
    compileall.compile_dir(Path(found.origin).parent, quiet=2)
    code = f"import {package}; {_FROM_COLD[package]}; print([int(a) for r in X for a in r])"
    return Job(partial(subprocess.check_output, [sys.executable, "-c", code]), bytes.strip)


def new_gp_process():
    modulus = list(map(int, qx.GF(2**8).polynomial))
    code = f"""
        g = ffgen(Mod(1, 2) * Pol({modulus}));
        X = Mat(apply(row -> apply(k -> subst(Pol(binary(k)), x, g) * g^0, row), {_ROWS})~)^-1;
        print(apply(a -> subst(a.pol, x, 2), concat(vector(4, i, X[i,]))));
    """
    return Job(partial(gp, code), lambda lines: lines[0].encode())


ROWS = [
    small_row("`inv`, QM31, n = 4", "inv", "QM31", 4, peers.TOWER),
    small_row("`inv`, GF(2⁸), n = 4", "inv", "GF(2⁸)", 4, peers.EVEN),
    *(small_row(f"4×4 times a vector, {F}", "vector", F, 4, ["PARI"]) for F in ["QM31", "GF(2⁸)"]),
    *(small_row(f"one product in {F}", "scalar", F, 1, ["PARI"]) for F in ["QM31", "GF(2⁸)"]),
    *(
        small_row(
            f"`{operation}`, BabyBear, n = 16", operation, "BabyBear", 16, ["`nmod_mat`", "PARI"]
        )
        for operation in ["det", "charpoly"]
    ),
    small_row("`inv`, Goldilocks, n = 12", "inv", "Goldilocks", 12, ["`nmod_mat`", "PARI"]),
    small_row("`inv`, BN254 Fr, n = 4", "inv", "BN254 Fr", 4, ["`fmpz_mod_mat`", "PARI"]),
    *(
        Row(
            f"one {operation} in BLS12-381 Fp12",
            partial(our_scalar, operation),
            {
                "python-flint": partial(flint_scalar, operation),
                "PARI": partial(pari_scalar, operation),
                "py_ecc": partial(py_ecc_scalar, operation),
            },
        )
        for operation in ["product", "inverse"]
    ),
    Row(
        "a new process builds GF(2⁸) and inverts a 4×4 matrix",
        partial(new_process, "quadext"),
        {"`gp`": new_gp_process, "galois": partial(new_process, "galois")},
    ),
]
