"""Caps that stop a small input from taking unbounded time or memory.

Each is a plain attribute: ``quadext.limits.tower_degree = 8192`` raises one for the process.
"""

from quadext.errors import LimitError

tower_degree: int = 4096
"""The degree of a field over its ground."""

root_degree: int = 256
"""The degree of a number field in which a root other than a square root is located."""

nesting_depth: int = 100
"""Brackets, powers and calls inside one another in an expression."""

exponent: int = 1_000_000
"""The size of an exponent in an expression, outside finite fields."""

number_bits: int = 100_000_000
"""The estimated size of the large powers in one input, over all their coordinates."""

polynomial_terms: int = 20_000_000
"""The estimated number of terms of one polynomial in symbols."""

proof_bits: int = 4096
"""The precision at which the proof that an expression in functions is not zero is given up."""

prime_bits: int = 1024
"""The bits of the characteristic of a finite field, which is proved prime."""

finite_degree: int = 1024
"""The degree of a finite field over GF(p)."""

order_bits: int = 32_768
"""The bits of the number of elements of a finite field."""

factoring_bits: int = 200
"""The bits of a composite that a primitive element or an order needs factored."""

matrix_coordinates: int = 100_000_000
"""Rows × columns × degree of one matrix."""

file_bytes: int = 1_000_000_000
"""The size of a file or a text."""

NAMES = tuple(name for name, value in dict(globals()).items() if type(value) is int)


def check(limit: str, amount: int, what: str) -> None:
    """Raise `LimitError` if `amount`, described by `what`, is past the cap named `limit`."""
    allowed = globals()[limit]
    if amount > allowed:
        shown = f"{int(amount):,}" if amount < 10**18 else f"about 2^{int(amount).bit_length()}"
        raise LimitError(
            f"{what} is {shown}, past the limit of {allowed:,}. "
            f"Set quadext.limits.{limit} higher (--limit {limit}=N) to allow it."
        )
