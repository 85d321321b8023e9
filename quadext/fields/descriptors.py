"""Methods that are safe under the habits of SymPy's and NumPy's users."""

from __future__ import annotations

import dis
import sys
from collections.abc import Callable
from functools import update_wrapper
from typing import Generic, TypeVar, overload

from quadext.keywords import refuse_unknown

Owner = TypeVar("Owner")
Result = TypeVar("Result")


class Answer(Generic[Owner]):
    """True or false as it stands, and also when it is called."""

    def __init__(self, question: Callable[[Owner], bool], about: Owner) -> None:
        self._question, self._about = question, about
        self.__doc__ = question.__doc__

    def __call__(self, **keywords: object) -> bool:
        refuse_unknown(keywords, [], self._question.__name__)
        return self._question(self._about)

    def __bool__(self) -> bool:
        return self()

    def __eq__(self, other: object) -> bool:
        return self() == other

    def __hash__(self) -> int:
        return hash(self())

    def __repr__(self) -> str:
        return repr(self())


class predicate(Generic[Owner]):
    """A method that SymPy has as a property, so that ``if X.is_zero:`` is right too."""

    def __init__(self, method: Callable[[Owner], bool]) -> None:
        self.method = method
        update_wrapper(self, method)  # type: ignore[arg-type]

    @overload
    def __get__(self, instance: None, owner: type) -> Callable[[Owner], bool]: ...
    @overload
    def __get__(self, instance: Owner, owner: type) -> Answer[Owner]: ...
    def __get__(self, instance: Owner | None, owner: type) -> Callable[..., bool]:
        return self.method if instance is None else Answer(self.method, instance)


def watched_for_numpy(
    check: Callable[[Owner], None],
) -> Callable[[Callable[[Owner], Result]], _Watched[Owner, Result]]:
    """For a method that NumPy calls by name, with another meaning. `check` sees each such call."""
    return lambda method: _Watched(method, check)


class _Watched(Generic[Owner, Result]):
    def __init__(self, method: Callable[[Owner], Result], check: Callable[[Owner], None]) -> None:
        self.method, self.check = method, check
        update_wrapper(self, method)  # type: ignore[arg-type]

    def __get__(self, instance: Owner | None, owner: type) -> Callable[..., Result]:
        if instance is not None and "numpy" in sys.modules:
            # NumPy looks the name up from C, while its Python caller is in the middle of a call.
            code, offset = (frame := sys._getframe(1)).f_code, frame.f_lasti
            is_written = dis.opname[code.co_code[offset]].startswith("LOAD_")
            if not is_written and not {"getattr", "hasattr"} & {*code.co_names}:
                self.check(instance)
        bound: Callable[..., Result] = self.method.__get__(instance, owner)
        return bound
