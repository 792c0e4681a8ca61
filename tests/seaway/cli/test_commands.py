import json
from pathlib import Path

import pytest


def test_the_demo_is_labelled_as_synthetic_and_its_model_holds(cli):
    result = cli("demo")
    assert result.status == 0 and "SYNTHETIC" in result.out and "leaves out extreme" in result.out
    assert "SYNTHETIC" in Path("seaway-out/report.html").read_text(encoding="utf-8")
    results = json.loads(Path("seaway-out/results.json").read_text(encoding="utf-8"))
    assert [notice["code"] for notice in results["notices"]] == ["derived-period"]  # It has no tp.
    fifty = [
        results["extremes"]["levels"][-1]["level"],
        results["contours"][-1]["highest"]["hs"]["hs"],
        results["single_waves"]["hs"][-1]["level"],
        results["load_cases"]["extreme"][-1]["hs"],
    ]
    assert fifty == pytest.approx([fifty[0]] * 4, rel=1e-4)
    shares = [
        [row["probability"] for row in rows]
        for rows in (results["lumping"]["states"], results["load_cases"]["normal"])
    ]
    assert shares[0] == pytest.approx(shares[1])


def test_without_options_contour_draws_three_return_periods(cli, sea_file):
    results = cli("contour", sea_file, "--json", "--no-report", "--out", "here").json()
    assert [contour["return_period"] for contour in results["contours"][:3]] == [1, 20, 50]
    assert {"format", "versions", "warnings", "models"} <= results.keys()
    assert {"model", "method", "variables", "points", "outside", "expected_outside"} <= results["contours"][
        0
    ].keys()
    assert Path("here/results.json").exists() and not Path("here/report.html").exists()


def test_columns_with_other_names_can_be_pointed_out(cli, refused, sea_file):
    Path("odd.csv").write_text(sea_file.read_text().replace("time,hs,tz", "time,first,second"))
    assert "--column" in refused("contour", "odd.csv")
    result = cli("contour", "odd.csv", "--column", "hs=first", "--column", "tz=second", "--no-report")
    assert result.status == 0 and "Largest Hs (m)" in result.out


def test_plugins_lists_and_describes(cli):
    rows = cli("plugins", "--json").json()
    assert all(row.keys() == {"kind", "name", "provider", "summary", "reference"} for row in rows)
    assert ("counter", "rainflow") in {(row["kind"], row["name"]) for row in rows}
    assert "half, drop, repeat, rising" in cli("plugins", "counter", "rainflow").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plugins", "marginals"], "Did you mean 'marginal'"),
        (["plugins", "contour", "ifrom"], "Did you mean 'iform'"),
        (["contour", "absent.csv"], "absent.csv: no such file"),
        (["contour", "SEA", "--model", "dnv-hs-t"], "Did you mean 'dnv-hs-tz'"),
        (["contour", "SEA", "--return-period", "nan"], "expected a number"),
        (["contour", "SEA", "--column", "hs"], "as in hs=WVHT"),
        (["contour", "SEA", "--out", "SEA"], "is not a folder"),
        (["contour", "short.csv"], "too few data"),
        (["run", "absent.toml"], "absent.toml: no such file"),
        (["run", "\x1b[2J.toml"], r"\x1b[2J.toml: no such file"),
    ],
)
def test_bad_input_gets_one_message(refused, sea_file, arguments, message):
    Path("short.csv").write_text("".join(sea_file.read_text().splitlines(keepends=True)[:12]))
    assert message in refused(*(sea_file if argument == "SEA" else argument for argument in arguments))
