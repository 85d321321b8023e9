"""Diagrams of fields: a tower, and a lattice of subfields."""

from itertools import count, product

from quadext.errors import ArgumentError
from quadext.expressions.printing import render
from quadext.fields.element import SHOWN_DIGITS
from quadext.fields.extension import Extension
from quadext.fields.field import Field, require_field
from quadext.fields.subfields import Subfield
from quadext.keywords import checked
from quadext.plot.canvas import BLUE, GREY, Canvas, Label, Picture, Point
from quadext.teaching.formulas import Math, field_name, math_of, order_name

_WIDEST_ROW = 11.0


def _polynomial(step: Extension) -> Math:
    letter = step.name or next(x for k in count() if (x := f"x{k or ''}") not in step.names)
    expr = step.ground.step_expression(step, letter)
    return Math(*(render(expr, s, max_digits=SHOWN_DIGITS // 4) for s in ("pretty", "latex")))


@checked
def tower(field: Field) -> Picture:
    """The fields of a tower, with the polynomial and the degree of each step."""
    canvas = Canvas()
    names = [canvas.label(field_name(level), widest=4) for level in require_field(field).levels]
    edge = max(name.width for name in names) / 2 + 0.25
    y = 0.0
    for level, name in zip(field.levels, names, strict=True):
        if isinstance(level, Extension):
            polynomial = canvas.label(_polynomial(level))
            gap = max(polynomial.height + 0.4, 0.6)
            canvas.lines([((0, y), (0, y + gap))], BLUE, 1.4)
            canvas.put(
                canvas.label(str(level.step_degree)), -0.12, y + gap / 2, "right", color=BLUE
            )
            canvas.put(polynomial, 0.15, y + gap / 2, "left")
            y += gap
        canvas.node(name, 0, y + name.height / 2)
        degree = canvas.label(f"degree {level.degree}", size=9)
        canvas.put(degree, -edge, y + name.height / 2, "right", color="dimgrey")
        y += name.height
    return canvas.finished()


def subfields_of(field: Field) -> list[Subfield]:
    if (lattice := field.ground.lattice(field)) is None:
        raise ArgumentError(
            "A subfield lattice needs a finite field, or Q with square roots of rationals, "
            f"not {field}. tower draws any field."
        )
    return lattice


@checked
def subfields(field: Field) -> Picture:
    """Every subfield of a multiquadratic or finite field, with the field's own tower in blue."""
    lattice, canvas = subfields_of(require_field(field)), Canvas()
    names = (
        math_of(n.field) if n.field else order_name(field.characteristic, n.degree) for n in lattice
    )
    labels = {n: canvas.label(name, widest=2.5) for n, name in zip(lattice, names, strict=True)}
    rows = [[node for node in lattice if node.rank == k] for k in range(lattice[-1].rank + 1)]
    covers = [
        (lower, upper)
        for lower, upper in product(lattice, repeat=2)
        if upper.rank == lower.rank + 1 and lower.members < upper.members
    ]
    is_upright = all(sum(labels[node].width + 0.3 for node in row) < _WIDEST_ROW for row in rows)
    places = (_upright if is_upright else _sideways)(rows, labels)

    def port(node: Subfield, side: int) -> Point:
        """Where lines meet the box, so that none passes behind a neighbour."""
        (x, y), label = places[node], labels[node]
        if is_upright:
            return x, y + side * (label.height / 2 + 0.05)
        return x + side * (max(labels[n].width for n in rows[node.rank]) / 2 + 0.05), y

    for is_marked, color, width in (False, GREY, 0.7), (True, BLUE, 1.8):
        pairs = [(a, b) for a, b in covers if (a.is_in_tower and b.is_in_tower) == is_marked]
        canvas.lines([(port(a, 1), port(b, -1)) for a, b in pairs], color, width)
    if not is_upright:
        canvas.lines([(port(node, -1), port(node, 1)) for node in lattice], GREY, 0.7)
    for node in lattice:
        canvas.node(labels[node], *places[node], node.is_in_tower)
    return canvas.finished()


def _upright(rows: list[list[Subfield]], labels: dict[Subfield, Label]) -> dict[Subfield, Point]:
    rise = 0.7 + 0.08 * max(map(len, rows))
    places = {}
    for rank, row in enumerate(rows):
        pitch = max(1.15, *(labels[node].width + 0.25 for node in row))
        for k, node in enumerate(row):
            places[node] = (k - (len(row) - 1) / 2) * pitch, rank * rise
    return places


def _sideways(rows: list[list[Subfield]], labels: dict[Subfield, Label]) -> dict[Subfield, Point]:
    """Ranks as columns, for a lattice too wide to stand up."""
    height = max(map(len, rows)) * (max(label.height for label in labels.values()) + 0.14)
    places, x = {}, 0.0
    for row in rows:
        width = max(labels[node].width for node in row)
        for k, node in enumerate(row):
            places[node] = x + width / 2, -(k + 0.5) * height / len(row)
        x += width + 1.3
    return places
