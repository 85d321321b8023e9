"""Expressions as complex balls, at a point that respects every assumption."""

import math
import random
from collections.abc import Callable, Hashable
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpz

from quadext.expressions import tree
from quadext.expressions.indexed_roots import indexed_root, rational_polynomial
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import assumes, identity, is_arbitrary
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol


class Region(NamedTuple):
    """Where the symbols lie, as far as their assumptions let them."""

    size: fmpq
    signs: tuple[int, ...]
    """Dealt to the symbols in turn."""
    slope: fmpq
    """The imaginary part of a complex symbol, over its real part."""
    parity: int


REGIONS = (
    Region(fmpq(1, 3), (1,), fmpq(1, 7), 0),
    Region(fmpq(5), (-1,), fmpq(1, 9), 1),
    Region(fmpq(2), (1, -1), fmpq(-3), 1),
    Region(fmpq(3, 2), (-1, 1), fmpq(1, 5), 0),
)
"""Identities such as ``log(x²) = 2·log(x)`` hold on part of the plane only."""

_CONSTANTS: dict[str, Callable[[], acb | arb]] = {
    "I": lambda: acb(0, 1),
    "i": lambda: acb(0, 1),
    "pi": arb.pi,
    "E": arb.const_e,
    "GoldenRatio": lambda: (1 + arb(5).sqrt()) / 2,
    "EulerGamma": arb.const_euler,
    "Catalan": arb.const_catalan,
}

_SAME_NAME = (
    "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh "
    "atanh sinc gamma erf erfc erfi conjugate"
)


def _atan2(y: acb, x: acb) -> acb:
    if x.imag.is_zero() and y.imag.is_zero():
        return acb(arb.atan2(y.real, x.real))
    return -acb(0, 1) * ((x + acb(0, 1) * y) / (x * x + y * y).sqrt()).log()


FUNCTIONS: dict[tuple[str, int], Callable[..., acb | arb]] = {
    **{(name, 1): getattr(acb, name) for name in _SAME_NAME.split()},
    **{(name, 1): getattr(acb, name.lower()) for name in ("Ei", "Si", "Ci", "Shi", "Chi")},
    **{
        (f"bessel{kind}", 2): lambda n, z, kind=kind: getattr(z, f"bessel_{kind}")(n)
        for kind in "jyik"
    },
    ("acot", 1): lambda z: (1 / z).atan(),
    ("asec", 1): lambda z: (1 / z).acos(),
    ("acsc", 1): lambda z: (1 / z).asin(),
    ("acoth", 1): lambda z: (1 / z).atanh(),
    # The time for ζ grows with the root of the height.
    ("zeta", 1): lambda z: z.zeta() if abs(z) < 10**5 else arb.nan(),
    ("atan2", 2): _atan2,
    ("log", 2): lambda z, base: z.log() / base.log(),
    ("factorial", 1): lambda z: (z + 1).gamma(),
    ("binomial", 2): lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    ("loggamma", 1): acb.lgamma,
    ("LambertW", 1): acb.lambertw,
    ("airyai", 1): acb.airy_ai,
    ("airybi", 1): acb.airy_bi,
    ("elliptic_k", 1): acb.elliptic_k,
    ("elliptic_e", 1): acb.elliptic_e,
    ("re", 1): lambda z: z.real,
    ("im", 1): lambda z: z.imag,
    ("arg", 1): acb.arg,
    ("Abs", 1): abs,
    ("sign", 1): acb.sgn,
}
"""SymPy's functions, on SymPy's branches. Step functions are left out: no point is generic."""


def can_evaluate(node: Expr) -> bool:
    if isinstance(node, Symbol):
        return not is_constant(node) or node.name in _CONSTANTS
    if isinstance(node, Call):
        is_known = (node.name, len(node.arguments)) in FUNCTIONS
        return is_known or is_arbitrary(node) or tree.binds_letter(node)
    return True


