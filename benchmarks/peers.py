"""One matrix over a number field, in the form that each peer is fastest on.

SymPy and PARI know no towers, so they get the power basis of one primitive element. That conversion
is outside their time. Results are compared through `fingerprint`, an exact weighted sum of entries.
"""

import shutil
import subprocess
import sys
from functools import cache, partial

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from benchmarks.harness import Job, MissingPeer
from quadext.algebraic.kernels.modular import primes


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


def flat(rows):
    return [entry for row in rows for entry in row]


def our_fingerprint(elements, basis=None):
    """Of a list of elements."""
    total = sum(k * a for k, a in enumerate(elements, 1))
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
    """As `sympy_job`, on matrices of polmods. Both functions are in PARI's language.

    For tiny work, `work` may be Python that gives an operator and its operands, which is quicker.
    """
    from cypari import pari

    pari.allocatemem(1 << 30, 1 << 32, silent=True)
    basis = power_basis(matrices[0].field)
    one = pari(f"Mod(1, Polrev({basis.modulus.coeffs()}, y))")
    operands = [pari(pari_text(X, basis)) * one for X in matrices]
    call = work(*operands) if callable(work) else (pari(work), *operands)

    def answer(result):
        listed = pari(entries)(result)
        return fingerprint(map(_fraction, pari.Vecrev(pari.lift(a * one))) for a in listed)

    return Job(partial(*call), answer)


def pari_inverse(M):
    from cypari import pari

    return pow, M, pari(-1)


PARI_ENTRIES = "M -> concat(vector(#M~, i, M[i,]))"


def gp(script):
    """The lines that the script prints."""
    if shutil.which("gp") is None:
        raise MissingPeer("gp")
    command = ["gp", "-q", "-f", "-D", "nbthreads=1", "-D", "parisize=2G"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    if done.stderr:
        raise RuntimeError(done.stderr)
    return done.stdout.splitlines()


def zab_job(matrices, conductor, work, divisor="1", basis=None):
    """PARI's internal routines for a subfield of a cyclotomic field, which only `gp` can reach.

    The matrices are ``a·A`` and ``b·B``, with A and B integral modulo P, and n is the conductor.
    `work` sets R, and the result is R over `divisor`. ``over(N, d)`` divides a matrix by an
    element, and leaves lowest terms.
    """
    basis = basis or power_basis(matrices[0].field)
    operands = "".join(
        f"{M} = {pari_text(X, basis)}; {M.lower()} = content(content({M})); {M} /= {M.lower()};"
        for M, X in zip("AB", matrices, strict=False)
    )
    # The clock counts milliseconds, so short work is timed in batches.
    script = f"""
        install(ZabM_inv, "GGLD&"); install(ZabM_inv_ratlift, "GGLD&"); install(ZabM_ker, "GGL");
        install(QXQ_inv, "GG"); P = Polrev({basis.modulus.coeffs()}, y); n = {conductor}; {operands}
        over(N, d) = my(u = QXQ_inv(Pol(d, y), P), c = content(u)); (N * (u / c) % P) * c;
        clock(k) = my(t = getwalltime()); for(i = 1, k, {work}); (getwalltime() - t) / k;
        first = clock(1); k = ceil(100 / (first + 1));
        print(vecmin(vector(if(first > 300, 1, 4), i, clock(k))) / 1000.);
        E = ({PARI_ENTRIES})(R); print(Vecrev(lift(sum(k = 1, #E, k * E[k]) / Mod({divisor}, P))));
    """
    return Job(
        lambda: gp(script),
        lambda lines: fingerprint([map(_fraction, lines[1].strip("[]").split(", "))]),
        lambda lines: float(lines[0].replace(" ", "")),
    )


def forget_conversions():
    """Empty SymPy's cache, and the ones in which quadext keeps SymPy's objects."""
    sys.modules["sympy"].core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith("quadext.") and name.endswith(".sympy_forms"):
            for function in vars(module).values():
                if hasattr(function, "cache_clear") and function.__module__ == name:
                    function.cache_clear()


def forget_primes():
    """So that each run finds its primes and their roots, as PARI's routines do."""
    primes.supply_of.cache_clear()
