"""Elements of any field."""

from __future__ import annotations

import numbers
import operator
from typing import TYPE_CHECKING, Generic, cast

from flint import fmpq

from quadext.arguments import as_integer, brief
from quadext.errors import (
    ArgumentError,
    DivisionByZeroError,
    LimitError,
    NotASquareError,
    QuadextError,
    warn,
)
from quadext.expressions.printing import render
from quadext.expressions.symbols import is_sympy
from quadext.expressions.tree import Constant, Expr
from quadext.fields import invariants, observer
from quadext.fields.complex_parts import complex_part
from quadext.fields.contracts import Coordinates, V, V_co
from quadext.fields.descriptors import predicate, watched_for_numpy
from quadext.fields.monomials import element_expression, own_names
from quadext.fields.observer import installed
from quadext.fields.powers import bounded_power
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subfields import common_field, enclosing_field, move
from quadext.keywords import checked, checked_methods

if TYPE_CHECKING:
    import sympy

    from quadext.fields.field import Field

SHOWN_DIGITS = 60
"""`repr` elides the middle of a longer number. `str` gives all of it."""


def refuse_sympify_modulo_p(field: Field) -> None:
    """SymPy would forget the modulus. On this error, its operators defer to quadext's."""
    if field.characteristic:
        from sympy import SympifyError

        raise SympifyError(f"a value over {field}; to_sympy() converts it without its modulus")


def element_from(field: Field, encoded: tuple[object, ...]) -> Element:
    """Pickles name this function."""
    return field.element(tuple(map(field.ground.decode, encoded)))


def _binary_value(value: object) -> tuple[fmpq, fmpq] | None:
    """The real and imaginary parts of a float of any width, exactly."""
    if not isinstance(value, numbers.Complex):
        return None
    parts = cast("tuple[float, float]", (value.real, value.imag))
    try:
        real, imaginary = (fmpq(*part.as_integer_ratio()) for part in parts)
    except (AttributeError, OverflowError, ValueError):
        return None
    return real, imaginary


def _warn_of_complex_conjugation(a: Element[V]) -> None:
    if a.field.characteristic or not a.field.steps or a.field.steps[-1].step_degree != 2:
        return
    try:
        with observer.unobserved():
            agrees = invariants.conjugate(a) == a.complex_conjugate()
    except QuadextError:
        agrees = False
    if not agrees:
        warn(
            f"NumPy is calling conjugate() on an element of {a.field}. That is the conjugate of "
            "the top step, and not the complex conjugate. For that one, use complex_conjugate(), "
            "X.H or np.array(X). For this one, call conjugate() yourself."
        )


