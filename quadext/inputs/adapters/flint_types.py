"""python-flint's exact scalars, polynomials and matrices."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import flint

from quadext.algebraic.ground import QQ
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell
from quadext.finite.construction import GF
from quadext.finite.digits import numbers_of
from quadext.inputs.adapters.base import Adapter, Answers, Grid, Reader, Terms, as_row
from quadext.inputs.adapters.finite_fields import AnswersOver, integers_modulo, residue_matrix
from quadext.limits import check_size

_Multivariate = flint.fmpz_mpoly | flint.fmpq_mpoly | flint.nmod_mpoly | flint.fmpz_mod_mpoly
_MODULAR_MATRICES = flint.nmod_mat, flint.fmpz_mod_mat
_BALLS = "arb", "acb", "arf"


class FlintAdapter(Adapter):
    def scalar(self, value: object, reader: Reader) -> Cell | None:
        if isinstance(value, flint.nmod | flint.fmpz_mod):
            # An fmpz_mod does not show its modulus, but −1 is one less than it.
            return integers_modulo(int(value * 0 - 1) + 1)(int(value))
        if isinstance(value, flint.fq_default):
            return _field_of(value).from_coordinates(value.to_list())
        return None

    def polynomial(self, value: object) -> Terms | None:
        field: Field
        if isinstance(value, flint.fmpz_mpoly | flint.fmpq_mpoly):
            return _in_letters(value, QQ)
        if isinstance(value, flint.nmod_mpoly | flint.fmpz_mod_mpoly):
            return _in_letters(value, integers_modulo(int(value.context().modulus())))
        if isinstance(value, flint.fmpz_poly | flint.fmpq_poly):
            field = QQ
        elif isinstance(value, flint.nmod_poly | flint.fmpz_mod_poly):
            field = integers_modulo(int(value.modulus()))
        elif isinstance(value, flint.fq_default_poly):
            field = _field_of(value.context().base_field().one())
        else:
            return None
        return Terms({(k,): c for k, c in enumerate(value.coeffs())}, field)

    def items(self, value: object) -> Iterable[object] | None:
        return list(value) if isinstance(value, flint.fmpz_vec | flint.fmpq_vec) else None

    def matrix(self, value: object) -> Grid | RawMatrix | None:
        if not isinstance(value, (flint.fmpz_mat, flint.fmpq_mat, *_MODULAR_MATRICES)):
            return None
        shape = value.nrows(), value.ncols()
        check_size(*shape, 1)
        if isinstance(value, _MODULAR_MATRICES):
            return residue_matrix(int(value.modulus()), shape, value.entries())
        return Grid(shape, value.entries())

    def answers(self, value: object) -> Answers | None:
        return _ModularAnswers(value) if isinstance(value, _MODULAR_MATRICES) else None

    def objection(self, value: object) -> str | None:
        if type(value).__name__.partition("_")[0] not in _BALLS:
            return None
        return (
            f"An {type(value).__name__} is approximate, and quadext is exact. Use fmpq or fmpq_mat."
        )


def _in_letters(polynomial: _Multivariate, field: Field) -> Terms:
    terms = {tuple(map(int, exponents)): c for exponents, c in polynomial.terms()}
    return Terms(terms, field, polynomial.context().names())


def _field_of(element: flint.fq_default) -> Field:
    """An element hides its context, so the modulus is read from a power of the generator."""
    generator = element * 0 + flint.fmpz_poly([0, 1])
    top = generator ** len(element.to_list())
    return _flat_field(int(element.polynomial().modulus()), tuple(map(int, (-top).to_list())))


@lru_cache(maxsize=64)
def _flat_field(prime: int, lower_terms: tuple[int, ...]) -> Field:
    return GF(integers_modulo(prime).characteristic, len(lower_terms), [1, *lower_terms[::-1]])


class _ModularAnswers(AnswersOver):
    def __init__(self, like: flint.nmod_mat | flint.fmpz_mod_mat) -> None:
        prime = int(like.modulus())
        super().__init__(integers_modulo(prime))
        self.context = None if isinstance(like, flint.nmod_mat) else flint.fmpz_mod_ctx(prime)

    def matrix(self, X: RawMatrix) -> flint.nmod_mat | flint.fmpz_mod_mat:
        entries = numbers_of(self.moved(X)).ravel().tolist()
        if self.context is None:
            return flint.nmod_mat(*X.shape, entries, self.field.characteristic)
        return flint.fmpz_mod_mat(*X.shape, entries, self.context)

    def scalars(self, values: Sequence[Element]) -> Sequence[object]:
        return self.matrix(as_row(values)).entries()
