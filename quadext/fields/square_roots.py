"""Square roots in a tower of characteristic other than 2, by descent through its steps."""

from collections.abc import Callable
from typing import TypeAlias

from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.polynomials import Polynomial

RootFinder: TypeAlias = Callable[[Element[V]], Element[V] | None]


def descend(
    a: Element[V], in_ground: RootFinder[V], in_higher_step: RootFinder[V]
) -> Element[V] | None:
    """Either square root of `a` in its field, or None.

    The two functions settle the cases that quadratic steps lead down to: an element of the
    ground, and one of a field whose top step has a higher degree.
    """

    def root_in(field: Field[V], a: Element[V]) -> Element[V] | None:
        if not field.steps:
            return in_ground(a)
        step = field.steps[-1]
        if a.field.height < field.height and step.step_degree % 2:
            return root_in(step.base, a)
        if step.step_degree != 2:
            return in_higher_step(field(a))
        # With δ = 2ξ + β, whose square is the discriminant d, write a = x + yδ.
        d = step.discriminant.narrowed()
        if a.field.height < field.height:
            if (root := root_in(step.base, a)) is not None:
                return root
            root = root_in(step.base, (a * d).narrowed())
            return None if root is None else root / d * (2 * step.gen + step.beta)
        x, y = a.parts()
        y /= 2
        x -= step.beta * y
        # If a = (u + vδ)², then u² − dv² is a root of the norm, and u² + dv² is x.
        norm_root = root_in(step.base, (x * x - d * y * y).narrowed())
        if norm_root is None:
            return None
        for square in (x + norm_root) / 2, (x - norm_root) / 2:
            if (u := root_in(step.base, square.narrowed())) is not None:
                return u + y / (2 * u) * (2 * step.gen + step.beta)
        return None

    root = root_in(a.field, a.narrowed()) if a else a
    return None if root is None else a.field(root)


def factor_quadratic(polynomial: Polynomial[V]) -> list[Polynomial[V]]:
    """The distinct factors of a monic quadratic, by the root of its discriminant."""
    tau, beta, one = polynomial
    root = one.field.ground.square_root(beta * beta - 4 * tau)
    if root is None:
        return [polynomial]
    return [[(beta - r) / 2, one] for r in ((root, -root) if root else (root,))]
