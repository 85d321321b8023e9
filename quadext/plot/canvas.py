"""A figure that is drawn on in inches, and sized by measuring its labels, so that none overlap."""

from collections.abc import Sequence
from functools import partial
from io import BytesIO
from typing import Any, NamedTuple

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image

from quadext.teaching.formulas import Math

# Blue and orange stay apart under the common kinds of colour blindness.
BLUE, ORANGE, RED, GREY = "#1f62a8", "#d9822b", "#b3261e", "#8a8f98"
PALE_BLUE, PALE_GREY = "#e3eefa", "#f4f5f7"

Point = tuple[float, float]
_MARGIN = 0.15


class Picture(Figure):
    """A matplotlib figure that a notebook shows without pyplot."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        FigureCanvasAgg(self)

    def _repr_png_(self) -> bytes:
        """With a palette, which makes a stored notebook a third of the size."""
        full, small = BytesIO(), BytesIO()
        self.savefig(full, format="png")
        image = Image.open(full).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
        image.save(small, format="png", optimize=True)
        return small.getvalue()


class Label(NamedTuple):
    text: str
    is_math: bool
    size: float
    width: float
    height: float


class Canvas:
    def __init__(self) -> None:
        self.figure = Picture()
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        self._text = partial(self.axes.text, math_fontfamily="stix")
        self._corners: list[Point] = []

    def _measured(self, text: str, is_math: bool, size: float) -> Label:
        artist = self._text(0, 0, text, size=size, parse_math=is_math)
        try:
            box = artist.get_window_extent()
        finally:
            artist.remove()
        return Label(text, is_math, size, box.width / self.figure.dpi, box.height / self.figure.dpi)

    def label(self, content: str | Math, size: float = 10, widest: float = 6) -> Label:
        """Typeset where matplotlib can, and otherwise as plain text cut to `widest` inches."""
        if isinstance(content, Math):
            try:
                if len(content.latex) < 600 and "$" not in content.latex:
                    label = self._measured(f"${content.latex}$", True, size * 1.25)
                    if label.width <= widest:
                        return label
            except (ValueError, RecursionError):  # matplotlib reads only part of LaTeX.
                pass
            content = content.text
        label = self._measured(content[:200], False, size)
        while label.width > widest:
            kept = min(int(len(label.text) * widest / label.width), len(label.text) - 2)
            label = self._measured(content[:kept] + "…", False, size)
        return label

    def put(self, label: Label, x: float, y: float, align: str = "center", **style: Any) -> None:
        style.update(size=label.size, parse_math=label.is_math, ha=align, va="center")
        self._text(x, y, label.text, **style)
        left = x - label.width * {"left": 0, "center": 0.5, "right": 1}[align]
        self.include((left, y - label.height / 2), (left + label.width, y + label.height / 2))

    def node(self, label: Label, x: float, y: float, is_marked: bool = True) -> None:
        face, edge = (PALE_BLUE, BLUE) if is_marked else (PALE_GREY, GREY)
        self.put(label, x, y, bbox={"boxstyle": "round,pad=0.3", "fc": face, "ec": edge})

    def lines(self, segments: Sequence[tuple[Point, Point]], color: str, width: float) -> None:
        self.axes.add_collection(LineCollection(segments, colors=color, linewidths=width, zorder=1))

    def include(self, *points: Point) -> None:
        self._corners += points

    def finished(self) -> Picture:
        xs, ys = zip(*self._corners, strict=True)
        left, right = min(xs) - _MARGIN, max(xs) + _MARGIN
        bottom, top = min(ys) - _MARGIN, max(ys) + _MARGIN
        self.axes.set(xlim=(left, right), ylim=(bottom, top))
        self.figure.set_size_inches(right - left, top - bottom)
        return self.figure
