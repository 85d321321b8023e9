"""GF(p) for a prime beyond one word, where FLINT has every operation."""

from quadext.native.flat import FlintMatrix, flint_inverse
from quadext.native.pivots import pivot_columns
from quadext.native.twins.finite.contract import FiniteField


class LongPrimeKernel(FiniteField):
    def _load(self, A: bytes, rows: int, columns: int) -> FlintMatrix:
        return self.flat.matrix(rows, columns, self.layout.coordinates(A))

    def _store(self, matrix: FlintMatrix) -> bytes:
        return self.layout.entry(list(map(int, matrix.entries())))

    def multiply(self, factor: bytes, entries: bytes) -> bytes:
        layout, a = self.layout, self.layout.number(factor)
        return layout.entry([a * b % layout.prime for b in layout.coordinates(entries)])

    def product(self, A: bytes, rows: int, inner: int, B: bytes, columns: int) -> bytes:
        return self._store(self._load(A, rows, inner) * self._load(B, inner, columns))

    def inverse(self, A: bytes, n: int) -> bytes | None:
        inverse = flint_inverse(self._load(A, n, n))
        return None if inverse is None else self._store(inverse)

    def inverse_and_determinant(self, A: bytes, n: int) -> tuple[bytes, bytes] | None:
        inverse = self.inverse(A, n)
        return None if inverse is None else (inverse, self.determinant(A, n))

    def determinant(self, A: bytes, n: int) -> bytes:
        return self.layout.entry_of(int(self._load(A, n, n).det()))

    def rank(self, A: bytes, rows: int, columns: int) -> int:
        return self._load(A, rows, columns).rank()

    def echelon(self, A: bytes, rows: int, columns: int) -> tuple[bytes, tuple[int, ...]]:
        reduced, rank = self._load(A, rows, columns).rref()
        return self._store(reduced), tuple(pivot_columns(reduced, rank))

    def characteristic(self, A: bytes, n: int) -> bytes:
        return self.layout.entry([int(c) for c in self._load(A, n, n).charpoly().coeffs()][::-1])
