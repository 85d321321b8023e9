"""A root of a polynomial as Mathematica and PARI name it, turned into SymPy's ``CRootOf``."""

import re
from collections.abc import Callable

from flint import acb, fmpz

from quadext.errors import ParseError
from quadext.expressions import balls
from quadext.expressions.indexed_roots import indexed_root, rational_polynomial
from quadext.expressions.tree import Call, Expr, Symbol, number

_POLYNOMIAL = r"([-+*/^ 0-9x#]++)"
_POINT = r"\((-?[0-9]++) ([-+] [0-9]++)\*I\)/10\^([0-9]{1,3})"
_FUNCTION = rf"(?:Function\[x, ?{_POLYNOMIAL}\]|{_POLYNOMIAL}& ?)"
PATTERN = (
    rf"Root\[{_FUNCTION}, ?([0-9]{{1,9}})(?:, ?[01])?\]"
    rf"|Root\[\{{{_FUNCTION}, ?N\[{_POINT}, [0-9]++\]\}}\]"
    rf"|polrootsreal\({_POLYNOMIAL}\)\[([0-9]{{1,9}})\]"
    rf"|vecsort\(polroots\({_POLYNOMIAL}\), x -> abs\(x - {_POINT}\)\)\[1\]"
)


def read_root(written: str, read: Callable[[str], Expr], fail: Callable[[str], ParseError]) -> Expr:
    """The node for a match of `PATTERN`. `read` gives the tree of its polynomial."""
    match = re.fullmatch(PATTERN, written)
    assert match is not None
    text, *choice = filter(None, match.groups())
    tree = read(re.sub("#1?", "x", text))
    polynomial = rational_polynomial(tree, Symbol("x"))
    if polynomial is None or polynomial.degree() < 1:
        raise fail("A root needs a polynomial with rational coefficients that is not constant.")
    roots = balls.refine(lambda: balls.roots_with_repeats(polynomial))
    if len(choice) == 1:
        if not 0 < int(choice[0]) <= sum(repeats for z, repeats in roots if z.imag.is_zero()):
            raise fail(
                "Only a real root is read by its number, since each system counts the others "
                "in its own way. Write CRootOf, with SymPy's number."
            )
        return Call("CRootOf", (tree, number(int(choice[0]) - 1)))
    real, imaginary, places = (fmpz(part.replace(" ", "").lstrip("+")) for part in choice)
    point = acb(real, imaginary) / 10 ** int(places)
    distances = [abs(z - point) for z, _ in roots]
    nearest = min(range(len(roots)), key=lambda k: distances[k].mid())
    if not all(d > 2 * distances[nearest] for k, d in enumerate(distances) if k != nearest):
        raise fail("This point does not tell one root of the polynomial from the others.")
    for index in range(polynomial.degree()):
        ball = balls.refine(indexed_root(polynomial.coeffs(), index))
        if [k for k, (z, _) in enumerate(roots) if z.overlaps(ball)] == [nearest]:
            return Call("CRootOf", (tree, number(index)))
    raise fail("The roots of this polynomial are too close to tell apart.")