@checked_methods(but="__init__ narrowed expression")
class Element(Generic[V_co]):
    """An immutable element of a field. Make one by calling the field.

    >>> import quadext as qx
    >>> a = qx.MultiquadraticField(3)("1 + 2*sqrt(3)")
    >>> a * a, a.conjugate(), a.norm(), a.trace()
    (13 + 4√3, 1 - 2√3, -11, 2)
    """

    __slots__ = ("field", "raw")
    # NumPy scalars on the left must defer to these operators.
    __array_ufunc__ = None

    def __init__(self, field: Field[V_co], raw: object) -> None:
        self.field = field
        self.raw = raw

    @property
    def values(self) -> Coordinates[V_co]:
        """The coordinates as the ground's raw values."""
        return self.field.arithmetic.coordinates(self.raw)

    def coordinates(self) -> list[Element[V_co]]:
        """The coordinates over the ground field, lowest step varying fastest."""
        return [self.field.ground.element((value,)) for value in self.values]

    def parts(self) -> list[Element[V_co]]:
        """The coefficients of ``1, ξ, …`` over the field one step down."""
        base, values = self.field.base, self.values
        if base is None:
            raise ArgumentError(f"{self.field} is a ground field, so its elements have no parts.")
        size = base.degree
        return [base.element(values[k : k + size]) for k in range(0, len(values), size)]

    def narrowed(self) -> Element[V_co]:
        """The same element in the lowest field of its tower that holds it."""
        field, values = self.field, self.values
        while field.base is not None and not any(values[field.base.degree : field.degree]):
            field = field.base
        return self if field is self.field else field.element(values[: field.degree])

    def _pair(self, other: object) -> tuple[Element[V_co], Element[V_co]] | None:
        """Both operands in one field, or None if `other` is not a scalar."""
        if isinstance(other, Element):
            if other.field is self.field:
                return self, other
            # Beside a symbol, a number becomes a function. The types do not follow that.
            field = cast("Field[V_co]", common_field(self.field, other.field))
            return move(self, field), move(other, field)
        scalar = self.field.operand(other)
        return None if scalar is None else self._pair(scalar)

    def _combined(self, operation: str, other: object) -> Element[V_co]:
        if isinstance(other, Element) and other.field is self.field:
            a, b = self, other
        elif (pair := self._pair(other)) is None:
            return cast("Element[V_co]", NotImplemented)
        else:
            a, b = pair
        if installed and (watcher := observer.current()):
            return watcher.run(operation, a, b)
        return a.field.wrap(getattr(a.field.arithmetic, operation)(a.raw, b.raw))

    def __add__(self, other: object) -> Element[V_co]:
        return self._combined("add", other)

    def __sub__(self, other: object) -> Element[V_co]:
        return self._combined("subtract", other)

    def __mul__(self, other: object) -> Element[V_co]:
        return self._combined("multiply", other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: object) -> Element[V_co]:
        pair = self._pair(other)
        return NotImplemented if pair is None else pair[1] - pair[0]

    def __truediv__(self, other: object) -> Element[V_co]:
        pair = self._pair(other)
        return NotImplemented if pair is None else pair[0] * pair[1].inverse()

    def __rtruediv__(self, other: object) -> Element[V_co]:
        pair = self._pair(other)
        if pair is None:
            return NotImplemented
        return pair[0].inverse() if pair[1].raw == pair[1].field.one.raw else pair[1] / pair[0]

    def __neg__(self) -> Element[V_co]:
        return self.field.wrap(self.field.arithmetic.negate(self.raw))

    def __pos__(self) -> Element[V_co]:
        return self

    def inverse(self) -> Element[V_co]:
        if not self:
            raise DivisionByZeroError(f"Division by zero in {self.field}.")
        if installed and (watcher := observer.current()):
            return watcher.run("invert", self)
        return self.field.wrap(self.field.arithmetic.invert(self.raw))

    def __pow__(self, exponent: object) -> Element[V_co]:
        if (count := as_integer(exponent)) is None:
            raise ArgumentError(
                f"An exponent must be an integer, not {brief(exponent)}. For a root, use sqrt()."
            )
        if count == 0:
            return self.field.one
        base = self if count > 0 else self.inverse()
        if observer.current():
            return bounded_power(base, abs(count), operator.mul, self.field, lambda a: a.values)
        return self.field.wrap(self.field.arithmetic.power(base.raw, abs(count)))

    def __bool__(self) -> bool:
        return not self.field.arithmetic.is_zero(self.raw)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            if other.field is self.field:
                return self._equals(other)
            if (field := enclosing_field(self.field, other.field)) is None:
                return self._equals_across_fields(other)
            return move(self, field)._equals(move(other, field))
        try:
            scalar = self._comparable(other)
        except LimitError:
            raise
        except QuadextError:
            return False
        return NotImplemented if scalar is None else self == scalar

    def _comparable(self, other: object) -> Element | None:
        """As Python does for a `Fraction`, a float is compared by its exact value."""
        is_exact = isinstance(other, numbers.Rational) or is_sympy(other)
        if is_exact or (parts := _binary_value(other)) is None:
            return self.field.operand(other)
        real, imaginary = parts
        if self.field.characteristic:
            return None if imaginary or real.q != 1 else self.field.from_rational(real)
        unit = self.field.operand(Constant("I")) if imaginary else None
        with observer.unobserved():
            return self.field.from_rational(real) if unit is None else real + imaginary * unit

    def _equals(self, other: Element) -> bool:
        """For an element of the same field."""
        return bool(self.raw == other.raw)

    def _equals_across_fields(self, other: Element) -> bool:
        """Equality where neither field holds the other. Failing this, Python asks `other`."""
        a, b = self.narrowed(), other.narrowed()
        return cast(bool, NotImplemented) if a is self and b is other else a == b

    def __hash__(self) -> int:
        return hash(tuple(map(self.field.ground.encode, self.narrowed().values)))

    def __reduce__(self) -> tuple[object, ...]:
        return element_from, (self.field, tuple(map(self.field.ground.encode, self.values)))

    @watched_for_numpy(_warn_of_complex_conjugation)
    @checked
    def conjugate(self) -> Element[V_co]:
        """The image under the top step's other root, ``ξ ↦ −β − ξ``. See `complex_conjugate`."""
        return invariants.conjugate(self)

    def complex_conjugate(self) -> Element:
        """The complex conjugate, in this field or in a larger one.

        >>> import quadext as qx
        >>> a = qx.MultiquadraticField(-1, 2)("sqrt(2) + 3*I")
        >>> a.complex_conjugate(), a.real, a.imag, a.conjugate()
        (-3i + √2, √2, 3, 3i - √2)
        """
        return self._complex_part("conjugate")

    @property
    def real(self) -> Element:
        """The real part."""
        return self._complex_part("re")

    @property
    def imag(self) -> Element:
        """The imaginary part, which is real."""
        return self._complex_part("im")

    def _complex_part(self, name: str) -> Element:
        X = RawMatrix.from_values(self.field, 1, 1, [self.values])
        return complex_part(name, X).elements()[0]

    def norm(self, over: Field[V_co] | None = None) -> Element[V_co]:
        """The norm down to the subfield `over`, by default the field one step down."""
        return invariants.norm(self, over)

    def trace(self, over: Field[V_co] | None = None) -> Element[V_co]:
        """The trace down to the subfield `over`, by default the field one step down."""
        return invariants.trace(self, over)

    def minimal_polynomial(self, over: Field[V_co] | None = None) -> list[Element[V_co]]:
        """Its coefficients in the subfield `over`, by default the ground, leading one first."""
        return invariants.minimal_polynomial(self, over)[::-1]

    @predicate
    @observer.unobserved()
    def is_square(self) -> bool:
        return self.field.ground.square_root(self) is not None

    @observer.unobserved()
    def sqrt(self) -> Element[V_co]:
        """A square root in the same field. In a number field it is the principal one."""
        root = self.field.ground.square_root(self)
        if root is None:
            raise NotASquareError(
                f"{self!r} is not a square in {self.field}. "
                "Use adjoin_sqrt for a field in which it is one."
            )
        return root

    def expression(self) -> Expr:
        """The element as the tree that every printer reads."""
        return element_expression(self)

    def to_sympy(self) -> sympy.Expr:
        return self.field.sympy_forms([self.values])[0]

    def _sympy_(self) -> sympy.Expr:
        """Without this, SymPy would take the element through `float` or `int`, in silence."""
        refuse_sympify_modulo_p(self.field)
        return self.to_sympy()

    def _latex(self, printer: sympy.printing.Printer) -> str:
        """For `sympy.latex`."""
        if self.field.characteristic:
            return render(self.expression(), "latex")
        return str(printer._print(self.to_sympy()))

    def __str__(self) -> str:
        return render(self.expression(), own=own_names(self.field))

    def __repr__(self) -> str:
        return render(self.expression(), max_digits=SHOWN_DIGITS, own=own_names(self.field))

    def _repr_latex_(self) -> str:

        from quadext.fields import display  # For a quick start.

        return rf"$\displaystyle {display.element_latex(self)}$"
