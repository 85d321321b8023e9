"""Tables in random dialects are read rightly or refused by naming an option, and never misread."""

import random
from fractions import Fraction

import quadext as qx

TITLES = [
    "",
    "",
    "Results of run 7",
    "# exported",
    "Matrix A:",
    "data 2024",
    "3x3 stiffness matrix",
]


def random_cell(rng, mark, grouping):
    """A number, and its text."""
    places, size = rng.choice([0, 0, 1, 2, 3, 4]), rng.choice([10, 1000, 10**7])
    whole, part, sign = rng.randrange(size), rng.randrange(10**places), rng.choice([1, 1, -1])
    text = f"{whole:,}".replace(",", grouping) + (f"{mark}{part:0{places}}" if places else "")
    minus = rng.choice("-−") if sign < 0 else ""
    return sign * (whole + Fraction(part, 10**places)), minus + text


def random_table(rng):
    mark, delimiter = rng.choice(".,"), rng.choice([",", ";", "\t", " "])
    grouping = rng.choice(["", "", "\u202f", "," if mark == "." else "."])
    height, width = rng.randint(2, 4), rng.randint(2, 4)
    cells = [[random_cell(rng, mark, grouping) for _ in range(width)] for _ in range(height)]
    quote_all, gap = rng.random() < 0.2, "" if delimiter == "\t" else rng.choice(["", "", " "])
    lines = [
        (delimiter + gap).join(f'"{t}"' if quote_all or delimiter in t else t for _, t in row)
        for row in cells
    ]
    title = rng.choice(TITLES)
    text = rng.choice(["\n", "\r\n", "\n\n"]).join([title, *lines, ""])
    options = {"decimal": mark, "delimiter": delimiter, "header": title[:1].isalnum()}
    return text, options, [[value for value, _ in row] for row in cells]


def test_random_dialects():
    rng, unaided = random.Random(4), 0
    for _ in range(600):
        text, options, rows = random_table(rng)
        assert qx.parse(text, **options).tolist() == rows, text
        try:
            X = qx.parse(text)
        except qx.ParseError as error:
            assert any(f"--{name}" in str(error) for name in options), text
        else:
            assert X.tolist() == rows, text
            unaided += 1
    assert unaided > 400
