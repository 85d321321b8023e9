"""A matrix over an order as one integer matrix on FLINT, with a block for each entry.

The block multiplies by the entry, so products and echelon forms carry over as they are. That is
`degree` times the work of the modular path, but in a few calls, and with fast long products.
"""

from flint import fmpq, fmpz, fmpz_mat

from quadext import limits
from quadext.algebraic.kernels.arrays import Integers, objects
from quadext.algebraic.kernels.division import multiplication_tables
from quadext.algebraic.kernels.integral import Cleared, clear, clear_factors, to_element
from quadext.fields.element import Element
from quadext.fields.pivots import complement, pivot_columns
from quadext.fields.raw_matrix import RawMatrix


def _flint(grid: Integers, rows: int) -> fmpz_mat:
    return fmpz_mat(rows, grid.size // rows, grid.ravel().tolist())


def _regular(X: Cleared) -> fmpz_mat:
    degree, rows, columns = X.integers.shape
    limits.check("matrix_coordinates", X.integers.size * degree, "The size of the regular matrix")
    entries = X.integers.reshape(degree, -1).T.astype(object)
    tables = multiplication_tables(X.order, entries).reshape(rows, columns, degree, degree)
    return _flint(tables.transpose(0, 3, 1, 2), rows * degree)


def _coordinates(stacked: fmpz_mat, degree: int) -> Integers:
    """From the matrix that has each entry's coordinates one under another."""
    return objects(stacked.entries()).reshape(-1, degree, stacked.ncols()).swapaxes(0, 1)


def matmul(X: RawMatrix[fmpq], Y: RawMatrix[fmpq]) -> RawMatrix[fmpq]:
    (left, right), degree = clear_factors(X, Y), X.field.degree
    stacked = _flint(right.integers.swapaxes(0, 1), Y.shape[0] * degree)
    return left.product(right, _coordinates(_regular(left) * stacked, degree))


def _faddeev(X: Cleared) -> tuple[list[list[fmpz]], fmpz_mat]:
    """The characteristic polynomial of −X, and the adjugate of X, by Faddeev and LeVerrier.

    From ``M = I``, each coefficient is ``c = tr(XM)/k``, and the next M is ``cI − XM``.
    """
    degree, size, _ = X.integers.shape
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
    order, factor = cleared.order, cleared.row_factors[0]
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


def inv_den(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], Element[fmpq]] | None:
    cleared = clear(X)
    (*_, determinant), adjugate = _faddeev(cleared)
    if not any(determinant):
        return None
    integers = _coordinates(adjugate, X.field.degree)
    return cleared.adjugate(integers), cleared.determinant(determinant)


def inv(X: RawMatrix[fmpq]) -> RawMatrix[fmpq] | None:
    if X.field.degree == 1:
        inverse = X.blocks[0].inverse()
        return None if inverse is None else RawMatrix(X.field, (inverse,))
    cleared = clear(X)
    (*_, determinant), adjugate = _faddeev(cleared)
    if not any(determinant):
        return None
    return cleared.inverse(_coordinates(adjugate, X.field.degree), determinant)


def rank(X: RawMatrix[fmpq]) -> int:
    return _regular(clear(X)).rank() // X.field.degree


def rref(X: RawMatrix[fmpq]) -> tuple[RawMatrix[fmpq], tuple[int, ...]]:
    cleared, degree, width = clear(X), X.field.degree, X.shape[1]
    reduced, denominator, rows = _regular(cleared).rref()
    pivots = [j // degree for j in pivot_columns(reduced, rows)[::degree]]
    free = complement(width, pivots)
    entries = objects([reduced[i, j * degree] for i in range(rows) for j in free])
    integers = entries.reshape(len(pivots), degree, len(free)).swapaxes(0, 1)
    return cleared.echelon(pivots, integers, [denominator])
