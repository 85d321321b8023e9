"""galois, py_ecc and PARI on seeded random input, and galois arrays in and out."""

import numpy as np
import pytest

import quadext as qx
from tests.native.finite_inputs import FIELDS, label, random_tower, side, troubles


@pytest.fixture(scope="module")
def galois():
    return pytest.importorskip("galois")


def uncompiled(galois, *arguments, **options):
    return galois.GF(*arguments, **options, compile="python-calculate")


def test_default_moduli_are_the_conway_polynomials_of_galois(galois):
    from galois._databases import ConwayPolyDatabase

    for p, k in [(2, 8), (2, 64), (2, 409), (3, 8), (7, 3), (251, 2), (65537, 4), (109987, 4)]:
        degrees, coefficients = ConwayPolyDatabase().fetch(p, k)
        ours = {k - j: int(c) for j, c in enumerate(qx.GF(p, k).polynomial) if c}
        assert ours == dict(zip(degrees, coefficients, strict=True))


@pytest.mark.parametrize(
    ("order", "options"),
    [
        (2, {}),
        (2**8, {}),
        (2**8, {"irreducible_poly": 0x11B, "primitive_element": 3, "verify": False}),
        (2**64, {}),
        (2**64 - 2**32 + 1, {}),
        (2**89 - 1, {}),
    ],
)
def test_arrays_come_back_in_their_own_class(galois, order, options):
    GF = uncompiled(galois, order, **options)
    A = next(A for s in range(99) if np.linalg.det(A := GF.Random((4, 4), seed=s)))
    b, low = GF.Random(4, seed=1), GF.Random((3, 5), seed=2)
    pairs = [
        (qx.inv(A), np.linalg.inv(A)),
        (qx.det(A), np.linalg.det(A)),
        (qx.solve(A, b), np.linalg.solve(A, b)),
        (qx.rref(low)[0], low.row_reduce()),
        (qx.matmul(A.T, A), np.add.reduce(A[:, :, None] * A[:, None, :], axis=0)),
    ]
    for ours, theirs in pairs:
        assert type(ours) is GF and ours.tolist() == theirs.tolist()
    assert [[int(a) for a in row] for row in qx.Matrix(A)] == A.tolist()
    assert type(qx.Matrix(A).to_galois()) is GF


def test_towers_go_through_the_isomorphism(galois):
    GF, tower = uncompiled(galois, 2**8), qx.named_field("binius8")
    X = qx.Matrix.random(tower, 3, seed=1)
    array = X.to_galois()
    assert type(array) is GF and qx.Matrix(array, tower) == X
    assert np.array_equal(np.linalg.inv(array), X.inv().to_galois())


def test_odd_characteristic_and_empty_arrays(galois):
    GF = uncompiled(galois, 3**3)
    A = GF([[5, 26], [7, 1]])
    assert np.array_equal(qx.inv(A), np.linalg.inv(A))
    assert qx.Matrix(A) == qx.Matrix.from_ints(qx.GF(27, modulus=GF.irreducible_poly), A.tolist())
    assert qx.Matrix(GF.Zeros((0, 3))).to_galois().shape == (0, 3)


def test_arrays_that_do_not_fit(galois):
    GF = uncompiled(galois, 2**8)
    with pytest.raises(qx.FieldMismatchError, match="different moduli"):
        qx.Matrix(GF([[2]]), qx.named_field("aes"))
    with pytest.raises(qx.FieldMismatchError):
        qx.Matrix(GF([[2]]), qx.GF(16))
    with pytest.raises(qx.ShapeError, match="1 or 2 dimensions"):
        qx.inv(GF.Zeros((2, 2, 2)))
    with pytest.raises(qx.SingularMatrixError):
        qx.inv(GF.Ones((2, 2)))
    with pytest.raises(qx.LimitError, match="factor p − 1"):
        qx.Matrix.identity(qx.named_field("bn254-fp2"), 1).to_galois()
    with pytest.raises(qx.FieldMismatchError, match="finite fields only"):
        qx.Matrix([[1]]).to_galois()


