"""Batches on an executor, whose workers each get the operands once."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from itertools import count, islice
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

T = TypeVar("T")

_IN_FLIGHT = 16
"""Enough batches to keep workers busy, and few enough to bound the memory they hold."""

_JOBS_KEPT = 4
"""No worker is told that a job has ended, so it keeps the operands of the last few."""

_MACHINE = os.urandom(8)
"""With the process's number, it names a worker."""

_operands: dict[bytes, tuple[object, ...]] = {}
"""Those of the jobs that this process has started, and of those that it has `_received`."""
_received: deque[bytes] = deque()

is_in_task = ContextVar("quadext_is_in_task", default=False)


def results(
    executor: Executor,
    function: Callable[..., T],
    batches: Iterator[object],
    operands: tuple[object, ...],
) -> Iterator[T]:
    """A task carries only the name of its operands. It carries them too once a worker lacks them.

    An executor cannot address a worker, so they go to whichever is free next. That is nearly
    always the one that asked, since it has just turned its task down.
    """
    # Dask takes calls with equal arguments for one task, so each has a ticket of its own.
    job, tickets = os.urandom(16), count()
    pending: deque[tuple[object, object, Future[tuple[object, list[T]]]]] = deque()

    def submit(batch: object, meant_for: object = None) -> None:
        carried = None if meant_for is None else operands
        pending.append(
            (batch, meant_for, executor.submit(_task, function, batch, job, carried, next(tickets)))
        )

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
    function: Callable[..., T],
    batch: object,
    job: bytes,
    carried: tuple[object, ...] | None,
    _ticket: int,
) -> tuple[object, list[T]]:
    """This worker's name, and the result, unless the worker lacks the operands."""
    if carried is not None and _operands.setdefault(job, carried) is carried:
        _received.append(job)
        if len(_received) > _JOBS_KEPT:
            _operands.pop(_received.popleft(), None)
    worker, operands = (_MACHINE, os.getpid()), carried or _operands.get(job)
    if operands is None:
        return worker, []
    token = is_in_task.set(True)
    try:
        return worker, [function(batch, *operands)]
    finally:
        is_in_task.reset(token)
