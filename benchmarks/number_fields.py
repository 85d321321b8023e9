"""Inverses and a system over number fields, against python-flint, SymPy and PARI."""

import os
import random
from dataclasses import replace
from functools import partial

from flint import fmpq_mat, fmpz_mat

import quadext as qx
from benchmarks import flint_scripts, floors, peers
from benchmarks.harness import Job, Row


def dense(field, n):
    return lambda: qx.Matrix.random(field(), n, n, seed=1)


def roots(*radicands):
    return lambda: qx.MultiquadraticField(*radicands)


def large_row(work, ours, others):
    """What counts is a run that has no primes from an earlier one."""
    beside = {"primes kept": ours, "floor": lambda: floors.floor(ours())}
    return Row(work, lambda: replace(ours(), before=peers.forget_primes), others, beside)


def inverse_row(work, matrix, conductor=None, routine="ZabM_inv", is_large=True):
    """Every side ends with each coordinate of each entry in lowest terms."""

    def ours():
        X = matrix()

        def answer(rows):
            inverse, identity = qx.Matrix(rows, X.field), qx.Matrix.identity(X.field, X.shape[0])
            assert X.matmul(inverse, method="gauss") == identity
            return peers.our_fingerprint(peers.flat(rows))

        return Job(lambda: X.inv().tolist(), answer)

    others = {
        "python-flint": lambda: flint_scripts.inverse(matrix()),
        "DomainMatrix": lambda: peers.sympy_job(
            [matrix()], lambda M: M.inv(), lambda M: M.to_list_flat()
        ),
        "PARI": lambda: peers.pari_job([matrix()], peers.pari_inverse, peers.PARI_ENTRIES),
    }
    if conductor:
        script = f"N = {routine}(A, P, n, &d); R = over(N, a * d)"
        others[f"`{routine}`"] = lambda: peers.zab_job([matrix()], conductor, script)
    if is_large:
        return large_row(work, ours, others)
    beside = {
        "`inv()` alone": lambda: Job(
            matrix().inv, lambda inverse: peers.our_fingerprint(peers.flat(inverse.tolist()))
        )
    }
    return Row(work, ours, others, beside)


def _by_domain_matrix(M):
    from sympy.polys.matrices import DomainMatrix

    return DomainMatrix.from_Matrix(M, extension=True).inv().to_Matrix()


def sympy_row(n, radicands):
    def job(invert):
        import sympy

        draw = random.Random(1).randint
        M = sympy.Matrix(
            n, n, lambda i, j: draw(-9, 9) + sum(draw(-9, 9) * sympy.sqrt(r) for r in radicands)
        )

        return Job(
            lambda: invert(M),
            lambda inverse: str(qx.rationalize(inverse)),
            before=peers.forget_conversions,
        )

    others = {
        "python-flint": partial(flint_scripts.sympy_inverse, radicands=radicands),
        "DomainMatrix": _by_domain_matrix,
        "`Matrix.inv`": lambda M: M.inv(),
    }
    return Row(
        f"`qx.inv`, {n}×{n} SymPy matrix in " + ", ".join(f"√{r}" for r in radicands),
        partial(job, qx.inv),
        {name: partial(job, invert) for name, invert in others.items()},
    )


def cyclotomic_row(name, radicands, conductor, n):
    def problem():
        """Coordinates from −99 to 99 in PARI's own basis, the powers of a root of unity."""
        K = qx.MultiquadraticField(*radicands)
        zeta = K(f"exp(2*pi*I/{conductor})")
        terms = (zeta**k * qx.Matrix.random(qx.QQ, n, n, seed=k) for k in range(K.degree))
        return sum(terms, qx.Matrix.zeros(K, n)), peers.PowerBasis(K, zeta)

    def ours():
        X, basis = problem()

        def answer(result):
            adjugate, det = result
            assert X @ adjugate == det * qx.Matrix.identity(X.field, n)
            total = sum(k * a for k, a in enumerate(peers.flat(adjugate.tolist()), 1))
            return peers.our_fingerprint([total / det], basis)

        return Job(X.inv_den, answer)

    def pari():
        X, basis = problem()
        return peers.zab_job([X], conductor, "R = ZabM_inv(A, P, n, &d)", "a * d", basis)

    return large_row(f"`inv_den`, {name}, n = {n}", ours, {"`ZabM_inv`": pari})


def rational_system(n):
    def operands():
        return dense(lambda: qx.QQ, n)(), qx.Matrix.random(qx.QQ, n, 1, seed=2)

    def ours():
        X, b = operands()
        return Job(lambda: X.solve(b).tolist(), lambda y: [str(a.values[0]) for (a,) in y])

    def flint(make):
        X, b = (make(*M.shape, [a.p for a in M.raw.blocks[0].values()]) for M in operands())
        return Job(lambda: X.solve(b).entries(), lambda y: list(map(str, y)))

    others = {f"`{make.__name__}`": partial(flint, make) for make in (fmpz_mat, fmpq_mat)}
    return large_row(f"`solve` over Q, n = {n}", ours, others)


def two_threads(n):
    def job(threads):
        os.environ["QUADEXT_NUM_THREADS"] = threads
        X = dense(roots(-1), n)()
        return Job(
            X.inv_den,
            lambda found: [[block[0] for block in found[0].raw.blocks], str(found[1])],
            before=peers.forget_primes,
        )

    work = f"`inv_den`, Q(i), n = {n}, on two threads"
    return Row(work, partial(job, "2"), {"one thread": partial(job, "1")})


ROWS = [
    *(
        inverse_row(f"`inv`, (m, n) = ({m}, {n})", dense(roots(*(2, 3, 5, 7)[:m]), n), conductor)
        for m, n, conductor in [(1, 40, 8), (2, 30, 24), (3, 20, 120), (4, 10, 840)]
    ),
    sympy_row(6, (2, 3, 5)),
    sympy_row(3, (2,)),
    cyclotomic_row("Q(i)", [-1], 4, 100),
    cyclotomic_row("Q(i, √2, √3)", [-1, 2, 3], 24, 50),
    cyclotomic_row("Q(i)", [-1], 4, 30),
    rational_system(300),
    two_threads(200),
]
