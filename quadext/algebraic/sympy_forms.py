"""Elements and trees as SymPy expressions, in the form that SymPy itself would give them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cmp_to_key, lru_cache
from typing import Any

import sympy
from flint import fmpq

from quadext.algebraic import balls
from quadext.algebraic.ground import QQ, is_principal_root
from quadext.algebraic.indexed_roots import as_indexed_root
from quadext.expressions.sympy_settings import evaluating
from quadext.expressions.tree import Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.block import Coordinates
from quadext.fields.element import Element
from quadext.fields.extension import Extension, extension
from quadext.fields.field import Field
from quadext.fields.monomials import exponents_of
from quadext.fields.observer import unobserved
from quadext.fields.subfields import FieldMap

_CONSTANTS = {
    "I": sympy.I,
    "i": sympy.I,
    "pi": sympy.pi,
    "E": sympy.E,
    "GoldenRatio": sympy.GoldenRatio,
}
_CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)


def rational(value: fmpq) -> Any:
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))


def from_tree(node: Expr, names: frozenset[str] = frozenset()) -> Any:
    """`names` are those that stand for generators, even if a constant has one of them."""
    if isinstance(node, Number):
        return rational(node.value)
    if isinstance(node, Symbol):
        if node.source is not None:
            return node.source
        if node.name in _CONSTANTS and node.name not in names:
            return _CONSTANTS[node.name]
        return sympy.Symbol(node.name)
    if isinstance(node, Sum):
        return sympy.Add(*(from_tree(term, names) for term in node.terms))
    if isinstance(node, Product):
        return sympy.Mul(*(from_tree(factor, names) for factor in node.factors))
    if isinstance(node, Power):
        return sympy.Pow(from_tree(node.base, names), from_tree(node.exponent, names))
    function: Any = node.source or _function_named(node.name)
    return _safe_in_powers(function(*(from_tree(argument, names) for argument in node.arguments)))


def _safe_in_powers(value: Any) -> Any:
    """SymPy takes an even power of ``sign(z)`` for 1 once z is not zero, even if z is complex."""
    if not isinstance(value, sympy.sign) or value.args[0].is_zero is not False:
        return value
    z = value.args[0]
    size = min(sympy.Abs(z), sympy.Abs(z, evaluate=False), key=sympy.count_ops)
    return value if z.is_extended_real else z / size


def power(base: Any, exponent: Any) -> Any:
    """``base**exponent``, with ``|w|² = −w²`` for an imaginary w, which SymPy leaves undone."""

    def is_square(part: Any) -> bool:
        is_size = part.is_Pow and isinstance(part.base, sympy.Abs)
        return bool(is_size and part.exp.is_even and part.base.args[0].is_imaginary)

    factors = sympy.Mul.make_args(base**exponent)
    return sympy.Mul(
        *((-(f.base.args[0] ** 2)) ** (f.exp // 2) if is_square(f) else f for f in factors)
    )


def _function_named(name: str) -> Any:
    known = vars(sympy if name in ("CRootOf", "Derivative") else sympy.functions).get(name)
    return known if isinstance(known, type) else sympy.Function(name)


@unobserved()
@evaluating()
def expressions(field: Field, entries: Sequence[Coordinates]) -> list[Any]:
    """The SymPy expression for each of these elements of `field`."""
    if field.ground.generators:
        from quadext.symbolic import sympy_forms

        return sympy_forms.expressions(field, entries)
    if field.ground != QQ:
        names = frozenset(step.letter for step in field.steps)
        return [from_tree(field.element(values).expression(), names) for values in entries]
    if to_radicals := radical_form(field):
        field, entries = to_radicals.target, [to_radicals.coordinates(e) for e in entries]
    return [_number(field, values) for values in entries]


def expression(a: Element) -> Any:
    return expressions(a.field, [a.values])[0]


def matrix(shape: tuple[int, int], entries: list[Any], kind: Any = sympy.Matrix) -> Any:
    """A SymPy matrix of the class `kind`, with these entries row by row."""
    return kind(*shape, entries)


@lru_cache(maxsize=256)
def radical_form(field: Field) -> FieldMap | None:
    """The map to a tower whose quadratic steps are principal square roots, if this is not one."""
    if all(step.step_degree > 2 or step.meaning or is_principal_root(step) for step in field.steps):
        return None
    below = FieldMap(QQ, QQ, ())
    for step in field.steps:
        if step.step_degree == 2 and step.meaning is None:
            top = extension(below.target, [-below(step.discriminant) / 4, QQ.zero])
            image = (-top.gen if step.root else top.gen) - below(step.beta) / 2
        else:
            terms = [below(c) for c in step.polynomial_terms[:-1]]
            top = extension(below.target, terms, None, step.root, step.meaning)
            image = top.gen
        below = FieldMap(step, top, [*map(top, below.images), image])
    return below


@lru_cache(maxsize=1024)
def _generator(step: Extension) -> Any:
    if step.meaning is not None:
        return from_tree(step.meaning)
    if is_principal_root(step):
        radicand = -step.polynomial_terms[0]
        if step.step_degree == 2 and balls.is_real(radicand) and balls.sign(radicand) < 0:
            return sympy.I * sympy.sqrt(_number(step.base, (-radicand).values))
        return sympy.Pow(_number(step.base, radicand.values), sympy.Rational(1, step.step_degree))
    return from_tree(as_indexed_root(step.gen))


@lru_cache(maxsize=1 << 14)
def _monomial(field: Field, index: int) -> tuple[fmpq, Any, tuple[Any, ...]]:
    """A basis element as a rational times the rest, and the factors of that rest."""
    pairs = zip(field.steps, exponents_of(field, index), strict=True)
    product = math.prod((_generator(step) ** k for step, k in pairs if k), start=sympy.S.One)
    coefficient, rest = product.as_coeff_Mul()
    return fmpq(coefficient.p, coefficient.q), rest, sympy.Mul.make_args(rest)


def _number(field: Field, values: Coordinates) -> Any:
    # Distinct basis elements never combine, so SymPy's slow search for like terms is skipped.
    terms, needs_evaluation = [], False
    for index in range(1, len(values)):
        if values[index]:
            scale, rest, factors = _monomial(field, index)
            coefficient = values[index] * scale
            if rest.is_Add:
                needs_evaluation = True
                terms.append(rational(coefficient) * rest)
            elif coefficient == 1:
                terms.append(rest)
            else:
                terms.append(sympy.Mul._from_args((rational(coefficient), *factors), True))
    terms.sort(key=_CANONICAL_ORDER)
    if values[0]:
        terms.insert(0, rational(values[0]))
    return sympy.Add(*terms) if needs_evaluation else sympy.Add._from_args(tuple(terms), True)
