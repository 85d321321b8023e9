import io
import sys
from typing import NamedTuple

import pytest

from quadext.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """The command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("QUADEXT_TRACEBACK", "1")

    def command(*words, piped=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return command


@pytest.fixture
def answer(run):
    """The result of a command that must succeed."""

    def output(*words, **options):
        outcome = run(*words, **options)
        assert outcome.status == 0, outcome.err
        return outcome.out.removesuffix("\n")

    return output
