"""Linear systems, null spaces, and the adjugate, which needs those where there is no inverse."""

from quadext.errors import InconsistentSystemError, ShapeError, SingularMatrixError
from quadext.fields.contracts import Method
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, in_one_field, size_text
from quadext.linalg.chooser import operation
from quadext.linalg.operations import det, matmul
from quadext.native.pivots import complement


@operation("inv_den", square="An adjugate")
@unobserved()
def adjugate(method: Method, X: RawMatrix) -> RawMatrix:
    if (found := method.inv_den(X)) is not None:
        return found[0]
    size, right = X.shape[0], nullspace(X)
    if right.shape[1] > 1:
        return RawMatrix.zeros(X.field, size, size)
    # At rank n − 1 the adjugate is a multiple of v·wᵀ, for the right and left null vectors.
    # Each ends in a 1, so one cofactor gives the multiple.
    left = nullspace(X.transposed())
    i, j = (max(k for k, a in enumerate(v.elements()) if a) for v in (left, right))
    minor = X.select(*([k for k in range(size) if k != skipped] for skipped in (i, j)))
    return matmul(right.scaled((-1) ** (i + j) * det(minor)), left.transposed())


@operation("rref")
def solve(method: Method, X: RawMatrix, B: RawMatrix) -> RawMatrix:
    solution, basis = solve_general.generic(method, X, B)
    require_unique(basis, "Use solve_general")
    return solution


def require_unique(basis: RawMatrix, advice: str) -> None:
    """Refuse a system with this null space, unless that is zero."""
    unknowns, free = basis.shape
    if free:
        raise SingularMatrixError(
            f"The system has many solutions: the rank is {unknowns - free}, with {unknowns} "
            f"unknowns. {advice} for one solution and a basis of the null space.",
            unknowns - free,
        )


@operation("rref")
def solve_general(method: Method, X: RawMatrix, B: RawMatrix) -> tuple[RawMatrix, RawMatrix]:
    """The solution whose free unknowns are zero, and the `nullspace`."""
    if X.shape[0] != B.shape[0]:
        raise ShapeError(
            f"The right-hand side of a {size_text(X)} system needs {X.shape[0]} rows, "
            f"but it is {size_text(B)}."
        )
    X, B = in_one_field(X, B)
    unknowns, sides = X.shape[1], B.shape[1]
    X.field.ground.check_size(X.field, unknowns, sides)
    reduced, pivots = method.rref(X.beside(B))
    if beyond := [j - unknowns for j in pivots if j >= unknowns]:
        which = f"column {beyond[0] + 1} of the" if sides > 1 else "the"
        raise InconsistentSystemError(
            f"The system has no solution: {which} right-hand side is not a combination of "
            f"the columns of the matrix, whose rank is {len(pivots) - len(beyond)}."
        )
    basis = _null_basis(reduced, pivots, unknowns)
    solution = reduced.select(range(len(pivots)), range(unknowns, unknowns + sides))
    if free := complement(unknowns, pivots):
        padded = solution.stacked(RawMatrix.zeros(X.field, len(free), sides))
        solution = _in_order(padded, [*pivots, *free])
    return solution, basis


@operation("rref")
def nullspace(method: Method, X: RawMatrix) -> RawMatrix:
    """The matrix whose columns span the null space, one for each column without a pivot."""
    return _null_basis(*method.rref(X), X.shape[1])


def _null_basis(reduced: RawMatrix, pivots: tuple[int, ...], unknowns: int) -> RawMatrix:
    reduced.field.ground.check_size(reduced.field, unknowns, unknowns - len(pivots))
    free = complement(unknowns, pivots)
    bound = -reduced.select(range(len(pivots)), free)
    return _in_order(bound.stacked(RawMatrix.identity(reduced.field, len(free))), [*pivots, *free])


def _in_order(X: RawMatrix, places: list[int]) -> RawMatrix:
    """`X` with row k moved to ``places[k]``."""
    if places == sorted(places):
        return X
    return X.select(sorted(range(len(places)), key=places.__getitem__), range(X.shape[1]))
