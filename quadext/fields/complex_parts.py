"""Complex conjugates, and real and imaginary parts. They may need a larger field."""

from __future__ import annotations

from functools import lru_cache

from flint import fmpq

from quadext.algebraic.ground import QQ
from quadext.algebraic.reading.evaluator import NumberEvaluator
from quadext.errors import FieldMismatchError
from quadext.expressions.tree import Call
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, in_one_field
from quadext.fields.reading import entries
from quadext.fields.subfields import FieldMap
from quadext.fields.subtowers import subtower
from quadext.symbolic.closed_forms import portable


@unobserved()
def of_matrix(name: str, X: RawMatrix) -> RawMatrix:
    """The "conjugate", "re" or "im" of each entry, over the field of `X` if that holds them."""
    if X.field.characteristic:
        raise FieldMismatchError(
            f"{X.field} does not lie in the complex numbers, so it has no complex conjugation. "
            "Its automorphisms are conjugate() and, if it is finite, frobenius()."
        )
    field = X.field
    X, conjugate = in_one_field(X, _conjugate(X))
    if name == "conjugate":
        found = conjugate
    elif name == "re":
        found = (X + conjugate).scaled(X.field.from_rational(fmpq(1, 2)))
    elif (found := X - conjugate).is_zero():
        found = RawMatrix.zeros(field, *X.shape)
    else:
        found, unit = in_one_field(found, _half_of_minus_i())
        found = found.scaled(unit.elements()[0])
    try:
        return found.moved(field)
    except FieldMismatchError:
        return found


def _half_of_minus_i() -> RawMatrix:
    return RawMatrix.from_values(QQ.adjoin_sqrt(-1), 1, 1, [(fmpq(0), fmpq(-1, 2))])


def _conjugate(X: RawMatrix) -> RawMatrix:
    if X.field.ground != QQ:
        cells = [Call("conjugate", (portable(a),)) for a in X.elements()]
        return entries.discover([entries.Table(X.shape, cells)], X.field, is_bound=True)[0]
    used = subtower(X.field, frozenset(k for k, b in enumerate(X.blocks) if not b.is_zero()))
    X = used.lower(X) if used else X
    return X.mapped(_conjugation(X.field)) if X.field.steps else X


@lru_cache(maxsize=256)
def _conjugation(field: Field) -> FieldMap:
    numbers = NumberEvaluator(field)
    images = list(map(numbers.conjugate, field.gens))
    return FieldMap(field, numbers.field, list(map(numbers.field, images)))
