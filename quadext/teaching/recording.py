"""Recording Gauss multiplication and Frobenius inversion as they run."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field as attribute, replace

from quadext.arguments import require_count
from quadext.errors import ArgumentError
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.observer import unobserved
from quadext.fields.raw_matrix import RawMatrix, require_square
from quadext.inputs.operands import Operands
from quadext.linalg import operations
from quadext.matrix import Matrix, MatrixLike
from quadext.textbook.algebra import Algebra, Watcher
from quadext.textbook.counting import Counter, Counts, default_level, open_counters
from quadext.textbook.tower import algebra_over


@dataclass
class Step:
    """``name = formula`` came to `value`. `counts` is the running total after it."""

    name: str
    formula: str
    value: Matrix
    counts: Counts
    calls: list[Call]
    """The products and inversions over the field below that it took."""


@dataclass
class Fallback:
    """The part called `name` was not inverted, and the algorithm went on by `plan`."""

    name: str
    part: Matrix
    plan: str
    counts: Counts
    calls: list[Call]


@dataclass
class Shift:
    """The algorithm turned from `X` to ``Z = zX``."""

    z: Element
    value: Matrix
    counts: Counts


@dataclass
class Call:
    """One product or inversion. The `result` of an inversion that failed is None."""

    field: Field
    is_inversion: bool
    operands: list[Matrix]
    """Empty below the depth of the record, where only the shape of the recursion is kept."""
    result: Matrix | None = None
    failed: bool = False
    fallbacks: int = 0
    """How many it took itself, not counting those of its `calls`."""
    events: list[Step | Fallback | Shift] = attribute(default_factory=list)
    calls: list[Call] = attribute(default_factory=list)

    @property
    def unclaimed(self) -> list[Call]:
        """The calls since the last step or fallback. Stored pickles have no such field."""
        return self.calls[sum(len(e.calls) for e in self.events if not isinstance(e, Shift)) :]

    def walk(self) -> Iterator[Call]:
        """This call and all under it, in the order in which they began."""
        yield self
        for call in self.calls:
            yield from call.walk()


@dataclass
class Record:
    root: Call
    counts: Counts
    over: Field
    """The field whose matrix operations were counted."""


class _Recorder(Watcher):
    def __init__(self, top: Field, depth: int, counts: Counts) -> None:
        self.lowest, self.counts = top.height - depth, counts
        self.open = [Call(top, False, [])]

    def wrap(self, algebra: Algebra, top: Field) -> Algebra:
        return _Recorded(algebra, self)

    def call(
        self, operands: tuple[RawMatrix, ...], run: Callable[[], RawMatrix | None]
    ) -> RawMatrix | None:
        field = operands[0].field
        is_kept = field.height >= self.lowest
        call = Call(field, len(operands) == 1, [Matrix(X) for X in operands if is_kept])
        self.open[-1].calls.append(call)
        self.open.append(call)
        result = run()
        self.open.pop()
        call.failed = result is None
        if is_kept and result is not None:
            call.result = Matrix(result)
        return result

    def step(self, field: Field, name: str, formula: str, value: RawMatrix) -> None:
        call = self.open[-1]
        if field.height > self.lowest:
            step = Step(name, formula, Matrix(value), replace(self.counts), call.unclaimed)
            call.events.append(step)

    def fallback(self, field: Field, top: Field, name: str, part: RawMatrix, plan: str) -> None:
        call = self.open[-1]
        call.fallbacks += 1
        if field.height > self.lowest:
            fallback = Fallback(name, Matrix(part), plan, replace(self.counts), call.unclaimed)
            call.events.append(fallback)

    def shift(self, field: Field, z: Element, Z: RawMatrix) -> None:
        if field.height > self.lowest:
            self.open[-1].events.append(Shift(z, Matrix(Z), replace(self.counts)))


class _Recorded(Algebra):
    def __init__(self, inner: Algebra, recorder: _Recorder) -> None:
        self.field, self.inner, self.recorder = inner.field, inner, recorder

    def add(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return self.inner.add(X, Y)

    def subtract(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        return self.inner.subtract(X, Y)

    def scale(self, factor: Element, X: RawMatrix) -> RawMatrix:
        return self.inner.scale(factor, X)

    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        product = self.recorder.call((X, Y), lambda: self.inner.multiply(X, Y))
        assert product is not None
        return product

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        return self.recorder.call((X,), lambda: self.inner.invert(X, thorough))


def record(
    X: MatrixLike,
    Y: MatrixLike | None,
    depth: int | None,
    over: Field | None = None,
    field: Field | None = None,
) -> Record:
    """Invert `X`, or multiply it by `Y`, keeping the values of the top `depth` levels."""
    with unobserved():
        matrices = Operands(*([X] if Y is None else [X, Y]), field=field).matrices
    field = matrices[0].field
    depth = field.height if depth is None else require_count(depth, "depth")
    over = default_level(field) if over is None else require_field(over, "over")
    if over not in field.levels:
        levels = ", ".join(map(repr, field.levels))
        raise ArgumentError(f"over must be a field of the tower ({levels}), not {over}.")
    counts = Counts()
    recorder = _Recorder(field, depth, counts)
    algebra = algebra_over(field, [*open_counters(), Counter(counts, over), recorder])
    with unobserved():
        if Y is None:
            algebra.invert(require_square(matrices[0], "An inverse"), thorough=True)
        else:
            algebra.multiply(*operations.checked_factors(*matrices))
    return Record(recorder.open[0].calls[0], counts, over)
