"""``python -m benchmarks [SUITE ...]`` prints each ratio to a peer, from one run."""

import argparse
import importlib
import os

SUITES = ["number_fields", "linear_algebra", "finite_fields", "symbols", "parsing", "peers_win"]


def main():
    # Every peer runs on one thread, so BLAS does too. This must come before NumPy is imported.
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["NUMBA_NUM_THREADS"] = "1"
    from benchmarks import harness

    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--only", default="", help="run only the rows that hold this text")
    parser.add_argument("--stop-after", type=float, default=harness.PEER_SECONDS, metavar="SECONDS")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite is named {', '.join(unknown)}")
    for name in arguments.suites or SUITES:
        suite = importlib.import_module(f"benchmarks.{name}")
        print(f"\n## {name}\n")
        rows = [row for row in suite.ROWS if arguments.only in row.work]
        ratios = harness.print_table(rows, arguments.stop_after)
        if hasattr(suite, "summarise") and not arguments.only:
            print("\n" + suite.summarise(ratios))


if __name__ == "__main__":
    main()
