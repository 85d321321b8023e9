"""What goes to standard error."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from quadext.errors import QuadextWarning, located
from quadext.formats.source import WHERE_OPTIONS_GO


def say(message: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            print(message, file=sys.stderr, flush=True)


@contextmanager
def warnings_as_lines() -> Iterator[None]:
    """Show each warning at once, on one line and without its place in the source."""
    said: set[str] = set()
    over_progress = "\r" if sys.stderr is not None and sys.stderr.isatty() else ""

    def show(message: Warning | str, *details: object) -> None:
        text = " ".join(str(message).splitlines()).removesuffix(WHERE_OPTIONS_GO)
        if text not in said:
            said.add(text)
            say(f"{over_progress}quadext: warning: {text}")

    with warnings.catch_warnings(action="always", category=QuadextWarning):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


@contextmanager
def named(label: str | None) -> Iterator[None]:
    """Put the operand's name in front of an error or a warning about it."""
    prefix = "" if label is None else f"{label}: "
    caught: list[warnings.WarningMessage] = []
    try:
        with located(lambda: label), warnings.catch_warnings(record=True) as caught:
            yield
    finally:
        for warning in caught:
            warnings.warn(f"{prefix}{warning.message}", warning.category, stacklevel=1)
