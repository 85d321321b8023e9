"""The kernels of finite fields against their twins, on random fields and awkward shapes."""

import random
from functools import cache

import numpy as np
import pytest

import quadext as qx
from quadext import scheduling
from quadext.finite.element import FiniteElement
from quadext.native import twins
from tests.native.finite_inputs import (
    FIELDS,
    ONE_OF_EACH,
    described,
    label,
    random_tower,
    side,
    troubles,
)


@pytest.fixture(
    params=[pytest.param(f, marks=[pytest.mark.thorough] * (f not in ONE_OF_EACH)) for f in FIELDS],
    ids=label,
)
def F(request):
    return random_tower(*request.param)


@cache
def twin_of(F):
    return twins.finite_field(*described(F))


def data(F, rows, columns, seed=0):
    return qx.Matrix.random(F, rows, columns, seed=seed).raw.data


def agree(core, F, name, *arguments):
    found = getattr(built(core.finite_field, F), name)(*arguments)
    assert found == expected(F, name, arguments), name
    return found


@cache
def built(finite_field, F):
    return finite_field(*described(F))


@cache
def expected(F, name, arguments):
    return getattr(twin_of(F), name)(*arguments)


def test_entry_by_entry(core, F):
    layout = F.arithmetic.layout
    special = [layout.entry_of(n) for n in (1, F.characteristic - 1, F.order - 1, F.order // 2)]
    a, b = data(F, 3, 11, 1), data(F, 3, 11, 2)
    for name in "add", "subtract":
        agree(core, F, name, a, b)
    agree(core, F, "negate", a)
    for c in filter(any, [*special, *layout.split(a, 3, 11)[:5]]):
        agree(core, F, "multiply", c, b)
        agree(core, F, "multiply", c, special[2])
        agree(core, F, "frobenius", c, c[0])
        agree(core, F, "power", c, (3**50).to_bytes(11, "little"))
        assert agree(core, F, "multiply", c, agree(core, F, "invert", c)) == special[0]


def test_products(core, F):
    n = side(F)
    shapes = [
        (1, 1, 1),
        (2, 3, 2),
        (4, 4, 1),
        (1, 9, n),
        (n, 9, 1),
        (9, 1, 9),
        (3, 5, 2 * n),
        (n, n, n),
    ]
    for rows, inner, columns in [*shapes, (0, 2, 3), (2, 0, 3), (3, 261, 5)]:
        A, B = data(F, rows, inner, 1), data(F, inner, columns, 2)
        agree(core, F, "product", A, rows, inner, B, columns)


def test_the_largest_sums_do_not_overflow(core, F):
    """A residue is largest at p − 1, and a centred one at p/2."""
    p, k = F.characteristic, built(core.finite_field, F)
    extremes = [F.from_coordinates([c] * F.degree) for c in {p - 1, p // 2, p // 2 + 1} - {p}]
    # The kernels scale one factor by 2^32, so this one turns into an extreme.
    scaled = [a / 2**32 for a in extremes] if p > 2 else []
    for a in extremes:
        for b in extremes + scaled:
            for rows, inner, columns in (5, 515, 4), (1, 515, 1):
                A, B = qx.Matrix([[a] * inner] * rows), qx.Matrix([[b] * columns] * inner)
                found = k.product(A.raw.data, rows, inner, B.raw.data, columns)
                assert found == qx.Matrix([[a * b * inner] * columns] * rows).raw.data


def test_square_matrices(core, F):
    for n in 1, 2, 5, side(F):
        for X in troubles(F, n, n):
            for name in "inverse", "inverse_and_determinant", "determinant":
                agree(core, F, name, X.raw.data, n)
            agree(core, F, "solution", X.raw.data, n, n, data(F, n, 2), 2)
            m = min(n, 70 if F.order == 2 else 20)
            agree(core, F, "characteristic", X[:m, :m].raw.data, m)


def test_echelon_forms(core, F):
    n = side(F)
    for shape in (n, n), (n // 3, n + 9), (2 * n, n // 2), (1, n), (n, 1):
        for X in troubles(F, *shape):
            _, pivots = agree(core, F, "echelon", X.raw.data, *shape)
            assert agree(core, F, "rank", X.raw.data, *shape) == len(pivots)
            B = X @ qx.Matrix.random(F, shape[1], 1, seed=1)
            found = agree(core, F, "solution", X.raw.data, *shape, B.raw.data, 1)
            assert (found is None) == (len(pivots) < shape[1])


def test_characteristic_polynomials_with_many_factors(core, F):
    block = qx.Matrix.random(F, 3, seed=1)
    P = next(P for seed in range(99) if (P := qx.Matrix.random(F, 12, seed=seed)).det())
    repeated = P @ qx.Matrix.identity(F, 4).kron(block) @ P.inv()
    dense = qx.Matrix.random(F, 12, seed=2).tolist()
    stairs = qx.Matrix(
        [[a * (j >= i - i % 5) for j, a in enumerate(r)] for i, r in enumerate(dense)]
    )
    for X in repeated, stairs, stairs.T, qx.Matrix([[1] * 12] * 12, F):
        agree(core, F, "characteristic", X.raw.data, 12)


def test_singular_minors(core, F):
    for seed in range(4):
        rows = [[a or F.one for a in row] for row in qx.Matrix.random(F, 4, 5, seed=seed)]
        if seed:  # Makes a minor of this size vanish, unless it does already.
            corner = qx.Matrix(rows)[-seed:, -seed:]
            if cofactor := corner[:-1, :-1].det():
                rows[-1][-1] -= corner.det() / cofactor
        for most in 0, 1, 2, 9:
            found = agree(core, F, "singular_minor", qx.Matrix(rows).raw.data, 4, 5, most)
        assert found or not seed


@pytest.mark.parametrize("order", [2, 4, 2**9, 27, 257, 2**100, 2**89 - 1])
def test_moving_entries(kernels, order):
    F, draw = qx.GF(order), random.Random(order)
    k, layout = kernels.finite_field(*described(F)), F.arithmetic.layout
    for rows, columns in (0, 3), (3, 0), (1, 1), (70, 131), (129, 64):
        A = data(F, rows, columns)
        array = layout.array(A, rows, columns)
        assert k.transpose(A, rows, columns) == layout.packed(array.T)
        assert k.beside([A, b"", A], rows, [columns, 0, columns]) == layout.packed(
            np.hstack([array] * 2)
        )
        down = draw.choices(range(rows), k=rows) + list(range(rows))
        for across in range(columns // 3, columns), range(columns)[::-2], [0] * (columns > 0), []:
            assert k.take(A, rows, columns, down, across) == layout.packed(
                array[down][:, list(across)]
            )
        found = k.entries(A, rows, columns, FiniteElement, F)
        assert [len(row) for row in found] == [columns] * rows
        assert [a.raw for row in found for a in row] == layout.split(A, rows, columns)


@pytest.mark.parametrize(
    ("order", "n"),
    [
        (2, 4500),
        (2**8, 2100),
        (2**12, 600),
        pytest.param(2**40, 300, marks=pytest.mark.thorough),
        (7, 600),
        (65537**2, 300),
    ],
)
def test_work_that_is_cut_into_blocks_and_shared(core, monkeypatch, order, n):
    monkeypatch.setattr(scheduling, "threads", lambda: 3)
    F, m = qx.GF(order), n // 2 if order == 2 else 270
    k, A, B = built(core.finite_field, F), data(F, n, m, 1), data(F, m, n, 2)
    left, right = data(F, 1, n, 3), data(F, n, 1, 4)
    twin, product = twin_of(F), k.product(A, n, m, B, n)
    assert twin.product(left, 1, n, product, n) == twin.product(
        twin.product(left, 1, n, A, m), 1, m, B, n
    )
    form, pivots = k.echelon(product, n, n)
    assert (form[: len(B)], pivots) == k.echelon(B, m, n) and not any(form[len(B) :])
    chosen = k.take(B, m, n, range(m), pivots)
    assert k.product(chosen, m, m, form[: len(B)], n) == B
    assert k.product(k.inverse(chosen, m), m, m, B, n) == form[: len(B)]
    assert k.solution(product, n, n, right, 1) is None
