"""Finding an algebraic number in a field, and adding a step for it when it is not there."""

from collections.abc import Callable
from functools import reduce

from flint import acb, fmpq

from quadext import limits
from quadext.algebraic import embeddings, factoring
from quadext.algebraic.block import lcm
from quadext.expressions import balls, tree
from quadext.expressions.balls import Enclosure
from quadext.expressions.tree import Expr, Number, Power
from quadext.fields.element import Element
from quadext.fields.extension import extension
from quadext.fields.field import Field
from quadext.fields.monomials import split_square
from quadext.fields.polynomials import Polynomial


def vanishing_factor(f: Polynomial[fmpq], target: Enclosure) -> Polynomial[fmpq]:
    """The irreducible factor of `f` that has the root `target`."""
    factors = factoring.factor(f)

    def values() -> list[acb]:
        z = target()
        return [balls.horner([embeddings.ball(c) for c in g], z) for g in factors]

    return factors[balls.which(values, lambda: acb(0))]


def adjoin_sqrt(a: Element[fmpq]) -> Element[fmpq]:
    """The principal root of `a`, in its field or in one more step with a tidy radicand."""
    root = factoring.principal_sqrt(a)
    if root is not None:
        return root
    denominator = lcm(value.q for value in a.values)
    content = reduce(fmpq.gcd, a.values, fmpq(0)) * denominator**2
    outside = fmpq(split_square(content.p)[0], denominator)
    return extension(a.field, [-a / outside**2, a.field.zero]).gen * outside


def adjoin_root(
    f: Polynomial[fmpq],
    target: Enclosure,
    meaning: Expr | None = None,
    sqrt: Callable[[Element[fmpq]], Element[fmpq]] = adjoin_sqrt,
    name: str | None = None,
) -> Element[fmpq]:
    """The root `target` of a monic `f`, in the field of `f` or in one above it.

    A new step takes `name`, if that is free.
    """
    field = f[-1].field
    limits.check("tower_degree", field.degree * (len(f) - 1), "The degree of the field")
    if len(f) > 3:
        limits.check("root_degree", field.degree * (len(f) - 1), "The degree of the field")
    g = vanishing_factor(f, target)
    if len(g) == 2:
        return -g[0]
    name = None if name in field.names else name
    if len(g) == 3 and name is None and not _is_indexed(meaning):
        root = sqrt(g[1] * g[1] - 4 * g[0])
        pair = [(root - g[1]) / 2, (-root - g[1]) / 2]
        return pair[balls.which(lambda: [embeddings.ball(z) for z in pair], target)]
    index = embeddings.root_index(extension(field, g[:-1]), target)
    return extension(field, g[:-1], name, index, meaning).gen


def _is_indexed(meaning: Expr | None) -> bool:
    """A second root of a cubic is shorter as a ``CRootOf`` than as a square root over the first."""
    if meaning is None or not tree.binds_letter(meaning):
        return False
    powers = (node.exponent for node in tree.walk([meaning]) if isinstance(node, Power))
    return any(isinstance(exponent, Number) and exponent.value > 2 for exponent in powers)


def polynomial_over(field: Field[fmpq], a: Element[fmpq]) -> Polynomial[fmpq]:
    """The minimal polynomial of `a` over Q, with its coefficients placed in `field`."""
    return [field.from_rational(c) for c in embeddings.rational_minimal_polynomial(a).coeffs()]


def root_in_field(f: Polynomial[fmpq], a: Element[fmpq]) -> Element[fmpq] | None:
    """The root of `f`, in the field of `f`, that is the same complex number as `a`."""
    g = vanishing_factor(f, lambda: embeddings.ball(a))
    return -g[0] if len(g) == 2 else None


def same_number(a: Element[fmpq], b: Element[fmpq]) -> bool:
    """Whether elements of any two number fields are equal."""
    with balls.working_precision(128):
        if not embeddings.ball(a).overlaps(embeddings.ball(b)):
            return False
    polynomial = embeddings.rational_minimal_polynomial(a)
    if polynomial != embeddings.rational_minimal_polynomial(b):
        return False

    def decide() -> bool | None:
        roots = balls.complex_roots(polynomial)
        near = [[k for k, z in enumerate(roots) if z.overlaps(embeddings.ball(x))] for x in (a, b)]
        return near[0] == near[1] if len(near[0]) == len(near[1]) == 1 else None

    return balls.refine(decide)
