"""Each name that users can reach, with its signature. Run it to list them.

api.txt is that list from the release, without the members that its manual leaves out.
"""

import inspect

import quadext.formats.storage

import quadext as qx
from quadext import limits, numeric, plot, teaching
from quadext.cli import arguments


def _objects():
    """One object of each class that users are handed, under a name that does not depend on it."""
    K, F, S = qx.MultiquadraticField(2), qx.GF(4), qx.field_of("sqrt(x)")
    X = qx.Matrix([[K.gen]])
    with qx.count_operations() as counts:
        pass
    return {
        "Q": qx.QQ,
        "number field": K,
        "prime field": F.ground,
        "finite field": F,
        "function field": S.ground,
        "function tower": S,
        "number": K.gen,
        "finite element": F.gen,
        "function": S.gen,
        "matrix": X,
        "isomorphism": qx.isomorphism(F, F),
        "counts": counts,
        "expected counts": qx.expected_counts(1),
        "explanation": qx.explain(X),
    }


def public_names():
    """For each name, its value."""
    found = {}
    for module in qx, numeric, plot, teaching:
        found |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    for name in "dumps", "loads":
        found[f"quadext.formats.storage.{name}"] = getattr(quadext.formats.storage, name)
    found |= {f"quadext.limits.{k}": v for k, v in vars(limits).items() if type(v) is int}
    for label, value in _objects().items():
        for name in dir(value):
            if not name.startswith("_") or inspect.isfunction(getattr(type(value), name, None)):
                is_property = isinstance(getattr(type(value), name, None), property)
                found[f"{label}: {name}"] = None if is_property else getattr(value, name, None)
    for command in arguments.COMMANDS:
        flags = arguments._command_parser(command)._option_string_actions
        found |= dict.fromkeys(f"quadext {command} {flag}" for flag in flags)
    return found


def parameters(value):
    """As they are written, without annotations. None for what is no function or class."""
    if not callable(value) or isinstance(value, qx.Field):
        return None
    try:
        signature = inspect.signature(value)
    except ValueError:  # An exception with the built-in constructor.
        return None
    return [p.replace(annotation=p.empty) for p in signature.parameters.values()]


if __name__ == "__main__":
    for name, value in public_names().items():
        listed = parameters(value)
        print(name if listed is None else f"{name}{inspect.Signature(listed)}")
