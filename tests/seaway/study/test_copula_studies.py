"""The tables `[preparation]` and `[copulas]`, and the two example studies that use them."""

import tomllib
from pathlib import Path

import pytest

import seaway

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


def example(name, path):
    study = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    return study | {"data": {"path": str(path)}}


def test_the_asymmetric_copulas_example_on_a_buoy(data, tmp_path):
    """With two of its eleven families, on a coarser grid; the benchmark runs them all."""
    study = example("asymmetric-copulas", data("benchmark/A.txt"))
    assert {seaway.copula(name).kind for name in study["copulas"]["families"]} == {"copula"}
    study["copulas"] |= {"families": ["gumbel", "fgm"], "estimator": {"use": "cvm", "grid": 25}}
    results = seaway.run(study, out=tmp_path)

    read, maxima, _, prepared = results["preparation"]
    assert (read["state_hours"], prepared["state_hours"]) == (1, 48)
    assert read["autocorrelation"]["hs"] > 0.9 > 0.5 > maxima["autocorrelation"]["hs"]
    assert maxima["autocorrelation"]["hs"] > prepared["autocorrelation"]["hs"]
    assert [row["state_hours"] for row in results["preparation_alternatives"]] == [3, 24, 48, 72, 168]

    ranking = results["copulas"]["ranking"]
    assert len(ranking) == 8 and [row["cvm"] for row in ranking] == sorted(row["cvm"] for row in ranking)
    distance = {row["construction"]: row["cvm"] for row in ranking if row["family"] == "gumbel"}
    assert distance["pairwise"] <= distance["with-independence"] + 1e-9 < distance["symmetric"]
    assert all(row["scores"]["wrmse"] > 0 for row in ranking)
    assert not results["failed_models"] and len(results["comparison"]) == 5 and len(results["contours"]) == 10

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in (
        "Marginals of Hs, ranked",
        "Copulas, ranked",
        "equal density",
        "simulated",
        "Autocorrelation",
    ):
        assert words in page


def test_the_mixed_lognormal_example_on_a_hindcast_of_another_period(data):
    results = seaway.run(example("mixed-lognormal", data("hindcast/us-west-coast-1995.csv")))
    assert "other-period" in [notice["code"] for notice in results["notices"]]
    bic = {row["model"]: row["scores"]["bic"] for row in results["comparison"]}
    assert len(bic) == 8 and all(bic[f"{name}-mixed"] < bic[name] for name in ("gumbel", "clayton", "frank"))


def test_held_out_data_are_scored_after_the_same_preparation(sea_file):
    results = seaway.run(
        {
            "format": 1,
            "data": {"path": str(sea_file), "holdout": str(sea_file)},
            "preparation": {
                "steps": ["block-maxima"],
                "alternatives": {"short": {"use": "block-maxima", "block": 1}},
            },
            "models": {"plain": "bivariate-lognormal"},
            "comparison": {"scores": ["log-likelihood", "d-squared"]},
        }
    )
    (row,) = results["comparison"]
    assert results["comparison_method"]["on"] == "holdout" and len(row["scores"]) == 3
    assert row["scores"] == pytest.approx(row["fitted_scores"])
    assert results["models"]["plain"]["state_hours"] == 48
    assert any("alternative 'short' is left out" in text for text in results["warnings"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"preparation": {"steps": ["remove-season", "block-maxima"]}}, "not be in physical units"),
        ({"copulas": {"families": ["gumble"]}}, "gumbel"),
        ({"copulas": {"estimator": "wls"}}, "cannot fit the copula"),
        ({"copulas": {"scores": ["aic"]}}, "Give `joint`"),
        ({"copulas": {"variables": ["hs", "hs"]}}, "two different"),
    ],
)
def test_a_table_that_cannot_work_is_refused(sea_file, table, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.run({"format": 1, "data": {"path": str(sea_file)}, **table})
