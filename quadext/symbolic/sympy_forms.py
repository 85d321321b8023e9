"""Elements with symbols as SymPy expressions, built without SymPy's slow search for like terms."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from flint import fmpq, fmpz
from sympy.core.function import AppliedUndef

from quadext.expressions import tree
from quadext.expressions.to_sympy import CANONICAL_ORDER, from_tree, rational
from quadext.fields.monomials import exponents_of
from quadext.fields.step_symbols import letter_replacer
from quadext.symbolic import rings, short_forms
from quadext.symbolic.aliases import Step, Tower, Values
from quadext.symbolic.flat_rings import FlatRing, flat_ring
from quadext.symbolic.quotients import as_quotient
from quadext.symbolic.rational_functions import RationalFunction
from quadext.symbolic.rings import Exponents, Keyed, Poly
from quadext.symbolic.zero_proofs import refuse_hidden_zeros

_SAMPLES = (fmpq(1, 2), fmpq(-1), fmpq(2), fmpq(1, 3))
"""One number of each class, since SymPy sorts by class first."""


def _converted(node: tree.Expr, field: Tower) -> sympy.Expr:
    """A tree in the field's names, with the user's own symbols and each letter spelled out."""
    spelled = letter_replacer(field, lambda step: tree.Symbol(step.letter, _generator(step)))
    return sympy.sympify(from_tree(spelled(node)), strict=True)


@lru_cache(maxsize=1024)
def _generator(step: Step) -> sympy.Expr:
    if (number := step.ground.number_step(step)) is not None:
        return number.gen.to_sympy()
    closed = step.meaning or step.ground.radical(step)
    if step.characteristic and (step.name or closed is None):
        return sympy.Symbol(step.letter)
    if closed is not None:
        return _converted(closed, step.base)
    if step.step_degree == 2:
        return (sympy.sqrt(step.discriminant.to_sympy()) - step.beta.to_sympy()) / 2
    return sympy.Symbol(step.letter)


class _Writer:
    """Factors go by numbers, since SymPy's own objects are slow to hash and to compare."""

    def __init__(self, ring: FlatRing) -> None:
        self.ring, field = ring, ring.field
        self.steps = [_generator(step) for step in field.steps]
        self._bases = [*self.steps[::-1], *(_converted(g, field) for g in field.ground.generators)]
        # SymPy joins x with sqrt(x), and exp(x) with E. The other powers stand as they are.
        others = [x for x in self._bases if not _stands_alone(x)]
        joined = {f.as_base_exp()[0] for x in others for f in x.atoms(sympy.Pow)}
        self._is_alone = [_stands_alone(x) and x not in joined for x in self._bases]
        self._factors: list[sympy.Expr] = []
        self._numbers: dict[sympy.Expr, int] = {}
        self._ranks: list[int] = []
        self._samples = [self._number(rational(c)) for c in _SAMPLES]
        self._powers: dict[tuple[tuple[int, int], ...], tuple[fmpq, list[int]]] = {}
        self._monomials: dict[Exponents, tuple[fmpq, tuple[int, ...]]] = {}
        self._reciprocals: dict[Keyed, sympy.Expr] = {}

    def quotient(self, above: Poly, below: Poly) -> sympy.Expr:
        if below.is_constant():
            return self.polynomial(above, below.leading_coefficient())
        factors = (self.polynomial(f) ** k for f, k in short_forms.factored_numerator(above))
        return sympy.Mul(*factors, self.reciprocal(below))

    def reciprocal(self, below: Poly) -> sympy.Expr:
        if (key := Keyed(below)) not in self._reciprocals:
            parts = [(self.polynomial(f), -k) for f, k in short_forms.factored(below)]
            powers = (sympy.Pow(x, k, evaluate=not x.is_Add) for x, k in parts)
            self._reciprocals[key] = sympy.Mul(*powers)
        return self._reciprocals[key]

    def _number(self, factor: sympy.Expr) -> int:
        if factor not in self._numbers:
            self._numbers[factor] = len(self._factors)
            self._factors.append(factor)
        return self._numbers[factor]

    def _product(self, *powers: tuple[int, int]) -> tuple[fmpq, list[int]]:
        if powers not in self._powers:
            scale, rest = sympy.Mul(*(_power(self._bases[k], e) for k, e in powers)).as_coeff_Mul()
            factors = () if rest is sympy.S.One else sympy.Mul.make_args(rest)
            self._powers[powers] = fmpq(scale.p, scale.q), list(map(self._number, factors))
        return self._powers[powers]

    def _monomial(self, exponents: Exponents) -> tuple[fmpq, tuple[int, ...]]:
        """A rational, and the numbers of the other factors."""
        key = tuple(map(int, exponents))
        if key not in self._monomials:
            powers = [(k, e) for k, e in enumerate(key) if e]
            scale, factors = self._product(*(p for p in powers if not self._is_alone[p[0]]))
            alone = (n for p in powers if self._is_alone[p[0]] for n in self._product(p)[1])
            self._monomials[key] = scale, tuple(sorted((*factors, *alone)))
        return self._monomials[key]

    def polynomial(self, f: Poly, denominator: fmpz | int = 1) -> sympy.Expr:
        terms: dict[tuple[int, ...], fmpq] = {}
        share = fmpq(1, int(denominator))
        for exponents, c in f.terms():
            scale, factors = self._monomial(exponents)
            terms[factors] = terms.get(factors, 0) + scale * share * int(c)
        if not any(factor.is_Add for factor in self._factors):
            return self._sum({factors: c for factors, c in terms.items() if c})
        products = (
            sympy.Mul(rational(c), *(self._factors[n] for n in m)) for m, c in terms.items()
        )
        return sympy.Add(*(sympy.expand_mul(product, deep=False) for product in products))

    def _sum(self, terms: dict[tuple[int, ...], fmpq]) -> sympy.Expr:
        """What `Add` would give. Its order follows from the ranks of the few distinct factors."""
        if len(self._ranks) < len(self._factors):
            order = sorted(self._numbers.values(), key=lambda n: CANONICAL_ORDER(self._factors[n]))
            self._ranks = sorted(range(len(order)), key=order.__getitem__)
        constant, ranks = terms.pop((), None), self._ranks
        half, minus_one, integer, fraction = (ranks[n] for n in self._samples)
        products, others = [], []
        for numbers, c in terms.items():
            ordered = sorted(numbers, key=ranks.__getitem__)
            factors, places = [self._factors[n] for n in ordered], [ranks[n] for n in ordered]
            if c != 1:
                factors.insert(0, number := rational(c))
                if number.q == 1:
                    places[:0] = minus_one if number.p == -1 else integer, number.p, 1
                else:
                    places[:0] = half if c == _SAMPLES[0] else fraction, number.p, number.q
            if len(factors) == 1:
                others.append(factors[0])
            else:
                products.append((len(factors), places, sympy.Mul._from_args(tuple(factors), True)))
        run = [product[-1] for product in sorted(products, key=lambda product: product[:2])]
        summands = sorted([*others, *run[:1]], key=CANONICAL_ORDER)
        if run:
            place = summands.index(run[0])
            summands[place : place + 1] = run
        return sympy.Add._from_args((*([rational(constant)] if constant else []), *summands), True)


