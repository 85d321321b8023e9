"""Times quadext and its peers on the same work, each in a capped process of its own."""

import multiprocessing
import os
import resource
import signal
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

PEER_SECONDS = 60
MEMORY_BYTES = 8 << 30
REPEAT_SECONDS = 0.7
"""Work is repeated for this long in each round, and the best time counts."""
ROUNDS = 4
"""quadext and the fastest peer take turns, so that a slow spell of the machine spoils neither."""
ONCE_FROM_SECONDS = 5


class MissingPeer(Exception):
    """Raised while a job is set up. The message names what is not installed."""


@dataclass
class Job:
    run: Callable[[], Any]
    """All of the work, and nothing else. This is what is timed."""
    answer: Callable[[Any], Any]
    """Checks the result, and turns it into plain data that must agree across the row, or None."""
    seconds: Callable[[Any], float] | None = None
    """For an outside program that times itself: the time that its result reports."""


@dataclass
class Row:
    work: str
    ours: Callable[[], Job]
    peers: dict[str, Callable[[], Job]]
    target: float | None = None
    beside: dict[str, Callable[[], Job]] = field(default_factory=dict)
    """Shown, but not part of the ratio: a floor, or another way to ask quadext."""


@dataclass
class Timing:
    best: float | None = None
    first: float | None = None
    answer: Any = None
    stopped: bool = False
    skipped: str | None = None


def _child(setup, pipe):
    os.setpgrp()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    try:
        job = setup()
        pipe.send("ready")
        times, began = [], time.perf_counter()
        while not times or time.perf_counter() - began < REPEAT_SECONDS:
            result = None  # Frees the last result outside the timer.
            start = time.perf_counter()
            result = job.run()
            elapsed = time.perf_counter() - start
            times.append(job.seconds(result) if job.seconds else elapsed)
        pipe.send("timed")
        pipe.send(Timing(min(times), times[0], job.answer(result)))
    except (MissingPeer, ModuleNotFoundError) as missing:
        pipe.send(Timing(skipped=f"not installed ({missing})"))
    except MemoryError:
        pipe.send(Timing(skipped="out of memory"))
    except Exception:
        pipe.send(RuntimeError(traceback.format_exc()))


def measure(setup, limit=PEER_SECONDS):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(setup, sender))
    process.start()
    sender.close()
    try:
        message = receiver.recv()
        if message == "ready":
            if not receiver.poll(limit):
                return Timing(best=limit, stopped=True)
            message = receiver.recv()
        if message == "timed":
            message = receiver.recv()
    finally:
        if process.is_alive():
            os.killpg(process.pid, signal.SIGKILL)
        process.join()
    if isinstance(message, Exception):
        raise message
    return message


def show_time(seconds):
    for unit, size in ("s", 1), ("ms", 1e-3):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def _cell(name, timing):
    if timing.skipped:
        return f"{name}: skipped, {timing.skipped}"
    return f"{name} {'> ' if timing.stopped else ''}{show_time(timing.best)}"


def run_row(row, limit=PEER_SECONDS):
    """The row's line of the table, and its ratio."""
    ours = measure(row.ours, 10 * PEER_SECONDS)
    if ours.skipped or ours.stopped:
        return f"| {row.work} | {_cell('quadext', ours)} | | | | | |", None
    peers = {name: measure(setup, limit) for name, setup in row.peers.items()}
    timed = {name: timing for name, timing in peers.items() if not timing.skipped}
    rival = min(timed, key=lambda name: timed[name].best, default=None)
    for _ in range(ROUNDS - 1 if rival and timed[rival].best < ONCE_FROM_SECONDS else 0):
        for timing, setup in (ours, row.ours), (timed[rival], row.peers[rival]):
            timing.best = min(timing.best, measure(setup, limit).best)
    beside = {name: measure(setup, limit) for name, setup in row.beside.items()}
    for name, timing in (peers | beside).items():
        if timing.answer is not None and timing.answer != ours.answer:
            raise AssertionError(f"{row.work}: {name} and quadext disagree.")
    fastest = timed.get(rival)
    ratio = fastest and fastest.best / ours.best
    shown = f"{ratio:,.{0 if ratio >= 10 else 1 if ratio >= 1 else 2}f}×" if ratio else ""
    cells = [
        row.work,
        show_time(ours.best),
        show_time(ours.first),
        "; ".join(_cell(*pair) for pair in peers.items()),
        ("> " if fastest and fastest.stopped else "") + shown,
        f"{row.target:.3g}×" if row.target else "",
        "; ".join(_cell(*pair) for pair in beside.items()),
    ]
    return "| " + " | ".join(cells) + " |", ratio


def print_table(rows, limit=PEER_SECONDS):
    """Print a Markdown table as it is measured, and give each row's ratio."""
    print("| work | quadext | first call | peers | ratio | goal | beside it |")
    print("|---|---|---|---|---|---|---|", flush=True)
    ratios = {}
    for row in rows:
        line, ratios[row.work] = run_row(row, limit)
        print(line, flush=True)
    return ratios
