"""The closed list of types: what is read, what comes back, and what is refused by name."""

import array
import collections
import ctypes
import io
import itertools
import os
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given, settings, strategies as st
from sympy.external.pythonmpq import PythonMPQ
from sympy.polys.matrices import DM

import quadext as qx

pandas = pytest.importorskip("pandas")
sparse = pytest.importorskip("scipy.sparse")

x, y = sympy.symbols("x y")
f = sympy.Function("f")


def each_row(kind):
    return lambda rows: list(map(kind, rows))


def each_entry(kind):
    return each_row(lambda row: list(map(kind, row)))


PLAIN = {
    "tuples": lambda rows: tuple(map(tuple, rows)),
    "iterators": lambda rows: map(iter, rows),
    "zip": lambda rows: zip(*zip(*rows, strict=True), strict=True),
    "deque": collections.deque,
    "dict values": lambda rows: dict(enumerate(rows)).values(),
    "array.array": each_row(lambda row: array.array("q", row)),
    "ctypes": each_row(lambda row: (ctypes.c_int64 * len(row))(*row)),
    "memoryview": lambda rows: memoryview(np.array(rows)),
    "text": str,
    "bytes": lambda rows: str(rows).encode(),
    "open file": lambda rows: io.StringIO(str(rows)),
    "Fraction": each_entry(Fraction),
    "Decimal": each_entry(Decimal),
    "PythonMPQ": each_entry(PythonMPQ),
    "fmpq": each_entry(flint.fmpq),
    "int64": each_entry(np.int64),
    "0-d array": each_entry(np.array),
    "ndarray": np.array,
    "Fortran order": np.asfortranarray,
    "objects": lambda rows: np.array(rows, object),
    "strings": lambda rows: np.array(rows, str),
    "unmasked": np.ma.array,
    "records": np.rec.fromrecords,
    "array rows": each_row(np.array),
    "flat iterators": each_row(lambda row: np.array(row).flat),
    "DataFrame": pandas.DataFrame,
    "nullable": lambda rows: pandas.DataFrame(rows, dtype="Int64"),
    "categories": lambda rows: pandas.DataFrame(rows, dtype="category"),
    "Series": each_row(pandas.Series),
    **{
        name: lambda rows, name=name: getattr(sparse, name)(np.array(rows))
        for name in map(
            "_".join,
            itertools.product(
                ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"], ["matrix", "array"]
            ),
        )
    },
    "fmpz_mat": flint.fmpz_mat,
    "fmpq_mat": flint.fmpq_mat,
    "SymPy rows": each_row(lambda row: sympy.Matrix([row])),
}
SYMPY = {
    **{
        kind.__name__: (kind, kind)
        for kind in (sympy.Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix)
    },
    "Array": (sympy.Array, sympy.Matrix),
    "MatMul": (lambda rows: sympy.MatMul(1, sympy.ImmutableMatrix(rows)), sympy.Matrix),
    **{
        f"DM over {domain}": (lambda rows, domain=domain: DM(rows, domain), sympy.Matrix)
        for domain in (sympy.ZZ, sympy.QQ, sympy.QQ_I, sympy.EX, sympy.QQ[x])
    },
}

integers = st.integers(-2, 2) | st.integers(-(2**63), 2**63 - 1)
tables = st.integers(1, 3).flatmap(
    lambda width: st.lists(
        st.lists(integers, min_size=width, max_size=width), min_size=1, max_size=3
    )
)


@pytest.mark.parametrize("kind", PLAIN)
@settings(max_examples=8)
@given(tables)
def test_a_plain_kind_is_read_by_value_and_gives_a_matrix(kind, rows):
    assert qx.Matrix(PLAIN[kind](rows)).tolist() == rows
    reduced, pivots = qx.rref(PLAIN[kind](rows))
    assert (reduced.to_sympy(), pivots) == sympy.Matrix(rows).rref()
    residues = qx.Matrix(PLAIN[kind](rows), qx.GF(7)).to_ints()
    assert residues == [[n % 7 for n in row] for row in rows]


@pytest.mark.parametrize("kind", SYMPY)
@settings(max_examples=8)
@given(tables)
def test_a_sympy_kind_comes_back_as_sympy(kind, rows):
    build, answer = SYMPY[kind]
    reduced, pivots = qx.rref(build(rows))
    assert type(reduced) is answer
    assert (sympy.Matrix(reduced), pivots) == sympy.Matrix(rows).rref()


@pytest.mark.parametrize(
    "kind", [list, tuple, iter, np.array, pandas.Series, pandas.Index, sympy.Array]
)
def test_a_flat_kind_is_a_column(kind):
    assert qx.Matrix(kind([3, 5])).tolist() == [[3], [5]]


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (0, 0)])
@pytest.mark.parametrize("kind", [np.array, pandas.DataFrame, sparse.csr_array])
def test_an_empty_matrix_keeps_its_shape(kind, shape):
    assert qx.Matrix(kind(np.zeros(shape, int))).shape == shape


def test_a_frame_gives_its_values_whatever_its_labels_and_dtypes():
    frame = pandas.DataFrame({"b": [2**63 + 1, 1], "a": [-1, 2], 7: ["1/2", True]}, index=[9, 4])
    assert qx.Matrix(frame).tolist() == [[2**63 + 1, -1, Fraction(1, 2)], [1, 2, 1]]


def test_labels_in_two_orders_get_a_warning():
    frame = pandas.DataFrame([[1, 0], [0, 2]], index=["a", "b"], columns=["a", "b"])
    assert qx.solve(frame, pandas.Series({"a": 1, "b": 4})).tolist() == [[1], [2]]
    for call in qx.solve, qx.matmul:
        with pytest.warns(qx.AmbiguousInputWarning, match="by position") as caught:
            call(frame, pandas.Series({"b": 4, "a": 1}))
        assert caught[0].filename == __file__


