"""``CRootOf`` for systems that number the roots of a polynomial in their own ways.

All agree that the real roots come first, rising. Any other root is told by a point near it.
"""

import math
from typing import NamedTuple

from flint import ctx, fmpq_poly

from quadext.expressions import balls, sympy_objects
from quadext.expressions.tree import Call

TRUSTED_DIGITS = 15


class RootObject(NamedTuple):
    polynomial: str
    """In the letter x."""
    position: int
    """From 1."""
    near: str | None
    """A point such as ``(-66 + 56*I)/10^2``, unless the root is real."""


def root_object(call: Call) -> RootObject | None:
    """None if the call names no root, or one that `TRUSTED_DIGITS` do not tell from the others."""
    import sympy

    try:
        expression, index = map(sympy_objects.polynomial, call.arguments)
        poly = sympy.Poly(sympy.Poly(expression, domain="QQ").all_coeffs(), sympy.Symbol("x"))
        poly = poly.clear_denoms(convert=True)[1]
        root = sympy.CRootOf(poly, index, radicals=False)
    except (ValueError, IndexError, NotImplementedError, sympy.BasePolynomialError):
        return None
    text, position = str(poly.as_expr()).replace("**", "^"), int(index) % poly.degree() + 1
    if root.is_real:
        return RootObject(text, position, None)
    scale, unscaled = root.as_coeff_Mul()
    near = (scale * unscaled.eval_approx(2 * TRUSTED_DIGITS)).as_real_imag()
    with ctx.workdps(2 * TRUSTED_DIGITS):
        roots = balls.complex_roots(fmpq_poly([int(c) for c in poly.all_coeffs()[::-1]]))
        point = complex(*near)
        if sum(not abs(z - point) > abs(point) * 10.0 ** (3 - TRUSTED_DIGITS) for z in roots) != 1:
            return None
    places = max(TRUSTED_DIGITS + 2 - math.floor(math.log10(abs(point))), 0)
    real, imaginary = (int(part * 10**places) for part in near)
    return RootObject(text, position, f"({real} + {imaginary}*I)/10^{places}".replace("+ -", "- "))
