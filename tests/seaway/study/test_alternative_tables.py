"""A list where a table takes one method gives what separate studies give."""

import numpy as np
import pytest

import seaway

EXTREMES = {"return_periods": [20], "interval": "bootstrap", "resamples": 200}


def without_files(found):
    if isinstance(found, dict):
        return {key: without_files(item) for key, item in found.items() if not key.endswith("file")}
    return [without_files(item) for item in found] if isinstance(found, list) else found


def assert_as_alone(study, name, listed, alone, out=None):
    """Returns the results, once each alternative has matched a study of its own."""
    results = seaway.run(study | {name: listed}, out=out)
    rows = [row for row in results["alternatives"][name] if row["reason"] is None]
    assert [row["label"] for row in rows] == list(alone)
    for row, table in zip(rows, alone.values(), strict=True):
        assert without_files(row["results"]) == without_files(seaway.run(study | {name: table})[name])
    assert results[name] == rows[0]["results"] and rows[0]["results"] != rows[1]["results"]
    return results


def test_estimators_stand_side_by_side_and_a_failure_stops_nothing(sea_file, tmp_path):
    listed = EXTREMES | {"estimator": ["probability-paper", "mle", "pwm", {"use": "mle"}]}
    alone = {name: EXTREMES | {"estimator": name} for name in ("mle", "pwm")}
    results = assert_as_alone({"data": {"path": str(sea_file)}}, "extremes", listed, alone, tmp_path / "a")
    failed, _, pwm = results["alternatives"]["extremes"]
    assert "gpd" in failed["reason"] and any(failed["reason"][1:] in text for text in results["warnings"])
    assert pwm["results"]["file"] in pwm["files"] and pwm["results"]["file"] != results["extremes"]["file"]
    assert seaway.load(tmp_path / "a" / pwm["results"]["model_file"]).params == pwm["results"]["params"]
    assert (
        repr(pwm["results"]["levels"][0]["level"]) in (tmp_path / "a/alternatives-extremes.csv").read_text()
    )
    assert "[extremes] by pwm" in (tmp_path / "a/report.html").read_text(encoding="utf-8")
    assert seaway.run(tmp_path / "a/study.toml")["alternatives"] == results["alternatives"]


def test_only_the_first_copula_estimator_gives_the_study_its_models(sea_file):
    joint = {"use": "copula", "marginals": {"hs": "lognormal", "tz": "lognormal"}, "copula": "each"}
    table = {"families": ["gumbel"], "joint": joint}
    study = {"data": {"path": str(sea_file)}}
    alone = {name: table | {"estimator": name} for name in ("tau", "mle")}
    results = assert_as_alone(study, "copulas", table | {"estimator": list(alone)}, alone)
    assert results["models"] == seaway.run(study | {"copulas": alone["tau"]})["models"]


def test_a_list_in_a_table_within_a_table(tmp_path):
    np.savetxt(path := tmp_path / "load.txt", np.c_[np.arange(2000) / 2, np.sin(np.arange(2000) / 2) ** 3])
    spectrum = {"use": "jonswap", "hs": 2, "cutoff": 3}

    def table(tp):
        return {"spectral": {"spectrum": spectrum | {"tp": tp}, "levels": 32, "tolerance": 0.2}}

    alone = {f"jonswap (tp={tp})": table(tp) for tp in (8, 10)}
    results = assert_as_alone({"data": {"path": str(path)}}, "fatigue", table([8, 10]), alone, tmp_path / "a")
    assert seaway.run(tmp_path / "a/study.toml")["alternatives"] == results["alternatives"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"extremes": {"estimator": [None, "pwm"]}}, "Name the method"),
        ({"extremes": {"estimator": []}}, "lists no alternatives"),
        ({"extremes": {"estimator": ["mle", "pwn"]}}, "pwm"),
        ({"extremes": {"estimator": ["mle"] * 7, "distribution": ["gpd"] * 3}}, "limit of 20 runs"),
        ({"extremes": {"estimator": ["mle", "pwm"], "threshold": 99}}, "every alternative failed"),
        ({"comparison": {"rank_by": ["tail", "aic"]}}, "rank_by"),
    ],
)
def test_refusals(sea_file, tables, words):
    with pytest.raises(seaway.SeawayError, match=words):
        seaway.run({"data": {"path": str(sea_file)}} | tables)
