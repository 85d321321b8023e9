"""What the tests of the modular method share."""

import math
from itertools import islice

from quadext.algebraic.kernels.modular import primes
from quadext.algebraic.kernels.orders import order_of


def split_primes(F, count):
    """The first ones that the method computes with."""
    supply = primes.supply_of(order_of(F))
    supply.batch(0, math.inf, count)
    return [each.prime for each in supply.found[:count]]


def unlucky(F, count):
    """A multiple of the first primes that it computes with, and of those that it guesses with."""
    guessing = islice(primes.supply_of(order_of(F)).homomorphisms(), min(count, 3))
    return math.prod({*split_primes(F, count), *(p for p, _ in guessing)})
