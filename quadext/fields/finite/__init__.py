"""GF(p), the fields and towers above it, and the maps between them."""

from quadext.fields.finite.construction import GF, cheap_tau, quadratic_tower
from quadext.fields.finite.element import batch_inverse
from quadext.fields.finite.generators import primitive_element
from quadext.fields.finite.isomorphisms import isomorphism
from quadext.fields.finite.named import named_field, named_fields

__all__ = [
    "GF",
    "batch_inverse",
    "cheap_tau",
    "isomorphism",
    "named_field",
    "named_fields",
    "primitive_element",
    "quadratic_tower",
]
