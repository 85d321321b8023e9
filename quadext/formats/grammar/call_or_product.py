"""Whether a name before a round bracket is a function or a factor: ``x(t)``, but ``a(b + c)``."""

from enum import Enum, auto
from functools import lru_cache

from quadext.expressions import names
from quadext.expressions.patterns import regex
from quadext.expressions.tree import Expr, Number, Product, Sum, Symbol, walk
from quadext.formats.grammar import latex_tokens, operators

_PLAIN_CALL = regex(rf"(?<!\w)[0-9]*+({names.NAME})\( ?({names.NAME}) ?[,)]")
_LATEX_CALL = regex(
    rf"(?<![\\_^])({latex_tokens.NAME})(?:\\left)?\( ?({latex_tokens.NAME}) ?(?:[,)]|\\right\))"
    r"|\\[A-Za-z]+"
)


class Role(Enum):
    FUNCTION = auto()
    FACTOR = auto()
    DOUBTFUL_FACTOR = auto()


@lru_cache(maxsize=1)
def functions_in(text: str, is_latex: bool) -> frozenset[str]:
    """The names that stand before a lone symbol in brackets, which no factor needs."""
    pattern, read = (_LATEX_CALL, latex_tokens.read_name) if is_latex else (_PLAIN_CALL, str)
    pairs = {pair for pair in pattern.findall(text) if pair[0]}
    return frozenset(
        read(name) for name, inside in pairs if names.read_name(read(inside)) not in names.CONSTANTS
    )


def is_unknown(node: Expr) -> bool:
    return isinstance(node, Symbol) and not names.is_constant(node)


def is_numeric(node: Expr) -> bool:
    return not any(map(is_unknown, walk([node])))


def role(name: str, argument: Expr, text: str, is_latex: bool) -> Role:
    """What `name` is before this one argument. `text` is the whole input."""
    is_letter = is_latex or name in names.CONSTANTS
    if is_unknown(argument) or not (is_letter or isinstance(argument, Sum)):
        return Role.FUNCTION
    if not (is_letter or names.is_variable(name)) or name in functions_in(text, is_latex):
        return Role.FUNCTION
    if is_latex and name[0] in "fghFGH":
        return Role.DOUBTFUL_FACTOR if isinstance(argument, Sum) else Role.FUNCTION
    return Role.DOUBTFUL_FACTOR if _is_like_instant(name, argument) else Role.FACTOR


def _is_like_instant(name: str, argument: Expr) -> bool:
    """As in ``y(0)``, ``x(2t)``, ``u(t - a)`` and ``y(n + 1)``."""
    match argument:
        case Number():
            return operators.is_integer(argument) and argument.value >= 0
        case Product((Number(), Symbol("t"))) | Sum((Symbol("t"), _)):
            return name != "pi"
        case Sum((Symbol("n" | "k"), Number())):
            return name not in names.CONSTANTS
    return False
