"""Proofs that an element is not zero, where the generators may have a relation nobody has seen.

Every relation that the field uses is true, so what is zero in the field is zero. The converse
holds for symbols. With ``atan(x)`` or π it is shown for each element that is to be a pivot or a
divisor, by a ball that excludes zero.
"""

from __future__ import annotations

from functools import lru_cache
from typing import cast

from flint import acb, arb

from quadext import limits
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.printing import render
from quadext.expressions.tree import Expr, Symbol
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.functions import rings
from quadext.fields.functions.constants import constants_of
from quadext.fields.functions.rings import Poly
from quadext.fields.functions.samples import REGIONS, Region, Sample, can_evaluate
from quadext.fields.functions.symbols import is_free
from quadext.fields.monomials import exponents_of, generator_expression
from quadext.fields.numbers import balls

_POINTS_PER_REGION = 3


def generators_of(field: Field) -> tuple[Expr, ...]:
    return cast("tuple[Expr, ...]", vars(field.ground)["generators"])


@lru_cache(maxsize=1024)
def needs_proofs(field: Field) -> bool:
    return not all(map(is_free, generators_of(field)))


def require_nonzero(a: Element) -> None:
    """For an element whose coordinates are not all zero: raise unless it is proved not to be 0."""
    if not needs_proofs(a.field) or is_proved_nonzero(a):
        return
    expr = a.expression()
    text = render(expr, "sympy", max_digits=30)
    shown = text if len(text) <= 200 else f"{text[:140]} ... {text[-50:]}"
    if blocking := [node for node in tree.walk([expr]) if not can_evaluate(node)]:
        reason = f"quadext has no generic value for {render(blocking[0], 'sympy')}"
    else:
        reason = "it seems to vanish, at least for some range of values, by an unknown identity"
    raise UnsupportedEntryError(
        f"The answer depends on whether {shown} is zero, and that is not proved: {reason}. "
        "Simplify the entries first, or put a symbol in place of each function that is independent."
    )


def is_proved_nonzero(a: Element) -> bool:
    a = a.narrowed()
    field, generators = a.field, generators_of(a.field)
    constant_levels = constants_of(field).levels
    roots = [step for step in field.steps if step.base.height not in constant_levels]
    used = rings.used_variables(f for value in a.values for f in (value.above, value.below))
    if not roots and all(is_free(generators[k]) for k in used):
        return True
    for step in roots:
        if generator_expression(step) == Symbol(step.letter):
            # Nothing says which root a mere letter is, and the norm covers them all.
            return is_proved_nonzero(a.norm(step.base))
    verdicts = [_verdict(a, region) for region in REGIONS]
    return True in verdicts and False not in verdicts


def _verdict(a: Element, region: Region) -> bool | None:
    """True if `a` is not zero at a point, False if it seems to be, None if it has no value."""
    for bits in sorted({min(b, limits.proof_bits) for b in (64, 512, limits.proof_bits)}):
        with balls.working_precision(bits):
            narrow = False
            for seed in range(_POINTS_PER_REGION):
                z = ball(a, sample_of(a.field, region, seed, bits))
                if z.is_finite() and not z.contains(0):
                    return True
                narrow = narrow or (z.is_finite() and z.rad() < arb(2) ** (-bits // 4))
    return False if narrow else None


@lru_cache(maxsize=1024)
def sample_of(field: Field, region: Region, seed: int, bits: int) -> Sample:
    """Call it at the working precision `bits`."""
    sample, constants = Sample(region, seed, generators_of(field)), constants_of(field)
    for level, generator in zip(constants.levels, constants.numbers.gens, strict=True):
        sample.known[generator_expression(field.steps[level])] = balls.ball(generator)
    return sample


def ball(a: Element, sample: Sample) -> acb:
    total = acb(0)
    for index, value in enumerate(a.values):
        if value:
            above, below = (_polynomial(f, a.field, sample) for f in (value.above, value.below))
            for step, exponent in zip(a.field.steps, exponents_of(a.field, index), strict=True):
                if exponent:
                    above *= sample.value(generator_expression(step)) ** exponent
            total += above / below
    return total


def _polynomial(f: Poly, field: Field, sample: Sample) -> acb:
    generators = generators_of(field)
    point = [(k, sample.value(generators[k])) for k in sorted(rings.used_variables([f]))]
    total = acb(0)
    for exponents, coefficient in f.terms():
        term = acb(coefficient)
        for k, z in point:
            if exponent := exponents[k]:
                term *= z if exponent == 1 else z**exponent
        total += term
    return total
