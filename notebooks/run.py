"""Execute the notebooks, and prove that every exercise can be both passed and failed.

    python notebooks/run.py               # all of them; exit status 1 if any fails
    python notebooks/run.py --store       # and write the fresh output into the files
    python notebooks/run.py notebooks/1-quadratic-extensions.ipynb

An exercise is a code cell with the line ``answer = ...``. The Markdown cell after it holds the
solution in a code block, and its own metadata holds a `wrong_answer` that must be turned down.
"""

from __future__ import annotations

import argparse
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode
from traitlets.config import Config

FOLDER = Path(__file__).resolve().parent
SECONDS_FOR_A_CELL = 300
BLANK = re.compile(r"^answer = \.\.\..*$", re.MULTILINE)
SOLUTION = re.compile(r"```python\n(.*?)\n```", re.DOTALL)


class LessonError(Exception):
    """A notebook ran, but is not fit to hand out."""


def trials(cells: list[NotebookNode]) -> Iterator[tuple[str, str]]:
    """Each exercise with an answer filled in, and how its verdict must begin."""
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        if cell.cell_type != "code" or not BLANK.search(cell.source):
            continue
        solution = SOLUTION.search(following.source) if following else None
        if solution is None or "wrong_answer" not in cell.metadata:
            raise LessonError(f"This needs a solution after it, and a wrong_answer:\n{cell.source}")
        before, after = BLANK.split(cell.source, maxsplit=1)
        yield f"{before}{solution[1]}{after}", "✓"
        yield f"{before}answer = {cell.metadata.wrong_answer}{after}", "✗"


def run_in_kernel(notebook: NotebookNode) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # Private socket files, where the system has them, so that no port is opened.
        sockets = {"transport": "ipc", "ip": f"{folder}/kernel"} if os.name == "posix" else {}
        NotebookClient(
            notebook,
            config=Config({"KernelManager": sockets}),
            timeout=SECONDS_FOR_A_CELL,
            record_timing=False,
            coalesce_streams=True,
            resources={"metadata": {"path": folder}},
        ).execute()


def execute(path: Path) -> NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    lesson, attempts = notebook.cells, list(trials(notebook.cells))
    notebook.cells = [*lesson, *(nbformat.v4.new_code_cell(source) for source, _ in attempts)]
    run_in_kernel(notebook)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise LessonError(f"This cell warns:\n{cell.source}\n{output.text}")
    for cell, (source, mark) in zip(notebook.cells[len(lesson) :], attempts, strict=True):
        verdict = cell.outputs[-1].get("data", {}).get("text/plain", "") if cell.outputs else ""
        # A wrong answer must fail the test itself, and not merely crash it.
        if not verdict.startswith(mark) or "Checking it gave" in verdict:
            raise LessonError(f"Expected {mark} from this, but got {verdict!r}:\n{source}")
    del notebook.cells[len(lesson) :]
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("notebooks", nargs="*", type=Path, default=sorted(FOLDER.glob("*.ipynb")))
    parser.add_argument("--store", action="store_true", help="write the output into the files")
    options = parser.parse_args()
    failures = 0
    for path in options.notebooks:
        start = time.perf_counter()
        try:
            notebook = execute(path)
        except (CellExecutionError, DeadKernelError, LessonError, OSError) as error:
            failures += 1
            print(f"FAILED {path.name}\n{error}", flush=True)
            continue
        if options.store:
            nbformat.write(notebook, path)
        print(f"ok     {path.name} ({time.perf_counter() - start:.1f} s)", flush=True)
    print(f"{len(options.notebooks) - failures} passed, {failures} failed")
    return 1 if failures or not options.notebooks else 0


if __name__ == "__main__":
    sys.exit(main())
