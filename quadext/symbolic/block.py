"""Matrices of rational functions."""

from quadext.fields.value_block import ValueBlock
from quadext.symbolic.rational_functions import RationalFunction


class FunctionBlock(ValueBlock[RationalFunction]):
    __slots__ = ()

    def length_of(self, value: RationalFunction) -> int:
        return len(value.above)
