"""Factors and roots over a tower on a function field, in any characteristic."""

import itertools
import math
from collections import defaultdict

from flint import fmpz
from flint.utils.flint_exceptions import DomainError

from quadext.fields import polynomials, square_roots
from quadext.fields.raw_matrix import RawMatrix
from quadext.symbolic import rings
from quadext.symbolic.aliases import Function
from quadext.symbolic.flat_rings import flat_ring
from quadext.symbolic.multivariate_factors import irreducible_factors
from quadext.symbolic.rational_functions import RationalFunction, reduced
from quadext.symbolic.rings import Exponents, Poly
from quadext.textbook import elimination


def any_sqrt(a: Function) -> Function | None:
    if a.field.characteristic == 2:
        return _frobenius_root(a)
    return square_roots.descend(a, _sqrt_in_ground, lambda b: _root_by_factoring(b, 2))


def any_root(a: Function, prime: int) -> Function | None:
    """A root of ``x^prime − a`` in the field of `a`."""
    if prime == 2:
        return any_sqrt(a)
    # A root that is not in the lowest field would be of degree `prime` over it.
    lowest = a.narrowed()
    if a.field.degree // lowest.field.degree % prime == 0:
        return _root_by_factoring(a, prime)
    (norm,) = lowest.norm(a.field.ground).values
    if any(degree % prime for f in (norm.above, norm.below) if f for degree in f.degrees()):
        return None
    root = _root_by_factoring(lowest, prime)
    return None if root is None else a.field(root)


def _root_by_factoring(a: Function, index: int) -> Function | None:
    smallest = min(_factor([-a, *[a.field.zero] * (index - 1), a.field.one]), key=len)
    return -smallest[0] if len(smallest) == 2 else None


def _sqrt_in_ground(a: Function) -> Function | None:
    (value,) = a.values
    try:
        below = value.below.sqrt()
        return a.field.element((reduced(value.above.sqrt(), below),))
    except DomainError:
        return None


def factor(f: list[Function]) -> list[list[Function]]:
    """The distinct monic irreducible factors of a monic polynomial."""
    if len(f) == 3 and f[-1].field.characteristic != 2:
        return square_roots.factor_quadratic(f)
    return _factor(f)


def _factor(f: list[Function]) -> list[list[Function]]:
    if len(f) <= 2:
        return [f]
    slope = polynomials.derivative(f)
    if not slope:
        return [_inflated(g) for g in factor(f[:: f[-1].field.characteristic])]
    repeated = polynomials.gcd(f, slope)
    factors = _trager(polynomials.divide(f, repeated)[0])
    return factors + [g for g in (factor(repeated) if repeated[1:] else []) if g not in factors]


def _inflated(g: list[Function]) -> list[Function]:
    """For an irreducible `g`, ``g(x^p)`` is irreducible or else the p-th power of one that is."""
    field = g[-1].field
    roots = [root for root in map(_frobenius_root, g) if root is not None]
    if len(roots) == len(g):
        return roots
    inflated = [field.zero] * ((len(g) - 1) * field.characteristic + 1)
    inflated[:: field.characteristic] = g
    return inflated


def _frobenius_root(a: Function) -> Function | None:
    """The p-th root. ``a = Σ cᵖ·bᵖ`` over the basis is linear in `c` once each side is split."""
    field, zero = a.field, a.field.ground.zero_value
    columns = [*(b**field.characteristic for b in field.basis()), a]
    equations: dict[object, list[RationalFunction]] = defaultdict(lambda: [zero] * len(columns))
    for j, column in enumerate(columns):
        for k, value in enumerate(column.values):
            for residue, root in _split_by_powers(value, field.characteristic).items():
                equations[k, residue][j] = root
    entries = [(value,) for row in equations.values() for value in row]
    system = RawMatrix.from_values(field.ground, len(equations), len(columns), entries)
    solved, pivots = elimination.rref(system)
    if field.degree in pivots:
        return None
    return field.from_coordinates(solved.select(pivots, [field.degree]).elements())


def _split_by_powers(value: RationalFunction, p: int) -> dict[object, RationalFunction]:
    """`r` for each exponent `e` below p, with ``value = Σ t^e·r^p``."""
    rings.check_power(value.below, p - 1)
    groups: dict[object, dict[Exponents, fmpz]] = defaultdict(dict)
    for exponents, c in (value.above * value.below ** (p - 1)).terms():
        groups[tuple(e % p for e in exponents)][tuple(e // p for e in exponents)] = c
    build = value.above.context().from_dict
    return {residue: reduced(build(terms), value.below) for residue, terms in groups.items()}


def _trager(f: list[Function]) -> list[list[Function]]:
    """Factor a separable `f` by way of the norm of ``f(x − shift)``, which lies over the ground.

    Once the norm has as many distinct roots as it can have, its factors match those of `f`.
    """
    field = f[-1].field
    if len(f) == 2:
        return [f]
    most = (len(f) - 1) * math.prod(_separable_degree(s.polynomial_terms) for s in field.steps)
    letter = field.ground.element((next(iter(field.ground.variables.values())),))
    for attempt in itertools.count():
        weight = letter ** (attempt - 1) if field.characteristic and attempt else field(attempt)
        shift = sum((weight ** (k + 1) * g for k, g in enumerate(field.gens[::-1])), field.zero)
        factors = _factors_of_norm(_shifted(f, -shift))
        if sum(map(_separable_degree, factors)) == most:
            break
    if len(factors) == 1:
        return [f]
    return [polynomials.gcd(f, _shifted([field(c) for c in g], shift)) for g in factors]


def _separable_degree(f: list[Function]) -> int:
    """The number of distinct roots of an irreducible polynomial."""
    p = f[-1].field.characteristic
    while not polynomials.derivative(f):
        f = f[::p]
    return len(f) - 1


def _shifted(f: list[Function], shift: Function) -> list[Function]:
    """``f(x + shift)``."""
    if not any(shift.values):
        return f
    result: list[Function] = []
    for c in reversed(f):
        result = polynomials.add(polynomials.multiply(result, [shift, shift.field.one]), [c])
    return result


def _factors_of_norm(f: list[Function]) -> list[list[Function]]:
    field = f[-1].field
    ring = flat_ring(field)
    wider = rings.context(field.characteristic, ring.ground_context.nvars(), ring.height + 1)
    terms, _ = ring.cleared(c.values for c in f)
    x, zero = wider.gen(ring.height), wider.constant(0)
    norm = sum((c.project_to_context(wider) * x**k for k, c in enumerate(terms)), zero)
    for variable, relation in enumerate(reversed(ring.relations)):
        norm = relation.project_to_context(wider).resultant(norm, variable)

    def in_ground(c: Poly) -> Function:
        above = c.project_to_context(ring.ground_context)
        return field.ground.element((RationalFunction(above, ring.ground_one),))

    factors = (rings.coefficients(g, ring.height) for g in irreducible_factors(norm))
    return [list(map(in_ground, g)) for g in factors if len(g) > 1]
