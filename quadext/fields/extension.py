"""One step of a tower: a field with a root of an irreducible polynomial adjoined."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain, count, islice
from typing import TypeAlias

from quadext import limits
from quadext.arguments import brief
from quadext.errors import ArgumentError, NotAFieldError, ShapeError
from quadext.expressions.tree import Expr
from quadext.fields import polynomials
from quadext.fields.contracts import Coordinates, V, V_co
from quadext.fields.element import Element
from quadext.fields.field import Field
from quadext.fields.observer import unobserved
from quadext.fields.polynomials import Polynomial
from quadext.keywords import checked

Encoded: TypeAlias = tuple[tuple[Hashable, ...], ...]
"""The lower coefficients of a polynomial, with each coordinate as `Ground.encode` gives it."""


class Extension(Field[V_co]):
    """``base[x] / (polynomial)``. Build one with `Field.extend` or a tower function."""

    base: Field[V_co]
    modulus: tuple[Coordinates[V_co], ...]
    """The coordinates of the coefficients, lowest first, without the leading 1."""
    _encoded: Encoded

    name: str | None
    """The generator's name, if it was given one."""
    root: int
    """In a number field, which complex root the generator is."""
    meaning: Expr | None
    """What the generator stands for, such as ``cos(pi/7)``, where the polynomial does not say."""

    def __init__(
        self, base: Field[V_co], encoded: Encoded, name: str | None, root: int, meaning: Expr | None
    ) -> None:
        modulus = tuple(tuple(map(base.ground.decode, coefficient)) for coefficient in encoded)
        vars(self).update(
            base=base,
            ground=base.ground,
            degree=base.degree * len(modulus),
            steps=(*base.steps, self),
            modulus=modulus,
            name=name,
            root=root,
            meaning=meaning,
            _encoded=encoded,
        )

    @property
    def key(self) -> tuple[Field[V_co], Encoded, str | None, int, Expr | None]:
        return self.base, self._encoded, self.name, self.root, self.meaning

    def __reduce__(self) -> tuple[object, ...]:
        return shared_extension, self.key

    @property
    def step_degree(self) -> int:
        return len(self.modulus)

    @cached_property
    def letter(self) -> str:
        """The name by which text can refer to the generator. Ours gives way to the user's."""
        letters = (f"ξ{k}" for k in count(self.height))
        return self.name or next(letter for letter in letters if letter not in self.base.names)

    @cached_property
    def polynomial_terms(self) -> Polynomial[V_co]:
        """The polynomial over `base`, lowest coefficient first."""
        return [*map(self.base.element, self.modulus), self.base.one]

    @property
    def polynomial(self) -> list[Element[V_co]]:
        """The coefficients of the generator's polynomial over `base`, leading one first."""
        return self.polynomial_terms[::-1]

    @property
    def tau(self) -> Element[V_co]:
        """τ of a quadratic step ``x² + βx + τ``."""
        return self._quadratic_terms()[0]

    @property
    def beta(self) -> Element[V_co]:
        """β of a quadratic step ``x² + βx + τ``."""
        return self._quadratic_terms()[1]

    @cached_property
    def discriminant(self) -> Element[V_co]:
        """``β² − 4τ`` of a quadratic step."""
        with unobserved():
            return self.beta * self.beta - 4 * self.tau

    def _quadratic_terms(self) -> Polynomial[V_co]:
        if self.step_degree != 2:
            raise ArgumentError(f"The top step of {self} has degree {self.step_degree}, not 2.")
        return self.polynomial_terms

    @checked
    def from_parts(self, parts: Iterable[Element]) -> Element[V_co]:
        """``parts[0] + ξ·parts[1] + …`` for elements of `base`. Missing parts are zero."""
        if isinstance(parts, str) or not isinstance(parts, Iterable):
            raise ShapeError(f"Parts must be a list, not {type(parts).__name__}.")
        parts = list(islice(parts, self.step_degree + 1))
        if len(parts) > self.step_degree:
            raise ShapeError(f"An element of {self} has {self.step_degree} parts, but more came.")
        return self.element(tuple(chain.from_iterable(self.base(part).values for part in parts)))


@lru_cache(maxsize=1024)
def shared_extension(
    base: Field[V], encoded: Encoded, name: str | None, root: int, meaning: Expr | None
) -> Extension[V]:
    """Fields built alike are one object, so they share their cached tables. Pickles name this."""
    step = Extension(base, encoded, name, root, meaning)
    return base.ground.migrated(step) if name in base.names else step


def extension(
    base: Field[V],
    lower_terms: Sequence[Element],
    name: str | None = None,
    root: int = 0,
    meaning: Expr | None = None,
) -> Extension[V]:
    """The step by the monic polynomial with these lower coefficients, known to be irreducible."""
    limits.check("tower_degree", base.degree * len(lower_terms), "The degree of the field")
    encode = base.ground.encode
    encoded = tuple(tuple(map(encode, base(term).values)) for term in lower_terms)
    return shared_extension(base, encoded, name, root, meaning)


@unobserved()
def checked_extension(
    base: Field[V],
    polynomial: Polynomial[V],
    name: str | None = None,
    root: int = 0,
    *,
    prove: bool = True,
) -> Extension[V]:
    """The step by `polynomial`, lowest coefficient first, after proving it irreducible."""
    polynomial = polynomials.trim(polynomial)
    _check_name(base, name)
    if len(polynomial) < 3:
        shown = polynomials.show(polynomial, name or "x")
        raise NotAFieldError(f"A step needs a polynomial of degree 2 or more, but {shown} came.")
    limits.check("tower_degree", base.degree * (len(polynomial) - 1), "The degree of the field")
    base.ground.check_root(len(polynomial) - 1, root)
    polynomial = polynomials.monic(polynomial) if prove else polynomial
    smallest = min(base.ground.factor(polynomial), key=len) if prove else polynomial
    if len(smallest) < len(polynomial):
        raise _reducible(base, polynomial, smallest, name)
    return extension(base, polynomial[:-1], name, root)


def _check_name(base: Field, name: str | None) -> None:
    if name is None:
        return
    if not isinstance(name, str) or not name:
        raise ArgumentError(f"A generator's name must be some text, not {brief(name)}.")
    if name in base.names:
        raise ArgumentError(f"{base} already has a generator named {name!r}. Choose another name.")


def _reducible(
    base: Field[V], polynomial: Polynomial[V], factor: Polynomial[V], name: str | None
) -> NotAFieldError:
    letter = name or next((c for c in "xyzXYZ" if c not in base.names), "x")
    opening = f"{polynomials.show(polynomial, letter)} is reducible over {base}"
    if len(factor) > 2:
        shown = polynomials.show(factor, letter)
        return NotAFieldError(f"{opening}: it has the factor {shown}. Extend by a factor instead.")
    root = -factor[0]
    if len(polynomial) > 3 or polynomial[1]:
        advice = "Choose a polynomial with no root in the field."
    elif base.characteristic == 2 and base.ground.is_finite:
        advice = (
            "In a finite field of characteristic 2 every element is a square, so x^2 + τ always "
            "has a root. Use the form x^2 + x + τ (beta=1), with a τ of trace 1."
        )
    else:
        advice = "Use adjoin_sqrt, which adds a step only when one is needed."
    return NotAFieldError(f"{opening}: it has the root {root!r}. {advice}", root)
