"""Exercises that check themselves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.keywords import checked

T = TypeVar("T")


@dataclass(frozen=True, repr=False)
class Verdict:
    """True only for a right answer, so that a marking script can ``assert`` it."""

    status: Literal["open", "right", "wrong"]
    remark: str = ""

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        opening = {
            "open": "Not answered yet. Replace the ... and run the cell again.",
            "right": "✓ Right.",
            "wrong": "✗ Not yet.",
        }[self.status]
        return f"{opening} {self.remark}".strip()


@checked
def check(answer: T, test: Callable[[T], object], hint: str = "") -> Verdict:
    """Judge `answer` by a property that it must have, so that the cell need not give it away.

    An answer of ``...`` is still open. One that makes `test` raise is wrong, and the error is told.

    >>> check(..., lambda n: n * n == 49)
    Not answered yet. Replace the ... and run the cell again.
    >>> check(6, lambda n: n * n == 49, hint="Try a larger number.")
    ✗ Not yet. Try a larger number.
    >>> check(-7, lambda n: n * n == 49)
    ✓ Right.
    """
    if not callable(test):
        raise ArgumentError(f"test must be a function of the answer, not {brief(test)}.")
    if answer is ...:
        return Verdict("open")
    try:
        is_right = bool(test(answer))
    except Exception as error:  # A student's answer can be anything at all.
        return Verdict("wrong", f"Checking it gave {type(error).__name__}: {error} {hint}")
    return Verdict("right") if is_right else Verdict("wrong", hint)
