"""The commands that describe work or fields: explain, count and fields."""

import json
from argparse import Namespace
from collections.abc import Sequence

from quadext import storage
from quadext.cli import inputs
from quadext.cli.field_option import read_field
from quadext.cli.output import Answer, describe_step
from quadext.errors import ArgumentError, SingularMatrixError
from quadext.expressions.printing import render
from quadext.expressions.tree import number
from quadext.fields.element import SHOWN_DIGITS
from quadext.fields.field import Field
from quadext.matrix import Matrix
from quadext.textbook.counting import KINDS, count_operations, default_level, expected_counts

FORMATS = {
    "explain": ("pretty", "latex", "markdown"),
    "count": ("pretty", "json"),
    "fields": ("pretty", "json"),
}


def explain(options: Namespace) -> Answer:
    from quadext.teaching import explain as worked_steps  # Slow to load.

    X, *others = inputs.matrices(options)
    steps = worked_steps(X, others[0] if others else None, options.depth)
    write = {"pretty": steps.__str__, "latex": steps.latex, "markdown": steps.markdown}
    error = SingularMatrixError() if steps.result is None else None
    return Answer(write[options.format]().rstrip("\n"), error=error)


def count(options: Namespace) -> Answer:
    X, *others = _counted_matrices(options)
    usual = ("gauss", "schoolbook") if others else ("frobenius",)
    method = usual[0] if options.method == "auto" else options.method
    work = "product" if others else "inverse"
    if method not in usual:
        raise ArgumentError(f"The {work} is counted with {' or '.join(usual)}, not {method!r}.")
    over = default_level(X.field) if options.over is None else read_field(options.over)
    if over not in X.field.levels:
        levels = ", ".join(map(str, X.field.levels))
        raise ArgumentError(f"--over must be a field of the tower ({levels}), not {over}.")
    with count_operations(over) as counts:
        X.matmul(others[0], method) if others else X.inv(method)
    counted = {name: getattr(counts, name) for name in KINDS}
    predicted = _predicted(X.field, over, method)
    if options.format == "json":
        facts = {"operation": work, "method": method, "field": str(X.field), "over": str(over)}
        return Answer(json.dumps({**facts, "counted": counted, "predicted": predicted}, indent=2))
    rows = [[name, str(n), str(predicted.get(name, ""))] for name, n in counted.items()]
    table = _aligned([["", "counted", "predicted" if predicted else ""], *rows], "<>>")
    heading = f"The {work} over {X.field} by {method}, in operations on matrices over {over}:"
    return Answer(f"{heading}\n{table}")


def _counted_matrices(options: Namespace) -> list[Matrix]:
    if options.random is None and options.operands:
        return inputs.matrices(options)
    if options.random is None or options.operands or options.field is None:
        raise ArgumentError("count takes one or two matrices, or else --random N with --field.")
    X = Matrix.random(read_field(options.field), options.random, seed=0)
    if options.method in ("gauss", "schoolbook"):
        return [X, Matrix.random(X.field, options.random, seed=1)]
    for seed in range(1, 100):  # Over a small field, most random matrices can be singular.
        if X.rank() == options.random:
            break
        X = Matrix.random(X.field, options.random, seed=seed)
    return [X]


def _predicted(field: Field, over: Field, method: str) -> dict[str, int]:
    """The paper's formulas, which hold only for quadratic steps."""
    steps = field.steps[over.height :]
    if any(step.step_degree != 2 for step in steps):
        return {}
    expected = expected_counts(len(steps))
    return {
        "frobenius": {
            "multiplications": expected.multiplications,
            "inversions": expected.inversions,
        },
        "gauss": {"multiplications": expected.product_multiplications},
        "schoolbook": {"multiplications": expected.schoolbook_multiplications},
    }[method]


def fields(options: Namespace) -> Answer:
    if options.operands:
        field = read_field(options.operands[0])
        return Answer(storage.dumps(field) if options.format == "json" else _described(field))
    from quadext.finite.named import named_field, named_fields  # Slow to load.

    named = {name: named_field(name) for name in named_fields()}
    if options.format == "json":
        return Answer(json.dumps({n: storage.field_data(F) for n, F in named.items()}, indent=2))
    rows = [
        [name, _characteristic(F), str(F.degree), " ".join(str(s.step_degree) for s in F.steps)]
        for name, F in named.items()
    ]
    return Answer(_aligned([["name", "characteristic", "degree", "steps"], *rows], "<>><"))


def _characteristic(field: Field) -> str:
    bits = field.characteristic.bit_length()
    return str(field.characteristic) if bits <= 32 else f"{bits} bits"


def _described(field: Field) -> str:
    characteristic = render(number(field.characteristic), max_digits=4 * SHOWN_DIGITS)
    lines = [f"{field}", f"degree {field.degree} over {field.ground}"]
    steps = (f"step {step.height}: {describe_step(step)}" for step in field.steps)
    return "\n".join([*lines, f"characteristic {characteristic}", *steps])


def _aligned(rows: Sequence[Sequence[str]], sides: str) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(f"{{:{side}{width}}}" for side, width in zip(sides, widths, strict=True))
    return "\n".join(layout.format(*row).rstrip() for row in rows)
