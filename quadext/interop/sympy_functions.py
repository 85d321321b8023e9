"""Elements with symbols as SymPy expressions, built without SymPy's slow search for like terms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key, lru_cache
from typing import Any

import sympy
from flint import fmpq

from quadext.discovery.functions.reading import Reading
from quadext.expressions import tree
from quadext.fields.block import Coordinates
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.functions import rings, short_forms
from quadext.fields.functions.constants import constants_of
from quadext.fields.functions.flat import FlatRing, flat_ring
from quadext.fields.functions.quotients import as_quotient
from quadext.fields.functions.rational import RationalFunction
from quadext.fields.functions.rings import Poly
from quadext.fields.functions.witnesses import generators_of
from quadext.fields.monomials import exponents_of
from quadext.fields.observer import unobserved
from quadext.interop.sympy_out import from_tree, rational

_CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)
_SPECIAL_NUMBERS = (fmpq(1, 2), fmpq(-1))
"""SymPy has a class for each of these, and sorts by class first."""


def _converted(node: tree.Expr, field: Field) -> Any:
    """A tree in the field's names, with the user's own symbols and each letter spelled out."""
    symbols = (s for s in tree.walk(generators_of(field)) if isinstance(s, tree.Symbol))
    letters = frozenset(step.letter for step in field.steps)
    expr = sympy.sympify(from_tree(Reading(symbols, letters).resolved(node), letters), strict=True)
    used = [step for step in field.steps if tree.Symbol(step.letter) in tree.walk([node])]
    return expr.xreplace({sympy.Symbol(step.letter): _generator(step) for step in used})


@lru_cache(maxsize=1024)
def _generator(step: Extension) -> Any:
    constants = constants_of(step)
    if step.base.height in constants.levels:
        return constants.numbers.gen.to_sympy()
    closed = step.meaning or step.ground.radical(step)
    if step.characteristic and (step.name or closed is None):
        return sympy.Symbol(step.letter)
    if closed is not None:
        return _converted(closed, step.base)
    if step.step_degree == 2:
        return (sympy.sqrt(step.discriminant.to_sympy()) - step.beta.to_sympy()) / 2
    return sympy.Symbol(step.letter)


class _Writer:
    def __init__(self, ring: FlatRing) -> None:
        self.ring, field = ring, ring.field
        self.steps = [_generator(step) for step in field.steps]
        self.variables = [_converted(node, field) for node in generators_of(field)]
        self._monomials: dict[tuple[Any, ...], tuple[fmpq, tuple[Any, ...]]] = {}
        self._fractions: dict[str, Any] = {}

    def quotient(self, above: Poly, below: Poly) -> Any:
        if below.is_constant():
            return self.polynomial(above, below.leading_coefficient())
        if (text := str(below)) not in self._fractions:
            factors = (self.polynomial(f) ** -k for f, k in short_forms.factored(below))
            self._fractions[text] = sympy.Mul(*factors)
        return self.polynomial(above) * self._fractions[text]

    def _monomial(self, exponents: tuple[Any, ...]) -> tuple[fmpq, tuple[Any, ...]]:
        """A rational, and the other factors in SymPy's order."""
        if exponents not in self._monomials:
            bases = [*self.steps[::-1], *self.variables]
            powers = (x ** int(e) for x, e in zip(bases, exponents, strict=True) if e)
            scale, rest = sympy.Mul(*powers).as_coeff_Mul()
            factors = () if rest is sympy.S.One else sympy.Mul.make_args(rest)
            self._monomials[exponents] = fmpq(scale.p, scale.q), factors
        return self._monomials[exponents]

    def polynomial(self, f: Poly, denominator: Any = 1) -> Any:
        terms: dict[tuple[Any, ...], fmpq] = {}
        for exponents, c in f.terms():
            scale, factors = self._monomial(exponents)
            terms[factors] = terms.get(factors, 0) + scale * fmpq(int(c), int(denominator))
        if any(factor.is_Add for factors in terms for factor in factors):
            products = (sympy.Mul(rational(c), *factors) for factors, c in terms.items())
            return sympy.Add(*(sympy.expand_mul(product, deep=False) for product in products))
        return _sum({factors: c for factors, c in terms.items() if c})


