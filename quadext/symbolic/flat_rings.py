"""A tower's polynomials in one piece: each generator ξ is one more variable, kept reduced.

A product is then one call to FLINT and a remainder for each step, with no gcd.
"""

from collections.abc import Iterable
from functools import lru_cache

from quadext.symbolic import rings
from quadext.symbolic.aliases import Function, Tower, Values
from quadext.symbolic.rational_functions import RationalFunction, reduced
from quadext.symbolic.rings import Poly


class FlatRing:
    """The variables are the steps from the top down, then those of the ground.

    A step's variable is its generator times `scales[level]`, which makes its relation monic.
    """

    def __init__(self, field: Tower) -> None:
        self.field, self.height = field, field.height
        self.ground_one = field.ground.one_value.above
        self.ground_context = self.ground_one.context()
        self.context = rings.context(field.characteristic, self.ground_context.nvars(), self.height)
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.letters: list[Poly] = [self.context.gen(k) for k in range(self.height)][::-1]
        self.scales: list[Poly] = []
        self.relations: list[Poly] = []
        self._basis: list[tuple[Poly, RationalFunction]] = [(self.one, field.ground.one_value)]
        for step, letter in zip(field.steps, self.letters, strict=True):
            terms, below = self.cleared(step.modulus)
            scale, degree = self.embedded(below), step.step_degree
            lower = (c * scale ** (degree - 1 - k) * letter**k for k, c in enumerate(terms))
            self.relations.append(sum(lower, letter**degree))
            self.scales.append(below)
            self._basis = [
                (monomial * letter**k, weight * RationalFunction(below**k, self.ground_one))
                for k in range(degree)
                for monomial, weight in self._basis
            ]

    def variable(self, level: int) -> int:
        return self.height - 1 - level

    def embedded(self, f: Poly) -> Poly:
        """A polynomial of the ground, in this ring."""
        if not self.height:
            return f
        return self.one if f.is_one() else f.project_to_context(self.context)

    def projected(self, f: Poly) -> Poly:
        """A polynomial that holds no generator, as one of the ground."""
        return f.project_to_context(self.ground_context) if self.height else f

    def cleared(self, entries: Iterable[Values]) -> tuple[list[Poly], Poly]:
        """The entries as numerators in this ring over one polynomial of the ground."""
        sparse = [
            [(m, v / weight) for v, (m, weight) in zip(values, self._basis, strict=False) if v]
            for values in entries
        ]
        below = rings.lcm((v.below for terms in sparse for _, v in terms), self.ground_one)
        numerators = [
            sum((m * self.embedded(v.above * (below / v.below)) for m, v in terms), self.zero)
            for terms in sparse
        ]
        return numerators, below

    def coordinates(self, above: Poly, below: Poly) -> Values:
        """The coordinates of `above` over a polynomial of the ground."""
        values = [self.field.ground.zero_value] * self.field.degree
        for index, part in self.parts(above):
            values[index] = reduced(self.projected(part), below) * self._basis[index][1]
        return tuple(values)

    def element(self, f: Poly) -> Function:
        return self.field.element(self.coordinates(f, self.ground_one))

    def parts(self, f: Poly) -> list[tuple[int, Poly]]:
        """The index of each basis element that `f` uses, with its coefficient."""
        pending = [(0, f)] if f else []
        for level, step in enumerate(self.field.steps):
            pending = [
                (index + k * step.base.degree, part)
                for index, whole in pending
                for k, part in enumerate(rings.coefficients(whole, self.variable(level)))
                if part
            ]
        return pending

    def levels(self, f: Poly) -> list[int]:
        """The steps whose generators `f` holds, lowest first."""
        degrees = f.degrees()
        return [level for level in range(self.height) if degrees[self.variable(level)] > 0]

    def reduce(self, f: Poly) -> Poly:
        for relation in reversed(self.relations):
            f %= relation
        return f

    def multiply(self, f: Poly, g: Poly) -> Poly:
        return self.reduce(rings.multiply(f, g))

    def dot(self, left: Iterable[Poly], right: Iterable[Poly]) -> Poly:
        products = (rings.multiply(f, g) for f, g in zip(left, right, strict=False) if f and g)
        return self.reduce(sum(products, self.zero))

    def cofactor(self, f: Poly, kept: int = 0) -> tuple[Poly, Poly]:
        """`c` and the product ``f·c``, which holds no generator above the `kept` lowest."""
        cofactor = self.one
        while (levels := self.levels(f)) and levels[-1] >= kept:
            step, variable = self.field.steps[levels[-1]], self.variable(levels[-1])
            if step.step_degree == 2:
                low, high = rings.coefficients(f, variable)
                beta = rings.coefficients(self.relations[levels[-1]], variable)[1]
                factor = low - self.multiply(high, beta + self.letters[levels[-1]])
            else:
                values = self.coordinates(f, self.ground_one)[: step.degree]
                (factor,), _ = self.cleared([step.wrap(step.arithmetic.invert(values)).values])
            cofactor, f = self.multiply(cofactor, factor), self.multiply(f, factor)
        return cofactor, f


@lru_cache(maxsize=256)
def flat_ring(field: Tower) -> FlatRing:
    return FlatRing(field)
