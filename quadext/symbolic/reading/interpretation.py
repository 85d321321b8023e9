"""What a name or a node is taken to be. The planner and the evaluator must agree on it."""

from collections.abc import Hashable, Iterable, Iterator

from quadext.algebraic.ground import QQ
from quadext.expressions import tree
from quadext.expressions.names import is_constant
from quadext.expressions.symbols import identity, is_arbitrary, is_typed
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.fields.step_symbols import step_of
from quadext.symbolic.closed_forms import closed_form
from quadext.symbolic.reading import conjugates, expanded_forms, signs
from quadext.symbolic.reading.expanded_forms import HALF_TURN, Forms, Span, is_builtin


class Reading:
    """Of the symbols and functions in `known` that are the same, one stands for all."""

    def __init__(self, known: Iterable[Expr]) -> None:
        self._sources: dict[Hashable, Hashable] = {}
        for node in tree.walk(known, bound=False):
            if isinstance(node, Symbol | Call) and not is_typed(node):
                self._sources.setdefault(identity(node), node.source)
        self._numeric: dict[int, tuple[Expr, bool]] = {}
        self.resolved = tree.rewriter(self._resolve)
        """The tree with those representatives, and with closed forms for generators."""
        self.forms = Forms(self.resolved)

    def _resolve(self, node: Expr) -> Expr:
        if not isinstance(node, Symbol | Call):
            return node
        if (step := step_of(node)) is not None:
            form = closed_form(step)
            return node if form is None else self.resolved(form)
        source = self._sources.get(identity(node), node.source)
        if isinstance(node, Call):
            return node if source is node.source else Call(node.name, node.arguments, source)
        if node == Symbol("i"):
            return tree.IMAGINARY_UNIT
        return node if source is node.source else Symbol(node.name, source)

    def key(self, node: Expr) -> Hashable:
        return expanded_forms.key(self.forms.of(node))

    def is_numeric(self, node: Expr) -> bool:
        """Whether no unknown is in it, so that it may be an algebraic number."""
        if isinstance(node, Number):
            return True
        if id(node) not in self._numeric:
            if isinstance(node, Symbol):
                step = step_of(node)
                numeric = step.ground == QQ if step else node.source is None and is_constant(node)
            elif tree.binds_letter(node):
                numeric = True
            else:
                numeric = all(map(self.is_numeric, tree.children(node)))
                if isinstance(node, Call) and node.source is not None:
                    numeric = numeric and not is_arbitrary(node)
            self._numeric[id(node)] = node, numeric
        return self._numeric[id(node)][1]

    def factors(self, node: Product) -> list[Expr]:
        """Its factors, with the roots of numbers in one: ``√3·i`` may be there when i is not."""
        factors = list(_flattened(node))
        roots = [factor for factor in factors if self._is_plain_root(factor)]
        if not 1 < len(roots) < len(factors):
            return list(node.factors)
        return [Product(tuple(roots)), *(f for f in factors if not self._is_plain_root(f))]

    def _is_plain_root(self, node: Expr) -> bool:
        if isinstance(node, Symbol):
            return self.resolved(node) == tree.IMAGINARY_UNIT
        is_root = isinstance(node, Power) and node.exponent == tree.HALF
        return is_root and isinstance(tree.children(node)[0], Number)

    def is_real_size(self, node: Expr) -> bool:
        """Whether it is the size or the sign of something real, which needs no new variable."""
        if not isinstance(node, Call) or not is_builtin(node, "Abs", "sign"):
            return False
        return signs.is_real(self.resolved(node.arguments[0]))

    def rewritten(self, node: Call) -> Expr | None:
        """The call in terms of others, where it is only a shorthand."""
        if node.name == "log" and len(node.arguments) == 2 and not is_arbitrary(node):
            value, base = (Call("log", (argument,)) for argument in node.arguments)
            return Product((value, Power(base, tree.MINUS_ONE)))
        if is_builtin(node, "conjugate"):
            return conjugates.pushed_down(self.resolved(node.arguments[0]))
        return None


def _flattened(node: Product) -> Iterator[Expr]:
    """The factors, also of an inner product such as the −√2 of ``-√2·x·i``."""
    for factor in node.factors:
        yield from _flattened(factor) if isinstance(factor, Product) else [factor]


class Logarithms:
    """Those that are independent over Q of 1, of iπ and of each other."""

    def __init__(self, reading: Reading, candidates: Iterable[Expr]) -> None:
        self._forms, self._span = reading.forms, Span()
        for monomial in (), HALF_TURN:
            self._span.add({monomial: tree.ONE.value})
        calls = (node for node in candidates if is_builtin(node, "log"))
        self.variables = [node for node in calls if self._span.add(self._forms.of(node))]

    def combination(self, node: Call) -> Expr | None:
        """The logarithm as a sum of the variables, if they span it."""
        weights = self._span.coordinates(self._forms.of(node))
        if weights is None:
            return None
        basis = [tree.ONE, Product((tree.IMAGINARY_UNIT, tree.PI)), *self.variables]
        return Sum((tree.ZERO, *(Product((Number(w), basis[k])) for k, w in weights.items())))
