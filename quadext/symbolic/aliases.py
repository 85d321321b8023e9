"""Short names for the generic types, where the ground's values are rational functions."""

from typing import TypeAlias

from quadext.fields.contracts import Coordinates
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.raw_matrix import RawMatrix
from quadext.symbolic.rational_functions import RationalFunction

Function: TypeAlias = Element[RationalFunction]
FunctionMatrix: TypeAlias = RawMatrix[RationalFunction]
Tower: TypeAlias = Field[RationalFunction]
Step: TypeAlias = Extension[RationalFunction]
Values: TypeAlias = Coordinates[RationalFunction]
