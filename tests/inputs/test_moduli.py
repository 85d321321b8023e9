"""A modulus is never lost, on the way in or on the way out."""

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given, settings, strategies as st
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.matrices import DM

import quadext as qx

galois = pytest.importorskip("galois")

x, y = sympy.symbols("x y")
F5, F7 = qx.GF(5), qx.GF(7)
ROWS = [[1, 2], [3, 1]]
"""Its determinant is −5."""


def galois_field(order):
    return galois.GF(order, compile="python-calculate")


MATRICES = {
    "DomainMatrix": lambda rows, p: DM(rows, sympy.GF(p)),
    "unsigned": lambda rows, p: DM(rows, sympy.GF(p, symmetric=False)),
    "nmod_mat": flint.nmod_mat,
    "fmpz_mod_mat": lambda rows, p: flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(p)),
    "galois": lambda rows, p: galois_field(p)(rows),
}
SCALARS = {
    "SymPy": lambda n, p: sympy.GF(p)(n),
    "DomainScalar": lambda n, p: DM([[n]], sympy.GF(p))[0, 0],
    "nmod": flint.nmod,
    "fmpz_mod": lambda n, p: flint.fmpz_mod_ctx(p)(n),
    "fq_default": lambda n, p: flint.fq_default_ctx(p, 1)(n),
    "galois": lambda n, p: galois_field(p)(n),
}
POLYNOMIALS = {
    "Poly": lambda c, p: sympy.Poly(c, x, modulus=p),
    "ring": lambda c, p: sympy.GF(p)[x].from_sympy(sympy.Poly(c, x).as_expr()),
    "nmod_poly": lambda c, p: flint.nmod_poly(c[::-1], p),
    "fmpz_mod_poly": lambda c, p: flint.fmpz_mod_poly_ctx(p)(c[::-1]),
    "nmod_mpoly": lambda c, p: flint.nmod_mpoly_ctx.get(["x"], modulus=p).from_dict(
        {(k,): n for k, n in enumerate(c[::-1]) if n}
    ),
    "galois": lambda c, p: galois.Poly(c, field=galois_field(p)),
}


@pytest.mark.parametrize("kind", MATRICES)
@settings(max_examples=15)
@given(st.sampled_from([2, 5, 2**31 - 1]), st.integers(1, 3), st.data())
def test_a_matrix_comes_back_in_its_own_type(kind, p, size, data):
    row = st.lists(st.integers(0, p - 1), min_size=size, max_size=size)
    rows = data.draw(st.lists(row, min_size=size, max_size=size))
    X, M = MATRICES[kind](rows, p), sympy.Matrix(rows)
    assert (qx.Matrix(X).field, qx.Matrix(X).to_ints()) == (qx.GF(p), rows)
    assert qx.GF(p)(qx.det(X)) == M.det() % p
    assert qx.field_of(*qx.charpoly(X)) == qx.GF(p)
    for found, expected in (qx.adjugate(X), M.adjugate()), (qx.matmul(M, X), M * M):
        assert type(found) is type(X)
        assert np.all(
            found == MATRICES[kind]([[int(n % p) for n in r] for r in expected.tolist()], p)
        )


@pytest.mark.parametrize("kind", MATRICES)
def test_a_matrix_is_singular_modulo_its_prime(kind):
    X = MATRICES[kind](ROWS, 5)
    assert qx.rank(X) == 1
    assert [type(column) for column in qx.nullspace(X)] == [type(X)]
    for other in qx.QQ, F7:
        with pytest.raises(qx.FieldMismatchError):
            qx.rank(X, field=other)
    with pytest.raises(qx.FieldMismatchError):
        qx.matmul(X, MATRICES[kind](ROWS, 7))


@pytest.mark.parametrize("kind", SCALARS)
def test_one_scalar_gives_its_modulus_to_the_matrix(kind):
    three = SCALARS[kind](3, 5)
    assert qx.rank([[1, 2], [three, 1]]) == 1
    assert (F5(4) + three, F5(three).field) == (2, F5)
    for other in qx.QQ, F7:
        with pytest.raises(qx.FieldMismatchError):
            other(three)
        with pytest.raises(qx.FieldMismatchError):
            other.one * three


@pytest.mark.parametrize("kind", POLYNOMIALS)
def test_a_polynomial_entry_keeps_its_modulus(kind):
    p, q = (POLYNOMIALS[kind](coefficients, 2) for coefficients in ([1, 1], [1, 0, 1]))
    determinant = qx.det([[p, 1], [q, p]])
    assert (determinant, determinant.field.characteristic) == (0, 2)
    with pytest.raises(qx.FieldMismatchError):
        qx.det([[p, 1], [POLYNOMIALS[kind]([1, 1], 3), p]])


