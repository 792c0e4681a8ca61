import csv

import pytest

import seaway
from seaway.comparison import compare

MODELS = {
    "true": "omae2020-hs-tz",
    "=plain": {
        "use": "nataf",
        "fitting": "normal-scores",
        "marginals": {"hs": ["normal", "lognormal"], "tz": "lognormal"},
    },
    "broken": {"use": "omae2020-hs-tz", "variables": {"tz": {"bins": {"min_count": 1e6}}}},
}


def test_several_models_are_ranked_without_a_table_and_the_first_screen_answers(sea_file, tmp_path):
    study = {"data": {"path": sea_file}, "models": MODELS, "contours": {"return_periods": [1, 20]}}
    results = seaway.run(study | {"uncertainty": {"resamples": 10}}, out=tmp_path)
    ranking = results["comparison"]
    assert [row["rank"] for row in ranking] == [1, 2, 3, None] and ranking[0]["model"] == "true"
    assert ranking[-1]["reason"] == results["failed_models"]["broken"]
    frame = compare(MODELS, sea_file, scores=["tail"])
    assert frame["model"].tolist() == [row["model"] for row in ranking]
    assert frame["tail"][:3].tolist() == pytest.approx([row["scores"]["tail"] for row in ranking[:3]])

    page, top = (
        (tmp_path / "report.html").read_text(encoding="utf-8"),
        results["contours"][1]["highest"]["hs"],
    )
    answers = page[page.index('id="headline"') : page.index("<nav>")]
    assert "The model true ranks first of 3" in answers and f"<b>{top['hs']:.2f}</b>" in answers
    assert "The largest 20-year Hs of the model true" in answers and "leaves out broken" in answers
    with (tmp_path / "comparison.csv").open(encoding="utf-8") as file:
        assert "'=plain (normal)" in [row["model"] for row in csv.DictReader(file)]
    again = (tmp_path / "study.toml").read_text(encoding="utf-8")
    assert "[comparison" in again and "=plain (lognormal)" in again


@pytest.mark.parametrize(
    "study",
    [
        {},
        {"models": {"m": "omae2020-hs-tz"}},
        {"models": {"m": ["omae2020-hs-tz", "bivariate-lognormal"]}, "comparison": {"enabled": False}},
    ],
)
def test_no_ranking_is_paid_for_unasked_or_on_a_rerun(sea_file, study):
    results = seaway.run({"data": {"path": sea_file}, **study})
    assert "comparison" not in results and "comparison" not in seaway.run(results["provenance"]["study"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"scores": []}, "must list"),
        ({"rank_by": "tial"}, "Did you mean 'tail'"),
        ({"rank_by": "aic"}, "rank_by: the score 'aic' needs the capability 'density'"),
        ({"folds": 1}, "folds"),
    ],
)
def test_bad_input(sea_file, table, message):
    with pytest.raises(seaway.SeawayError, match=message):
        seaway.run({"data": {"path": sea_file}, "models": {"m": "projected-peaks"}, "comparison": table})
