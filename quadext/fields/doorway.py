"""The one way up from a field, for a value that no code at its level can know.

That is another library's element or polynomial, or an operand that needs a field of another kind,
as in ``√2 + Symbol("x")``. The package names the doorway as it loads, so nothing here imports it.
Text, SymPy's expressions and all work on matrices do without it.
"""

from __future__ import annotations

# This loads before the command takes charge of Ctrl-C, so it imports nothing.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Protocol

    from flint import fmpq

    from quadext.errors import QuadextError
    from quadext.expressions.tree import Expr
    from quadext.fields.field import Field
    from quadext.fields.reading.entries import Cell
    from quadext.fields.reading.evaluator import Evaluator

    class Doorway(Protocol):
        def scalar(self, value: object, field: Field | None) -> Cell | None: ...

        def refusal(self, value: object) -> QuadextError: ...

        def polynomial(self, value: object, field: Field) -> tuple[object, str | None]: ...

        def rational(self, node: Expr) -> fmpq | None: ...

        def with_symbols(self, cells: Sequence[Cell], start: Field) -> Evaluator: ...


opened: Callable[[], Doorway]
