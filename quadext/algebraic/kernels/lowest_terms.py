"""The part of an inverse's denominator that no entry can cancel, from one row and one column.

The numerators are ``N = c·adj(A)``, where ``c·det(A) = n`` and the norm of det(A) is ``e·n``. Take
a prime q that divides n but not e. Multiplication by ``e·c`` is the adjugate of multiplication by
det(A), so modulo q it has rank 1 at most. Unless q divides all of N, then, ``c·x ≡ λ(x)·c`` for a
homomorphism λ onto GF(q). That sends det(A) to 0, so λ(adj A) has rank 1 at most, and coordinate k
of entry (i, j) is congruent to a product ``u_i·v_j·c_k``. If q divides such a product, it divides
the first coordinate of an entry in the first row or column, or a coordinate of the first entry.

Factors on the rows, columns and coordinates keep that form.
"""

from flint import fmpz

from quadext.algebraic.block import RationalBlock
from quadext.native import kernels

_FROM_BITS = 256
_FROM_SIDE = 5
"""Below these, the kernel's own way to lowest terms is as quick."""


def with_suspects(blocks: list[RationalBlock], norm: fmpz, excess: fmpz) -> list[RationalBlock]:
    """For n and a multiple of the primes of e, the same blocks with their `suspect` set."""
    first, (rows, columns) = blocks[0].numerators, blocks[0].shape
    if rows < _FROM_SIDE or norm.bit_length() < _FROM_BITS or not excess:
        return blocks
    samples = [kernels.take(first, [0], [*range(columns), *range(0, rows * columns, columns)])]
    samples += [kernels.take(block.numerators, [0], [0]) for block in blocks]
    shared, safe = excess, abs(norm)
    for sample in kernels.unpack(kernels.concatenate(samples)):
        shared = shared * sample % safe
    while (shared := safe.gcd(shared * shared)) != 1:
        safe //= shared
    quotients = (divmod(block.denominator, safe) for block in blocks)
    return [
        block if rest else RationalBlock(*block[:3], suspect)
        for block, (suspect, rest) in zip(blocks, quotients, strict=True)
    ]
