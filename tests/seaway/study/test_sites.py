import contextlib
import csv
import hashlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
import xarray

import seaway

KILL = getattr(signal, "SIGKILL", signal.SIGTERM)  # On Windows, the latter kills at once.

STUDY = """[data]
path = "{path}"
[models.m]
use = "omae2020-hs-tz"
[contours]
methods = ["iform", "direct-sampling"]
return_periods = [5]
[sites]
"""
TIME = np.datetime64("2001-01-01T00:00") + np.arange(4000) * np.timedelta64(6, "h")


def write_site(path, model, seed):
    path.parent.mkdir(parents=True, exist_ok=True)
    rows = zip(TIME, model.sample(len(TIME), seed=seed), strict=True)
    path.write_text("time,hs,tz\n" + "".join(f"{t},{hs:.3f},{tz:.3f}\n" for t, (hs, tz) in rows))


@pytest.fixture
def buoys(tmp_path, sea_model):
    """buoys(n) is a study of n files."""

    def make(count, more=""):
        for number in range(count):
            write_site(tmp_path / f"buoys/b{number:02}.csv", sea_model, number)
        (tmp_path / "many.toml").write_text(STUDY.format(path="buoys/*.csv") + more)
        return tmp_path / "many.toml"

    return make


def statuses(results):
    return [site["status"] for site in results["sites"]]


def values(results):
    return [site["values"] for site in results["sites"]]


def test_each_site_gets_what_a_study_of_it_alone_gets(buoys, tmp_path):
    results = seaway.run(
        buoys(2, "coordinates = { b00 = [54, 6], b01 = [55, 7] }"), out=(out := tmp_path / "out")
    )
    site = results["sites"][1]
    own = json.loads((out / site["folder"] / "results.json").read_text())
    alone = seaway.contour("iform").compute(
        seaway.joint("omae2020-hs-tz").fit(tmp_path / "buoys/b01.csv"), return_period=5
    )
    assert site["values"]["5-year hs (m), m, iform"] == pytest.approx(alone["hs"].max(), rel=1e-9)
    np.testing.assert_allclose(
        seaway.run(out / site["folder"] / "study.toml").contours[0].points,
        own["contours"][0]["points"],
        rtol=1e-9,
    )
    with (out / "sites.csv").open() as file:
        assert [(row["name"], row["latitude"]) for row in csv.DictReader(file)] == [
            ("b00", "54.0"),
            ("b01", "55.0"),
        ]
    assert "<img" in (out / "report.html").read_text() and (out / site["folder"] / "report.html").exists()
    digest = hashlib.sha256((tmp_path / "buoys/b01.csv").read_bytes()).hexdigest()
    assert [item["sha256"] for item in own["provenance"]["inputs"]] == [digest]


def test_a_rerun_does_only_what_changed(buoys, tmp_path, sea_model):
    study, run = buoys(3), lambda: seaway.run(study, out=tmp_path / "out", report=False)
    first = run()
    assert statuses(again := run()) == ["unchanged"] * 3 and values(again) == values(first)
    write_site(tmp_path / "buoys/b01.csv", sea_model, 99)
    (tmp_path / "out" / first["sites"][2]["folder"] / "model-m.json").unlink()
    assert statuses(run()) == ["unchanged", "done", "done"]
    study.write_text("seed = 1\n" + study.read_text())
    assert statuses(run()) == ["done"] * 3


def test_a_broken_site_is_reported_and_the_others_finish(buoys, cli, refused, tmp_path):
    study = buoys(3)
    (tmp_path / "buoys/b01.csv").write_text("<html>404</html>")
    result = cli("run", study, "--json", "--no-report")
    assert (result.status, statuses(result.json())) == (2, ["done", "failed", "done"])
    assert "b01: The site failed" in result.err and "HTML" in result.err
    study.write_text(study.read_text().replace("hs-tz", "hs-tp"))
    assert "no site could be done" in refused("run", study)


