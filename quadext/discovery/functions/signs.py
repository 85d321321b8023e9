"""What the assumptions prove about where in the complex plane an expression lies."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, fmpq

from quadext.expressions import tree
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.functions.samples import REGIONS, Sample
from quadext.fields.functions.symbols import assumes, is_arbitrary, is_free
from quadext.fields.numbers import balls

_HALF = fmpq(1, 2)
_ALWAYS_REAL = ("Abs", "re", "im", "arg")
_POSITIVE_ON_REALS = ("exp", "cosh", "sech", "erfc")
_KEEPING_SIGNS = ("sinh", "tanh", "coth", "csch", "atan", "asinh", "erf", "sign")
_REAL_ON_REALS = ("sin", "cos", "tan", "cot", "sec", "csc", *_KEEPING_SIGNS, *_POSITIVE_ON_REALS)


class Sector(NamedTuple):
    """Arguments in units of π: above `low` and up to `high`, or just one if the two are equal."""

    low: fmpq
    high: fmpq

    def times(self, other: Sector) -> Sector:
        return Sector(self.low + other.low, self.high + other.high)

    def scaled(self, factor: fmpq | int) -> Sector:
        return Sector(self.low * factor, self.high * factor)

    def turns(self) -> int | None:
        """The whole turns that take it into (−π, π], unless it crosses the negative axis."""
        count = int(((self.high - 1) / 2).ceil())
        return count if self.low - 2 * count >= -1 else None

    def turned(self, count: int) -> Sector:
        return Sector(self.low - 2 * count, self.high - 2 * count)


def _ray(argument: fmpq | int) -> Sector:
    return Sector(fmpq(argument), fmpq(argument))


POSITIVE = _ray(0)


def is_positive(node: Expr) -> bool:
    found = sector(node)
    return found is not None and found.low == found.high and (found.low / 2).q == 1


def sector(node: Expr) -> Sector | None:
    """Where the expression lies wherever it is not zero, if that is known."""
    if isinstance(node, Number):
        return _ray(int(node.value < 0))
    if (z := _constant(node)) is not None:
        return _of_ball(z)
    if assumes(node, "nonnegative") or assumes(node, "nonpositive"):
        return _ray(int(assumes(node, "nonpositive")))
    if isinstance(node, Power):
        return _of_power(node)
    if isinstance(node, Call):
        return _of_call(node)
    parts = [part for part in map(sector, tree.children(node)) if part is not None]
    if not parts or len(parts) < len(tree.children(node)):
        return None
    if isinstance(node, Sum):
        return _hull(parts)
    return Sector(*(sum(ends, fmpq(0)) for ends in zip(*parts, strict=True)))


def _constant(node: Expr) -> acb | None:
    for part in tree.walk([node]):
        if is_free(part) or (isinstance(part, Call) and is_arbitrary(part)):
            return None
    with balls.working_precision(512):
        return Sample(REGIONS[0], 0, ()).value(node)


def _of_ball(z: acb) -> Sector | None:
    if not z.is_finite() or z.contains(0):
        return None
    if z.imag.is_zero():
        return _ray(int(z.real < 0))
    if z.real.is_zero():
        return _ray(_HALF if z.imag > 0 else -_HALF)
    with balls.working_precision(64):
        angle = z.arg() / arb.pi()
        return Sector(angle.lower().fmpq() - fmpq(1, 1 << 60), angle.upper().fmpq())


def _hull(parts: list[Sector]) -> Sector | None:
    """A sum stays in any sector of less than half a turn that holds its terms."""
    first = parts[0].high
    parts = [part.turned(int(((part.high - first + 1) / 2).floor())) for part in parts]
    low, high = min(part.low for part in parts), max(part.high for part in parts)
    opposite = high - low == 1 and _ray(low) in parts
    return None if high - low > 1 or opposite else Sector(low, high)


def _of_power(node: Power) -> Sector | None:
    if not isinstance(node.exponent, Number):
        return POSITIVE if is_positive(node.base) and is_real(node.exponent) else None
    exponent, base = node.exponent.value, sector(node.base)
    if (exponent / 2).q == 1 and is_real(node.base):
        return POSITIVE
    if exponent.q != 1:
        turns = None if base is None else base.turns()
        base = Sector(fmpq(-1), fmpq(1)) if base is None or turns is None else base.turned(turns)
    if base is None or (exponent < 0 and base.low != base.high):
        return None
    return base.scaled(exponent)


def _of_call(node: Call) -> Sector | None:
    if len(node.arguments) != 1 or is_arbitrary(node):
        return None
    (argument,) = node.arguments
    if node.name == "Abs" or (node.name in _POSITIVE_ON_REALS and is_real(argument)):
        return POSITIVE
    return sector(argument) if node.name in _KEEPING_SIGNS and is_real(argument) else None


def is_real(node: Expr) -> bool:
    if isinstance(node, Number) or assumes(node, "extended_real"):
        return True
    if (z := _constant(node)) is not None:
        return bool(z.is_finite() and z.imag.is_zero())
    if isinstance(node, Symbol):
        return False
    if isinstance(node, Sum | Product):
        return all(map(is_real, tree.children(node)))
    if isinstance(node, Power):
        if isinstance(node.exponent, Number) and node.exponent.value.q == 1:
            return is_real(node.base)
        return is_positive(node.base) and is_real(node.exponent)
    if len(node.arguments) != 1 or is_arbitrary(node):
        return False
    if node.name == "log":
        return is_positive(node.arguments[0])
    return node.name in _ALWAYS_REAL or (node.name in _REAL_ON_REALS and is_real(node.arguments[0]))
