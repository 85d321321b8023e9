"""The one table of moved names, for stored pickles and for the module paths that the manual gave.

An old module exists only once something imports it, as its successor or with their names.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    **dict.fromkeys(["discovery", "fields.finite", "fields.numbers"], ""),
    "discovery.numbers": "fields.reading.evaluator",
    "fields.finite.construction": "finite.construction",
    "fields.finite.element": "finite.element",
    "fields.finite.generators": "finite.multiplicative_group",
    "fields.finite.isomorphisms": "isomorphisms",
    "fields.finite.named": "finite.named",
    "fields.finite.prime_field": "finite.ground",
    "fields.functions": "symbolic.construction",
    "fields.functions.element": "symbolic.element",
    "fields.functions.ground": "symbolic.ground",
    "fields.functions.symbols": "expressions.symbols",
    "fields.numbers.element": "algebraic.element",
    "fields.numbers.rationals": "algebraic.ground",
    "fields.towers": "fields.construction algebraic.construction",
    "formats.storage": "storage",
    "teaching.notation": "teaching.formulas",
}
"""For each module of a release that is gone, the modules that now have its names."""


class _MovedModules:
    """A finder and loader. It is asked first, as an old folder may linger with its bytecode."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        is_moved = name.startswith("quadext.") and name.removeprefix("quadext.") in MOVED
        return ModuleSpec(name, self, is_package=True) if is_moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("quadext.")
        homes = [import_module(f"quadext.{home}") for home in MOVED[old].split()]
        if len(homes) == 1 and not any(other.startswith(f"{old}.") for other in MOVED):
            sys.modules[module.__name__] = homes[0]
        for home in homes:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("_")})


def install() -> None:
    sys.meta_path.insert(0, _MovedModules())
