"""Arithmetic and the basic operations on matrices, with their checks and errors."""

from collections.abc import Iterator

from quadext.arguments import require_integer
from quadext.errors import ShapeError, SingularMatrixError
from quadext.fields import observer
from quadext.fields.contracts import Method, Value
from quadext.fields.element import Element
from quadext.fields.observer import unobserved
from quadext.fields.powers import bounded_power
from quadext.fields.raw_matrix import RawMatrix, in_one_field, require_square, size_text
from quadext.fields.subfields import common_field, enclosing_field
from quadext.limits import check_size
from quadext.linalg.chooser import operation
from quadext.textbook.counting import open_counters
from quadext.textbook.tower import algebra_over


def add(X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    if X.shape != Y.shape:
        raise ShapeError(f"A sum needs equal shapes, not {size_text(X)} and {size_text(Y)}.")
    X, Y = in_one_field(X, Y)
    counters = open_counters()
    return algebra_over(X.field, counters).add(X, Y) if counters else X + Y


def scale(factor: Element, X: RawMatrix) -> RawMatrix:
    if factor.field is X.field and not observer.installed:
        return X.scaled(factor)
    field, counters = common_field(X.field, factor.field), open_counters()
    with unobserved():
        X, factor = X.moved(field), field(factor)
        return algebra_over(field, counters).scale(factor, X) if counters else X.scaled(factor)


def checked_factors(X: RawMatrix, Y: RawMatrix) -> tuple[RawMatrix, RawMatrix]:
    if X.shape[1] != Y.shape[0]:
        raise ShapeError(
            f"A {size_text(X)} matrix cannot multiply a {size_text(Y)} one: "
            f"the second needs {X.shape[1]} rows."
        )
    X, Y = in_one_field(X, Y)
    X.field.ground.check_size(X.field, X.shape[0], Y.shape[1])
    return X, Y


@operation()
def matmul(method: Method, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    return method.matmul(*checked_factors(X, Y))


def singular_error(size: int, rank: int) -> SingularMatrixError:
    return SingularMatrixError(
        f"The {size}×{size} matrix is singular: its rank is {rank}, so it has no inverse. "
        "nullspace gives the vectors that it sends to zero.",
        rank,
    )


@operation(square="An inverse")
def inv(method: Method, X: RawMatrix) -> RawMatrix:
    if (inverse := method.inv(X)) is None:
        raise singular_error(X.shape[0], rank(X))
    return inverse


@operation(square="An inverse")
def inv_den(method: Method, X: RawMatrix) -> tuple[RawMatrix, Element]:
    if (found := method.inv_den(X)) is None:
        raise singular_error(X.shape[0], rank(X))
    return found


@operation(square="det")
def det(method: Method, X: RawMatrix) -> Element:
    return method.det(X)


@operation()
def rref(method: Method, X: RawMatrix) -> tuple[RawMatrix, tuple[int, ...]]:
    return method.rref(X)


@operation()
def rank(method: Method, X: RawMatrix) -> int:
    return method.rank(X)


@operation(square="charpoly")
def charpoly(method: Method, X: RawMatrix) -> list[Element]:
    return method.charpoly(X)


@operation(None, square="A trace")
@unobserved()
def trace(method: Method, X: RawMatrix) -> Element:
    return sum((X.select([i], [i]).elements()[0] for i in range(X.shape[0])), X.field.zero)


def power(X: RawMatrix, exponent: int) -> RawMatrix:
    exponent = require_integer(exponent, "The power of a matrix")
    require_square(X, "A power")
    if not exponent or not X.shape[0]:
        return RawMatrix.identity(X.field, X.shape[0])
    return positive_power(X if exponent > 0 else inv(X), abs(exponent))


@operation(None)
def positive_power(method: Method, X: RawMatrix, exponent: int) -> RawMatrix:
    def values(Y: RawMatrix) -> Iterator[Value]:
        return (value for block in Y.blocks for value in block.values())

    return bounded_power(X, exponent, matmul, X.field, values, X.shape[0])


@unobserved()
def kronecker(X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    (m, n), (p, q) = X.shape, Y.shape
    check_size(m * p, n * q, X.field.degree)
    column = RawMatrix.from_values(X.field, m * n, 1, X.values())
    outer = matmul(column, RawMatrix.from_values(Y.field, 1, p * q, Y.values()))
    products = outer.values()
    entries = [
        products[((i * n + j) * p + k) * q + column_of_y]
        for i in range(m)
        for k in range(p)
        for j in range(n)
        for column_of_y in range(q)
    ]
    return outer.field.ground.stored(RawMatrix.from_values(outer.field, m * p, n * q, entries))


def equal(X: RawMatrix, Y: RawMatrix) -> bool:
    if X.shape != Y.shape:
        return False
    if (field := enclosing_field(X.field, Y.field)) is None:
        return X.elements() == Y.elements()
    return field.ground.are_equal(X.moved(field), Y.moved(field))
