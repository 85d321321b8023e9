"""The hook through which a counter sees element arithmetic, at no cost when there is none."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Protocol

from quadext.fields.contracts import V

if TYPE_CHECKING:
    from quadext.fields.element import Element


class Observer(Protocol):
    """Carries out element arithmetic in place of the field, so that it can watch each step."""

    def run(self, operation: str, *operands: Element[V]) -> Element[V]:
        """The result of "add", "subtract", "multiply" or "invert"."""


installed: list[Observer] = []
"""The observers of all threads. While it is empty, arithmetic looks no further."""

_thread = threading.local()


def current() -> Observer | None:
    return getattr(_thread, "observer", None) if installed else None


@contextmanager
def observing(observer: Observer | None) -> Iterator[None]:
    """Hand this thread's element arithmetic to `observer`."""
    previous = getattr(_thread, "observer", None)
    _thread.observer = observer
    if observer is not None:
        installed.append(observer)
    try:
        yield
    finally:
        _thread.observer = previous
        if observer is not None:
            installed.remove(observer)


unobserved = partial(observing, None)
"""Keep the library's own element arithmetic out of the counts. Also a decorator."""