def _stands_alone(x: sympy.Expr) -> bool:
    """Whether every power of `x` is a single factor that combines with no other base."""
    is_call = isinstance(x, AppliedUndef | sympy.sin | sympy.cos | sympy.sinh | sympy.cosh)
    return is_call or isinstance(x, sympy.Symbol)


def expressions(field: Tower, entries: Sequence[Values]) -> list[sympy.Expr]:
    """Each element as one fraction in lowest terms, with the shortest denominator found."""
    writer = _Writer(flat_ring(field))
    return [writer.quotient(*short_forms.short_form(as_quotient(field, v))) for v in entries]


def rationalized(field: Tower, entries: Sequence[Values]) -> list[sympy.Expr]:
    """Each element as ``a + I·b``, with no root and no `I` in a denominator."""
    ring, unit = flat_ring(field), (sympy.I,)
    writer, ground = _Writer(ring), field.ground
    plain = _Writer(flat_ring(ground))
    written = []
    for values in entries:
        refuse_hidden_zeros([field.element(values)])
        sides: tuple[dict[sympy.Expr, RationalFunction], ...] = ({}, {})
        for index, value in enumerate(values):
            if not value:
                continue
            powers = (x**k for x, k in zip(writer.steps, exponents_of(field, index), strict=True))
            for term in sympy.Add.make_args(sympy.expand_mul(sympy.Mul(*powers), deep=False)):
                scale, rest = term.as_coeff_Mul()
                factors = sympy.Mul.make_args(rest)
                side = sides[sympy.I in factors]
                rest = sympy.Mul(*(x for x in factors if x not in unit))
                share = value * ground.value_of(fmpq(scale.p, scale.q))
                side[rest] = side[rest] + share if rest in side else share
        real, imaginary = (_fraction(side, plain) for side in sides)
        written.append(real + sympy.I * imaginary)
    return written


def _fraction(terms: dict[sympy.Expr, RationalFunction], writer: _Writer) -> sympy.Expr:
    """``Σ root·value`` over one denominator."""
    below = rings.lcm((value.below for value in terms.values()), writer.ring.one)
    number = below.leading_coefficient() if below.is_constant() else 1
    parts = (
        root * writer.polynomial(value.above * (below / value.below), number)
        for root, value in terms.items()
    )
    total = sympy.Add(*parts)
    return total if below.is_constant() else total * writer.reciprocal(below)


def _power(base: sympy.Expr, exponent: int) -> sympy.Expr:
    """``base**exponent``, with ``|w|² = −w²`` for an imaginary w, which SymPy leaves undone."""

    def is_square(part: sympy.Expr) -> bool:
        is_size = part.is_Pow and isinstance(part.base, sympy.Abs)
        return bool(is_size and part.exp.is_even and part.base.args[0].is_imaginary)

    factors = sympy.Mul.make_args(base**exponent)
    return sympy.Mul(
        *((-(f.base.args[0] ** 2)) ** (f.exp // 2) if is_square(f) else f for f in factors)
    )
