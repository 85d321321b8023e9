"""Whatever a style prints, the grammar reads back with the same value."""

import random
import sys

import pytest
from flint import fmpq, fmpz

from quadext.errors import ParseError
from quadext.expressions.printing import STYLES, render, render_rows
from quadext.expressions.tree import HALF, ONE, Number, Power, Product, number
from quadext.formats.grammar.parser import parse_expression
from quadext.formats.reader import parse_rows
from tests.expressions.trees import defined_tree, fingerprint, fingerprints

# Text that is not asked to be portable leaves E and I bare, wherever they stand.
pytestmark = [
    pytest.mark.parametrize("style", STYLES),
    pytest.mark.filterwarnings("ignore::quadext.AmbiguousInputWarning"),
]


def test_expressions(style):
    rng = random.Random(1)
    for _ in range(600):
        tree = defined_tree(rng, rng.randint(0, 4))
        text = render(tree, style)
        assert fingerprint(parse_expression(text)) == fingerprint(tree), text


def test_matrices(style):
    rng = random.Random(2)
    for _ in range(150):
        height, width = rng.randint(1, 3), rng.choice([1, 1, 2, 3, 11])
        rows = [[defined_tree(rng, rng.randint(0, 2)) for _ in range(width)] for _ in range(height)]
        denominator = rng.choice([ONE, defined_tree(rng, 2)])
        divisor = fingerprint(denominator)
        if not divisor:
            continue
        text = render_rows(rows, style, denominator=denominator)
        expected = [[value / divisor for value in row] for row in fingerprints(rows)]
        assert fingerprints(parse_rows(text)) == expected, text


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (1, 0), (3, 0)])
@pytest.mark.parametrize("denominator", [None, number(2)])
def test_matrices_without_entries_keep_their_shape(style, shape, denominator):
    height, width = shape
    rows = parse_rows(render_rows([[]] * height, style, columns=width, denominator=denominator))
    assert (len(rows), rows.columns) == shape


def test_numbers_of_100000_digits(style):
    digit_limit = sys.get_int_max_str_digits()
    big = fmpz(7) ** 118_400
    text = render_rows([[Number(fmpq(big, big + 1)), Power(number(big), HALF)]], style)
    [[quotient, root]] = parse_rows(text)
    if isinstance(quotient, Product):  # SymPy's style uses hexadecimal, which Python can read.
        above, below = quotient.factors
        quotient = Number(above.value / below.base.value)
    assert (quotient.value, root.base.value) == (fmpq(big, big + 1), big)
    assert sys.get_int_max_str_digits() == digit_limit


def test_shortened_text_is_refused(style):
    for text in (
        render_rows([[number(10**40), ONE]], style, max_digits=10),
        render_rows([[ONE, None], [None, None]], style),
    ):
        with pytest.raises(ParseError, match="shortened"):
            parse_rows(text)
