"""The tuned methods over function fields, and when each is the fastest."""

from collections.abc import Callable
from functools import partial

from quadext.fields.contracts import Offers
from quadext.fields.raw_matrix import RawMatrix
from quadext.symbolic import rings
from quadext.symbolic.flat_rings import FlatRing
from quadext.symbolic.kernels import minors, operations
from quadext.symbolic.kernels.bareiss import Grid, by_elimination
from quadext.symbolic.rings import Poly

_MOST_MINORS = 120_000
"""The products in the expansion of a dense determinant of order 14."""


def _by_fastest(ring: FlatRing, grid: Grid, sides: Grid) -> tuple[Grid, Poly]:
    size, entries = len(grid), [f for row in grid for f in row if not f.is_constant()]
    letters = len(rings.used_variables(entries))
    # Berkowitz takes about n⁴/4 products. With many letters its intermediate results are far
    # longer than minors, which repeat no entry.
    most = _MOST_MINORS if letters > size else size**4 // 3 + size
    if minors.count_products(grid, min(most, _MOST_MINORS)) <= min(most, _MOST_MINORS):
        return minors.by_expansion(ring, grid, sides)
    # Bareiss takes n³ products of two minors, which is cheaper while minors stay short.
    if letters <= 2 or len(entries) <= 2 * size:
        return by_elimination(ring, grid, sides)
    return minors.by_berkowitz(ring, grid, sides)


_ON_A_SOLVER: Offers = {
    "det": operations.det,
    "inv": operations.inv,
    "inv_den": operations.inv_den,
    "rref": operations.rref_by_cramer,
}


def _by(solver: operations.Solver, **others: Callable[..., object]) -> Offers:
    return {name: partial(function, solver) for name, function in _ON_A_SOLVER.items()} | others


METHODS: dict[str, Offers] = {
    "fraction_free": _by(
        _by_fastest,
        matmul=operations.matmul,
        rank=partial(operations.rank, _by_fastest),
        charpoly=operations.charpoly,
    ),
    "bareiss": _by(by_elimination, rref=operations.rref),
    "minors": _by(minors.by_expansion),
    "berkowitz": _by(minors.by_berkowitz, charpoly=operations.charpoly),
}


def choose(operation: str, *matrices: RawMatrix) -> str:
    return "fraction_free"
