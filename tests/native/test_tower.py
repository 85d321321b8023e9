"""The kernels for single elements and small matrices, against their twins and plain arithmetic."""

import pytest
from flint import fmpq, fmpz, fmpz_mat

from quadext.algebraic.kernels.orders import order_of
from quadext.fields.arithmetic import CoordinateArithmetic
from quadext.native import twins
from quadext.native.twins import pack, unpack
from tests.native.inputs import FIELDS, skewed

LENGTHS = {"short": [0, 3, 8], "near a word": [0, 30, 31, 32, 61, 62, 63, 64], "long": [0, 5, 300]}

pytestmark = [
    pytest.mark.parametrize("name", ["Q", "gaussian", "scaled", "mixed", "unsplit"]),
    pytest.mark.parametrize("lengths", LENGTHS.values(), ids=LENGTHS),
]


def tower(kernels, name):
    order = order_of(FIELDS[name]())
    return kernels.Tower(order._steps, order.scales), order.field.degree


def blocks(degree, rows, columns, seed, lengths):
    below = [fmpz(abs(a) or 1) for a in skewed(2, seed, lengths)]
    entries = (skewed(rows * columns, seed * 100 + k, lengths) for k in range(degree))
    return tuple(
        (pack(each), below[k % 2], (rows, columns), None) for k, each in enumerate(entries)
    )


def test_elements(kernels, name, lengths):
    (ours, degree), F = tower(kernels, name), FIELDS[name]()
    plain = CoordinateArithmetic(F)
    for seed in range(0, 12, 2):
        a, b = (
            tuple(twins.fractions(each)[0] for each in blocks(degree, 1, 1, seed + k, lengths))
            for k in (0, 1)
        )
        product = ours.multiply(a, b)
        assert product == tower(twins, name)[0].multiply(a, b)
        assert product == plain.multiply(a, b) or (
            product is None and min(sum(map(bool, c)) for c in (a, b)) <= 1
        )
        if any(a):
            assert plain.multiply(a, ours.invert(a)) == F.one.values
    with pytest.raises(ValueError, match="Zero"):
        ours.invert((fmpq(0),) * degree)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_small_matrices(core, name, lengths, n):
    (ours, degree), twin = tower(core, name), tower(twins, name)[0]
    for seed in range(3 if degree < 7 else 1):
        X, Y = blocks(degree, n, n, seed, lengths), blocks(degree, n, 2, seed + 7, lengths)
        singular = twin.matmul(blocks(degree, n, 1, 1, lengths), blocks(degree, 1, n, 2, lengths))
        assert ours.matmul(X, Y) == twin.matmul(X, Y)
        for operation in "inv", "adjugate", "det", "charpoly":
            for each in X, singular:
                assert getattr(ours, operation)(each) == getattr(twin, operation)(each)
        assert n == 1 or ours.inv(singular) is None


def test_cofactors(core, name, lengths):
    (ours, degree), twin = tower(core, name), tower(twins, name)[0]
    for seed, (factor, used) in enumerate([(1, degree), (1, degree), (6, degree), (-1, 2), (5, 1)]):
        a = [
            fmpz(factor * (c or 1) * (k < used))
            for k, c in enumerate(skewed(degree, seed, lengths))
        ]
        assert ours.tables(pack(a + a)) == twin.tables(pack(a + a))
        found = ours.cofactor(a)
        assert found == twin.cofactor(a)
        (cofactor, n, excess), table = found, fmpz_mat(degree, degree, unpack(ours.tables(pack(a))))
        assert n > 0 and (fmpz_mat([unpack(cofactor)]) * table).entries() == [n] + [0] * (
            degree - 1
        )
        quotient, rest = map(int, divmod(abs(table.det()), n))
        assert not rest and pow(int(excess), quotient.bit_length(), quotient) == 0
        assert not excess or pow(quotient, excess.bit_length(), int(excess)) == 0
