"""A record of an inversion or a product, told as paragraphs."""

import re
from collections.abc import Iterable, Iterator, Sequence

from quadext.expressions.printing.fitting import WIDTHS
from quadext.fields.extension import Extension
from quadext.matrix import Matrix
from quadext.teaching.formulas import Math, equal, expression_math, formula, math_of
from quadext.teaching.pages import Paragraph
from quadext.teaching.recording import Call, Fallback, Record, Shift, Step
from quadext.textbook.counting import Counts, counted, expected_counts

Pieces = list[str | Math]

_MARGIN = 22
"""Room for a name, and for a page or a Markdown cell being narrower than an output cell."""


def _prose(template: str, *values: Math) -> Pieces:
    """The template, with formulas between dollar signs, and with `values` in place of ``{}``."""
    pieces: Pieces = []
    pending = iter(values)
    for index, chunk in enumerate(template.split("$")):
        if index % 2:
            pieces.append(formula(chunk))
            continue
        first, *rest = chunk.split("{}")
        pieces.append(first)
        for text in rest:
            pieces += [next(pending), text]
    return pieces


def _values(level: int, names: Iterable[str], values: Iterable[Matrix]) -> Iterator[Paragraph]:
    """Each name with its value. When typeset, small ones share a line."""
    reserved, used = _MARGIN + 6 * min(level, 4), 0
    lines: list[list[Math]] = []
    for name, value in zip(names, values, strict=False):
        shown = equal(formula(name), math_of(value, reserved))
        width = max(map(len, shown.text.split("\n"))) + 2 * value.shape[1] + 10
        if "·\n" in shown.text:
            width += len(shown.text.split("\n")[1])
        if not lines or used + width > WIDTHS["latex"] - reserved:
            lines.append([])
            used = 0
        lines[-1].append(shown)
        used += width
    for line in lines:
        texts, typeset = zip(*line, strict=True)
        yield Paragraph(level, [Math("\n".join(texts), r", \qquad ".join(typeset))], kind="display")


def _tally(counts: Counts, is_inversion: bool) -> str:
    products = counted(counts.multiplications, "multiplications")
    return f"{products}, {counted(counts.inversions, 'inversions')}" if is_inversion else products


class Narrator:
    def __init__(self, record: Record, depth: int) -> None:
        self.record, self.depth = record, depth

    def paragraphs(self) -> Iterator[Paragraph]:
        root = self.record.root
        shapes = [formula("{}×{}".format(*X.shape)) for X in root.operands]
        what = "The inverse of a {} matrix" if root.is_inversion else "A {} matrix times a {} one,"
        yield Paragraph(0, _prose(what + " over {}", *shapes, math_of(root.field)), kind="title")
        yield from self._call(root, 0, "")
        yield from self._summary()

    def _call(self, call: Call, level: int, number: str) -> Iterator[Paragraph]:
        yield from _values(level, "XY", call.operands)
        if not isinstance(call.field, Extension) or level >= self.depth:
            reason = "The depth asked for is 0" if call.field.steps else "This is a ground field"
            yield Paragraph(level, [f"{reason}, so there is nothing to split."])
            if call.result is not None:
                yield from _values(level, ["X⁻¹" if call.is_inversion else "XY"], [call.result])
            return
        yield from _split(call, call.field, level)
        for index, event in enumerate(call.events, 1):
            yield from self._event(event, call.field, level, f"{number}{index}")
        if call.failed:
            yield from self._failure(call, level, f"{number}{len(call.events) + 1}")

    def _event(
        self, event: Step | Fallback | Shift, field: Extension, level: int, number: str
    ) -> Iterator[Paragraph]:
        lead = f"Step {number}."
        if isinstance(event, Shift):
            words = "Invert $Z = zX = A′ + ξB′$ instead, with {}. This takes no matrix product."
            z = equal(formula("z"), math_of(event.z, 2 * _MARGIN))
            yield Paragraph(level, _prose(words, z), lead)
            yield from _values(level, ["A′", "B′"], event.value.parts())
            return
        if isinstance(event, Fallback):
            plan = re.sub(r"\b[A-Z]\b", r"$\g<0>$", event.plan)
            lead = f"Step {number}: fallback."
            pieces = _prose(f"{_why_not(event.name, event.part)}, so {plan}.")
        else:
            pieces = [*_prose(_opening(event, field)), *_took(event.calls, field)]
        total = f"\nRunning count: {_tally(event.counts, self.record.root.is_inversion)}."
        below = list(self._below(event.calls, level, number))
        if any(paragraph.level > level for paragraph in below):
            # The count follows the work below, so that it never runs backwards on the page.
            yield Paragraph(level, pieces, lead)
            yield from below
            yield Paragraph(level, [total], f"End of step {number}.")
        else:
            yield Paragraph(level, [*pieces, total], lead)
            yield from below
        if isinstance(event, Step):
            yield from _values(level, [event.name], [event.value])

    def _below(self, calls: Sequence[Call], level: int, number: str) -> Iterator[Paragraph]:
        for call in calls:
            if level + 1 < self.depth and call.field.steps:
                kind = "inversion" if call.is_inversion else "product"
                words = _prose("The letters start afresh, over {}.", math_of(call.field))
                yield Paragraph(level + 1, words, f"The {kind} in step {number}.", "title")
                yield from self._call(call, level + 1, f"{number}.")
            elif taken := [c for c in call.walk() if c.fallbacks]:
                amount = counted(sum(c.fallbacks for c in taken), "fallbacks")
                needed = self.record.root.field.height - taken[0].field.height + 1
                words = _prose(
                    f"This took {amount} further down: a part of a matrix over {{}} could not be "
                    f"inverted. Depth {needed} shows why.",
                    math_of(taken[0].field),
                )
                yield Paragraph(level, words)

    def _failure(self, call: Call, level: int, number: str) -> Iterator[Paragraph]:
        last = call.events[-1] if call.events else None
        if isinstance(last, Step):
            words = f"{_why_not(last.name, last.value)}."
            if last.value.rank() < last.value.shape[0]:
                words += " That happens exactly when $X$ is singular."
        else:
            words = (
                "The part to start from could not be inverted. This is only a first try for the "
                "level above, which has other routes, so no fallback is spent here."
            )
        yield Paragraph(level, _prose(words), f"Step {number}: stop.")
        yield from self._below(call.unclaimed, level, number)

    def _summary(self) -> Iterator[Paragraph]:
        root, counts, over = self.record.root, self.record.counts, self.record.over
        if root.failed:
            X = root.operands[0]
            words = f"$X$ is singular: its rank is {X.rank()}, not {X.shape[0]}."
            yield Paragraph(0, _prose(words), "No inverse.")
        words = f"In matrices over {{}}: {counts!r}."
        steps = root.field.steps[over.height :]
        if not steps or root.failed or any(step.step_degree != 2 for step in steps):
            yield Paragraph(0, _prose(words, math_of(over)), "Cost.")
            return
        expected, m = expected_counts(len(steps)), len(steps)
        words += f"\nFor $m = {m}$ quadratic {'step' if m == 1 else 'steps'}, "
        if root.is_inversion:
            words += (
                f"a generic inverse takes $3(3^m − 2^m) = {expected.multiplications}$ "
                f"multiplications and $2^m = {expected.inversions}$ inversions."
            )
        else:
            words += (
                f"Gauss takes $3^m = {expected.product_multiplications}$ multiplications, "
                f"and the schoolbook method $4^m = {expected.schoolbook_multiplications}$."
            )
        yield Paragraph(0, _prose(words, math_of(over)), "Cost.")


