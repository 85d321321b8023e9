"""One matrix over a number field, in the form that each peer is fastest on.

The peers know no towers, so they get the power basis of one primitive element. That conversion is
outside their time. Results are compared through `fingerprint`, an exact weighted sum of entries.
"""

import math
import shutil
import subprocess
from functools import cache

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

import quadext as qx
from benchmarks.harness import Job, MissingPeer
from quadext.kernels.numbers.modular.residues import Moduli


class PowerBasis:
    def __init__(self, field, generator=None):
        for theta in [field.gen, sum(field.gens)] if generator is None else [generator]:
            powers = [field.one]
            for _ in range(field.degree):
                powers.append(powers[-1] * theta)
            table = fmpq_mat([list(power.values) for power in powers[:-1]])
            if table.det():
                break
        self.to_powers = table.inv()
        self.modulus = fmpq_poly([*(-c for c in self.coefficients([powers[-1]])[0]), 1])

    def coefficients(self, elements):
        return (fmpq_mat([list(a.values) for a in elements]) * self.to_powers).tolist()

    def entries(self, X):
        return [self.coefficients(row) for row in X.tolist()]


power_basis = cache(PowerBasis)


def fingerprint(polynomials):
    """Of entries given as coefficient lists, lowest first."""
    total = sum((k * fmpq_poly(list(f)) for k, f in enumerate(polynomials, 1)), fmpq_poly())
    return str(total)


def our_fingerprint(result, basis=None):
    if isinstance(result, qx.Matrix):
        result = [entry for row in result.tolist() for entry in row]
    total = sum(k * a for k, a in enumerate(result, 1))
    return fingerprint((basis or power_basis(total.field)).coefficients([total]))


def _fraction(text):
    return fmpq(*map(fmpz, str(text).split("/")))


def sympy_job(matrices, work, entries):
    """`work` takes a `DomainMatrix` for each matrix, and `entries` lists those of its result."""
    import sympy
    from sympy.polys.matrices import DomainMatrix

    basis, QQ = power_basis(matrices[0].field), sympy.QQ

    def rationals(coefficients):
        return [QQ(int(c.p), int(c.q)) for c in reversed(coefficients)]

    modulus = sympy.Poly(rationals(basis.modulus.coeffs()), sympy.Symbol("x"), domain=QQ)
    K = QQ.algebraic_field((modulus, sympy.Dummy("theta", algebraic=True)))
    operands = [
        DomainMatrix([[K(rationals(f)) for f in row] for row in basis.entries(X)], X.shape, K)
        for X in matrices
    ]
    return Job(
        lambda: work(*operands),
        lambda result: fingerprint(map(_fraction, a.to_list()[::-1]) for a in entries(result)),
    )


def pari_text(X, basis):
    """The entries as polynomials in y."""
    rows = (",".join(f"Polrev({f},y)" for f in row) for row in basis.entries(X))
    return f"Mat([{';'.join(rows)}])"


def pari_job(matrices, work, entries):
    """As `sympy_job`, on matrices of polmods. Both functions are in PARI's language."""
    from cypari import pari

    pari.allocatemem(1 << 30, 1 << 32, silent=True)
    basis = power_basis(matrices[0].field)
    one = pari(f"Mod(1, Polrev({basis.modulus.coeffs()}, y))")
    operands, run = [pari(pari_text(X, basis)) * one for X in matrices], pari(work)

    def answer(result):
        listed = pari(entries)(result)
        return fingerprint(map(_fraction, pari.Vecrev(pari.lift(a * one))) for a in listed)

    return Job(lambda: run(*operands), answer)


PARI_ENTRIES = "M -> concat(vector(#M~, i, M[i,]))"


def zab_job(X, basis, conductor):
    """PARI's internal inverse for cyclotomic fields. The answer is that of its first entry."""
    if shutil.which("gp") is None:
        raise MissingPeer("gp")
    script = f"""
        install(ZabM_inv, "GGLD&"); P = polcyclo({conductor}, y); M = {pari_text(X, basis)};
        best = oo; for(k = 1, 5, t = getwalltime(); N = ZabM_inv(M, P, {conductor}, &d); \
            best = min(best, getwalltime() - t));
        print(best); print(Vecrev(lift(Mod(N[1, 1], P) / d)));
    """
    command = ["gp", "-q", "-f", "-D", "nbthreads=1", "-D", "parisize=2G"]

    def run():
        done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
        return done.stdout.splitlines()

    return Job(
        run,
        lambda lines: fingerprint([map(_fraction, lines[1].strip("[]").split(", "))]),
        lambda lines: int(lines[0]) / 1000,
    )


def blas_floor(work):
    """The products modulo primes that `work` takes, and nothing else."""
    shapes, product = [], Moduli.product

    def recorded(self, a, b):
        shapes.append((a.shape, b.shape))
        return product(self, a, b)

    Moduli.product = recorded
    work()
    Moduli.product = product
    ones = np.ones(max((math.prod(shape) for pair in shapes for shape in pair), default=0))
    pairs = [[ones[: math.prod(shape)].reshape(shape) for shape in pair] for pair in shapes]

    def run():
        for a, b in pairs:
            a @ b

    return Job(run, lambda result: None)
