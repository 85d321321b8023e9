"""A matrix over an order as one integer matrix on FLINT, with a block for each entry.

The block multiplies by the entry, so products and echelon forms carry over as they are. That is
`degree` times the work of the modular path, but with fast products of very long integers.
"""

from collections.abc import Sequence

from flint import fmpq, fmpz, fmpz_mat

from quadext import limits
from quadext.algebraic.block import transposed
from quadext.algebraic.kernels.integral import Cleared, clear, clear_factors, to_element
from quadext.fields.element import Element
from quadext.fields.raw_matrix import RawMatrix
from quadext.native import kernels
from quadext.native.limbs import IntegerMatrix, Limbs
from quadext.native.pivots import complement, pivot_columns


def _flint(source: Limbs, starts: Sequence[int], offsets: Sequence[int]) -> fmpz_mat:
    entries = kernels.unpack(kernels.take(source, starts, offsets))
    return fmpz_mat(len(starts), len(offsets), entries)


def _regular(X: Cleared) -> fmpz_mat:
    (coordinates, rows, columns), d = X.integers, X.order.field.degree
    limits.check("matrix_coordinates", rows * columns * d * d, "The size of the regular matrix")
    tables = X.order.tower.tables(transposed(kernels.concatenate(coordinates), d, rows * columns))
    starts = [i * columns * d * d + k for i in range(rows) for k in range(d)]
    return _flint(tables, starts, range(0, columns * d * d, d))


def _coordinates(stacked: Sequence[fmpz], degree: int, columns: int) -> IntegerMatrix:
    """From the matrix that has each entry's coordinates one under another."""
    source, step = kernels.pack(stacked), degree * columns
    starts = (range(k * columns, len(stacked), step) for k in range(degree))
    coordinates = [kernels.take(source, each, range(columns)) for each in starts]
    return IntegerMatrix(coordinates, len(stacked) // step, columns)


def matmul(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> RawMatrix[fmpq]:
    (left, right), degree = clear_factors(X, Y), X.field.degree
    coordinates, rows, columns = right.integers
    starts = [(k * rows + i) * columns for i in range(rows) for k in range(degree)]
    product = _regular(left) * _flint(kernels.concatenate(coordinates), starts, range(columns))
    return left.product(right, _coordinates(product.entries(), degree, columns))


def _faddeev(X: Cleared) -> tuple[list[list[fmpz]], fmpz_mat]:
    """The characteristic polynomial of −X, and the adjugate of X, by Faddeev and LeVerrier.

    From ``M = I``, each coefficient is ``c = tr(XM)/k``, and the next M is ``cI − XM``.
    """
    degree, size = X.order.field.degree, X.integers.rows
    negated, current = -_regular(X), fmpz_mat(size * degree, size)
    diagonals = [[(i * degree + k, i) for i in range(size)] for k in range(degree)]
    coefficients = [[fmpz(1)] + [fmpz(0)] * (degree - 1)]
    for k in range(1, size + 1):
        for places, value in zip(diagonals, coefficients[-1], strict=True):
            for place in places:
                current[place] += value
        last, current = current, negated * current
        coefficients.append([sum((current[p] for p in d), fmpz(0)) // -k for d in diagonals])
    return coefficients, last


def charpoly(X: RawMatrix[fmpq]) -> list[Element[fmpq]]:
    cleared = clear(X, rows=False, columns=False)
    order, factor = cleared.order, fmpq(1, cleared.denominator)
    if X.field.degree == 1:
        coefficients = [[c] for c in _regular(cleared).charpoly().coeffs()[::-1]]
    else:
        coefficients, factor = _faddeev(cleared)[0], -factor
    return [to_element(order, c, factor**k) for k, c in enumerate(coefficients)]


def det(X: RawMatrix[fmpq]) -> Element[fmpq]:
    cleared = clear(X)
    if X.field.degree == 1:
        return cleared.determinant([_regular(cleared).det()])
    return cleared.determinant(_faddeev(cleared)[0][-1])


def _adjugate(X: Cleared) -> tuple[IntegerMatrix, list[fmpz]] | None:
    (*_, determinant), adjugate = _faddeev(X)
    if not any(determinant):
        return None
    return _coordinates(adjugate.entries(), len(determinant), X.integers.rows), determinant


def inv_den(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], Element[fmpq]] | None:
    found = _adjugate(cleared := clear(X))
    return found and (cleared.adjugate(found[0]), cleared.determinant(found[1]))


def inv(X: RawMatrix[fmpq]) -> RawMatrix[fmpq] | None:
    if X.field.degree == 1:
        inverse = X.blocks[0].inverse()
        return None if inverse is None else RawMatrix(X.field, (inverse,))
    found = _adjugate(cleared := clear(X))
    return found and cleared.inverse(*found)


def rank(X: RawMatrix[fmpq]) -> int:
    return _regular(clear(X)).rank() // X.field.degree


def rref(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
    cleared, degree = clear(X), X.field.degree
    reduced, denominator, rows = _regular(cleared).rref()
    pivots = [j // degree for j in pivot_columns(reduced, rows)[::degree]]
    free = complement(X.shape[1], pivots)
    entries = [reduced[i, j * degree] for i in range(rows) for j in free]
    integers = _coordinates(entries, degree, len(free)) if entries else None
    return cleared.echelon(pivots, integers, [denominator])