def test_folders_join_their_files_and_names_choose_no_path(tmp_path, sea_model):
    for seed, name in enumerate(["=North sea/2001.csv", "North-sea/2001.csv"]):
        write_site(tmp_path / "in" / name, sea_model, seed)
    (study := tmp_path / "s.toml").write_text(STUDY.format(path="in/*/*.csv") + 'each = "folder"')
    sites = seaway.run(study, out=tmp_path / "out", report=False)["sites"]
    assert [site["name"] for site in sites] == ["=North sea", "North-sea"]
    assert (
        len(os.listdir(tmp_path / "out/sites")) == 2
        and "'=North sea" in (tmp_path / "out/sites.csv").read_text()
    )


def test_a_grid_runs_at_its_sea_points(tmp_path, sea_model):
    states = sea_model.sample(len(TIME) * 4, seed=1).reshape(len(TIME), 2, 2, 2)
    states[:, 0, 1] = np.nan
    axes = ("time", "latitude", "longitude")

    def run(more=""):
        grid = {"swh": (axes, states[..., 0]), "tz": (axes, states[..., 1])}
        places = {"time": TIME.astype("M8[ns]"), "latitude": [54.0, 54.5], "longitude": [359.5, 0.0]}
        xarray.Dataset(grid, places).to_netcdf(tmp_path / "grid.nc")
        (tmp_path / "s.toml").write_text(STUDY.format(path="grid.nc") + more)
        return seaway.run(tmp_path / "s.toml", out=tmp_path / "out", report=False)

    sites = run()["sites"]
    assert [(site["latitude"], site["longitude"]) for site in sites] == [
        (54, 359.5),
        (54.5, 359.5),
        (54.5, 0),
    ]
    model = seaway.joint("omae2020-hs-tz").fit(
        {"time": TIME, "hs": states[:, 1, 1, 0], "tz": states[:, 1, 1, 1]}
    )
    expected = seaway.contour("iform").compute(model, return_period=5)["hs"].max()
    assert sites[2]["values"]["5-year hs (m), m, iform"] == pytest.approx(expected, rel=1e-9)
    states[:, 1, 1, 0] *= 1.1
    assert statuses(run("area = [54.2, 55, -1, 1]")) == ["unchanged", "done"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs the signals of POSIX")
@pytest.mark.parametrize("interruption", [signal.SIGINT, KILL])
def test_an_interrupted_run_keeps_its_finished_sites(buoys, tmp_path, interruption):
    study, out = buoys(10), tmp_path / "out"
    # A test run in the background ignores SIGINT, and its children would too.
    restore = "import os, signal, sys; signal.signal(2, signal.SIG_DFL); os.execv(sys.argv[1], sys.argv[1:])"
    command = [sys.executable, "-c", restore, sys.executable, "-m", "seaway", "run", study, "--out", out]
    with subprocess.Popen(
        [*command, "--no-report"], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        while process.poll() is None and len(list(out.glob("sites/*/results.json"))) < 2:
            time.sleep(0.005)
        process.send_signal(interruption)
        assert "Traceback" not in process.stderr.read() and process.wait() != 0
    finished = len(list(out.glob("sites/*/results.json")))
    assert statuses(seaway.run(study, out=out, report=False)) == ["unchanged"] * finished + ["done"] * (
        10 - finished
    )
    assert not list(out.rglob("*.tmp"))


@pytest.fixture(scope="module")
def cluster():
    """Two worker processes. One that dies is replaced, and is not called for half a minute as by default."""
    import dask
    from distributed import LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "5s"}),
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as running,
    ):
        yield running


@contextlib.contextmanager
def killing_a_worker(cluster, count, least):
    """Kill one worker once count() reaches `least`. The list that it gives then holds that count."""
    from distributed import Client

    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        victim, killed, over = next(iter(client.run(os.getpid).values())), [], threading.Event()
    assert victim != os.getpid()

    def kill():
        while not over.wait(0.005) and count() < least:
            pass
        killed.append(count())
        os.kill(victim, KILL)

    (thread := threading.Thread(target=kill)).start()
    try:
        yield killed
    finally:
        over.set()
        thread.join()


