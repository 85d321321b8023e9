"""Which complex number ``CRootOf(polynomial, index)`` is, in SymPy's order."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce

from flint import acb, arb, fmpq, fmpq_poly

from quadext import limits
from quadext.expressions import balls, tree
from quadext.expressions.sympy_settings import evaluating
from quadext.expressions.tree import Call, Expr, Number, Power, Sum, Symbol

_PLAIN_POWER_BITS = 1 << 16


def indexed_root(coefficients: Sequence[fmpq], index: int) -> balls.Enclosure:
    """Real roots come first, rising, with repeats. The order of the others is SymPy's own."""
    polynomial = fmpq_poly(list(coefficients))

    def real_roots() -> list[acb]:
        roots = balls.roots_with_repeats(polynomial)
        real = [z for z, repeats in roots if z.imag.is_zero() for _ in range(repeats)]
        return sorted(real, key=lambda z: z.real.mid())

    if index < balls.refine(lambda: len(real_roots())):
        return lambda: real_roots()[index]
    isolated = balls.refine(lambda: balls.complex_roots(polynomial))
    tolerance = 16
    while True:
        with balls.working_precision(2 * tolerance):
            box = _sympy_box(polynomial, index, tolerance)
            near = [z for z in isolated if z.overlaps(box)]
            if len(near) == 1:
                break
            isolated = balls.complex_roots(polynomial)
        tolerance *= 2
    (chosen,) = near

    def enclosure() -> acb:
        found = [z for z in balls.complex_roots(polynomial) if z.overlaps(chosen)]
        return found[0] if len(found) == 1 else chosen

    return enclosure


def rational_polynomial(node: Expr, letter: Symbol | None = None) -> fmpq_poly | None:
    """The tree as a polynomial in `letter`, or as a constant, if plain arithmetic makes it one."""
    if isinstance(node, Number):
        return fmpq_poly([node.value])
    if isinstance(node, Symbol | Call):
        return fmpq_poly([0, 1]) if node == letter else None
    found = (rational_polynomial(child, letter) for child in tree.children(node))
    parts = [part for part in found if part is not None]
    if len(parts) < len(tree.children(node)):
        return None
    if not isinstance(node, Power):
        return reduce(operator.add if isinstance(node, Sum) else operator.mul, parts)
    base, count = parts[0], parts[1][0]
    bits = base.numer().height_bits() + base.denom().bit_length()
    if parts[1].degree() > 0 or count.q != 1 or abs(count) * bits > _PLAIN_POWER_BITS:
        return None
    if count < 0:
        return fmpq_poly([base[0] ** int(count.p)]) if base.degree() == 0 else None
    limits.check("root_degree", base.degree() * int(count.p), "The degree of the polynomial")
    return base ** int(count.p)


@evaluating()
def _sympy_box(polynomial: fmpq_poly, index: int, bits: int) -> acb:
    """A box that SymPy's exact isolation puts round its root."""
    import sympy

    integers = [int(c) for c in reversed(polynomial.numer().coeffs())]
    root = sympy.CRootOf(sympy.Poly(integers, sympy.Symbol("x")), index, radicals=False)
    scale, root = root.as_coeff_Mul()
    width = sympy.Rational(1, 2**bits) / abs(scale)
    centre = scale * root.eval_rational(width, width)
    parts = (fmpq(part.p, part.q) for part in centre.as_real_imag())
    return acb(*(arb(part) + arb(0, fmpq(1, 2**bits)) for part in parts))
