"""SymPy's expressions, polynomials, arrays and matrices, and the elements of its domains."""

from collections.abc import Iterable, Sequence

import sympy
from sympy.external.pythonmpq import PythonMPQ
from sympy.polys.domains import Domain
from sympy.polys.domains.domainelement import DomainElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.ddm import DDM
from sympy.polys.matrices.domainscalar import DomainScalar
from sympy.polys.matrices.sdm import SDM
from sympy.polys.polyclasses import ANP, DMF, DMP

from quadext.errors import FieldMismatchError, ShapeError
from quadext.expressions import from_sympy, tree
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.reading.entries import Cell, Table, element_in, in_field
from quadext.inputs.adapters.base import Adapter, Answers, Grid, Reader, SymPyAnswers, type_name
from quadext.limits import check_size

_LISTS = sympy.Tuple, sympy.Point, sympy.Range


class SymPyAdapter(Adapter):
    def scalar(self, value: object, reader: Reader) -> Cell | None:
        if isinstance(value, sympy.Poly):
            return _cell(value.as_expr(), _field_of(value.domain, value.gens), reader)
        if isinstance(value, DomainScalar):
            return _cell(value.to_sympy(), _field_of(value.domain), reader)
        if isinstance(value, DomainElement):
            domain = value.parent()
            return _cell(domain.to_sympy(value), _field_of(domain), reader)
        if isinstance(value, PythonMPQ):
            return tree.number(value.numerator, value.denominator)
        if not isinstance(value, sympy.Basic) or isinstance(value, (*_LISTS, sympy.NDimArray)):
            return None
        return None if value.is_Matrix else reader.expression(value)

    def without_modulus(self, value: object, field: Field) -> object:
        if isinstance(value, sympy.Poly):
            domain, expression = value.domain, value.as_expr()
        elif isinstance(value, DomainElement) and (ring := value.parent()).is_Composite:
            domain, expression = ring.domain, ring.to_sympy(value)
        else:
            return value
        if (coefficients := _field_of(domain)) is not None and coefficients.gen not in field:
            raise FieldMismatchError(f"The polynomial must lie over {field}, not {coefficients}.")
        return expression

    def items(self, value: object) -> Iterable[object] | None:
        if isinstance(value, sympy.Range):
            _known_shape(("?" if value.free_symbols else value.size, 1))
        elif isinstance(value, sympy.NDimArray) and value.rank() == 1:
            _known_shape((*value.shape, 1))
        elif not isinstance(value, _LISTS):
            return None
        return list(value)

    def matrix(self, value: object) -> Grid | RawMatrix | None:
        if (over_domain := _as_domain_matrix(value)) is not None:
            return _read_domain_matrix(over_domain)
        if isinstance(value, sympy.NDimArray) and value.rank() > 1:
            if value.rank() > 2:
                raise ShapeError(f"A matrix needs 1 or 2 dimensions, not {value.rank()}.")
            return Grid(_known_shape(value.shape), [a for row in value.tolist() for a in row])
        if not isinstance(value, sympy.MatrixBase | sympy.MatrixExpr):
            return None
        shape = _known_shape(value.shape)
        explicit = value if isinstance(value, sympy.MatrixBase) else value.as_explicit()
        return Grid(shape, explicit.flat())

    def answers(self, value: object) -> Answers | None:
        over_domain = _as_domain_matrix(value)
        if over_domain is None or (field := _field_of(over_domain.domain)) is None:
            return SymPyAnswers(value)
        from quadext.inputs.adapters.sympy_domains import DomainAnswers, can_be_written

        domain = over_domain.domain
        return DomainAnswers(domain, field) if can_be_written(domain) else None

    def objection(self, value: object) -> str | None:
        if not isinstance(value, ANP | DMP | DMF):
            return None
        return (
            f"{type_name(value)} does not say which root or symbols it is written in. "
            "Pass the DomainMatrix, or domain.to_sympy(element)."
        )


def _field_of(domain: Domain, symbols: Sequence[sympy.Expr] = ()) -> Field | None:
    if domain.is_ZZ or domain.is_QQ:  # The usual case does without loading the finite fields.
        return None
    from quadext.inputs.adapters.sympy_domains import with_symbols

    return with_symbols(domain, symbols)


def _cell(expression: object, field: Field | None, reader: Reader) -> Cell:
    cell = reader.expression(sympy.sympify(expression, strict=True))
    return cell if field is None else element_in(cell, field)


def _known_shape(shape: Sequence[int | str | sympy.Expr]) -> tuple[int, int]:
    """A sparse or a symbolic matrix is small until its entries are listed."""
    if not all(isinstance(side, int | sympy.Integer) for side in shape):
        raise ShapeError(f"A matrix needs a known size, but this one is {shape[0]}×{shape[1]}.")
    rows, columns = map(int, shape)
    check_size(rows, columns)
    return rows, columns


def _as_domain_matrix(value: object) -> DomainMatrix | None:
    if isinstance(value, DomainMatrix):
        return value
    if isinstance(value, DDM | SDM) or type(value).__name__ == "DFM":
        return DomainMatrix.from_rep(value)
    # A PolyMatrix offers no public way to its domain's elements.
    return getattr(value, "_dm", None) if type(value).__name__ == "MutablePolyDenseMatrix" else None


def _read_domain_matrix(matrix: DomainMatrix) -> Grid | RawMatrix:
    shape, domain = _known_shape(matrix.shape), matrix.domain
    if (field := _field_of(domain)) is None:
        return Grid(shape, matrix.to_Matrix().flat())
    if domain.is_FiniteField:
        from quadext.inputs.adapters.finite_fields import residue_matrix

        return residue_matrix(field.characteristic, shape, matrix.to_list_flat())
    read = from_sympy.Reader().read
    cells = [read(domain.to_sympy(a)) for a in matrix.to_list_flat()]
    return in_field(Table(shape, cells), field)
