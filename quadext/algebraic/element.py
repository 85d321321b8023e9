"""Algebraic numbers: exact order, rounding and evaluation to any number of digits."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import overload

from flint import acb, arb, fmpq, fmpz

from quadext import limits
from quadext.algebraic import adjoining, embeddings, factoring
from quadext.arguments import as_integer, brief, require_integer
from quadext.errors import ArgumentError, FieldMismatchError
from quadext.expressions import balls
from quadext.fields.descriptors import predicate
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.subfields import FieldMap
from quadext.keywords import checked_methods

_HALF = fmpq(1, 2)


def _comparison(test: Callable[[int, int], bool]) -> Callable[[NumberElement, object], bool]:
    def compare(self: NumberElement, other: object) -> bool:
        if (pair := self._pair(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        with unobserved():
            a, b = (_require_real(side, "An order") for side in pair)
            return test(embeddings.sign(a - b), 0)

    return compare


def _require_real(a: Element[fmpq], what: str) -> Element[fmpq]:
    if not isinstance(a, NumberElement) or not (
        embeddings.is_real_field(a.field) or embeddings.is_real(a)
    ):
        raise FieldMismatchError(f"{what} needs a real number, and {a!r} is not one.")
    return a


@checked_methods()
class NumberElement(Element[fmpq]):
    """An element of Q or of a number field.

    >>> import quadext as qx
    >>> a = qx.MultiquadraticField(2, 3)("sqrt(2) + sqrt(3)")
    >>> 3 < a < qx.QQ("22/7") + 1, math.floor(1000 * a), a.evalf(20)
    (True, 3146, Decimal('3.1462643699419723423'))
    >>> a.minimal_polynomial()
    [1, 0, -10, 0, 1]
    """

    __slots__ = ()

    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    @predicate
    def is_rational(self) -> bool:
        return not any(self.values[1:])

    @predicate
    def is_real(self) -> bool:
        return embeddings.is_real(self)

    def as_fraction(self) -> Fraction:
        if not self.is_rational():
            raise FieldMismatchError(f"{self!r} is not rational.")
        return Fraction(int(self.values[0].p), int(self.values[0].q))

    def sign(self) -> int:
        """−1, 0 or 1, for a real number."""
        return embeddings.sign(_require_real(self, "A sign"))

    def __abs__(self) -> Element[fmpq]:
        return -self if embeddings.sign(_require_real(self, "abs")) < 0 else self

    def __floor__(self) -> int:
        _require_real(self, "Rounding")
        if self.is_rational():
            return int(self.values[0].floor())
        return int(balls.refine(lambda: embeddings.ball(self).real.floor().unique_fmpz()))

    def __ceil__(self) -> int:
        return -math.floor(-_require_real(self, "Rounding"))  # type: ignore[call-overload, no-any-return]

    def __trunc__(self) -> int:
        return self.__floor__() if self.sign() >= 0 else self.__ceil__()

    __int__ = __trunc__

    @overload
    def __round__(self, ndigits: None = None) -> int: ...
    @overload
    def __round__(self, ndigits: int) -> Element[fmpq]: ...
    @unobserved()
    def __round__(self, ndigits: int | None = None) -> int | Element[fmpq]:
        if ndigits is not None:
            _bits_for(abs(places := require_integer(ndigits, "ndigits")))
            unit = fmpq(10) ** places
            return self.field.from_rational(round(self * unit) / unit)  # type: ignore[call-overload]
        if self.is_rational():
            return round(self.as_fraction())
        return math.floor(_require_real(self, "Rounding") + _HALF)  # type: ignore[call-overload, no-any-return]

    def floor(self) -> int:
        return self.__floor__()

    def ceil(self) -> int:
        return self.__ceil__()

    def __float__(self) -> float:
        """The nearest float."""
        if not self.is_real():
            raise FieldMismatchError(f"float needs a real number, not {self!r}. Use complex.")
        if self.is_rational():
            return float(self.values[0])

        def decide() -> float | None:
            x = embeddings.ball(self).real
            if x.rel_accuracy_bits() < 60:
                return None
            low, high = float(x.lower().fmpq()), float(x.upper().fmpq())
            return low if low == high else None

        return balls.refine(decide)

    def __complex__(self) -> complex:
        return complex(float(self)) if self.is_real() else complex(self.enclosure(20))

    def enclosure(self, digits: int = 15) -> acb:
        """A python-flint ball that holds the number, with at least this many correct digits."""
        bits = _bits_for(_digit_count(digits))

        def decide() -> acb | None:
            z = embeddings.ball(self)
            return z if z.rel_accuracy_bits() >= bits else None

        return balls.refine(decide, 1 << bits.bit_length())

    @unobserved()
    def evalf(self, digits: int = 15) -> Decimal:
        """A real number, correctly rounded to this many significant digits."""
        if not self.is_real():
            raise FieldMismatchError(f"evalf needs a real number, not {self!r}. Use enclosure.")
        _bits_for(digits := _digit_count(digits))
        if not self:
            return Decimal(0)
        with balls.working_precision(64):
            size = abs(self.enclosure(5).real)
            magnitude = int((size.log() / arb(10).log()).lower().floor().fmpq().p)
        for exponent in range(magnitude - digits + 1, magnitude - digits + 4):
            mantissa = _nearest_integer(self / fmpq(10) ** exponent)
            if abs(mantissa) < fmpz(10) ** digits:
                break
        return Decimal(f"{mantissa}E{exponent}")

    @unobserved()
    def minimal_polynomial(self, over: Field[fmpq] | None = None) -> list[Element[fmpq]]:
        ground = self.field.ground
        if over is not None and not (isinstance(over, Field) and over == ground):
            return super().minimal_polynomial(over)
        return adjoining.polynomial_over(ground, self)[::-1]

    @unobserved()
    def conjugates(self) -> list[Element[fmpq]]:
        """The image under each automorphism of a Galois field, starting with the identity.

        >>> import quadext as qx
        >>> qx.MultiquadraticField(2, 3)("sqrt(2) + sqrt(3)").conjugates()
        [√2 + √3, -√2 + √3, √2 - √3, -√2 - √3]
        """
        field = self.field
        if factoring.basis_squares(field) is None:
            return [automorphism(self) for automorphism in _automorphisms(field)]
        values = list(enumerate(self.values))
        return [
            field.element(tuple(-v if (k & flips).bit_count() % 2 else v for k, v in values))
            for flips in range(field.degree)
        ]

    def _equals_across_fields(self, other: Element) -> bool:
        if isinstance(other, NumberElement):
            return adjoining.same_number(self, other)
        return super()._equals_across_fields(other)

    @unobserved()
    def __hash__(self) -> int:
        if self.is_rational():
            return hash(self.values[0])
        # The mean over all conjugates is the same in every field that holds the number.
        ground, degree = self.field.ground, self.field.degree
        mean, square = (a.trace(ground).values[0] / degree for a in (self, self * self))
        if size := factoring.rational_sqrt(mean * mean - square):
            with suppress(OverflowError):
                for z in (complex(float(mean), float(sign * size)) for sign in (1, -1)):
                    if (self - mean) ** 2 == -size * size and self == z:
                        return hash(z)
        return hash((mean, square))


def _digit_count(digits: int) -> int:
    if (count := as_integer(digits)) is None or count < 1:
        raise ArgumentError(f"digits must be a positive integer, not {brief(digits)}.")
    return count


def _bits_for(digits: int) -> int:
    bits = digits * 3322 // 1000 + 5
    limits.check("precision_bits", bits, "The precision in bits")
    return bits


def _nearest_integer(a: Element[fmpq]) -> fmpz:
    if not any(a.values[1:]):
        return round(a.values[0])
    return balls.refine(lambda: (embeddings.ball(a).real + _HALF).floor().unique_fmpz())


def _automorphisms(field: Field[fmpq]) -> list[FieldMap[fmpq]]:
    maps = [FieldMap(field.ground, field, ())]
    for step, generator in zip(field.steps, field.gens, strict=True):
        extended = []
        for below in maps:
            factors = factoring.factor([below(c) for c in step.polynomial_terms])
            if len(factors) < step.step_degree:
                raise FieldMismatchError(
                    f"{field} is not Galois over Q, so some conjugates lie outside it. "
                    "They are the roots of minimal_polynomial()."
                )
            roots = sorted((-g[0] for g in factors), key=lambda root: root != generator)
            extended += [FieldMap(step, field, (*below.images, root)) for root in roots]
        maps = extended
    return maps
