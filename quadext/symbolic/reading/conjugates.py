"""Complex conjugation, moved inside an expression as far as is proved to be right."""

from quadext.expressions import tree
from quadext.expressions.symbols import assumes
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol
from quadext.symbolic.reading import signs
from quadext.symbolic.reading.expanded_forms import is_builtin

_SINGLE_VALUED = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch gamma erf erfc sign"
"""These have no branch cut and are real on the real line, so they commute with conjugation."""


def pushed_down(node: Expr) -> Expr | None:
    """The conjugate of `node` from those of its parts, or None if no rule gives it."""
    if signs.is_real(node):
        return node
    if node == tree.IMAGINARY_UNIT or (isinstance(node, Symbol) and assumes(node, "imaginary")):
        return Product((tree.MINUS_ONE, node))
    parts = tuple(Call("conjugate", (part,)) for part in tree.children(node))
    if isinstance(node, Sum | Product):
        return type(node)(parts)
    if isinstance(node, Power):
        if isinstance(node.exponent, Number) and node.exponent.value.q == 1:
            return Power(parts[0], node.exponent)
        if signs.is_positive(node.base):
            return Power(node.base, _conjugate(node.exponent))
        return _on_a_ray(node) or (
            Power(*map(_conjugate, tree.children(node))) if _avoids_cut(node.base) else None
        )
    if not isinstance(node, Call):
        return None
    if is_builtin(node, "conjugate"):
        return node.arguments[0]
    commutes = is_builtin(node, *_SINGLE_VALUED.split())
    if commutes or (is_builtin(node, "log") and _avoids_cut(node.arguments[0])):
        return Call(node.name, (_conjugate(node.arguments[0]),), node.source)
    return None


def _conjugate(node: Expr) -> Expr:
    """With the rules applied throughout, since the result becomes part of a variable."""

    def change(part: Expr) -> Expr:
        if not is_builtin(part, "conjugate"):
            return part
        moved = pushed_down(tree.children(part)[0])
        return part if moved is None else tree.rewriter(change)(moved)

    return change(Call("conjugate", (node,)))


def _avoids_cut(node: Expr) -> bool:
    """On the negative axis, the logarithm of the conjugate is not the conjugate logarithm."""
    sector = signs.sector(node)
    turns = None if sector is None else sector.turns()
    return sector is not None and turns is not None and sector.scaled(-1).turns() == -turns


def _on_a_ray(node: Power) -> Expr | None:
    """With one known argument θ, as for the root of a negative symbol, it is ``z·exp(−2iθ)``."""
    sector = signs.sector(node)
    if sector is None or sector.low != sector.high:
        return None
    return Product((node, Power(tree.MINUS_ONE, Number(-2 * sector.low))))
