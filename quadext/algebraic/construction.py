"""The functions that build number fields."""

from flint import fmpq

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.arguments import require_count
from quadext.fields.construction import QuadraticExtension
from quadext.fields.field import Field, Scalar
from quadext.keywords import checked


@checked
def MultiquadraticField(*radicands: Scalar) -> Field[fmpq]:
    """Q with the square root of each rational. A root that is already there adds no step.

    >>> MultiquadraticField(2, 3, 6, -1)
    Q(√2, √3, i)
    """
    if len(radicands) == 1 and isinstance(radicands[0], list | tuple):
        radicands = tuple(radicands[0])
    field: Field[fmpq] = QQ
    for radicand in radicands:
        field = field.adjoin_sqrt(QQ(radicand))
    return field


@checked
def RootTower(q: Scalar, m: int) -> Field[fmpq]:
    """``Q(q^(1/2^m))``, as `m` square roots, each of the one before.

    Raises `NotAFieldError` where a step would not be proper, as for ``q = 4`` or ``q = -4``.

    >>> RootTower(2, 3).gen**8
    2
    """
    height = require_count(m, "m")
    limits.check("tower_degree", 1 << min(height, 1000), "The degree of the field")
    field: Field[fmpq] = QQ
    radicand = QQ(q)
    for _ in range(height):
        field = QuadraticExtension(field, -radicand)
        radicand = field.gen
    return field
