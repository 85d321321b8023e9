"""The public matrix: indexing, stacking, powers, structure and errors."""

import pytest

import quadext as qx

K = qx.MultiquadraticField(2, 3, 5)
X = qx.Matrix([[1, "sqrt(2)", 0], [3, 4, "sqrt(15)"]], K)


def test_indexing():
    assert X[0, 1] == K("sqrt(2)") and X[-1, -1] == K("sqrt(15)")
    assert X[:, ::2] == qx.Matrix([[1, 0], [3, "sqrt(15)"]]) and X[[1, 0], 0] == qx.Matrix([3, 1])
    assert X[0:0, :].shape == (0, 3)
    with pytest.raises(IndexError, match="outside"):
        X[2, 0]


def test_stacking_and_kronecker_products():
    assert X.vstack(X).tolist() == X.tolist() * 2
    assert X.hstack([[7], ["I"]]).tolist()[1] == [*X.tolist()[1], qx.MultiquadraticField(-1).gen]
    A, B = qx.Matrix.random(K, 2, 2, seed=1), qx.Matrix.random(K, 3, 1, seed=2)
    assert A.kron(B)[4, 1] == A[1, 1] * B[1, 0]
    assert A.kron(X) @ A.kron(B) == (A @ A).kron(X @ B)


def test_powers_and_trace():
    A = X[:, :2]
    assert A**3 == A @ A @ A and A**-2 @ A**2 == A**0 == qx.Matrix.identity(K, 2)
    assert A.trace() == 5


@pytest.mark.parametrize("operation", ["inv", "det", "rank", "rref", "charpoly"])
def test_independent_blocks_give_the_same_answers(operation):
    a, b, c = K.gens
    rows = [[0, a, 0, 1, 0], [b, 0, 2, 0, 0], [0, 1, 0, a + 1, 0], [1, 0, b, 0, 0], [0] * 4 + [c]]
    for Y in qx.Matrix(rows), qx.Matrix(rows)[[1, 0, 3, 2, 4], :]:
        assert getattr(Y, operation)() == getattr(Y, operation)(method="elimination")


@pytest.mark.parametrize(
    ("attempt", "error", "message"),
    [
        (X.inv, qx.ShapeError, "square matrix, but this one is 2×3"),
        (lambda: X @ X, qx.ShapeError, "needs 3 rows"),
        (lambda: X + X.T, qx.ShapeError, "2×3 and 3×2"),
        (lambda: X.solve([1, 2, 3]), qx.ShapeError, "needs 2 rows"),
        (lambda: X.vstack(X.T), qx.ShapeError, "as many columns"),
        (lambda: qx.Matrix([[1, 2], [3]]), qx.ShapeError, "row 2 has 1"),
        (lambda: X.rank(method="fast"), qx.ArgumentError, "'modular'"),
        (lambda: X[:, :2] ** 0.5, qx.ArgumentError, "integer"),
        (lambda: qx.Matrix([[0.5]]), qx.UnsupportedEntryError, "floating-point"),
        (lambda: qx.Matrix([["sqrt(7)"]], K), qx.FieldMismatchError, "row 1, column 1"),
        (lambda: qx.Matrix.from_coordinates(K, [[[1]]]), qx.ShapeError, "needs 8 matrices"),
    ],
)
def test_errors_name_their_cause(attempt, error, message):
    with pytest.raises(error, match=message):
        attempt()
