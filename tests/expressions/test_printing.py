"""Each style's spelling, and the other systems' own reading of it."""

import html.parser
import random
import re

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import quadext as qx
from quadext.expressions.printing import STYLES, render, render_rows
from quadext.expressions.tree import HALF, ONE, Power, Product, Sum, Symbol, number
from quadext.formats.grammar.parser import parse_expression
from tests.expressions.trees import AWKWARD_NAMES, LETTERS, random_tree

SPELLINGS = {
    "(1 - 3*sqrt(5)*I)/2": {
        "pretty": "(1 - 3√5·i)/2",
        "sympy": "(1 - 3*sqrt(5)*I)/2",
        "latex": r"\frac{1 - 3 \sqrt{5} i}{2}",
        "mathematica": "(1 - 3*Sqrt[5]*I)/2",
        "pari": "(1 - 3*sqrt(5)*I)/2",
    },
    "-2^(1/3)*cos(pi/7)^2": {
        "pretty": "-2^(1/3)·cos(π/7)^2",
        "sympy": "-2**(1/3)*cos(pi/7)**2",
        "latex": r"-\sqrt[3]{2} \cos\left(\frac{\pi}{7}\right)^{2}",
        "mathematica": "-2^(1/3)*Cos[Pi/7]^2",
        "pari": "-2^(1/3)*cos(Pi/7)^2",
    },
}


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings(text):
    assert {style: render(parse_expression(text), style) for style in STYLES} == SPELLINGS[text]


def value(node):
    """SymPy's expression for a tree, built without any text."""
    match node:
        case Symbol(name):
            return sympy.I if name == "I" else sympy.Symbol(name)
        case Sum(terms):
            return sympy.Add(*map(value, terms))
        case Product(factors):
            return sympy.Mul(*map(value, factors))
        case Power(base, exponent):
            return value(base) ** value(exponent)
    return sympy.Rational(int(node.value.p), int(node.value.q))


def numeric_trees():
    def leaf(rng):
        size = number(rng.choice([-1, 1]) * rng.randint(2, 50), rng.choice([1, 1, 53]))
        return size if rng.random() < 0.8 else Symbol("I")

    rng = random.Random(3)
    return [random_tree(rng, 2, leaf, calls=False) for _ in range(60)]


def pari_value(text):
    return complex(pytest.importorskip("cypari").pari(text))


@pytest.mark.parametrize(
    ("style", "read"),
    [("sympy", sympy.sympify), ("mathematica", parse_mathematica), ("pari", pari_value)],
)
def test_the_other_system_reads_the_same_number(style, read):
    for tree in numeric_trees():
        text = render(tree, style)
        assert complex(read(text)) == pytest.approx(complex(value(tree)), rel=1e-9), text


@pytest.mark.parametrize("name", [n for n in LETTERS + AWKWARD_NAMES if n])
def test_sympy_reads_any_name_as_that_symbol(name):
    assert sympy.sympify(render(Symbol(name), "sympy")) == sympy.Symbol(name)


def test_sympy_reads_a_number_past_its_digit_limit():
    assert sympy.sympify(render(number(7**10_000), "sympy")) == 7**10_000


HOSTILE_NAMES = ["<script>alert(1)</script>", r"\input{f}", "a$b%c&d#e", "}{", "x^~_", "\x1b[2J"]


@pytest.mark.parametrize("name", HOSTILE_NAMES)
def test_names_stay_text_in_latex_and_html(name):
    K = qx.QuadraticExtension(qx.QQ, -2, name=name)
    for shown in K, K.gen, qx.Matrix([[K.gen]]):
        latex = shown._repr_latex_()[1:-1]
        bare = re.sub(r"\\[#$%&_{}]", "", latex)
        assert not re.search(r"[<>$%&#~\x1b]|\\input", bare)
        assert bare.count("{") == bare.count("}")
        tags, parser = [], html.parser.HTMLParser()
        parser.handle_starttag = lambda tag, _, tags=tags: tags.append(tag)
        parser.feed(latex)
        assert not tags and "\x1b" not in repr(shown)
    assert K(K.gen._repr_latex_()) == K.gen


def test_a_long_number_says_how_much_is_left_out():
    assert render(number(10**20 + 7), max_digits=6) == "100…[15 digits]…007"


def test_columns_line_up_under_wide_characters():
    assert render_rows([[Symbol("変"), ONE], [number(10), HALF]]) == "[変    1]\n[10  1/2]"


def test_a_wide_matrix_avoids_the_ten_columns_of_amsmath():
    assert "pmatrix" in render_rows([[ONE] * 10], "latex")
    assert r"\begin{array}{ccccccccccc}" in render_rows([[ONE] * 11], "latex")


def test_bad_arguments():
    with pytest.raises(qx.ArgumentError, match="pretty, sympy"):
        render(ONE, "maple")
    with pytest.raises(qx.ShapeError):
        render_rows([[ONE], [ONE, ONE]])
