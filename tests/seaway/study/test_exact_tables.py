"""`[waves.exact]` and `[fatigue.spectral]`."""

import base64
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import seaway
from seaway import waves

SEA = {"use": "jonswap", "hs": 4, "tp": 10, "cutoff": 1.3}
CURVE = {"measure": "range", "slope": 4, "log10_a": 12}


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    sea = waves.simulate(SEA, 20_000, step=0.5, seed=3)
    np.savetxt(
        path := tmp_path_factory.mktemp("exact") / "record.dat", np.column_stack([sea.time, sea.values])
    )
    return path


def drawings(folder):
    page = (folder / "report.html").read_text(encoding="utf-8")
    return "".join(base64.b64decode(each).decode() for each in re.findall(r'svg\+xml;base64,([^"]+)', page))


def exact(record, **table):
    return seaway.run({"data": {"path": record}, "waves": {"simulations": 0, "exact": table}})


def test_the_usual_distributions_come_unasked(record):
    found = seaway.run({"data": {"path": record}, "waves": {"simulations": 0, "transform": "linear"}})[
        "waves"
    ]
    assert list(found["exact"]["distributions"]) == [
        "crest-period",
        "crest-height",
        "trough-height",
        "period-height",
    ]
    periods = found["exact"]["distributions"]["crest-period"]
    assert (periods["mass"], periods["means"]["period"]) == approx((1, found["tm02"] / 2), rel=0.015)


def test_every_distribution_is_written_and_drawn(record, tmp_path):
    table = {"distributions": "all", "spectrum": SEA, "tolerance": 0.3}
    results = seaway.run(
        {"data": {"path": record}, "waves": {"simulations": 0, "exact": table}}, out=tmp_path
    )
    found = results["waves"]["exact"]["distributions"]
    assert len(found) == 13
    masses = [entry["mass"] for entry in found.values() if "mass" in entry]
    assert masses == approx([1] * 10, abs=0.06)
    crests = pd.read_csv(tmp_path / found["crest-height"]["file"])
    assert np.interp(3, crests["height (m)"], crests["share above"]) == approx(np.exp(-4.5), rel=0.3)
    page = drawings(tmp_path)
    for text in ("Cavanié", "Longuet-Higgins", "Crest-front velocity and height", "Markov approximation"):
        assert text in page


def test_a_ship_in_head_seas_meets_shorter_crests(record):
    at_rest, moving = (
        exact(record, distributions="crest-period", spectrum=SEA, speed=speed, heading=0)["waves"]["exact"]
        for speed in (0, 8)
    )
    m2, m3, m4 = map(waves.DirectionalSpectrum(SEA).spectrum.moment, (2, 3, 4))
    ratio = np.sqrt(m2 / (m2 + 2 * m3 * 8 / 9.81 + m4 * (8 / 9.81) ** 2))
    means = [each["distributions"]["crest-period"]["means"]["period"] for each in (at_rest, moving)]
    assert means[1] == approx(ratio * means[0], rel=0.01)


def test_the_command_chooses_distributions(cli, record):
    def found(name):
        return cli("waves", record, "--exact", name, "--json", "--no-report").json()["waves"]["exact"]

    assert found("none") is None
    assert list(found("trough-period")["distributions"]) == ["trough-period"]
    assert (
        seaway.run("seaway-out/study.toml")["waves"]["exact"]
        == json.loads(Path("seaway-out/results.json").read_text())["waves"]["exact"]
    )


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"distributions": ["crest-periods"]}, "Did you mean 'crest-period'"),
        ({"distributions": []}, "is empty"),
        ({"speed": 3}, "waves: exact: a ship needs both"),
        ({"level": 40}, "standard deviations out"),
    ],
)
def test_a_bad_table_names_its_cause(record, table, message):
    with pytest.raises(seaway.SeawayError, match=message):
        exact(record, **table)


def test_the_spectrums_damage_stands_beside_the_count(record, tmp_path):
    table = {"curve": CURVE, "scale": -30, "offset": 100, "spectral": {"levels": 64, "tolerance": 0.1}}
    found = seaway.run({"data": {"path": record}, "fatigue": table}, out=tmp_path)["fatigue"]
    (expected,) = found["spectral"]
    assert expected["damage"] == approx(found["damage"], rel=0.1)
    assert expected["damage"] < expected["damage_bound"]
    matrix = pd.read_csv(tmp_path / expected["rainflow_file"], index_col=0)
    assert (matrix.to_numpy().sum(), matrix.index.to_numpy().mean()) == approx(
        (expected["cycles"], 100), rel=0.01
    )
    assert "Narrow band" in drawings(tmp_path)


def test_a_load_that_is_not_gaussian_is_pointed_out():
    time = np.arange(4000) / 2
    load = waves.simulate(SEA, 4000, step=0.5, seed=1).values * (1 + 9 * (time > 1800))
    table = {"spectral": {"levels": 32, "tolerance": 0.1, "cutoff": 1.3}}
    results = seaway.run({"data": {"path": {"time": time, "load": load}}, "fatigue": table})
    assert any("far from Gaussian" in text for text in results["warnings"])


def test_a_spectrum_needs_times():
    with pytest.raises(seaway.SeawayError, match="Give its `rate`"):
        seaway.run({"data": {"path": {"load": np.sin(np.arange(500.0))}}, "fatigue": {"spectral": True}})
