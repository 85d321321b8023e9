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
REPEAT_SECONDS = 0.4
"""Work is repeated for this long in each round, and the best time counts."""
ROUNDS = 3
"""quadext and the quick peers take turns, so that a slow spell of the machine spoils none."""
ONCE_FROM_SECONDS = 2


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
    before: Callable[[], Any] = lambda: None
    """Called before each run, outside the time."""


@dataclass
class Row:
    work: str
    ours: Callable[[], Job]
    peers: dict[str, Callable[[], Job]]
    beside: dict[str, Callable[[], Job]] = field(default_factory=dict)
    """Shown, but not part of the ratio: a floor, or another way to ask quadext."""


@dataclass
class Timing:
    best: float | None = None
    first: float | None = None
    answer: Any = None
    stopped: bool = False
    skipped: str | None = None


def _wants_another(job, times, spent):
    """A first call also loads and tabulates, so it stands alone only if it is long."""
    is_cold = len(times) == 1 and job.seconds is None and spent < ONCE_FROM_SECONDS
    return not times or is_cold or spent < REPEAT_SECONDS


def _child(setup, pipe, checked):
    os.setpgrp()
    if not 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] <= MEMORY_BYTES:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    try:
        job = setup()
        pipe.send("ready")
        times, began = [], time.perf_counter()
        while _wants_another(job, times, time.perf_counter() - began):
            result = None  # Frees the last result outside the timer.
            job.before()
            start = time.perf_counter()
            result = job.run()
            elapsed = time.perf_counter() - start
            times.append(job.seconds(result) if job.seconds else elapsed)
        pipe.send("timed")
        pipe.send(Timing(min(times), times[0], job.answer(result) if checked else None))
    except (MissingPeer, ModuleNotFoundError) as missing:
        pipe.send(Timing(skipped=f"not installed ({missing})"))
    except MemoryError:
        pipe.send(Timing(skipped="out of memory"))
    except Exception:
        pipe.send(RuntimeError(traceback.format_exc()))


def measure(setup, limit=PEER_SECONDS, checked=True):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_child, args=(setup, sender, checked))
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


def _cell(name, timing, ours=None):
    if timing.skipped:
        return f"{name}: skipped, {timing.skipped}"
    text = f"{name} {'> ' if timing.stopped else ''}{show_time(timing.best)}"
    return f"{text} ({_ratio(timing, ours)})" if ours else text


def _ratio(peer, ours):
    ratio = peer.best / ours.best
    shown = f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}" if ratio >= 1 else f"{ratio:.2g}"
    return f"{'> ' if peer.stopped else ''}{shown}×"


def run_row(row, limit=PEER_SECONDS):
    """The row's line of the table."""
    ours = measure(row.ours, 10 * PEER_SECONDS)
    if ours.skipped or ours.stopped:
        return f"| {row.work} | {_cell('quadext', ours)} | | | | |"
    peers = {name: measure(setup, limit) for name, setup in row.peers.items()}
    beside = {name: measure(setup, limit) for name, setup in row.beside.items()}
    for name, timing in (peers | beside).items():
        if timing.answer is not None and timing.answer != ours.answer:
            raise AssertionError(f"{row.work}: {name} and quadext disagree.")
    timed = {name: timing for name, timing in peers.items() if not timing.skipped}
    fastest = min((timing.best for timing in timed.values()), default=0)
    rivals = [
        (timing, row.peers[name])
        for name, timing in timed.items()
        if timing.best < min(max(2 * fastest, 1), ONCE_FROM_SECONDS)
    ]
    for _ in range(ROUNDS - 1 if rivals else 0):
        for timing, setup in (ours, row.ours), *rivals:
            timing.best = min(timing.best, measure(setup, limit, checked=False).best)
    cells = [
        row.work,
        show_time(ours.best),
        show_time(ours.first),
        "; ".join(_cell(*pair, ours if len(timed) > 1 else None) for pair in peers.items()),
        _ratio(min(timed.values(), key=lambda timing: timing.best), ours) if timed else "",
        "; ".join(_cell(*pair) for pair in beside.items()),
    ]
    return "| " + " | ".join(cells) + " |"
