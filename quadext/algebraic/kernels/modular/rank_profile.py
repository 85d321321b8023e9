"""Where the pivots of a matrix probably are, from one image modulo a prime."""

from collections.abc import Iterator

import numpy as np

from quadext.algebraic.kernels.arrays import Floats
from quadext.algebraic.kernels.integral import Cleared
from quadext.algebraic.kernels.modular.float_residues import LONGEST_SUM, Limbs, Moduli
from quadext.algebraic.kernels.modular.primes import supply_of


def profiles(X: Cleared) -> Iterator[tuple[list[int], list[int]]]:
    """For one prime after another, rows and columns on which no leading minor is zero.

    That much is proved, since a minor that is not zero modulo a prime is not zero. Whether
    there are more pivots, or earlier ones, is left to the caller.
    """
    (degree, rows, columns), coordinates = X.integers.shape, Limbs(X.integers)
    for p, basis in supply_of(X.order).homomorphisms():
        moduli = Moduli([p])
        weights = moduli.reduce(np.array([[basis]], dtype=np.float64))
        image = moduli.matmul(weights, coordinates.residues(moduli).reshape(1, degree, -1))
        yield _pivots(image.reshape(rows, columns), p)


def _pivots(x: Floats, p: int) -> tuple[list[int], list[int]]:
    """Elimination one column at a time, so that each step is a product with a vector."""
    moduli, (height, width) = Moduli([p]), x.shape
    lower, upper = np.zeros((min(x.shape), height)), np.zeros((min(x.shape), width))

    def residual(line: Floats, weights: Floats, others: Floats) -> Floats:
        if len(weights) > LONGEST_SUM:
            return moduli.reduce(line - moduli.product(weights[None], others)).ravel()
        return moduli.reduce(line - weights @ others)

    rows: list[int] = []
    columns: list[int] = []
    for j in range(width):
        rank = len(rows)
        column = residual(x[:, j], upper[:rank, j], lower[:rank])
        if len(nonzero := column.nonzero()[0]):
            i = int(nonzero[0])
            upper[rank] = residual(x[i], lower[:rank, i], upper[:rank])
            moduli.reduce(column * pow(int(column[i]), -1, p), lower[rank])
            rows.append(i)
            columns.append(j)
            if rank + 1 == height:
                break
    return rows, columns
