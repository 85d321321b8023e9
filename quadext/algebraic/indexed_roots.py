"""Which complex number ``CRootOf(polynomial, index)`` is, in SymPy's order."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb, fmpq, fmpq_poly

from quadext.algebraic import balls
from quadext.expressions import tree
from quadext.expressions.sympy_settings import evaluating
from quadext.fields import polynomials
from quadext.fields.element import Element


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


def as_indexed_root(a: Element, conjugate: balls.Enclosure | None = None) -> tree.Call:
    """The ``CRootOf`` that `a` is, or that its complex `conjugate` is."""
    polynomial = balls.rational_minimal_polynomial(a)
    roots = balls.refine(lambda: balls.complex_roots(polynomial))
    real = sum(root.imag.is_zero() for root in roots)
    indices = range(real) if balls.is_real(a) else range(real, len(roots))
    candidates = [indexed_root(polynomial.coeffs(), index) for index in indices]
    target = conjugate or (lambda: balls.ball(a))
    found = balls.which(lambda: [root() for root in candidates], target)
    integers = [a.field.ground.from_rational(fmpq(c)) for c in polynomial.numer().coeffs()]
    return tree.Call(
        "CRootOf", (polynomials.expression(integers, "x"), tree.number(indices[found]))
    )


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
