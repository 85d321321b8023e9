"""``python -m benchmarks [SUITE ...]`` prints each ratio to a peer, from one run."""

import argparse
import importlib
import os
from pathlib import Path

SUITES = [
    "number_fields",
    "linear_algebra",
    "small",
    "back_ends",
    "finite_fields",
    "finite_small",
    "symbols",
    "parsing",
]
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def record(work, line):
    """Put the line in place of the row of the page that names the same work."""
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    places = [k for k, old in enumerate(lines) if old.startswith(f"| {work} |")]
    if len(places) != 1:
        raise SystemExit(f"{PAGE} has {len(places)} rows for {work}, and needs one.")
    lines[places[0]] = line
    PAGE.write_text("\n".join(lines) + "\n", encoding="utf-8")


def main():
    # Every peer runs on one thread, so quadext does too. This must come before NumPy is imported.
    for library in "OPENBLAS", "NUMBA", "QUADEXT":
        os.environ[f"{library}_NUM_THREADS"] = "1"
    from benchmarks import harness

    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--only", default="", help="run only the rows that hold this text")
    parser.add_argument("--stop-after", type=float, default=harness.PEER_SECONDS, metavar="SECONDS")
    parser.add_argument("--record", action="store_true", help="write each row into the docs")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite is named {', '.join(unknown)}")
    for name in arguments.suites or SUITES:
        suite = importlib.import_module(f"benchmarks.{name}")
        print(f"\n## {name}\n\n| work | quadext | first call | peers | ratio | beside it |")
        print("|---" * 6 + "|", flush=True)
        for row in (row for row in suite.ROWS if arguments.only in row.work):
            print(line := harness.run_row(row, arguments.stop_after), flush=True)
            if arguments.record:
                record(row.work, line)
        if hasattr(suite, "summarise") and not arguments.only:
            print("\n" + suite.summarise())


if __name__ == "__main__":
    main()
