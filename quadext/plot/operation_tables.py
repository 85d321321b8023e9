"""The addition and multiplication tables of a small field."""

import operator

from matplotlib import colormaps

from quadext.errors import ArgumentError
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.keywords import checked
from quadext.plot.canvas import Canvas, Picture
from quadext.teaching.formulas import math_of

_MOST_ELEMENTS = 32
_WIDEST_NAMED_TABLE = 5.0


@checked
@unobserved()
def tables(field: Field) -> Picture:
    """Both tables of a field of at most 32 elements, with one colour for each element.

    Where the elements' names are too wide, they are shown by their numbers, as in `from_int`.
    """
    order = require_field(field).order
    if order is None or order > _MOST_ELEMENTS:
        raise ArgumentError(
            f"Tables need a finite field of at most {_MOST_ELEMENTS} elements, not {field}."
        )
    canvas = Canvas()
    elements = [field.from_int(k) for k in range(order)]
    numbers = {a: k for k, a in enumerate(elements)}
    labels = [canvas.label(math_of(a), size=9) for a in elements]
    if (max(label.width for label in labels) + 0.1) * (order + 1) > _WIDEST_NAMED_TABLE:
        labels = [canvas.label(str(k), size=8) for k in range(order)]
        if field.degree > 1:
            digits = f"The digits of a number in base {field.characteristic} are its coordinates."
            canvas.put(canvas.label(digits, size=9), 0, 0.55, "left", color="dimgrey")
    width = max(0.4 if order < 8 else 0.23, *(label.width + 0.1 for label in labels))
    height = 0.4 if order < 8 else min(width, 0.3)
    colors = colormaps["turbo"].with_extremes(under="white")
    for index, (sign, operation) in enumerate([("+", operator.add), ("×", operator.mul)]):
        left = index * ((order + 1) * width + 0.35) + width
        grid = [[numbers[operation(a, b)] for b in elements] for a in elements]
        xs = [left + j * width for j in range(order + 1)]
        ys = [-i * height for i in range(order + 1)]
        canvas.axes.pcolormesh(xs, ys, grid, cmap=colors, vmin=0.5, vmax=order, alpha=0.4)
        canvas.lines([((xs[0] - width, 0), (xs[-1], 0)), ((left, height), (left, ys[-1]))], "k", 1)
        canvas.include((xs[0] - width, height), (xs[-1], ys[-1]))
        canvas.put(canvas.label(sign, size=12), left - width / 2, height / 2)
        for i, row in enumerate(grid):
            canvas.put(labels[i], xs[i] + width / 2, height / 2)
            canvas.put(labels[i], left - width / 2, ys[i] - height / 2)
            for j, k in enumerate(row):
                canvas.put(labels[k], xs[j] + width / 2, ys[i] - height / 2)
    return canvas.finished()
