"""The flat copy ``GF(p)[θ]`` of a tower, in which FLINT can compute."""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from flint import fq_default

from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.native.flat import Flat, FlatExtension, Residue, flint_inverse


@lru_cache(maxsize=256)
def flat_of(field: Field[Residue]) -> Flat:
    if not field.steps:
        return Flat(field.characteristic)
    step = field.steps[-1]
    if field.height == 1:
        return FlatExtension(field.characteristic, [*(int(c[0]) for c in step.modulus), 1])
    below = flat_of(step.base)
    assert isinstance(below, FlatExtension)
    return next(filter(None, (_generated(step, below, shift) for shift in _shifts(below))))


def _generated(step: Extension[Residue], below: FlatExtension, shift: fq_default) -> Flat | None:
    """With ``θ = ξ + shift``, if that generates the whole tower."""
    size, one, zero = step.degree, below.context.one(), below.context.zero()
    modulus = below.polynomial([*map(below.from_integers, step.modulus), one])
    theta, power, powers = below.polynomial([shift, one]), below.polynomial([one]), []
    for _ in range(size + 1):
        parts = (*power.coeffs(), *[zero] * step.step_degree)[: step.step_degree]
        powers.append(list(chain.from_iterable(map(below.integers, parts))))
        power = power.mul_mod(theta, modulus)
    last = below.matrix(size, 1, powers.pop())
    to_tower = below.matrix(size, size, [*chain.from_iterable(powers)]).transpose()
    if (to_flat := flint_inverse(to_tower)) is None:
        return None
    lower_terms = map(int, (-to_flat * last).entries())
    return FlatExtension(below.prime, [*lower_terms, 1], to_tower, to_flat)


def _shifts(below: FlatExtension) -> Iterator[fq_default]:
    yield below.context.zero()
    yield below.context.gen()
    generator = random.Random(below.degree)
    while True:
        yield below.scalar([generator.randrange(below.prime) for _ in range(below.degree)])
