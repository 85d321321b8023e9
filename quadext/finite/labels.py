"""The names of finite fields. Fields of one order with different bases must read differently."""

from flint import fmpq, fmpz

from quadext.expressions import tree
from quadext.expressions.printing import render
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression, monomial
from quadext.finite.conway import LARGEST_CONWAY_PRIME, default_modulus
from quadext.native.flat import Residue

_SHOWN_DIGITS = 24


def number_text(number: int | fmpz | fmpq, style: str = "pretty") -> str:
    return render(tree.Number(fmpq(number)), style, max_digits=_SHOWN_DIGITS)


def describe(field: Field[Residue], style: str) -> str:
    steps = () if _is_default(field) else field.steps
    shown = (render(step_polynomial(step), style, max_digits=_SHOWN_DIGITS) for step in steps)
    details = "".join(f", {polynomial}" for polynomial in shown)
    order, degree = number_text(field.characteristic, style), field.degree
    if style == "latex":
        return rf"\mathrm{{GF}}\left({order}{f'^{{{degree}}}' * (degree > 1)}{details}\right)"
    return f"GF({order}{f'^{degree}' * (degree > 1)}{details})"


def _is_default(field: Field[Residue]) -> bool:
    """Only for a field so small that the answer is at hand."""
    prime, degree = field.characteristic, field.degree
    if field.height != 1 or prime > LARGEST_CONWAY_PRIME or prime**degree > 1 << 128:
        return False
    (step,) = field.steps
    modulus = (*(int(c[0]) for c in step.modulus), 1)
    return step.name == "x" and modulus == default_modulus(prime, degree)


def step_polynomial(step: Extension[Residue]) -> tree.Expr:
    """As a specification writes it: ``x^2 - 7``, with no p − 7."""
    prime, letter = step.characteristic, generator_expression(step)
    terms = [tree.power(letter, step.step_degree)]
    for exponent, coefficient in reversed(list(enumerate(step.modulus))):
        for index, c in reversed(list(enumerate(map(int, coefficient)))):
            if c:
                signed = tree.number(c - prime if c > prime // 2 else c)
                factors = [signed, monomial(step.base, index), tree.power(letter, exponent)]
                terms.append(tree.multiply(factors))
    return tree.add(terms)
