"""SymPy's functions under the names, and with the arguments, that Mathematica and PARI give them.

The elementary functions, which are read in any case of letters, are in `names.FUNCTIONS`.
"""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from flint import fmpq

from quadext.expressions.tree import Call, Expr, Number

# SymPy, Mathematica and PARI. A PARI function on other branches, such as lngamma, is left out.
# Where several rows fit a call, the first counts.
_TABLE = """
coth(z) Coth[z] cotanh(z)
sech(z) Sech[z]
csch(z) Csch[z]
sinc(z) Sinc[z] sinc(z)
acot(z) ArcCot[z]
asec(z) ArcSec[z]
acsc(z) ArcCsc[z]
atan2(y,x) ArcTan[x,y]
asinh(z) ArcSinh[z] asinh(z)
acosh(z) ArcCosh[z] acosh(z)
atanh(z) ArcTanh[z] atanh(z)
acoth(z) ArcCoth[z]
asech(z) ArcSech[z]
acsch(z) ArcCsch[z]
log(z,b) Log[b,z]
LambertW(z) ProductLog[z] lambertw(z)
LambertW(z,k) ProductLog[k,z]
arg(z) Arg[z] arg(z)
floor(z) Floor[z] floor(z)
ceiling(z) Ceiling[z] ceil(z)
Heaviside(z,1/2) HeavisideTheta[z]
Heaviside(z) HeavisideTheta[z]
DiracDelta(z) DiracDelta[z]
KroneckerDelta(j,k) KroneckerDelta[j,k]

gamma(z) Gamma[z] gamma(z)
uppergamma(a,z) Gamma[a,z] incgam(a,z)
lowergamma(a,z) Gamma[a,0,z] incgamc(a,z)
loggamma(z) LogGamma[z]
polygamma(0,z) PolyGamma[z]
polygamma(n,z) PolyGamma[n,z]
beta(a,b) Beta[a,b]
betainc(a,b,0,z) Beta[z,a,b]
betainc(a,b,y,z) Beta[y,z,a,b]
betainc_regularized(a,b,0,z) BetaRegularized[z,a,b]
betainc_regularized(a,b,y,z) BetaRegularized[y,z,a,b]

erf(z) Erf[z]
erf2(y,z) Erf[y,z]
erfc(z) Erfc[z] erfc(z)
erfi(z) Erfi[z]
erfinv(z) InverseErf[z]
erf2inv(y,z) InverseErf[y,z]
erfcinv(z) InverseErfc[z]
fresnels(z) FresnelS[z]
fresnelc(z) FresnelC[z]
Ei(z) ExpIntegralEi[z]
expint(n,z) ExpIntegralE[n,z]
li(z) LogIntegral[z]
Si(z) SinIntegral[z]
Ci(z) CosIntegral[z]
Shi(z) SinhIntegral[z]
Chi(z) CoshIntegral[z]

besselj(n,z) BesselJ[n,z] besselj(n,z)
bessely(n,z) BesselY[n,z] bessely(n,z)
besseli(n,z) BesselI[n,z] besseli(n,z)
besselk(n,z) BesselK[n,z] besselk(n,z)
hankel1(n,z) HankelH1[n,z] besselh1(n,z)
hankel2(n,z) HankelH2[n,z] besselh2(n,z)
jn(n,z) SphericalBesselJ[n,z]
yn(n,z) SphericalBesselY[n,z]
hn1(n,z) SphericalHankelH1[n,z]
hn2(n,z) SphericalHankelH2[n,z]
airyai(z) AiryAi[z]
airybi(z) AiryBi[z]
airyaiprime(z) AiryAiPrime[z]
airybiprime(z) AiryBiPrime[z]
marcumq(m,a,b) MarcumQ[m,a,b]
mathieuc(a,q,z) MathieuC[a,q,z]
mathieus(a,q,z) MathieuS[a,q,z]
mathieucprime(a,q,z) MathieuCPrime[a,q,z]
mathieusprime(a,q,z) MathieuSPrime[a,q,z]

zeta(s) Zeta[s] zeta(s)
zeta(s,a) HurwitzZeta[s,a] zetahurwitz(s,a)
dirichlet_eta(s) DirichletEta[s]
riemann_xi(s) RiemannXi[s]
polylog(s,z) PolyLog[s,z]
lerchphi(z,s,a) HurwitzLerchPhi[z,s,a]
stieltjes(n) StieltjesGamma[n]
stieltjes(n,a) StieltjesGamma[n,a]
elliptic_k(m) EllipticK[m]
elliptic_e(m) EllipticE[m]
elliptic_e(z,m) EllipticE[z,m]
elliptic_f(z,m) EllipticF[z,m]
elliptic_pi(n,m) EllipticPi[n,m]
elliptic_pi(n,z,m) EllipticPi[n,z,m]

legendre(n,z) LegendreP[n,z]
assoc_legendre(n,m,z) LegendreP[n,m,z]
laguerre(n,z) LaguerreL[n,z]
assoc_laguerre(n,a,z) LaguerreL[n,a,z]
chebyshevt(n,z) ChebyshevT[n,z]
chebyshevu(n,z) ChebyshevU[n,z]
hermite(n,z) HermiteH[n,z]
gegenbauer(n,a,z) GegenbauerC[n,a,z]
jacobi(n,a,b,z) JacobiP[n,a,b,z]
Ynm(n,m,y,z) SphericalHarmonicY[n,m,y,z]

factorial(n) Factorial[n]
factorial2(n) Factorial2[n]
subfactorial(n) Subfactorial[n]
binomial(n,k) Binomial[n,k]
RisingFactorial(z,n) Pochhammer[z,n]
FallingFactorial(z,n) FactorialPower[z,n]
harmonic(n) HarmonicNumber[n]
harmonic(n,s) HarmonicNumber[n,s]
catalan(n) CatalanNumber[n]
fibonacci(n) Fibonacci[n]
fibonacci(n,z) Fibonacci[n,z]
lucas(n) LucasL[n]
bell(n) BellB[n]
bell(n,z) BellB[n,z]
bernoulli(n) BernoulliB[n,1]
bernoulli(n,z) BernoulliB[n,z]
bernoulli(n,0) BernoulliB[n]
euler(n) EulerE[n]
euler(n,z) EulerE[n,z]
partition(n) PartitionsP[n]
totient(n) EulerPhi[n]
reduced_totient(n) CarmichaelLambda[n]
mobius(n) MoebiusMu[n]
primepi(n) PrimePi[n]
primenu(n) PrimeNu[n]
primeomega(n) PrimeOmega[n]
divisor_sigma(n) DivisorSigma[1,n]
divisor_sigma(n,k) DivisorSigma[k,n]
jacobi_symbol(a,n) JacobiSymbol[a,n]
kronecker_symbol(a,n) KroneckerSymbol[a,n]
"""

