"""The binding refuses what does not fit. The sanitizers watch what it reads on the way."""

import random
from contextlib import suppress

import numpy as np
import pytest
from flint import fmpq, fmpz

import quadext as qx
from quadext.algebraic.element import NumberElement
from quadext.algebraic.kernels.orders import order_of
from quadext.finite.element import FiniteElement
from quadext.native.twins import pack
from quadext.native.twins.finite.contract import FiniteField
from tests.native.finite_inputs import described
from tests.native.inputs import FIELDS, matrix, primes, skewed, splitting

REFUSALS = TypeError, ValueError, IndexError, OverflowError, MemoryError
GAUSSIAN = qx.MultiquadraticField(-1)
SPLIT, UNSPLIT, A = splitting(GAUSSIAN, 3), splitting(FIELDS["half split"](), 2), matrix(2, 3, 3)
SIX, BLOCK = (
    pack([5, 0, -(2**70), 9, 2**200, 1]),
    (pack([1, 2, 3, 2**70]), fmpz(6**50), (2, 2), None),
)
RESIDUES = np.ones((3, 2, 5), np.int32)
ELEMENT = fmpq(1, 2), fmpq(3)

CALLS = {
    "pack": ([1, 2],),
    "unpack": (SIX,),
    "pack_fractions": (ELEMENT,),
    "fractions": (BLOCK,),
    "entries": ((BLOCK, BLOCK), NumberElement, GAUSSIAN),
    "floats": ([SIX, SIX],),
    "longest": (SIX,),
    "take": (SIX, [0, 3], [0, 2]),
    "concatenate": ([SIX, SIX],),
    "multiply": (SIX, pack([2, 3]), 3),
    "divide": (SIX, pack([1, -1]), 1),
    "centre": (SIX, 2**65),
    "gcds": ([SIX], pack([0, 6]), 3),
    "combine": (SIX, [SIX, SIX, SIX]),
    "product_images": (SPLIT, A, A),
    "inverse_images": (UNSPLIT, matrix(14, 2, 2), True),
    "solution_images": (SPLIT, matrix(2, 3, 4), 2, True),
    "characteristic_images": (SPLIT, A, pack([1, 2, 3])),
    "pivots": (A, int(primes(1)[0]), [1, 5]),
    "remainders": ([RESIDUES], primes(3), 1),
    "lift": (primes(2), matrix(1, 3, 4), 3, 2),
    "Tower": (order_of(GAUSSIAN)._steps, (1, 1)),
    "Tower.multiply": (ELEMENT, ELEMENT),
    "Tower.invert": (ELEMENT,),
    "Tower.matmul": ((BLOCK, BLOCK), (BLOCK, BLOCK)),
    **{f"Tower.{name}": ((BLOCK, BLOCK),) for name in ("inv", "adjugate", "det", "charpoly")},
    "Tower.tables": (SIX,),
    "Tower.cofactor": ([fmpz(3), fmpz(4)],),
    "finite_field": described(qx.named_field("qm31")),
}
FINITE_FIELDS = {
    order: qx.GF(order) for order in [2, 2**5, 2**12, 2**20, 2**130, 9, 65537, (2**89 - 1) ** 2]
}


def finite_calls(F):
    one, M = F.arithmetic.layout.entry_of(1), qx.Matrix.random(F, 3, seed=1).raw.data
    return {
        **dict.fromkeys(["add", "subtract"], (M, M)),
        **dict.fromkeys(
            ["inverse", "inverse_and_determinant", "determinant", "characteristic"], (M, 3)
        ),
        **dict.fromkeys(["rank", "echelon", "transpose"], (M, 3, 3)),
        **dict.fromkeys(["product", "solution"], (M, 3, 3, M, 3)),
        "negate": (M,),
        "multiply": (one, M),
        "invert": (one,),
        "frobenius": (one, 1),
        "power": (one, b"\x05"),
        "singular_minor": (M, 3, 3, 2),
        "take": (M, 3, 3, [0, 2], range(3)),
        "beside": ([M, M], 3, [3, 3]),
        "entries": (M, 3, 3, FiniteElement, F),
    }


def kernel(core, name):
    owner = core.Tower(*CALLS["Tower"]) if "." in name else core
    return getattr(owner, name.split(".")[-1])


def spoiled(value):
    """The value with one part of it replaced by something near it, or by something absurd."""
    yield from (None, "text", 0.5, -1, 0, 2**40, 2**64, (), b"", object, int)
    if isinstance(value, bytes):
        yield from (value[:-8], value[:-1], value + bytes(8), pack([]), pack([0]), bytearray(value))
    elif isinstance(value, np.ndarray):
        yield from (
            value[1:],
            value[..., :0],
            value[None],
            value[::-1],
            value.astype(np.int64),
            0 * value,
        )
    elif isinstance(value, int):
        yield from (value + 1, value - 1)
    elif isinstance(value, tuple | list):
        yield from (tuple(value[:-1]), (*value, value[-1]))
        for k, part in enumerate(value[:4]):
            yield from ((*value[:k], other, *value[k + 1 :]) for other in spoiled(part))


def test_every_kernel_is_tried(core):
    methods = {f"Tower.{name}" for name in vars(core.Tower) if name[0] != "_"}
    assert methods | {name for name, value in vars(core).items() if callable(value)} == CALLS.keys()


