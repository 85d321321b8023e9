"""Whole matrices as NumPy arrays, lists, bytes and pickles, and the limits on their size."""

import pickle
import random
import tracemalloc

import numpy as np
import pytest

import quadext as qx
from quadext import limits

GOLDILOCKS = 2**64 - 2**32 + 1
ORDERS = [2, 4, 2**8, 2**12, 2**20, 2**64, 2**70, 3, 251, 3**8, 257, 65537**2, 2**31 + 11]
ORDERS += [GOLDILOCKS, GOLDILOCKS**2, 2**89 - 1, (2**89 - 1) ** 2]


@pytest.fixture(params=ORDERS, ids="{:.6g}".format)
def F(request):
    return qx.GF(request.param)


def test_digits_come_and_go(F):
    rows = [[0, 1, F.order - 1], [int(F.random(seed)) for seed in range(3)]] * 12
    X = qx.Matrix.from_ints(F, rows)
    assert X.tolist() == [list(map(F.from_int, row)) for row in rows]
    assert X[:2, :] == qx.Matrix.from_ints(F, rows[:2]) == qx.Matrix(X.tolist()[:2])
    array = X.to_numpy()
    assert array.dtype == np.min_scalar_type(F.order - 1) and array.flags.writeable
    assert array.tolist() == X.to_ints() == rows
    for given in array, np.asfortranarray(array), array.astype(object):
        assert qx.Matrix.from_ints(F, given) == X
    assert qx.Matrix.from_ints(F, array[::-1, ::2]) == X[::-1, ::2]
    assert qx.Matrix.from_ints(F, array[:, 2]) == X[:, 2]


@pytest.mark.parametrize("dtype", ["?", "i1", "u1", ">i2", "u4", "i8", "u8"])
def test_an_array_is_read_as_its_list_is(F, dtype):
    least, most = (0, 1) if dtype == "?" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    for values in (
        [0, 1, 1, 0],
        [least, 0, 1, 0],
        [1, 0, most, most - 1],
        [least, 1, most // 2, most],
    ):
        array = np.array(values, dtype).reshape(2, 2)
        for whole, single in (
            (lambda A: qx.Matrix(A, F), F),
            (lambda A: qx.Matrix.from_ints(F, A), F.from_int),
        ):
            try:
                expected = [list(map(single, row)) for row in array.tolist()]
            except qx.FieldMismatchError as error:
                for given in array, array.tolist():
                    with pytest.raises(qx.FieldMismatchError, match="In row") as raised:
                        whole(given)
                    assert str(raised.value).endswith(str(error))
            else:
                assert whole(array).tolist() == whole(array.tolist()).tolist() == expected


def test_a_matrix_shares_no_memory_with_an_array():
    array = np.array([[1, 2], [3, 4]], np.uint8)
    X = qx.Matrix(array, qx.GF(251))
    array[0, 0] = X.to_numpy()[0, 1] = 9
    assert X.to_ints() == [[1, 2], [3, 4]]


def test_a_type_that_is_too_narrow_is_refused():
    X = qx.Matrix([[1, 256]], qx.GF(257))
    assert np.array(X, np.int16).tolist() == [[1, 256]] and X[:, :1].to_numpy("u1").tolist() == [
        [1]
    ]
    for attempt in lambda: X.to_numpy(np.uint8), lambda: np.array(X, np.int8):
        with pytest.raises(qx.FieldMismatchError, match="integer 256") as raised:
            attempt()
        assert isinstance(raised.value, OverflowError)
    with pytest.raises(qx.ArgumentError, match="integer types"):
        X.to_numpy(float)
    with pytest.raises(qx.FieldMismatchError, match="to_numpy needs a finite field"):
        qx.Matrix([[1]]).to_numpy()


def test_an_array_takes_the_field_of_the_other_operand():
    X, b = qx.Matrix([[1, 1], [0, 1]], qx.GF(4)), np.array([1, -1])
    assert (
        qx.solve(X, b)
        == X.solve(b)
        == qx.matmul(b[None], X.inv().T).T
        == qx.Matrix([0, 1], X.field)
    )
    with pytest.raises(qx.FieldMismatchError, match="3 has two readings"):
        qx.solve(X, np.array([1, 3]))
    with pytest.raises(qx.FieldMismatchError, match="3 has two readings"):
        qx.matmul([[qx.GF(2).one, 3]], X)


@pytest.mark.parametrize("byteorder", ["big", "little"])
def test_bytes_are_those_of_the_entries(F, byteorder):
    X = qx.Matrix.random(F, 3, 11, seed=1).vstack([[F.from_int(F.order - 1)] * 11])
    data = X.to_bytes(byteorder)
    if F.order == 2:
        assert data == np.packbits(X.to_numpy(), axis=1, bitorder=byteorder).tobytes()
    else:
        assert data == b"".join(a.to_bytes(byteorder) for row in X for a in row)
        assert qx.Matrix.from_bytes(F, data, 4, byteorder=byteorder) == X
    for kind in bytes, bytearray, memoryview:
        assert qx.Matrix.from_bytes(F, kind(data), 4, 11, byteorder) == X


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 65)])
def test_pickles(F, shape):
    X = qx.Matrix.random(F, *shape, seed=1)
    assert pickle.loads(pickle.dumps(X)) == X
    assert X.T.T == X.hstack(X)[:, shape[1] :] == qx.Matrix.from_coordinates(F, X.coordinates())


