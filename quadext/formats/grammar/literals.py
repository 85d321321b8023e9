"""Numbers and quoted strings as they are written."""

from flint import fmpq, fmpz

from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr, Number, Power, Product, number
from quadext.formats.source import Place

HEXADECIMAL = "hexadecimal=True (--hex)"

_DIGITS = "[0-9]+(?:_[0-9]+)*"
# Fortran writes 1.0D+00. Without its sign and two digits, a D is a name.
_FORTRAN = r"[0-9]*+\.[0-9]++[dD][-+][0-9]{2,}"
# PARI writes 1.0000 E-5. After fewer digits, an E5 is a name.
_PARI = r"[0-9]++\.(?:[0-9]*+ E-|[0-9]{3,}+ (?:E|e-?))[0-9]++(?![\w.])"
_MANTISSA = rf"(?:{_DIGITS}(?:\.(?!\.)[0-9]*)?|\.[0-9]+)"
DECIMAL = rf"(?:{_FORTRAN}|{_PARI}|{_MANTISSA}(?:(?:[eE]|\*\^)[-+−]?[0-9]+)?)"
BASED = r"(?:0[xX]|16\^\^)[0-9a-fA-F]+(?:_[0-9a-fA-F]+)*|(?:0[bB]|2\^\^)[01]+|0o[0-7]+"
STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""

_EXPONENT_MARK = regex(r"[eEdD]|\*\^")
BARE_HEXADECIMAL = regex(r"(?:0[xX])?([0-9a-fA-F]++)(?!\w)")
_ESCAPE = regex(r"\\(?:U(000[0-9a-f]{5}|0010[0-9a-f]{4})|(.))")
# Enough for any double. A larger power of ten is left to the evaluator and its limits.
_LARGEST_EXPANDED_EXPONENT = 400


def decimal(text: str) -> Expr:
    """The exact value. FLINT reads the digits, because Python refuses more than 4,300."""
    if text.isdecimal():
        return integer(text)
    mantissa, *marked = _EXPONENT_MARK.split(text.replace("_", "").replace(" ", ""))
    whole, _, fraction = mantissa.partition(".")
    value = fmpq(fmpz(whole + fraction), fmpz(10) ** len(fraction))
    exponent = fmpz(marked[0].replace("−", "-").removeprefix("+")) if marked else fmpz(0)
    if abs(exponent) > _LARGEST_EXPANDED_EXPONENT:
        return Product((Number(value), Power(number(10), number(exponent))))
    return Number(value * fmpq(10) ** int(exponent))


def based(text: str) -> Number:
    """A hexadecimal, octal or binary integer. Python's digit limit spares these bases."""
    base, mark, digits = text.partition("^^")
    return Number(fmpq(int(digits, int(base)) if mark else int(text, 0)), digits=True)


def is_bare_hexadecimal(text: str) -> bool:
    return BARE_HEXADECIMAL.fullmatch(text) is not None


def hexadecimal(text: str, place: Place) -> Number:
    """A whole entry in hexadecimal, with or without its ``0x``."""
    match = BARE_HEXADECIMAL.fullmatch(text)
    if match is None:
        raise place.error(f"With {HEXADECIMAL}, every entry must be a hexadecimal integer.")
    return based("0x" + match[1])


def string(text: str) -> str:
    """What stands between the quotes."""
    return _ESCAPE.sub(lambda match: match[2] or chr(int(match[1], 16)), text[1:-1])


def integer(text: str) -> Number:
    """ASCII digits, after an optional minus sign."""
    return Number(fmpq(fmpz(text)))
