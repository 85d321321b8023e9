"""What the assumptions prove about where in the complex plane an expression lies."""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from flint import acb, arb, fmpq

from quadext.expressions import balls, tree
from quadext.expressions.symbols import assumes, is_arbitrary, is_free
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.symbolic.sample_points import REGIONS, Sample

_HALF = fmpq(1, 2)
_ALWAYS_REAL = ("Abs", "re", "im", "arg")
_POSITIVE_ON_REALS = ("exp", "cosh", "sech", "erfc")
_KEEPING_SIGNS = ("sinh", "tanh", "coth", "csch", "atan", "asinh", "erf", "sign")
_REAL_ON_REALS = ("sin", "cos", "tan", "cot", "sec", "csc", *_KEEPING_SIGNS, *_POSITIVE_ON_REALS)


class Sector(NamedTuple):
    """Arguments from `low` to `high`, in units of π. A flag is false only where that is proved."""

    low: fmpq
    high: fmpq
    has_low: bool = True
    has_high: bool = True
    has_zero: bool = False

    def times(self, other: Sector) -> Sector:
        ends = self.has_low and other.has_low, self.has_high and other.has_high
        has_zero = self.has_zero or other.has_zero
        return Sector(self.low + other.low, self.high + other.high, *ends, has_zero)

    def scaled(self, factor: fmpq | int) -> Sector:
        """That of a power. Where a negative one has a value, its base is not zero."""
        low, high = self.low * factor, self.high * factor
        if factor < 0:
            return Sector(high, low, self.has_high, self.has_low)
        return self._replace(low=low, high=high) if factor else POSITIVE

    def turns(self) -> int | None:
        """The whole turns that take it into (−π, π], unless it crosses the negative axis."""
        count = int(((self.high - 1) / 2).ceil())
        low = self.low - 2 * count
        return count if low > -1 or (low == -1 and not self.has_low) else None

    def turned(self, count: int) -> Sector:
        return self._replace(low=self.low - 2 * count, high=self.high - 2 * count)

    def reaches(self, argument: fmpq) -> bool:
        """Whether an end that it has is this one."""
        return (self.has_low and self.low == argument) or (self.has_high and self.high == argument)


def _ray(argument: fmpq | int, has_zero: bool = False) -> Sector:
    return Sector(fmpq(argument), fmpq(argument), has_zero=has_zero)


POSITIVE = _ray(0)


def is_positive(node: Expr) -> bool:
    """Whether it is positive wherever it is not zero."""
    found = sector(node)
    return found is not None and found.low == found.high and (found.low / 2).q == 1


def may_vanish(node: Expr) -> bool:
    if (found := sector(node)) is not None:
        return found.has_zero
    if isinstance(node, Power | Product):
        return any(map(may_vanish, node.factors if isinstance(node, Product) else [node.base]))
    is_exp = isinstance(node, Call) and node.name == "exp" and not is_arbitrary(node)
    return not is_exp and not _is_declared_nonzero(node)


def _is_declared_nonzero(node: Expr) -> bool:
    return isinstance(node, Symbol | Call) and getattr(node.source, "is_zero", None) is False


def sector(node: Expr, at_zeros: bool = True) -> Sector | None:
    """Where the expression lies, if that is known.

    Unless `at_zeros`, the points at which some part of it is zero are left out.
    """
    found = _sector(node, at_zeros)
    return found if at_zeros or found is None else found._replace(has_zero=False)


def _sector(node: Expr, at_zeros: bool) -> Sector | None:
    if isinstance(node, Number):
        return _ray(int(node.value < 0), not node.value)
    if (z := _constant(node)) is not None:
        return _of_ball(z)
    if assumes(node, "nonnegative") or assumes(node, "nonpositive"):
        return _ray(int(assumes(node, "nonpositive")), not _is_declared_nonzero(node))
    if isinstance(node, Power):
        return _of_power(node, at_zeros)
    if isinstance(node, Call):
        return _of_call(node, at_zeros)
    found = (sector(child, at_zeros) for child in tree.children(node))
    parts = [part for part in found if part is not None]
    if not parts or len(parts) < len(tree.children(node)):
        return None
    return _hull(parts) if isinstance(node, Sum) else reduce(Sector.times, parts)


def _constant(node: Expr) -> acb | None:
    for part in tree.walk([node], bound=False):
        if is_free(part) or (isinstance(part, Call) and is_arbitrary(part)):
            return None
    with balls.working_precision(512):
        return Sample(REGIONS[0], 0).value(node)


def _of_ball(z: acb) -> Sector | None:
    if not z.is_finite() or z.contains(0):
        return None
    if z.imag.is_zero():
        return _ray(int(z.real < 0))
    if z.real.is_zero():
        return _ray(_HALF if z.imag > 0 else -_HALF)
    with balls.working_precision(64):
        angle = z.arg() / arb.pi()
        return Sector(angle.lower().fmpq() - fmpq(1, 1 << 60), angle.upper().fmpq(), has_low=False)


def _hull(parts: list[Sector]) -> Sector | None:
    """A sum stays in any sector of up to half a turn that holds its terms."""
    first = parts[0].high
    parts = [part.turned(int(((part.high - first + 1) / 2).floor())) for part in parts]
    low, high = min(part.low for part in parts), max(part.high for part in parts)
    if high - low > 1:
        return None

    def has(end: fmpq) -> bool:
        # The sum is on an edge only if every term is zero or on the line of that edge.
        line = (low, high) if high - low == 1 else (end,)
        on_line = all(part.has_zero or any(map(part.reaches, line)) for part in parts)
        return on_line and any(part.reaches(end) for part in parts)

    may_cancel = high - low == 1 and has(low) and has(high)
    return Sector(low, high, has(low), has(high), may_cancel or all(p.has_zero for p in parts))


def _of_power(node: Power, at_zeros: bool) -> Sector | None:
    if not isinstance(node.exponent, Number):
        is_known = is_positive(node.base) and is_real(node.exponent)
        return _ray(0, may_vanish(node.base)) if is_known else None
    exponent, base = node.exponent.value, sector(node.base, at_zeros)
    if (exponent / 2).q == 1 and is_real(node.base):
        return _ray(0, exponent > 0 and may_vanish(node.base))
    if exponent.q != 1:
        turns = None if base is None else base.turns()
        if base is None or turns is None:
            base, turns = Sector(fmpq(-1), fmpq(1), False, True, may_vanish(node.base)), 0
        base = base.turned(turns)
    return None if base is None else base.scaled(exponent)


def _of_call(node: Call, at_zeros: bool) -> Sector | None:
    if len(node.arguments) != 1 or is_arbitrary(node):
        return None
    (argument,) = node.arguments
    if node.name == "Abs":
        return _ray(0, may_vanish(argument))
    if node.name not in (*_POSITIVE_ON_REALS, *_KEEPING_SIGNS) or not is_real(argument):
        return None
    return POSITIVE if node.name in _POSITIVE_ON_REALS else sector(argument, at_zeros)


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
