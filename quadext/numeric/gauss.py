"""Gauss's three real products, and an inversion whose bulk is made of them."""

import numpy as np
from numpy.typing import ArrayLike

from quadext.errors import ShapeError
from quadext.numeric.arguments import as_array, finite_result, in_common_type
from quadext.numeric.lapack import (
    LU,
    Array,
    add_product,
    blas,
    column_major,
    combine,
    lapack,
    product,
    solve_triangular,
)

# Wide enough for gemm to run at full speed, and no wider: panels are in complex arithmetic.
PANEL_WIDTH = 128


@np.errstate(all="ignore")
def matmul(X: ArrayLike, Y: ArrayLike) -> Array:
    """`XY` by three real products in place of four. `Y` may be a vector.

    The error is small beside `‖X‖·‖Y‖`, but an imaginary part far smaller than the real part
    has fewer correct digits than with `X @ Y`.

    >>> matmul([[1 + 2j]], [[3 + 4j]])
    array([[-5.+10.j]])
    """
    X, Y = as_array(X, "X"), as_array(Y, "Y", (1, 2))
    if X.shape[1] != len(Y):
        raise ShapeError(
            f"X must have as many columns as Y has rows, but the shapes are {X.shape}, {Y.shape}."
        )
    shape = X.shape[:1] + Y.shape[1:]
    X, Y = in_common_type(X, Y)
    if not (X.size and Y.size):
        return np.zeros(shape, X.dtype)
    Y = Y.reshape(len(Y), -1)
    if not np.iscomplexobj(X):
        return finite_result(product(X, Y)).reshape(shape)
    A, B, C, D = (part.copy(order="K") for part in (X.real, X.imag, Y.real, Y.imag))
    AC, BD = product(A, C), product(B, D)
    A += B
    C += D
    imaginary = product(A, C)
    imaginary -= AC
    imaginary -= BD
    AC -= BD
    return finite_result(combine(AC, imaginary)).reshape(shape)


def gauss_jordan_inverse(X: Array, width: int = PANEL_WIDTH) -> Array:
    """`X⁻¹` in 6n³ real flops, by blocked Gauss–Jordan elimination with partial pivoting.

    The pivots are those of complex LU. Each panel of columns ends in one update of the whole
    matrix, which is kept as `A + iB` so that the update is three real products.
    """
    n = len(X)
    A, B = column_major(X.real), column_major(X.imag)
    shared = np.empty_like(A)
    pivots = np.arange(n, dtype=np.int32)
    for start in range(0, n, width):
        stop = min(start + width, n)
        panel = slice(start, stop)
        I = np.eye(stop - start)

        columns = combine(A[:, panel], B[:, panel])
        factors = LU.overwriting(column_major(columns[start:]))
        pivots[panel] = factors.pivots + start
        for part in (A, B):
            lapack("laswp", part, pivots, k1=start, k2=stop - 1, overwrite_a=True)

        # With the pivot block P = LU, the update is (columns·U⁻¹)(L⁻¹·rows). Putting ∓I in
        # place of P makes the same product fill in the panel's rows and columns.
        P = column_major(factors.packed[: stop - start])
        columns[panel] = -I
        columns[:stop] = solve_triangular(P, columns[:stop], side=1)
        columns[stop:] = factors.packed[stop - start :]
        rows = combine(A[panel], B[panel])
        rows[:, panel] = I
        rows = solve_triangular(P, rows, lower=1, diag=1)
        for part in (A, B):
            part[panel] = part[:, panel] = 0

        # (C + iD)(E + iF) = C(E + F) − (C + D)F + i·(C(E + F) − (C − D)E)
        C, D, E, F = columns.real, columns.imag, rows.real, rows.imag
        shared = blas("gemm", A, 1, C, E + F, c=shared, overwrite_c=True)
        A -= shared
        B -= shared
        A, B = add_product(A, C + D, F), add_product(B, C - D, E)

    del shared
    order = list(range(n))
    for row, pivot in reversed(list(enumerate(pivots.tolist()))):
        order[row], order[pivot] = order[pivot], order[row]
    A = A[:, order]
    B = B[:, order]
    return combine(A, B)
