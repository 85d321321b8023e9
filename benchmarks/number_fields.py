"""Inverses over number fields, against SymPy and PARI."""

import random
import statistics

import quadext as qx
from benchmarks import peers
from benchmarks.harness import Job, Row


def dense(field, n):
    return lambda: qx.Matrix.random(field(), n, n, seed=1)


def roots(*radicands):
    return lambda: qx.MultiquadraticField(*radicands)


def inverse_row(work, matrix, target, with_pari=True):
    def ours(finish=qx.Matrix.coordinates):
        X = matrix()

        def run():
            inverse = X.inv()
            return inverse, finish(inverse)

        def answer(result):
            assert X.matmul(result[0], method="gauss") == qx.Matrix.identity(X.field, X.shape[0])
            return peers.our_fingerprint(result[0])

        return Job(run, answer)

    others = {
        "DomainMatrix": lambda: peers.sympy_job(
            [matrix()], lambda M: M.inv(), lambda M: M.to_list_flat()
        )
    }
    if with_pari:
        others["PARI"] = lambda: peers.pari_job([matrix()], "M -> M^-1", peers.PARI_ENTRIES)
    beside = {
        "BLAS floor": lambda: peers.blas_floor(matrix().inv),
        "with `tolist()`": lambda: ours(qx.Matrix.tolist),
    }
    return Row(work, ours, others, target, beside)


def sympy_row(n, radicands, target):
    def job(invert):
        import sympy

        draw = random.Random(1).randint
        M = sympy.Matrix(
            n, n, lambda i, j: draw(-9, 9) + sum(draw(-9, 9) * sympy.sqrt(r) for r in radicands)
        )

        def run():
            sympy.core.cache.clear_cache()
            return invert(M)

        return Job(run, lambda inverse: str(qx.rationalize(inverse[0, 0] + inverse[n - 1, 0])))

    work = f"`qx.inv`, {n}×{n} SymPy matrix in " + ", ".join(f"√{r}" for r in radicands)
    return Row(work, lambda: job(qx.inv), {"`Matrix.inv`": lambda: job(lambda M: M.inv())}, target)


def cyclotomic_row(name, radicands, conductor, n, target):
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
            return peers.our_fingerprint([adjugate[0, 0] / det], basis)

        return Job(X.inv_den, answer)

    return Row(
        f"`inv_den`, {name}, n = {n}",
        ours,
        {"`ZabM_inv`": lambda: peers.zab_job(*problem(), conductor)},
        target,
        {"BLAS floor": lambda: peers.blas_floor(problem()[0].inv_den)},
    )


HEADLINE = [
    inverse_row(f"`inv`, (m, n) = ({m}, {n})", dense(roots(*(2, 3, 5, 7)[:m]), n), 50)
    for m, n in [(1, 40), (2, 30), (3, 20), (4, 10)]
]

ROWS = [
    *HEADLINE,
    sympy_row(6, (2, 3, 5), 100),
    sympy_row(3, (2,), 30),
    cyclotomic_row("Q(i)", [-1], 4, 100, 2),
    cyclotomic_row("Q(i, √2, √3)", [-1, 2, 3], 24, 50, 1.5),
]


def summarise(ratios):
    measured = [ratios[row.work] for row in HEADLINE]
    if None in measured:
        return "No geometric mean: a peer is missing."
    return f"Geometric mean of the four (m, n): {statistics.geometric_mean(measured):.0f}×."