def test_a_cluster_gives_the_same_numbers_though_a_worker_is_killed(sea_model, tmp_path, cluster):
    states = sea_model.sample(len(TIME) * 12, seed=1).reshape(len(TIME), 3, 4, 2)
    grid = {name: (("time", "lat", "lon"), states[..., i]) for i, name in enumerate(("hs", "tz"))}
    places = {"time": TIME.astype("M8[ns]"), "lat": [54.0, 55, 56], "lon": [1.0, 2, 3, 4]}
    xarray.Dataset(grid, places).to_netcdf(tmp_path / "grid.nc")
    (study := tmp_path / "s.toml").write_text(STUDY.format(path="grid.nc") + "folders = false")
    out = tmp_path / "out"
    with killing_a_worker(cluster, lambda: len(list(out.glob("resume/sites/*/*.log"))), 1) as killed:
        spread = seaway.run(study, out=out, report=False, scheduler=cluster.scheduler_address)
    assert 0 < killed[0] < 12 and values(spread) == values(seaway.run(study))
    assert statuses(spread) == ["done"] * 12
    assert statuses(seaway.run(study, out=out, report=False)) == ["unchanged"] * 12


def test_a_ranking_with_bands_on_b_is_the_same_though_a_worker_is_killed(data, cluster):
    copula = {"use": "copula", "marginals": {"hs": "lognormal", "tz": "lognormal"}, "copula": "gumbel"}
    study = {
        "data": {"path": data("benchmark/B.txt"), "holdout": data("benchmark/Br.txt")},
        "models": {"dnv": "dnv-hs-tz", "omae": "omae2020-hs-tz", "copula": copula},
        "contours": {"methods": ["iform"], "return_periods": [20]},
        "uncertainty": {"resamples": 10},
        "screening": {"effects": False},
    }
    before = cluster.scheduler.n_tasks
    # Three fits come first, so the worker dies while the models are scored.
    with killing_a_worker(cluster, lambda: cluster.scheduler.n_tasks - before, 6) as killed:
        spread = seaway.run(study, scheduler=cluster.scheduler_address)
        tasks = cluster.scheduler.n_tasks - before
    assert 6 <= killed[0] < tasks and dict(spread) == dict(seaway.run(study))
    ranking = spread["comparison"]
    assert [row["rank"] for row in ranking] == [1, 2, 3] and ranking[-1]["model"] == "dnv"
    assert ranking[-1]["concerns"] and all(contour["band"] for contour in spread["contours"])


def test_workers_of_this_machine_give_the_same_numbers(buoys, cli, monkeypatch):
    for name in ("OMP_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_", "PYTHONHASHSEED"):
        monkeypatch.delenv(name, raising=False)
    command = ["run", buoys(3), "--json", "--no-report"]
    one = cli(*command, "--out", 1, "--workers", 1).json()
    environment = dict(os.environ)  # Not earlier: importing threadpoolctl sets a variable.
    two = cli(*command, "--out", 2, "--workers", 2).json()
    assert statuses(two) == ["done"] * 3 and values(one) == values(two)
    assert os.environ == environment


@pytest.mark.parametrize(
    ("more", "options", "message"),
    [
        ("", ["--workers", 0], "workers must be a whole number from 1"),
        ("", ["--workers", 2, "--scheduler", "x"], "either workers or a scheduler"),
        ("", ["--scheduler", "no such://thing"], "no Dask scheduler answers"),
        ("coordinates = { b0 = [1, 2] }", [], "Did you mean 'b00'"),
        ("area = [1, 2, 3, 4]", [], "with a grid only"),
    ],
)
def test_bad_input(buoys, refused, more, options, message):
    assert message in refused("run", buoys(1, more), *options)
    assert not Path("seaway-out").exists()
