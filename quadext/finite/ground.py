"""GF(p), the ground of every finite field."""

import random
import re
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import cast

import numpy as np
from flint import fmpq, fmpz

from quadext import limits
from quadext.arguments import brief
from quadext.errors import DivisionByZeroError, FieldMismatchError, ParseError
from quadext.expressions import tree
from quadext.fields.arithmetic import Arithmetic
from quadext.fields.contracts import Block, Offers
from quadext.fields.element import Element
from quadext.fields.extension import Extension
from quadext.fields.field import Field
from quadext.fields.ground import Ground, Tuning
from quadext.fields.polynomials import Polynomial
from quadext.fields.raw_matrix import RawMatrix
from quadext.fields.subfields import FieldMap, Subfield, move
from quadext.finite import digits, element, factoring, isomorphisms, labels, randomness, shortcuts
from quadext.finite.arithmetic import arithmetic_for, arithmetic_of
from quadext.finite.block import PackedMatrix, PrimeBlock, packed
from quadext.finite.reading.evaluator import FiniteEvaluator
from quadext.native.flat import Flat, Residue

_DIGITS = re.compile(r"[0-9]+")


class PrimeField(Ground[Residue, object]):
    """The integers modulo a prime. `GF` checks the prime; this class trusts it."""

    element_class = element.FiniteElement
    is_finite = True
    digits = digits

    flat: Flat
    """Its values are FLINT's."""

    def __init__(self, prime: int) -> None:
        super().__init__()
        vars(self).update(prime=prime, flat=Flat(prime))

    @property
    def key(self) -> Hashable:
        return self.prime

    def __reduce__(self) -> tuple[object, ...]:
        return prime_field, (self.prime,)

    @cached_property
    def _all_values(self) -> list[Residue]:
        return list(map(self.flat.residue, range(self.prime))) if self.prime < 256 else []

    def values_of(self, integers: Sequence[int]) -> list[Residue]:
        """The values of integers in ``range(p)``."""
        if table := self._all_values:
            return [table[k] for k in integers]
        return cast("list[Residue]", self.flat.matrix(1, len(integers), integers).entries())

    def value_of(self, number: fmpq) -> Residue:
        if number.q == 1:
            return self.flat.residue(number.p)
        if not (denominator := self.flat.residue(number.q)):
            shown = labels.number_text(number)
            raise DivisionByZeroError(f"The denominator of {shown} is zero in {self}.")
        return self.flat.residue(number.p) / denominator

    def random_values(self, generator: random.Random, count: int) -> list[Residue]:
        return self.values_of(randomness.residues(self.prime, generator, count))

    def block(self, rows: int, columns: int, values: Sequence[Residue]) -> Block[Residue]:
        data = self.flat.layout.from_integers(list(map(int, values)), rows, columns)
        return PrimeBlock(PackedMatrix(self, data, (rows, columns)))

    def zero_block(self, rows: int, columns: int) -> Block[Residue]:
        return self.zero_matrix(self, rows, columns).blocks[0]

    def stored(self, X: RawMatrix[Residue]) -> RawMatrix[Residue]:
        return packed(X)

    def check_size(self, field: Field[Residue], rows: int, columns: int) -> None:
        size = (rows or 1) * arithmetic_of(field).layout.row_bytes(columns or 1)
        limits.check_packed(size, rows * columns * field.degree)

    def zero_matrix(self, field: Field[Residue], rows: int, columns: int) -> RawMatrix[Residue]:
        size = rows * arithmetic_of(field).layout.row_bytes(columns)
        return PackedMatrix(field, bytes(size), (rows, columns))

    def identity_matrix(self, field: Field[Residue], size: int) -> RawMatrix[Residue]:
        layout, diagonal = arithmetic_of(field).layout, np.arange(size)
        octets = np.zeros((size, layout.row_bytes(size)), np.uint8)
        bits = diagonal * (1 if layout.has_bits else 8 * layout.size)
        octets[diagonal, bits // 8] = 1 << bits % 8
        return PackedMatrix(field, octets.tobytes(), (size, size))

    def matrix_of(
        self, field: Field[Residue], rows: int, columns: int, entries: Iterable[Element]
    ) -> RawMatrix[Residue]:
        k = arithmetic_of(field)
        data = k.layout.joined([k.entry(move(a, field).raw) for a in entries], columns)
        return PackedMatrix(field, data, (rows, columns))

    def random_matrix(
        self, field: Field[Residue], rows: int, columns: int, generator: random.Random
    ) -> RawMatrix[Residue]:
        return randomness.random_matrix(field, rows, columns, generator)

    def rows_of(self, X: RawMatrix[Residue]) -> list[list[Element[Residue]]]:
        rows, columns = X.shape
        if rows * columns != 1:
            limits.check_size(rows, columns)
        return arithmetic_of(X.field).rows(packed(X).data, rows, columns)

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
        return self.flat.residue(fmpz(data))

    def description(self) -> dict[str, object]:
        return {"kind": "prime", "characteristic": str(fmpz(self.prime))}

    def label(self, style: str) -> str:
        return labels.describe(self, style)

    def describe(self, field: Field[Residue], style: str) -> str:
        return labels.describe(field, style)

    def step_expression(self, step: Extension[Residue], letter: str) -> tree.Expr:
        return labels.step_polynomial(step)

    def arithmetic_for(self, field: Field[Residue]) -> Arithmetic[Residue, object]:
        return arithmetic_for(field)

    def shortcuts_for(self, field: Field[Residue]) -> Offers:
        return shortcuts.shortcuts_for(field)

    def splits_blocks(self, field: Field[Residue]) -> bool:
        """Finding them costs about as much for each entry as a hundred products of short ones."""
        return super().splits_blocks(field) and arithmetic_of(field).layout.size > 32

    def subfield_map(
        self, source: Field[Residue], target: Field[Residue]
    ) -> FieldMap[Residue] | None:
        return isomorphisms.find_inclusion(source, target)

    def evaluator(self, field: Field[Residue]) -> FiniteEvaluator:
        return FiniteEvaluator(field)

    def tuning(self) -> Tuning:
        from quadext.finite import methods  # It is slow to load.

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
