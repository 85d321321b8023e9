"""A field as plain data. Loading builds it again, with every proof that building one needs.

Finite and function fields are imported only for a file that has one, to keep start-up short.
"""

from __future__ import annotations

from typing import Any

from flint import fmpz

from quadext import limits
from quadext.algebraic import storage
from quadext.algebraic.ground import QQ
from quadext.errors import ArgumentError
from quadext.fields.extension import Extension, checked_extension, extension
from quadext.fields.field import Field
from quadext.formats.json_nodes import Node

_GROUND_MEMBERS = {
    "rationals": (),
    "prime": ("characteristic",),
    "functions": ("characteristic", "variables"),
}


def field_data(field: Field) -> dict[str, Any]:
    return {"ground": _ground_data(field.ground), "steps": [*map(_step_data, field.steps)]}


def field_from(node: Node) -> Field:
    node.allow("ground", "steps")
    steps, degree = node["steps"].items(), 1
    for step in steps:  # Before any of the work of proving that the lower steps make a field.
        degree *= max(len(step["polynomial"].items()) - 1, 1)
        limits.check("tower_degree", degree, "The degree of the field")
    field = _ground_from(node["ground"])
    for step in steps:
        field = _step_from(step, field)
    return field


def _ground_data(ground: Any) -> dict[str, Any]:
    if ground == QQ:
        return {"kind": "rationals"}
    if not type(ground).__module__.startswith("quadext."):
        raise ArgumentError(
            f"{type(ground).__name__} is a ground that the file format does not have. Use pickle."
        )
    if ground.is_finite:
        return {"kind": "prime", "characteristic": str(fmpz(ground.prime))}
    return {"kind": "functions", **ground.describe_data()}


def _ground_from(node: Node) -> Field:
    kind = node["kind"].one_of(*_GROUND_MEMBERS)
    node.allow("kind", *_GROUND_MEMBERS[kind])
    if kind == "rationals":
        return QQ
    written = node["characteristic"]
    if not (written.text().isascii() and written.text().isdecimal()):
        written.fail("must be decimal digits")
    if kind == "functions":
        from quadext.storage import verification

        return verification.function_ground(node)
    from quadext.finite.construction import GF

    with written.blamed():
        field = GF(int(fmpz(written.text())))
    if field.steps:
        written.fail("must be a prime, not a power of one")
    return field


def _step_data(step: Extension) -> dict[str, Any]:
    encode = step.ground.encode
    data: dict[str, Any] = {} if step.name is None else {"name": step.name}
    data["polynomial"] = [[*map(encode, c.values)] for c in step.polynomial_terms]
    if step.ground == QQ or step.root:
        data["root"] = step.root
    if (near := storage.approximation(step)) is not None:
        data["near"] = near
    if step.meaning is not None:
        from quadext.symbolic.storage import tree_data

        data["meaning"] = tree_data(step.meaning)
    return data


def _step_from(node: Node, base: Field) -> Extension:
    embedded = base.ground == QQ
    node.allow("name", "polynomial", "root", "meaning", *(["near"] if embedded else []))
    polynomial = [base.element(c.coordinates(base)) for c in node["polynomial"].items()]
    if len(polynomial) < 3 or polynomial[-1] != 1:
        node["polynomial"].fail("must have degree 2 or more, and end with the coefficient 1")
    name = node["name"].text() if "name" in node else None
    root = node["root"].integer() if embedded or "root" in node else 0
    # In an old file, a generator may stand inside a variable, as the a of exp(a) does.
    is_inside = name in base.names - {*base.ground.variables, *(s.letter for s in base.steps)}
    with node.blamed():
        step = checked_extension(base, polynomial, None if is_inside else name, root * embedded)
    if "near" in node:
        storage.check_approximation(step, node["near"])
    if "meaning" in node or root != step.root:
        from quadext.storage import verification

        step = verification.interpreted(step, root, node)
    return extension(base, polynomial[:-1], name, root, step.meaning) if is_inside else step
