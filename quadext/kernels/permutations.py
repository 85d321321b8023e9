"""The sign of a reordering."""

from collections.abc import Sequence


def permutation_sign(order: Sequence[int]) -> int:
    """1 or −1, for a permutation of ``range(len(order))``."""
    order, sign = list(order), 1
    for place in range(len(order)):
        while (home := order[place]) != place:
            order[place], order[home], sign = order[home], home, -sign
    return sign
