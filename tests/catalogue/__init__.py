"""The fields that the conformance suite runs. Each takes one line."""

import quadext as qx
from examples.new_ground import Eleven
from tests.catalogue import algebraic, finite, symbolic

FIELDS = {
    **algebraic.FIELDS,
    **finite.FIELDS,
    **symbolic.FIELDS,
    "a new ground": lambda: qx.Tower(Eleven(), ["u^2 + 1", "v^2 - u - 4"]),
}
