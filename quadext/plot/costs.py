"""Pictures of what an inversion and a product cost, from real runs."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.ticker import NullLocator, StrMethodFormatter

from quadext.algebraic.construction import MultiquadraticField
from quadext.arguments import require_count
from quadext.errors import ArgumentError
from quadext.fields.field import Field, Seed, generator_from, require_field
from quadext.keywords import checked
from quadext.matrix import Matrix, MatrixLike
from quadext.plot.canvas import BLUE, GREY, ORANGE, RED, Canvas, Picture, Point
from quadext.teaching.formulas import field_name
from quadext.teaching.recording import Call, record
from quadext.textbook.counting import count_operations, counted, default_level, expected_counts

_MOST_LEAVES = 250
_TREE_WIDTH = 6.2
_KINDS = {"inversion": ("s", ORANGE), "product": ("o", BLUE), "failed inversion": ("X", RED)}


def _kind(call: Call) -> str:
    return "failed inversion" if call.failed else "inversion" if call.is_inversion else "product"


@checked
def recursion(X: MatrixLike, Y: MatrixLike | None = None, *, field: Field | None = None) -> Picture:
    """The tree of inversions and products that inverting `X`, or the product `XY`, really takes.

    Time runs from left to right. A level with too many calls to draw is only counted.
    """
    root, canvas = record(X, Y, depth=0, field=field).root, Canvas()
    rows = [[root]]
    while below := [call for parent in rows[-1] for call in parent.calls]:
        rows.append(below)
    drawn = [row for row in rows if len(row) <= _MOST_LEAVES]
    pitch = min(0.5, _TREE_WIDTH / len(drawn[-1]))
    places = _places(root, len(drawn) - 1, pitch)
    right = max(x for x, _ in places.values())
    names = [canvas.label(field_name(row[0].field, 24), widest=2.4) for row in rows]
    for depth, (row, name) in enumerate(zip(rows, names, strict=True)):
        inversions = sum(call.is_inversion for call in row)
        tally = f"{counted(inversions, 'inversions')}\n{counted(len(row) - inversions, 'products')}"
        canvas.put(name, -0.3, -0.8 * depth, "right")
        canvas.put(canvas.label(tally, size=9), right + 0.3, -0.8 * depth, "left")
        if depth >= len(drawn):
            canvas.put(canvas.label("⋯"), right / 2, -0.8 * depth, color=GREY)
            continue
        size = min(12.0, 62 * (right + pitch) / len(row))
        for kind, (marker, color) in _KINDS.items():
            xs = [places[id(call)][0] for call in row if _kind(call) == kind]
            canvas.axes.plot(xs, [-0.8 * depth] * len(xs), marker, color=color, ms=size, mew=0)
    edges = [(call, sub) for row in drawn[:-1] for call in row for sub in call.calls]
    canvas.lines([(places[id(call)], places[id(sub)]) for call, sub in edges], GREY, 0.6)
    x, y = 0.0, 0.25 - 0.8 * len(rows)
    for kind, (marker, color) in _KINDS.items():
        if any(_kind(call) == kind for row in drawn for call in row):
            label = canvas.label(kind, size=9)
            canvas.axes.plot([x], [y], marker, color=color, ms=8, mew=0)
            canvas.put(label, x + 0.12, y, "left")
            x += label.width + 0.4
    return canvas.finished()


def _places(root: Call, lowest: int, pitch: float) -> dict[int, Point]:
    """By the id of each call: leaves in a row, and each parent over the middle of its children."""
    places: dict[int, Point] = {}
    leaves = 0

    def place(call: Call, depth: int) -> float:
        nonlocal leaves
        if depth < lowest and call.calls:
            xs = [place(sub, depth + 1) for sub in call.calls]
            x = (xs[0] + xs[-1]) / 2
        else:
            x, leaves = leaves * pitch, leaves + 1
        places[id(call)] = x, -0.8 * depth
        return x

    place(root, 0)
    return places


@checked
def counts(field: Field | None = None, size: int = 2, seed: Seed = 1) -> Picture:
    """Counts measured on random matrices over each level of a tower, beside the formulas.

    The default tower is ``Q(√2, √3, √5, √7, √11)``. Over a small finite field the measured
    points leave the curves, because fallbacks are common there.
    """
    field = MultiquadraticField(2, 3, 5, 7, 11) if field is None else require_field(field)
    over = default_level(field)
    levels = [step for step in field.steps[over.height :] if step.step_degree == 2]
    if not levels:
        raise ArgumentError(f"The formulas count quadratic steps, and {field} has none.")
    if not require_count(size, "size"):
        raise ArgumentError("size must be 1 or more, not 0.")
    generator, measured = generator_from(seed), []
    for level in levels:
        X = Matrix.random(level, size, seed=generator)
        while X.rank() < size:
            X = Matrix.random(level, size, seed=generator)
        with count_operations(over) as schoolbook:
            X.matmul(X, "schoolbook")
        with count_operations(over) as gauss:
            X.matmul(X, "gauss")
        with count_operations(over) as inverse:
            X.inv("frobenius")
        products = schoolbook.multiplications, gauss.multiplications
        measured.append((*products, inverse.multiplications, inverse.inversions))
    return _chart(measured)


def _chart(measured: Sequence[tuple[int, ...]]) -> Picture:
    heights = range(1, len(measured) + 1)
    expected = [expected_counts(m) for m in heights]
    series = [
        ("$4^m$: schoolbook product", "schoolbook_multiplications", "dimgrey", "^"),
        ("$3^m$: Gauss product", "product_multiplications", BLUE, "o"),
        ("$3(3^m - 2^m)$: products in an inverse", "multiplications", ORANGE, "s"),
        ("$2^m$: inversions in an inverse", "inversions", RED, "D"),
    ]
    figure = Picture(figsize=(6.8, 4.4), layout="constrained")
    axes = figure.add_subplot(yscale="log", xticks=list(heights))
    handles: list[Artist | tuple[Artist, ...]] = []
    for (_, name, color, marker), points in zip(series, zip(*measured, strict=True), strict=True):
        (curve,) = axes.plot(heights, [getattr(e, name) for e in expected], color=color, lw=1.2)
        (dots,) = axes.plot(heights, points, marker, color=color, mfc="none", mew=1.5, ms=7)
        handles.append((curve, dots))
    axes.legend(handles, [row[0] for row in series], loc="upper left", frameon=False, fontsize=9)
    axes.set_ylim(1, axes.get_ylim()[1] * (2 if len(measured) > 3 else 4))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set(xlabel="quadratic steps, $m$", ylabel="matrix operations below the tower")
    axes.set_title("Lines are the formulas, and marks are measured", size=10)
    axes.spines[["top", "right"]].set_visible(False)
    return figure
