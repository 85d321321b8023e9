"""Every public callable, with each argument in turn replaced by each of many wrong ones.

Run as a program, it prints each call before making it, so that a crash shows its cause. It
writes files to the current folder.
"""

import inspect
import itertools
import math
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import sympy

import quadext as qx


class Unprintable:
    def __repr__(self):
        raise RuntimeError("no repr")


VALUES = {
    "None": None,
    "True": True,
    "-1": -1,
    "0": 0,
    "2**31": 2**31,
    "2**40": 2**40,
    "2**64": 2**64,
    "10**5000": 10**5000,
    "-10**5000": -(10**5000),
    "1/2": Fraction(1, 2),
    "1.5": 1.5,
    "Decimal": Decimal("1e999999999999"),
    "nan": math.nan,
    "inf": math.inf,
    "empty text": "",
    "text": "?\0",
    "bytes": b"\xff",
    "[]": [],
    "[None]": [None],
    "[10**5000]": [10**5000],
    "dict": {1: 2},
    "object": object(),
    "unprintable": Unprintable(),
    "class": qx.Matrix,
    "array": np.array([1, 2]),
    "broadcast": np.broadcast_to(np.int8(1), (10**9, 10**9)),
    "range": range(10**30),
    "endless": itertools.count(),
    "symbol": sympy.Symbol("x"),
    "oo": sympy.oo,
    "field": qx.GF(3),
    "element": qx.GF(3)(2),
    "matrix": qx.Matrix([[1, 2]], qx.GF(3)),
}

MATRIX = [[2, 1], [1, 1]]
USUAL = {
    **dict.fromkeys("X Y A B C b other rows matrix".split(), MATRIX),
    **dict.fromkeys("field base source target".split(), qx.GF(9)),
    **dict.fromkeys(["matrices", "parts"], (MATRIX, MATRIX)),
    "text": "1 2",
    "polynomial": "w^2 - 7",
    "polynomials": ["w^3 - w - 1"],
    "coefficients": [1, 2],
    **dict.fromkeys("coordinates points row column xs".split(), (1, 2)),
    "ys": [0],
    "elements": [qx.GF(5)(2)],
    "variables": "t",
    "name": "aes",
    "data": b"\1\1",
    "path": "saved.json",
    "operation": "inv",
    "method": "lu",
    "test": bool,
    "heads": ["a", "b"],
}
"""A fitting value for each required parameter. Any other gets 2."""

SPECIAL = {
    "Matrix.zeros": {"rows": 2},
    "Matrix.random": {"rows": 2},
    **{f"{kind}.from_bytes": {"rows": 1} for kind in ("Matrix", "symbols")},
    "discrete_log": {"a": qx.GF(9).gen},
    "save": {"value": qx.QQ},
    "QuadraticExtension": {"base": qx.QQ},
    "measure_threshold": {"n": 2, "repeats": 1},
    "counts": {"field": qx.MultiquadraticField(2)},
    "tables": {"field": qx.GF(2)},
    "from_parts": {"parts": [1, 2]},
    "Matrix.from_parts": {"parts": [MATRIX, MATRIX]},
}

_METHODS = {
    "field": "from_coordinates from_parts from_int from_bytes random extend adjoin_sqrt basis "
    "__call__",
    "element": "inverse coordinates parts conjugate norm trace minimal_polynomial is_square sqrt "
    "to_sympy enclosure conjugates is_real is_rational as_fraction sign floor ceil evalf integers "
    "to_bytes frobenius multiplicative_order log complex_conjugate",
}


def _functions(module, names):
    found = {name: getattr(module, name) for name in names if not name.startswith("_")}
    return {name: f for name, f in found.items() if inspect.isfunction(f)}


def _methods(owners, names=None):
    return {
        f"{label}.{name}": getattr(owner, name)
        for label, owner in owners.items()
        for name in (names.split() if names else [n for n in dir(owner) if n[0] != "_"])
        if _is_method(inspect.getattr_static(type(owner), name, None))
    }


def _is_method(member):
    return isinstance(member, classmethod) or hasattr(member, "__wrapped__") or callable(member)


def _fields():
    functions = qx.FunctionField(qx.QQ, "t").adjoin_sqrt("t")
    return {"numbers": qx.MultiquadraticField(2), "finite": qx.GF(9), "symbols": functions}


