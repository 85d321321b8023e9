"""Algebraic numbers from expressions, with a step added for each that is not yet there."""

import math
from collections.abc import Sequence
from typing import cast

from flint import acb, fmpq, fmpz

from quadext import limits
from quadext.algebraic import adjoining, embeddings, factoring
from quadext.algebraic.reading import circular
from quadext.algebraic.reading.cosines import Angles
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.balls import Enclosure
from quadext.expressions.indexed_roots import indexed_root
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Symbol
from quadext.fields import polynomials
from quadext.fields.angles import QUOTIENTS
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.polynomials import Polynomial
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.evaluator import Evaluator, NotAlgebraicError, quoted
from quadext.fields.reading.polynomials import letters, polynomial_in
from quadext.fields.subfields import is_level
from quadext.fields.subtowers import subtower, used_coordinates

_SMALL_POWER_BITS = 1 << 16


class NumberEvaluator(Evaluator[fmpq]):
    def __init__(self, field: Field[fmpq]) -> None:
        super().__init__(field)
        self.angles = Angles(self)
        self._rational_roots: dict[fmpq, Element[fmpq]] = {}
        self._principal_roots: dict[tuple[Field[fmpq], tuple[fmpq, ...], int], Element[fmpq]] = {}
        self._power_bits = 0
        self._names = self.shown_names()
        self._images: dict[tuple[Extension[fmpq], bool], Element[fmpq]] = {}

    def prepare(self, roots: Sequence[Expr]) -> None:
        """Adjoin the roots of rationals in a fixed order, so that like input gives a like field."""
        radicands: set[fmpq] = set()
        odd_roots: set[tuple[fmpz, fmpq]] = set()
        nodes = list(tree.walk(roots))
        for node in nodes:
            if isinstance(node, Product):
                radicands.add(self._split_radicals(node)[0])
            elif isinstance(node, Power) and isinstance(node.exponent, Number):
                index = node.exponent.value.q
                odd = index // (index & -index)
                if isinstance(node.base, Number) and node.base.value > 0 and odd > 1:
                    odd_roots.add((-odd, node.base.value))
        unmultiplied = (c for n in nodes if not isinstance(n, Product) for c in tree.children(n))
        radicands |= {r for r in map(self._radicand, [*roots, *unmultiplied]) if r is not None}
        for index, base in sorted(odd_roots):
            self.principal_root(self.ground.from_rational(base), int(-index))
        for radicand in sorted(radicands, key=lambda r: (r < 0, abs(r))):
            self.rational_sqrt(radicand)

    def tidied(self, matrices: list[RawMatrix[fmpq]], start: Field[fmpq]) -> list[RawMatrix[fmpq]]:
        """Drop the steps that only served on the way, such as i for ``Abs(1 + I)``."""
        smaller = subtower(self.field, used_coordinates(matrices) | {start.degree - 1})
        return [smaller.lower(X) for X in matrices] if smaller else matrices

    def _radicand(self, node: Expr) -> fmpq | None:
        """The rational whose square root `node` plainly is."""
        if isinstance(node, Power) and isinstance(node.base, Number):
            return node.base.value if node.exponent == tree.HALF else None
        is_unit = isinstance(node, Symbol) and node.name in ("I", "i") and node.source is None
        return fmpq(-1) if is_unit else None

    def _split_radicals(self, node: Product) -> tuple[fmpq, list[Expr]]:
        """The product as ``√r·others``, so that ``√3·i`` takes one step and not two."""
        product, others = fmpq(1), []
        for factor in node.factors:
            radicand = self._radicand(factor)
            if radicand is None:
                others.append(factor)
                continue
            if radicand < 0 and product < 0:
                others.append(tree.MINUS_ONE)
            product *= radicand
        return product, others

    def product(self, node: Product) -> Element[fmpq]:
        radicand, others = self._split_radicals(node)
        return self.multiplied([*map(self.evaluate, others), self.rational_sqrt(radicand)])

    def _grown(self, a: Element[fmpq]) -> Element[fmpq]:
        if a.field.height > self.field.height:
            self.field = a.field
        return a.narrowed()

    def rational_sqrt(self, number: fmpq) -> Element[fmpq]:
        if number not in self._rational_roots:
            self.sqrt(self.ground.from_rational(self._simplest_radicand(number)))
            self._rational_roots[number] = self.sqrt(self.ground.from_rational(number))
        return self._rational_roots[number]

    def _simplest_radicand(self, number: fmpq) -> fmpq:
        """The smallest one that gives the same step: 3, and not 6, when √2 is there."""
        whole = number.p * number.q
        squares = (s.p * s.q for s in factoring.basis_squares(self.field) or [fmpq(1)])
        return fmpq(min((whole * s // whole.gcd(s) ** 2 for s in squares), key=abs))

    def sqrt(self, a: Element[fmpq]) -> Element[fmpq]:
        """The principal root. One that can be written with fewer nested roots is."""
        a = a.narrowed()
        if (root := factoring.principal_sqrt(self.field(a))) is not None:
            return root.narrowed()
        if a.field.steps and a.field.steps[-1].step_degree == 2:
            # If the norm is n², then (a + n)² = a·(trace + 2n), so √a needs only √(trace + 2n).
            norm_root = factoring.principal_sqrt(a.norm())
            if norm_root is not None:
                simpler = (a.trace() + 2 * norm_root).narrowed()
                self.root(simpler, 2)
        return self._grown(adjoining.adjoin_sqrt(self.field(a)))

    def adjoin_root(
        self,
        f: Polynomial[fmpq],
        target: Enclosure,
        meaning: Expr | None = None,
        name: str | None = None,
    ) -> Element[fmpq]:
        lifted = [self.field(c) for c in f]
        return self._grown(adjoining.adjoin_root(lifted, target, meaning, self.sqrt, name))

    def principal_root(self, a: Element[fmpq], index: int) -> Element[fmpq]:
        """Remembered, because a root that is already there is the slow case of factoring."""
        a = a.narrowed()
        key = a.field, a.values, index
        if key not in self._principal_roots:
            self._principal_roots[key] = self._new_principal_root(a, index)
        return self._principal_roots[key]

    def _new_principal_root(self, a: Element[fmpq], index: int) -> Element[fmpq]:
        if a == -1:
            return self.angles.exp(fmpq(1, index))
        limits.check("tower_degree", index, "The index of a root")
        for prime, multiplicity in reversed(fmpz(index).factor()):
            for _ in range(multiplicity):
                binomial = [-a, *[self.ground.zero] * (int(prime) - 1), self.ground.one]
                target = embeddings.principal_root(a, int(prime))
                a = self.sqrt(a) if prime == 2 else self.adjoin_root(binomial, target)
        return a

    def root(self, base: Element[fmpq], index: int, node: Power | None = None) -> Element[fmpq]:
        if index == 2 and not base.field.steps:
            return self.rational_sqrt(base.values[0])
        return self.principal_root(base, index)

    def check_power(self, base: Element[fmpq], exponent: int) -> None:
        if abs(exponent) <= 1:
            return
        super().check_power(base, exponent)
        field = base.narrowed().field
        moduli = (value for step in field.steps for c in step.modulus for value in c)
        growth = max(v.height_bits() for v in base.values) + math.log2(field.degree)
        growth += max((value.height_bits() for value in moduli), default=0) / 2
        size = int(growth * abs(exponent) * field.degree)
        # Many powers that are each allowed would take as long as one that is not.
        self._power_bits += size if size > _SMALL_POWER_BITS else 0
        limits.check("number_bits", max(size, self._power_bits), "The size in bits of the powers")

    def algebraic_exponent(self, node: Expr) -> fmpq | None:
        try:
            values = NumberEvaluator(self.ground).evaluate(node).values
        except NotAlgebraicError:
            return None
        return None if any(values[1:]) else values[0]

    def absorb(self, a: Element) -> Element[fmpq]:
        if a.field.ground != self.ground or is_level(a.field, self.field):
            return self.field(a)
        return self._carry(cast("Element[fmpq]", a), conjugated=False)

    def include(self, field: Field[fmpq]) -> None:
        """Grow to hold all of another number field."""
        for generator in field.gens:
            self.absorb(generator)

    def generator(self, step: Extension) -> Element[fmpq]:
        if step.ground != self.ground:
            raise self.unsupported(Symbol(step.letter))
        return super().generator(step)

    def conjugate(self, a: Element[fmpq]) -> Element[fmpq]:
        """The complex conjugate."""
        return a if embeddings.is_real(a) else self._carry(a, conjugated=True)

    def _carry(self, a: Element[fmpq], conjugated: bool) -> Element[fmpq]:
        """`a` or its conjugate in this tower, from the image of each generator that it uses."""
        a = a.narrowed()
        if not a.field.steps:
            return a
        step = a.field.steps[-1]
        if (step, conjugated) not in self._images:
            f = [self._carry(c, conjugated) for c in step.polynomial_terms]

            def target() -> acb:
                z = embeddings.ball(step.gen)
                return z.conjugate() if conjugated else z

            meaning, name = (None, None) if conjugated else (step.meaning, step.name)
            if conjugated and step.meaning is not None and tree.binds_letter(step.meaning):
                meaning = embeddings.as_indexed_root(step.gen, target)
            self._images[step, conjugated] = self.adjoin_root(f, target, meaning, name)
        total = self.ground.zero
        for part in reversed(a.parts()):
            total = total * self._images[step, conjugated] + self._carry(part, conjugated)
        return total

    def symbol(self, node: Symbol) -> Element[fmpq]:
        if (radicand := self._radicand(node)) is not None:
            return self.rational_sqrt(radicand)
        if node == Symbol("GoldenRatio"):
            return (1 + self.rational_sqrt(fmpq(5))) / 2
        raise self.unsupported(node)

    def power(self, node: Power) -> Element[fmpq]:
        if node.base == Symbol("E"):
            return self.call(Call("exp", (node.exponent,)))
        return super().power(node)

    def call(self, node: Call) -> Element[fmpq]:
        if node.name == "CRootOf" and len(node.arguments) == 2:
            return self._indexed_root(node)
        if len(node.arguments) == 1:
            if node.name in QUOTIENTS or node.name == "exp":
                return circular.evaluate(self, node)
            if node.name in ("conjugate", "re", "im", "Abs", "sign"):
                return self.complex_part(node.name, self.evaluate(node.arguments[0]))
        raise self.unsupported(node)

    def complex_part(self, name: str, a: Element[fmpq]) -> Element[fmpq]:
        conjugate = self.conjugate(a)
        if name == "conjugate" or not a:
            return conjugate
        if name == "re":
            return (a + conjugate) / 2
        if name == "im":
            return (a - conjugate) / (2 * self.rational_sqrt(fmpq(-1)))
        size = a * embeddings.sign(a) if a == conjugate else self.sqrt(a * conjugate)
        return size if name == "Abs" else a / size

    def _indexed_root(self, node: Call) -> Element[fmpq]:
        expr, index = node.arguments[0], self.rational(node.arguments[1])
        plain = NumberEvaluator(self.ground)
        unknown = letters(expr, plain)
        f = polynomial_in(expr, unknown[0], plain) if len(unknown) == 1 else []
        degree = len(f) - 1
        rational = not any(any(c.values[1:]) for c in f)
        if not rational or index is None or index.q != 1 or not -degree <= index < degree:
            raise UnsupportedEntryError(
                f"{quoted(node)} needs a polynomial in one letter with rational coefficients, "
                "and an index below its degree."
            )
        limits.check("root_degree", degree, "The degree of the polynomial")
        target = indexed_root([c.values[0] for c in f], int(index.p) % degree)
        return self.adjoin_root(polynomials.monic(f), target, node)

    def unsupported(self, node: Expr) -> UnsupportedEntryError:
        known = f", nor one of the names {self._names}" if self._names else ""
        return NotAlgebraicError(f"{quoted(node)} is not a known algebraic number{known}.")
