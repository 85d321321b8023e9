"""Plain Gauss–Jordan elimination, entry by entry. Every other method is tested against it."""

from typing import TypeAlias

from quadext.fields import polynomials
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix

Grid: TypeAlias = list[list[object]]


def _grid(X: RawMatrix) -> Grid:
    rows, columns = X.shape
    entries = list(map(X.field.arithmetic.from_coordinates, X.values()))
    return [entries[i * columns : (i + 1) * columns] for i in range(rows)]


def _matrix(field: Field, grid: Grid, columns: int) -> RawMatrix:
    entries = [field.arithmetic.coordinates(entry) for row in grid for entry in row]
    return RawMatrix.from_values(field, len(grid), columns, entries)


def _eliminate(field: Field, grid: Grid, columns: int, upward: bool) -> tuple[list[int], Element]:
    """Reduce in place on the first `columns`. Gives the pivots, and their signed product."""
    k, one = field.arithmetic, field.one.raw
    pivots: list[int] = []
    product = one
    for column in range(columns):
        top = len(pivots)
        found = next((i for i in range(top, len(grid)) if not k.is_zero(grid[i][column])), None)
        if found is None:
            continue
        grid[top], grid[found] = grid[found], grid[top]
        lead = grid[top]
        product = k.multiply(product, lead[column] if found == top else k.negate(lead[column]))
        pivots.append(column)
        if not upward and top + 1 == len(grid):
            break
        inverse, lead[column] = k.invert(lead[column]), one
        used = [j for j in range(column + 1, len(lead)) if not k.is_zero(lead[j])]
        for j in used:
            lead[j] = k.multiply(lead[j], inverse)
        for row in grid[0 if upward else top :]:
            if row is not lead and not k.is_zero(row[column]):
                factor, row[column] = row[column], field.zero.raw
                for j in used:
                    row[j] = k.subtract(row[j], k.multiply(factor, lead[j]))
    return pivots, field.wrap(product)


def rref(X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
    grid = _grid(X)
    pivots, _ = _eliminate(X.field, grid, X.shape[1], upward=True)
    return _matrix(X.field, grid, X.shape[1]), tuple(pivots)


def rank(X: RawMatrix) -> int:
    return len(_eliminate(X.field, _grid(X), X.shape[1], upward=False)[0])


def det(X: RawMatrix) -> Element:
    pivots, product = _eliminate(X.field, _grid(X), X.shape[1], upward=False)
    return product if len(pivots) == X.shape[0] else X.field.zero


def inv(X: RawMatrix) -> RawMatrix | None:
    field, size, grid = X.field, X.shape[0], _grid(X)
    for i, row in enumerate(grid):
        row += [(field.one if i == j else field.zero).raw for j in range(size)]
    pivots, _ = _eliminate(field, grid, size, upward=True)
    return _matrix(field, [row[size:] for row in grid], size) if len(pivots) == size else None


def charpoly(X: RawMatrix) -> list[Element]:
    """By similarity to a Hessenberg matrix, whose leading minors obey a short recurrence."""
    field, size = X.field, X.shape[0]
    H = [[field.wrap(entry) for entry in row] for row in _grid(X)]
    for j in range(size - 2):
        found = next((i for i in range(j + 1, size) if H[i][j]), None)
        if found is None:
            continue
        H[j + 1], H[found] = H[found], H[j + 1]
        for row in H:
            row[j + 1], row[found] = row[found], row[j + 1]
        inverse = H[j + 1][j].inverse()
        for i in range(j + 2, size):
            if factor := H[i][j] * inverse:
                H[i] = [a - factor * b for a, b in zip(H[i], H[j + 1], strict=True)]
                for row in H:
                    row[j + 1] += factor * row[i]
    minors = [[field.one]]
    for j in range(size):
        minor, weight = polynomials.multiply(minors[j], [-H[j][j], field.one]), field.one
        for i in range(j - 1, -1, -1):
            weight *= H[i + 1][i]
            minor = polynomials.add(minor, polynomials.multiply(minors[i], [-weight * H[i][j]]))
        minors.append(minor)
    return minors[size][::-1]
