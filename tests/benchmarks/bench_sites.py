"""The default study on a grid: the cost of a point, 2,000 of them on two workers, and so a million.

The 2,000 run in format 1. Its points are the cheaper ones, which is the harder test of the calling process.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np
from harness import Row, first_release, process, timed

import seaway

ROWS, FEW_ROWS, COLUMNS = 50, 5, 40
MILLION = 1_000_000
STUDY = (
    '{head}[data]\npath = "grid.nc"\n[sites]\narea = [{south}, {north}, 0, {east}]\nreports = false\n{more}'
)
FIRST, AS_FIRST, TODAY = ("", ""), ("format = 1\n", "folders = false\n"), ("", "folders = false\n")
LEVELS = ("", "[extremes]\n"), ("", "folders = false\n[extremes]\n")
"""What a study adds at its top and under [sites]."""
POINT = """
import json, sys, time, warnings, seaway
warnings.simplefilter("ignore")
seaway.run(sys.argv[1], out=sys.argv[3] + "-first", report=False)
start = time.process_time(), time.perf_counter()
sites = seaway.run(sys.argv[2], out=sys.argv[3], report=False)["sites"]
cpu, wall = time.process_time() - start[0], time.perf_counter() - start[1]
print(json.dumps({"cpu": cpu / len(sites), "wall": wall / len(sites), "sites": sites}))
"""
"""Times a study in one process, after another has imported and compiled all."""
COMMAND = """
import atexit, os, pathlib, sys
from seaway.cli import main
atexit.register(lambda: pathlib.Path(sys.argv[1]).write_text(str(list(os.times()))))
main(sys.argv[2:])
"""
"""The command, which leaves its own CPU time and that of its workers in a file."""
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def write_grid(data, path):
    """Each point has the ten hourly years of dataset A, scaled by its own factor. It takes 1.3 GB."""
    record = seaway.read(data / "benchmark/A.txt")
    factors = np.linspace(0.7, 1.5, ROWS * COLUMNS).reshape(COLUMNS, ROWS).T
    axes = {"latitude": np.arange(ROWS), "longitude": np.arange(COLUMNS), "time": record.time.astype("i8")}
    with netCDF4.Dataset(path, "w") as file:
        for name, values in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
        file["time"].units = "seconds since 1970-01-01"
        for name, power in (("hs", 1), ("tz", 0.5)):
            variable = file.createVariable(name, "f4", tuple(axes), fill_value=False)
            for row, own in enumerate(factors):
                variable[row] = own[:, None] ** power * record[name]


def study(folder, kind, south, north, east=COLUMNS):
    path = folder / f"study-{south}-{north}.toml"
    path.write_text(STUDY.format(head=kind[0], more=kind[1], south=south, north=north, east=east))
    return path


def point(folder, out, kind, environment, count):
    """The cost of one, from the first few of the grid."""
    studies = study(folder, kind, 1, 1, 0), study(folder, kind, 0, 0, count - 1)
    usage = process([sys.executable, "-c", POINT, *studies, folder / out], env={**environment, **ONE_THREAD})
    return json.loads(usage.output)


def on_two_workers(folder, out, north):
    """The whole command with its report, its sites, and the CPU time of the calling process and of all."""
    command = ["run", study(folder, AS_FIRST, 0, north), "--out", folder / out, "--workers", 2]
    usage = process([sys.executable, "-c", COMMAND, folder / "times", *command])
    times = json.loads((folder / "times").read_text())
    sites = json.loads((folder / out / "results.json").read_text())["sites"]
    return usage, sites, sum(times[:2]), sum(times[:4])


def default_fit(data):
    record = seaway.read(data / "benchmark/A.txt")
    return timed(lambda: seaway.joint("predictive-peaks").fit(record)).best


def numbers(sites):
    return [site["values"] for site in sites]


def megabytes(paths):
    return sum(path.stat().st_size for path in paths if path.is_file()) / 1e6


def assert_alike(values, expected, tolerance):
    np.testing.assert_allclose(
        [values[heading] for heading in expected], [*expected.values()], rtol=tolerance
    )


def measure(data):
    with tempfile.TemporaryDirectory() as name:
        write_grid(data, (folder := Path(name)) / "grid.nc")
        release = first_release(folder / "release")
        old = point(folder, "old", FIRST, release, 15)
        same = point(folder, "same", AS_FIRST, os.environ, COLUMNS)
        today = point(folder, "today", TODAY, os.environ, 25)
        for ours, theirs in zip(numbers(same["sites"]), numbers(old["sites"]), strict=False):
            assert_alike(ours, theirs, 1e-3)
        alone = seaway.run({"data": {"path": folder / "grid.nc", "location": [0, 3]}})["design_values"]
        assert_alike(today["sites"][3]["values"], {row["heading"]: row["value"] for row in alone}, 1e-9)
        for work, new in (("the first release's numbers (format 1)", same), ("today's default", today)):
            work = f"CPU time of a point of ten hourly years, {work}"
            yield Row(work, new["cpu"], old["cpu"], "the first release", least_ratio=3)
        yield Row("Of today's default, the fit of its model alone", default_fit(data), old["cpu"], "the same")
        then = point(folder, "old-levels", LEVELS[0], release, 15)
        now = point(folder, "levels", LEVELS[1], os.environ, COLUMNS)
        work = "CPU time of a point, return levels of Hs alone, by each release's default"
        yield Row(work, now["cpu"], then["cpu"], "the first release", least_ratio=3)

        few, _, few_own, _ = on_two_workers(folder, "few", FEW_ROWS - 1)
        many, sites, own, cpu = on_two_workers(folder, "many", ROWS)
        again, kept, _, _ = on_two_workers(folder, "many", ROWS)
        results = megabytes((folder / "many").glob("site*.[np]*")) / len(sites)
        journal = megabytes((folder / "today/resume").rglob("*")) / len(today["sites"])
    count, fewer = len(sites), FEW_ROWS * COLUMNS
    assert count == ROWS * COLUMNS and {site["status"] for site in kept} == {"unchanged"}
    assert numbers(sites) == numbers(kept) and numbers(sites[:COLUMNS]) == numbers(same["sites"])

    work = f"{count:,} points in format 1 on two workers, whole command with its report"
    yield Row(work, many.seconds, same["wall"] * count, f"one worker, scaled from {COLUMNS}", least_ratio=1.6)
    work = "The same, memory of all processes"
    yield Row(work, many.mebibytes, few.mebibytes, f"{fewer} points", least_ratio=1 / 1.2, unit="MiB")
    yield Row("The same, share of the calling process in the CPU time", 100 * own / cpu, most=2, unit="%")
    yield Row(
        "The calling process, for each further point", 1000 * (own - few_own) / (count - fewer), unit="ms"
    )
    yield Row("The same again, unchanged", again.seconds)
    hours = cpu / count * today["cpu"] / same["cpu"] * MILLION / 3600
    yield Row("A million points with today's default, projected", hours, unit="worker-hours")
    yield Row(
        "Their NetCDF and Parquet files, in format 1, which has no intervals",
        results * MILLION / 1000,
        unit="GB",
    )
    yield Row("Their journal, which may be deleted", journal * MILLION / 1000, unit="GB")
