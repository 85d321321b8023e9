"""The shortest way that can be found to write a quotient, and its tree."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq, fmpz

from quadext.expressions import tree
from quadext.expressions.tree import Expr
from quadext.fields.monomials import generator_expression, monomial
from quadext.symbolic import modular_gcd, quotients, rings
from quadext.symbolic.aliases import Values
from quadext.symbolic.constants import constants_of
from quadext.symbolic.flat_rings import FlatRing
from quadext.symbolic.multivariate_factors import factors_if_cheap
from quadext.symbolic.quotients import Fraction, Pending, Quotient, as_quotient, coprime
from quadext.symbolic.rings import Exponents, Keyed, Poly
from quadext.symbolic.zero_proofs import is_proved_nonzero, needs_proofs

Factors: TypeAlias = list[tuple[Poly, int]]

_FACTORED_TERMS, _FACTORED_DEGREE = 400, 200
"""Longer polynomials are not factored for the sake of their looks."""
_CONJUGATED_TERMS = 24


def short_form(quotient: Quotient) -> Fraction:
    """In lowest terms. Here the variable of a step is its generator, with no scale."""
    ring = quotient.ring
    fraction = coprime(*quotient.fraction)
    if ring.height and not fraction[1].is_constant():
        written = fraction[1]
        fraction = _by_conjugates(ring, modular_gcd.cancelled(ring, *fraction))
        if not (unit := _plainest_unit(ring, Keyed(fraction[1]), fraction[1] is written)).is_one():
            fraction = coprime(*(ring.multiply(f, unit) for f in fraction))
    if not all(scale.is_one() for scale in ring.scales):
        letters = [x * ring.embedded(s) for x, s in zip(ring.letters, ring.scales, strict=True)]
        images = [*letters[::-1], *ring.context.gens()[ring.height :]]
        fraction = coprime(*(f.compose(*images) for f in fraction))
    above, below = _by_pythagoras(ring, fraction)
    scale = rings.unit(ring.parts(below)[0][1] if ring.levels(below) else ring.projected(below))
    return above / scale, below / scale


def cleared(ring: FlatRing, entries: Sequence[Values]) -> tuple[list[Poly], Poly]:
    """The entries over one denominator, which holds generators where that makes it shorter."""
    if not any(isinstance(values[0], Pending) for values in entries):
        numerators, below = ring.cleared(entries)
        return numerators, ring.embedded(below)
    return quotients.over_common_divisor(ring, [_as_operand(ring, values) for values in entries])


def _as_operand(ring: FlatRing, values: Values) -> Fraction:
    """Reduced, so that a chain of operations does not pile up common factors."""
    quotient = as_quotient(ring.field, values)
    fraction = coprime(*quotient.fraction)
    if not (levels := ring.levels(fraction[1])):
        return fraction
    if set(levels) <= set(constants_of(ring.field).levels):
        return modular_gcd.cancelled(ring, *fraction)
    (above,), below = ring.cleared([values])
    return min(fraction, (above, ring.embedded(below)), key=_length)


def _length(fraction: Fraction) -> int:
    """Roughly the number of things on the page."""
    return sum(1 + sum(map(bool, exponents)) for f in fraction for exponents in f.monoms())


def _is_short(f: Poly) -> bool:
    return len(f) <= _FACTORED_TERMS and f.total_degree() <= _FACTORED_DEGREE


def _by_conjugates(ring: FlatRing, fraction: Fraction) -> Fraction:
    """With roots of variables there is no gcd. Try the conjugate of each factor instead."""
    numbers = set(constants_of(ring.field).levels)
    while all(map(_is_short, fraction)) and any(set(ring.levels(f)) - numbers for f in fraction):
        length = _length(fraction)
        shorter = (f for f in _conjugated(ring, fraction, numbers) if _length(f) < length)
        found = next((f for f in shorter if _is_safe_divisor(ring, f[1])), None)
        if found is None:
            break
        fraction = found
    return fraction


def _conjugated(ring: FlatRing, fraction: Fraction, numbers: set[int]) -> Iterator[Fraction]:
    for f in fraction[::-1]:
        for factor, _ in factors_if_cheap(f)[1]:
            levels = set(ring.levels(factor)) - numbers
            if levels and len(factor) ** len(levels) <= _CONJUGATED_TERMS**2 // len(factor):
                cofactor, _ = ring.cofactor(factor, min(levels))
                product = coprime(*(ring.multiply(side, cofactor) for side in fraction))
                yield modular_gcd.cancelled(ring, *product)


def _is_safe_divisor(ring: FlatRing, f: Poly) -> bool:
    return not needs_proofs(ring.field) or is_proved_nonzero(ring.element(f))


@lru_cache(maxsize=32)
def _plainest_unit(ring: FlatRing, denominator: Keyed, is_as_written: bool) -> Poly:
    """The number by which the denominator is multiplied to be shortest."""
    below = denominator.polynomial
    variables = [ring.variable(level) for level in constants_of(ring.field).levels]
    if not any(below.degrees()[v] > 0 for v in variables):
        return ring.one
    coefficients: dict[Exponents, dict[Exponents, fmpz]] = {}
    padding = (0,) * ring.ground_context.nvars()
    for exponents, c in below.terms():
        steps = exponents[: ring.height]
        number = tuple(e if v in variables else 0 for v, e in enumerate(steps))
        rest = *(e - n for e, n in zip(steps, number, strict=True)), *exponents[ring.height :]
        coefficients.setdefault(rest, {})[number + padding] = c
    # A lone variable is best left without a number, then a constant: x + i, R + iωL, 1 + iωC.
    order = sorted(coefficients, key=lambda m: (2 * sum(m) or 3, [-e for e in m]))
    ends = (ring.context.from_dict(coefficients[m]) for m in (order[0], order[-1]))
    units = [ring.cofactor(number)[0] for number in ends]

    def untidiness(factor: Poly) -> tuple[int, int, int]:
        f = ring.multiply(below, factor).primitive()[1]
        digits = sum(c.bit_length() for c in f.coeffs())
        return len(f), digits, len(f) - len(f.subs(dict.fromkeys(variables, 0)))

    return min([ring.one, *units] if is_as_written else [*units, ring.one], key=untidiness)


def _by_pythagoras(ring: FlatRing, fraction: Fraction) -> Fraction:
    """``sin²`` in place of ``1 − cos²``, for each angle where that is shorter."""
    for step, relation in zip(ring.field.steps, ring.relations, strict=True):
        if not isinstance(step.meaning, tree.Call) or not all(map(_is_short, fraction)):
            continue
        partners = [v for v in rings.used_variables([relation]) if v >= ring.height]
        if len(partners) != 1 or len(relation) != 3 or relation.total_degree() != 2:
            continue
        x = ring.context.gen(partners[0])
        square = x * x - relation / rings.coefficients(relation, partners[0])[2]
        sides = [rings.coefficients(f, partners[0]) for f in fraction]
        swapped = (
            sum((c * x ** (k % 2) * square ** (k // 2) for k, c in enumerate(side)), ring.zero)
            for side in sides
        )
        fraction = min(fraction, coprime(*swapped), key=_length)
    return fraction


def factored(f: Poly, gain: int = 1) -> Factors:
    """Its factors, if they have `gain` times fewer terms. Otherwise `f` is its only one."""
    content = f.term_content()
    rest = f / content
    if len(rest) > 2 and _is_short(rest):
        number, factors = factors_if_cheap(rest)
        if gain * sum(len(g) for g, _ in factors) < len(rest):
            return [(g, k) for g, k in [(content * number, 1), *factors] if not g.is_one()]
    # Only a denominator gives up its monomial, which other entries may not share.
    return [(g, 1) for g in ((content, rest) if gain == 1 else (f,)) if not g.is_one()]


def factored_numerator(above: Poly) -> Factors:
    return factored(above, gain=2)


def expression(quotient: Quotient) -> Expr:
    above, below = short_form(quotient)
    ring = quotient.ring
    if below.is_constant():
        return _sum(ring, above, int(below.leading_coefficient()))
    factors = [tree.power(_sum(ring, f), exponent) for f, exponent in factored_numerator(above)]
    for f, exponent in factored(below):
        whole = _sum(ring, f)
        for part in whole.factors if isinstance(whole, tree.Product) else (whole,):
            if isinstance(part, tree.Number):
                factors.append(tree.Number(1 / part.value))
            else:
                factors.append(tree.power(part, -exponent))
    return tree.multiply(factors)


def _sum(ring: FlatRing, f: Poly, denominator: int = 1) -> Expr:
    height, generators = ring.height, ring.field.ground.generators
    terms = [(tuple(map(int, exponents)), int(c)) for exponents, c in f.terms()]
    if height:
        terms.sort(key=lambda term: (term[0][:height], -sum(term[0][height:])))
    return tree.add(
        tree.multiply(
            [
                tree.Number(fmpq(c, denominator)),
                _step_monomial(ring, exponents[:height][::-1], numbers=True),
                *(_power(g, e) for g, e in zip(generators, exponents[height:], strict=True) if e),
                _step_monomial(ring, exponents[:height][::-1], numbers=False),
            ]
        )
        for exponents, c in terms
    )


def _power(generator: Expr, exponent: int) -> Expr:
    """``exp(x/2)²`` is written ``exp(x)``."""
    if isinstance(generator, tree.Call) and generator.name == "exp" and exponent > 1:
        (argument,) = generator.arguments
        if not isinstance(argument, tree.Sum):
            multiple = tree.multiply([tree.number(exponent), argument])
            return tree.Call("exp", (multiple,), generator.source)
    return tree.power(generator, exponent)


@lru_cache(maxsize=1 << 14)
def _step_monomial(ring: FlatRing, exponents: Exponents, numbers: bool) -> Expr:
    """The numbers among these powers of the generators, or the others."""
    constant_levels, index, beyond = constants_of(ring.field).levels, 0, []
    for level, (step, exponent) in enumerate(zip(ring.field.steps, exponents, strict=True)):
        if (level in constant_levels) != numbers:
            continue
        if exponent < step.step_degree:
            index += exponent * step.base.degree
        else:
            beyond.append(tree.power(generator_expression(step), exponent))
    return tree.multiply([monomial(ring.field, index), *beyond])
