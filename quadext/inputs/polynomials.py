"""The polynomial of a step, of any accepted type."""

from __future__ import annotations

from typing import Any

from quadext import limits
from quadext.errors import ArgumentError
from quadext.expressions.symbols import is_sympy
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.fields.reading import entries
from quadext.fields.reading.evaluator import quoted
from quadext.fields.reading.polynomials import letters, polynomial_in
from quadext.inputs.adapters import adapter_for
from quadext.inputs.adapters.base import Terms
from quadext.inputs.scalars import to_scalars
from quadext.inputs.tables import listed
from quadext.limits import bounded_depth


@unobserved()
def to_polynomial(polynomial: Any, field: Field) -> tuple[Polynomial, str | None]:
    """The coefficients in `field`, lowest first, and the letter if there was one."""
    if (terms := adapter_for(polynomial).polynomial(polynomial)) is not None:
        return _from_terms(terms, field)
    if (coefficients := listed(polynomial)) is not None:
        limits.check("tower_degree", len(coefficients) - 1, "The degree of the polynomial")
        return [field(coefficient) for coefficient in coefficients][::-1], None
    if is_sympy(polynomial):
        from quadext.inputs.adapters.sympy_types import without_modulus

        polynomial = without_modulus(polynomial, field)
    (expr,) = to_scalars([polynomial]).cells
    evaluator = entries.evaluator_over(field)
    unknown = [] if isinstance(expr, Element) else letters(expr, evaluator)
    if isinstance(expr, Element) or len(unknown) != 1:
        raise ArgumentError(
            f"The polynomial of a step needs one letter that is new to {field}, but "
            f"{expr if isinstance(expr, Element) else quoted(expr)} has "
            f"{', '.join(unknown) or 'none'}."
        )
    with bounded_depth():
        return [field(c) for c in polynomial_in(expr, unknown[0], evaluator)], unknown[0]


def _from_terms(terms: Terms, field: Field) -> tuple[Polynomial, str | None]:
    if terms.letters is not None and len(terms.letters) != 1:
        raise ArgumentError(
            f"The polynomial of a step needs one variable, but this has {len(terms.letters)}. "
            "Give it as text."
        )
    if terms.field.characteristic not in (0, field.characteristic):
        raise ArgumentError(f"The polynomial must lie over {field}, not {terms.field}.")
    degree = max((k for (k,) in terms.coefficients), default=0)
    limits.check("tower_degree", degree, "The degree of the polynomial")
    polynomial = [field(terms.coefficients.get((k,), 0)) for k in range(degree + 1)]
    return polynomial, terms.letters[0] if terms.letters else None
