"""Rerun the paper's experiments, print their tables and draw their plots."""

import argparse
import multiprocessing
import sys
from functools import partial
from pathlib import Path

import numpy as np
import scipy

from benchmarks.paper.experiments import EXPERIMENTS
from benchmarks.paper.measure import Settings, isolated, measure
from benchmarks.paper.report import Results, plot, table
from quadext.numeric import measure_threshold

_NAMES = [*EXPERIMENTS, "threshold"]


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"needs a positive integer, not {text!r}")
    return int(text)


def _options(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=_NAMES, default=_NAMES, metavar="NAME", help=", ".join(_NAMES))
    sizes = parser.add_mutually_exclusive_group().add_argument
    sizes("--paper-sizes", action="store_true", help="the paper's sizes, up to 6000: takes hours")
    sizes("--sizes", nargs="+", type=_positive, metavar="N", help="sizes of your own")
    add("--plots", type=Path, default=Path("build/paper"), help="folder (%(default)s)")
    add("--repeats", type=_positive, default=5, help="runs behind a best time (%(default)s)")
    add("--trials", type=_positive, default=10, help="matrices behind a mean error (%(default)s)")
    add("--threads", type=_positive, default=1, help="BLAS threads (%(default)s)")
    add("--timeout", type=_positive, default=14400, help="seconds for each size (%(default)s)")
    add("--gigabytes", type=_positive, default=12, help="memory cap (%(default)s)")
    return parser.parse_args(arguments)


def _run_experiment(name: str, options: argparse.Namespace, settings: Settings) -> None:
    experiment = EXPERIMENTS[name]
    points = experiment.paper_points if options.paper_sizes else experiment.points
    if options.sizes and experiment.axis == "n":
        points = options.sizes
    results: Results = {
        point: isolated(settings, measure, name, point, settings) for point in points
    }
    print(f"\n## {experiment.title}\n\n{table(experiment, results)}", flush=True)
    if len(results) > 1:
        options.plots.mkdir(parents=True, exist_ok=True)
        plot(experiment, results, options.plots / f"paper-{name}.png")


def _run_threshold(options: argparse.Namespace, settings: Settings) -> None:
    n = max(options.sizes or [6000 if options.paper_sizes else 2000])
    print(f"\n## The threshold at n = {n}\n")
    print("| real inversion | T_inv / T_mul | (2 + λ)/3 | Frobenius should win |")
    print("|---|---|---|---|")
    for inversion in ("gesv", "getri"):
        run = partial(measure_threshold, n, inversion=inversion, repeats=settings.repeats)
        found = isolated(settings, run)
        print(f"| {inversion} | {found.ratio:.2f} | {found.bound:.2f} | {found.frobenius_wins} |")


def main(arguments: list[str] | None = None) -> int:
    options = _options(arguments)
    settings = Settings(
        options.repeats, options.trials, options.threads, options.timeout, options.gigabytes
    )
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}, {settings}")
    status = 0
    for name in options.only:
        try:
            if name == "threshold":
                _run_threshold(options, settings)
            else:
                _run_experiment(name, options, settings)
        except (multiprocessing.TimeoutError, MemoryError) as error:
            limit = "--gigabytes" if isinstance(error, MemoryError) else "--timeout"
            print(f"{name} was stopped at its limit. Raise {limit}.", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
