"""Every error and warning that quadext gives on purpose.

Each error derives from `QuadextError` and from the built-in that a caller would try first.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


class QuadextError(Exception):
    """The base of all quadext errors."""


class SingularMatrixError(QuadextError, ZeroDivisionError, ValueError):
    """The matrix has no inverse, or a system has many solutions. `rank` is set where known."""

    def __init__(
        self, message: str = "The matrix is singular: it has no inverse.", rank: int | None = None
    ) -> None:
        super().__init__(message)
        self.rank = rank


class InconsistentSystemError(QuadextError, ValueError):
    """A linear system has no solution."""


class DivisionByZeroError(QuadextError, ZeroDivisionError):
    """A divisor is zero, however it was written."""


class ShapeError(QuadextError, ValueError):
    """A matrix or a list has the wrong dimensions."""


class NotAFieldError(QuadextError, ValueError):
    """The quotient is not a field. `root` is a root of the polynomial, where it has one."""

    def __init__(self, message: str, root: object = None) -> None:
        super().__init__(message)
        self.root = root


class NotASquareError(QuadextError, ValueError):
    """The element has no square root in its field."""


class FieldMismatchError(QuadextError, TypeError, ValueError):
    """A value does not lie in the field where it is needed."""


class NoComplexPartError(FieldMismatchError, AttributeError):
    """Such as `real` in a finite field. As an `AttributeError`, it lets `hasattr` say no."""


class UnsupportedEntryError(QuadextError, TypeError, ValueError):
    """An entry is inexact, or is not something that quadext can put in a field."""


class ParseError(QuadextError, ValueError):
    """Text or a file cannot be read."""


class LimitError(QuadextError, OverflowError, ValueError):
    """The input asks for more than `quadext.limits` allows."""


class ArgumentError(QuadextError, ValueError, TypeError):
    """An argument, such as the name of a method, is not one that the function takes."""


class FileError(QuadextError, OSError):
    """A file cannot be read or written."""

    def __str__(self) -> str:
        return str(self.strerror)


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class QuadextWarning(UserWarning):
    """The base of all quadext warnings."""


class AmbiguousInputWarning(QuadextWarning):
    """The input has two readings. The message names both, and says how to choose."""


@contextmanager
def located(place: Callable[[], str | None]) -> Iterator[None]:
    """If the block fails, put its `place` at that moment, if any, in front of the message."""
    try:
        yield
    except QuadextError as error:
        if prefix := place():
            error.args = (f"{prefix}: {error}",)
        raise


_NOT_CALLERS = "quadext", "contextlib", "functools", "numpy"
"""The package, and those whose decorators stand between its frames."""


def warn(message: str, category: type[QuadextWarning] = AmbiguousInputWarning) -> None:
    """Warn at the caller's own line, however deep in the package the cause was found."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_CALLERS:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
