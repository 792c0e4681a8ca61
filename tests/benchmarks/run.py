"""Run seaway beside its peers, with SEAWAY_DATA set: python tests/benchmarks/run.py [--accuracy] [TOPIC...].

A topic is a module bench_TOPIC.py, or accuracy_TOPIC.py, whose `measure(data)` checks that both sides agree
and yields rows. Each runs in a process of its own with empty caches, so that first calls compile.
"""

import argparse
import compileall
import importlib
import importlib.util
import multiprocessing
import os
import sys
import tempfile
import warnings
from pathlib import Path


def line(row):
    def amount(value):
        return "" if value is None else f"{float(f'{value:.3g}'):,g} {row.unit}"

    ratio = "" if row.other is None else f"{row.other / row.ours:.3g}x"
    target = f"{row.least_ratio:.3g}x" if row.least_ratio else amount(row.most)
    target = target if row.least is None else f"{row.least:g} to {target}"
    cells = [row.work, amount(row.ours), amount(row.first), row.against, amount(row.other), ratio]
    return "| " + " | ".join([*cells, target + (" (missed)" if row.met is False else "")]) + " |"


def show(module):
    warnings.simplefilter("ignore")
    for row in importlib.import_module(module).measure(Path(os.environ["SEAWAY_DATA"]).absolute()):
        print(line(row), flush=True)


def passes(module):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CACHE_HOME=folder)
        for name in ("JAX_COMPILATION_CACHE_DIR", "NUMBA_CACHE_DIR"):
            os.environ.pop(name, None)
        process = multiprocessing.get_context("spawn").Process(target=show, args=[module])
        process.start()
        process.join()
    return process.exitcode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--accuracy", action="store_true", help="measure errors and coverage, not speed")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help="all of them by default")
    given = parser.parse_args()
    prefix = "accuracy_" if given.accuracy else "bench_"
    known = sorted(path.stem.removeprefix(prefix) for path in Path(__file__).parent.glob(f"{prefix}*.py"))
    if set(given.topics) - set(known):
        parser.error(f"The topics are {', '.join(known)}.")
    if "SEAWAY_DATA" not in os.environ:
        parser.error("Set SEAWAY_DATA to the folder of real records; see docs/testing.md.")
    for package in ("seaway", "seaway_plugins"):  # pip did so for the peers, but does not for a checkout.
        compileall.compile_dir(Path(importlib.util.find_spec(package).origin).parent, quiet=1)
    print(
        "| Work | seaway | First call | Against | Theirs | Ratio | Target |\n" + "|---" * 7 + "|", flush=True
    )
    if failed := [topic for topic in given.topics or known if not passes(prefix + topic)]:
        sys.exit(f"These topics failed: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
