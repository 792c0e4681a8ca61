import json

import climates
import numpy as np
import pandas as pd
import planted
import pytest

import seaway
from seaway import fatigue
from seaway.fatigue.dominance import decisive_cycle

EXTREMES = {"extremes": {"return_periods": [20]}}
CODES = {"spike", "stuck", "clipped", "missing-mark", "level-shift", "storm-gaps", "thin-season", "one-storm"}


def frame(record):
    return pd.DataFrame({"time": record.time, **record.columns})


@pytest.fixture(scope="module")
def sea():
    return climates.simulated(climates.ocean, 4, 3)


@pytest.fixture(scope="module")
def spiked(sea):
    return planted.written(sea, "hs", [1500], 28.0)[0]


@pytest.fixture(scope="module")
def spiked_file(spiked, tmp_path_factory):
    frame(spiked).to_csv(path := tmp_path_factory.mktemp("spiked") / "spiked.csv", index=False)
    return path


def run(record, **tables):
    return seaway.run({"data": {"path": frame(record)}, **EXTREMES, **tables}, report=False)


def level(results):
    return next(value["value"] for value in results["design_values"] if not value["rival"])


def notices(results):
    return [notice for notice in results["notices"] if notice["code"] in CODES]


def test_a_sound_record_draws_nothing(sea):
    results = run(sea)
    assert notices(results) == results["screening"]["faults"] == []


def test_a_spike_is_left_out_and_the_notice_gives_the_value_that_keeping_it_gives(sea, spiked):
    results, kept = run(spiked), run(spiked, screening={"keep": ["spike"], "effects": False})
    assert level(results) == pytest.approx(level(run(sea.take(np.arange(len(sea)) != 1500))), rel=1e-9)
    assert results["data"]["observed_years"] == pytest.approx((len(sea) - 1) * 3 / 8766)
    (notice,), (fault,) = notices(results), results["screening"]["faults"]
    assert (fault["first"], fault["rows"], fault["left_out"]) == ("1960-07-06 12:00", 1, True)
    assert fault["effect"]["other"] == level(kept) > 1.1 * level(results)
    assert notice["serious"] and f"20-year Hs would be {level(kept):.3g} m" in notice["text"]
    assert [(notice["code"], notice["serious"]) for notice in notices(kept)] == [("spike", True)]


def test_a_fault_of_the_wind_is_not_blamed_for_what_one_of_the_waves_changes(sea, spiked):
    wind = planted.written(sea, "hs", [900], 40.0)[0]["hs"] * 2
    results = run(
        planted.changed(spiked, wind_speed=wind), statistics={"variables": ["wind_speed"], "scatter": []}
    )
    effects = {fault["variables"][0]: fault["effect"] for fault in results["screening"]["faults"]}
    assert effects["hs"]["other"] > 1.1 * level(results)
    assert effects["wind_speed"]["other"] == pytest.approx(effects["wind_speed"]["value"], rel=0.02)


def test_format_1_is_not_screened_unless_it_asks(spiked):
    assert run(spiked, format=1)["data"]["variables"]["hs"]["max"] == 28
    assert run(spiked, format=1, screening={"effects": False})["data"]["variables"]["hs"]["max"] < 20


def test_harmless_faults_and_those_of_unused_variables_are_not_serious(sea):
    calm = int(sea["hs"].argmin())
    record = planted.written(sea, "hs", slice(calm + 1, calm + 30), 1.234)[0]
    record = planted.written(record, "tz", [3000], 30.0)[0]
    record = planted.changed(record, surge=planted.written(sea, "hs", [9], -50.0)[0]["hs"])
    assert [(notice["code"], notice["serious"]) for notice in notices(run(record))] == [
        ("stuck", False),
        ("spike", False),
    ]
    assert notices(run(record, extremes={"variable": "surge"}))[0]["text"].startswith("surge jumps")


