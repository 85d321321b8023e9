"""The text files that Octave's ``save`` writes, whose comments say what the numbers mean."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from quadext.errors import ParseError
from quadext.expressions.patterns import regex
from quadext.expressions.tree import IMAGINARY_UNIT, ONE, ZERO, Expr, Product, Sum
from quadext.formats.multiple.boundaries import Section
from quadext.formats.numerals import rounded_decimals
from quadext.formats.rows import Options, Rows, check_size, without_entries
from quadext.formats.source import Place, shown
from quadext.formats.tables.cell_values import read_cell

_VARIABLE = regex(r"^[#%] name: (.*)\n[#%] type: (?:global )?(.*)", re.MULTILINE)
_PROPERTY = regex(r"^[#%] (\w+): (.*)", re.MULTILINE)
_DATA = regex(r"^[^#%\n].*", re.MULTILINE)
_NUMERIC = regex(
    r"(?:(?:sparse|float|complex|bool|diagonal|permutation|u?int[0-9]+) )*"
    r"(?:(?:null_)?matrix *\n[#%] (?:rows|ndims|nnz|size):|(?:scalar|bool|(?:double_)?range) *\n)"
)
_COMPLEX = regex(r"\((\S+),(\S+)\)")
# A few lines can declare a matrix of any size, if it is sparse.
_MOST_UNLISTED_ENTRIES = 4_000_000


def variables(text: str) -> list[Section]:
    """The numeric variables, with those in structures and cells, or none if it is no such file."""
    found = [*_VARIABLE.finditer(text), None] if " type: " in text else []
    numeric = [
        Section(
            None if this[1] == "<cell-element>" else this[1].strip(),
            this.start(),
            partial(_read, Place(text, this.start()), following.start() if following else None),
        )
        for this, following in pairwise(found)
        if this and _NUMERIC.match(text, this.start(2))
    ]
    if not numeric and any(this and this[2] in ("string", "sq_string") for this in found):
        raise ParseError("This Octave file holds a string, and no matrix.")
    return numeric


def _read(start: Place, end: int | None, options: Options) -> Rows:
    text = start.whole[start.offset : end]
    facts = {name: value.strip() for name, value in _PROPERTY.findall(text)}
    kind = facts["type"]
    words = [
        (word[0], start.moved(line.start() + word.start()))
        for line in _DATA.finditer(text)
        for word in re.finditer(r"\S+", line[0])
    ]
    if kind.endswith("range") or facts.get("ndims", "2") != "2":
        raise start.error(
            f"{shown(facts['name'])} is a range or has more than two dimensions. "
            "Save a matrix, such as [x] or x(:, :, 1)."
        )
    if "ndims" in facts:
        sides, words = [word for word, _ in words[:2]], words[2:]
    else:
        sides = [facts.get(side, facts.get("size", "1")) for side in ("rows", "columns")]
    height, width = (_count(side, start) for side in [*sides, "", ""][:2])
    check_size(height, width)
    listed = height * width
    if "sparse" in kind:
        listed = 3 * _count(facts.get("nnz", ""), start)
    elif "diagonal" in kind or "permutation" in kind:
        listed = min(height, width)
    if len(words) != listed:
        raise start.error(f"This matrix should list {listed} numbers, but lists {len(words)}.")
    if not height * width:
        return without_entries(height, width, start)
    if height * width > listed + _MOST_UNLISTED_ENTRIES:
        raise start.error(f"The entries of this {height}×{width} matrix must be listed: use full.")
    rows = Rows([ZERO] * width for _ in range(height))
    for i, j, entry in _placed(words, facts, (height, width), options):
        rows[i][j] = entry
    rounded_decimals.doubt("\n".join(_DATA.findall(text)), start, options)
    return rows


def _placed(
    words: list[tuple[str, Place]], facts: dict[str, str], shape: tuple[int, int], options: Options
) -> Iterator[tuple[int, int, Expr]]:
    kind, (height, width) = facts["type"], shape
    if "sparse" in kind:
        for i, j, word in zip(words[::3], words[1::3], words[2::3], strict=True):
            yield _index(*i, height), _index(*j, width), _entry(*word, options)
        return
    for k, word in enumerate(words):
        if "permutation" in kind:
            other = _index(*word, len(words))
            yield (other, k, ONE) if facts.get("orient") == "c" else (k, other, ONE)
        elif "diagonal" in kind:
            yield k, k, _entry(*word, options)
        elif "ndims" in facts:  # These are listed by columns.
            yield k % height, k // height, _entry(*word, options)
        else:
            yield k // width, k % width, _entry(*word, options)


def _count(word: str, place: Place) -> int:
    if not re.fullmatch("[0-9]{1,18}", word):
        raise place.error(f"Expected a size or an index, but found {shown(word)}.")
    return int(word)


def _index(word: str, place: Place, size: int) -> int:
    if not 1 <= _count(word, place) <= size:
        raise place.error(f"This index must lie between 1 and {size}.")
    return int(word) - 1


def _entry(word: str, place: Place, options: Options) -> Expr:
    if parts := _COMPLEX.fullmatch(word):
        real, imaginary = (
            read_cell(parts[k], place.moved(parts.start(k)), ".", options) for k in (1, 2)
        )
        return Sum((real, Product((imaginary, IMAGINARY_UNIT))))
    return read_cell(word, place, ".", options)
