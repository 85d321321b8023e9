"""`FunctionField`, which builds a field with symbols from their names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeGuard

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.expressions import names
from quadext.expressions.symbols import Letter, is_sympy
from quadext.expressions.tree import Symbol
from quadext.fields.extension import extension
from quadext.fields.field import Field, require_field
from quadext.fields.subfields import FieldMap
from quadext.keywords import checked
from quadext.symbolic.aliases import Tower
from quadext.symbolic.ground import shared_ground

if TYPE_CHECKING:
    import sympy


@checked
def FunctionField(base: Field, variables: object) -> Field:
    """Rational functions over `base`, in the variables that text or SymPy symbols name.

    The steps of `base`, if it has any, are put back on top of the new ground.

    >>> import quadext as qx
    >>> F = FunctionField(qx.QQ, "s t")
    >>> F, F("(s^2 - t^2)/(2s + 2t)")
    (Q(s, t), s/2 - t/2)
    >>> K = FunctionField(qx.GF(2), "t").extend("w^2 + w + t")
    >>> K.gen**3
    t + t·w + w
    """
    require_field(base, "base")
    symbols = _symbols(variables)
    taken = [*base.ground.variables, *(step.name for step in base.steps)]
    for symbol in symbols:
        if symbol.name in taken:
            raise ArgumentError(f"The name {symbol.name!r} is used twice. Choose another.")
        taken.append(symbol.name)
    ground = shared_ground(base.characteristic, (*base.ground.generators, *symbols))
    on_values = ground.value_map(base.ground)
    assert on_values is not None
    field: Tower = ground
    for step in base.steps:
        inclusion = FieldMap(step.base, field, field.gens, on_values)
        terms = list(map(inclusion, step.polynomial_terms[:-1]))
        field = extension(field, terms, step.name, step.root, step.meaning)
    return field


def _symbols(variables: object) -> list[Symbol]:
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    symbols = list(map(_symbol, variables if isinstance(variables, Iterable) else [variables]))
    if not symbols:
        raise ArgumentError('A function field needs at least one variable, as in "s t".')
    return symbols


def _is_sympy_symbol(value: object) -> TypeGuard[sympy.Symbol]:
    return is_sympy(value) and getattr(value, "is_Symbol", False)


def _symbol(variable: object) -> Symbol:
    if _is_sympy_symbol(variable) and variable.is_commutative:
        if variable.is_zero or variable.is_finite is False:
            raise ArgumentError(f"{variable} is declared zero or infinite, so it is no variable.")
        return Symbol(variable.name, variable)
    if isinstance(variable, str) and names.is_plain(name := names.read_name(variable)):
        return Symbol(name, Letter(name) if name in names.CONSTANTS else None)
    raise ArgumentError(
        f'A variable must be a name such as "t" or a SymPy Symbol, not {brief(variable)}.'
    )
