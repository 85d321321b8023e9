"""What a name that the user wrote stands for in the fields at hand.

Names are looked up here, once. From then on a generator is its step, and a symbol is itself with
its assumptions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from quadext.errors import UnsupportedEntryError, warn
from quadext.expressions import tree
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import identity, is_typed
from quadext.expressions.tree import Call, Constant, Expr, Symbol
from quadext.fields.monomials import is_lettered
from quadext.fields.step_symbols import step_of, step_symbol

if TYPE_CHECKING:
    from quadext.fields.extension import Extension
    from quadext.fields.field import Field

Named = Symbol | Call


def _by_name(trees: Iterable[Expr]) -> dict[tuple[type, str], dict[Hashable, Named]]:
    """The different unknowns and functions that have each name."""
    found: dict[tuple[type, str], dict[Hashable, Named]] = {}
    for node in tree.walk(trees, bound=False):
        is_unknown = isinstance(node, Symbol) and not is_constant(node) and not step_of(node)
        if isinstance(node, Named) and (is_unknown or isinstance(node, Call)):
            namesakes = found.setdefault((type(node), node.name), {})
            if not is_typed(node) or identity(node) not in namesakes:
                namesakes[identity(node)] = node
    return found


class Names:
    """If the field `may_grow`, a name that it lacks is a new symbol, so names match warily."""

    def __init__(self, fields: Iterable[Field], may_grow: bool = False) -> None:
        self.may_grow, fields = may_grow, list(fields)
        self.steps: dict[str, list[Extension]] = {}
        for step in dict.fromkeys(step for field in fields for step in field.steps):
            if is_lettered(step) or not may_grow:
                self.steps.setdefault(step.letter, []).append(step)
        self.own: dict[tuple[type, str], dict[Hashable, Named]] = {}
        for field in fields:
            for key, nodes in _by_name(field.ground.generators).items():
                if key[0] is Call or all(step.letter != key[1] for step in field.steps):
                    self.own[key] = nodes | self.own.get(key, {})
        self.bind = tree.rewriter(self._meaning)

    def __bool__(self) -> bool:
        return bool(self.steps or self.own)

    def among(self, trees: Iterable[Expr]) -> Names:
        """For the names that are left: text may mean a SymPy symbol in another entry."""
        names = Names([], may_grow=True)
        for key, nodes in _by_name(trees).items():
            sourced = {k: node for k, node in nodes.items() if not is_typed(node)}
            if key not in self.own and 0 < len(sourced) < len(nodes):
                names.own[key] = sourced
        return names

    def _meaning(self, node: Expr) -> Expr:
        if not isinstance(node, Named) or step_of(node):
            return node
        steps = self.steps.get(node.name, []) if isinstance(node, Symbol) else []
        if isinstance(node, Constant):
            units = (s for s in steps if s.characteristic and node.name == "I" and s.gen**2 == -1)
            return next(map(step_symbol, units), node)
        own = self.own.get((type(node), node.name), {})
        if is_typed(node):
            return self._of_text(node, steps, own)
        if identity(node) in own or (isinstance(node, Symbol) and is_constant(node)):
            return node
        return self._of_sympy(node, steps, own)

    def _of_text(self, node: Named, steps: list[Extension], own: dict[Hashable, Named]) -> Expr:
        unknowns = own
        if isinstance(node, Symbol) and is_constant(node):
            unknowns = {key: other for key, other in unknowns.items() if is_typed(other)}
        if identity(node) in unknowns:
            unknowns = {identity(node): node}
        generators = [s for k, s in enumerate(steps) if all(s.gen != t.gen for t in steps[:k])]
        if len(generators) + len(unknowns) > 1:
            raise UnsupportedEntryError(
                f"The name {node.name} stands for {len(generators) + len(unknowns)} different "
                "things here. Give the element or the SymPy object itself, and not text."
            )
        if generators:
            return step_symbol(generators[0])
        return _renamed(node, next(iter(unknowns.values()), node))

    def _of_sympy(self, node: Named, steps: list[Extension], own: dict[Hashable, Named]) -> Expr:
        is_dummy = getattr(node.source, "is_Dummy", False)
        for step in () if is_dummy and self.may_grow else steps:
            if is_lettered(step) and not step.ground.has_closed_form(step):
                return step_symbol(step)  # SymPy has no other way to write it.
            if step.name is not None:
                if self.may_grow:
                    warn(
                        f"SymPy's symbol {node.name} is read as the generator {node.name} of "
                        f"{step}, and not as an unknown. For the generator, pass the field's gen "
                        "or call the field. For an unknown, choose another name."
                    )
                return step_symbol(step)
        typed = [other for other in own.values() if is_typed(other)]
        if self.may_grow or is_dummy or not typed:
            return node
        warn(
            f"SymPy's {node.name} has assumptions, and the field's {node.name} has none. It is "
            "read as the field's, and not as another unknown, so its assumptions are dropped. "
            "To keep them, build the field from the SymPy object."
        )
        return _renamed(node, typed[0])


def _renamed(node: Named, like: Named) -> Expr:
    return Call(node.name, node.arguments, like.source) if isinstance(node, Call) else like


def warn_of_namesakes(field: Field, given: Sequence[Field]) -> None:
    """For a new field in which a name from text meets a SymPy namesake with assumptions."""
    known = [_by_name(each.ground.generators) for each in given]
    for key, nodes in _by_name(field.ground.generators).items():
        is_new = all(len(each.get(key, ())) < len(nodes) for each in known)
        if is_new and len(nodes) > 1 and any(map(is_typed, nodes.values())):
            warn(
                f"The {key[1]} from text has no assumptions, so it is read as another unknown "
                f"than SymPy's {key[1]}, which has some. For one unknown, give the SymPy object "
                "in both places. For two, choose another name."
            )
