"""Where independent batches of work run, on how many threads, and who hears of their progress."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import TYPE_CHECKING, TypeAlias, TypedDict, TypeVar

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.keywords import refuse_unknown

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")

Progress: TypeAlias = Callable[[int, int], object]
"""Called with the units of work done so far, and the most that can be needed."""


class Scheduling(TypedDict, total=False):
    """Where a modular method runs its primes, and a function to call with (done, total)."""

    executor: Executor | None
    progress: Progress | None


_IN_FLIGHT = 16
"""Enough batches to keep workers busy, and few enough to bound the memory they hold."""

_settings: ContextVar[tuple[Executor | None, Progress | None]] = ContextVar(
    "quadext_scheduling", default=(None, None)
)
_is_in_task = ContextVar("quadext_is_in_task", default=False)

_operands: dict[bytes, tuple[object, ...]] = {}
"""Those of the jobs that this process runs, and of the last few in which it was a worker."""
_received: deque[bytes] = deque()
_JOBS_KEPT = 4
_MODULE = os.urandom(8)


@contextmanager
def scheduled(
    executor: Executor | None = None, progress: Progress | None = None, **unknown: object
) -> Iterator[None]:
    """Run the kernels inside the block with these. What is not given is inherited."""
    refuse_unknown(unknown, ("method", "executor", "progress"))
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
    if _is_in_task.get():  # The executor decides how many run at once.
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
    return _on_executor(executor, function, batches, operands)


def _on_executor(
    executor: Executor,
    function: Callable[..., T],
    batches: Iterator[object],
    operands: tuple[object, ...],
) -> Iterator[T]:
    """A task carries only the name of its operands. It carries them too once a worker lacks them.

    An executor cannot address a worker, so they go to whichever is free next. That is nearly
    always the one that asked, since it has just turned its task down.
    """
    job = os.urandom(16)
    pending: deque[tuple[object, object, Future[tuple[object, list[T]]]]] = deque()

    def submit(batch: object, meant_for: object = None) -> None:
        carried = None if meant_for is None else operands
        pending.append((batch, meant_for, executor.submit(_task, function, batch, job, carried)))

    _operands[job] = operands
    try:
        while True:
            for batch in islice(batches, _IN_FLIGHT - len(pending)):
                submit(batch)
            if not pending:
                return
            worker, found = pending[0][2].result()
            batch, _, _ = pending.popleft()
            if not found:
                submit(batch, None if worker in [each[1] for each in pending] else worker)
            yield from found
    finally:
        del _operands[job]
        for _, _, future in pending:
            future.cancel()


def _task(
    function: Callable[..., T], batch: object, job: bytes, carried: tuple[object, ...] | None
) -> tuple[object, list[T]]:
    """This worker's name, and the result, unless the worker lacks the operands."""
    if carried is not None and _operands.setdefault(job, carried) is carried:
        _received.append(job)
        if len(_received) > _JOBS_KEPT:
            _operands.pop(_received.popleft(), None)
    worker, operands = (_MODULE, os.getpid()), carried or _operands.get(job)
    if operands is None:
        return worker, []
    token = _is_in_task.set(True)
    try:
        return worker, [function(batch, *operands)]
    finally:
        _is_in_task.reset(token)
