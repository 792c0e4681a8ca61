"""Whole commands on dataset A, beside a script that prints bare return levels with pyextremes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import Row

ROUNDS = 5
SCRIPT = """
import sys
import pandas
from pyextremes import EVA

table = pandas.read_csv(sys.argv[1], sep=";")
time = pandas.to_datetime(table.iloc[:, 0], format="%Y-%m-%d-%H")
model = EVA(pandas.Series(table.iloc[:, 1].values, time))
model.get_extremes("POT", threshold=4.0, r="48h")
model.fit_model()
print(model.get_return_value([1, 20])[0].tolist())
"""
TARGETS = {"extremes --no-report": 2, "contour --no-report": 1.5, "extremes": 1, "contour": 1}


def measure(data):
    path = data / "benchmark/A.txt"
    peer, usual, cold = [], {words: [] for words in TARGETS}, {words: [] for words in TARGETS}
    # All take turns, so that a slow minute of the machine slows both sides. The first round fills the caches.
    for _ in range(1 + ROUNDS):
        seconds, levels = _run([sys.executable, "-c", SCRIPT, path])
        peer.append(seconds)
        for words in TARGETS:
            seconds, results = _command(words, path, empty_caches=False)
            usual[words].append(seconds)
            seconds, first = _command(words, path, empty_caches=True)
            cold[words].append(seconds)
            assert first["design_values"] == results["design_values"]
            _require_agreement(results, json.loads(levels))
    for words, target in TARGETS.items():
        work, best = f"`seaway {words}` on A", min(usual[words][1:])
        yield Row(
            work, best, min(peer[1:]), "a pyextremes script", least_ratio=target, first=min(cold[words])
        )
        yield Row(f"{work}, with empty caches", min(cold[words]) / best, most=1.5, unit="times as long")


def _require_agreement(results, levels):
    """The methods differ, so the script's levels need only lie within seaway's intervals."""
    rows = [row for row in results["design_values"] if row["unit"] == "m" and not row["rival"]]
    for period, level in zip((1, 20), levels, strict=True):
        row = next(row for row in rows if row["return_period"] == period)
        assert row["lower"] < level < row["upper"]


def _command(words, path, *, empty_caches):
    """Empty caches include matplotlib's list of fonts."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | ({"XDG_CACHE_HOME": f"{folder}/cache"} if empty_caches else {})
        command = [sys.executable, "-m", "seaway", *words.split(), path, "--out", f"{folder}/out"]
        seconds, _ = _run(command, env=environment)
        return seconds, json.loads(Path(folder, "out/results.json").read_text(encoding="utf-8"))


def _run(command, **options):
    """Without watching its memory, which would take a share of so short a time."""
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=True, **options)
    return time.perf_counter() - start, done.stdout
