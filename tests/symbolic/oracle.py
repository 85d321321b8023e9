"""SymPy's trees evaluated by mpmath alone, so that none of SymPy's rewrites is trusted."""

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 80
NOISE, HUGE = mp.mpf(10) ** -55, mp.mpf(10) ** 12

_FUNCTIONS = {
    "Abs": abs,
    "conjugate": mp.conj,
    "f": lambda z: mp.exp(z / 3) + mp.j * z,
    **{name: getattr(mp, name) for name in "exp log sin cos tan sinh cosh sign re im arg".split()},
    **{name: getattr(mp, name) for name in "tanh coth cot atan atanh atan2".split()},
}
_CONSTANTS = {sympy.I: mp.j, sympy.pi: mp.pi, sympy.E: mp.e, sympy.GoldenRatio: mp.phi}


class Undefined(Exception):
    """A pole, or a value too far from 1 for the noise to be told from it."""


def value_at(expr, point):
    try:
        z = mp.mpc(_value(expr, point))
    except ZeroDivisionError:
        raise Undefined from None
    # Rounding must not move a value off a branch cut, or off zero.
    z = mp.mpc(*(0 if abs(part) < NOISE else part for part in (z.real, z.imag)))
    if not mp.isfinite(z) or abs(z) > HUGE or 0 < abs(z) < 1 / HUGE:
        raise Undefined
    return z if z.imag else z.real


def _value(expr, point):
    if expr in point:
        return value_at(point[expr], {})
    if expr in _CONSTANTS:
        return +_CONSTANTS[expr]
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if isinstance(expr, sympy.CRootOf):
        near = complex(expr.eval_approx(15))
        return mp.findroot(lambda z: mp.polyval(list(map(int, expr.poly.all_coeffs())), z), near)
    parts = [value_at(part, point) for part in expr.args]
    if expr.is_Add or expr.is_Mul:
        return (mp.fsum if expr.is_Add else mp.fprod)(parts)
    if expr.is_Pow:
        if not parts[0] and not mp.re(parts[1]) > 0:
            raise Undefined
        return mp.power(*parts) if parts[0] else 0
    return _FUNCTIONS[type(expr).__name__](*parts)


def agree(first, second, point):
    """False only if both have a value at the point, and the two differ."""
    try:
        a, b = value_at(first, point), value_at(second, point)
    except Undefined:
        return True
    return abs(a - b) < 1e-25 * (1 + abs(a))