SYMPY, MATHEMATICA, PARI = range(3)


class _Spelling(NamedTuple):
    name: str
    slots: list[str]
    """For each argument a letter, or the number that it must be."""


@cache
def names_in(system: int) -> dict[str, list[list[_Spelling]]]:
    """The rows that each of the system's names stands in."""
    rows: dict[str, list[list[_Spelling]]] = {}
    for line in _TABLE.split("\n"):
        parts = re.findall(r"(\w+).([\w,/]+)", line)
        row = [_Spelling(name, slots.split(",")) for name, slots in parts]
        if system < len(row):
            rows.setdefault(row[system].name, []).append(row)
    return rows


def is_listed(name: str) -> bool:
    return any(name in names_in(system) for system in (SYMPY, MATHEMATICA, PARI))


def needs_argument(word: str) -> bool:
    """Whether nobody would give this name to a symbol and set a factor beside it."""
    return re.fullmatch("a?(?:sin|cos|tan|cot|sec|csc)h?|erf[ci]?", word) is not None


def translated(name: str, arguments: Sequence[Expr], source: int, target: int) -> Call | None:
    """The call as the system `target` spells it, if that has the function.

    >>> from quadext.expressions.tree import Symbol
    >>> call = translated("atan2", [Symbol("y"), Symbol("x")], SYMPY, MATHEMATICA)
    >>> call.name, [argument.name for argument in call.arguments]
    ('ArcTan', ['x', 'y'])
    """
    for row in names_in(source).get(name, ()):
        if target < len(row) and len(row[source].slots) == len(arguments):
            given = dict(zip(row[source].slots, arguments, strict=True))
            if all(slot.isalpha() or node == Number(fmpq(slot)) for slot, node in given.items()):
                nodes = (given[s] if s.isalpha() else Number(fmpq(s)) for s in row[target].slots)
                return Call(row[target].name, tuple(nodes))
    return None
