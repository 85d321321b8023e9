import re
import shlex
from pathlib import Path

from quadext.cli.field_option import read_field

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/command.md").read_text(encoding="utf-8")


def test_the_manual_shows_what_the_command_prints(answer, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"^\$ quadext (.*)\n((?:[^$`].*\n)+)", MANUAL, re.MULTILINE)
    assert len(examples) == MANUAL.count("$ quadext")
    for line, printed in examples:
        assert answer(*shlex.split(line)) + "\n" == printed


def test_the_manual_describes_fields_that_exist():
    table = MANUAL.partition("| `--field` | field |")[2].partition("| `saved.json`")[0]
    cells = "".join(re.findall(r"^\| (.*?) \|", table, re.MULTILINE))
    degrees = [read_field(text).degree for text in re.findall("`(.*?)`", cells)]
    assert degrees == [1, 4, 3, 1, 1, 1, 8, 8, 8, 8, 12, 8, 6, 2]
