"""Which rows or columns hold a pivot, which do not, and the sign of their reordering."""

from collections.abc import Iterable, Sequence

from flint import fmpq_mat, fmpz_mat, fmpz_mod_mat, nmod_mat


def pivot_columns(reduced: fmpz_mat | fmpq_mat | nmod_mat | fmpz_mod_mat, rank: int) -> list[int]:
    """Of a FLINT matrix in echelon form."""
    columns: list[int] = []
    for j in range(reduced.ncols()):
        if len(columns) < rank and reduced[len(columns), j]:
            columns.append(j)
    return columns


def complement(length: int, taken: Iterable[int]) -> list[int]:
    """The indices below `length` that are not taken, in order."""
    return sorted(set(range(length)).difference(taken))


def permutation_sign(order: Sequence[int]) -> int:
    """1 or −1, for a permutation of ``range(len(order))``."""
    order, sign = list(order), 1
    for place in range(len(order)):
        while (home := order[place]) != place:
            order[place], order[home], sign = order[home], home, -sign
    return sign