def _matrices():
    found = _methods({"Matrix": qx.Matrix([[2, "sqrt(2)"], [1, 1]])})
    for kind in "finite", "symbols":
        found |= _methods({kind: qx.Matrix(MATRIX, _fields()[kind])})
    return found | {"Matrix": qx.Matrix}


def _operators():
    names = "add sub mul truediv pow matmul eq lt contains getitem"
    owners = {kind: F.gen + 1 for kind, F in _fields().items()} | {"field": qx.GF(9)}
    owners |= {f"{kind} matrix": qx.Matrix([[F.gen, 1], [1, 0]]) for kind, F in _fields().items()}
    found = {}
    for (label, owner), name in itertools.product(owners.items(), [*names.split(), "round"]):
        for special in f"__{name}__", f"__r{name}__":
            if inspect.ismethod(method := getattr(owner, special, None)):
                found[f"{label}.{special}"] = method
    return found


def _lessons():
    phi = qx.isomorphism(qx.GF(9), qx.GF(9))
    found = _methods({"worked": qx.explain([["sqrt(2)"]]), "phi": phi})
    return found | _functions(qx.teaching, qx.teaching.__all__) | {"phi": phi.__call__}


def _numeric():
    gallery = qx.numeric.gallery
    own = [n for n, f in vars(gallery).items() if getattr(f, "__module__", "") == gallery.__name__]
    found = _functions(qx.numeric, qx.numeric.__all__) | _functions(gallery, own)
    return found | _methods({"factors": qx.numeric.factor(MATRIX)})


GROUPS = {
    "functions": lambda: _functions(qx, qx.__all__),
    "matrices": _matrices,
    "fields": lambda: _methods(_fields(), _METHODS["field"]),
    "elements": lambda: _methods({k: F.gen + 1 for k, F in _fields().items()}, _METHODS["element"]),
    "operators": _operators,
    "lessons": _lessons,
    "numeric": _numeric,
    "plot": lambda: _functions(qx.plot, qx.plot.__all__),
}


def _is_callers_own(keyword, value):
    """To ask for 2⁴⁰ runs is to ask to wait, and a callback's errors are passed on as they are."""
    return type(value) is int if keyword == "repeats" else keyword == "progress" and callable(value)


def _calls(name, function):
    """Each call with its label, and the error that it must raise if there is one."""
    parameters = inspect.signature(function).parameters.values()
    named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    usual = {p.name: USUAL.get(p.name, 2) for p in named if p.default is p.empty}
    usual |= SPECIAL.get(name) or SPECIAL.get(name.rpartition(".")[2], {})
    if not name.endswith("__") or name.endswith("__call__"):
        yield f"{name}(nonsense=1)", partial(function, **usual, nonsense=1), qx.ArgumentError
    keywords = [p.name for p in named]
    keywords += ["executor", "progress"] * any(p.name == "how" for p in parameters)
    for label, value in VALUES.items():
        for keyword in keywords:
            if not _is_callers_own(keyword, value):
                call = partial(function, **usual | {keyword: value})
                yield f"{name}({keyword}={label})", call, None
        if any(p.kind is p.VAR_POSITIONAL for p in parameters):
            yield f"{name}({label})", partial(function, *usual.values(), value), None


def _outcome(call, required, is_index):
    try:
        result = call()
        if hasattr(result, "__enter__"):
            with result:
                pass
    except Exception as error:
        if isinstance(error, required or (qx.QuadextError, IndexError if is_index else ())):
            return None
        return f"{type(error).__name__}: {error}"[:200].replace("\n", " ")
    return required and "no error"


def main(group):
    warnings.simplefilter("ignore")
    functions = GROUPS[group]()
    assert functions
    for name, function in functions.items():
        for label, call, required in _calls(name, function):
            print(label, flush=True)
            if failure := _outcome(call, required, name.endswith("__getitem__")):
                print(f"FAILED {label}: {failure}", flush=True)


if __name__ == "__main__":
    if sys.platform == "linux":  # A missing check then fails here, and spares the machine.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (3 << 30, 3 << 30))
        qx.limits.matrix_bytes = 10**8
    main(sys.argv[1])
