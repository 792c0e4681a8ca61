"""What a report puts first at a buoy in the Gulf of Mexico, where a few hurricanes decide everything."""

import pytest

import seaway
from seaway.report.design import leading


def serious(results):
    return {notice["code"] for notice in results["notices"] if notice["serious"]}


def test_each_command_asks_for_hurricanes_to_be_declared_and_takes_the_declaration(data, dataset, cli):
    path, tail = data("benchmark/C.txt"), seaway.extremes.fit_tail(dataset("C"), second_population=[8, 9, 10])
    flags = ["--return-period", 50, "--no-report", "--json"]
    assert "second-population" in serious(cli("extremes", path, *flags).json())
    for command in (["contour"], ["basis", "--without", "statistics,windows,extreme_conditions,contours"]):
        results = cli(command[0], path, *command[1:], "--second-population", "8,9,10", *flags).json()
        (row,) = (row for row in leading(results["design_values"]) if row["quantity"] == "hs")
        assert row["value"] == pytest.approx(tail.return_levels(50).level[0], rel=1e-3)
        assert "second-population" not in serious(results)


def test_one_tail_is_one_line_of_the_first_page(dataset):
    tables = {"extremes": {"return_periods": [1, 50]}, "contours": {"return_periods": [20, 50]}}
    rows = leading(seaway.run({"data": {"path": dataset("C")}, **tables})["design_values"])
    heights = [row for row in rows if row["quantity"] == "hs"]
    assert sorted(row["return_period"] for row in heights) == [1, 20, 50]
    assert len({row["method"] for row in heights}) == 1


def test_a_lead_within_the_noise_does_not_justify_the_lower_value(dataset):
    study = {
        "data": {"path": dataset("C"), "holdout": dataset("Cr")},
        "models": {"storms": "predictive-peaks", "omae": "omae2020-hs-tz"},
        "contours": {"return_periods": [20]},
        "comparison": {"scores": ["tail"]},
    }
    results = seaway.run(study)
    assert [(row["model"], row["tied"]) for row in results["comparison"]][1] == ("storms", True)
    assert "tied-models" in serious(results)
