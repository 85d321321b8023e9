"""Elements of finite fields, their integers and bytes, and the inverses of many at once."""

from collections.abc import Iterable
from functools import reduce
from itertools import accumulate
from operator import mul
from typing import TYPE_CHECKING, Literal

from quadext.arguments import as_rational, brief, require_integer
from quadext.errors import ArgumentError, DivisionByZeroError, warn
from quadext.fields.descriptors import predicate
from quadext.fields.element import Element
from quadext.fields.field import Scalar
from quadext.fields.observer import installed
from quadext.fields.subfields import common_field
from quadext.finite import factoring, logarithms, multiplicative_group, serial
from quadext.finite.arithmetic import arithmetic_of
from quadext.keywords import checked, checked_methods
from quadext.native.flat import Residue


@checked_methods()
class FiniteElement(Element[Residue]):
    """An element of a finite field.

    >>> import quadext as qx
    >>> a = qx.named_field("aes").from_int(0x53)
    >>> a, hex(int(1 / a)), a.frobenius() == a**2
    (1 + x + x^4 + x^6, '0xca', True)
    """

    __slots__ = ()

    # A product takes less time than one more call in Python would, so these make none. That is
    # also why an element is made blank, and then filled.
    if TYPE_CHECKING:

        def __init__(self) -> None: ...

    else:
        __init__ = object.__init__

    def __add__(self, other: object) -> Element[Residue]:
        field = self.field
        if type(other) is not FiniteElement or other.field is not field or installed:
            return self._combined("add", other)
        result = FiniteElement()
        result.field, result.raw = field, field.scalars.add(self.raw, other.raw)
        return result

    def __sub__(self, other: object) -> Element[Residue]:
        field = self.field
        if type(other) is not FiniteElement or other.field is not field or installed:
            return self._combined("subtract", other)
        result = FiniteElement()
        result.field, result.raw = field, field.scalars.subtract(self.raw, other.raw)
        return result

    def __mul__(self, other: object) -> Element[Residue]:
        field = self.field
        if type(other) is not FiniteElement or other.field is not field or installed:
            return self._combined("multiply", other)
        result = FiniteElement()
        result.field, result.raw = field, field.scalars.multiply(self.raw, other.raw)
        return result

    def _pair(self, other: object) -> tuple[Element[Residue], Element[Residue]] | None:
        if type(other) is not int:
            return super()._pair(other)
        k = arithmetic_of(self.field)
        return self, self.field.wrap(k.from_coordinates((other % k.flat.prime,)))

    def _comparable(self, other: object) -> Element | None:
        scalar, number = super()._comparable(other), as_rational(other)
        if number is not None and number >= self.field.characteristic and number == int(self):
            warn(
                f"{brief(other)} is compared as a multiple of 1, which is {scalar}, and not as the "
                f"digits of {self!r}. For the digits, compare with int(a) or from_int."
            )
        return scalar

    def integers(self) -> list[int]:
        """The coordinates as integers from 0 to p − 1."""
        return arithmetic_of(self.field).integers(self.raw)

    def __int__(self) -> int:
        """The number whose base-p digits are the coordinates, lowest first."""
        k = arithmetic_of(self.field)
        return k.layout.number(k.entry(self.raw))

    def __hash__(self) -> int:
        return hash(int(self))

    def __format__(self, specification: str) -> str:
        """``f"{a:#04x}"`` and the other integer formats show ``int(a)``."""
        is_integer = specification.endswith(("b", "d", "o", "x", "X"))
        return format(int(self) if is_integer else str(self), specification)

    def to_bytes(self, byteorder: Literal["big", "little"] = "big") -> bytes:
        """Each coordinate in the bytes that p needs, or in one bit if p is 2.

        "little" starts with the lowest byte of the lowest coordinate. "big" is its reverse.
        """
        return serial.to_bytes(self, byteorder)

    def frobenius(self, k: int = 1) -> Element:
        """The element to the power ``p^k``. A negative `k` gives the inverse map."""
        times = require_integer(k, "k")
        return self.field.wrap(arithmetic_of(self.field).frobenius(self.raw, times))

    @predicate
    def is_square(self: Element[Residue]) -> bool:
        return factoring.is_square(self)

    def multiplicative_order(self) -> int:
        """The least n > 0 with ``a**n == 1``. This factors ``q − 1``."""
        return multiplicative_group.multiplicative_order(self)

    def log(self, base: Scalar | None = None) -> int:
        """The least n ≥ 0 with ``base**n == a``. The order of `base` must be smooth.

        By default the base is `primitive_element` of the field.

        >>> import quadext as qx
        >>> F = qx.named_field("goldilocks")
        >>> (F(7) ** 123456789012345).log(7)
        123456789012345
        """
        return logarithms.logarithm(self, base)


@checked
def discrete_log(a: Element, base: Scalar | None = None) -> int:
    """The least n ≥ 0 with ``base**n == a``, in a finite field. It is ``a.log(base)``.

    >>> import quadext as qx
    >>> aes = qx.named_field("aes")
    >>> discrete_log(aes.from_int(2), aes.from_int(3))
    25
    """
    if not isinstance(a, FiniteElement):
        raise ArgumentError(f"discrete_log needs an element of a finite field, not {brief(a)}.")
    return a.log(base)


@checked
def batch_inverse(elements: Iterable[Element]) -> list[Element]:
    """The inverse of each element, for one inversion and 3(n − 1) products (Montgomery's trick).

    >>> import quadext as qx
    >>> batch_inverse(map(qx.GF(7), [2, 3, 6]))
    [4, 5, 6]
    """
    if not isinstance(elements, Iterable):
        raise ArgumentError(f"batch_inverse needs a list of elements, not {brief(elements)}.")
    given: list[Element] = []
    for index, a in enumerate(elements):
        if not isinstance(a, Element):
            raise ArgumentError(f"Item {index} must be an element of a field, not {brief(a)}.")
        if not a:
            raise DivisionByZeroError(f"Item {index} is zero, so it has no inverse.")
        given.append(a)
    if not given:
        return []
    given = list(map(reduce(common_field, dict.fromkeys(a.field for a in given)), given))
    *prefixes, total = accumulate(given, mul)
    rest, inverses = total.inverse(), []
    for a, prefix in zip(given[:0:-1], reversed(prefixes), strict=True):
        inverses.append(rest * prefix)
        rest *= a
    return [rest, *reversed(inverses)]
