"""Matrices over a subfield, and back."""

import pytest

import quadext as qx

N = qx.named_field
PAIRS = {
    "a ground": lambda: (N("aes"), qx.GF(2)),
    "a level": lambda: (N("qm31"), N("cm31")),
    "two levels down": lambda: (N("bn254-fp12"), N("bn254-fp2")),
    "itself": lambda: (qx.GF(9), qx.GF(9)),
    "inside one step": lambda: (N("aes"), qx.GF(16)),
    "a tower inside one step": lambda: (qx.GF(2**16), N("canright")),
    "beside a level": lambda: (qx.Tower(qx.GF(7), ["u^2 + 1", "v^3 - (2 + u)"]), qx.GF(7**3)),
    "numbers": lambda: (qx.MultiquadraticField(2, 3), qx.MultiquadraticField(2)),
    "numbers, not a level": lambda: (qx.MultiquadraticField(2, 3), qx.MultiquadraticField(6)),
    "symbols": lambda: (F := qx.FunctionField(qx.QQ, "t").adjoin_sqrt("t"), F.ground),
}


@pytest.mark.parametrize("pair", PAIRS)
def test_blocks_keep_sums_and_products(pair):
    F, K = PAIRS[pair]()
    X, Y, d = (
        qx.Matrix.random(F, 2, 3, seed=1),
        qx.Matrix.random(F, 3, 2, seed=2),
        F.degree // K.degree,
    )
    A, B = X.to_subfield(K), Y.to_subfield(K)
    assert A.field == K and A.shape == (2 * d, 3 * d) and A.rank() == d * X.rank()
    assert (X @ Y).to_subfield(K) == A @ B and (X + X).to_subfield(K) == A + A
    assert (X @ Y).to_subfield(K, "column") == A @ Y.to_subfield(K, "column")
    assert X.to_subfield(K, "row") == X.T.to_subfield(K, "column").T
    assert qx.Matrix.identity(F, 2).to_subfield(K) == qx.Matrix.identity(K, 2 * d)
    for entry in "block", "column", "row":
        for Z in X, X[:0, :], X[:, :0]:
            assert qx.Matrix.from_subfield(F, Z.to_subfield(K, entry), entry=entry) == Z


def test_coordinates_and_norms():
    F = N("qm31")
    a = F.from_coordinates([1, 2, 3, 4])
    X = qx.Matrix([[a, 5]])
    assert X.to_subfield(entry="row").to_ints() == [[1, 2, 3, 4, 5, 0, 0, 0]]
    assert X.to_subfield(F.base, "column").T.tolist()[0] == a.parts()
    assert X[:, :1].to_subfield(F.base).det() == a.norm()
    assert qx.Matrix.from_subfield(F, [[1, 2, 3, 4]], entry="row") == X[:, :1]
    assert qx.Matrix.from_subfield(F, ["1 + 2*i", "3 + 4*i"], F.base, "column") == X[:, :1]


def test_a_conway_field_lies_in_another_as_its_polynomial_says():
    F, K = qx.GF(2**12), qx.GF(2**4)
    assert qx.Matrix([[F.gen**273]]).to_subfield(K) == K.gen * qx.Matrix.identity(K, 3)


def test_a_galois_array_says_which_subfield():
    pytest.importorskip("galois")
    X = qx.Matrix.random(N("aes"), 2, seed=1)
    assert qx.Matrix.from_subfield(X.field, X.to_subfield(qx.GF(16)).to_galois()) == X


def test_refusals():
    F = qx.GF(16)
    X = qx.Matrix.random(F, 2, seed=1)
    for other in qx.GF(8), qx.GF(256), qx.GF(3), qx.QQ:
        with pytest.raises(qx.FieldMismatchError, match="is not a subfield"):
            X.to_subfield(other)
    with pytest.raises(qx.ArgumentError, match="'block', 'column' or 'row'"):
        X.to_subfield(entry="rows")
    with pytest.raises(qx.ShapeError, match="4×4 as a block, and a 8×2 matrix"):
        qx.Matrix.from_subfield(F, X.to_subfield(entry="column"))
    bits = X.to_subfield().to_numpy()
    bits[5, 2] ^= 1
    with pytest.raises(qx.FieldMismatchError, match=r"block at index \[4, 0\]"):
        qx.Matrix.from_subfield(F, bits)
