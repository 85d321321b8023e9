"""Second readings that show only once the whole text has been read."""

from __future__ import annotations

from collections.abc import Iterable

from quadext.expressions.patterns import regex
from quadext.expressions.tree import Call, Expr, Symbol, walk
from quadext.formats.source import Place, option, shown

ENCODING_ADVICE = (
    "The file is not UTF-8, so it was read as Windows-1252. "
    f"Save it as UTF-8, or name its encoding, as in {option('encoding', 'cp1252')}."
)

_PYTHON_IMAGINARY = regex(r"(?<![\w.])[0-9.]++j(?!\w)")


def check_letter_j(text: str, trees: Iterable[Expr]) -> None:
    """``2j`` is imaginary, as in Python, unless the text also uses ``j`` as a name."""
    literal = _PYTHON_IMAGINARY.search(text) if "j" in text else None
    if literal and any(isinstance(node, Symbol) and node.name == "j" for node in walk(trees)):
        raise Place(text).error(
            "This could be an imaginary number or a multiple of the symbol j. Write *I or *j.",
            literal.end() - 1,
        )


def check_guessed_letters(text: str, trees: Iterable[Expr]) -> None:
    """Refuse names that rest on a guessed code page: a Mac's ``√2`` is ``Ã2`` in Windows-1252."""
    for node in walk(trees):
        if isinstance(node, Symbol | Call) and not node.name.isascii() and node.name in text:
            raise Place(text).error(
                f"{shown(node.name)} could be a name, or a sign in another encoding. "
                + ENCODING_ADVICE,
                text.rindex(node.name),
            )
