"""Algebraic numbers as SymPy expressions, in the form that SymPy itself would give them."""

import math
from collections.abc import Sequence
from functools import lru_cache

import sympy
from flint import fmpq

from quadext.algebraic.embeddings import as_indexed_root, is_principal_root, is_real, sign
from quadext.expressions.to_sympy import CANONICAL_ORDER, from_tree, rational
from quadext.fields.contracts import Coordinates
from quadext.fields.extension import Extension, extension
from quadext.fields.field import Field
from quadext.fields.monomials import exponents_of
from quadext.fields.subfields import FieldMap


def expressions(field: Field[fmpq], entries: Sequence[Coordinates[fmpq]]) -> list[sympy.Expr]:
    if to_radicals := _radical_form(field):
        field, entries = to_radicals.target, [to_radicals.coordinates(e) for e in entries]
    return [_number(field, values) for values in entries]


@lru_cache(maxsize=256)
def _radical_form(field: Field[fmpq]) -> FieldMap[fmpq] | None:
    """The map to a tower whose quadratic steps are principal square roots, if this is not one."""
    if all(step.step_degree > 2 or step.meaning or is_principal_root(step) for step in field.steps):
        return None
    below = FieldMap(field.ground, field.ground, ())
    for step in field.steps:
        if step.step_degree == 2 and step.meaning is None:
            top = extension(below.target, [-below(step.discriminant) / 4, field.ground.zero])
            image = (-top.gen if step.root else top.gen) - below(step.beta) / 2
        else:
            terms = [below(c) for c in step.polynomial_terms[:-1]]
            top = extension(below.target, terms, None, step.root, step.meaning)
            image = top.gen
        below = FieldMap(step, top, [*map(top, below.images), image])
    return below


@lru_cache(maxsize=1024)
def _generator(step: Extension[fmpq]) -> sympy.Expr:
    if step.meaning is not None:
        return from_tree(step.meaning)
    if is_principal_root(step):
        radicand = -step.polynomial_terms[0]
        if step.step_degree == 2 and is_real(radicand) and sign(radicand) < 0:
            return sympy.I * sympy.sqrt(_number(step.base, (-radicand).values))
        return sympy.Pow(_number(step.base, radicand.values), sympy.Rational(1, step.step_degree))
    return from_tree(as_indexed_root(step.gen))


@lru_cache(maxsize=1 << 14)
def _monomial(field: Field[fmpq], index: int) -> tuple[fmpq, sympy.Expr, tuple[sympy.Expr, ...]]:
    """A basis element as a rational times the rest, and the factors of that rest."""
    pairs = zip(field.steps, exponents_of(field, index), strict=True)
    product = math.prod((_generator(step) ** k for step, k in pairs if k), start=sympy.S.One)
    coefficient, rest = product.as_coeff_Mul()
    return fmpq(coefficient.p, coefficient.q), rest, sympy.Mul.make_args(rest)


def _number(field: Field[fmpq], values: Coordinates[fmpq]) -> sympy.Expr:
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
    terms.sort(key=CANONICAL_ORDER)
    if values[0]:
        terms.insert(0, rational(values[0]))
    return sympy.Add(*terms) if needs_evaluation else sympy.Add._from_args(tuple(terms), True)
