"""Block algorithms on a whole stack of matrices at once. Nothing here pivots."""

import math

import numpy as np

from quadext.algebraic.kernels.arrays import Floats
from quadext.algebraic.kernels.modular.rings import SplitRing


def _minus_product(ring: SplitRing, x: Floats, a: Floats, b: Floats, out: Floats | None) -> Floats:
    product = ring.product(a, b)
    return ring.reduce(np.subtract(x, product, out=product), out)


def invert(ring: SplitRing, x: Floats, out: Floats) -> Floats:
    """Write the inverse to `out` and give the determinant, or 0 if a leading minor is no unit."""
    size = x.shape[-1]
    if size <= ring.leaf_size:
        return ring.invert_leaf(x, out)
    h = size // 2
    A, B, C, D = x[..., :h, :h], x[..., :h, h:], x[..., h:, :h], x[..., h:, h:]
    first = invert(ring, A, inverse := out[..., :h, :h])
    W = ring.matmul(inverse, B)
    second = invert(ring, _minus_product(ring, D, C, W, None), schur := out[..., h:, h:])
    negated = -schur
    ring.reduce(ring.product(W, negated), out[..., :h, h:])
    ring.reduce(ring.product(negated, ring.matmul(C, inverse)), lower := out[..., h:, :h])
    _minus_product(ring, inverse, W, lower, inverse)
    return ring.scale(first, second)


def solve(ring: SplitRing, x: Floats) -> tuple[Floats, Floats]:
    """For ``[A | B]`` with `A` square: ``A⁻¹B``, and the determinant as `invert` gives it."""
    size = x.shape[-2]
    h = size if size <= ring.leaf_size else size // 2
    inverse = np.empty((*x.shape[:3], h, h))
    first = invert(ring, x[..., :h, :h], inverse)
    W = ring.matmul(inverse, x[..., :h, h:])
    if h == size:
        return W, first
    lower, second = solve(ring, _minus_product(ring, x[..., h:, h:], x[..., h:, :h], W, None))
    upper = _minus_product(ring, W[..., size - h :], W[..., : size - h], lower, None)
    return np.concatenate([upper, lower], axis=-2), ring.scale(first, second)


def satisfies(ring: SplitRing, x: Floats, solution: Floats) -> list[bool]:
    """For each prime and ``[A | B]``, whether A times the solution is B."""
    unknowns = solution.shape[-2]
    residual = _minus_product(ring, x[..., unknowns:], x[..., :unknowns], solution, None)
    return [not each.any() for each in residual]


def _power_traces(ring: SplitRing, x: Floats) -> Floats:
    """The traces of ``x, x², …, xⁿ`` as a row, in 2√n products: tr(ab) is a dot product."""
    size, lead = x.shape[-1], x.shape[:3]
    count = math.isqrt(size - 1) + 1
    small = np.empty((*lead, count, size, size))
    power = small[..., 0, :, :] = x
    for k in range(1, count):
        power = small[..., k, :, :] = ring.matmul(power, x)
    traces = [ring.reduce(np.trace(small, axis1=-2, axis2=-1))]
    flat = small.reshape(*lead, count, -1)
    large = power = np.ascontiguousarray(power.swapaxes(-1, -2))
    for done in range(count, size, count):
        traces.append(ring.matmul(flat, large.reshape(*lead, -1, 1))[..., 0])
        if done + count < size:
            large = ring.matmul(large, power)
    return np.concatenate(traces, axis=-1)[..., None, :size]


def characteristic_polynomial(ring: SplitRing, x: Floats) -> Floats:
    """Its coefficients as a column, the constant first, by Newton's identities."""
    size, traces = x.shape[-1], _power_traces(ring, x)
    divide = ring.moduli.inverses(np.tile(-np.arange(1.0, size + 1), (len(x), 1)))
    coefficients = np.zeros((*x.shape[:3], size + 1, 1))
    coefficients[:, 0, :, size] = 1
    for k in range(1, size + 1):
        total = ring.matmul(traces[..., :k], coefficients[..., size + 1 - k :, :])
        total *= divide[:, k - 1, None, None, None, None]
        coefficients[..., size - k, None, :] = ring.reduce(total)
    return coefficients