def _sum(terms: dict[tuple[Any, ...], fmpq]) -> Any:
    """What `Add` would give. Its order is found by ranking the few distinct factors once."""
    constant = terms.pop((), None)
    samples = map(rational, (*_SPECIAL_NUMBERS, fmpq(2), fmpq(1, 3)))
    distinct = {factor for factors in terms for factor in factors}.union(samples)
    rank = {x: (k,) for k, x in enumerate(sorted(distinct, key=_CANONICAL_ORDER))}
    integer, fraction = rank[sympy.Integer(2)], rank[sympy.Rational(1, 3)]
    products, others = [], []
    for factors, c in terms.items():
        if c == 1 and len(factors) == 1:
            others.append(factors[0])
            continue
        places: list[tuple[int, ...]] = [rank[factor] for factor in factors]
        if c != 1:
            number = rational(c)
            kind = rank[number] if c in _SPECIAL_NUMBERS else integer if c.q == 1 else fraction
            factors, places = (number, *factors), [(*kind, number.p, number.q), *places]
        products.append((len(places), places, sympy.Mul._from_args(factors, True)))
    ordered = [product[-1] for product in sorted(products, key=lambda product: product[:2])]
    around = sorted([*others, *ordered[:1]], key=_CANONICAL_ORDER)
    if ordered:
        place = around.index(ordered[0])
        around[place : place + 1] = ordered
    return sympy.Add._from_args((*([rational(constant)] if constant else []), *around), True)


def expressions(field: Field, entries: Sequence[Coordinates]) -> list[Any]:
    """Each element as one fraction in lowest terms, with the shortest denominator found."""
    writers: dict[FlatRing, _Writer] = {}
    written = []
    for values in entries:
        quotient = as_quotient(field, values)
        if quotient.ring not in writers:
            writers[quotient.ring] = _Writer(quotient.ring)
        written.append(writers[quotient.ring].quotient(*short_forms.short_form(quotient)))
    return written


@unobserved()
def rationalized(field: Field, entries: Sequence[Coordinates]) -> list[Any]:
    """Each element as ``a + I·b``, with no root and no `I` in a denominator."""
    ring, unit = flat_ring(field), (sympy.I,)
    writer, ground = _Writer(ring), field.ground
    plain = _Writer(flat_ring(ground))
    written = []
    for values in entries:
        sides: tuple[dict[Any, RationalFunction], ...] = ({}, {})
        for index, value in enumerate(values):
            if not value:
                continue
            powers = (x**k for x, k in zip(writer.steps, exponents_of(field, index), strict=True))
            for term in sympy.Add.make_args(sympy.expand_mul(sympy.Mul(*powers), deep=False)):
                scale, rest = term.as_coeff_Mul()
                factors = sympy.Mul.make_args(rest)
                side, rest = (
                    sides[sympy.I in factors],
                    sympy.Mul(*(x for x in factors if x not in unit)),
                )
                share = value * ground.value_of(fmpq(scale.p, scale.q))
                side[rest] = side[rest] + share if rest in side else share
        real, imaginary = (_fraction(side, plain) for side in sides)
        written.append(real + sympy.I * imaginary)
    return written


def _fraction(terms: dict[Any, RationalFunction], writer: _Writer) -> Any:
    """``Σ root·value`` over one denominator."""
    below = rings.lcm((value.below for value in terms.values()), writer.ring.one)
    number = below.leading_coefficient() if below.is_constant() else 1
    parts = (
        root * writer.polynomial(value.above * (below / value.below), number)
        for root, value in terms.items()
    )
    total = sympy.Add(*parts)
    return total if below.is_constant() else total * writer.quotient(writer.ring.one, below)
