"""Cosines of rational multiples of π: in square roots wherever the angle is constructible."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from flint import acb, arb, fmpq, fmpz_poly

from quadext import limits
from quadext.algebraic import embeddings
from quadext.expressions import balls, tree
from quadext.fields.element import Element

if TYPE_CHECKING:
    from quadext.algebraic.reading.evaluator import NumberEvaluator

_HALF = fmpq(1, 2)


class Angles:
    """Every angle is given as its multiple of π."""

    def __init__(self, numbers: NumberEvaluator) -> None:
        self.numbers, self.ground = numbers, numbers.ground
        self._cosines = {fmpq(0): self.ground.one, _HALF: self.ground.zero}
        self._periods: dict[tuple[int, frozenset[int]], Element[fmpq]] = {}

    def exp(self, angle: fmpq) -> Element[fmpq]:
        """``e^(iπ·angle)``. Taking i·sin as one root keeps i out of fields such as Q(√−3)."""
        cosine = self.cos(angle)
        imaginary = self.numbers.sqrt(cosine * cosine - 1)
        return cosine + _sign_of_sine(angle) * imaginary

    def sin(self, angle: fmpq) -> Element[fmpq]:
        return self.cos(_HALF - angle)

    def cos(self, angle: fmpq) -> Element[fmpq]:
        angle = abs(angle - 2 * (angle / 2 + _HALF).floor())
        if angle > _HALF:
            return -self.cos(1 - angle)
        if angle not in self._cosines:
            self._cosines[angle] = self._acute(angle).narrowed()
        return self._cosines[angle]

    def _acute(self, angle: fmpq) -> Element[fmpq]:
        # φ(n) ≥ √(n/2), so a huge denominator is refused without being factored.
        limits.check("tower_degree", int(angle.q.isqrt()) // 4, "The degree of a cosine")
        q, degree = int(angle.q), int((2 * angle.q).euler_phi()) // 2
        limits.check("tower_degree", degree, "The degree of a cosine")
        if q % 2 == 0:
            return self.numbers.sqrt((1 + self.cos(2 * angle)) / 2)
        if degree & (degree - 1):
            return self._by_chebyshev(angle)
        prime = int(angle.q.factor()[0][0])
        if prime < q:
            return self._by_addition(angle, prime)
        turns = int(angle.p if angle.p % 2 == 0 else q - angle.p) // 2
        return self._period(q, turns, 2) / (2 if angle.p % 2 == 0 else -2)

    def _by_chebyshev(self, angle: fmpq) -> Element[fmpq]:
        """From one generator ``cos(π/q)``."""
        unit = fmpq(1, angle.q)
        if angle != unit:
            x = self.cos(unit)
            previous, current = self.ground.one, x
            for _ in range(int(angle.p) - 1):
                previous, current = current, 2 * x * current - previous
            return current
        doubled = fmpz_poly.cos_minpoly(2 * int(angle.q)).coeffs()
        degree = len(doubled) - 1
        f = [self.ground.from_rational(fmpq(c, 2 ** (degree - k))) for k, c in enumerate(doubled)]
        meaning = tree.Call("cos", (tree.multiply([tree.Number(unit), tree.PI]),))
        return self.numbers.adjoin_root(f, lambda: acb(arb.cos_pi_fmpq(unit)), meaning)

    def _by_addition(self, angle: fmpq, prime: int) -> Element[fmpq]:
        """Split the angle over two coprime denominators. The two sines need one root together."""
        rest = int(angle.q) // prime
        first = fmpq(int(angle.p) * pow(rest, -1, prime), prime)
        x, y = self.cos(first), self.cos(angle - first)
        sines = self.numbers.sqrt((1 - x * x) * (1 - y * y))
        return x * y - _sign_of_sine(first) * _sign_of_sine(angle - first) * sines

    def _period(self, p: int, start: int, length: int) -> Element[fmpq]:
        """Gauss's period for a Fermat prime: the sum of ``ζ^k`` over a coset of this length."""
        coset = _coset(p, start, length)
        if length == p - 1:
            return -self.ground.one
        if (p, coset) not in self._periods:
            # This period and its sibling are the roots of a quadratic over the longer periods.
            sibling = _coset(p, start, 2 * length) - coset
            sums = Counter(min(_coset(p, start + k, 2 * length)) for k in sibling)
            longer = (count * self._period(p, k, 2 * length) for k, count in sums.items())
            product, total = sum(longer, self.ground.zero) / 2, self._period(p, start, 2 * length)
            root = self.numbers.sqrt(total * total - 4 * product)
            pair = [(total + root) / 2, (total - root) / 2]
            which = balls.which(
                lambda: [embeddings.ball(z) for z in pair],
                lambda: sum((acb(arb.cos_pi_fmpq(fmpq(2 * k, p))) for k in coset), acb(0)),
            )
            self._periods[p, coset], self._periods[p, sibling] = pair[which], pair[1 - which]
        return self._periods[p, coset]


def _coset(p: int, start: int, length: int) -> frozenset[int]:
    # 3 generates the units modulo every Fermat prime but 3 itself.
    step = pow(2 if p == 3 else 3, (p - 1) // length, p)
    return frozenset(start * pow(step, k, p) % p for k in range(length))


def _sign_of_sine(angle: fmpq) -> int:
    return -1 if angle.floor() % 2 else 1
