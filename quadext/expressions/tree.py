"""Expression nodes. Text and SymPy are read into them, and elements are printed from them.

There is no node for a difference, a quotient or a root: ``a - b`` is ``a + (-1)·b``, ``a / b`` is
``a·b^-1`` and ``√a`` is ``a^(1/2)``, on the principal branch.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq, fmpz


@dataclass(frozen=True, slots=True)
class Number:
    """A rational. `digits` marks a hexadecimal integer, which a finite field reads as digits."""

    value: fmpq
    digits: bool = False


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name. `source` is the SymPy symbol that it stands for, if it came from one.

    Without a source, ``I``, ``i``, ``pi``, ``E`` and ``GoldenRatio`` are the usual constants,
    unless the field has a generator of that name.
    """

    name: str
    source: Hashable = None


class Constant(Symbol):
    """A constant that was not typed, such as SymPy's own `I`. No generator's name takes it over."""

    __slots__ = ()
    __hash__ = Symbol.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol) and other.source is None and other.name == self.name

    def __reduce__(self) -> tuple[object, ...]:
        return Symbol, (self.name,)


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[Expr, ...]


@dataclass(frozen=True, slots=True)
class Power:
    base: Expr
    exponent: Expr


@dataclass(frozen=True, slots=True)
class Call:
    """A function under its SymPy name, as in ``cos(pi/7)`` or ``CRootOf(x^3 - x - 1, 0)``.

    `source` is the SymPy function, if the call came from one.
    """

    name: str
    arguments: tuple[Expr, ...]
    source: Hashable = None


Expr: TypeAlias = Number | Symbol | Sum | Product | Power | Call

IMAGINARY_UNIT = Symbol("I")
PI = Symbol("pi")


def number(numerator: int | fmpz, denominator: int | fmpz = 1) -> Number:
    return Number(fmpq(numerator, denominator))


ZERO, ONE, MINUS_ONE, HALF = number(0), number(1), number(-1), number(1, 2)


def add(terms: Iterable[Expr]) -> Expr:
    """The sum, flattened and without its zeros."""
    kept = [t for term in terms for t in (term.terms if isinstance(term, Sum) else (term,))]
    kept = [term for term in kept if term != ZERO]
    return Sum(tuple(kept)) if len(kept) > 1 else kept[0] if kept else ZERO


def multiply(factors: Iterable[Expr]) -> Expr:
    """The product, flattened, with its numbers gathered in front."""
    coefficient = fmpq(1)
    kept: list[Expr] = []
    for factor in factors:
        for part in factor.factors if isinstance(factor, Product) else (factor,):
            if isinstance(part, Number) and not part.digits:
                coefficient *= part.value
            else:
                kept.append(part)
    if not coefficient or not kept:
        return Number(coefficient)
    if coefficient != 1:
        kept.insert(0, Number(coefficient))
    return Product(tuple(kept)) if len(kept) > 1 else kept[0]


def power(base: Expr, exponent: int | fmpq) -> Expr:
    """`base` to a rational power. An integer power of a root joins the root's exponent."""
    if exponent == 0:
        return ONE
    if exponent == 1:
        return base
    exponent = fmpq(exponent)
    if exponent.q == 1 and isinstance(base, Power) and isinstance(base.exponent, Number):
        return power(base.base, base.exponent.value * exponent)
    return Power(base, Number(exponent))


def children(node: Expr) -> tuple[Expr, ...]:
    if isinstance(node, Sum):
        return node.terms
    if isinstance(node, Product):
        return node.factors
    if isinstance(node, Power):
        return node.base, node.exponent
    return node.arguments if isinstance(node, Call) else ()


def binds_letter(node: Expr) -> bool:
    """The x of ``CRootOf(x^3 - 2, 0)`` has nothing to do with any x outside it."""
    return isinstance(node, Call) and node.name == "CRootOf"


def walk(roots: Iterable[Expr], *, bound: bool = True) -> Iterator[Expr]:
    """Every node under `roots`, parents first. A node that is shared comes once.

    Unless `bound`, what stands inside a ``CRootOf`` is left out.
    """
    seen: set[int] = set()
    pending = list(roots)[::-1]
    while pending:
        node = pending.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            if bound or not binds_letter(node):
                pending.extend(reversed(children(node)))


def rewriter(change: Callable[[Expr], Expr]) -> Callable[[Expr], Expr]:
    """Applies `change` to each node outside a ``CRootOf``, children first. Sharing is kept."""
    done: dict[int, tuple[Expr, Expr]] = {}

    def visit(node: Expr) -> Expr:
        if isinstance(node, Number) or binds_letter(node):
            return node
        if id(node) not in done:
            old = children(node)
            new = tuple(map(visit, old))
            if isinstance(node, Symbol) or all(a is b for a, b in zip(old, new, strict=True)):
                rebuilt: Expr = node
            elif isinstance(node, Call):
                rebuilt = Call(node.name, new, node.source)
            else:
                rebuilt = Power(*new) if isinstance(node, Power) else type(node)(new)
            done[id(node)] = node, change(rebuilt)
        return done[id(node)][1]

    return visit
