"""Polynomials over a tower, as lists of elements with the lowest coefficient first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, TypeAlias

from quadext.expressions import tree
from quadext.expressions.printing import render
from quadext.fields.contracts import V
from quadext.fields.observer import unobserved

if TYPE_CHECKING:
    from quadext.fields.element import Element

    Polynomial: TypeAlias = list[Element[V]]
else:  # Elements are built on this module.
    Polynomial = list


def trim(f: Polynomial[V]) -> Polynomial[V]:
    """`f` without leading zeros. The zero polynomial is the empty list."""
    length = len(f)
    while length and not f[length - 1]:
        length -= 1
    return f[:length]


def monic(f: Polynomial[V]) -> Polynomial[V]:
    inverse = f[-1].inverse()
    return [c * inverse for c in f]


def add(f: Polynomial[V], g: Polynomial[V]) -> Polynomial[V]:
    return trim([a + b for a, b in zip_longest(f, g, fillvalue=0)])  # type: ignore[misc]


def multiply(f: Polynomial[V], g: Polynomial[V]) -> Polynomial[V]:
    if not f or not g:
        return []
    product = [f[0].field.zero] * (len(f) + len(g) - 1)
    right = [(j, b) for j, b in enumerate(g) if b]
    for i, a in enumerate(f):
        if a:
            for j, b in right:
                product[i + j] += a * b
    return product


def divide(f: Polynomial[V], g: Polynomial[V]) -> tuple[Polynomial[V], Polynomial[V]]:
    """The quotient and the remainder."""
    inverse, remainder, quotient = g[-1].inverse(), list(f), []
    for shift in range(len(f) - len(g), -1, -1):
        factor = remainder.pop() * inverse
        quotient.append(factor)
        if factor:
            for k, c in enumerate(g[:-1]):
                remainder[shift + k] -= factor * c
    return quotient[::-1], trim(remainder)


def gcd(f: Polynomial[V], g: Polynomial[V]) -> Polynomial[V]:
    f, g = trim(f), trim(g)
    while g:
        g = monic(g)
        f, g = g, divide(f, g)[1]
    return monic(f)


def derivative(f: Polynomial[V]) -> Polynomial[V]:
    return trim([k * c for k, c in enumerate(f)][1:])


@unobserved()
def inverse_modulo(f: Polynomial[V], modulus: Polynomial[V]) -> Polynomial[V]:
    previous, current = modulus, trim(f)
    previous_factor: Polynomial[V] = []
    factor = [modulus[-1].field.one]
    while len(current) > 1:
        quotient, remainder = divide(previous, current)
        previous, current = current, remainder
        negated = [-c for c in multiply(quotient, factor)]
        previous_factor, factor = factor, add(previous_factor, negated)
    return multiply(factor, [current[0].inverse()])


def resultant(f: Polynomial[V], g: Polynomial[V]) -> Element[V]:
    """For a monic `f`, the product of the values of `g` at its roots."""
    result, g = f[-1].field.one, trim(g)
    while len(g) > 1:
        remainder = divide(f, g)[1]
        sign = (-1) ** ((len(f) - 1) * (len(g) - 1))
        result *= sign * g[-1] ** (len(f) - len(remainder))
        f, g = g, remainder
    return result * g[0] ** (len(f) - 1) if g else result.field.zero


def power_sums(f: Polynomial[V]) -> list[Element[V]]:
    """For a monic `f` of degree d, the sums of its roots to the powers 0 to d − 1 (Newton)."""
    degree = len(f) - 1
    sums = [degree * f[-1]]
    for k in range(1, degree):
        sums.append(-sum((f[degree - j] * sums[k - j] for j in range(1, k)), k * f[degree - k]))
    return sums


def expression(
    f: Sequence[Element],
    letter: str,
    written: Callable[[Element], tree.Expr] = lambda c: c.expression(),
) -> tree.Expr:
    """The polynomial as a tree, leading term first."""
    variable = tree.Symbol(letter)
    terms = [tree.multiply([written(c), tree.power(variable, k)]) for k, c in enumerate(f) if c]
    return tree.add(reversed(terms))


def show(f: Sequence[Element], letter: str) -> str:
    return render(expression(f, letter), max_digits=60)
