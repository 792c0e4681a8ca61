"""The [response] table."""

import csv
import hashlib
import shutil

import numpy as np
import pytest

import seaway
from seaway import SeawayError, response
from seaway.fatigue import SNCurve

CURVE = {"measure": "range", "slope": 3, "log10_a": 12.164}
STUDY = """
[data]
path = "sea.csv"
[response]
operator = "rao.csv"
spectrum = "pierson-moskowitz"
scale = 10
unit = "MPa"
return_periods = [1, 20]
curve = { measure = "range", slope = 3, log10_a = 12.164 }
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory, sea_file):
    folder = tmp_path_factory.mktemp("response")
    shutil.copy(sea_file, folder / "sea.csv")
    hertz = np.linspace(0.01, 1, 200)
    gains = 1 / np.hypot(1 - (7 * hertz) ** 2, 0.3 * 7 * hertz)
    rows = "".join(f"{f:.6f},{gain:.6f}\n" for f, gain in zip(hertz, gains, strict=True))
    (folder / "rao.csv").write_text("frequency (Hz),amplitude (m/m)\n" + rows)
    (folder / "study.toml").write_text(STUDY)
    return folder


@pytest.fixture(scope="module")
def results(folder):
    return seaway.run(folder / "study.toml", out=folder / "out")


def study(folder, tables=None, **keys):
    table = {"operator": folder / "rao.csv", "spectrum": "pierson-moskowitz"} | keys
    return {"data": {"path": folder / "sea.csv"}, "response": table} | (tables or {})


def test_a_study_gives_the_numbers_of_the_functions(folder, results):
    load = response.linear(folder / "rao.csv", spectrum="pierson-moskowitz", scale=10)
    model, found = results.models["omae2020-hs-tz"], results["response"]
    full = response.long_term(load, model, return_periods=[1, 20])
    storms = response.long_term(load, results.models["default"], return_periods=[1, 20])
    assert [row["level"] for row in found["levels"]] == pytest.approx(
        [level.level for level in (*storms, *full)]
    )
    estimate = response.on_contour(load, seaway.contour("iform").compute(model, return_period=20))
    row = found["contours"][-1]
    assert (row["level"], row["ratio"]) == pytest.approx((estimate.level, estimate.level / full[20].level))
    assert row["matching_percentile"] == pytest.approx(estimate.matching_percentile(full[20].level))
    over_record, over_model = found["fatigue"]
    direct = load.short_term(model.record).damage(SNCurve(**CURVE), hours=3).sum()
    assert over_record["damage"] == pytest.approx(direct / model.record.observed_years)
    assert over_model["damage"] == pytest.approx(over_record["damage"], rel=0.05)
    with (folder / "out" / over_model["file"]).open() as file:
        assert sum(float(row["share of damage"]) for row in csv.DictReader(file)) == pytest.approx(1)
    for value in (full, estimate):
        assert "hs (m)" in str(value)


def test_the_level_by_storms_is_the_one_to_design_to_and_has_an_interval(results):
    design = [row for row in results["design_values"] if row["quantity"] == "response" and not row["rival"]]
    assert [(row["method"], row["return_period"]) for row in design] == [
        ("over all storms of the default model", 1),
        ("over all storms of the default model", 20),
    ]
    assert all(row["lower"] < row["central"] <= row["value"] < row["upper"] for row in design)
    # The sea states are independent, so storms and sea states are the same thing.
    assert design[0]["central"] == pytest.approx(results["response"]["levels"][2]["level"], rel=0.1)


def test_the_answer_leads_the_report_and_the_operator_is_an_input(folder, results):
    page = (folder / "out" / "report.html").read_text(encoding="utf-8")
    assert page.index("Response (MPa)") < page.index("Damage a year") < page.index("<img")
    checksum = hashlib.sha256((folder / "rao.csv").read_bytes()).hexdigest()
    assert checksum in [item["sha256"] for item in results["provenance"]["inputs"]]
    again = seaway.run(folder / "out" / "study.toml")
    assert again["response"] == results["response"]


def test_a_model_of_block_maxima_keeps_the_duration_of_a_sea_state_and_is_not_integrated(folder):
    tables = {
        "models": {"m": "omae2020-hs-tz"},
        "preparation": {"steps": ["block-maxima"]},
        "contours": {"methods": ["iform", "isorm"], "return_periods": [5]},
    }
    found = seaway.run(study(folder, tables, curve=CURVE))["response"]
    assert [(row["method"], row["return_period"], row["state_hours"]) for row in found["contours"]] == [
        ("iform", 5, 3),
        ("isorm", 5, 3),
    ]
    assert "its preparation selects" in found["skipped_models"]["m"]
    assert (found["levels"], [row["over"] for row in found["fatigue"]]) == ([], ["the record"])


def test_fatigue_alone_needs_no_model_and_reaches_the_table_of_sites(folder, tmp_path):
    for name, height in (("calm", 1), ("rough", 2)):
        (tmp_path / f"{name}.csv").write_text(f"hs,tp,count\n{height},7,600\n{2 * height},9,40\n")
    content = study(folder, {"sites": {}}, curve=CURVE, return_periods=[])
    content["data"] = {"path": str(tmp_path / "*.csv")}
    calm, rough = (site["values"]["damage a year, the record"] for site in seaway.run(content)["sites"])
    assert rough == pytest.approx(8 * calm, rel=1e-4)


def test_levels_reach_the_table_of_sites(results):
    from seaway.study.joining import by_heading

    values, found = by_heading(results["design_values"]), results["response"]
    assert values["20-year response (MPa), omae2020-hs-tz, full"] == found["levels"][3]["level"]
    assert values["1-year response (MPa), default, direct-iform"] == found["contours"][0]["level"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"operator": "none.csv"}, "operator: .*no such file"),
        ({"first_column": "rad/s"}, "is in Hz, not rad/s"),
        ({"period": "tp"}, "needs hs and tp"),
        ({"percentile": 0.9}, "as 90 for nine in ten"),
        ({"return_periods": []}, "nothing to do"),
        ({"spectrum": {"use": "jonswap", "tp": 9}}, "Leave them out"),
    ],
)
def test_bad_tables_are_refused(folder, keys, message):
    with pytest.raises(SeawayError, match=message):
        seaway.run(study(folder, **keys))