@pytest.mark.parametrize(
    ("name", "curve", "polynomial"),
    [("bls12-381", "bls12_381", "w^12 - 2*w^6 + 2"), ("bn254", "bn128", "w^12 - 18*w^6 + 82")],
)
def test_py_ecc_agrees(name, curve, polynomial):
    fields = pytest.importorskip("py_ecc.fields")
    Fp2, Fp12 = qx.named_field(f"{name}-fp2"), qx.named_field(f"{name}-fp12")
    to_flat = qx.isomorphism(Fp12.ground.extend(polynomial), Fp12, ["w"]).inverse()
    for F, change in (Fp2, Fp2), (Fp12, to_flat):
        kind = getattr(fields, f"optimized_{curve}_FQ{F.degree}")
        for seed in range(3):
            a, b = F.random(seed), F.random(seed + 10)
            x, y = kind(change(a).integers()), kind(change(b).integers())
            assert change(a * b + a**77 / b).integers() == list((x * y + x**77 / y).coeffs)


@pytest.mark.parametrize(
    "name", ["aes", "binius16", "binius128", "qm31", "goldilocks2", "koalabear4", "bn254-fp6"]
)
def test_pari_agrees(name):
    pari = pytest.importorskip("cypari").pari
    F, n = qx.named_field(name), 4 if name == "binius128" else 9
    p, flat = F.characteristic, qx.GF(F.characteristic, F.degree)
    phi = qx.isomorphism(F, flat)
    g = pari(f"ffgen(Mod(1, {p}) * Pol({list(map(int, flat.polynomial))}, t), t)")
    evaluate = pari("(v, g) -> subst(Polrev(v), 'x, g) * g^0")

    def scalar(a):
        return evaluate(phi(a).integers(), g)

    def matrix(X):
        return pari.matrix(*X.shape, [scalar(a) for row in X for a in row])

    X = qx.Matrix.random(F, n, seed=1)
    M = matrix(X)
    assert matrix(X.inv()) == M**-1 and matrix(X @ X) == M * M
    assert scalar(X.det()) == M.matdet()
    assert list(map(scalar, X.charpoly())) == list(M.charpoly().Vec())
    assert [a.is_square() for a in X.tolist()[0]] == [
        bool(a.issquare()) for a in M.mattranspose()[0]
    ]


class InPari:
    """A tower inside PARI's own field of that order, by roots that PARI finds."""

    def __init__(self, F):
        self.pari = pari = pytest.importorskip("cypari").pari
        pari.allocatemem(1 << 26, 1 << 29, silent=True)
        one = pari(f"ffgen([{F.characteristic}, {F.degree}], 't)^0")
        self.dot, self.basis = pari("(v, basis) -> v * basis~"), pari.vector(1, [one])
        extend = pari(
            "(f, b) -> my(r = polrootsmod(Pol(f))[1]); concat(vector(#f - 1, k, b * r^(k - 1)))"
        )
        for step in F.steps:
            self.basis = extend(list(map(self.scalar, step.polynomial)), self.basis)

    def scalar(self, a):
        return self.dot(a.integers(), self.basis)

    def __call__(self, X):
        return self.pari.matrix(*X.shape, [self.scalar(a) for row in X for a in row])


@pytest.mark.parametrize("field", FIELDS, ids=label)
def test_pari_agrees_on_a_random_field(field):
    F = random_tower(*field)
    there, n = InPari(F), min(side(F), 36 if F.degree < 30 else 10)
    a, b = F.random(1), F.random(2) or F.one
    x, y = there.scalar(a), there.scalar(b)
    assert (
        there.scalar(a * b - a**77 / b + a.frobenius()) == x * y - x**77 / y + x**F.characteristic
    )
    B = qx.Matrix.random(F, n, 9, seed=3)
    for X in troubles(F, n, n):
        M, (form, pivots) = there(X), X.rref()
        assert there(X @ B) == M * there(B) and bool(X.det()) == (M.matrank() == n)
        assert list(map(there.scalar, X.charpoly())) == list(M.charpoly("x", 2).Vec())
        assert X.rank() == len(pivots) == M.matrank()
        assert all(form[i:, :j].is_zero() for i, j in enumerate(pivots))
        assert not pivots or there(X[:, pivots]) * there(form[: len(pivots), :]) == M
        if len(pivots) == n:
            assert there.scalar(X.det()) == M.matdet()
            assert there(X.inv()) == M**-1 and there(X.solve(B)) == M.matsolve(there(B))
        else:
            null = X.nullspace()
            N = there(null[0].hstack(*null[1:]))
            assert N.matrank() == len(null) == n - len(pivots) and (M * N).matrank() == 0


def test_an_unproved_primitive_element_is_reported(galois):
    F = qx.named_field("bls12-381-fp2").ground
    with pytest.warns(UserWarning, match="not proved primitive"):
        array = qx.Matrix([[-1, 2]], F).to_galois()
    assert array.tolist() == [[F.order - 1, 2]]
