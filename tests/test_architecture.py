"""What import-linter does not see: circles inside a package, computed imports, and calls upward."""

import ast
import graphlib
from pathlib import Path
from unittest.mock import Mock

import flint
import pytest
import sympy

import quadext as qx
from quadext.fields import doorway
from quadext.inputs import operands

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


KIND_PACKAGES = "algebraic", "finite", "symbolic"


def test_the_three_kinds_have_one_layout():
    parts = "ground element block construction factoring storage reading.evaluator kernels methods"
    wanted = {f"quadext.{kind}.{part}" for kind in KIND_PACKAGES for part in parts.split()}
    assert not wanted - MODULES.keys()


def test_the_manual_shows_the_ground_that_the_conformance_suite_runs():
    source = (ROOT / "examples/new_ground.py").read_text(encoding="utf-8")
    ground = source[source.index("class Eleven") : source.index("\n\n\nif __name__")]
    assert ground in (ROOT / "docs/architecture.md").read_text(encoding="utf-8")


x = sympy.Symbol("x")


@pytest.mark.parametrize(
    "X",
    [
        [[1, "sqrt(2)"], [3, 4]],
        "[[1, x], [sqrt(x), cos(x)]]",
        sympy.Matrix([[1, sympy.sqrt(2)], [sympy.I, 4]]),
        sympy.Matrix([[1, sympy.sqrt(2)], [x, 4]]),
        flint.nmod_mat([[1, 2], [3, 4]], 7),
    ],
    ids=lambda X: type(X).__name__,
)
def test_an_inverse_is_read_once_and_never_goes_back_up_to_the_doorway(X, monkeypatch):
    expected = qx.inv(X)
    monkeypatch.setattr(doorway, "opened", None)
    monkeypatch.setattr(operands, "to_source", reading := Mock(wraps=operands.to_source))
    assert qx.inv(X) == expected and reading.call_count == 1


def test_text_and_sympy_need_no_doorway(monkeypatch):
    monkeypatch.setattr(doorway, "opened", None)
    K, F = qx.QQ.extend("a^2 - 2"), qx.GF(7).extend(x**2 + 1)
    assert K("1 + sqrt(2)") == K(1 + sympy.sqrt(2)) == 1 + K.gen
    assert (K.gen * sympy.sqrt(3)).to_sympy() == sympy.sqrt(6) and F("x^(2^3 - 6)") == -1
    assert (qx.FunctionField(K, "t").gen + x)._repr_latex_().count("x") == 1


def test_what_does_need_the_doorway():
    assert qx.GF(7)(flint.nmod(3, 7)) == 3 == qx.GF(7)("3^sqrt(1)") == qx.GF(7)("10^(2*cos(pi/3))")
    assert (qx.MultiquadraticField(2).gen + x).to_sympy() == sympy.sqrt(2) + x


def test_type_checkers_see_the_names_that_load_on_first_use():
    nodes = (node for node in ast.walk(MODULES["quadext"]) if isinstance(node, ast.alias))
    assert {node.name for node in nodes if node.asname == node.name} == set(qx.__all__)
