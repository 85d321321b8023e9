"""One line on a terminal that shows that long work is going on, and how far it is."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from quadext.scheduling import Progress

QUIET_SECONDS = 1.0
"""Work that ends sooner shows nothing."""

_REDRAW_SECONDS = 0.2
_BAR_WIDTH = 24


class ProgressLine:
    """Drawn by a thread, so that the clock also runs for methods that report nothing."""

    def __init__(self, label: str, terminal: TextIO) -> None:
        self.label, self.terminal = label, terminal
        self.started = time.monotonic()
        self.state = 0, 0
        self.drawn = 0
        self.finished = threading.Event()

    def report(self, done: int, total: int) -> None:
        self.state = done, total

    def text(self) -> str:
        done, total = self.state
        clock = f"{time.monotonic() - self.started:.0f} s"
        if not 0 <= done < total:
            return f"{self.label}: working, {clock}"
        bar = "#" * (_BAR_WIDTH * done // total)
        return f"{self.label}: [{bar:.<{_BAR_WIDTH}}] {100 * done // total}%, {clock}"

    def draw(self, text: str) -> None:
        self.terminal.write(f"\r{text:<{self.drawn}}" + ("" if text else "\r"))
        self.terminal.flush()
        self.drawn = len(text)

    def run(self) -> None:
        with suppress(OSError):
            while not self.finished.wait(_REDRAW_SECONDS if self.drawn else QUIET_SECONDS):
                self.draw(self.text())
            if self.drawn:
                self.draw("")


@contextmanager
def progress_line(label: str, quiet: bool) -> Iterator[Progress | None]:
    """The function that kernels report to, or None if standard error is not a terminal."""
    if quiet or sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    line = ProgressLine(label, sys.stderr)
    painter = threading.Thread(target=line.run, daemon=True)
    painter.start()
    try:
        yield line.report
    finally:
        line.finished.set()
        painter.join()
