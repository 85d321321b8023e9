"""Published fields, in the coordinates of their reference implementations."""

import difflib
import re
from functools import cache

from quadext.arguments import brief
from quadext.errors import ArgumentError
from quadext.fields.construction import Tower
from quadext.fields.field import Field
from quadext.finite.ground import prime_field
from quadext.keywords import checked

# The pairing curves' primes, from the parameter of each family.
_Z = -0xD201000000010000
_BLS12_381 = (_Z - 1) ** 2 * (_Z**4 - _Z**2 + 1) // 3 + _Z
_T = 4965661367192848881
_BN254 = 36 * _T**4 + 36 * _T**3 + 24 * _T**2 + 6 * _T + 1

_PRIMES = {
    "bls12-381-fp": _BLS12_381,
    "bls12-381-fr": _Z**4 - _Z**2 + 1,
    "bn254-fp": _BN254,
    "bn254-fr": _BN254 - 6 * _T**2,
    "m31": 2**31 - 1,
    "goldilocks": 2**64 - 2**32 + 1,
    "babybear": 2**31 - 2**27 + 1,
    "koalabear": 2**31 - 2**24 + 1,
}

_BINIUS = ["x0^2 + x0 + 1", *(f"x{k}^2 + x{k - 1}*x{k} + 1" for k in range(1, 7))]

_TOWERS: dict[str, tuple[int, list[str]]] = {
    **{
        f"{curve}-fp{degree}": (
            _PRIMES[f"{curve}-fp"],
            ["u^2 + 1", f"v^3 - ({xi})", "w^2 - v"][:height],
        )
        for curve, xi in [("bls12-381", "1 + u"), ("bn254", "9 + u")]
        for height, degree in enumerate([2, 6, 12], 1)
    },
    "cm31": (_PRIMES["m31"], ["i^2 + 1"]),
    "qm31": (_PRIMES["m31"], ["i^2 + 1", "u^2 - (2 + i)"]),
    "goldilocks2": (_PRIMES["goldilocks"], ["x^2 - 7"]),
    "babybear4": (_PRIMES["babybear"], ["x^4 - 11"]),
    "koalabear4": (_PRIMES["koalabear"], ["x^4 - 3"]),
    **{f"binius{2**height}": (2, _BINIUS[:height]) for height in range(3, 8)},
    "aes": (2, ["x^8 + x^4 + x^3 + x + 1"]),
    "canright": (2, ["W^2 + W + 1", "Z^2 + Z + (W + 1)", "Y^2 + Y + W*Z"]),
    **{name: (prime, []) for name, prime in _PRIMES.items()},
}

_SPELLINGS = {
    **{name.replace("-", ""): name for name in _TOWERS},
    "mersenne31": "m31",
    **{
        f"{curve.replace('-', '')}{other}": f"{curve}-{own}"
        for curve in ("bls12-381", "bn254")
        for other, own in [("fq", "fp"), ("base", "fp"), ("scalar", "fr")]
    },
}
"""The names without their separators, and other usual ones."""


@checked
def named_fields() -> list[str]:
    """The names that `named_field` takes."""
    return list(_TOWERS)


@checked
def named_field(name: str) -> Field:
    """A published field or tower.

    >>> named_field("qm31")
    GF(2147483647^4, i^2 + 1, u^2 - i - 2)
    """
    key = name.strip().lower() if isinstance(name, str) else ""
    if (known := _SPELLINGS.get(re.sub(r"[-_ ]", "", key))) is None:
        close = "".join(f" Did you mean {c!r}?" for c in difflib.get_close_matches(key, _TOWERS, 1))
        raise ArgumentError(
            f"No field is named {brief(name)}.{close} The names are {', '.join(_TOWERS)}."
        )
    return _build(known)


@cache
def _build(name: str) -> Field:
    prime, steps = _TOWERS[name]
    return Tower(prime_field(prime), steps) if steps else prime_field(prime)
