"""The styles that other systems take as input: SymPy, Mathematica and PARI/GP."""

import re

from flint import fmpz

from quadext.expressions import names, special_functions, sympy_objects, tree
from quadext.expressions.printing.crootof import TRUSTED_DIGITS, root_object
from quadext.expressions.printing.layout import Cells, Notation, Piece
from quadext.expressions.special_functions import MATHEMATICA, PARI, SYMPY
from quadext.expressions.symbols import is_sympys
from quadext.expressions.tree import Call, Expr, Number, Power, Product, Sum, Symbol

_PYTHON_DIGIT_LIMIT = 4300

# Letters that mean something else in the system.
_SYMPY_RESERVED = frozenset("E E1 I N O Q S beta gamma zeta lambda Lambda".split())
_PARI_RESERVED = frozenset("I O eta gamma omega psi sigma theta zeta".split())
_MATHEMATICA_RESERVED = frozenset("C D E I K N O Gamma GoldenRatio".split())

_PARI_CONSTANTS = {
    "pi": "Pi",
    "E": "exp(1)",
    "GoldenRatio": "((1 + sqrt(5))/2)",
    "EulerGamma": "Euler",
}


def _is_letter(name: str) -> bool:
    return names.split_letter(name) is not None and name not in names.CONSTANTS


def _is_plain_call(node: Call) -> bool:
    """Whether the user's function can go by its bare name."""
    call = Call(sympy_objects.own_name(node), node.arguments)
    is_plain = names.is_plain_function(call.name) and not names.is_unknown_number(call)
    is_foreign = special_functions.is_listed(call.name)
    return is_plain and not is_foreign and not sympy_objects.is_misleading(node)


def python_call(style: Notation, node: Call, with_facts: bool, is_reserved: bool = False) -> str:
    """A call with round brackets. A user's function is spelled out where it could be misread."""
    name, arguments = sympy_objects.own_name(node), style.arguments(node)
    if not sympy_objects.is_users(node):
        return f"{name}({arguments})"
    facts = sympy_objects.function_facts(node) if with_facts else {}
    like_product = name in style.naming.symbol_names or (
        names.is_variable(name) and any(isinstance(a, Sum) for a in node.arguments)
    )
    is_reserved |= name in names.GREEK and bool(style.naming.greek_functions)
    if facts or is_reserved or like_product or not _is_plain_call(node):
        name = sympy_objects.constructor("Function", name, facts, '"')
    return f"{name}({arguments})"


def _nested(cells: Cells, opening: str, closing: str) -> str:
    return opening + ", ".join(opening + ", ".join(row) + closing for row in cells) + closing


class SymPy(Notation):
    title = "The sympy style"
    caret = "**"

    def symbol(self, node: Symbol) -> str:
        name = node.name
        if names.is_constant(node):
            return name
        bare = declared = sympy_objects.constructor("Symbol", name, {})
        if is_sympys(node) and (self.naming.portable or name in self.naming.shared_symbols):
            if (declaration := sympy_objects.declaration(node.source)) is None:
                self.refuse(f"{name!r:.60}, which is SymPy's {type(node.source).__name__}")
            declared = declaration or bare
        is_plain = _is_letter(name) and name not in _SYMPY_RESERVED and not self.would_mislead(node)
        return name if is_plain and declared == bare else declared

    def call(self, node: Call) -> str:
        name, portable = sympy_objects.own_name(node), self.naming.portable
        if portable and not sympy_objects.is_users(node):
            self.refuse_unlisted(node)
            if not sympy_objects.is_exported(name):
                self.refuse(f"{name}, which sympify does not know")
        # Any longer word may be one of SymPy's or Python's own.
        is_reserved = portable and (name in _SYMPY_RESERVED or not _is_letter(name))
        return python_call(
            self, node, portable or name in self.naming.shared_functions, is_reserved
        )

    def integer(self, value: fmpz) -> str:
        # Python refuses longer decimal literals, but takes hexadecimal ones of any length.
        text = super().integer(value)
        too_long = len(text) > _PYTHON_DIGIT_LIMIT and text.isdecimal()
        return hex(int(value)) if too_long else text

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return f"Matrix({len(cells)}, {columns}, [])"
        return f"Matrix({_nested(cells, '[', ']')})"


