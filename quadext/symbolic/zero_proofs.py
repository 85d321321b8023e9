"""Proofs that an element is not zero, where the generators may have a relation nobody has seen.

Every relation that the field uses is true, so what is zero in the field is zero. The converse
holds for symbols. With ``atan(x)`` or π it is shown for each element that is to be a pivot or a
divisor, by a ball that excludes zero.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial

from flint import acb, acb_mat, arb

from quadext import limits
from quadext.algebraic import embeddings
from quadext.errors import UnsupportedEntryError
from quadext.expressions import balls, tree
from quadext.expressions.printing import render
from quadext.expressions.symbols import is_free
from quadext.expressions.tree import Expr
from quadext.fields.monomials import exponents_of, generator_expression, is_lettered
from quadext.symbolic import rings
from quadext.symbolic.aliases import Function, Step, Tower
from quadext.symbolic.constants import constants_of
from quadext.symbolic.rings import Poly
from quadext.symbolic.sample_points import REGIONS, Region, Sample, can_evaluate

_POINTS_PER_REGION = 3


@lru_cache(maxsize=1024)
def needs_proofs(field: Tower) -> bool:
    return not all(map(is_free, field.ground.generators))


def require_nonzero(a: Function) -> None:
    """For an element whose coordinates are not all zero: raise unless it is proved not to be 0."""
    if needs_proofs(a.field) and not is_proved_nonzero(a):
        raise _unproved(a)


def refuse_hidden_zeros(values: Iterable[Function]) -> None:
    """Raise if all seem to be zero but some coordinate is not: it would pass for nonzero."""
    suspect = None
    for a in values:
        if any(a.values):
            if not needs_proofs(a.field) or False not in _verdicts(a):
                return
            suspect = a
    if suspect is not None:
        raise _unproved(suspect)


def differ_somewhere(first: Expr, second: Expr) -> bool:
    """Whether the two are proved to have different values at some point."""
    with balls.working_precision(512):
        samples = (Sample(region, seed) for region in REGIONS for seed in range(_POINTS_PER_REGION))
        gaps = (sample.value(first) - sample.value(second) for sample in samples)
        return any(gap.is_finite() and not gap.contains(0) for gap in gaps)


def _unproved(a: Function) -> UnsupportedEntryError:
    expr = a.expression()
    text = render(expr, "sympy", max_digits=30)
    shown = text if len(text) <= 200 else f"{text[:140]} ... {text[-50:]}"
    if blocking := [node for node in tree.walk([expr], bound=False) if not can_evaluate(node)]:
        reason = f"quadext has no generic value for {render(blocking[0], 'sympy')}"
    elif False not in _verdicts(a):
        reason = "it is undefined, or too large for ball arithmetic, at every point that was tried"
    else:
        reason = "it seems to vanish, at least for some range of values, by an unknown identity"
    return UnsupportedEntryError(
        f"The answer depends on whether {shown} is zero, and that is not proved: {reason}. "
        "Simplify the entries first, or put a symbol in place of each independent function."
    )


def is_proved_nonzero(a: Function) -> bool:
    return _is_proof(_verdicts(a))


def is_proved_invertible(field: Tower, rows: Sequence[Sequence[Function]]) -> bool:
    """By a determinant of balls, which spares multiplying it out."""

    def determinant(sample: Sample) -> acb:
        return acb_mat([[_ball(a, sample) for a in row] for row in rows]).det()

    if _lowest_letter(field) is not None:
        return False
    return _is_proof({_verdict(field, determinant, region, 512) for region in REGIONS})


def _is_proof(verdicts: set[bool | None]) -> bool:
    return True in verdicts and False not in verdicts


def _lowest_letter(field: Tower) -> Step | None:
    """The first step whose generator is no number and stands for no expression."""
    numbers = constants_of(field).levels
    steps = (step for level, step in enumerate(field.steps) if level not in numbers)
    return next((s for s in steps if is_lettered(s)), None)


def _verdicts(a: Function) -> set[bool | None]:
    a = a.narrowed()
    field, generators = a.field, a.field.ground.generators
    used = rings.used_variables(f for value in a.values for f in (value.above, value.below))
    has_only_numbers = len(constants_of(field).levels) == field.height
    if has_only_numbers and all(is_free(generators[k]) for k in used):
        return {True}
    if (step := _lowest_letter(field)) is not None:
        # Nothing says which root a mere letter is, and the norm covers them all.
        return _verdicts(a.norm(step.base))
    return {_verdict(field, partial(_ball, a), region, limits.proof_bits) for region in REGIONS}


def _verdict(
    field: Tower, value: Callable[[Sample], acb], region: Region, most: int
) -> bool | None:
    """True if the value is not zero at a point, False if it seems to be, None if there is none."""
    for bits in sorted({min(b, most) for b in (64, 512, most)}):
        with balls.working_precision(bits):
            is_tiny = False
            for seed in range(_POINTS_PER_REGION):
                z = value(_sample_of(field, region, seed, bits))
                if z.is_finite() and not z.contains(0):
                    return True
                is_tiny = is_tiny or bool(z.is_finite() and z.rad() < arb(2) ** (-bits // 8))
    return False if is_tiny else None


@lru_cache(maxsize=1024)
def _sample_of(field: Tower, region: Region, seed: int, bits: int) -> Sample:
    """Call it at the working precision `bits`."""
    sample, constants = Sample(region, seed), constants_of(field)
    for level, generator in zip(constants.levels, constants.numbers.gens, strict=True):
        sample.known[generator_expression(field.steps[level])] = embeddings.ball(generator)
    return sample


def _ball(a: Function, sample: Sample) -> acb:
    total = acb(0)
    for index, value in enumerate(a.values):
        if value:
            above, below = (_polynomial(f, a.field, sample) for f in (value.above, value.below))
            for step, exponent in zip(a.field.steps, exponents_of(a.field, index), strict=True):
                if exponent:
                    above *= sample.value(generator_expression(step)) ** exponent
            total += above / below
    return total


def _polynomial(f: Poly, field: Tower, sample: Sample) -> acb:
    generators = field.ground.generators
    point = [(k, sample.value(generators[k])) for k in sorted(rings.used_variables([f]))]
    total = acb(0)
    for exponents, coefficient in f.terms():
        term = acb(coefficient)
        for k, z in point:
            if exponent := exponents[k]:
                term *= z if exponent == 1 else z**exponent
        total += term
    return total
