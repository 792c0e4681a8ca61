"""`[lifetime]` and `seaway lifetime`; and `[fatigue]` with named curves, spectra and run-outs."""

import csv
import math

import numpy as np
import pytest
from scipy import stats

import seaway

STUDY = """
[lifetime]
years = 20
wind = { use = "weibull2", scale = 11.284, shape = 2 }
bins = [3, 10, 25]
cases = [{ path = "low*.csv", wind_speed = 8 }, { path = "high*.csv", wind_speed = 12 }]
channels.My = { slope = 4, scale = 20, curve = { use = "en1993-71", design_factor = 3 } }
channels."=ring" = { around = ["My", "Mx"], angles = 4 }
extremes = { block = 20, resamples = 20 }
"""


@pytest.fixture
def runs(tmp_path):
    random = np.random.default_rng(0)
    for name, size in (("low", 1), ("high", 2)):
        for seed in range(3):
            moments = [size * np.convolve(random.standard_normal(400), np.hanning(7), "same") for _ in "xy"]
            rows = np.column_stack([np.arange(400) / 4, *moments])
            heading = "time (s),Mx (kN-m),My (kN-m)"
            np.savetxt(tmp_path / f"{name}{seed}.csv", rows, "%.5f", ",", header=heading, comments="")
    (tmp_path / "life.toml").write_text(STUDY)
    return tmp_path


def test_a_study_is_the_weighted_sum_of_its_runs_and_runs_again_as_written(runs):
    results = seaway.run(runs / "life.toml", out=runs / "out")
    found = results["lifetime"]["channels"]["My"]
    weights = -np.diff(np.exp(-((np.array([3, 10, 25]) / 11.284) ** 2)))
    counter, curve, damage = seaway.counter("rainflow"), seaway.fatigue.sn_curve("en1993-71"), 0
    for name, weight in zip(("low", "high"), weights, strict=True):
        loads = (20 * seaway.read_signal(path)["My"] for path in runs.glob(f"{name}*.csv"))
        damage += weight * np.mean([curve.damage(counter.count(load)) for load in loads]) / 99.75
    assert found["unfactored_damage"] == pytest.approx(damage * 20 * 31_557_600)
    assert found["damage"] == pytest.approx(3 * found["unfactored_damage"])
    assert [row["return_period"] for row in found["minima"]["levels"]] == [1, 50]
    assert {"50-year largest My (kN-m), block maxima", "damage of My in 20 years"} < {
        value["heading"] for value in results["design_values"]
    }
    assert len(results["provenance"]["inputs"]) == 6
    with (runs / "out" / results["lifetime"]["extremes_file"]).open() as file:
        rows = list(csv.DictReader(file))
    assert rows[0]["value"] == rows[0]["then My (kN-m)"] and rows[2]["channel"] == "'=ring (kN-m)"
    assert "EN 1993-1-9:2005" in (runs / "out/report.html").read_text()
    again = seaway.run(runs / "out/study.toml", out=runs / "out", report=False)
    assert again["lifetime"] == results["lifetime"]


def test_results_with_globs_name_no_folder_and_run_again_wherever_they_are_copied(runs):
    results = seaway.run(runs / "life.toml", out=runs / "out", report=False)
    files = [path for path in (runs / "out").iterdir() if path.is_file()]
    assert [path.name for path in files if runs.name.encode() in path.read_bytes()] == []
    seaway.load(runs / "out").write(runs / "for/a/client")
    for study in (runs / "for/a/client/study.toml", seaway.load(runs / "out")["provenance"]["study"]):
        assert seaway.run(study)["design_values"] == results["design_values"]


@pytest.mark.parametrize(("scale", "fails"), [(0.5, False), (3, True)])
def test_a_detail_that_fails_within_the_life_is_serious(runs, scale, fails):
    (runs / "life.toml").write_text(STUDY.replace("scale = 20", f"scale = {scale}").partition("extremes")[0])
    results = seaway.run(runs / "life.toml")
    told = [notice["serious"] for notice in results["notices"] if notice["code"] == "damage-above-one"]
    assert (results["lifetime"]["channels"]["My"]["damage"] > 1) == fails
    assert told == ([True] if fails else [])


def test_the_command(data, cli, refused):
    paths = [data(f"openfast/Test{number}.outb") for number in (1, 2, 3)]
    options = ["--years", 20, "--channel", "TwrBsMyt", "--wind-channel", "WindVxi", "--mean-wind", 10]
    options += ["--bins", "3,10,15,25", "--slope", 4, "--curve", "en1993-71", "--no-report"]
    found = cli("lifetime", *paths, *options, "--scale", 0.00108, "--json").json()["lifetime"]["channels"]
    assert found["TwrBsMyt"]["equivalent_range"] == pytest.approx(31297.20, rel=1e-6)
    assert found["TwrBsMyt"]["damage"] == pytest.approx(13.5971, rel=1e-5)
    assert "Give the `scale`" in refused("lifetime", *paths, *options)


