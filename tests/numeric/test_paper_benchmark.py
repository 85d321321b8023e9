import numpy as np
import pytest

from benchmarks.paper.__main__ import main
from benchmarks.paper.experiments import EXPERIMENTS


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_method_solves_the_problem_it_is_timed_on(name):
    case = EXPERIMENTS[name].build(12, np.random.default_rng(0))
    for method, run in case.methods.items():
        loose = name in ("sign", "sylvester", "lyapunov", "polar") and method in ("lu", "frobenius")
        assert max(case.errors(run()).values()) < (1e-2 if loose else 1e-9), method


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_command_prints_a_table_and_draws_a_plot(tmp_path, capsys):
    assert main(["--only", "inversion", "--sizes", "4", "8", "--plots", str(tmp_path)]) == 0
    assert "| 8 | frobenius |" in capsys.readouterr().out
    assert (tmp_path / "paper-inversion.png").read_bytes().startswith(b"\x89PNG")
