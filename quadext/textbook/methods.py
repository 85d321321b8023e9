"""The methods that work over every field, and the operations that follow from others."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import cast

from quadext.fields.contracts import Method, Offers
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.textbook import elimination, products
from quadext.textbook.algebra import Watcher
from quadext.textbook.tower import algebra_over


def completed(offers: Offers) -> Offers:
    """With the rank from the echelon form, and the adjugate from the inverse."""
    method = cast(Method, SimpleNamespace(**offers))
    more: dict[str, Callable[..., object]] = {}

    def inv_den(X: RawMatrix) -> tuple[RawMatrix, Element] | None:
        if (inverse := method.inv(X)) is None:
            return None
        determinant = method.det(X)
        return inverse.scaled(determinant), determinant

    if "inv" in offers and "det" in offers:
        more["inv_den"] = inv_den
    if "rref" in offers:
        more["rank"] = lambda X: len(method.rref(X)[1])
    return {**more, **offers}


ELIMINATION = completed(
    {
        "inv": elimination.inv,
        "det": elimination.det,
        "rref": elimination.rref,
        "rank": elimination.rank,
        "charpoly": elimination.charpoly,
    }
)


def textbook_methods(watchers: Sequence[Watcher] = ()) -> dict[str, Offers]:
    def product(formula: products.Product) -> Offers:
        return {"matmul": lambda X, Y: algebra_over(X.field, watchers, formula).multiply(X, Y)}

    return {
        "gauss": product(products.gauss),
        "schoolbook": product(products.schoolbook),
        "frobenius": {"inv": lambda X: algebra_over(X.field, watchers).invert(X, True)},
        "elimination": ELIMINATION,
    }