def test_fatigue_takes_a_named_curve_in_its_unit(runs, cli, refused):
    options = ["fatigue", runs / "low0.csv", "--channel", "My", "--curve", "dnv-d-air", "--no-report"]
    assert "in kN-m, but the S-N curve in MPa" in refused(*options)
    cycles = seaway.counter("rainflow").count(20 * seaway.read_signal(runs / "low0.csv")["My"])
    found = cli(*options, "--scale", 20, "--json").json()["fatigue"]
    assert found["damage"] == pytest.approx(seaway.fatigue.sn_curve("dnv-d-air").damage(cycles))
    assert "DNV-RP-C203 (2016)" in found["curve"]["source"]


@pytest.mark.parametrize(
    ("heading", "per_hertz", "flags"),
    [
        ("frequency (Hz),PSD (MPa^2/Hz)", 1, []),
        ("Freq_Hz,stress", 1, ["--rate", 10]),
        ("omega,S (MPa² s/rad)", 2 * math.pi, []),
        ("", 1, ["--density", "--hertz"]),
    ],
)
def test_a_spectrum_given_as_a_signal_is_recognised(heading, per_hertz, flags, cli, tmp_path):
    frequency = np.linspace(0, 2, 201)
    density = 100 / math.sqrt(2 * math.pi) / 0.05 * np.exp(-(((frequency - 0.5) / 0.05) ** 2) / 2)
    rows = np.column_stack([frequency * per_hertz, density / per_hertz])
    np.savetxt(tmp_path / "psd.csv", rows, delimiter=",", header=heading, comments="", encoding="utf-8")
    options = ["fatigue", "psd.csv", "--curve", "dnv-d-free-corrosion", "--scale", 2, "--json", "--no-report"]
    found = cli(*options, *flags, "--damage", "narrow-band").json()
    narrow = 3600 * math.hypot(0.5, 0.05) * (math.sqrt(8) * 20) ** 3 * math.gamma(2.5) / 10**11.687
    assert found["fatigue"]["damage"] == pytest.approx(narrow, rel=1e-6)
    assert [notice["code"] for notice in found["notices"]] == ["unchecked-curve"]
    if not heading:
        assert "looks-like-spectrum" in [notice["code"] for notice in cli(*options).json()["notices"]]


def test_run_outs_are_noticed_and_can_be_marked(runs, cli):
    tests = [(100, 5e6), (100, 5e6), (100, 3e6), (150, 9e5), (150, 6e5), (200, 3e5), (200, 2e5), (250, 1e5)]
    np.savetxt(runs / "sn.csv", tests, delimiter=",", header="stress,cycles", comments="")
    options = ["fatigue", runs / "low0.csv", "--tests", runs / "sn.csv", "--measure", "range", "--json"]
    unmarked, marked = (cli(*options, "--no-report", *more).json() for more in ([], ["--runout-cycles", 5e6]))
    assert [notice["code"] for notice in unmarked["notices"] if notice["serious"]] == ["run-outs"]
    assert "run-outs" not in [notice["code"] for notice in marked["notices"]]
    fit = seaway.fatigue.fit_sn_curve(*np.transpose(tests), measure="range", runouts=[1, 1, *[0] * 6])
    assert marked["fatigue"]["curve"]["slope"] == pytest.approx(fit.curve.slope)


@pytest.mark.parametrize("suffix", [".csv", ".txt"])
def test_extremes_of_a_signal_are_scipy_s_gumbel_of_its_blocks(suffix, cli, refused, tmp_path):
    load = 1000 + 50 * np.convolve(np.random.default_rng(2).standard_normal(2401), np.hanning(7), "same")
    path, heading = tmp_path / f"load{suffix}", "time (s),M (kN)" if suffix == ".csv" else ""
    np.savetxt(path, np.column_stack([np.arange(2401) / 4, load]), delimiter=",", header=heading, comments="")
    options = ["extremes", path, "--block", "30s", "--return-period", 1, "--resamples", 100]
    found = cli(*options, "--json", *(["--no-report"] if heading else [])).json()
    for key, sign in (("levels", 1), ("minima", -1)):
        maxima = [part.max() for part in np.split(sign * load, np.arange(120, 2400, 120))]
        expected = sign * stats.gumbel_r.isf(30 / 31_557_600, *stats.gumbel_r.fit(maxima))
        (row,) = found["extremes"][key]
        assert row["lower"] < row["level"] == pytest.approx(expected, rel=1e-5)
    assert [notice["code"] for notice in found["notices"]] == ["steady-conditions", "extrapolation-bias"]
    assert "`sectors` is for records" in refused("extremes", path, "--sectors", 12)
    assert "is for storms" in refused("extremes", path, "--method", "predictive")


def test_years_without_a_heading_are_no_signal(refused, tmp_path):
    np.savetxt(tmp_path / "maxima.txt", np.column_stack([np.arange(1950, 2000), 5 + np.arange(50) % 7]))
    assert "signal" not in refused("extremes", "maxima.txt")


@pytest.mark.parametrize(
    "text", ["PSD,f (Hz)\n1,0\n9,\n1,2\n", "freq (Hz),stress\n2,1\n1,9\n0,1\n", "x (Hz),PSD\n0,1\n2,9\n1,1\n"]
)
def test_a_faulty_spectrum_is_refused_and_not_counted(text, refused, tmp_path):
    (tmp_path / "psd.csv").write_text(text)
    assert "the frequencies must rise" in refused("fatigue", "psd.csv")
