"""Arguments multiplied out, so that ``ω(t + 1)`` is seen to be ``ωt + ω``.

Two expressions with one form are equal. The converse can fail, which costs a relation and never
an answer, since a pivot that holds a function is proved nonzero in any case.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import reduce
from typing import TypeAlias

from flint import fmpq, fmpz

from quadext.errors import DivisionByZeroError
from quadext.expressions import tree
from quadext.expressions.symbols import identity, is_arbitrary
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.reading.evaluator import quoted
from quadext.symbolic.reading import signs

Monomial: TypeAlias = tuple[tuple[int, fmpq], ...]
"""Atoms by their numbers, rising, with exponents."""

Form: TypeAlias = dict[Monomial, fmpq]

E = Symbol("E")
_ONE = fmpq(1)
UNIT: Form = {((0, _ONE),): _ONE}
HALF_TURN: Monomial = ((0, _ONE), (1, _ONE))
"""iπ. The atoms i, π and e have the numbers 0, 1 and 2."""

_MOST_TERMS = 500
_HIGHEST_POWER = 64


def combined(terms: Iterable[tuple[fmpq | int, Form]]) -> Form:
    total: Form = {}
    for weight, form in terms:
        for monomial, c in form.items():
            total[monomial] = total.get(monomial, 0) + weight * c
    return {monomial: c for monomial, c in total.items() if c}


def _term(c: fmpq, powers: Iterable[tuple[int, fmpq]]) -> Form:
    exponents: dict[int, fmpq] = {}
    for atom, exponent in powers:
        exponents[atom] = exponents.get(atom, 0) + exponent
    half_turns = (exponents.get(0, fmpq(0)) / 2).floor()
    exponents[0] = exponents.get(0, fmpq(0)) - 2 * half_turns
    return {tuple(sorted(p for p in exponents.items() if p[1])): -c if half_turns % 2 else c}


def product(f: Form, g: Form) -> Form:
    return combined((1, _term(a * b, m + n)) for m, a in f.items() for n, b in g.items())


def key(form: Form) -> Hashable:
    return frozenset(form.items())


class Forms:
    def __init__(self, resolved: Callable[[Expr], Expr]) -> None:
        self._resolved = resolved
        self._trees: list[Expr] = []
        self._numbers: dict[Hashable, int] = {}
        self._forms: dict[int, tuple[Expr, Form]] = {}
        self.logarithms: dict[int, Expr] = {}
        """For each atom that is a logarithm, what it is the logarithm of."""
        for constant in tree.IMAGINARY_UNIT, tree.PI, E:
            self._atom(identity(constant), constant)

    def _atom(self, label: Hashable, node: Expr, exponent: fmpq = _ONE) -> Form:
        if label not in self._numbers:
            self._numbers[label] = len(self._trees)
            self._trees.append(node)
        return {((self._numbers[label], exponent),): _ONE}

    def expression(self, form: Form) -> Expr:
        return tree.add(
            tree.multiply([Number(c), *(self._raised(atom, e) for atom, e in monomial)])
            for monomial, c in sorted(form.items(), key=lambda term: (not term[0], term[0]))
        )

    def _raised(self, atom: int, exponent: fmpq) -> Expr:
        return self._trees[atom] if exponent == 1 else Power(self._trees[atom], Number(exponent))

    def of(self, node: Expr) -> Form:
        if id(node) not in self._forms:
            self._forms[id(node)] = node, self._expanded(self._resolved(node))
        return self._forms[id(node)][1]

    def _expanded(self, node: Expr) -> Form:
        if isinstance(node, Number):
            return {(): node.value} if node.value else {}
        if isinstance(node, Symbol):
            return self._atom(identity(node), node)
        parts = [self.of(child) for child in tree.children(node)]
        if isinstance(node, Sum):
            return combined((1, part) for part in parts)
        if isinstance(node, Product):
            if _is_expandable(math.prod(map(len, parts)), parts):
                return reduce(product, parts)
            return self._atom((Product, frozenset(Counter(map(key, parts)).items())), node)
        if isinstance(node, Power):
            if set(parts[1]) <= {()}:
                return self._power(parts[0], parts[1].get((), fmpq(0)), node)
            return self._atom((Power, *map(key, parts)), node)
        if is_builtin(node, "log"):
            return self.logarithm(node.arguments[0])
        return self._atom((identity(node), *map(key, parts)), node)

    def _whole(self, form: Form, exponent: fmpq) -> Form:
        return self._atom(key(form), self.expression(form), exponent)

    def _power(self, base: Form, exponent: fmpq, node: Power) -> Form:
        if not exponent or not base:
            if exponent < 0:
                raise DivisionByZeroError(f"Division by zero: {quoted(node.base)} is 0.")
            return {} if exponent else {(): _ONE}
        monomial, c = min(base.items())
        if len(base) == 1 and c == 1 and [e for _, e in monomial] == [1]:
            return _term(c, [(monomial[0][0], exponent)])
        if exponent.q != 1 or abs(exponent) > _HIGHEST_POWER or c.height_bits() > 1 << 14:
            return self._whole(base, exponent)
        count = int(exponent.p)
        if len(base) == 1:
            return _term(c**count, [(atom, e * count) for atom, e in monomial])
        if count > 0:
            if _is_expandable(math.comb(count + len(base) - 1, count), [base]):
                return reduce(product, [base] * count)
            return self._whole(base, exponent)
        return combined([(c**count, self._whole(combined([(1 / c, base)]), exponent))])

    def logarithm(self, node: Expr) -> Form:
        """The principal logarithm, with each positive factor taken out."""
        form = self.of(node)
        if not form:
            raise DivisionByZeroError(f"{quoted(node)} is 0, so its logarithm is infinite.")
        monomial, c = min(form.items())
        rest = combined([(1 / abs(c), form)])
        terms: list[tuple[fmpq | int, Form]] = [
            (sign * exponent, self._logarithm_of({(): fmpq(factor)}))
            for sign, number in ((1, abs(c.p)), (-1, c.q))
            for factor, exponent in _small_factors(number)
        ]
        if len(form) == 1:
            others = []
            for atom, e in monomial:
                negated: Form = {((atom, _ONE),): -_ONE}
                if signs.is_positive(self._trees[atom]):
                    terms.append((e, self._logarithm_of_atom(atom)))
                elif e.q == 1 and signs.is_positive(self.expression(negated)):
                    terms.append((e, self._logarithm_of(negated)))
                    c = -c if e.p % 2 else c
                else:
                    others.append((atom, e))
            monomial = tuple(others)
            rest = {monomial: c / abs(c)}
            if c > 0 and len(monomial) == 1 and -1 < monomial[0][1] < 1:
                return combined([*terms, (monomial[0][1], self._logarithm_of_atom(monomial[0][0]))])
        return combined([*terms, (1, self._logarithm_of(rest))])

    def _logarithm_of_atom(self, atom: int) -> Form:
        if isinstance(self._trees[atom], Number):
            return self.logarithm(self._trees[atom])
        return self._logarithm_of({((atom, _ONE),): _ONE})

    def _logarithm_of(self, form: Form) -> Form:
        if set(form) == {()} and abs(form[()]) == 1:
            return {} if form[()] > 0 else {HALF_TURN: _ONE}
        if form == self.of(E):
            return {(): _ONE}
        argument = self.expression(form)
        result = self._atom(("log", key(form)), Call("log", (argument,)))
        self.logarithms[self._numbers["log", key(form)]] = argument
        return result


def _is_expandable(terms: int, parts: list[Form]) -> bool:
    return terms <= max(_MOST_TERMS, *map(len, parts))


def _small_factors(number: fmpz) -> list[tuple[fmpz, int]]:
    return list(number.factor_smooth(15, 0)) if number.bit_length() < 2000 else [(number, 1)]


def is_builtin(node: Expr, *names: str) -> bool:
    """Whether `node` is one of these functions of one argument, and not a namesake."""
    if not isinstance(node, Call) or node.name not in names or len(node.arguments) != 1:
        return False
    return node.source is None or not is_arbitrary(node)


class Span:
    """The rational combinations of some forms."""

    def __init__(self) -> None:
        self._rows: list[tuple[Monomial, Form, dict[int, fmpq]]] = []

    def _reduced(self, form: Form) -> tuple[Form, dict[int, fmpq]]:
        weights: dict[int, fmpq] = {}
        for pivot, row, origin in self._rows:
            if pivot in form:
                factor = form[pivot] / row[pivot]
                form = combined([(1, form), (-factor, row)])
                for k, weight in origin.items():
                    weights[k] = weights.get(k, 0) + factor * weight
        return form, {k: weight for k, weight in sorted(weights.items()) if weight}

    def coordinates(self, form: Form) -> dict[int, fmpq] | None:
        """The weight of each form that was added, if they span this one."""
        rest, weights = self._reduced(form)
        return None if rest else weights

    def add(self, form: Form) -> bool:
        """Add the form, unless it is spanned already."""
        rest, weights = self._reduced(form)
        if rest:
            origin = {k: -weight for k, weight in weights.items()} | {len(self._rows): _ONE}
            self._rows.append((min(rest), rest, origin))
        return bool(rest)
