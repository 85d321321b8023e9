"""Principal roots of expressions: a new step, or an element whose branch is proved."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING

from flint import fmpq, fmpz

from quadext import limits
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.symbols import assumes, is_free
from quadext.expressions.tree import Call, Expr, Power, Symbol
from quadext.fields.extension import extension
from quadext.fields.monomials import root_expression
from quadext.fields.reading.evaluator import quoted
from quadext.fields.step_symbols import portable, step_of, with_steps
from quadext.symbolic import factoring
from quadext.symbolic.aliases import Function, Step
from quadext.symbolic.constants import constants_of
from quadext.symbolic.flat_rings import flat_ring
from quadext.symbolic.reading import signs

if TYPE_CHECKING:
    from quadext.symbolic.reading.evaluator import FunctionEvaluator


def _key(a: Function) -> Hashable:
    return tuple(map(a.field.ground.encode, a.narrowed().values))


class Roots:
    def __init__(self, evaluator: FunctionEvaluator) -> None:
        self.evaluator = evaluator
        self._deepest: dict[Hashable, tuple[int, Function]] = {}
        """For each radicand, the highest index of a root that is known, and that root."""
        self._partners: dict[Hashable, Function] = {}
        for step in evaluator.field.steps:
            self.note(step)

    def note(self, step: Step) -> None:
        """Learn which root or function the generator of a step is."""
        constant, *middle, _ = step.polynomial_terms
        if step.ground.number_step(step):
            return
        if isinstance(step.meaning, Call):
            self._partners[self.evaluator.key(with_steps(step.meaning, step.base))] = step.gen
        elif not any(middle):
            self._record(-constant, step.step_degree, step.gen)
        elif step.step_degree == 2 and not step.characteristic:
            self._record(step.discriminant, 2, 2 * step.gen + step.beta)

    def _record(self, a: Function, index: int, root: Function) -> None:
        known, other = self._deepest.get(_key(a), (1, a))
        if known > 1:
            # 1/lcm is a whole combination of 1/index and 1/known.
            shared = math.gcd(index, known)
            u = pow(known // shared, -1, index // shared)
            root = root**u * other ** ((shared - u * known) // index)
        self._deepest[_key(a)] = math.lcm(index, known), root

    def principal(self, a: Function, index: int, node: Expr, spelling: Expr | None) -> Function:
        """`spelling` is how the user wrote `a`, and `node` is what an error should name."""
        evaluator = self.evaluator
        if index == 1:
            return a
        if (number := constants_of(a.field).lower(a)) is not None:
            return evaluator.lifted(evaluator.numbers.root(number.narrowed(), index))
        limits.check("tower_degree", index, "The index of a root")
        if _key(a) not in self._deepest:
            prime = int(fmpz(index).factor()[0][0])
            self._record(a, prime, self._prime_root(a, prime, node, spelling))
        known, root = self._deepest[_key(a)]
        shared = math.gcd(known, index)
        inner = None if spelling is None else root_expression(spelling, known)
        return self.principal(root, index // shared, node, inner) ** (known // shared)

    def _prime_root(self, a: Function, prime: int, node: Expr, spelling: Expr | None) -> Function:
        field = self.evaluator.field
        root = factoring.any_root(field(a), prime)
        if field.characteristic and (root is None or prime != field.characteristic):
            raise UnsupportedEntryError(
                f"{quoted(node)} names no one element of {field}, where no root is the principal "
                "one. Build the step with adjoin_sqrt or extend, and use its generator."
            )
        if root is not None and field.characteristic:
            return root
        if spelling is not None:
            spelling = self.evaluator.resolved(spelling)
        if root is not None:
            radicand = spelling or self.evaluator.resolved(portable(a))
            return self._on_branch(root, prime, node, root_expression(radicand, prime))
        if spelling is None or _has_steps(spelling) or _size(spelling) >= _size(a.expression()):
            return self._adjoined(a, prime, None, node)
        return self._adjoined(a, prime, root_expression(spelling, prime), node)

    def _adjoined(self, a: Function, index: int, meaning: Expr | None, node: Expr) -> Function:
        evaluator = self.evaluator
        if not evaluator.may_grow:
            raise evaluator.unsupported(node)
        terms = [-a, *[a.field.zero] * (index - 1)]
        evaluator.field = extension(evaluator.field, terms, meaning=meaning)
        return evaluator.field.gen

    def partner(self, node: Call, square: Function) -> Function:
        """The sine beside a cosine, or the other way round."""
        key = self.evaluator.key(node)
        if key not in self._partners:
            if (root := factoring.any_sqrt(self.evaluator.field(square))) is not None:
                raise _open_sign(node, root.expression(), 2)
            self._partners[key] = self._adjoined(square, 2, self.evaluator.resolved(node), node)
        return self._partners[key]

    def _on_branch(self, root: Function, index: int, node: Expr, written: Expr) -> Function:
        """The principal root of ``root^index``, which is `root` times a root of unity.

        Where that depends on whether some term is zero, `written` becomes a variable.
        """
        factored = self.factored(root)
        if (turns := _turns(signs.sector(factored), index)) is not None:
            angles = self.evaluator.numbers.angles
            return root * self.evaluator.lifted(angles.exp(fmpq(-2 * turns, index)))
        is_mostly_settled = _turns(signs.sector(factored, at_zeros=False), index) is not None
        if not is_mostly_settled or _has_steps(written):
            raise _open_sign(node, root.expression(), index)
        return self.evaluator.opaque(written)

    def absolute(self, a: Function, node: Call) -> Function:
        """The size of a real element."""
        argument = self.evaluator.resolved(node.arguments[0])
        if (turns := _turns(signs.sector(argument), 2)) is not None:
            return -a if turns % 2 else a
        return self._on_branch(a, 2, node, Call("Abs", (argument,)))

    def factored(self, a: Function) -> Expr:
        """As a product, whose factors show their signs better than the whole does."""
        ring = flat_ring(a.field)
        (above,), below = ring.cleared([a.values])
        factors: list[Expr] = []
        for sign, f in (1, above), (-1, ring.embedded(below)):
            number, parts = f.factor()
            factors.append(tree.number(number))
            for part, count in parts:
                factors.append(Power(portable(ring.element(part)), tree.number(sign * count)))
        return self.evaluator.resolved(tree.Product(tuple(factors)))


def _turns(sector: signs.Sector | None, power: int) -> int | None:
    return None if sector is None else sector.scaled(power).turns()


def _has_steps(expr: Expr) -> bool:
    return any(map(step_of, tree.walk([expr])))


def _size(expr: Expr) -> int:
    return sum(len(tree.children(node)) for node in tree.walk([expr]))


def _open_sign(node: Expr, root: Expr, index: int) -> UnsupportedEntryError:
    value = quoted(root)
    choices = f"{value} or its negative" if index == 2 else f"{value} times a root of unity"
    if isinstance(node, Call) and node.name == "sign":
        choices = f"1 or -1 as {value} is positive or negative"
    symbols = {s for s in tree.walk([root]) if isinstance(s, Symbol) and is_free(s)}
    unsigned = sorted(
        s.name for s in symbols if not (assumes(s, "nonnegative") or assumes(s, "nonpositive"))
    )
    advice = f"Write the one that you mean, or name {value} by a symbol with positive=True."
    terms = any(isinstance(part, tree.Sum | Call) for part in tree.walk([root]))
    if unsigned and not terms:
        names = ", ".join(unsigned)
        advice = f"Declare {names} with positive=True in SymPy, or write the one that you mean."
    return UnsupportedEntryError(
        f"{quoted(node)} is {choices}, and the assumptions leave open which. {advice}"
    )
