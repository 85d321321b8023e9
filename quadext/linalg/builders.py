"""Matrices with a structure, from the few entries that fix them."""

from quadext.errors import ArgumentError, DivisionByZeroError, ShapeError
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, size_text
from quadext.inputs.operands import read_matrix
from quadext.linalg.assembly import checked_shape


def _row(field: Field, entries: object, name: str) -> RawMatrix:
    X = read_matrix(entries, require_field(field))
    if min(X.shape) > 1 or not min(X.shape):
        raise ShapeError(f"{name} must be a list with some entries, not a {size_text(X)} matrix.")
    return X if X.shape[0] == 1 else X.transposed()


def _windows(line: RawMatrix, starts: range, width: int) -> RawMatrix:
    """The rows are the runs of `line` that begin at `starts`."""
    line.field.ground.check_size(line.field, len(starts), width)
    first, *others = [line.select((0,), range(start, start + width)) for start in starts]
    return first.stacked(*others)


def _joined(first: RawMatrix, second: RawMatrix, corner: str) -> RawMatrix:
    """Two lines, of which the second begins with the end of the first."""
    end, start = first.select([0], [first.shape[1] - 1]), second.select([0], [0])
    if not end.equals(start):
        raise ArgumentError(
            f"The column and the row meet in the {corner} corner, but there one has "
            f"{end.elements()[0]!r} and the other {start.elements()[0]!r}."
        )
    return first.beside(second.select([0], range(1, second.shape[1])))


def circulant(field: Field, row: object) -> RawMatrix:
    line = _row(field, row, "row")
    size = line.shape[1]
    return _windows(line.beside(line), range(size, 0, -1), size)


def toeplitz(field: Field, column: object, row: object) -> RawMatrix:
    down = _row(field, column, "column")
    across, height = down if row is None else _row(field, row, "row"), down.shape[1]
    line = _joined(down.select([0], range(height - 1, -1, -1)), across, "top left")
    return _windows(line, range(height - 1, -1, -1), across.shape[1])


def hankel(field: Field, column: object, row: object) -> RawMatrix:
    down = _row(field, column, "column")
    height = down.shape[1]
    if row is None:
        return _windows(down.beside(RawMatrix.zeros(field, 1, height)), range(height), height)
    across = _row(field, row, "row")
    return _windows(_joined(down, across, "bottom left"), range(height), across.shape[1])


@unobserved()
def vandermonde(field: Field, points: object, columns: int | None) -> RawMatrix:
    xs = _row(field, points, "points").elements()
    rows, columns = checked_shape(field, len(xs), columns)
    powers, found = [field.one] * rows, [RawMatrix.zeros(field, 0, rows)]
    for j in range(columns):
        powers = [a * x for a, x in zip(powers, xs, strict=True)] if j else powers
        found.append(RawMatrix.from_elements(field, 1, rows, powers))
    return found[0].stacked(*found[1:]).transposed()


@unobserved()
def cauchy(field: Field, first: object, second: object) -> RawMatrix:
    xs, ys = _row(field, first, "xs").elements(), _row(field, second, "ys").elements()
    checked_shape(field, len(xs), len(ys))
    rows = []
    for i, x in enumerate(xs):
        differences = [x - y for y in ys]
        if not all(differences):
            j = next(j for j, difference in enumerate(differences) if not difference)
            raise DivisionByZeroError(
                f"A Cauchy matrix divides by each x − y, but xs[{i}] and ys[{j}] are both {x!r}."
            )
        rows.append(RawMatrix.from_elements(field, 1, len(ys), [d.inverse() for d in differences]))
    return rows[0].stacked(*rows[1:])


@unobserved()
def companion(field: Field, polynomial: object) -> RawMatrix:
    from quadext.fields import polynomials
    from quadext.fields.reading.polynomials import read_polynomial  # For a quick start.

    terms = polynomials.trim(read_polynomial(polynomial, require_field(field))[0])
    if (size := len(terms) - 1) < 1:
        raise ArgumentError("A companion matrix needs a polynomial of degree 1 or more.")
    checked_shape(field, size, size)
    last = RawMatrix.from_elements(field, size, 1, [-c for c in polynomials.monic(terms)[:-1]])
    return RawMatrix.identity(field, size).select(range(size), range(1, size)).beside(last)
