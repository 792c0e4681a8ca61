"""The `[uncertainty]` table of a study."""

import json

import numpy as np
import pytest

import seaway
from seaway.comparison import bootstrap

pytestmark = pytest.mark.filterwarnings("ignore::seaway.SeawayWarning")


def study(path, **tables):
    return {"seed": 2, "data": {"path": str(path)}, "models": {"omae": "omae2020-hs-tz"}, **tables}


def test_a_study_gives_what_python_gives_and_says_how_sure(sea_file, tmp_path):
    tables = {"contours": {"return_periods": [20]}, "uncertainty": {"resamples": 20, "subsets": [1]}}
    seaway.run(study(sea_file, **tables), out=tmp_path)
    results = json.loads((tmp_path / "results.json").read_text())
    contour = results["contours"][0]
    for band, years in ((contour["band"], None), (contour["subsets"][0]["band"], 1)):
        options = {"methods": "iform", "return_periods": 20, "resamples": 20, "years": years, "seed": 2}
        found = bootstrap("omae2020-hs-tz", sea_file, **options)
        table = np.loadtxt(tmp_path / band["file"], delimiter=",", skiprows=1)
        for side, points in zip(("lower", "median", "upper"), np.hsplit(table, 3), strict=True):
            assert np.array_equal(band[side], points)
            assert points == pytest.approx(getattr(found.bands[0], side), rel=1e-5)
    account = results["uncertainty"]["models"]["omae"]
    assert (account["block"], account["blocks"], account["failed"]) == ("year", 5, 0)
    assert account["parameters"]["hs.shape"]["estimate"] == results["models"]["omae"]["params"]["hs.shape"]
    page, limits = (tmp_path / "report.html").read_text(), contour["band"]["highest"]["hs"]["hs"]
    first = page[: page.index("<nav>")]
    assert "The limits come from" in page
    assert f"{limits['lower']:.2f} to {limits['upper']:.2f}" in first
    assert seaway.run(tmp_path / "study.toml")["contours"][0]["band"] == contour["band"]


def test_every_method_gets_a_band_round_its_own_contour(sea_file):
    methods = ["iform", "isorm", "highest-density", {"use": "direct-sampling", "exceedances": 50}]
    tables = {"contours": {"methods": methods, "return_periods": [1]}, "uncertainty": {"resamples": 10}}
    contours = seaway.run(study(sea_file, **tables))["contours"]
    assert len(contours) == 4
    for contour in contours:
        lower, median, upper = (
            np.max(contour["band"][side], axis=0) for side in ("lower", "median", "upper")
        )
        assert (lower < upper).all()
        assert median == pytest.approx(np.max(contour["points"], axis=0), rel=0.03)


def test_a_record_without_times_is_refused_before_any_fit(sea_model):
    columns = dict(zip(("hs", "tz"), sea_model.sample(500, seed=1).T, strict=True))
    with pytest.raises(seaway.SeawayError, match="uncertainty: years and storms cannot be told apart"):
        seaway.run({"data": {"path": columns, "state_hours": 3}, "contours": {}, "uncertainty": {}})


def test_a_model_without_uncertainty_stops_no_other(sea_file, sea_model):
    models = {"given": sea_model, "omae": "omae2020-hs-tz"}
    tables = {"models": models, "contours": {"return_periods": [1]}, "uncertainty": {"resamples": 10}}
    results = seaway.run(study(sea_file, **tables))
    assert [contour["band"] is None for contour in results["contours"]] == [True, False]
    assert "estimates nothing" in results["uncertainty"]["failed_models"]["given"]
    assert any("given: No confidence intervals could be" in text for text in results["warnings"])
