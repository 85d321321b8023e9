"""PARI computes in the same towers, as nested polmods, with none of quadext's arithmetic."""

import pytest
from hypothesis import given, settings, strategies as st

import quadext as qx
from tests.catalogue.algebraic import FIELDS
from tests.strategies import seeds

pari = pytest.importorskip("cypari").pari
LETTERS = [pari(f'varhigher("g{level}")') for level in range(5)]
"""Each outranks those before it, and the last is for characteristic polynomials."""


def to_pari(a):
    if not a.field.steps:
        return pari(str(a))
    letter, step = LETTERS[a.field.height], a.field
    modulus, value = (
        sum(to_pari(c) * letter**k for k, c in enumerate(terms))
        for terms in (step.polynomial[::-1], a.parts())
    )
    return pari.Mod(value, modulus)


def matrix(X):
    return pari.matrix(*X.shape, [to_pari(a) for row in X.tolist() for a in row])


@pytest.fixture(scope="module", params=FIELDS)
def F(request):
    return FIELDS[request.param]()


@settings(max_examples=3)
@given(seed=seeds)
def test_inverse_determinant_and_solution(F, seed):
    X, B = qx.Matrix.random(F, 4, seed=seed) / 6, qx.Matrix.random(F, 4, 2, seed=seed + 1)
    M = matrix(X)
    inverse, det = M**-1, pari.matdet(M)
    for method in X.methods("inv"):
        assert matrix(X.inv(method=method)) == inverse, method
    for method in X.methods("det"):
        assert to_pari(X.det(method=method)) == det, method
    assert matrix(X.solve(B)) == inverse * matrix(B)


@settings(max_examples=4)
@given(seed=seeds, rank=st.integers(1, 4))
def test_known_deficient_rank(F, seed, rank):
    X = qx.Matrix.random(F, 5, rank, seed=seed) @ qx.Matrix.random(F, rank, 5, seed=seed + 1)
    M = matrix(X)
    kernel, polynomial = pari.matker(M), pari.charpoly(M, LETTERS[-1], 3)
    for method in "modular", "regular":
        assert X.rank(method=method) == pari.matrank(M) == rank
        first, *others = X.nullspace(method=method)
        basis = matrix(first.hstack(*others))
        assert len(basis) == len(kernel) == pari.matrank(pari.concat(basis, kernel))
        assert pari.matrank(basis) == 5 - rank
        assert [to_pari(c) for c in X.charpoly(method=method)] == list(pari.Vec(polynomial))
