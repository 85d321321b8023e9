"""Exponentials, powers, and circular and hyperbolic functions, all as functions of ``exp(w)``.

The exponents `w` are spanned over Q by a few, and each of those gets one variable: ``exp(w)``
itself, or a cosine whose sine is a quadratic step, or a tangent.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from flint import fmpq

from quadext import limits
from quadext.expressions.printing import render
from quadext.expressions.tree import Call, Expr, Number, Power
from quadext.fields.angles import QUOTIENTS, Pair, added, quotient
from quadext.fields.arithmetic import repeated_product
from quadext.symbolic.aliases import Function
from quadext.symbolic.rational_functions import RationalFunction
from quadext.symbolic.reading import expanded_forms, signs
from quadext.symbolic.reading.expanded_forms import HALF_TURN, UNIT, E, Form, Forms, Span, combined

if TYPE_CHECKING:
    from quadext.symbolic.reading.evaluator import FunctionEvaluator


_NAMES = ("exp", *QUOTIENTS, *(name + "h" for name in QUOTIENTS))

_LARGEST_POWER, _LARGEST_ANGLE = 5000, 32
"""Past these multiples, sharing a variable gives longer results than a new variable does."""


@dataclass(eq=False)
class Exponential:
    node: Expr
    name: str
    """The function, with no h at its end. A power is "exp"."""
    is_circular: bool
    offset: Form
    """The multiples of iπ and of logarithms in `w`, whose exponentials are algebraic."""
    rest: Form

    @property
    def is_tangent(self) -> bool:
        return self.name in ("tan", "cot")

    def named(self, name: str) -> Call:
        """Another function of this family, at the same argument."""
        assert isinstance(self.node, Call)
        return Call(name if self.is_circular else name + "h", self.node.arguments)


def recognise(node: Expr, forms: Forms) -> Exponential | None:
    """For a symbol, a call, or a power whose exponent is not rational or whose base is e."""
    name, is_circular = "exp", False
    if node == E:
        w: Form = {(): fmpq(1)}
    elif isinstance(node, Power) and forms.of(node.base):
        w = expanded_forms.product(forms.of(node.exponent), forms.logarithm(node.base))
    elif isinstance(node, Call) and expanded_forms.is_builtin(node, *_NAMES):
        name, is_circular = node.name.removesuffix("h"), node.name in QUOTIENTS
        w = forms.of(node.arguments[0])
        w = expanded_forms.product(w, UNIT) if is_circular else w
    else:
        return None
    offset = {
        m: c
        for m, c in w.items()
        if m == HALF_TURN or (len(m) == 1 and m[0][1] == 1 and m[0][0] in forms.logarithms)
    }
    return Exponential(node, name, is_circular, offset, combined([(1, w), (-1, offset)]))


@dataclass
class _Lattice:
    span: Span = field(default_factory=Span)
    basis: list[Exponential] = field(default_factory=list)
    members: list[tuple[Exponential, dict[int, fmpq]]] = field(default_factory=list)

    def add(self, each: Exponential) -> bool:
        """Make it one of the basis, if it is independent."""
        is_new = self.span.add(each.rest)
        self.basis += [each] * is_new
        return is_new

    def admit(self, each: Exponential) -> bool:
        self.add(each)
        weights = self.span.coordinates(each.rest) or {}
        self.members.append((each, weights))
        for k in weights:
            largest = max(abs(w[k]) for _, w in self.members if k in w) * self.divisor(k)
            is_power = all(m.name == "exp" for m, w in self.members if k in w)
            if largest > (_LARGEST_POWER if is_power else _LARGEST_ANGLE):
                self.members.pop()
                return False
        return True

    def divisor(self, k: int) -> int:
        """What basis exponent `k` is divided by, for every member to be a whole multiple."""
        # A tangent is a function of the sine and cosine of twice its angle.
        halves = not self.basis[k].is_tangent
        weights = (w[k] * (1 + (halves and m.is_tangent)) for m, w in self.members if k in w)
        return math.lcm(*(int(weight.q) for weight in weights))


def choose_variables(
    found: Sequence[Exponential], forms: Forms, kept: Sequence[Expr]
) -> list[Expr]:
    """Variables for all of `found`, from among them where possible. `kept` ones are preferred."""

    def simplicity(each: Exponential) -> tuple[object, ...]:
        size = sum(map(abs, each.rest.values()), fmpq(0))
        negatives = sum(c < 0 for c in each.rest.values()) * (not each.is_circular)
        order = each.name != "exp", each.is_tangent, each.node not in kept
        return *order, len(each.rest), len(each.offset), size, negatives, render(each.node)

    lattices: list[_Lattice] = []
    for each in sorted((each for each in found if each.rest), key=simplicity):
        if not any(lattice.admit(each) for lattice in lattices):
            lattices.append(_Lattice())
            lattices[-1].admit(each)
    return [
        _variable(lattice, k, forms, kept)
        for lattice in lattices
        for k in range(len(lattice.basis))
    ]


def _variable(lattice: _Lattice, k: int, forms: Forms, kept: Sequence[Expr]) -> Expr:
    each, share = lattice.basis[k], fmpq(1, lattice.divisor(k))
    node = each.node
    if share != 1 and isinstance(node, Power) and node.base != E:
        exponent = combined([(share, forms.of(node.exponent))])
        return Power(node.base, forms.expression({m: c for m, c in exponent.items() if m}))
    if share != 1:
        rest = expanded_forms.product(each.rest, UNIT) if each.is_circular else each.rest
        w = combined([(-share if each.is_circular else share, rest)])
        node = Call(node.name if isinstance(node, Call) else "exp", (forms.expression(w),))
        each = Exponential(node, each.name, each.is_circular, {}, each.rest)
    if each.name == "exp" or node in kept:
        return node
    if each.is_tangent:
        return each.named(each.name)
    sines = (m.name in ("sin", "csc") and w == {k: 1} for m, w in lattice.members if k in w)
    return each.named("sin" if all(sines) else "cos")


class Exponentials:
    """Their values in a field whose variables are settled."""

    def __init__(self, evaluator: FunctionEvaluator, variables: Sequence[Expr]) -> None:
        self.evaluator, self.forms = evaluator, evaluator.forms
        self._lattices: list[_Lattice] = []
        for each in filter(None, (recognise(node, self.forms) for node in variables)):
            if each.rest and not any(lattice.add(each) for lattice in self._lattices):
                self._lattices.append(_Lattice())
                self._lattices[-1].add(each)

    def value(self, each: Exponential) -> Function:
        options = [m for m in (self._multiples(each, lattice) for lattice in self._lattices) if m]
        if each.rest and not options:
            raise self.evaluator.unsupported(each.node)
        multiples = min(options, key=lambda m: sum(abs(n.p) * n.q for _, n in m), default=[])
        offset = combined([(1, each.offset), *((-n, base.offset) for base, n in multiples)])
        if each.name == "exp":
            powers = (self._root(base, int(n.q), each.node) ** int(n.p) for base, n in multiples)
            return math.prod(powers, start=self._algebraic(offset))
        above, below = QUOTIENTS[each.name]
        if not offset and not each.is_tangent and len(multiples) == 1:
            ((base, n),) = multiples
            if abs(n) == 1 and base.name != "exp" and base.is_circular == each.is_circular:
                # The other of the pair is not needed, so it adds no step.
                is_sine = 1 in (above, below)
                value = n * self._member(base, "sin") if is_sine else self._member(base, "cos")
                return value if below is None else 1 / value
        pair = self._offset_pair(offset, each.is_circular)
        for base, n in multiples:
            pair = added(pair, self._multiple(base, n, each.is_circular), each.is_circular)
        return quotient(each.node, each.name, pair.__getitem__)

    def _multiples(self, each: Exponential, lattice: _Lattice) -> list[tuple[Exponential, fmpq]]:
        """Its exponent over the basis, or nothing if the field lacks a root that it needs."""
        weights = lattice.span.coordinates(each.rest) or {}
        multiples = [(lattice.basis[k], weight) for k, weight in weights.items()]
        for base, n in multiples:
            if each.name == base.name == "exp" and signs.is_positive(base.node):
                continue
            if n.q > (2 if each.is_tangent and not base.is_tangent else 1):
                return []
            if base.is_tangent and not each.is_tangent:
                return []
        return multiples

    def _algebraic(self, offset: Form) -> Function:
        evaluator, value = self.evaluator, self.evaluator.field.ground.one
        for monomial, c in offset.items():
            if monomial == HALF_TURN:
                value *= evaluator.lifted(evaluator.numbers.angles.exp(c))
            else:
                value *= evaluator.evaluate(Power(self.forms.logarithms[monomial[0][0]], Number(c)))
        return value

    def _offset_pair(self, offset: Form, is_circular: bool) -> Pair[RationalFunction]:
        if is_circular and set(offset) == {HALF_TURN}:
            angles, lifted = self.evaluator.numbers.angles, self.evaluator.lifted
            return lifted(angles.cos(offset[HALF_TURN])), lifted(angles.sin(offset[HALF_TURN]))
        z = self._algebraic(offset)
        return self._converted(((z + 1 / z) / 2, (z - 1 / z) / 2), False, is_circular)

    def _converted(
        self, pair: Pair[RationalFunction], is_circular: bool, to_circular: bool
    ) -> Pair[RationalFunction]:
        """With ``w = iu``, ``cosh w = cos u`` and ``sinh w = i·sin u``."""
        if is_circular == to_circular or not pair[1]:
            return pair
        unit = self.evaluator.imaginary_unit()
        return pair[0], pair[1] * (unit if is_circular else -unit)

    def _member(self, base: Exponential, name: str) -> Function:
        """The cosine or the sine of a basis angle. One is a variable, and the other a step."""
        x = self.evaluator.variable(base.node)
        if name == base.name:
            return x
        square = 1 - x * x if base.is_circular else x * x + (1 if name == "cos" else -1)
        return self.evaluator.roots.partner(base.named(name), square)

    def _root(self, base: Exponential, index: int, node: Expr) -> Function:
        """For a positive variable such as e, the principal root is the exponential of a share."""
        return self.evaluator.roots.principal(self._exp(base), index, node, None)

    def _exp(self, base: Exponential) -> Function:
        if base.name == "exp":
            return self.evaluator.variable(base.node)
        cosh, sinh = self._multiple(base, fmpq(1), False)
        return cosh + sinh

    def _multiple(self, base: Exponential, n: fmpq, is_circular: bool) -> Pair[RationalFunction]:
        count, x = abs(int(n.p)), self.evaluator.variable(base.node)
        limits.check("number_bits", count * count, "The size in bits of a multiple angle")
        if base.name == "exp":
            pair = (x + 1 / x) / 2, (x - 1 / x) / 2
        elif base.is_tangent:
            pair = (x.field.one, x) if base.name == "tan" else (x, x.field.one)
        else:
            pair = self._member(base, "cos"), self._member(base, "sin")
        pair = repeated_product(pair, count, lambda a, b: added(a, b, base.is_circular))
        cosine, sine = self._converted(pair, base.is_circular, is_circular)
        # tan(u/2) = sin u / (1 + cos u)
        return cosine if n.q == 1 else 1 + cosine, sine if n > 0 else -sine
