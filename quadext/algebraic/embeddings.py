"""The embedding of a number field into C, by balls that are proved to hold the true value."""

from collections.abc import Sequence
from functools import lru_cache

from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpq_poly

from quadext import limits
from quadext.expressions import balls, tree
from quadext.expressions.balls import Enclosure, complex_roots, horner, refine, which
from quadext.expressions.indexed_roots import indexed_root
from quadext.fields import polynomials
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.invariants import multiplication_rows


def ball(a: Element[fmpq]) -> acb:
    """A ball round `a`, at the working precision."""
    return _ball(a.field, a.values)


def _ball(field: Field[fmpq], values: Sequence[fmpq]) -> acb:
    if not field.steps or not any(values[1:]):
        return acb(arb(values[0]))
    step = field.steps[-1]
    size = step.base.degree
    if not any(values[size:]):
        return _ball(step.base, values[:size])
    parts = [_ball(step.base, values[k : k + size]) for k in range(0, len(values), size)]
    return horner(parts, _step_roots(step, ctx.prec)[step.root])


def principal_root(a: Element[fmpq], index: int) -> Enclosure:
    """The principal root of `a`. A ball that straddles the negative axis would never narrow."""
    on_axis = is_real(a)

    def enclosure() -> acb:
        z = acb(ball(a).real) if on_axis else ball(a)
        return z.sqrt() if index == 2 else z.root(index)

    return enclosure


def root_index(step: Extension[fmpq], target: Enclosure) -> int:
    """Which root of the step's polynomial `target` is, as `step.root` counts them."""
    return which(lambda: _step_roots(step, ctx.prec), target)


@lru_cache(maxsize=4096)
def _step_roots(step: Extension[fmpq], bits: int) -> list[acb]:
    if step.step_degree == 2:
        root, beta = principal_root(step.discriminant, 2)(), ball(step.beta)
        return [(root - beta) / 2, (-root - beta) / 2]
    absolute = _absolute_polynomial(step)

    def isolate() -> list[acb] | None:
        coefficients = [ball(c) for c in step.polynomial_terms]
        roots = [z for z in complex_roots(absolute) if horner(coefficients, z).contains(0)]
        return _in_order(roots) if len(roots) == step.step_degree else None

    return refine(isolate, bits)


@lru_cache(maxsize=256)
def _absolute_polynomial(step: Extension[fmpq]) -> fmpq_poly:
    limits.check("root_degree", step.degree, "The degree of the field")
    return rational_minimal_polynomial(step.gen)


def _in_order(roots: list[acb]) -> list[acb] | None:
    """Real roots first, each group from right to left, and upper before lower."""
    # The slope is transcendental, so two different algebraic numbers never tie.
    slope = arb.pi() / 2**32
    ordered = []
    for real in True, False:
        keyed = [(z.real + slope * z.imag, z) for z in roots if z.imag.is_zero() == real]
        keyed.sort(key=lambda pair: pair[0].mid(), reverse=True)
        if not all(keyed[k][0] > keyed[k + 1][0] for k in range(len(keyed) - 1)):
            return None
        ordered += [z for _, z in keyed]
    return ordered


def characteristic_polynomial(a: Element[fmpq]) -> fmpq_poly:
    return fmpq_mat([list(row) for row in multiplication_rows(a)]).charpoly()


def rational_minimal_polynomial(a: Element[fmpq]) -> fmpq_poly:
    lowest = a.narrowed()
    if lowest.field.height == 1 and lowest == lowest.field.gen:
        return fmpq_poly([c.values[0] for c in lowest.field.steps[0].polynomial_terms])
    power = characteristic_polynomial(lowest)
    return power // power.gcd(power.derivative())


def is_real(a: Element[fmpq]) -> bool:
    """Whether `a` is real, decided exactly."""
    for bits in 64, 512:
        with balls.working_precision(bits):
            imaginary = ball(a).imag
            if imaginary.is_zero() or not imaginary.contains(0):
                return bool(imaginary.is_zero())
    polynomial = rational_minimal_polynomial(a)

    def decide() -> bool | None:
        z = ball(a)
        kinds = {root.imag.is_zero() for root in complex_roots(polynomial) if root.overlaps(z)}
        return kinds.pop() if len(kinds) == 1 else None

    return refine(decide)


@lru_cache(maxsize=1024)
def is_real_field(field: Field[fmpq]) -> bool:
    return all(is_real(generator) for generator in field.gens)


def sign(a: Element[fmpq]) -> int:
    """The sign of an element that is known to be real."""

    def decide() -> int | None:
        x = ball(a).real
        return 1 if x > 0 else -1 if x < 0 else None

    return refine(decide) if a else 0


def as_indexed_root(a: Element[fmpq], conjugate: Enclosure | None = None) -> tree.Call:
    """The ``CRootOf`` that `a` is, or that its complex `conjugate` is."""
    polynomial = rational_minimal_polynomial(a)
    roots = refine(lambda: complex_roots(polynomial))
    real = sum(root.imag.is_zero() for root in roots)
    indices = range(real) if is_real(a) else range(real, len(roots))
    candidates = [indexed_root(polynomial.coeffs(), index) for index in indices]
    index = indices[which(lambda: [root() for root in candidates], conjugate or (lambda: ball(a)))]
    integers = [a.field.ground.from_rational(fmpq(c)) for c in polynomial.numer().coeffs()]
    return tree.Call("CRootOf", (polynomials.expression(integers, "x"), tree.number(index)))


def is_principal_root(step: Extension[fmpq]) -> bool:
    """Whether the polynomial is ``x^d − a`` and the generator is the principal root of `a`."""
    constant, *middle, _ = step.polynomial_terms
    if any(middle):
        return False
    if step.step_degree == 2:
        return step.root == 0
    return step.root == root_index(step, principal_root(-constant, step.step_degree))