def _opening(step: Step, field: Extension) -> str:
    if not step.formula:
        return f"Invert ${step.name.removesuffix('⁻¹')}$"
    has_beta = field.step_degree != 2 or field.beta
    return f"${step.name} = {step.formula if has_beta else step.formula.replace(' − βB', '')}$"


def _took(calls: Sequence[Call], field: Extension) -> Pieces:
    if not calls:
        return ["."]
    kinds = " and ".join(f"one {'inversion' if c.is_inversion else 'product'}" for c in calls)
    return _prose(f": {kinds} over {{}}.", math_of(field.base))


def _why_not(name: str, part: Matrix) -> str:
    size, rank = part.shape[0], part.rank()
    if rank == size:
        return f"${name}$ is invertible, but only by a fallback of its own"
    return f"${name}$ is singular (rank {rank} of {size})" if rank else f"${name}$ is zero"


def _split(call: Call, field: Extension, level: int) -> Iterator[Paragraph]:
    degree = field.step_degree
    xi, generator = formula("ξ"), math_of(field.gen, _MARGIN)
    names: list[Sequence[str]]
    if degree == 2:
        names = ["AB", "CD"]
        sums = "$X = A + ξB$" + ("" if call.is_inversion else " and $Y = C + ξD$")
        constants = [equal(formula("τ"), math_of(field.tau, 2 * _MARGIN))]
        rule = "$ξ² + τ = 0$ with {}"
        if field.beta:
            rule = "$ξ² + βξ + τ = 0$ with {} and {}"
            constants.insert(0, equal(formula("β"), math_of(field.beta, 2 * _MARGIN)))
    else:
        names = [[f"{letter}{i}" for i in range(degree)] for letter in "AB"]
        sums = "$X = Σ ξ^i Ai$" + ("" if call.is_inversion else " and $Y = Σ ξ^i Bi$")
        constants = [expression_math(field.ground.step_expression(field, "ξ"), _MARGIN)]
        rule = "{} is zero"
    words = f"Write {sums} over {{}}, where {{}}, and {rule}."
    yield Paragraph(
        level, _prose(words, math_of(field.base), equal(xi, generator), *constants), "Split."
    )
    for letters, X in zip(names, call.operands, strict=False):
        yield from _values(level, letters, X.parts())
    if not level:
        yield Paragraph(0, _prose(_idea(call.is_inversion, field)), "Idea.")


def _idea(is_inversion: bool, field: Extension) -> str:
    degree = field.step_degree
    if degree != 2 and is_inversion:
        return (
            f"This step has degree {degree}, and Frobenius inversion needs degree 2. Multiplying "
            f"by $X$ is a linear map $R$ on the {degree} parts, so invert that larger matrix."
        )
    if degree != 2:
        return (
            "Multiply as polynomials in $ξ$. One product of sums gives two mixed terms at once, "
            f"so {degree * (degree + 1) // 2} products do for {degree**2}."
        )
    if is_inversion:
        second = "$BP + (A − βB)Q = 0$" if field.beta else "$BP + AQ = 0$"
        return (
            f"The inverse $P + ξQ$ must satisfy $AP − τBQ = I$ and {second}. Inverting one part "
            "removes one unknown, and inverting what is left, $N$, gives the other."
        )
    mixed = "AD + BC − βBD" if field.beta else "AD + BC"
    return (
        f"Multiplied out, $XY = (AC − τBD) + ξ({mixed})$ takes four products. One product of "
        "sums holds all four terms, so two more are enough to sort them out."
    )
