"""Time and error at one point of an experiment, in a process with a time-out and a memory cap."""

import multiprocessing
import resource
import sys
import time
import tracemalloc
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.paper.experiments import EXPERIMENTS, Case
from quadext.numeric import AccuracyWarning

# The figures of each method, by the name of the figure.
Figures = dict[str, dict[str, float]]
SECONDS, RATIO, MEMORY = "seconds", "time ratio", "peak memory / input"


@dataclass(frozen=True)
class Settings:
    repeats: int
    trials: int
    threads: int
    timeout: float
    gigabytes: float


def isolated(settings: Settings, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call `function` in a fresh process. Raises `multiprocessing.TimeoutError` if it is late."""
    with multiprocessing.get_context("spawn").Pool(1, _confine, (settings,)) as pool:
        return pool.apply_async(function, arguments).get(settings.timeout)


def _confine(settings: Settings) -> None:
    threadpool_limits(settings.threads)
    if sys.platform == "linux":
        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        cap = int(settings.gigabytes * 2**30)
        resource.setrlimit(resource.RLIMIT_AS, (cap if hard < 0 else min(cap, hard), hard))
    # The loss of digits is what the error columns report.
    warnings.simplefilter("ignore", AccuracyWarning)


def measure(name: str, point: float, settings: Settings) -> Figures:
    """The best times on one matrix, or for an untimed experiment, the mean errors on several."""
    experiment, random = EXPERIMENTS[name], np.random.default_rng(0)
    if experiment.timed:
        return _timed(experiment.build(point, random), settings)
    errors = defaultdict(list)
    for _ in range(settings.trials):
        case = experiment.build(point, random)
        for method, run in case.methods.items():
            errors[method].append(case.errors(run()))
    return {
        method: {figure: fmean(trial[figure] for trial in trials) for figure in trials[0]}
        for method, trials in errors.items()
    }


def _timed(case: Case, settings: Settings) -> Figures:
    # With one thread, processor time is the wall time of an otherwise idle machine.
    clock = time.process_time if settings.threads == 1 else time.perf_counter
    times, errors = defaultdict(list), {}
    for _ in range(settings.repeats):
        for method, run in case.methods.items():
            start = clock()
            result = run()
            times[method].append(clock() - start)
            if method not in errors:
                errors[method] = case.errors(result)
            del result
    baseline = min(next(iter(times.values())))
    figures = {
        method: {SECONDS: min(seconds), RATIO: min(seconds) / baseline} | errors[method]
        for method, seconds in times.items()
    }
    if case.input_bytes:
        for method in case.methods.keys() & {"frobenius", "gauss", "auto"}:
            figures[method][MEMORY] = _peak_bytes(case.methods[method]) / case.input_bytes
    return figures


def _peak_bytes(run: Callable[[], Any]) -> int:
    """The most memory held in arrays at once, the result included."""
    tracemalloc.start()
    try:
        run()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
