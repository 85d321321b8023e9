"""The little that a reader of text asks of the field where its entries will go."""

from collections.abc import Sequence
from typing import Protocol

from quadext.expressions.tree import Expr


class _Step(Protocol):
    @property
    def letter(self) -> str: ...


class _Ground(Protocol):
    @property
    def generators(self) -> Sequence[Expr]: ...


class TargetField(Protocol):
    """Every `Field` is one. Fields are built on the readers, which therefore cannot import them."""

    @property
    def characteristic(self) -> int: ...
    @property
    def order(self) -> int | None: ...
    @property
    def steps(self) -> Sequence[_Step]: ...
    @property
    def ground(self) -> _Ground: ...
    def __contains__(self, value: object) -> bool: ...
    def __hash__(self) -> int: ...
