"""Discrete logarithms: Pohlig and Hellman's reduction to primes, then baby and giant steps."""

import math
from collections.abc import Callable

from quadext import limits
from quadext.errors import ArgumentError, DivisionByZeroError, LimitError
from quadext.fields.element import Element
from quadext.fields.field import Scalar
from quadext.fields.observer import unobserved
from quadext.fields.subfields import common_field
from quadext.finite.arithmetic import arithmetic_of
from quadext.finite.multiplicative_group import primitive_element, small_factors


@unobserved()
def logarithm(a: Element, base: Scalar | None) -> int:
    if base is not None:
        base = base if isinstance(base, Element) else a.field(base)
        field = common_field(a.field, base.field)
        a, base = field(a), field(base)
    if not a or (base is not None and not base):
        raise DivisionByZeroError("Zero has no logarithm, and is the base of none.")
    if base is None:
        _smooth_order(a.field.one, is_whole_group=True)
        base = primitive_element(a.field)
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


def _smooth_order(base: Element, is_whole_group: bool = False) -> dict[int, int]:
    """The factors of the order of `base`, or of that of the group. Only they have to be small."""
    field = base.field if is_whole_group else base.narrowed().field
    units, base = arithmetic_of(field).order - 1, field(base)
    for is_thorough in False, True:
        exponents = small_factors(field.characteristic, field.degree, is_thorough)
        order = math.prod(prime**count for prime, count in exponents.items())
        if order == units or (not is_whole_group and base**order == 1):
            break
    else:
        what = f"the group of {field}" if is_whole_group else "the base"
        raise LimitError(
            f"The order of {what} is not smooth: it has a large factor, which puts logarithms out "
            f"of reach. They need every prime of it within {limits.logarithm_bits} bits "
            "(quadext.limits.logarithm_bits). A base of smooth order will do."
        )
    needed = dict(exponents)
    for prime in () if is_whole_group else exponents:
        rest, needed[prime] = base ** (order // prime ** exponents[prime]), 0
        while rest != 1:
            rest, needed[prime] = rest**prime, needed[prime] + 1
    needed = {prime: count for prime, count in needed.items() if count}
    largest = max(needed, default=1).bit_length()
    limits.check("logarithm_bits", largest, "The size in bits of the largest prime of the order")
    return needed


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
