"""The operation counter. It counts real calls into one field of a tower, never a formula."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field as attribute

from quadext import limits
from quadext.arguments import require_count
from quadext.fields import observer
from quadext.fields.contracts import V
from quadext.fields.element import Element
from quadext.fields.field import Field, require_field
from quadext.fields.raw_matrix import RawMatrix
from quadext.keywords import checked
from quadext.textbook.algebra import Algebra, Watcher
from quadext.textbook.tower import algebra_over

KINDS = ("multiplications", "inversions", "additions", "scalings", "fallbacks")


def counted(number: int, plural: str) -> str:
    """``1 inversion`` or ``2 inversions``."""
    return f"{number} {plural[:-1] if number == 1 else plural}"


def _table(heads: Sequence[str], rows: Sequence[tuple[str, Sequence[int]]]) -> str:
    """A LaTeX table of numbers, with a word over each column and before each row."""
    top = " & ".join(["", *(rf"\text{{{head}}}" for head in heads)])
    body = r" \\ ".join(" & ".join([rf"\text{{{name}}}", *map(str, row)]) for name, row in rows)
    return rf"$\begin{{array}}{{l|{'r' * len(heads)}}} {top} \\ \hline {body} \end{{array}}$"


@dataclass(repr=False)
class Counts:
    """Operations in one field. Additions include subtractions; failed inversions count too."""

    multiplications: int = 0
    inversions: int = 0
    additions: int = 0
    scalings: int = 0
    fallbacks: int = 0
    """How often an inversion above that field had to leave the paper's path."""

    def _numbers(self) -> list[int]:
        return [getattr(self, kind) for kind in KINDS]

    def __repr__(self) -> str:
        kinds = KINDS if self.fallbacks else KINDS[:-1]
        return ", ".join(counted(getattr(self, kind), kind) for kind in kinds)

    def _repr_latex_(self) -> str:
        return _table(KINDS, [("count", self._numbers())])


@dataclass(repr=False)
class OperationCounts(Counts):
    """Counts of matrix operations, with those of element arithmetic in `scalar`."""

    scalar: Counts = attribute(default_factory=Counts)

    def _used(self) -> list[tuple[str, Counts]]:
        both = [("matrices", self), ("scalars", self.scalar)]
        return [(name, counts) for name, counts in both if any(counts._numbers())] or both[:1]

    def __repr__(self) -> str:
        if not any(self.scalar._numbers()):
            return super().__repr__()
        return "\n".join(f"{name}: {Counts.__repr__(counts)}" for name, counts in self._used())

    def _repr_latex_(self) -> str:
        return _table(KINDS, [(name, counts._numbers()) for name, counts in self._used()])


@dataclass(frozen=True)
class ExpectedCounts:
    """The paper's formulas for a tower of quadratic steps."""

    product_multiplications: int
    """3^m, for a product."""
    multiplications: int
    """3(3^m − 2^m), for an inverse."""
    inversions: int
    """2^m, for an inverse."""
    schoolbook_multiplications: int
    """4^m, for a product without Gauss's trick."""

    def _repr_latex_(self) -> str:
        rows = [
            ("schoolbook product", [self.schoolbook_multiplications, 0]),
            ("Gauss product", [self.product_multiplications, 0]),
            ("Frobenius inverse", [self.multiplications, self.inversions]),
        ]
        return _table(KINDS[:2], rows)


@checked
def expected_counts(m: int) -> ExpectedCounts:
    """What the paper's theorem gives for `m` quadratic steps, when no fallback is taken.

    >>> expected = expected_counts(3)
    >>> expected.product_multiplications, expected.multiplications, expected.inversions
    (27, 57, 8)
    """
    m = require_count(m, "m")
    limits.check("exponent", m, "The number of steps")
    return ExpectedCounts(3**m, 3 * (3**m - 2**m), 2**m, 4**m)


def default_level(field: Field) -> Field:
    """The field below the topmost run of quadratic steps, or the ground if there is none."""
    for quadratic in False, True:
        while field.steps and (field.steps[-1].step_degree == 2) == quadratic:
            field = field.steps[-1].base
    return field


class Counter(Watcher):
    def __init__(self, counts: Counts, over: Field | None) -> None:
        self.counts, self.over = counts, over

    def wrap(self, algebra: Algebra, top: Field) -> Algebra:
        is_counted = algebra.field == (self.over or default_level(top))
        return _Counted(algebra, self.counts) if is_counted else algebra

    def fallback(self, field: Field, top: Field, name: str, part: RawMatrix, plan: str) -> None:
        if (self.over or default_level(top)) in field.levels[:-1]:
            self.counts.fallbacks += 1


class _Counted(Algebra):
    def __init__(self, inner: Algebra, counts: Counts) -> None:
        self.field, self.inner, self.counts = inner.field, inner, counts

    def add(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        self.counts.additions += 1
        return self.inner.add(X, Y)

    def subtract(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        self.counts.additions += 1
        return self.inner.subtract(X, Y)

    def scale(self, factor: Element, X: RawMatrix) -> RawMatrix:
        self.counts.scalings += 1
        return self.inner.scale(factor, X)

    def multiply(self, X: RawMatrix, Y: RawMatrix) -> RawMatrix:
        self.counts.multiplications += 1
        return self.inner.multiply(X, Y)

    def invert(self, X: RawMatrix, thorough: bool) -> RawMatrix | None:
        self.counts.inversions += 1
        return self.inner.invert(X, thorough)


class _OpenCounters:
    """A thread's counters. Element arithmetic runs the matrix algorithms on 1×1 matrices."""

    def __init__(self, matrix: tuple[Counter, ...], scalar: tuple[Counter, ...]) -> None:
        self.matrix, self.scalar = matrix, scalar

    @observer.unobserved()
    def run(self, operation: str, *operands: Element[V]) -> Element[V]:
        field = operands[0].field
        matrices = [RawMatrix.from_elements(field, 1, 1, [a]) for a in operands]
        method = getattr(algebra_over(field, self.scalar), operation)
        options = {"thorough": True} if operation == "invert" else {}
        result: RawMatrix[V] = method(*matrices, **options)
        return result.elements()[0]


def open_counters() -> tuple[Counter, ...]:
    """The counters that watch this thread's matrix operations."""
    current = observer.current()
    return current.matrix if isinstance(current, _OpenCounters) else ()


@checked
@contextmanager
def count_operations(over: Field | None = None) -> Iterator[OperationCounts]:
    """Count the operations over the field `over` that this thread carries out in the block.

    Inside, ``method="auto"`` means Gauss multiplication and Frobenius inversion. `over` is a
    field of the tower, by default the one below its topmost run of quadratic steps.

    >>> import quadext as qx
    >>> X = qx.Matrix.random(qx.MultiquadraticField(2, 3, 5), 4, 4, seed=1)
    >>> with qx.count_operations() as ops:
    ...     Y = X.inv()
    >>> ops.multiplications, ops.inversions
    (57, 8)
    """
    if over is not None:
        require_field(over, "over")
    counts, outer = OperationCounts(), observer.current()
    if not isinstance(outer, _OpenCounters):
        outer = _OpenCounters((), ())
    matrix, scalar = Counter(counts, over), Counter(counts.scalar, over)
    with observer.observing(_OpenCounters((*outer.matrix, matrix), (*outer.scalar, scalar))):
        yield counts
