"""The stored files, and the runner. `python notebooks/run.py` executes the lessons themselves."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "notebooks"


@pytest.mark.parametrize("number", range(1, 8))
def test_each_lesson_is_stored_ready_to_read(number):
    (path,) = FOLDER.glob(f"{number}-*.ipynb")
    text = path.read_text(encoding="utf-8")
    cells = json.loads(text)["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert re.search(r"\?\*\*\n", "".join(cells[0]["source"]))
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert all(cell["outputs"] for cell in code[1:])
    assert all("wrong_answer" in cell["metadata"] for cell in code[-3:])
    assert not re.search(r"site-packages|/home/|/tmp/|/Users/| at 0x", text)
    assert len(text) < 250_000
    assert all((FOLDER / link).exists() for link in re.findall(r"\]\(([^)]+\.ipynb)\)", text))


def test_the_runner_turns_down_faulty_lessons(tmp_path):
    nbformat = pytest.importorskip("nbformat")
    pytest.importorskip("nbclient")
    code, markdown = nbformat.v4.new_code_cell, nbformat.v4.new_markdown_cell

    def exercise(test):
        source = f"from quadext.teaching import check\nanswer = ...\ncheck(answer, {test})"
        return [
            code(source, metadata={"wrong_answer": "2"}),
            markdown("```python\nanswer = 1\n```"),
        ]

    lessons = {
        "sound": exercise("lambda n: n == 1"),
        "cannot-fail": exercise("lambda n: True"),
        "no-solution": exercise("bool")[:1],
        "raises": [code("1 / 0")],
    }
    paths = [tmp_path / f"{name}.ipynb" for name in lessons]
    for path, cells in zip(paths, lessons.values(), strict=True):
        nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    command = [sys.executable, FOLDER / "run.py", "--store", *paths]
    run = subprocess.run(command, capture_output=True, timeout=120)
    assert run.returncode == 1
    assert re.findall(rb"^(ok|FAILED) ", run.stdout, re.MULTILINE) == [b"ok", *[b"FAILED"] * 3]
    stored = nbformat.read(paths[0], as_version=4).cells
    assert len(stored) == 2 and "Not answered yet" in stored[0].outputs[0].data["text/plain"]
