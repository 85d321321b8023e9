"""Finite fields that reach every kernel, and matrices that reach every branch of elimination."""

import random
from contextlib import suppress
from functools import cache

import quadext as qx
from quadext.finite.kernels import presentation

GOLDILOCKS = 2**64 - 2**32 + 1

# On either side of each change of kernel, of storage, and of the number of words.
BINARY = [[], [2], [3], [7], [8], [2, 2, 2], [9], [3, 4], [16], [17], [32], [33], [2, 32], [64]]
BINARY += [[65], [127], [2, 64], [128], [129], [192], [3, 67]]
PRIMES = [3, 251, 257, 4093, 4099, 65537, 2**31 - 2**27 + 1, 2**31 - 1, 2**31 + 11, GOLDILOCKS]
PRIMES += [2**64 - 59, 2**64 + 13, 2**128 - 159, 2**130 - 5, 2**256 - 189, 2**384 - 317, 2**521 - 1]
TOWERS = [(3, [8]), (3, [2, 3]), (5, [7]), (251, [2, 2]), (3329, [5]), (4099, [3, 2]), (3, [33])]
TOWERS += [(2**31 - 1, [2, 2, 2]), (2**31 - 19, [3]), (GOLDILOCKS, [2]), (2**64 - 59, [3])]
TOWERS += [(2**127 - 1, [2, 2]), (2**255 - 19, [3]), (2**384 - 317, [2]), (2**130 - 5, [2])]
TOWERS += [(2**521 - 1, [2]), (2**300 - 153, [2]), (13, [2, 5]), (37, [4]), (127, [2])]
FIELDS = [(2, steps) for steps in BINARY] + [(p, []) for p in PRIMES] + TOWERS
FIELDS = [(p, tuple(steps)) for p, steps in FIELDS]

ONE_OF_EACH = [(2, ()), (2, (2, 2, 2)), (2, (9,)), (2, (17,)), (2, (65,)), (2, (129,)), (3, (2, 3))]
ONE_OF_EACH += [(251, (2, 2)), (4093, ()), (2**31 - 1, ()), (2**31 - 19, (3,)), (GOLDILOCKS, (2,))]
ONE_OF_EACH += [(2**64 - 59, ()), (2**130 - 5, ()), (2**384 - 317, (2,)), (2**521 - 1, ())]
assert set(ONE_OF_EACH) <= set(FIELDS)


def label(field):
    return f"{field[0]:.10g}{list(field[1])}"


@cache
def random_tower(prime, steps):
    """With dense polynomials, so that no coefficient hides a fault."""
    field, draw = qx.GF(prime), random.Random(prime + sum(steps))
    for degree in steps:
        while True:
            with suppress(qx.NotAFieldError):
                field = field.extend([1, *(field.random(draw) for _ in range(degree))])
                break
    return field


def described(field):
    return presentation(field.arithmetic.flat, field.arithmetic.steps)


def side(F):
    """Past two narrow panels, and no more than the twins do in a moment."""
    size = F.arithmetic.layout.size
    return (
        150 if F.order == 2 else 70 if size <= 2 else 37 if size <= 8 else 19 if size <= 32 else 11
    )


def troubles(F, rows, columns):
    """Dense; of low rank with gaps; with far-flung pivots; with no pivot in its place; zero."""
    draw = random.Random(rows * columns)
    dense = qx.Matrix.random(F, rows, columns, seed=draw)
    yield dense
    rank = min(rows, columns) // 2 + 1
    low = qx.Matrix.random(F, rows, rank, seed=draw) @ dense[:rank, :]
    yield low[:, sorted(draw.choices(range(columns), k=columns))]
    yield dense[:, [j - j % 7 for j in range(columns)]]
    grid = [[0] * columns for _ in range(rows)]
    for i, j in enumerate(draw.sample(range(max(rows, columns)), rows)):
        grid[i][draw.randrange(j % columns, columns)] = int(F.random(draw))
        grid[i][j % columns] = int(F.random(draw)) or 1
    yield qx.Matrix.from_ints(F, grid)
    yield qx.Matrix.zeros(F, rows, columns)
