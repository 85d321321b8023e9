"""Discrete logarithms: Pohlig and Hellman's reduction to primes, then baby and giant steps."""

import math
from collections.abc import Callable

from quadext.errors import ArgumentError, DivisionByZeroError
from quadext.fields.element import Element
from quadext.fields.field import Scalar
from quadext.fields.observer import unobserved
from quadext.fields.subfields import common_field
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.multiplicative_group import first_non_residue, order_primes


@unobserved()
def logarithm(a: Element, base: Scalar | None) -> int:
    if base is not None:
        base = base if isinstance(base, Element) else a.field(base)
        field = common_field(a.field, base.field)
        a, base = field(a), field(base)
    if not a or (base is not None and not base):
        raise DivisionByZeroError("Zero has no logarithm, and is the base of none.")
    if base is None:
        base = first_non_residue(a.field, order_primes(a.field, lambda _: True))
    exponents = _smooth_order(base)
    order = math.prod(prime**count for prime, count in exponents.items())
    if a**order != 1:
        raise ArgumentError(f"{a!r} is not a power of {base!r}, whose order is {order}.")
    found = 0
    for prime, count in exponents.items():
        rest = order // prime**count
        own = _in_prime_power(a**rest, base**rest, prime, count)
        found += own * rest * pow(rest, -1, prime**count)
    return found % order


def _smooth_order(base: Element) -> dict[int, int]:
    """The primes of the order of `base`, with their exponents."""
    base = base.narrowed()
    units = arithmetic_of(base.field).order - 1

    def share(number: int) -> Element:
        """The power of `base` whose order keeps only the primes of this number."""
        return base ** (units // math.gcd(units, pow(number, units.bit_length(), units)))

    exponents = dict.fromkeys(order_primes(base.field, lambda number: share(number) != 1), 0)
    for prime in exponents:
        rest = share(prime)
        while rest != 1:
            rest, exponents[prime] = rest**prime, exponents[prime] + 1
    return exponents


def _in_prime_power(a: Element, base: Element, prime: int, count: int) -> int:
    """`base` has order ``prime^count``. Half of the digits give the other half."""
    digit = _in_prime(base**prime ** (count - 1), prime)

    def digits(a: Element, base: Element, count: int) -> int:
        if count == 1:
            return digit(a)
        low, high = count // 2, count - count // 2
        first = digits(a**prime**high, base**prime**high, low)
        return int(first + prime**low * digits(a / base**first, base**prime**low, high))

    return digits(a, base, count)


def _in_prime(base: Element, prime: int) -> Callable[[Element], int]:
    """The logarithm in the group of this prime order that `base` generates."""
    k, steps = arithmetic_of(base.field), math.isqrt(prime - 1) + 1
    table, power = {}, base.field.one.raw
    for exponent in range(steps):
        table[k.entry(power)], power = exponent, k.multiply(power, base.raw)
    stride = k.invert(power)

    def find(a: Element) -> int:
        raw, strides = a.raw, 0
        while (exponent := table.get(k.entry(raw))) is None:
            raw, strides = k.multiply(raw, stride), strides + 1
        return strides * steps + exponent

    return find
