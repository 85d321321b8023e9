"""SymPy's domains. A SymPy expression has no modulus, so one that has is read as a field."""

from collections.abc import Sequence
from functools import lru_cache
from typing import SupportsInt, cast

import sympy
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.domains import Domain
from sympy.polys.domains.quotientring import QuotientRing
from sympy.polys.matrices import DomainMatrix

from quadext.algebraic.ground import QQ
from quadext.arguments import brief
from quadext.errors import UnsupportedEntryError
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.inputs.adapters.base import as_row
from quadext.inputs.adapters.finite_fields import AnswersOver, integers_modulo
from quadext.symbolic.construction import FunctionField


@lru_cache(maxsize=256)
def field_with_modulus(domain: Domain) -> Field | None:
    """The field of fractions, or None if the domain's elements are just what they print as."""
    if domain.is_FiniteField:
        return integers_modulo(int(domain.mod))
    if isinstance(domain, FiniteExtension):
        return _extension(domain)
    if isinstance(domain, QuotientRing):
        raise UnsupportedEntryError(
            f"{brief(domain)} is a QuotientRing, which quadext does not read. "
            "Use a FiniteExtension, or Field.extend."
        )
    return with_symbols(domain.domain, domain.symbols) if domain.is_Composite else None


def with_symbols(domain: Domain, symbols: Sequence[sympy.Expr]) -> Field | None:
    """`field_with_modulus` for the polynomials over `domain`."""
    if (field := field_with_modulus(domain)) is None:
        return None
    for symbol in symbols:
        if not symbol.is_Symbol:
            raise UnsupportedEntryError(f"{brief(symbol)} has no meaning over {brief(domain)}.")
    return FunctionField(field, symbols) if symbols else field


def _extension(domain: FiniteExtension) -> Field:
    ground = domain.domain
    base = QQ if ground.is_ZZ or ground.is_QQ else field_with_modulus(ground)
    if base is None:
        raise UnsupportedEntryError(
            f"A FiniteExtension is read over QQ or GF(p), and not over {brief(ground)}."
        )
    if domain.rank == 1:
        return base
    return base.extend(domain.modulus.all_coeffs(), str(domain.symbol))


class DomainAnswers(AnswersOver):
    """Over the operand's own domain, or over its fractions where a result needs them."""

    def __init__(self, domain: Domain, field: Field) -> None:
        super().__init__(field)
        self.domain = domain

    def matrix(self, X: RawMatrix) -> DomainMatrix:
        (rows, columns), (domain, entries) = X.shape, self._written(X)
        listed = [entries[i * columns : (i + 1) * columns] for i in range(rows)]
        return DomainMatrix(listed, X.shape, domain)

    def scalars(self, values: Sequence[Element]) -> list[object]:
        return self._written(as_row(values))[1]

    def _written(self, X: RawMatrix) -> tuple[Domain, list[object]]:
        elements, domain = self.moved(X).elements(), self.domain
        if domain.is_FiniteField:
            return domain, [domain(int(cast(SupportsInt, a))) for a in elements]
        if isinstance(domain, FiniteExtension):
            domain = FiniteExtension(domain.modulus.to_field())
            return domain, [domain.from_sympy(_polynomial(a, domain)) for a in elements]
        fractions = domain.get_field()
        pairs = (a.to_sympy().as_numer_denom() for a in elements)
        entries = [fractions.from_sympy(n) / fractions.from_sympy(d) for n, d in pairs]
        if domain.is_Field or not all(fractions.denom(entry).is_ground for entry in entries):
            return fractions, entries
        return domain, [entry.numer.quo_ground(entry.denom.LC) for entry in entries]


def can_be_written(domain: Domain) -> bool:
    """Whether SymPy's own arithmetic in the domain is complete enough to build a result."""
    if isinstance(domain, FiniteExtension):
        return bool(domain.domain.is_FiniteField or domain.domain.is_ZZ or domain.domain.is_QQ)
    is_sparse = hasattr(domain, "ring") or hasattr(domain, "field")
    return bool(domain.is_FiniteField or (is_sparse and domain.domain.is_FiniteField))


def _polynomial(a: Element, domain: FiniteExtension) -> sympy.Expr:
    return sympy.Add(*(c.to_sympy() * domain.symbol**k for k, c in enumerate(a.coordinates())))
