"""Mathematics that has a plain form and a typeset form."""

import re
from typing import NamedTuple

from quadext.expressions.latex_names import for_every_engine
from quadext.expressions.names import GREEK_WORDS
from quadext.expressions.printing import render
from quadext.expressions.printing.fitting import fit_scalar
from quadext.expressions.tree import Expr, Symbol
from quadext.fields import display
from quadext.fields.element import SHOWN_DIGITS, Element
from quadext.fields.field import Field
from quadext.matrix import Matrix


class Math(NamedTuple):
    """Shown as `text` in a terminal, and as `latex` in a notebook."""

    text: str
    latex: str

    def __repr__(self) -> str:
        return self.text

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {for_every_engine(self.latex)}$"


_BLOCKS = re.compile(r"\[\[(.*)\]\]")
_TOKENS = re.compile(
    r"(?P<words> ?\b[a-z]{2,}\b(?: [a-z]{2,}\b)* ?)|(?P<letter>[A-Z])(?P<index>[0-9]+|ij?\b)"
    r"|\^\((?P<power>[^()]*)\)|."
)
_SIGNS = {
    **{letter: f"\\{word} " for letter, word in GREEK_WORDS.items()},
    "π": r"\pi ",
    "Σ": r"\sum ",
    "⁻": "^{-",
    "¹": "1}",
    "²": "^2",
    "′": "'",
    "−": "-",
    "…": r"\ldots ",
    "×": r"\times ",
}


def formula(text: str) -> Math:
    r"""One of the algorithms' own formulas, which are written as they read in a terminal.

    >>> print(formula("M1 − τA⁻¹").latex)
    M_{1} - \tau A^{-1}
    """
    latex = _TOKENS.sub(_token, text).replace("'^{-1}", r"^{\prime\,-1}")
    if blocks := _BLOCKS.fullmatch(latex):
        body = blocks[1].replace("], [", r" \\ ").replace(",", " &")
        latex = rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
    return Math(text, latex)


def _token(match: re.Match[str]) -> str:
    if match["words"]:
        return rf"\text{{{match['words']}}}"
    if match["letter"]:
        return f"{match['letter']}_{{{match['index']}}}"
    return f"^{{{match['power']}}}" if match["power"] else _SIGNS.get(match[0], match[0])


def math_of(value: Matrix | Element | Field, reserved: int = 0) -> Math:
    """A value, fitted to what is left of a line that has `reserved` characters on it."""
    if isinstance(value, Matrix):
        text = display.short_text(value.raw)
        return Math(text, display.short_text(value.raw, "latex", reserved))
    if isinstance(value, Element):
        return Math(repr(value), display.element_latex(value, reserved))
    return field_name(value)


def order_name(prime: int, degree: int) -> Math:
    """``GF(2^8)``, with the letter p for a prime that is too long to repeat."""
    p = str(prime) if prime < 10**10 else "p"
    if degree == 1:
        return Math(f"GF({p})", rf"\mathrm{{GF}}({p})")
    return Math(f"GF({p}^{degree})", rf"\mathrm{{GF}}({p}^{{{degree}}})")


def field_name(field: Field, longest: int = 50) -> Math:
    """A name short enough for a sentence: a finite field's order, or letters for long roots."""
    if field.order:
        return order_name(field.characteristic, field.degree)
    if len(repr(field)) <= longest or not field.steps:
        return Math(repr(field), field.ground.describe(field, "latex"))

    def spelled(style: str, gap: str) -> str:
        letters = [render(Symbol(step.letter), style) for step in field.steps]
        shown = letters if len(letters) < 5 else [letters[0], gap, letters[-1]]
        return f"{field.ground.label(style)}({', '.join(shown)})"

    return Math(spelled("pretty", "…"), spelled("latex", r"\ldots"))


def expression_math(expr: Expr, reserved: int = 0) -> Math:
    return Math(render(expr, max_digits=SHOWN_DIGITS), fit_scalar(expr, reserved))


def equal(*sides: Math) -> Math:
    """The sides joined by equals signs. A side of several lines starts on a new one."""
    text = sides[0].text
    for side in sides[1:]:
        is_block = "\n" in side.text or side.text.startswith("[") or "\n" in text
        indented = side.text.replace("\n", "\n  ")
        text += f" =\n  {indented}" if is_block else f" = {side.text}"
    return Math(text, " = ".join(side.latex for side in sides))
