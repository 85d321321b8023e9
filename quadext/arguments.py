"""The numbers that a caller passed, and how any argument should stand in a message."""

import numbers

from flint import fmpq, fmpz

from quadext.errors import ArgumentError

_LONGEST = 60


def brief(value: object) -> str:
    """Like `repr`, but short, and safe for integers past Python's limit on digits.

    >>> brief("fastest"), brief(10**5000)
    ("'fastest'", '10000000000000000000…0000000000')
    """
    try:
        text = repr(value)
    except ValueError:
        if not isinstance(value, numbers.Rational):
            return f"a {type(value).__name__} that holds a very long number"
        text = str(fmpq(int(value.numerator), int(value.denominator)))
    except Exception:  # A broken repr must not hide the error that is being reported.
        return f"a {type(value).__name__}"
    return text if len(text) <= _LONGEST else f"{text[:20]}…{text[-10:]}"


def as_rational(value: object) -> fmpq | None:
    """The value as FLINT's rational, if it is any library's integer or fraction."""
    if isinstance(value, int | fmpz | fmpq):
        return fmpq(value)
    if isinstance(value, numbers.Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    return None


def as_integer(value: object) -> int | None:
    """The same for a whole number."""
    rational = as_rational(value)
    return None if rational is None or rational.q != 1 else int(rational.p)


def require_integer(value: object, argument: str) -> int:
    if (integer := as_integer(value)) is None:
        raise ArgumentError(f"{argument} must be an integer, not {brief(value)}.")
    return integer


def require_count(value: object, argument: str) -> int:
    if (count := as_integer(value)) is None or count < 0:
        raise ArgumentError(f"{argument} must be an integer, 0 or more, not {brief(value)}.")
    return count