def test_a_storm_that_decides_is_named_and_kept(sea):
    stormy, rows = planted.hurricane(sea, np.random.default_rng(0), 12)
    results = run(stormy)
    (fault,) = results["screening"]["faults"]
    assert (fault["code"], fault["left_out"]) == ("one-storm", False)
    assert fault["effect"]["other"] == pytest.approx(level(run(sea)), rel=0.02)
    assert results["data"]["variables"]["hs"]["max"] == stormy["hs"][rows].max()


def test_held_out_data_are_screened_too(sea, spiked):
    study = {
        "data": {"path": frame(sea.take(slice(5844, None))), "holdout": frame(spiked.take(slice(5844)))},
        "contours": {"return_periods": [1]},
        "models": {"peaks": "projected-peaks"},
        "screening": {"effects": False},
    }
    results = seaway.run(study, report=False)
    assert results["holdout"]["variables"]["hs"]["max"] < 20
    assert [notice["text"][:23] for notice in notices(results)] == ["Held-out data: Hs jumps"]


def test_pooled_records_are_screened_too(sea, spiked_file):
    results = run(sea, extremes={"return_periods": [20], "pool": [str(spiked_file)]})
    assert [notice["text"][:20] for notice in notices(results)] == ["spiked.csv: Hs jumps"]


def test_each_site_is_screened(spiked_file, tmp_path):
    study = {"data": {"path": str(spiked_file)}, "sites": {}, **EXTREMES, "screening": {"effects": False}}
    seaway.run(study, out=tmp_path, report=False, workers=1)
    (site,) = (path for path in tmp_path.rglob("results.json") if path.parent != tmp_path)
    assert [notice["code"] for notice in notices(json.loads(site.read_text()))] == ["spike"]


def test_inspect_screens_and_takes_the_flags(cli, spiked_file):
    screened, kept, skipped = (
        cli("inspect", spiked_file, "--json", *flags).json()
        for flags in ([], ["--keep", "spike"], ["--skip", "spike"])
    )
    assert screened["variables"]["hs"]["max"] < 20 and kept["variables"]["hs"]["max"] == 28
    assert [len(notices(each)) for each in (screened, kept, skipped)] == [1, 1, 0]


def test_the_report_marks_the_fault_and_the_study_repeats(cli, spiked_file, tmp_path):
    results = cli("extremes", spiked_file, "--return-period", 20, "--out", "out", "--json").json()
    assert "Crosses mark what was left out" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    listed = pd.read_csv(tmp_path / "out" / results["screening"]["file"])
    assert listed[["code", "from", "highest"]].values.tolist() == [["spike", "1960-07-06 12:00", 28.0]]
    again = seaway.run(tmp_path / "out/study.toml", report=False)
    assert again["screening"]["faults"] == results["screening"]["faults"]


def test_a_load_is_only_warned_of_and_only_in_the_channels_that_are_counted():
    load = np.convolve(np.random.default_rng(0).standard_normal(3000), np.hanning(9), mode="same")
    table = pd.DataFrame({"a": np.where(np.arange(3000) == 900, 60, load), "b": load.clip(-2, 2)})
    results = seaway.run({"data": {"path": table}, "fatigue": {"channels": ["a"]}}, report=False)
    assert {notice["code"] for notice in results["notices"] if notice["serious"]} == {"spike", "one-cycle"}
    assert results["fatigue"]["largest_range"] == 60 - load.min()


@pytest.mark.parametrize(("counts", "share"), [([1, 0], "80%"), ([0.5, 0.5], "80%"), ([2, 0], None)])
def test_the_share_of_one_cycle(counts, share):
    """A range of 10 does the damage of 1,000 of range 1, at a slope of 3."""
    cycles = seaway.Cycles.from_ranges([1, 10, 10], counts=[250, *counts])
    curve = fatigue.SNCurve(slope=3, log10_a=12, measure="range")
    for found in (decisive_cycle(cycles, curve), decisive_cycle(cycles, None, [2, 3])):
        assert [share in notice for notice in found] == ([True] if share else [])
