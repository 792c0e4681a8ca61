"""What a study draws when it names no model."""

import climates
import numpy as np
import pandas as pd
import pytest
from climates import simulated

import seaway
from seaway.report.wording import worded


@pytest.fixture
def saved(tmp_path):
    """saved(record) is the path of a CSV file of it."""

    def write(record, name="sea.csv", **columns):
        pd.DataFrame({"time": record.time, **record.columns, **columns}).to_csv(
            tmp_path / name, index=False, float_format="%.3f"
        )
        return str(tmp_path / name)

    return write


def run(path, **data):
    return seaway.run({"data": {"path": path, **data}, "contours": {"return_periods": [20]}})


def test_the_default_comes_first_with_a_conventional_contour_and_the_reason(cli, saved):
    path = saved(simulated(climates.ocean, 3, 1))
    result = cli("contour", path, "--no-report", "--json").json()
    assert [(c["model"], c["method"], c["return_period"]) for c in result["contours"]] == [
        (*pair, period)
        for pair in [("default", "direct-iform"), ("omae2020-hs-tz", "iform")]
        for period in (1, 20, 50)
    ]
    assert not result["default"]["fallback"]
    assert "counts each storm once" in result["default"]["note"]
    again = cli("run", "seaway-out/study.toml", "--out", "again", "--no-report")
    assert worded(result["default"]["note"]) in " ".join(again.out.split())
    contour = seaway.contour("direct-iform").compute(
        seaway.joint("predictive-peaks").fit(path), return_period=1
    )
    np.testing.assert_array_equal(result["contours"][0]["points"], contour.points)


@pytest.mark.parametrize(
    ("climate", "variables"), [(climates.banded, ["hs", "tp"]), (climates.wind_sea, ["wind_speed", "hs"])]
)
def test_one_rule_serves_other_variables(saved, climate, variables):
    first = run(saved(simulated(climate, 2, 1)))["contours"][0]
    assert (first["model"], first["variables"]) == ("default", variables)


def test_a_period_that_is_mostly_missing_gives_way_to_another(saved):
    record = simulated(climates.banded, 2, 1)
    tz = np.where(np.arange(len(record)) < 200, record["tp"] / 1.3, np.nan)
    assert run(saved(record, tz=tz))["contours"][0]["variables"] == ["hs", "tp"]


def test_held_out_data_change_nothing(saved):
    path, later = saved(simulated(climates.shallow, 2, 1)), simulated(climates.ocean, 2, 2)
    stormier = saved(later, "later.csv", time=later.time + np.timedelta64(731, "D"))
    alone, beside = run(path)["contours"][0], run(path, holdout=stormier)["contours"][0]
    assert alone["model"] == "default"
    assert alone["points"] == beside["points"]


def assert_fell_back(results, reason):
    assert {contour["model"] for contour in results["contours"]} == {"omae2020-hs-tz"}
    assert results["default"]["fallback"]
    assert reason in results["default"]["note"]
    assert results["default"]["note"] in results["warnings"]


def test_a_short_record_falls_back_and_says_so(saved):
    assert_fell_back(run(saved(simulated(climates.ocean, 0.4, 1, state_hours=1))), "too few storms")


def test_a_scatter_table_falls_back_and_says_so(tmp_path):
    record = simulated(climates.ocean, 5, 1)
    table = pd.crosstab(np.floor(2 * record["hs"]) / 2 + 0.25, np.floor(record["tz"]) + 0.5)
    table.to_csv(path := tmp_path / "table.csv", index_label="Hs/Tz")
    assert_fell_back(run(str(path), state_hours=3), "table of frequencies")


def test_a_method_that_needs_a_distribution_gets_the_conventional_model(cli, saved):
    result = cli("contour", saved(simulated(climates.ocean, 2, 1)), "--method", "isorm", "--no-report")
    assert result.status == 0
    assert "does not work with ISORM" in " ".join(result.out.split())
