"""Each ground, its blocks and its table, against what `quadext.fields.contracts` says of them."""

import json
import random
from functools import reduce

import pytest
from flint import fmpq

import quadext as qx
from quadext.fields import polynomials
from quadext.fields.contracts import BASIC_OPERATIONS
from quadext.fields.value_block import ValueBlock
from quadext.linalg import operations, systems
from quadext.linalg.chooser import Operation


def draws(ground, count, seed=0):
    """With zeros and ones among them."""
    values = ground.random_values(random.Random(seed), count)
    assert len(values) == count
    return [ground.zero_value if k % 5 == 3 else value for k, value in enumerate(values)]


def test_rationals_keep_their_sums_and_products(F):
    ground, a, b = F.ground, fmpq(-19, 13), fmpq(4, 17)
    assert ground.value_of(a + b) == ground.value_of(a) + ground.value_of(b)
    assert ground.value_of(a * b) == ground.value_of(a) * ground.value_of(b)
    assert ground.one_value and not ground.zero_value
    if F.characteristic:
        assert not ground.value_of(fmpq(F.characteristic))
        with pytest.raises(qx.DivisionByZeroError):
            ground.value_of(fmpq(1, F.characteristic))


def test_values_come_back_from_plain_data_and_from_their_trees(F):
    ground = F.ground
    for value in draws(ground, 6):
        data = ground.encode(value)
        copy = ground.decode(json.loads(json.dumps(data)))
        assert copy == value and hash(ground.encode(copy)) == hash(data)
        assert ground(ground.expression_of(value)).values == (value,)


def test_factors_are_monic_distinct_and_multiply_back(F):
    roots = F.gen, F.gen + 1
    split = reduce(polynomials.multiply, ([-root, F.one] for root in roots))
    factors = F.ground.factor(split)
    assert len(factors) == 2 and all([-root, F.one] in factors for root in roots)
    assert F.ground.factor(polynomials.multiply(*[[-F.gen, F.one]] * 2)) == [[-F.gen, F.one]]
    for step in F.steps:
        if step.step_degree == 2:
            assert F.ground.factor(step.polynomial_terms) == [step.polynomial_terms]


@pytest.mark.parametrize(("m", "n"), [(2, 3), (2, 2), (1, 1), (0, 2), (2, 0), (0, 0)])
def test_the_grounds_blocks_agree_with_plain_ones(F, m, n):
    ground = F.ground
    weights = [draws(ground, 2, seed) for seed in (7, 8)] + [[ground.zero_value] * 2]

    def results(block):
        A, B = (block(m, n, draws(ground, m * n, seed)) for seed in (1, 2))
        blocks = [A + B, A - B, -A, A @ B.transposed(), A.scaled(weights[0][0]), A.stacked([B, A])]
        blocks += [A.select(range(m)[::-1], [0] * n), *A.combine(weights, [A, B])]
        blocks += [(A @ B.transposed()).inverse(), (A @ A.transposed()).scaled(weights[2][0])]
        facts = A.support(), A.is_zero(), (A - A).is_zero(), A.equals(B), A.equals(-(-A))  # noqa: B002
        return facts, [C and (tuple(C.shape), C.values()) for C in blocks]

    assert results(ground.block) == results(lambda m, n, v: ValueBlock(ground, (m, n), v))
    assert ground.zero_block(m, n).values() == [ground.zero_value] * (m * n)
    identity = [ground.one_value if i == j else ground.zero_value for i in (0, 1) for j in (0, 1)]
    assert ground.identity_block(2).values() == identity


def test_each_entry_of_the_table_is_an_operation_and_auto_names_a_method_that_has_it(F):
    X = qx.Matrix.random(F, 2, seed=1)
    defined = [*vars(operations).values(), *vars(systems).values()]
    known = {each.name for each in defined if isinstance(each, Operation)}
    assert known >= set(BASIC_OPERATIONS)
    if tuning := F.ground.tuning():
        assert all(offers.keys() <= known for offers in tuning.METHODS.values())
        for name in BASIC_OPERATIONS:
            assert tuning.choose(name, *[X.raw] * (1 + (name == "matmul"))) in X.methods(name)


def test_a_high_power_of_a_matrix_that_stays_small(F):
    exponent = 3**60
    X = qx.Matrix([[1, F.gen], [0, 1]], F) if F.order else qx.Matrix([[1, 2], [0, 1]], F)
    assert X**exponent == qx.Matrix([[1, exponent * X[0, 1]], [0, 1]], F)