class Mathematica(Notation):
    title = "Mathematica"

    def symbol(self, node: Symbol) -> str:
        self.refuse_shared_name(node)
        if names.is_constant(node):
            return "Pi" if node.name == "pi" else node.name
        is_quoted = self.would_mislead(node) or node.name in self.naming.greek_functions
        return names.quote(node.name) if is_quoted else self._name(node.name)

    def _name(self, name: str) -> str:
        parts = names.split_letter(name)
        # An underscore would make a pattern. A string is an atom that stands for itself.
        if parts and parts[1] and parts[0] not in names.CONSTANTS:
            return f"Subscript[{parts[0]}, {parts[2]}]"
        word = parts is not None or re.fullmatch("[a-z][A-Za-z0-9]*", name)
        safe = word and "_" not in name and name not in _MATHEMATICA_RESERVED
        safe = safe and name not in names.CONSTANTS
        return name if safe and names.is_plain(name) else names.quote(name)

    def call(self, node: Call) -> str:
        self.refuse_shared_name(node)
        name = sympy_objects.own_name(node)
        if sympy_objects.is_users(node):
            name = self._name(name) if _is_plain_call(node) else names.quote(name)
        elif name in names.FUNCTIONS and len(node.arguments) == 1:
            name = names.FUNCTIONS[name][0]
        elif name == "Derivative":
            name = "D"
        elif call := special_functions.translated(name, node.arguments, SYMPY, MATHEMATICA):
            name, node = call.name, call
        elif name == "CRootOf" and self.naming.portable and (root := root_object(node)):
            function = f"Function[x, {root.polynomial}]"
            if root.near is None:
                return f"Root[{function}, {root.position}]"
            return f"Root[{{{function}, N[{root.near}, {TRUSTED_DIGITS}]}}]"
        else:
            self.refuse(f"this call of SymPy's {name}")
        return f"{name}[{self.arguments(node)}]"

    def hexadecimal(self, digits: str) -> str:
        return "16^^" + digits

    def root(self, radicand: Piece, index: fmpz) -> Piece | None:
        return Piece(f"Sqrt[{radicand.text}]") if index == 2 else None

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells and columns:
            return f"ConstantArray[0, {{0, {columns}}}]"
        return _nested(cells, "{", "}")


class Pari(Notation):
    title = "PARI"

    def doubtful_letters(self) -> set[str]:
        return self.naming.doubtful({tree.IMAGINARY_UNIT: "I"})

    def symbol(self, node: Symbol) -> str:
        self.refuse_shared_name(node)
        name = node.name
        if names.is_constant(node):
            return _PARI_CONSTANTS.get(name, name)
        parts = names.split_letter(name)
        if parts and parts[0] in names.GREEK_WORDS:
            return f"{names.GREEK_WORDS[parts[0]]}{parts[1]}{parts[2]}_"
        if _is_letter(name) and name not in _PARI_RESERVED and not self.would_mislead(node):
            return name
        # Any longer word may be one of GP's functions. This makes a variable of any name, once.
        return f"varlower({names.quote(name)}, 'x)"

    def _term(self, node: Expr) -> tuple[bool, Piece]:
        for factor in node.factors if isinstance(node, Product) else (node,):
            if isinstance(factor, Power):
                exponent = factor.exponent
                if not (isinstance(exponent, Number) and exponent.value.q == 1):
                    self._refuse_unknowns(factor, "a root or an exponential")
        return super()._term(node)

    def _refuse_unknowns(self, node: Expr, thing: str) -> None:
        """GP rejects anything but a rational function of a variable, or makes a series of it."""
        pending = [node] if self.naming.portable else []
        while pending:
            part = pending.pop()
            if isinstance(part, Symbol) and not names.is_constant(part):
                self.refuse(f"{thing} that holds the symbol {part.name!r:.60}")
            if not tree.binds_letter(part):
                pending += tree.children(part)

    def call(self, node: Call) -> str:
        name = sympy_objects.own_name(node)
        if sympy_objects.is_users(node):
            self.refuse(f"the arbitrary function {name!r:.60}")
            return python_call(self, node, with_facts=False)
        self._refuse_unknowns(node, f"a call of {name}")
        if name in ("sec", "csc"):
            return f"(1/{'cos' if name == 'sec' else 'sin'}({self.arguments(node)}))"
        if name in names.FUNCTIONS and len(node.arguments) == 1:
            name = names.FUNCTIONS[name][1]
        elif call := special_functions.translated(name, node.arguments, SYMPY, PARI):
            name, node = call.name, call
        elif name == "CRootOf" and self.naming.portable and (root := root_object(node)):
            if root.near is None:
                return f"polrootsreal({root.polynomial})[{root.position}]"
            distance = f"x -> abs(x - {root.near})"
            return f"vecsort(polroots({root.polynomial}), {distance})[1]"
        else:
            self.refuse(f"this call of SymPy's {name}")
        return f"{name}({self.arguments(node)})"

    def matrix(self, cells: Cells, columns: int) -> str:
        if not cells or not columns:
            return f"matrix({len(cells)}, {columns})"
        text = "[" + "; ".join(", ".join(row) for row in cells) + "]"
        return text if len(cells) > 1 else f"Mat({text})"
