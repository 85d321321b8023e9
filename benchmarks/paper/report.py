"""The tables and the plots of an experiment."""

from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.paper.experiments import Experiment
from benchmarks.paper.measure import MEMORY, RATIO, SECONDS, Figures

Results = dict[float, Figures]
_FORMATS = {SECONDS: ".3f", RATIO: ".2f", MEMORY: ".1f"}


def _figure_names(results: Results) -> list[str]:
    rows = (row for figures in results.values() for row in figures.values())
    return list(dict.fromkeys(name for row in rows for name in row))


def table(experiment: Experiment, results: Results) -> str:
    """The results in Markdown."""
    names = _figure_names(results)
    lines = [[experiment.axis, "method", *names], ["---"] * (len(names) + 2)]
    for point, figures in results.items():
        for method, row in figures.items():
            cells = [format(row[k], _FORMATS.get(k, ".1e")) if k in row else "" for k in names]
            lines.append([f"{point:g}", method, *cells])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def plot(experiment: Experiment, results: Results, path: Path) -> None:
    """Draw one panel for the time ratio and one for each error."""
    names = [name for name in _figure_names(results) if name not in (SECONDS, MEMORY)]
    figure = Figure(figsize=(3.3 * len(names) + 1.8, 3.2), layout="constrained")
    figure.suptitle(experiment.title)
    points = list(results)
    methods = list(results[points[0]])
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        for method, marker in zip(methods, cycle("os^vDx")):
            # An error of exactly zero has no place on a logarithmic axis.
            values = [results[point][method][name] or float("nan") for point in points]
            axes.plot(points, values, marker=marker, fillstyle="none", label=method)
        axes.set(xscale="log", xlabel=experiment.axis)
        if name == RATIO:
            axes.set(ylabel=f"time / time of {methods[0]}", ylim=(0, None))
        else:
            axes.set(ylabel=name, yscale="log")
        if experiment.axis == "n":
            axes.set_xticks(points, map(str, points), rotation=60)
            axes.set_xticks([], minor=True)
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=90)
