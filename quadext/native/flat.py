"""A finite field in FLINT, which knows no towers: GF(p)[θ], with the change of basis."""

import operator
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, chain, repeat
from typing import Protocol, Self, SupportsInt, TypeAlias, cast

import flint
from flint import fmpz, fmpz_mod_ctx, fmpz_mod_mat, fq_default, nmod, nmod_mat

from quadext.native.entries import Layout

FlintMatrix: TypeAlias = nmod_mat | fmpz_mod_mat


class FlintScalar(Protocol):
    """A `Residue` in GF(p), and above it an `fq_default`, whose zero is true."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __invert__(self) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def sqrt(self) -> Self: ...


class Residue(FlintScalar, Protocol):
    """A value of GF(p): an `nmod` or an `fmpz_mod`."""

    def __int__(self) -> int: ...


class FlintPolynomial(Protocol):
    def __mul__(self, other: Self, /) -> Self: ...
    def __mod__(self, other: Self, /) -> Self: ...
    def mul_mod(self, other: Self, modulus: Self, /) -> Self: ...
    def pow_mod(self, exponent: int, modulus: Self, /) -> Self: ...
    def coeffs(self) -> Sequence[FlintScalar]: ...
    def roots(self) -> Sequence[tuple[FlintScalar, int]]: ...
    def factor(self) -> tuple[FlintScalar, Sequence[tuple[Self, int]]]: ...


def flint_inverse(matrix: FlintMatrix) -> FlintMatrix | None:
    try:
        return matrix.inv() if matrix.nrows() else matrix
    except ZeroDivisionError:
        return None


class Flat:
    """GF(p) itself."""

    degree = 1
    modulus: Sequence[int] = (0, 1)
    """The polynomial of θ, lowest first."""
    to_tower: FlintMatrix | None = None
    """The matrix whose columns are the coordinates of 1, θ, θ², …, unless it is I."""
    to_flat: FlintMatrix | None = None

    def __init__(self, prime: int) -> None:
        self.prime = prime
        self.order: int = prime**self.degree
        self.layout = Layout(prime, self.degree)
        self.is_word = prime < 1 << 64
        self._ring = prime if self.is_word else fmpz_mod_ctx(prime)
        residue = partial(nmod, mod=prime) if self.is_word else self._ring
        self.residue = cast("Callable[[int | fmpz], Residue]", residue)

    def matrix(self, rows: int, columns: int, entries: Sequence[SupportsInt]) -> FlintMatrix:
        """Over GF(p)."""
        kind: Callable[..., FlintMatrix] = nmod_mat if self.is_word else fmpz_mod_mat
        return kind(rows, columns, list(entries), self._ring)

    def polynomial(self, coefficients: Sequence[FlintScalar]) -> FlintPolynomial:
        """They come lowest first."""
        integers = [int(c) for c in cast("Sequence[Residue]", coefficients)]
        if self.is_word:
            return cast(FlintPolynomial, flint.nmod_poly(integers, self.prime))
        return cast(FlintPolynomial, flint.fmpz_mod_poly_ctx(self._ring)([*integers]))

    def from_integers(self, coordinates: Sequence[SupportsInt]) -> FlintScalar:
        return self.residue(int(coordinates[0]))

    def integers(self, a: FlintScalar) -> list[int]:
        """The coordinates in the tower, in ``range(p)``."""
        return [int(cast(Residue, a))]

    def is_zero(self, a: FlintScalar) -> bool:
        return not a

    def frobenius(self, a: FlintScalar, times: int) -> FlintScalar:
        """`a` to the power ``p^times``."""
        return a

    def sort_key(self, a: FlintScalar) -> list[int]:
        """It orders elements as their integers do."""
        return self.integers(a)[::-1]

    def scalars(self, data: bytes, rows: int, columns: int) -> list[FlintScalar]:
        """The entries of a packed matrix."""
        integers, d = self.layout.integers(data, rows, columns), self.degree
        return [self.from_integers(integers[k : k + d]) for k in range(0, len(integers), d)]

    def packed(self, scalars: Sequence[FlintScalar], rows: int, columns: int) -> bytes:
        integers = list(chain.from_iterable(map(self.integers, scalars)))
        return self.layout.from_integers(integers, rows, columns)


class FlatExtension(Flat):
    def __init__(
        self,
        prime: int,
        modulus: Sequence[int],
        to_tower: FlintMatrix | None = None,
        to_flat: FlintMatrix | None = None,
    ) -> None:
        self.degree, self.modulus = len(modulus) - 1, modulus
        self.to_tower, self.to_flat = to_tower, to_flat
        super().__init__(prime)
        self.context = flint.fq_default_ctx(
            modulus=flint.fmpz_mod_poly_ctx(prime)([*modulus]),
            fq_type="FQ_NMOD" if self.is_word else "FQ",
            check_prime=False,
            check_modulus=False,
        )
        # FLINT's stubs do not know that a context takes a list, here or for polynomials.
        self.scalar: Callable[..., fq_default] = self.context
        self._frobenius_images: dict[int, list[fq_default]] = {}

    def polynomial(self, coefficients: Sequence[FlintScalar]) -> FlintPolynomial:
        ring = cast("Callable[..., FlintPolynomial]", flint.fq_default_poly_ctx(self.context))
        return ring(list(coefficients))

    def _apply(self, matrix: FlintMatrix | None, vector: Sequence[SupportsInt]) -> list[int]:
        if matrix is not None:
            vector = (matrix * self.matrix(self.degree, 1, vector)).entries()
        return list(map(int, vector))

    def from_integers(self, coordinates: Sequence[SupportsInt]) -> fq_default:
        if not any(coordinates[1:]):
            return self.context(int(coordinates[0]))
        return self.scalar(self._apply(self.to_flat, coordinates))

    def integers(self, a: FlintScalar) -> list[int]:
        return self._apply(self.to_tower, cast(fq_default, a).to_list())

    def is_zero(self, a: FlintScalar) -> bool:
        # FLINT's zero is true here, while its `nmod.is_zero` is always false.
        return cast(fq_default, a).is_zero()

    def frobenius(self, a: FlintScalar, times: int) -> fq_default:
        """The map is linear over GF(p), so only the image of θ needs a long power."""
        times %= self.degree
        if times not in self._frobenius_images:
            theta = self.context.gen()
            if times > 1:
                half = times // 2
                theta = self.frobenius(self.frobenius(theta, half), times - half)
            elif times:
                theta **= self.prime
            self._frobenius_images[times] = self.powers(theta, self.degree)
        terms = zip(self._frobenius_images[times], cast(fq_default, a).to_list(), strict=True)
        return sum((image * c for image, c in terms if c), self.context.zero())

    def powers(self, a: fq_default, count: int) -> list[fq_default]:
        return list(accumulate(repeat(a, count - 1), operator.mul, initial=self.context.one()))
