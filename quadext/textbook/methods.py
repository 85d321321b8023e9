"""The operations that a method can offer, and the methods that work over every field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.textbook import elimination, products
from quadext.textbook.algebra import Watcher
from quadext.textbook.tower import algebra_over

Adjugate: TypeAlias = tuple[RawMatrix, Element]
Echelon: TypeAlias = tuple[RawMatrix, tuple[int, ...]]


@dataclass(frozen=True)
class Method:
    """Operands share one field and have no empty side. A singular matrix gives None."""

    matmul: Callable[[RawMatrix, RawMatrix], RawMatrix] | None = None
    inv: Callable[[RawMatrix], RawMatrix | None] | None = None
    inv_den: Callable[[RawMatrix], Adjugate | None] | None = None
    det: Callable[[RawMatrix], Element] | None = None
    rref: Callable[[RawMatrix], Echelon] | None = None
    rank: Callable[[RawMatrix], int] | None = None
    charpoly: Callable[[RawMatrix], list[Element]] | None = None

    def completed(self) -> Method:
        """With the operations that follow at once from those it has."""
        method = self
        if self.inv is None and self.inv_den is not None:
            method = replace(method, inv=self._inv_from_adjugate)
        if self.inv_den is None and self.inv is not None and self.det is not None:
            method = replace(method, inv_den=self._adjugate_from_inverse)
        if self.rank is None and (rref := self.rref) is not None:
            method = replace(method, rank=lambda X: len(rref(X)[1]))
        return method

    def _inv_from_adjugate(self, X: RawMatrix) -> RawMatrix | None:
        assert self.inv_den is not None
        found = self.inv_den(X)
        return found and found[0].scaled(found[1].inverse())

    def _adjugate_from_inverse(self, X: RawMatrix) -> Adjugate | None:
        assert self.inv is not None and self.det is not None
        inverse = self.inv(X)
        if inverse is None:
            return None
        determinant = self.det(X)
        return inverse.scaled(determinant), determinant


ELIMINATION = Method(
    inv=elimination.inv,
    det=elimination.det,
    rref=elimination.rref,
    rank=elimination.rank,
    charpoly=elimination.charpoly,
).completed()


def textbook_methods(watchers: Sequence[Watcher] = ()) -> dict[str, Method]:
    def product(formula: products.Product) -> Method:
        return Method(matmul=lambda X, Y: algebra_over(X.field, watchers, formula).multiply(X, Y))

    return {
        "gauss": product(products.gauss),
        "schoolbook": product(products.schoolbook),
        "frobenius": Method(inv=lambda X: algebra_over(X.field, watchers).invert(X, True)),
        "elimination": ELIMINATION,
    }


METHODS: dict[str, Method] = {}


def choose(operation: str, *matrices: RawMatrix) -> str:
    return "gauss" if operation == "matmul" else "elimination"
