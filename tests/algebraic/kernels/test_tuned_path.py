"""The README's first command reaches the tuned kernel, and does no more work there than it must."""

import re
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from quadext.algebraic.kernels import regular
from quadext.algebraic.kernels.modular import operations
from quadext.cli import main
from quadext.native import is_compiled, kernels

pytestmark = pytest.mark.skipif(not is_compiled(), reason="the twins take another way")

ROOT = Path(__file__).parents[3]


def test_the_main_command_is_one_modular_inverse(monkeypatch, capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    words = re.search(r"bin/quadext (inv examples/clebsch_gordan\.txt.*)", readme)[1].split()
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(operations, "inv", modular := Mock(wraps=operations.inv))
    monkeypatch.setattr(kernels, "inverse_images", batches := Mock(wraps=kernels.inverse_images))
    monkeypatch.setattr(regular, "inv", fallback := Mock(wraps=regular.inv))

    assert main(words) == 0

    printed, complaints = capsys.readouterr()
    assert "3√2" in printed and not complaints
    ((X,),) = (call.args for call in modular.call_args_list)
    assert (X.shape, X.field.degree) == ((9, 9), 4)
    assert batches.call_count == 1 and not fallback.called


def test_the_main_command_loads_no_code_for_symbols_or_executors():
    code = "import sys; from quadext.cli import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", code, "inv", ROOT / "examples/clebsch_gordan.txt"]
    loaded = subprocess.run(
        command, capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert "quadext.algebraic.kernels.modular" in loaded
    assert not {"sympy", "quadext.symbolic", "concurrent.futures"} & set(loaded)