def test_a_stored_pickle_opens():
    """It names `packed_from`, and holds what ``to_bytes("little")`` gives."""
    field = b"cquadext.finite.ground\nprime_field\n(I%d\ntR"
    stored = b"cquadext.matrix\npacked_from\n(" + field + b"(I1\nI2\ntC%btR."
    assert pickle.loads(stored % (2, b"\1\2")) == qx.Matrix([[0, 1]], qx.GF(2))
    assert pickle.loads(stored % (257, b"\4\0\1\3\0")) == qx.Matrix([[256, 3]], qx.GF(257))
    assert b"packed_from" in pickle.dumps(qx.Matrix([[1]], qx.GF(2)))


@pytest.mark.parametrize(
    ("order", "arguments", "error", "cause"),
    [
        (256, (b"abc", 2), qx.ShapeError, "3 bytes do not make 2 equal rows"),
        (256, (b"abc", 2, 2), qx.ShapeError, "takes 4 bytes, but 3 came"),
        (256, (b"", 0), qx.ShapeError, "give columns"),
        (256, ("abcd", 2), qx.ArgumentError, "needs bytes"),
        (256, (b"abcd", 2, 2, "native"), qx.ArgumentError, "byteorder"),
        (2, (b"\x80\x01", 2, 3), qx.FieldMismatchError, "Row 2 has a bit past its 3 columns"),
        (16, (b"\1\2\3\x10", 2), qx.FieldMismatchError, r"\[1, 1\].*more than the 4 bits"),
        (257, (b"\1\0\1\1", 1), qx.FieldMismatchError, r"\[0, 1\].*not below the characteristic"),
        (49, (b"\1\0\7\0", 2), qx.FieldMismatchError, r"\[1, 0\].*Coordinate 1"),
    ],
)
def test_bytes_that_do_not_fit(order, arguments, error, cause):
    with pytest.raises(error, match=cause):
        qx.Matrix.from_bytes(qx.GF(order), *arguments)


@pytest.mark.parametrize("columns", [2, 1400])
def test_a_seed_gives_the_draws_of_python_in_order(F, columns):
    """Large matrices draw through NumPy, and must leave the generator where Python would."""
    p, count, ours, plain = F.characteristic, 3 * columns, random.Random(5), random.Random(5)
    X = qx.Matrix.random(F, 3, columns, seed=ours)
    for part in X.coordinates():
        drawn = (
            plain.choices(range(p), k=count)
            if p < 256
            else [plain.randrange(p) for _ in range(count)]
        )
        assert part.to_numpy().ravel().tolist() == drawn
    assert ours.random() == plain.random()


def test_a_system_of_bits_stays_packed(monkeypatch):
    monkeypatch.setattr(limits, "matrix_coordinates", 10**6)
    F, n = qx.GF(2), 4096
    X = qx.Matrix.from_bytes(F, random.Random(1).randbytes((n + 40) * n // 8), n + 40)
    x = qx.Matrix.random(F, n, 1, seed=1)
    tracemalloc.start()
    try:
        assert X.solve(X @ x) == x == X.solve_general(X @ x)[0]
        assert len(X.T.nullspace()) == 40
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < n * n or qx.backend() == "numpy"  # The twins unpack some rows at a time.
    assert "⋱" in repr(X) and pickle.loads(pickle.dumps(X)) == X
    for listing in X.tolist, X.to_ints, X.to_text, X.to_sympy, lambda: X.to_numpy(object):
        with pytest.raises(qx.LimitError, match="matrix_coordinates"):
            listing()


def test_the_limit_counts_bytes(monkeypatch):
    monkeypatch.setattr(limits, "matrix_bytes", 4096)
    for order, columns in (2, 4096), (256, 512), (65537, 128), (2**128, 32), (2**255 - 19, 16):
        F = qx.GF(order)
        X = qx.Matrix.zeros(F, 8, columns)
        for larger in (
            lambda X: X.vstack(X[:1, :]),
            lambda X: X.T @ X,
            lambda X: qx.Matrix.random(X.field, 9, X.shape[1]),
            lambda X: qx.Matrix(np.zeros((9, X.shape[1]), int), X.field),
        ):
            with pytest.raises(qx.LimitError, match="matrix_bytes"):
                larger(X)


def test_a_row_of_bits_is_counted_again_as_columns(monkeypatch):
    monkeypatch.setattr(limits, "matrix_bytes", 4096)
    row = qx.Matrix.zeros(qx.GF(2), 1, 1000)
    for attempt in lambda: row.T, row[:, :100].nullspace:
        with pytest.raises(qx.LimitError, match="matrix_bytes"):
            attempt()


def test_raising_the_limit_on_coordinates_still_allows_a_packed_matrix(monkeypatch):
    monkeypatch.setattr(limits, "matrix_bytes", 10)
    monkeypatch.setattr(limits, "matrix_coordinates", 10**9)
    assert qx.Matrix.identity(qx.GF(7), 5).rank() == 5
