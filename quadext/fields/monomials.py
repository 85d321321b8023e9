"""Elements as expression trees: ``1 + 2√6``, never a list of coordinates."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from flint import fmpq, fmpz

from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS, is_constant
from quadext.expressions.symbols import Letter
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Symbol

if TYPE_CHECKING:
    from quadext.fields.element import Element
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field

_HALF = fmpq(1, 2)


@cache
def _small_primes() -> fmpz:
    return fmpz.primorial_ui(1 << 15)  # type: ignore[arg-type]


def split_square(number: fmpz) -> tuple[fmpz, fmpz]:
    """`a` and `b` with ``number = a²b``, where no small prime divides `b` twice.

    It takes gcds only, so a large square factor can stay in `b`.
    """
    outside, inside, rest = fmpz(1), fmpz(1 if number > 0 else -1), abs(number)
    primes = rest.gcd(_small_primes())
    while primes != 1:
        rest //= primes
        twice = rest.gcd(primes)
        inside *= primes // twice
        outside *= twice
        rest //= twice
        square = twice
        while square != 1 and not rest % square**2:  # Or 2^1000000 would take 500,000 rounds.
            rest, outside, square = rest // square**2, outside * square, square**2
        primes = rest.gcd(twice)
    root, remainder = rest.sqrtrem()
    return (outside, inside * rest) if remainder else (outside * root, inside)


@lru_cache(maxsize=1024)
def generator_expression(step: Extension) -> Expr:
    """The generator's name, or else what it stands for."""
    if step.name is None:
        return step.meaning or step.ground.radical(step) or Symbol(step.letter)
    if step.name not in CONSTANTS or step.characteristic:
        return Symbol(step.name)
    is_unit = step.name in ("I", "i") and step.ground.radical(step) == tree.IMAGINARY_UNIT
    return Symbol(step.name, None if is_unit else Letter(step.name))


@lru_cache(maxsize=64)
def own_names(field: Field) -> frozenset[Symbol | Call]:
    """Its generators, unknowns and functions. With a modulus, even a plain I is only a name."""
    roots = [*map(generator_expression, field.steps), *field.ground.generators]
    return frozenset(
        node
        for node in tree.walk(roots, bound=False)
        if (isinstance(node, Call) and node.name != "CRootOf")
        or (isinstance(node, Symbol) and (field.characteristic or not is_constant(node)))
    )


def is_lettered(step: Extension) -> bool:
    """Whether the generator is printed as its letter."""
    shown = generator_expression(step)
    return isinstance(shown, Symbol) and shown.name == step.letter


def root_expression(radicand: Expr, index: int) -> Expr:
    """The principal root, with a root of a root written as one."""
    exponent = radicand.exponent if isinstance(radicand, Power) else None
    if isinstance(radicand, Power) and isinstance(exponent, Number) and 0 < exponent.value < 1:
        return Power(radicand.base, Number(exponent.value / index))
    return merge([Power(radicand, tree.number(1, index))])


def merge(factors: Iterable[Expr]) -> Expr:
    """The product, with powers of one base joined and square roots of rationals under one sign."""
    exponents: dict[Expr, fmpq] = {}
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            base, exponent = part, fmpq(1)
            if isinstance(part, Power) and isinstance(part.exponent, Number):
                base, exponent = part.base, part.exponent.value
            exponents[base] = exponents.get(base, fmpq(0)) + exponent
    coefficient, radicand = fmpq(1), fmpz(1)
    quarter_turns = int(exponents.get(tree.IMAGINARY_UNIT, fmpq(0)).floor())
    if quarter_turns:
        exponents[tree.IMAGINARY_UNIT] -= quarter_turns
    others = []
    for base, exponent in exponents.items():
        if isinstance(base, Number):
            whole = exponent.floor()
            coefficient *= base.value ** int(whole)
            exponent -= whole
            if exponent == _HALF:
                quarter_turns += base.value < 0
                coefficient /= base.value.q
                radicand *= abs(base.value.p) * base.value.q
                continue
        others.append(tree.power(base, exponent))
    outside, inside = split_square(radicand)
    sign = -1 if quarter_turns % 4 > 1 else 1
    return tree.multiply(
        [
            Number(sign * coefficient * outside),
            *([Power(tree.number(inside), tree.HALF)] if inside != 1 else []),
            *others,
            *([tree.IMAGINARY_UNIT] if quarter_turns % 2 else []),
        ]
    )


def exponents_of(field: Field, index: int) -> list[int]:
    """The power of each generator in the basis element `index`."""
    return [index // step.base.degree % step.step_degree for step in field.steps]


@lru_cache(maxsize=1 << 14)
def monomial(field: Field, index: int) -> Expr:
    pairs = list(zip(field.steps, exponents_of(field, index), strict=True))
    factors = [generator_expression(step) for step, exponent in pairs for _ in range(exponent)]
    if field.characteristic and any(step.name == tree.IMAGINARY_UNIT.name for step, _ in pairs):
        # A generator that is merely named I need not square to −1.
        return tree.multiply(tree.power(generator_expression(step), k) for step, k in pairs)
    return merge(factors)


def element_expression(a: Element) -> Expr:
    expression_of = a.field.ground.expression_of
    return tree.add(
        tree.multiply([expression_of(value), monomial(a.field, index)])
        if index
        else expression_of(value)
        for index, value in enumerate(a.values)
        if value
    )
