"""Numbers for symbols, so that SymPy's own evaluation can judge a result."""

import sympy
from sympy import Function, I, Rational, Symbol, symbols

x, y, t = symbols("x y t")
p, q = symbols("p q", positive=True)
r, s = symbols("r s", real=True)
m = Symbol("m", negative=True)
n = Symbol("n", integer=True)
f, g = Function("f"), Function("g", positive=True)


def random_point(draw):
    def size():
        return sympy.Float(Rational(draw.randrange(200, 2000), 997), 50)

    def real():
        return draw.choice([-1, 1]) * size()

    point = {z: real() + I * real() / 2 for z in (x, y, t)}
    return point | {p: size(), q: size(), r: real(), s: real(), m: -size()}


def value_at(expr, point):
    if expr.has(f, g):
        expr = expr.replace(f, lambda *a: sympy.exp(a[0] * a[-1] / 3) + a[0])
        expr = expr.replace(g, lambda a: 2 + a**2).doit()
    return complex(expr.xreplace(point).evalf(30))
