"""A field as plain data. Loading builds it again, with every proof that building one needs.

Finite and function fields are imported only for a file that has one, to keep start-up short.
"""

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.algebraic.storage import check_approximation
from quadext.expressions.json_trees import tree_data
from quadext.fields.contracts import Coordinates
from quadext.fields.extension import Extension, checked_extension, extension
from quadext.fields.field import Field
from quadext.formats.json_nodes import Node

_DIGITS = 20


def field_data(field: Field) -> dict[str, object]:
    return {"ground": field.ground.description(), "steps": [*map(step_data, field.steps)]}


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


def coordinates(node: Node, field: Field) -> Coordinates:
    return node.decoded(field.ground.decode, field.degree)


def _ground_from(node: Node) -> Field:
    match node["kind"].one_of("rationals", "prime", "functions"):
        case "prime":
            from quadext.finite import storage as finite

            return finite.ground_from(node)
        case "functions":
            from quadext.symbolic import storage as symbolic

            return symbolic.ground_from(node)
    node.allow("kind")
    return QQ


def step_data(step: Extension) -> dict[str, object]:
    encode = step.ground.encode
    data: dict[str, object] = {} if step.name is None else {"name": step.name}
    data["polynomial"] = [[*map(encode, c.values)] for c in step.polynomial_terms]
    if step.ground.is_embedded or step.root:
        data["root"] = step.root
    if (near := step.ground.approximation(step, _DIGITS)) is not None:
        data["near"] = near
    if step.meaning is not None:
        data["meaning"] = tree_data(step.meaning)
    return data


def _step_from(node: Node, base: Field) -> Extension:
    embedded = base.ground.is_embedded
    node.allow("name", "polynomial", "root", "meaning", *(["near"] if embedded else []))
    polynomial = [base.element(coordinates(c, base)) for c in node["polynomial"].items()]
    if len(polynomial) < 3 or polynomial[-1] != 1:
        node["polynomial"].fail("must have degree 2 or more, and end with the coefficient 1")
    name = node["name"].text() if "name" in node else None
    root = node["root"].integer() if embedded or "root" in node else 0
    # In an old file, a generator may stand inside a variable, as the a of exp(a) does.
    is_inside = name in base.names - {*base.ground.variables, *(s.letter for s in base.steps)}
    with node.blamed():
        step = checked_extension(base, polynomial, None if is_inside else name, root * embedded)
    if "near" in node and (number := step.ground.number_step(step)):
        check_approximation(number, node["near"])
    if "meaning" in node or root != step.root:
        from quadext.symbolic.storage import interpreted

        step = interpreted(step, root, node)
    return extension(base, polynomial[:-1], name, root, step.meaning) if is_inside else step
