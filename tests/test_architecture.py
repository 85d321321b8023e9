"""What import-linter does not see: circles inside a package, and imports by a computed name."""

import ast
import graphlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in (ROOT / "quadext").rglob("*.py")
}


def imported(node):
    """The package's modules that the code imports as it runs, also inside a function."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    if isinstance(node, ast.ImportFrom):
        for alias in node.names:
            name = f"{node.module}.{alias.name}"
            yield from {name if name in MODULES else node.module} & MODULES.keys()
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names if alias.name in MODULES)
    for child in ast.iter_child_nodes(node):
        yield from imported(child)


def test_no_modules_import_one_another_in_a_circle():
    graph = {name: set(imported(module)) for name, module in MODULES.items()}
    assert "quadext.algebraic.methods" in graph["quadext.algebraic.ground"]
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_only_the_root_imports_its_own_names_and_moved_ones_by_name():
    computing = {name for name, module in MODULES.items() if "import_module" in ast.unparse(module)}
    assert computing == {"quadext", "quadext._moved"}
    assert not [name for name, module in MODULES.items() if "quadext" in imported(module)]