def test_sparse_duplicates_add_up_without_overflow():
    def doubled(dtype):
        return sparse.coo_array((np.array([100, 100], dtype), ([0, 0], [0, 0])))

    assert qx.det(doubled(np.int64)) == 200
    with pytest.warns(qx.AmbiguousInputWarning, match="wraps that to -56"):
        assert qx.det(doubled(np.int8)) == 200


def test_truth_values_are_one_and_zero():
    assert qx.Matrix([[np.True_, False]]).tolist() == [[1, 0]]
    assert qx.det(np.eye(2, dtype=bool)) == 1


def test_a_domain_says_what_its_elements_mean():
    M = sympy.Matrix([[sympy.sqrt(2), 1], [1, sympy.sqrt(3)]])
    over_domain = type(DM([[1]], sympy.ZZ)).from_Matrix(M, extension=True)
    assert qx.det(over_domain) == sympy.sqrt(6) - 1
    with pytest.raises(qx.UnsupportedEntryError, match="which root"):
        qx.det(over_domain.to_list())


def test_a_polynomial_in_a_row_is_one_entry():
    p = flint.fmpz_poly([1, 2])
    assert qx.det([[p, np.poly1d([1, 0])], [1, sympy.Poly(x)]]) == 2 * x**2
    with pytest.warns(qx.AmbiguousInputWarning, match="list of its coefficients"):
        assert qx.Matrix([p, p]).tolist() == [[1, 2], [1, 2]]


class Rows:
    def __iter__(self):
        return iter([[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (Rows(), r"Rows\. If it iterates over its rows, pass list"),
        ({(1, 2), (3, 4)}, "not set"),
        ({(0, 0): 1}, "not dict"),
        ([{1, 2}], "not set"),
        (sympy.FiniteSet(1, 2), "not sympy.FiniteSet"),
        (x, "not sympy.Symbol"),
        (5, "not int"),
        (None, "not NoneType"),
        (np.array(5), "a scalar"),
        (np.polynomial.Polynomial([1, 2]), "not numpy.Polynomial"),
        (pandas.DataFrame([[1]]).groupby(0), "not pandas.DataFrameGroupBy"),
        (flint.arb_mat([[1]]), "approximate"),
        (itertools.count(), "never ends"),
        (np.ones((2, 2, 2), int), "not 3"),
        (sympy.Identity(x), "known size"),
        (sympy.eye(2).columnspace(), "hstack"),
        (np.array([[1]], "m8[s]"), "times"),
        (np.eye(2), "floating-point"),
        (sparse.eye(2), "floating-point"),
        (DM([[1]], sympy.RR), "floating-point"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "column 2.*missing"),
        (pandas.DataFrame([[1, None]], dtype="Int64"), "column 2.*missing"),
        ([[Decimal("inf")]], "not a finite number"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_all_else_is_refused_by_name(value, message):
    with pytest.raises(qx.QuadextError, match=message):
        qx.Matrix(value)


@pytest.mark.parametrize(
    ("equations", "unknowns"),
    [
        ([2 * x - 4], [x]),
        (["2*x - 4"], ["x"]),
        ((2 * f(y) - 4,), (f(y),)),
        (sympy.Matrix([2 * x - 4]), [x]),
        (sympy.Tuple(2 * x - 4), sympy.Tuple(x)),
        (np.array([2 * x - 4]), np.array([x])),
    ],
    ids=str,
)
def test_equations_get_the_quotient_and_a_warning(equations, unknowns):
    with pytest.warns(qx.AmbiguousInputWarning, match="look like equations"):
        found = qx.solve(equations, unknowns)
    assert qx.Matrix(found) == qx.Matrix(equations).solve(unknowns)


@pytest.mark.parametrize("equations", [2 * x - 4, sympy.Eq(x, 2), [sympy.Eq(x, 2)]], ids=str)
def test_equations_that_are_no_matrix_are_refused_with_advice(equations):
    with pytest.raises(qx.QuadextError, match="linear_eq_to_matrix"):
        qx.solve(equations, [x])


@pytest.mark.parametrize(
    ("X", "B"), [([[2 * x - 4]], [[x]]), ([[x, 1], [1, y]], [x, y]), ([x], [y]), (["I"], ["I"])]
)
def test_a_clear_system_gets_no_warning(X, B):
    assert qx.matmul(X, qx.solve(X, B)) == qx.Matrix(B)


def run_python(program, **variables):
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, env=os.environ | variables
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_no_optional_package_is_imported():
    program = """
import pkgutil, sys, flint, numpy, sympy, quadext as qx, quadext.inputs as inputs
for module in pkgutil.walk_packages(inputs.__path__, "quadext.inputs."):
    __import__(module.name)
for X in [[1]], "1", numpy.eye(1, dtype=int), sympy.eye(1), flint.nmod_mat([[1]], 5), object():
    try:
        qx.inv(X)
    except qx.ShapeError:
        print("refused")
print(*{"pandas", "scipy", "galois", "matplotlib", "numba"} & set(sys.modules))
"""
    assert run_python(program) == "refused"


def test_sympy_without_its_flint_types():
    program = """
import quadext as qx
from sympy import GF, QQ
from sympy.polys.matrices import DM
X = DM([[1, 2], [3, 1]], GF(7))
print(qx.det([[QQ(1, 2)]]), qx.det(X.to_list()).field, qx.inv(X) == X.inv())
"""
    assert run_python(program, SYMPY_GROUND_TYPES="python") == "1/2 GF(7) True"