@pytest.mark.parametrize("name", CALLS)
def test_spoiled_arguments(core, name):
    arguments, refused = CALLS[name], 0
    kernel(core, name)(*arguments)
    for k, argument in enumerate(arguments):
        for other in spoiled(argument):
            if (name, k, type(other)) == ("lift", 3, int) and other > 9:
                continue  # So many steps are no fault, and would only fill the memory.
            try:
                kernel(core, name)(*arguments[:k], other, *arguments[k + 1 :])
            except REFUSALS:
                refused += 1
    assert refused >= 8


@pytest.mark.parametrize("order", FINITE_FIELDS)
def test_spoiled_arguments_over_a_finite_field(core, order):
    F = FINITE_FIELDS[order]
    k, calls = core.finite_field(*described(F)), finite_calls(F)
    assert calls.keys() == {name for name in dir(k) if name[0] != "_"}
    assert calls.keys() == {name for name in vars(FiniteField) if name[0] != "_"}
    for name, arguments in calls.items():
        getattr(k, name)(*arguments)
        refused = 0
        for place, argument in enumerate(arguments):
            for other in spoiled(argument):
                try:
                    getattr(k, name)(*arguments[:place], other, *arguments[place + 1 :])
                except REFUSALS:
                    refused += 1
        assert refused >= 8, name


@pytest.mark.parametrize("order", FINITE_FIELDS)
def test_bytes_that_are_no_entries_give_nonsense_and_no_fault(core, order):
    """They are not reduced, or fill the padding. The field's own tables may be nonsense too."""
    F, draw = FINITE_FIELDS[order], random.Random(1)
    prime, steps, *tables = described(F)
    layout = F.arithmetic.layout
    for given in tables, [draw.randbytes(len(table)) for table in tables]:
        k = core.finite_field(prime, steps, *given)
        for n in 3, 35, 70 if layout.size <= 8 else 9:
            M = draw.randbytes(n * layout.row_bytes(n))
            assert len(k.product(M, n, n, M, n)) == len(k.echelon(M, n, n)[0]) == len(M)
            assert len(k.transpose(M, n, n)) == len(k.beside([M], n, [n])) == len(M)
            k.inverse_and_determinant(M, n), k.solution(M, n, n, M, n), k.singular_minor(M, n, n, 2)
            with suppress(ValueError):
                k.characteristic(M, n)


def test_damaged_limbs(core):
    draw, refused = random.Random(1), 0
    for seed in range(1500):
        words = np.frombuffer(pack(skewed(6, seed)), np.uint64).copy()
        place = draw.randrange(len(words))
        words[place] = draw.choice([0, 1, 2**64 - 1, 2**33, draw.randrange(2 * len(words) + 4)])
        damaged = words.tobytes()
        block = damaged, fmpz(6**50), (2, 3), None
        for name, *arguments in [
            ("longest", damaged),
            ("floats", [damaged]),
            ("fractions", block),
            ("concatenate", [damaged]),
            ("multiply", damaged, damaged, 1),
            ("gcds", [damaged], damaged, 1),
            ("combine", damaged, [damaged] * 3),
            ("product_images", SPLIT, ([damaged] * 2, 2, 3), A),
        ]:
            with suppress(ValueError):
                getattr(core, name)(*arguments)
        try:
            core.unpack(damaged)
        except ValueError:
            refused += 1
    assert refused > 200


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("take", (SIX, [5], [1]), "past the end"),
        ("divide", (SIX, pack([0]), 1), "divisor is zero"),
        ("multiply", (SIX, pack([]), 1), "nothing to repeat"),
        ("combine", (SIX, [SIX, pack([1])]), "differ in length"),
        ("fractions", ((SIX, 0, (2, 3), None),), "must be positive"),
        ("fractions", ((SIX, 1, (2, 2), None),), "shape"),
        ("entries", ((BLOCK,), dict, GAUSSIAN), "plain class"),
        ("inverse_images", (SPLIT, matrix(2, 2, 3), True), "square"),
        ("inverse_images", (SPLIT, matrix(3, 2, 2), True), "number of coordinates"),
        ("inverse_images", (SPLIT._replace(degrees=(3,)), A, True), "tables"),
        ("inverse_images", (SPLIT._replace(primes=SPLIT.primes + 2**24), A, True), "2\\^24"),
        ("remainders", ([RESIDUES[:, :, ::2]], primes(3), 1), "contiguous"),
        ("remainders", ([RESIDUES.astype(float)], primes(3), 1), "int32"),
        ("remainders", ([RESIDUES], primes(1).repeat(3), 1), "distinct"),
        ("remainders", ([RESIDUES], primes(2), 1), "for each"),
        ("lift", (primes(1), ([pack([2**28, 1])], 1, 2), 1, 1), "too long"),
        ("lift", (primes(1), ([pack([1, 2**51])], 1, 2), 1, 1), "too long"),
        ("Tower", ([(2, [(0, 2, 1)])], (1, 1)), "outside"),
        ("Tower.cofactor", ([0, 0],), "Zero"),
        ("finite_field", (bytes([4]) + bytes(7), [], b"", b"", b""), "odd"),
        ("finite_field", (b"\xff" * 136, [], b"", b"", b""), "16 whole words"),
        ("finite_field", (bytes([3]) + bytes(7), [129], b"", b"", b""), "degree"),
        ("finite_field", (bytes([3]) + bytes(7), [2], bytes(2), bytes(3), bytes(4)), "fit"),
    ],
)
def test_a_refusal_names_its_cause(core, name, arguments, cause):
    with pytest.raises(REFUSALS, match=cause):
        kernel(core, name)(*arguments)
