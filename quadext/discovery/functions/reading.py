"""What a name or a node is taken to be. The planner and the evaluator must agree on it."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable

from quadext.discovery.functions import forms, signs
from quadext.discovery.functions.forms import HALF_TURN, Form, Forms, Span, is_builtin
from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.functions.symbols import Letter, is_arbitrary, is_same_symbol


class Reading:
    """`known` hold the symbols and functions that are known, and `letters` name steps."""

    def __init__(self, known: Iterable[Expr], letters: Collection[str]) -> None:
        self.letters = letters
        self._by_name: dict[str, list[Symbol]] = {}
        self._functions: dict[str, set[Hashable]] = {}
        nodes = list(tree.walk(known))
        for symbol in dict.fromkeys(node for node in nodes if isinstance(node, Symbol)):
            self._by_name.setdefault(symbol.name, []).append(symbol)
        for node in nodes:
            if isinstance(node, Call) and node.source is not None:
                self._functions.setdefault(node.name, set()).add(node.source)
        self._numeric: dict[int, tuple[Expr, bool]] = {}
        self.forms = Forms(self.resolve, self.source)

    def resolve(self, node: Symbol) -> Symbol:
        """The known symbol that `node` stands for: SymPy's own, if a bare name matches just one."""
        if node.name in self.letters:
            return Symbol(node.name, Letter(node.name) if node.name in CONSTANTS else None)
        matches = [s for s in self._by_name.get(node.name, ()) if is_same_symbol(s, node)]
        declared = [s for s in matches if isinstance(s.source, Letter)]
        sourced = declared or [s for s in matches if s.source is not None]
        if len(sourced) == 1 or len(matches) == 1:
            return (sourced or matches)[0]
        return tree.IMAGINARY_UNIT if node == Symbol("i") else node

    def source(self, node: Call) -> Hashable:
        """SymPy's function for a call. A bare name takes that of the one function that has it."""
        known = self._functions.get(node.name, set())
        return next(iter(known)) if node.source is None and len(known) == 1 else node.source

    def resolved(self, node: Expr) -> Expr:
        if isinstance(node, Symbol):
            return self.resolve(node)
        if isinstance(node, Number) or (isinstance(node, Call) and node.name == "CRootOf"):
            return node
        parts = tuple(map(self.resolved, tree.children(node)))
        if isinstance(node, Call):
            return Call(node.name, parts, self.source(node))
        return Power(*parts) if isinstance(node, Power) else type(node)(parts)

    def key(self, node: Expr) -> Hashable:
        return forms.key(self.forms.of(node))

    def is_numeric(self, node: Expr) -> bool:
        """Whether no unknown is in it, so that it may be an algebraic number."""
        if isinstance(node, Number):
            return True
        if id(node) not in self._numeric:
            if isinstance(node, Symbol):
                numeric = node.name in CONSTANTS and self.resolve(node).source is None
            elif isinstance(node, Call) and node.name == "CRootOf":
                numeric = True
            else:
                numeric = all(map(self.is_numeric, tree.children(node)))
                if isinstance(node, Call) and node.source is not None:
                    numeric = numeric and not is_arbitrary(node)
            self._numeric[id(node)] = node, numeric
        return self._numeric[id(node)][1]

    def factors(self, node: Product) -> list[Expr]:
        """Its factors, with the roots of numbers in one: ``√3·i`` may be there when i is not."""
        roots = [factor for factor in node.factors if self._is_plain_root(factor)]
        if not 1 < len(roots) < len(node.factors):
            return list(node.factors)
        return [Product(tuple(roots)), *(f for f in node.factors if not self._is_plain_root(f))]

    def _is_plain_root(self, node: Expr) -> bool:
        if isinstance(node, Symbol):
            return self.resolve(node) == tree.IMAGINARY_UNIT
        return (
            isinstance(node, Power) and isinstance(node.base, Number) and node.exponent == tree.HALF
        )

    def is_real_size(self, node: Expr) -> bool:
        """Whether it is the size or the sign of something real, which needs no new variable."""
        if not isinstance(node, Call) or not is_builtin(node, "Abs", "sign"):
            return False
        return signs.is_real(self.resolved(node.arguments[0]))


def rewritten(node: Call) -> Expr | None:
    """The call in terms of others, where it is only a shorthand."""
    if node.name == "log" and len(node.arguments) == 2 and not is_arbitrary(node):
        value, base = (Call("log", (argument,)) for argument in node.arguments)
        return Product((value, Power(base, tree.MINUS_ONE)))
    return None


class Logarithms:
    """Those that are independent over Q of 1, of iπ and of each other."""

    def __init__(self, reading: Reading, candidates: Iterable[Expr]) -> None:
        self._forms, self._span = reading.forms, Span()
        seeds: list[Form] = [{(): tree.ONE.value}, {HALF_TURN: tree.ONE.value}]
        for seed in seeds:
            self._span.add(seed)
        calls = (node for node in candidates if is_builtin(node, "log"))
        self.variables = [node for node in calls if self._span.add(self._forms.of(node))]

    def combination(self, node: Call) -> Expr | None:
        """The logarithm as a sum of the variables, if they span it."""
        weights = self._span.coordinates(self._forms.of(node))
        if weights is None:
            return None
        basis = [tree.ONE, Product((tree.IMAGINARY_UNIT, tree.PI)), *self.variables]
        return Sum((tree.ZERO, *(Product((Number(w), basis[k])) for k, w in weights.items())))
