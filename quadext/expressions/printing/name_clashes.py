"""What a printer must know of all the names in a text before it writes any one of them."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence

from quadext.expressions import lookalikes
from quadext.expressions.names import GREEK_FUNCTIONS, is_constant
from quadext.expressions.symbols import is_plain_symbol, is_sympys
from quadext.expressions.sympy_objects import function_facts, own_name
from quadext.expressions.tree import Call, Expr, Symbol, walk


class Naming:
    """`portable` asks for text that means the same to any reader, or else for a refusal.

    Without it the text is for a message or a display, and is never refused. `own` are the field's
    generators, unknowns and functions. A reader that is given the field looks there first.
    """

    def __init__(
        self, roots: Sequence[Expr], portable: bool = False, own: Collection[Symbol | Call] = ()
    ) -> None:
        self.roots, self.portable = roots, portable
        self.own = {node for node in own if isinstance(node, Symbol)}
        nodes = [node for node in walk(roots, bound=False) if isinstance(node, Symbol | Call)]
        self._symbols = {node for node in nodes if isinstance(node, Symbol)}
        self.symbol_names = {node.name for node in self._symbols}
        self.greek_functions = GREEK_FUNCTIONS.keys() & (
            node.name for node in nodes if isinstance(node, Call)
        )
        symbols = self._symbols | self.own
        unknowns = {node for node in symbols if not is_constant(node)}
        named_i = symbols if not portable else unknowns | self.own
        self.letter_i_is_taken = any(node.name == "i" for node in named_i)
        self.shared_symbols = _repeated({(node.name, _beyond_name(node)) for node in unknowns})
        calls = (node for node in (*nodes, *own) if isinstance(node, Call))
        self.shared_functions = _repeated(
            {(own_name(node), tuple(function_facts(node).items())) for node in calls}
        )

    def doubtful(self, spelling: dict[Symbol, str], is_latex: bool = False) -> set[str]:
        """The letters that a reader would doubt, if these constants were spelled so."""
        if not self.portable or self.symbol_names.isdisjoint(lookalikes.LETTERS):
            return set()

        def survey(letter_e: str | None) -> set[str]:
            def written(node: Symbol) -> str | None:
                if node.name == "e":
                    return letter_e
                return None if node in self.own else spelling.get(node)

            return lookalikes.Survey(self.roots, written).doubtful(is_latex)

        doubtful = survey("e")
        doubtful |= {n.name for n in self.own if n.source is not None} & {*spelling.values()}
        # Once it is spelled out, Euler's number is an exponential, which casts doubt on e.
        if Symbol("E") in self._symbols:
            doubtful.add("e")
        # And once e is spelled out, it is one more symbol, which can cast doubt on the others.
        return doubtful | survey(None) if "e" in doubtful & self.symbol_names else doubtful


def _beyond_name(node: Symbol) -> Hashable:
    """None for a name from text, and for SymPy's symbol with no assumptions, which is the same."""
    return node.source if is_sympys(node) and not is_plain_symbol(node.source) else None


def _repeated(things: set[tuple[str, Hashable]]) -> set[str]:
    return {name for name, count in Counter(name for name, _ in things).items() if count > 1}