@pytest.mark.parametrize("kind", POLYNOMIALS)
def test_a_polynomial_makes_a_step_only_over_its_own_prime(kind):
    polynomial = POLYNOMIALS[kind]([1, 0, 1], 3)
    assert qx.GF(3, 2, polynomial) == qx.GF(3, 2, "x^2 + 1")
    for other in qx.QQ, F7:
        with pytest.raises(qx.QuadextError, match="must lie over"):
            other.extend(polynomial)


def test_a_modulus_inside_an_expression_is_refused():
    with pytest.warns(DeprecationWarning):
        entry = sympy.Add(sympy.Poly(x, modulus=2), y, evaluate=False)
    with pytest.raises(qx.UnsupportedEntryError, match="has a modulus"):
        qx.det([[entry]])


@pytest.mark.parametrize("modulus", [4, 6])
@pytest.mark.parametrize("kind", ["DomainMatrix", "nmod_mat", "fmpz_mod_mat"])
def test_a_composite_modulus_is_no_field(kind, modulus):
    with pytest.raises(qx.NotAFieldError, match=f"modulus {modulus} is not a prime"):
        qx.rank(MATRICES[kind](ROWS, modulus))


@pytest.mark.parametrize(
    "domain",
    [
        sympy.GF(3)[x],
        sympy.GF(3).frac_field(x, y),
        FiniteExtension(sympy.Poly(x**2 + 1, modulus=3)),
        FiniteExtension(sympy.Poly(x**2 + 1, domain=sympy.QQ)),
    ],
    ids=str,
)
def test_a_domain_matrix_answers_over_its_domain(domain):
    X = DM([[x, 1], [2, x + 1]], domain)
    assert qx.det(X) == domain.from_sympy(x**2 + x - 2)
    assert qx.adjugate(X) == DM([[x + 1, -1], [-2, x]], domain)
    product = qx.Matrix(qx.inv(X)) @ qx.Matrix(X)
    assert product == qx.Matrix.identity(qx.Matrix(X).field, 2)


def test_an_extension_keeps_its_polynomial():
    F = qx.GF(3, 2, "x^2 + 1")
    context = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(3)([1, 0, 1]))
    assert qx.det([[context.gen()]]) == F.gen
    G = galois_field(9)
    assert qx.det([[galois.Poly([3, 1], field=G), 1], [1, 0]]).field.characteristic == 3
    with pytest.raises(qx.FieldMismatchError, match="different moduli"):
        qx.Matrix(G([[3]]), F)


def test_views_of_a_galois_array():
    array = galois_field(5)(ROWS)
    assert qx.Matrix(array.T.flat) == qx.Matrix([1, 3, 2, 1], F5)
    assert qx.Matrix(array.flat).field == qx.Matrix(list(array)).field == F5
    with pytest.raises(qx.UnsupportedEntryError, match="mask"):
        qx.Matrix(np.ma.array(array))


@pytest.mark.parametrize("kind", MATRICES)
def test_floating_point_refuses_a_modulus(kind):
    pytest.importorskip("scipy")
    with pytest.raises(qx.UnsupportedEntryError):
        qx.numeric.inv(MATRICES[kind](ROWS, 7))


@pytest.mark.parametrize("kind", [list, str, np.array, sympy.Matrix, flint.fmpz_mat])
@pytest.mark.parametrize(
    "name", "inv adjugate det rank rref nullspace charpoly matmul solve solve_general".split()
)
def test_every_function_takes_a_field_and_its_result_keeps_it(name, kind):
    count = 2 if name in ("matmul", "solve", "solve_general") else 1
    field = F7 if name in ("inv", "solve") else F5
    found = getattr(qx, name)(*[kind(ROWS)] * count, field=field)
    expected = getattr(qx.Matrix, name)(*[qx.Matrix(ROWS, field)] * count)
    assert (type(found), found) == (type(expected), expected)


def test_the_other_functions_take_a_field():
    assert qx.rationalize("1/2", field=F5) == F5(3)
    assert qx.field_of("sqrt(3)", field=qx.MultiquadraticField(2)).degree == 4
    assert qx.parse("[[7]]", field=F5).to_ints() == [[2]]
    assert "GF(7)" in str(qx.explain(ROWS, field=F7))
    K = qx.MultiquadraticField(2)
    assert qx.inv(sympy.Matrix(ROWS), field=K) == sympy.Matrix(ROWS).inv()
    with pytest.raises(qx.FieldMismatchError):
        qx.det([["sqrt(3)"]], field=K)
