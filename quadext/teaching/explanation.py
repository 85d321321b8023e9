"""`explain`, and what it returns."""

from collections.abc import Hashable
from functools import cached_property

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.keywords import checked, checked_methods
from quadext.matrix import Matrix, MatrixLike
from quadext.teaching import pages
from quadext.teaching.narration import Narrator
from quadext.teaching.recording import Fallback, Record, Step, record
from quadext.textbook.counting import Counts


@checked_methods()
class Explanation:
    """The worked steps of an inversion or a product. Print it, or show it in a notebook."""

    def __init__(self, recorded: Record, depth: int) -> None:
        self._record, self._depth = recorded, depth

    @property
    def result(self) -> Matrix | None:
        """The inverse or the product, or None if the matrix is singular."""
        return self._record.root.result

    @property
    def counts(self) -> Counts:
        """What it all cost, in matrices over the field `over`."""
        return self._record.counts

    @property
    def over(self) -> Field:
        return self._record.over

    @property
    def steps(self) -> list[Step]:
        """The steps at the top of the tower, each with `name`, `formula`, `value` and `counts`."""
        return [event for event in self._record.root.events if isinstance(event, Step)]

    @property
    def fallbacks(self) -> list[Fallback]:
        """The fallbacks within the depth asked for, each with `name`, `part` and `plan`."""
        events = (event for call in self._record.root.walk() for event in call.events)
        return [event for event in events if isinstance(event, Fallback)]

    @cached_property
    def _paragraphs(self) -> list[pages.Paragraph]:
        with unobserved():
            return list(Narrator(self._record, self._depth).paragraphs())

    def latex(self, standalone: bool = True) -> str:
        """A handout for pdfLaTeX, or only its body, which needs amsmath and amssymb."""
        if not isinstance(standalone, Hashable):
            raise ArgumentError(f"standalone must be True or False, not {brief(standalone)}.")
        return pages.as_latex(self._paragraphs, standalone)

    def markdown(self) -> str:
        """Markdown with the mathematics between dollar signs, as Jupyter shows it."""
        return pages.as_markdown(self._paragraphs)

    def __repr__(self) -> str:
        return pages.as_text(self._paragraphs)

    _repr_markdown_ = markdown


@checked
def explain(
    X: MatrixLike,
    Y: MatrixLike | None = None,
    depth: int | None = 1,
    *,
    over: Field | None = None,
    field: Field | None = None,
) -> Explanation:
    """The worked steps of inverting `X`, or of the product `XY`, as the algorithm takes them.

    The steps are shown for `depth` levels of the tower, or for all if it is None. The running
    count is in matrices over `over`, as for `count_operations`. A singular matrix is no error:
    the explanation shows where the algorithm finds out. The entries are read in `field`, if given.

    >>> worked = explain([[1, "sqrt(2)"], ["sqrt(2)", 3]])
    >>> [(step.name, step.formula) for step in worked.steps]
    [('A⁻¹', ''), ('W', 'A⁻¹B'), ('N', 'A + τBW'), ('S', 'N⁻¹'), ('T', 'WS'), ('X⁻¹', 'S − ξT')]
    >>> worked.counts
    3 multiplications, 2 inversions, 1 addition, 1 scaling
    """
    if isinstance(Y, int):
        raise ArgumentError(
            f"Y must be a matrix, not {brief(Y)}. For a depth, write depth={brief(Y)}."
        )
    recorded = record(X, Y, depth, over, field)
    return Explanation(recorded, recorded.root.field.height if depth is None else int(depth))