def _indexed_root(node: Expr) -> acb:
    expr, index = tree.children(node)
    letters = {part for part in tree.walk([expr]) if isinstance(part, Symbol)}
    f = rational_polynomial(expr, *letters) if len(letters) == 1 else None
    if f is None or not isinstance(index, Number) or not -f.degree() <= index.value < f.degree():
        return acb(arb.nan())
    return indexed_root(f.coeffs(), int(index.value.p) % f.degree())()


class Sample:
    """One point, at one working precision. What has no value there gives an infinite ball."""

    def __init__(self, region: Region, seed: int) -> None:
        self.region, self._generator, self._drawn = region, random.Random(seed), 0
        self.known: dict[Expr, acb] = {}
        self._calls: dict[Hashable, list[tuple[list[acb], acb]]] = {}
        self._symbols: dict[Hashable, acb] = {}

    def value(self, node: Expr) -> acb:
        if node not in self.known:
            self.known[node] = acb(self._compute(node)) if can_evaluate(node) else acb(arb.nan())
        return self.known[node]

    def _compute(self, node: Expr) -> acb | arb:
        if isinstance(node, Number):
            return arb(node.value)
        if isinstance(node, Symbol):
            return self._symbol(node)
        if tree.binds_letter(node):
            return _indexed_root(node)
        parts = list(map(self.value, tree.children(node)))
        if isinstance(node, Sum):
            return sum(parts, acb(0))
        if isinstance(node, Product):
            return math.prod(parts, start=acb(1))
        if isinstance(node, Power):
            return parts[0].sqrt() if node.exponent == tree.HALF else parts[0] ** parts[1]
        function = FUNCTIONS.get((node.name, len(parts)))
        is_known = function is not None and (node.source is None or not is_arbitrary(node))
        return function(*parts) if function and is_known else self._arbitrary(node, parts)

    def _symbol(self, node: Symbol) -> acb | arb:
        if is_constant(node):
            return _CONSTANTS[node.name]()
        if (key := identity(node)) not in self._symbols:
            self._symbols[key] = self._draw(node)
        return self._symbols[key]

    def _arbitrary(self, node: Call, arguments: list[acb]) -> acb:
        """Any values will do, so long as arguments that may be equal are given the same one."""
        calls = self._calls.setdefault((identity(node), len(arguments)), [])
        near = [value for other, value in calls if all(map(acb.overlaps, other, arguments))]
        if any(value is not near[0] for value in near) or not all(map(acb.is_finite, arguments)):
            return acb(arb.nan())
        calls.append((arguments, near[0] if near else self._draw(node)))
        return calls[-1][1]

    def _draw(self, node: Expr) -> acb:
        region = self.region
        sign = region.signs[self._drawn % len(region.signs)]
        self._drawn += 1
        if assumes(node, "nonnegative") or assumes(node, "nonpositive"):
            sign = 1 if assumes(node, "nonnegative") else -1
        if assumes(node, "zero"):
            return acb(0)
        if assumes(node, "integer"):
            return acb(sign * self._integer(node))
        size = sign * region.size
        x, y = (size * fmpq(self._generator.getrandbits(40) + 2**40, 2**40) for _ in "xy")
        if assumes(node, "imaginary"):
            return acb(0, arb(x))
        is_derivative = isinstance(node, Call) and node.name == "Derivative"
        is_real = assumes(tree.children(node)[0] if is_derivative else node, "extended_real")
        return acb(arb(x), arb(0 if is_real else y * region.slope))

    def _integer(self, node: Expr) -> int:
        if assumes(node, "prime"):
            if assumes(node, "even"):
                return 2
            return self._generator.choice([n for n in range(11, 200) if fmpz(n).is_prime()])
        parity = 1 if assumes(node, "odd") else 0 if assumes(node, "even") else self.region.parity
        number = 2 * self._generator.randrange(6, 60) + parity
        return 3 * number if assumes(node, "composite") else number
