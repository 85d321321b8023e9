"""Where independent batches of work run, and who hears of their progress."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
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


def results(function: Callable[..., T], arguments: Iterable[tuple[object, ...]]) -> Iterator[T]:
    """`function` of each tuple, in order, on the executor if there is one."""
    executor = _settings.get()[0]
    if executor is None:
        yield from (function(*each) for each in arguments)
        return
    pending: deque[Future[T]] = deque()
    try:
        for each in arguments:
            pending.append(executor.submit(function, *each))
            if len(pending) >= _IN_FLIGHT:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
