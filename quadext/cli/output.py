"""Results as text in each format, and the way out to a terminal or a pipe."""

import csv
import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, count
from typing import NamedTuple

from flint import fmpq

from quadext import storage
from quadext.errors import FileError, QuadextError
from quadext.expressions import tree
from quadext.expressions.printing import STYLES, render, render_each, render_rows
from quadext.expressions.tree import ONE, Expr, Number, Symbol
from quadext.fields import polynomials
from quadext.fields.element import SHOWN_DIGITS, Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.monomials import generator_expression, is_lettered, own_names
from quadext.matrix import Matrix

FORMATS = (*STYLES, "csv", "json")

_PAIRS = {
    "pretty": "One solution:\n{}\nAdd any combination of these columns:\n{}",
    "sympy": "({}, {})",
    "latex": r"{} + \operatorname{{span}} {}",
    "mathematica": "{{{}, {}}}",
    "pari": "[{}, {}]",
    "csv": "# One solution\n{}\n# A basis of the null space\n{}",
    "json": '{{"solution": {}, "nullspace": {}}}',
}


class Answer(NamedTuple):
    text: str
    note: str = ""
    """For standard error: what a reader needs to know, and another program must not see."""
    error: QuadextError | None = None
    """Raised once the text is out, if it shows that there is no result."""


class Printer:
    """Writes results over one field as the options ask."""

    def __init__(self, options: Namespace, field: Field) -> None:
        self.format: str = options.format
        self.style = "sympy" if self.format == "csv" else self.format
        self.hexadecimal = bool(options.hex)
        self.as_digits = (options.digits or options.hex) and field.ground.digits
        self.field = field
        self.chosen_field = options.field is not None

    def _tree(self, a: Element) -> Expr:
        if self.as_digits:
            return Number(fmpq(int(a)), self.hexadecimal)  # type: ignore[call-overload]
        return a.expression()

    def _texts(self, *exprs: Expr) -> list[str]:
        return render_each(exprs, self.style, portable=True, own=own_names(self.field))

    def _answer(self, text: str) -> Answer:
        """With the meaning of each generator that the user neither named nor can read off."""
        if self.as_digits or self.chosen_field:
            return Answer(text)
        lettered = (s for s in self.field.steps if is_lettered(s))
        return Answer(text, "\n".join(f"where {describe_step(step)}" for step in lettered))

    def matrix(self, X: Matrix) -> Answer:
        if self.format == "json":
            return Answer(storage.dumps(X))
        if self.format != "csv" and not self.as_digits:
            return self._answer(X.to_text(self.style))
        rows = [[self._tree(a) for a in row] for row in X.tolist()]
        if self.format != "csv" or 0 in X.shape:
            return self._answer(render_rows(rows, self.style, columns=X.shape[1]))
        sheet = io.StringIO()
        texts = iter(self._texts(*chain.from_iterable(rows)))
        cells = ([next(texts) for _ in row] for row in rows)
        csv.writer(sheet, lineterminator="\n").writerows(cells)
        return self._answer(sheet.getvalue().removesuffix("\n"))

    def scalar(self, a: Element) -> Answer:
        if self.format == "json":
            return Answer(storage.dumps(a))
        return self._answer(*self._texts(self._tree(a)))

    def polynomial(self, coefficients: Sequence[Element]) -> Answer:
        """From its coefficients, leading one first. As data, it is the row of them."""
        if self.format in ("json", "csv"):
            return self.matrix(Matrix([coefficients], self.field))
        expr = polynomials.expression(
            coefficients[::-1], free_letter(self.field), lambda c: ONE if c == 1 else self._tree(c)
        )
        return self._answer(*self._texts(expr))

    def solutions(self, solution: Matrix, basis: Matrix) -> Answer:
        texts = (self.matrix(X).text for X in (solution, basis))
        return self._answer(_PAIRS[self.format].format(*texts))


def free_letter(field: Field) -> str:
    """A name for the unknown of a polynomial over the field."""
    ground = field.ground
    meanings = [ground.expression_of(value) for value in ground.variables.values()]
    taken = {node.name for node in tree.walk(meanings) if isinstance(node, Symbol)}
    taken |= {*ground.variables, *(step.letter for step in field.steps)}
    return next(c for c in chain("xtzλ", (f"x{k}" for k in count())) if c not in taken)


def describe_step(step: Extension) -> str:
    """The generator, its polynomial and, in a number field, which root it is."""
    generator = render(generator_expression(step), max_digits=SHOWN_DIGITS)
    polynomial = polynomials.show(step.polynomial_terms, free_letter(step))
    near = step.ground.approximation(step, digits=10)
    if near is None:
        return f"{generator} is a root of {polynomial}"
    real, imaginary = near
    sign = "-" if imaginary.startswith("-") else "+"
    value = real if imaginary == "0" else f"{real} {sign} {imaginary.lstrip('-')}i"
    value = f"{imaginary}i" if real == "0" else value
    return f"{generator} is the root of {polynomial} near {value}"


def to_standard_output(text: str) -> None:
    """Write and flush, in UTF-8 where the stream's own encoding lacks a character such as √."""
    stream = sys.stdout
    if stream is None:
        raise BrokenPipeError
    try:
        try:
            stream.write(text)
        except UnicodeEncodeError:
            stream.buffer.write(text.encode())
        stream.flush()
    except OSError as error:
        # Python flushes once more as it exits, which would fail again and print a complaint.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if isinstance(error, BrokenPipeError):
            raise
        raise FileError(error.errno, f"Cannot write the result: {error.strerror}.") from None
