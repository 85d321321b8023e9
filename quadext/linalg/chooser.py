"""From an operation and a method's name to the function that does the work."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Generic, TypeVar, TypeVarTuple, Unpack, cast

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields import observer
from quadext.fields.contracts import BASIC_OPERATIONS, Method, Offers
from quadext.fields.field import Field
from quadext.fields.ground import Ground
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, require_square
from quadext.keywords import refuse_unknown
from quadext.linalg import structure
from quadext.scheduling import Scheduling, scheduled
from quadext.textbook.counting import open_counters
from quadext.textbook.methods import completed, textbook_methods

Others = TypeVarTuple("Others")
Result = TypeVar("Result")

_COUNTED = {"matmul": "gauss", "inv": "frobenius"}
"""What ``"auto"`` stands for while a counter is open."""

_RESTS_ON: dict[str, str] = {}
"""Filled by `operation`."""


class Operation(Generic[*Others, Result]):
    """A function for any field, which a ground may replace by an entry of its name in a table.

    Both get the caller's `Method`, and then the operands. The entry may give None to decline.
    """

    def __init__(
        self, generic: Callable[[Method, RawMatrix, *Others], Result], square: str
    ) -> None:
        self.generic, self.name, self.square = generic, generic.__name__, square
        self.__doc__ = generic.__doc__

    def __call__(
        self, X: RawMatrix, *others: *Others, method: str = "auto", **how: Unpack[Scheduling]
    ) -> Result:
        return self.run(X, method, how, *others)

    def run(self, X: RawMatrix, method: str, how: Scheduling, *others: *Others) -> Result:
        """The same with no keywords, which would cost a tenth of a small inverse."""
        if how:
            refuse_unknown(how, ("method", "executor", "progress"), self.name)
            with scheduled(**how):
                return self.run(X, method, {}, *others)
        if type(method) is str and method == "auto" and not observer.installed:
            shortcut = X.field.shortcuts.get(self.name)
            quick = shortcut and (shortcut(X, *others) if others else shortcut(X))
            if quick is not None:
                return quick  # type: ignore[return-value]  # A cast would cost a call.
        if self.square:
            require_square(X, self.square)
        offers = None if self.name in BASIC_OPERATIONS else self._tuned(X.field, method)
        # A method that has this operation alone leaves the basic ones to "auto".
        rests_on = _RESTS_ON.get(self.name)
        is_partial = offers is not None and (rests_on == self.name or rests_on not in offers)
        named = _AUTO if is_partial else cast(Method, _Named(method))
        found = offers[self.name](named, X, *others) if offers and not open_counters() else None
        return self.generic(named, X, *others) if found is None else cast(Result, found)

    def _tuned(self, field: Field, method: str) -> Offers | None:
        """Those of the first method that has this operation, and that `method` allows."""
        if _RESTS_ON.get(self.name) == self.name:  # No basic operation will check the name.
            _check_name(self.name, method, field)
        for name, offers in _table(field.ground)[0].items():
            if self.name in offers and isinstance(method, str) and method in (name, "auto"):
                return offers
        return None


def operation(
    rests_on: str | None = "", *, square: str = ""
) -> Callable[[Callable[[Method, RawMatrix, *Others], Result]], Operation[*Others, Result]]:
    """Make a function an `Operation`, and list it for `method_names` unless `rests_on` is None.

    `rests_on` is the basic operation that does its work, if that has another name. `square` names
    the result in the error for a matrix that is not square.
    """

    def decorate(
        generic: Callable[[Method, RawMatrix, *Others], Result],
    ) -> Operation[*Others, Result]:
        if rests_on is not None:
            _RESTS_ON[generic.__name__] = rests_on or generic.__name__
        return Operation(generic, square)

    return decorate


def method_names(operation: str, field: Field) -> list[str]:
    """Every value of ``method=`` that the operation takes over `field`."""
    if not isinstance(operation, str) or operation not in _RESTS_ON:
        shown = ", ".join(map(repr, _RESTS_ON))
        raise ArgumentError(f"The operation must be one of {shown}, not {brief(operation)}.")
    methods, wanted = _table(field.ground)[0], {operation, _RESTS_ON[operation]}
    return ["auto", *(name for name, offers in methods.items() if wanted & offers.keys())]


def _check_name(operation: str, method: str, field: Field) -> None:
    if not isinstance(method, str) or (
        method != "auto" and method not in method_names(operation, field)
    ):
        shown = ", ".join(map(repr, method_names(operation, field)))
        raise ArgumentError(
            f"Over {field}, method must be one of {shown}, not {brief(method)}."
            + (" A field is given as field=." if isinstance(method, Field) else "")
        )


@lru_cache(maxsize=64)
def _table(ground: Ground) -> tuple[dict[str, Offers], Callable[..., str]]:
    """The ground's methods, and its choice among them."""
    if (tuning := ground.tuning()) is None:
        return textbook_methods(), lambda name, *_: "gauss" if name == "matmul" else "elimination"
    tuned = {name: completed(offers) for name, offers in tuning.METHODS.items()}
    return textbook_methods() | tuned, tuning.choose


class _Named:
    """The `Method` that a name stands for, over whichever field the operands have."""

    def __init__(self, method: str) -> None:
        self._method = method

    def __getattr__(self, operation: str) -> Callable[..., object]:
        return partial(_run, operation, self._method)


_AUTO = cast(Method, _Named("auto"))


def _run(operation: str, method: str, *matrices: RawMatrix) -> object:
    field = matrices[0].field
    _check_name(operation, method, field)
    if any(0 in X.shape for X in matrices):
        if operation == "matmul":
            return RawMatrix.zeros(field, matrices[0].shape[0], matrices[1].shape[1])
        method = "elimination"
    methods, choose = _table(field.ground)
    if counters := open_counters():
        methods = methods | textbook_methods(counters)
        method = _COUNTED.get(operation, method) if method == "auto" else method
    with unobserved():
        if method == "auto":
            if (simpler := structure.simpler(operation, _AUTO, *matrices)) is not None:
                return simpler()
            method = choose(operation, *matrices)
        return methods[method][operation](*matrices)
