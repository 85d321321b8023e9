"""One entry, of any accepted type. The readers of text and of SymPy load on first use."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from quadext import limits
from quadext.arguments import as_rational
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.fields.arithmetic import sum_in_pairs
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.reading.entries import Cell, Table, element_in
from quadext.inputs.adapters import adapter_for
from quadext.inputs.adapters.base import Terms, type_name
from quadext.limits import bounded_depth

if TYPE_CHECKING:
    from quadext.expressions.from_sympy import Reader


class CellReader:
    """Reads the entries of one call. `field` is where they will go, if that is known."""

    def __init__(self, field: Field | None = None) -> None:
        self.field = field
        self.foreign: dict[int, Element] = {}
        """The elements that came from other libraries, by their ids."""
        self._expression_types: set[type] = set()

    def __call__(self, value: object) -> Cell:
        if type(value) is int:
            return tree.number(value) if value else tree.ZERO
        if type(value) in self._expression_types:
            return self._sympy.read(value)
        if isinstance(value, str):
            from quadext.formats.grammar.parser import parse_expression

            return parse_expression(value, field=self.field)
        if (cell := self.scalar(value)) is None:
            raise refusal(value)
        return cell

    def unsettled(self, text: str) -> tree.Expr:
        """An entry whose names wait for `settled`, so that each has one meaning in a matrix."""
        from quadext.formats.grammar.parser import parse_entry

        return parse_entry(text)

    def settled(self, written: Iterable[tuple[str, tree.Expr]]) -> list[tree.Expr]:
        from quadext.formats.grammar.name_resolution import settle_names

        texts, trees = zip(*written, strict=True)
        with bounded_depth():
            return settle_names(trees, "\n".join(texts), field=self.field)

    def scalar(self, value: object) -> Cell | None:
        """None for all that is no exact scalar, and for text."""
        if isinstance(value, Element | tree.Expr):
            return value
        adapter = adapter_for(value)
        if adapter.objection(value):
            return None
        cell = adapter.scalar(value, self)
        if cell is None and (rational := as_rational(value)) is not None:
            return tree.Number(rational)
        if cell is None and (terms := adapter.polynomial(value)) is not None:
            cell = _rational_function(terms)
        if isinstance(cell, Element) and cell.field is not self.field:
            cell = placed(cell, self.field)
            self.foreign[id(cell)] = cell
        return cell

    def expression(self, value: object) -> tree.Expr:
        """A plain SymPy expression. Others of its class then go straight to SymPy's reader."""
        self._expression_types.add(type(value))
        return self._sympy.read(value)

    @cached_property
    def _sympy(self) -> Reader:
        from quadext.expressions.from_sympy import Reader

        return Reader()

    def place(self, table: Table, field: Field) -> Table:
        """For a field that became known only after the table was read."""
        cells = [
            placed(a, field) if (a := self.foreign.get(id(c))) is not None else c
            for c in table.cells
        ]
        return replace(table, cells=cells)


def placed(a: Element, field: Field | None) -> Element:
    """Another library's element with a modulus, as `field` would write it, if it does."""
    if field is None or not field.characteristic or field.characteristic != a.field.characteristic:
        return a
    if a.field.ground.is_finite:
        # GF(pᵏ) is the field with that modulus, whatever its generator is called.
        step = field.steps[0] if field.steps and field.ground.is_finite else None
        is_alike = step and a.field.height == 1 and step.modulus == a.field.steps[0].modulus
        return step.element(a.values) if step and is_alike else a
    # A polynomial over GF(p) in the letters of the steps spells an element, as text does.
    expression, letters = a.expression(), {step.letter for step in field.steps}
    names = {node.name for node in tree.walk([expression]) if isinstance(node, tree.Symbol)}
    if a.field.steps or (names and not names & letters):
        return a
    return element_in(expression, field)


@unobserved()
def _rational_function(terms: Terms) -> Element:
    """A variable with no name is x, as its library prints it, or t beside a generator x."""
    from quadext.symbolic.construction import FunctionField  # Slow to load.

    unnamed = "t" if any(step.letter == "x" for step in terms.field.steps) else "x"
    letters = [unnamed] if terms.letters is None else terms.letters
    field = FunctionField(terms.field, letters) if letters else terms.field
    variables, parts = list(map(field, letters)), [field.zero]
    for exponents, coefficient in terms.coefficients.items():
        parts.append(field(terms.field(coefficient)))
        for variable, exponent in zip(variables, exponents, strict=True):
            limits.check("exponent", exponent, "An exponent")
            parts[-1] *= variable**exponent
    return sum_in_pairs(parts)


def refusal(value: object) -> UnsupportedEntryError:
    return UnsupportedEntryError(
        adapter_for(value).objection(value)
        or "An entry must be an integer, a Fraction, text, a SymPy expression or an "
        f"element, not {type_name(value)}."
    )
