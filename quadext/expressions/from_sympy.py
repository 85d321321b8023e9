"""SymPy expressions as trees. Nothing is simplified or expanded on the way."""

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from quadext import limits
from quadext.arguments import brief
from quadext.errors import UnsupportedEntryError
from quadext.expressions import tree
from quadext.expressions.names import CONSTANTS
from quadext.expressions.sympy_objects import is_reserved
from quadext.expressions.sympy_settings import evaluating
from quadext.expressions.tree import Call, Constant, Expr, Number, Power, Product, Sum, Symbol

_EXPLICIT_SIZE = 4
"""An entry of an inverse of matrix symbols is written out up to this size."""

_CONSTANTS = {getattr(sympy, name): Constant(name) for name in CONSTANTS - {"i"}}


class Reader:
    """Reads many expressions, and gives one node for a subexpression that they share."""

    def __init__(self) -> None:
        self._known: dict[sympy.Basic, Expr] = dict(_CONSTANTS)

    def read(self, expr: object, depth: int = 0) -> Expr:
        if not isinstance(expr, sympy.Basic):
            raise _unsupported(expr)
        if expr.is_Rational:
            return Number(fmpq(expr.p, expr.q))
        node = self._known.get(expr)
        if node is None:
            # A sum of products of powers is three levels here and one in text.
            limits.check("nesting_depth", depth // 3, "The nesting of the expression")
            node = self._known[expr] = self._compound(expr, depth + 1)
        return node

    def _compound(self, expr: sympy.Basic, depth: int) -> Expr:
        if isinstance(expr, sympy.Poly) and expr.domain.characteristic():
            raise UnsupportedEntryError(
                f"{brief(expr)} has a modulus, so it must be a whole entry."
            )
        if isinstance(expr, sympy.Poly | sympy.AlgebraicNumber):
            return self.read(expr.as_expr(), depth)
        if not isinstance(expr, sympy.Expr) or expr.is_Matrix or not expr.is_commutative:
            raise _unsupported(expr)
        if expr.is_Add:
            return Sum(tuple([self.read(term, depth) for term in expr.args]))
        if expr.is_Mul:
            return Product(tuple([self.read(factor, depth) for factor in expr.args]))
        if expr.is_Pow:
            return Power(self.read(expr.base, depth), self.read(expr.exp, depth))
        if isinstance(expr, sympy.CRootOf):
            polynomial = expr.poly.as_expr().xreplace({expr.poly.gen: sympy.Symbol("x")})
            return Call("CRootOf", (self.read(polynomial, depth), tree.number(expr.index)))
        if isinstance(expr, sympy.UnevaluatedExpr):
            return self.read(expr.args[0], depth)
        if expr is sympy.TribonacciConstant:
            cubic = sympy.Poly([1, -1, -1, -1], sympy.Symbol("x"))
            return self.read(sympy.CRootOf(cubic, 0), depth)
        if isinstance(expr, sympy.Derivative):
            return self._derivative(expr, depth)
        if isinstance(expr, sympy.Indexed | MatrixElement):
            return self._item(expr, depth)
        if isinstance(expr, sympy.Symbol | sympy.NumberSymbol) and expr.is_finite is not False:
            return Symbol(expr.name if isinstance(expr, sympy.Symbol) else str(expr), expr)
        if isinstance(expr, sympy.Function) and all(isinstance(a, sympy.Expr) for a in expr.args):
            name = type(expr).__name__
            # A user's own function that happens to be called cos is not the cosine.
            if is_reserved(name) and vars(sympy.functions).get(name) is not expr.func:
                name += "_"
            return Call(name, tuple(self.read(a, depth) for a in expr.args), expr.func)
        raise _unsupported(expr)

    @evaluating()
    def _item(self, expr: sympy.Indexed | MatrixElement, depth: int) -> Expr:
        """An indexed symbol or an entry of a matrix symbol, under the one name that it has."""
        parent, *indices = expr.args
        indices = [sympy.expand(index.doit()) for index in indices]
        if isinstance(expr, MatrixElement):
            pairs = zip(indices, parent.shape, strict=True)
            indices = [k + side if k.is_negative else k for k, side in pairs]
            if not isinstance(parent, sympy.MatrixSymbol):
                return self.read(_entry_of(parent, *indices), depth)
        expr = expr.func(parent, *indices)
        return Symbol(str(expr), expr)

    @evaluating()
    def _derivative(self, expr: sympy.Derivative, depth: int) -> Expr:
        """That of an arbitrary function is an unknown of its own. Any other is worked out."""
        counts = [count for _, count in expr.variable_count]
        if not all(count.is_Integer for count in counts):
            raise _unsupported(expr)
        limits.check("nesting_depth", int(sum(counts)), "The order of a derivative")
        done = expr.doit()
        if not isinstance(done, sympy.Derivative):
            return self.read(done, depth)
        function = done.expr
        if not isinstance(function, AppliedUndef) or not set(done.variables) <= set(function.args):
            raise _unsupported(expr)
        parts = function, *sorted(done.variables, key=function.args.index)
        return Call("Derivative", tuple(self.read(part, depth) for part in parts), sympy.Derivative)


def _entry_of(matrix: sympy.MatrixExpr, i: sympy.Expr, j: sympy.Expr) -> sympy.Expr:
    """An entry of an expression in matrix symbols, from the entries of those."""

    def is_plain(entry: sympy.Expr) -> bool:
        parents = (each.parent for each in entry.atoms(MatrixElement))
        return all(isinstance(parent, sympy.MatrixSymbol) for parent in parents)

    entry = matrix.doit()[i, j]
    letters = matrix.atoms(sympy.MatrixSymbol)
    sides = [side for letter in letters for side in letter.shape]
    if not is_plain(entry) and all(side.is_Integer and side <= _EXPLICIT_SIZE for side in sides):
        entry = matrix.xreplace({letter: letter.as_explicit() for letter in letters}).doit()[i, j]
    if not is_plain(entry):
        raise UnsupportedEntryError(
            f"An entry of {brief(matrix)} depends on the entries of its matrix symbols, and cannot "
            "be written out. Put a symbol in its place."
        )
    return entry


def _unsupported(expr: object) -> UnsupportedEntryError:
    if isinstance(expr, sympy.Float):
        return UnsupportedEntryError(
            f"{expr} is a floating-point number, and quadext is exact. Write it as a fraction, "
            "such as Rational(1, 10), or use quadext.numeric."
        )
    return UnsupportedEntryError(
        f"{brief(expr)} ({type(expr).__name__}) is not an element of a field."
    )
