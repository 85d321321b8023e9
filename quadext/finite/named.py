"""Published fields, in the coordinates of their reference implementations."""

import difflib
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

_BINIUS = ["x0^2 + x0 + 1", *(f"x{k}^2 + x{k - 1}*x{k} + 1" for k in range(1, 7))]

_TOWERS: dict[str, tuple[int, list[str]]] = {
    **{
        f"{curve}-fp{degree}": (prime, ["u^2 + 1", f"v^3 - ({xi})", "w^2 - v"][:height])
        for curve, prime, xi in [("bls12-381", _BLS12_381, "1 + u"), ("bn254", _BN254, "9 + u")]
        for height, degree in enumerate([2, 6, 12], 1)
    },
    "cm31": (2**31 - 1, ["i^2 + 1"]),
    "qm31": (2**31 - 1, ["i^2 + 1", "u^2 - (2 + i)"]),
    "goldilocks2": (2**64 - 2**32 + 1, ["x^2 - 7"]),
    "babybear4": (2**31 - 2**27 + 1, ["x^4 - 11"]),
    "koalabear4": (2**31 - 2**24 + 1, ["x^4 - 3"]),
    **{f"binius{2**height}": (2, _BINIUS[:height]) for height in range(3, 8)},
    "aes": (2, ["x^8 + x^4 + x^3 + x + 1"]),
    "canright": (2, ["W^2 + W + 1", "Z^2 + Z + (W + 1)", "Y^2 + Y + W*Z"]),
}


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
    key = name.strip().lower().replace("_", "-") if isinstance(name, str) else ""
    if key not in _TOWERS:
        close = "".join(f" Did you mean {c!r}?" for c in difflib.get_close_matches(key, _TOWERS, 1))
        raise ArgumentError(
            f"No field is named {brief(name)}.{close} The names are {', '.join(_TOWERS)}."
        )
    return _build(key)


@cache
def _build(name: str) -> Field:
    prime, steps = _TOWERS[name]
    return Tower(prime_field(prime), steps)
