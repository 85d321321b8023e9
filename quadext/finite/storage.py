"""GF(p) from a saved file."""

from quadext.fields.field import Field
from quadext.finite.construction import GF
from quadext.formats.json_nodes import Node


def ground_from(node: Node) -> Field:
    node.allow("kind", "characteristic")
    written = node["characteristic"]
    order = written.decimal()
    with written.blamed():
        field = GF(order)
    if field.steps:
        written.fail("must be a prime, not a power of one")
    return field
