"""Pulling a common denominator out of expressions, whether it is an integer or a polynomial."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from quadext.expressions import tree
from quadext.expressions.tree import Expr, Number, Power, Product, Sum


class _Term(NamedTuple):
    coefficient: fmpq
    above: list[Expr]
    below: dict[Expr, fmpq]
    """Each factor of the denominator that is not a number, with its positive exponent."""


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    return expr.terms if isinstance(expr, Sum) else (expr,)


def _split(term: Expr) -> _Term:
    coefficient, above, below = fmpq(1), [], {}
    for factor in term.factors if isinstance(term, Product) else (term,):
        if isinstance(factor, Number) and not factor.digits:
            coefficient *= factor.value
        elif (
            isinstance(factor, Power)
            and isinstance(factor.exponent, Number)
            and factor.exponent.value < 0
            and factor.base not in below
        ):
            below[factor.base] = -factor.exponent.value
        else:
            above.append(factor)
    return _Term(coefficient, above, below)


def _digits(number: fmpz) -> int:
    return 1 + max(abs(number).bit_length() - 1, 0) * 30103 // 100000


def length_of(expr: Expr) -> int:
    """About how many characters the expression takes."""
    if isinstance(expr, Number):
        p, q = expr.value.p, expr.value.q
        return _digits(p) + (0 if q == 1 else 1 + _digits(q))
    if isinstance(expr, Power):
        return 1 + length_of(expr.base)
    return sum(map(length_of, tree.children(expr))) or 1


def pull_denominator(cells: Sequence[Expr]) -> tuple[Expr, list[Expr]]:
    """A denominator, and each cell times it. It is 1 where no other would shorten the text.

    >>> denominator, cells = pull_denominator([tree.number(k, 6) for k in (1, 2, 3, 5)])
    >>> denominator.value, [cell.value for cell in cells]
    (6, [1, 2, 3, 5])
    """
    unchanged = tree.ONE, list(cells)
    split = [[_split(term) for term in terms_of(cell)] for cell in cells]
    fractions = [term for terms in split for term in terms if term.below or term.coefficient.q != 1]
    if len(fractions) < 2:
        return unchanged
    # Unrelated denominators have a vast common multiple. Give up before it is computed.
    most_bits = 2 * max(term.coefficient.q.bit_length() for term in fractions) + 32
    most_factors = 2 * max(len(term.below) for term in fractions) + 2
    number = fmpz(1)
    factors: dict[Expr, fmpq] = {}
    for term in fractions:
        number = number.lcm(term.coefficient.q)
        for base, exponent in term.below.items():
            factors[base] = max(exponent, factors.get(base, exponent))
        if number.bit_length() > most_bits or len(factors) > most_factors:
            return unchanged

    def cleared(term: _Term) -> Expr:
        missing = (tree.power(b, e - term.below.get(b, fmpq(0))) for b, e in factors.items())
        return tree.multiply([Number(term.coefficient * number), *term.above, *missing])

    denominator = cleared(_Term(fmpq(1), [], {}))
    pulled = [tree.add(map(cleared, terms)) for terms in split]
    saved = sum(map(length_of, cells)) - sum(map(length_of, pulled))
    return (denominator, pulled) if saved >= length_of(denominator) + 2 else unchanged
