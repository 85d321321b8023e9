"""Linear algebra with its checks and errors, from the few operations that a method offers."""

from __future__ import annotations

from collections.abc import Iterator

from quadext.errors import InconsistentSystemError, ShapeError, SingularMatrixError
from quadext.fields.block import Value
from quadext.fields.element import Element
from quadext.fields.observer import unobserved
from quadext.fields.pivots import complement
from quadext.fields.powers import bounded_power
from quadext.fields.raw_matrix import RawMatrix, in_one_field
from quadext.fields.subfields import common_field
from quadext.limits import check_size
from quadext.linalg.chooser import run, tuned_power
from quadext.textbook.counting import open_counters
from quadext.textbook.methods import Adjugate
from quadext.textbook.tower import algebra_over


def size_text(X: RawMatrix) -> str:
    return "{}×{}".format(*X.shape)


def square(X: RawMatrix, what: str) -> RawMatrix:
    if X.shape[0] != X.shape[1]:
        raise ShapeError(f"{what} needs a square matrix, but this one is {size_text(X)}.")
    return X


def add(X: RawMatrix, Y: RawMatrix) -> RawMatrix:
    if X.shape != Y.shape:
        raise ShapeError(f"A sum needs equal shapes, not {size_text(X)} and {size_text(Y)}.")
    X, Y = in_one_field(X, Y)
    counters = open_counters()
    return algebra_over(X.field, counters).add(X, Y) if counters else X + Y


def scale(factor: Element, X: RawMatrix) -> RawMatrix:
    field, counters = common_field(X.field, factor.field), open_counters()
    with unobserved():
        X, factor = X.moved(field), field(factor)
        return algebra_over(field, counters).scale(factor, X) if counters else X.scaled(factor)


def matmul(X: RawMatrix, Y: RawMatrix, method: str = "auto") -> RawMatrix:
    if X.shape[1] != Y.shape[0]:
        raise ShapeError(
            f"A {size_text(X)} matrix cannot multiply a {size_text(Y)} one: "
            f"the second needs {X.shape[1]} rows."
        )
    X, Y = in_one_field(X, Y)
    check_size(X.shape[0], Y.shape[1], X.field.degree)
    product: RawMatrix = run("matmul", method, X, Y)
    return product


def singular_error(size: int, rank: int) -> SingularMatrixError:
    return SingularMatrixError(
        f"The {size}×{size} matrix is singular: its rank is {rank}, so it has no inverse. "
        "nullspace gives the vectors that it sends to zero.",
        rank,
    )


def inv(X: RawMatrix, method: str = "auto") -> RawMatrix:
    inverse: RawMatrix | None = run("inv", method, square(X, "An inverse"))
    if inverse is None:
        raise singular_error(X.shape[0], run("rank", "auto", X))
    return inverse


def power(X: RawMatrix, exponent: int) -> RawMatrix:
    square(X, "A power")
    if not exponent or not X.shape[0]:
        return RawMatrix.identity(X.field, X.shape[0])
    base = X if exponent > 0 else inv(X)
    return tuned_power(base, abs(exponent)) or bounded_power(
        base, abs(exponent), matmul, X.field, _ground_values, X.shape[0]
    )


def _ground_values(X: RawMatrix) -> Iterator[Value]:
    return (value for block in X.blocks for value in block.values())


def inv_den(X: RawMatrix, method: str = "auto") -> Adjugate:
    found: Adjugate | None = run("inv_den", method, square(X, "An inverse"))
    if found is None:
        raise singular_error(X.shape[0], run("rank", "auto", X))
    return found


@unobserved()
def adjugate(X: RawMatrix, method: str = "auto") -> RawMatrix:
    found: Adjugate | None = run("inv_den", method, square(X, "An adjugate"))
    if found is not None:
        return found[0]
    size, right = X.shape[0], null_basis(X)
    if right.shape[1] > 1:
        return RawMatrix.zeros(X.field, size, size)
    # At rank n − 1 the adjugate is a multiple of v·wᵀ, for the right and left null vectors.
    # Each ends in a 1, so one cofactor gives the multiple.
    left = null_basis(X.transposed())
    i, j = (max(k for k, a in enumerate(v.elements()) if a) for v in (left, right))
    minor = X.select(*([k for k in range(size) if k != skipped] for skipped in (i, j)))
    cofactor = (-1) ** (i + j) * run("det", "auto", minor)
    return matmul(right.scaled(cofactor), left.transposed())


def null_basis(X: RawMatrix, method: str = "auto") -> RawMatrix:
    """The matrix whose columns span the null space, one for each column without a pivot."""
    reduced, pivots = run("rref", method, X)
    return _null_basis(reduced, pivots, X.shape[1])


def _null_basis(reduced: RawMatrix, pivots: tuple[int, ...], unknowns: int) -> RawMatrix:
    free = complement(unknowns, pivots)
    check_size(unknowns, len(free), reduced.field.degree)
    bound = -reduced.select(range(len(pivots)), free)
    return _in_order(bound.stacked(RawMatrix.identity(reduced.field, len(free))), [*pivots, *free])


def _in_order(X: RawMatrix, places: list[int]) -> RawMatrix:
    """`X` with row k moved to ``places[k]``."""
    if places == sorted(places):
        return X
    return X.select(sorted(range(len(places)), key=places.__getitem__), range(X.shape[1]))


def solve_general(X: RawMatrix, B: RawMatrix, method: str = "auto") -> tuple[RawMatrix, RawMatrix]:
    """The solution whose free unknowns are zero, and the `null_basis`."""
    if X.shape[0] != B.shape[0]:
        raise ShapeError(
            f"The right-hand side of a {size_text(X)} system needs {X.shape[0]} rows, "
            f"but it is {size_text(B)}."
        )
    X, B = in_one_field(X, B)
    unknowns, sides = X.shape[1], B.shape[1]
    check_size(unknowns, sides, X.field.degree)
    reduced, pivots = run("rref", method, X.beside(B))
    if beyond := [j - unknowns for j in pivots if j >= unknowns]:
        which = f"column {beyond[0] + 1} of the" if sides > 1 else "the"
        raise InconsistentSystemError(
            f"The system has no solution: {which} right-hand side is not a combination of "
            f"the columns of the matrix, whose rank is {len(pivots) - len(beyond)}."
        )
    solution = reduced.select(range(len(pivots)), range(unknowns, unknowns + sides))
    if free := complement(unknowns, pivots):
        padded = solution.stacked(RawMatrix.zeros(X.field, len(free), sides))
        solution = _in_order(padded, [*pivots, *free])
    return solution, _null_basis(reduced, pivots, unknowns)


def solve(X: RawMatrix, B: RawMatrix, method: str = "auto") -> RawMatrix:
    solution, basis = solve_general(X, B, method)
    unknowns, free = basis.shape
    if free:
        raise SingularMatrixError(
            f"The system has many solutions: the rank is {unknowns - free}, with {unknowns} "
            "unknowns. Use solve_general for one solution and a basis of the null space.",
            unknowns - free,
        )
    return solution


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
    return RawMatrix.from_values(outer.field, m * p, n * q, entries)
