"""Fields with symbols from a saved file, with checks on what their generators are said to be.

Results are printed in those terms, so a false claim would show false results.
"""

from collections.abc import Sequence

from flint import fmpz

from quadext import limits
from quadext.algebraic.ground import QQ
from quadext.errors import ParseError
from quadext.expressions.json_trees import tree_from
from quadext.expressions.symbols import is_free
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol, walk
from quadext.fields.element import Element
from quadext.fields.extension import Extension, extension
from quadext.fields.field import Field
from quadext.fields.reading.entries import Table, in_grown_field
from quadext.fields.step_symbols import with_steps
from quadext.formats.grammar.operators import malformed
from quadext.formats.json_nodes import Node
from quadext.symbolic.ground import FunctionGround, evaluator_for, shared_ground
from quadext.symbolic.reading.expanded_forms import is_builtin


def ground_from(node: Node) -> FunctionGround:
    """With variables that are independent, since exp(x) beside exp(2x) would hide a zero."""
    node.allow("kind", "characteristic", "variables")
    prime = node["characteristic"].decimal()
    with node.blamed():
        ground = _ground(prime, node.value)
    # Old files have conjugate(x + y) beside conjugate(x), and a zero that this hides is refused.
    generators = [g for g in ground.generators if not is_builtin(g, "conjugate")]
    if not all(map(is_free, generators)):
        with node["variables"].blamed():
            found = _values(generators)[0].field
        variables = found.ground.generators
        if len(variables) < len(generators) or _roots(variables) < _roots(generators):
            node["variables"].fail("must be algebraically independent")
    return ground


def _ground(prime: int, data: object) -> FunctionGround:
    match data:
        case {"variables": list(variables)} if variables:
            generators = tuple(map(_variable, variables))
        case _:
            raise ParseError(
                f"A function field needs a characteristic and variables, not {data!r:.80}."
            )
    if len(set(generators)) < len(generators):
        raise ParseError("A function field lists one of its variables twice.")
    if prime and (prime.bit_length() > limits.prime_bits or not fmpz(prime).is_prime()):
        raise ParseError("The characteristic of a function field must be 0 or a prime.")
    if prime and not all(map(is_free, generators)):
        raise ParseError("Over GF(p), every variable must be a plain name.")
    return shared_ground(prime, generators)


def _variable(data: object) -> Expr:
    node = tree_from(data)
    if isinstance(node, Number | Sum | Product):
        raise ParseError(f"A variable must be a symbol, a call or a power: {data!r:.80}.")
    return node


def _values(trees: Sequence[Expr], start: Field = QQ) -> list[Element]:
    for node in walk(trees):
        if isinstance(node, Call) and (complaint := malformed(node)):
            raise ParseError(complaint)
    (X,) = in_grown_field([Table.of_scalars(trees)], start, evaluator_for, is_bound=True)
    return X.elements()


def interpreted(plain: Extension, root: int, node: Node) -> Extension:
    """The step with its choice of root, and with any meaning that `node` gives it."""
    with node.blamed():
        (plain.ground.number_step(plain) or plain).ground.check_root(plain.step_degree, root)
        meaning = tree_from(node["meaning"].value) if "meaning" in node else None
    step = extension(plain.base, plain.polynomial_terms[:-1], plain.name, root, meaning)
    if meaning is not None:
        _check_meaning(step, meaning, node["meaning"])
    return step


def _check_meaning(step: Extension, meaning: Expr, node: Node) -> None:
    with node.blamed():
        if (number := step.ground.number_step(step)) is not None:
            is_true = _values([meaning]) == [number.gen]
        elif step.ground.is_finite:
            is_true = False
        else:
            (value,) = _values([with_steps(meaning, step.base)], step.base)
            terms = enumerate(step.polynomial_terms)
            is_true = not sum(value.field(c) * value**k for k, c in terms)
    if not is_true:
        node.fail("is not the value of the generator")


def _roots(variables: Sequence[Expr]) -> int:
    """A root is a variable only where no step would do."""
    exponents = (v.exponent for v in variables if isinstance(v, Power) and v.base != Symbol("E"))
    return sum(isinstance(exponent, Number) for exponent in exponents)
