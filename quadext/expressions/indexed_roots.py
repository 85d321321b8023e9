"""Which complex number ``CRootOf(polynomial, index)`` is, in SymPy's order."""

import operator
from collections.abc import Sequence
from functools import reduce

from flint import acb, arb, fmpq, fmpq_poly

from quadext import limits
from quadext.expressions import balls, tree
from quadext.expressions.sympy_settings import evaluating
from quadext.expressions.tree import Call, Expr, Number, Power, Sum, Symbol
from quadext.limits import check_degree

_PLAIN_BITS = 1 << 16
"""A larger constant is left to an evaluator, which adds up the sizes of all its powers."""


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
    if isinstance(node, Sum):
        return reduce(operator.add, parts)
    if not isinstance(node, Power):
        check_degree(sum(part.degree() for part in parts))
        return reduce(operator.mul, parts)
    base, exponent = parts
    count = int(exponent[0].p)
    bits = abs(count) * (base.numer().height_bits() + base.denom().bit_length())
    if (
        exponent != fmpq_poly([count])
        or (count < 0 and base.degree())
        or (letter is None and bits > _PLAIN_BITS)
    ):
        return None
    limits.check("exponent", abs(count), "An exponent")
    check_degree(base.degree() * count)
    limits.check("number_bits", bits, "The size in bits of a power")
    return base**count if count >= 0 else fmpq_poly([base[0] ** count])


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
