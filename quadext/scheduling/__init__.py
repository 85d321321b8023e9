"""Where independent batches of work run, on how many threads, and who hears of their progress."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeAlias, TypedDict, TypeVar

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.scheduling import executors

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")

Progress: TypeAlias = Callable[[int, int], object]
"""Called with the units of work done so far, and the most that can be needed."""


class Scheduling(TypedDict, total=False):
    """Where a modular method runs its primes, and a function to call with (done, total)."""

    executor: Executor | None
    progress: Progress | None


_settings: ContextVar[tuple[Executor | None, Progress | None]] = ContextVar(
    "quadext_scheduling", default=(None, None)
)


@contextmanager
def scheduled(executor: Executor | None = None, progress: Progress | None = None) -> Iterator[None]:
    """Run the kernels inside the block with these. What is not given is inherited."""
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise ArgumentError(f"executor must be an Executor with submit, not {brief(executor)}.")
    if progress is not None and not callable(progress):
        raise ArgumentError(f"progress must be a function of (done, total), not {brief(progress)}.")
    outer = _settings.get()
    token = _settings.set(
        (outer[0] if executor is None else executor, outer[1] if progress is None else progress)
    )
    try:
        yield
    finally:
        _settings.reset(token)


def report(done: int, total: int) -> None:
    if (progress := _settings.get()[1]) is not None:
        progress(done, total)


def is_watched() -> bool:
    """Whether the work should come in short batches, for an executor or for reports."""
    return _settings.get() != (None, None)


def threads() -> int:
    """The most that a kernel may use. The compiled core asks before any long work."""
    setting = os.environ.get("QUADEXT_NUM_THREADS", "").strip()
    if setting and not (setting.isdecimal() and len(setting) < 10 and int(setting)):
        raise ArgumentError(f"QUADEXT_NUM_THREADS must be 1 or more, not {brief(setting)}.")
    if executors.is_in_task.get():  # The executor decides how many run at once.
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(int(setting), cores or 1) if setting else cores or 1


def has_executor() -> bool:
    return _settings.get()[0] is not None


def results(
    function: Callable[..., T], batches: Iterator[object], *operands: object
) -> Iterator[T]:
    """``function(batch, *operands)`` for each batch, on the executor if there is one."""
    executor = _settings.get()[0]
    if executor is None:
        return (function(batch, *operands) for batch in batches)
    return executors.results(executor, function, batches, operands)
