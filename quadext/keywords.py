"""Unknown keywords, refused with the names of the valid ones."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import TypeVar, cast

from quadext.errors import ArgumentError

Function = TypeVar("Function", bound=Callable[..., object])
Class = TypeVar("Class", bound=type)

_STARRED = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS


def refuse_unknown(given: Iterable[str], valid: Sequence[str], name: str = "This call") -> None:
    """Raise `ArgumentError` for the first keyword that is not a valid one."""
    for keyword in given:
        if keyword not in valid:
            import difflib

            close = difflib.get_close_matches(keyword, valid, 1)
            raise ArgumentError(
                f"{name} has no keyword {keyword!r:.60}."
                + (f" Did you mean {close[0]!r}?" if close else "")
                + (f" It takes {', '.join(valid)}." if valid else " It takes none.")
            )


def checked(function: Function) -> Function:
    """A decorator for a public function. Its ``**`` parameter takes those of `Scheduling`."""
    code = inspect.unwrap(function).__code__
    named = code.co_varnames[code.co_posonlyargcount : code.co_argcount + code.co_kwonlyargcount]
    valid = [name for name in named if name not in ("self", "cls")]
    if code.co_flags & inspect.CO_VARKEYWORDS:
        valid += ["executor", "progress"]
    name = function.__name__
    if name == "__init__":
        name = function.__qualname__.split(".")[-2]

    def public(*arguments: object, **keywords: object) -> object:
        if not keywords:
            return function(*arguments)
        refuse_unknown(keywords, valid, name)
        return function(*arguments, **keywords)

    def method(self: object, **keywords: object) -> object:
        """Python calls this without building a tuple, which counts for `tolist` of a 2×2 matrix."""
        if keywords:
            refuse_unknown(keywords, valid, name)
        return function(self)

    takes_nothing = named == ("self",) and not code.co_flags & _STARRED
    return cast(Function, wraps(function)(method if takes_nothing else public))


def checked_methods(*, but: str = "") -> Callable[[Class], Class]:
    """`checked` on the constructor and the public methods that a class itself defines.

    The check costs one more call, so `but` lists the internal methods that inner loops use.
    """

    def decorate(cls: Class) -> Class:
        for name, member in list(vars(cls).items()):
            if name in but.split() or (name[0] == "_" and name not in ("__init__", "__call__")):
                continue
            if isinstance(member, classmethod | staticmethod):
                setattr(cls, name, type(member)(checked(member.__func__)))
            elif inspect.isfunction(member):
                setattr(cls, name, checked(member))
        return cls

    return decorate
