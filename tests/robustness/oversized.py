"""Small inputs that ask for too much, each with the limit that must stop it."""

import json

import numpy as np
import sympy

import quadext as qx
from quadext.storage import loads

PRIMES = [p for p in range(2, 174) if all(p % d for d in range(2, p))]
_ROW = qx.Matrix.zeros(qx.QQ, 1, 10**4)


def _root(height):
    return qx.RootTower(2, height).gen + 1


def _parsing(text):
    return lambda: qx.parse(text)


def _over_primes(form, joiner="+"):
    return _parsing(joiner.join(form.format(p) for p in PRIMES))


def _loading(shape=(1, 1), steps=(), entries=()):
    field = {"ground": {"kind": "rationals"}, "steps": steps}
    contents = {"type": "matrix", "field": field, "shape": shape, "entries": entries}
    return lambda: loads(json.dumps({"format": "quadext", "version": 1, **contents}))


CASES = {
    "9^9^9^9": ("exponent", _parsing("9^9^9^9")),
    "1e999999999": ("exponent", _parsing("1e999999999")),
    "a power of a power": ("number_bits", _parsing("(9^999999)^999999")),
    "40 large powers": ("number_bits", _over_primes("({}^10)^400000", "*")),
    "a power of a polynomial": ("polynomial_terms", _parsing("(x + y + z + 1)^9999")),
    "a product of 40 binomials": ("polynomial_terms", _over_primes("(1 + x{})", "*")),
    **{
        f"100,000 times {opening}": ("nesting_depth", _parsing(opening * 100_000 + "2"))
        for opening in ("(", "[", "{", "sqrt(", "√", "2^", "\\frac{", "Matrix(")
    },
    "40 square roots": ("tower_degree", _over_primes("sqrt({})")),
    "40 nested roots": ("tower_degree", _over_primes("sqrt({} + sqrt(2))")),
    "40 roots of symbols": ("tower_degree", _over_primes("sqrt(x + {})")),
    "40 cube roots": ("root_degree", _over_primes("{}^(1/3)")),
    "40 cosines": ("root_degree", _over_primes("cos(pi/{})")),
    "2^(1/4093)": ("root_degree", _parsing("2^(1/4093)")),
    "exp(i·pi/1009)": ("root_degree", _parsing("exp(I*pi/1009)")),
    "a step of degree 10^9": ("tower_degree", lambda: qx.QQ.extend("x^1000000000 - 2")),
    "a step of degree 4,032": ("root_degree", lambda: qx.QQ.extend("x^4032 - 1")),
    "GF(2^1000000)": ("finite_degree", lambda: qx.GF(2, 1_000_000)),
    "a prime of 4,423 bits": ("prime_bits", lambda: qx.GF(2**4423 - 1)),
    "a declared matrix in text": ("matrix_coordinates", _parsing("Matrix(100000, 100000, [1])")),
    "99,999,999 empty columns": ("matrix_coordinates", _loading((0, 99_999_999))),
    "99,999,999 empty rows": ("matrix_coordinates", _parsing("zeros(99999999, 0)")),
    "a declared matrix in a saved file": ("matrix_coordinates", _loading((10**6, 10**6))),
    "a saved tower of 40 steps": (
        "tower_degree",
        _loading(steps=[{"polynomial": [0, 0, 0]}] * 40, entries=[[]]),
    ),
    "100,000 brackets in a saved file": ("nesting_depth", lambda: loads('{"a":' + "[" * 100_000)),
    "a sparse SymPy matrix": ("matrix_coordinates", lambda: qx.rank(sympy.zeros(10**6))),
    "a broadcast array": ("matrix_coordinates", lambda: qx.rank(np.broadcast_to(1, (10**6,) * 2))),
    "a tall stack": ("matrix_coordinates", lambda: _ROW.vstack(*[_ROW] * 10**5)),
    "a wide solution": ("matrix_coordinates", lambda: _ROW.solve(_ROW.hstack(_ROW))),
    "a move to a large field": ("matrix_coordinates", lambda: _ROW.T @ _ROW[0, :100] * _root(10)),
    "a regular matrix": ("matrix_coordinates", lambda: qx.rank([_root(10)] * 200, "regular")),
    "repeated rows": ("matrix_coordinates", lambda: qx.rank([[0] * 10**6] * 10**6)),
    "the counts of 10^12 steps": ("exponent", lambda: qx.expected_counts(10**12)),
    "10^12 bits": ("matrix_bytes", lambda: qx.Matrix.random(qx.GF(2), 10**6)),
    "a broadcast array of bits": (
        "matrix_bytes",
        lambda: qx.rank(np.broadcast_to(1, (10**6,) * 2), field=qx.GF(2)),
    ),
    "the minors of a 40×40 matrix": (
        "minors",
        lambda: qx.Matrix.cauchy(qx.GF(65537), range(40), range(40, 80)).is_mds(),
    ),
    "a logarithm modulo a safe prime": ("logarithm_bits", lambda: qx.GF(2**64 - 1469)(3).log(4)),
    "a random matrix": ("matrix_coordinates", lambda: qx.Matrix.random(qx.QQ, 10**6)),
}
