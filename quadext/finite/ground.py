"""GF(p), the ground of every finite field."""

import random
import re
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, partial
from typing import SupportsInt, cast

import flint
import numpy as np
from flint import fmpq, fmpz, fmpz_mod_ctx, nmod

from quadext.arguments import brief
from quadext.errors import DivisionByZeroError, FieldMismatchError, ParseError
from quadext.expressions import tree
from quadext.fields.arithmetic import Arithmetic
from quadext.fields.contracts import Block
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.ground import Ground, Tuning
from quadext.fields.polynomials import Polynomial
from quadext.fields.subfields import Subfield
from quadext.finite import digits, element, factoring, labels
from quadext.finite.arithmetic import FlatArithmetic, PrimeArithmetic
from quadext.finite.blas_products import Residues, residues_modulo
from quadext.finite.block import ArrayBlock, FlintBlock
from quadext.finite.flint_types import FlintMatrix, FlintPolynomial, FlintScalar, Residue
from quadext.finite.reading.evaluator import FiniteEvaluator

_DIGITS = re.compile(r"[0-9]+")


class PrimeField(Ground[Residue, FlintScalar]):
    """The integers modulo a prime. `GF` checks the prime; this class trusts it."""

    element_class = element.FiniteElement
    is_finite = True
    digits = digits

    is_word: bool
    """Whether p fits 64 bits: then values are `nmod`s, and there are `storage` and `residues`."""
    storage: np.dtype[np.unsignedinteger]
    residues: Residues[np.number]
    scalar: Callable[[int | fmpz], Residue]
    """The value of an integer."""
    _modulus: int | fmpz_mod_ctx
    _all_values: list[Residue]

    def __init__(self, prime: int) -> None:
        super().__init__()
        is_word = prime < 1 << 64
        modulus = prime if is_word else fmpz_mod_ctx(prime)
        vars(self).update(
            prime=prime,
            is_word=is_word,
            scalar=partial(nmod, mod=prime) if is_word else modulus,
            _modulus=modulus,
            _all_values=[nmod(k, prime) for k in range(prime)] if prime < 256 else [],
        )
        if self.is_word:
            vars(self).update(storage=np.min_scalar_type(prime), residues=residues_modulo(prime))

    @property
    def key(self) -> Hashable:
        return self.prime

    def __reduce__(self) -> tuple[object, ...]:
        return prime_field, (self.prime,)

    def matrix(self, rows: int, columns: int, entries: Sequence[SupportsInt]) -> FlintMatrix:
        """FLINT's matrix of these integers or values."""
        kind: Callable[..., FlintMatrix] = flint.nmod_mat if self.is_word else flint.fmpz_mod_mat
        return kind(rows, columns, list(entries), self._modulus)

    def polynomial(self, coefficients: list[int]) -> FlintPolynomial:
        """FLINT's polynomial of these integers, lowest first."""
        if self.is_word:
            return flint.nmod_poly(coefficients, self.prime)
        return flint.fmpz_mod_poly_ctx(self._modulus)([*coefficients])

    def values_of(self, integers: Sequence[int | fmpz]) -> list[Residue]:
        """The values of integers in ``range(p)``."""
        if table := self._all_values:
            return [table[k] for k in integers]
        return cast("list[Residue]", self.matrix(1, len(integers), integers).entries())

    def value_of(self, number: fmpq) -> Residue:
        if number.q == 1:
            return self.scalar(number.p)
        if not (denominator := self.scalar(number.q)):
            shown = labels.number_text(number)
            raise DivisionByZeroError(f"The denominator of {shown} is zero in {self}.")
        return self.scalar(number.p) / denominator

    def random_values(self, generator: random.Random, count: int) -> list[Residue]:
        if self._all_values:
            return generator.choices(self._all_values, k=count)
        return self.values_of([generator.randrange(self.prime) for _ in range(count)])

    def block(self, rows: int, columns: int, values: Sequence[Residue]) -> Block[Residue]:
        if not self.is_word:
            return FlintBlock(self, self.matrix(rows, columns, values))
        array = np.fromiter(map(int, values), self.storage, rows * columns)
        return ArrayBlock(self, array.reshape(rows, columns))

    def zero_block(self, rows: int, columns: int) -> Block[Residue]:
        if isinstance(self._modulus, int):
            return ArrayBlock(self, np.zeros((rows, columns), self.storage))
        return FlintBlock(self, flint.fmpz_mod_mat(rows, columns, self._modulus))

    def identity_block(self, size: int) -> Block[Residue]:
        if self.is_word:
            return ArrayBlock(self, np.eye(size, dtype=self.storage))
        return super().identity_block(size)

    def expression_of(self, value: Residue) -> tree.Expr:
        return tree.number(int(value))

    def encode(self, value: Residue) -> str:
        return str(value)

    def decode(self, data: object) -> Residue:
        if not (isinstance(data, str) and _DIGITS.fullmatch(data) and fmpz(data) < self.prime):
            raise ParseError(
                f"A value of {self} must be the text of an integer from 0 to p − 1, "
                f"not {brief(data)}."
            )
        return self.scalar(fmpz(data))

    def description(self) -> dict[str, object]:
        return {"kind": "prime", "characteristic": str(fmpz(self.prime))}

    def label(self, style: str) -> str:
        return labels.describe(self, style)

    def describe(self, field: Field[Residue], style: str) -> str:
        return labels.describe(field, style)

    def step_expression(self, step: Extension[Residue], letter: str) -> tree.Expr:
        return labels.step_polynomial(step)

    def arithmetic_for(self, field: Field[Residue]) -> Arithmetic[Residue, FlintScalar]:
        arithmetic = FlatArithmetic(self, field.steps[-1]) if field.steps else PrimeArithmetic(self)
        return cast("Arithmetic[Residue, FlintScalar]", arithmetic)

    def evaluator(self, field: Field[Residue]) -> FiniteEvaluator:
        return FiniteEvaluator(field)

    def tuning(self) -> Tuning:
        from quadext.finite import methods  # The kernels are slow to load.

        return methods

    def square_root(self, a: Element[Residue]) -> Element[Residue] | None:
        return factoring.square_root(a)

    def factor(self, polynomial: Polynomial[Residue]) -> list[Polynomial[Residue]]:
        return factoring.factor(polynomial)

    def lattice(self, field: Field[Residue]) -> list[Subfield]:
        """GF(pⁿ) has one subfield for each divisor of n."""
        divisors = [d for d in range(1, field.degree + 1) if field.degree % d == 0]
        in_tower = {level.degree for level in field.levels}
        return [
            Subfield(
                None,
                d,
                sum(exponent for _, exponent in fmpz(d).factor()),
                frozenset(e for e in divisors if d % e == 0),
                d in in_tower,
            )
            for d in divisors
        ]

    def check_literal(self, field: Field[Residue], number: fmpq) -> None:
        if number >= self.prime and number.q == 1 and number < self.prime**field.degree:
            n = labels.number_text(number)
            raise FieldMismatchError(
                f"{n} has two readings in {field}: {n}·1, which is "
                f"{labels.number_text(number.p % self.prime)}, or the element whose "
                f"coordinates are its base-{labels.number_text(self.prime)} digits. For the "
                "digits use from_int, Matrix.from_ints, hexadecimal text or the command's "
                "--digits. For the multiple of 1, reduce it modulo p."
            )


@lru_cache(maxsize=256)
def prime_field(prime: int) -> PrimeField:
    """GF(p) for a known prime. Pickles name this function."""
    return PrimeField(prime)
